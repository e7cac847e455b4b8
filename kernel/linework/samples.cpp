#include "linework/samples.h"

#include <algorithm>
#include <numbers>
#include <utility>

#include "curves/heights.h"
#include "curves/net.h"
#include "dcel/edge_paths.h"
#include "linework/sleeve_samples.h"

namespace curvemap {
namespace {

// Few, since at the least tolerance each takes about a second, and a task is not interrupted.
constexpr Index edges_in_a_task = 8;
// However coarse the tolerance, a small circle is still drawn as an octagon.
constexpr double widest_step = std::numbers::pi / 4;
constexpr double most_chords = 1e8;
constexpr int most_depth = 30;

// The samples of one edge. Functions that return a bool return false to abstain.
class EdgeSampler {
public:
    EdgeSampler(const Dcel& map, Index edge, const List<Vector<double>>& vertices, double tolerance,
                List<Sample>& samples)
        : map_(map),
          edge_(edge),
          tolerance_(tolerance),
          left_(vertices[map.start[edge]].x),
          right_(vertices[map.end[edge]].x),
          samples_(samples),
          first_(samples.size()) {}

    bool sample() {
        const Piece& piece = map_.catalogue.piece_of(map_.arc[edge_]);
        if (piece.kind == Kind::conic) {
            const Conic<Wide>& conic = map_.catalogue.conics[piece.shape].balls;
            return kept(sample_conic(conic, widest_step)) || kept(sample_conic(conic, infinity));
        }
        const auto path = piece.kind == Kind::bezier ? bezier_path(map_, edge_) : std::nullopt;
        return path && kept(sample_net(Net(*path), {path->origin.x.mid, path->origin.y.mid}, 0));
    }

    bool add_middle(const Sleeves& sleeves) {
        const double x = left_ / 2 + right_ / 2;
        const auto own = sleeves.find(edge_);
        if (own == sleeves.end() || !(left_ < x && x < right_)) return add(x);
        const Interval y = own->second.height(Interval::rounded(x));
        if (!(y.rad <= height_share * tolerance_)) return add(x);
        samples_.push_back({edge_, none, x, y.mid});
        return true;
    }

private:
    bool kept(bool is_proved) {
        if (!is_proved) samples_.resize(first_);
        return is_proved;
    }

    bool add(double x) {
        if (!(x > (samples_.size() > first_ ? samples_.back().x : left_) && x < right_))
            return false;
        const double y = height_within(map_.catalogue, map_.arc[edge_], Wide(Interval::rounded(x)),
                                       height_share * tolerance_);
        if (std::isnan(y)) return false;
        samples_.push_back({edge_, none, x, y});
        return true;
    }

    bool sample_net(Net net, const Vector<double>& origin, int depth) {
        const double slack = slack_share * tolerance_;
        // A joint's own error has no share of the tolerance, so it must be next to nothing.
        if (!(net.error < slack / 256) || depth > most_depth) return false;
        if (net.is_flat(slack)) return true;
        const Net after = net.split();
        const Vector<double> middle = origin + after.points[0];
        return sample_net(net, origin, depth + 1) && add(middle.x) &&
               std::abs(samples_.back().y - middle.y) <= height_share * tolerance_ &&
               sample_net(after, origin, depth + 1);
    }

    // Further points only bring a convex arc's polyline closer, so twice the slack can be used.
    // Angles in doubles choose the points, and the sagitta of each chord then proves them.
    bool sample_conic(const Conic<Wide>& conic, double widest) {
        const Interval square = coarse(conic.square), radius = sqrt(square);
        const Interval most = Interval(2 * slack_share * tolerance_) / stretch(conic);
        const auto [start, end] = spokes_of(map_, edge_);
        const auto angle = [](const Vector<Wide>& spoke) {
            return std::atan2(spoke.x.mid, std::abs(spoke.y.mid));
        };
        const double step = 4 * std::asin(std::min(std::sqrt(0.499 * most.mid / radius.mid), 1.0));
        const double first = angle(start), sweep = angle(end) - first;
        const double chords = std::ceil(sweep / std::min(step, widest) - 1e-9);
        if (!(chords < most_chords)) return false;
        Vector<Wide> previous = start;
        const auto reaches = [&](const Vector<Wide>& spoke) {
            const Vector<Interval> half =
                as<Interval>(spoke - std::exchange(previous, spoke)) * 0.5;
            const Interval half_square = dot(half, half);
            return sign(most - half_square / (radius + sqrt(square - half_square))) ==
                   Sign::positive;
        };
        for (int k = 1; k < chords; ++k) {
            const double x = conic.centre.x.mid + radius.mid * std::sin(first + sweep * k / chords);
            if (!add(x)) return false;
            const Wide across = Wide(x) - conic.centre.x,
                       rise = sqrt(conic.square - across * across);
            if (!reaches({across, map_.catalogue.arcs[map_.arc[edge_]].upper ? rise : -rise}))
                return false;
        }
        return reaches(end);
    }

    // The most by which the conic's map lengthens a step: its larger singular value.
    static Interval stretch(const Conic<Wide>& conic) {
        if (conic.is_circle) return 1;
        const Interval shear = coarse(conic.shear), squash = coarse(conic.squash);
        const auto norm = [&](const Interval& other) {
            return sqrt(shear * shear + other * other);
        };
        return (norm(squash + 1.0) + norm(squash - 1.0)) * 0.5;
    }

    const Dcel& map_;
    Index edge_;
    double tolerance_, left_, right_;
    List<Sample>& samples_;
    std::size_t first_;
};

// A foreign point's own balls may be far wider than a step between doubles, if it is near zero.
Vector<Wide> tightest_balls(const Dcel& map, Index vertex, const Vector<double>& nearest) {
    Vector<Wide> point = map.point(vertex).at;
    for (const int axis : {0, 1}) {
        const Wide rounded(Interval::rounded(nearest[axis]));
        if (!(point[axis].rad <= rounded.rad)) point[axis] = rounded;
    }
    return point;
}

// Samples the foreign edges that tubes can follow, and returns the other edges.
Indices sample_in_sleeves(const Dcel& map, const Indices& edges,
                          const List<Vector<double>>& vertices, double tolerance, Host& host,
                          Sleeves& sleeves, List<Sample>& samples) {
    Indices rest;
    const Index total = count_of(edges);
    for (Index k = 0; k < total; ++k) {
        host.report("tracing", k, total);
        const Index edge = edges[k], start = map.start[edge], end = map.end[edge];
        const bool is_foreign = map.catalogue.piece_of(map.arc[edge]).kind == Kind::foreign;
        std::optional<std::vector<Vector<double>>> points;
        if (Support* support = is_foreign ? host.support(map.arc[edge]) : nullptr) {
            const auto made = sleeves.emplace(
                edge, sleeve_for_drawing(*support, tightest_balls(map, start, vertices[start]),
                                         tightest_balls(map, end, vertices[end]), tolerance));
            points = samples_in(made.first->second, vertices[start].x, vertices[end].x, tolerance);
        }
        if (points) {
            for (const auto& [x, y] : *points) samples.push_back({edge, none, x, y});
        } else {
            rest.push_back(edge);
        }
    }
    if (total > 0) host.report("tracing", total, total);
    return rest;
}

// Edges that follow on along an arc are traced as one, and each point then finds its edge.
void trace(const Dcel& map, Indices edges, const List<Vector<double>>& vertices, double tolerance,
           Host& host, List<Sample>& samples) {
    std::ranges::sort(edges, {}, [&](Index edge) { return std::pair(map.arc[edge], edge); });
    const Indices& point_of = map.noding.point_of;
    const Index total = count_of(edges);
    for (Index first = 0, last = 0; first < total; first = ++last) {
        host.report("exact tracing", first, total);
        const Index arc = map.arc[edges[first]];
        while (last + 1 < total && map.arc[edges[last + 1]] == arc &&
               map.start[edges[last + 1]] == map.end[edges[last]]) {
            ++last;
        }
        for (const ExactSample& sample :
             host.trace(arc, point_of[map.start[edges[first]]], point_of[map.end[edges[last]]],
                        slack_share * tolerance)) {
            Sign past_end = Sign::positive;
            for (; first < last; ++first) {
                const Index end = map.end[edges[first]];
                past_end = order_of(sample.x, vertices[end].x);
                if (past_end == Sign::zero) past_end = host.compare(sample.point, point_of[end], 0);
                if (past_end != Sign::positive) break;
            }
            if (past_end != Sign::zero)
                samples.push_back({edges[first], sample.point, sample.x, sample.y});
        }
    }
    if (total > 0) host.report("exact tracing", total, total);
}

Indices twin_edges(const Dcel& map, const Flags& edges) {
    Indices twins, seen(map.noding.vertex_count(), none);  // by end, the last edge that had it
    for (Index edge = 0; edge < map.edge_count; ++edge) {
        if (edges[edge] == 0) continue;
        const Index other = std::exchange(seen[map.end[edge]], edge);
        if (other != none && map.start[other] == map.start[edge])
            twins.insert(twins.end(), {other, edge});
    }
    return twins;
}

}  // namespace

bool sample_edge(const Dcel& map, Index edge, const List<Vector<double>>& vertices,
                 double tolerance, List<Sample>& samples) {
    return EdgeSampler(map, edge, vertices, tolerance, samples).sample();
}

List<Sample> samples_of(const Dcel& map, const Flags& edges, const List<Vector<double>>& vertices,
                        double tolerance, Host& host, Sleeves& sleeves) {
    const auto is_curved = [&](Index edge) { return !map.catalogue.arcs[map.arc[edge]].straight; };
    Indices curved = counting_up(map.edge_count);
    std::erase_if(curved, [&](Index edge) { return edges[edge] == 0 || !is_curved(edge); });
    std::vector<List<Sample>> parts((curved.size() + edges_in_a_task - 1) / edges_in_a_task);
    Flags is_sampled(map.edge_count, 0);
    share_out(host, count_of(parts), [&](Index task) {
        const Index stop = std::min(count_of(curved), (task + 1) * edges_in_a_task);
        for (Index k = task * edges_in_a_task; k < stop; ++k) {
            is_sampled[curved[k]] = sample_edge(map, curved[k], vertices, tolerance, parts[task]);
        }
    });
    List<Sample> samples;
    samples.reserve(std::transform_reduce(parts.begin(), parts.end(), std::size_t{0}, std::plus(),
                                          [](const auto& part) { return part.size(); }));
    for (const List<Sample>& part : parts) samples.insert(samples.end(), part.begin(), part.end());
    std::erase_if(curved, [&](Index edge) { return is_sampled[edge] != 0; });
    const std::size_t in_order = samples.size();
    curved = sample_in_sleeves(map, curved, vertices, tolerance, host, sleeves, samples);
    trace(map, std::move(curved), vertices, tolerance, host, samples);

    Flags has_point(map.edge_count, 0);
    for (const Sample& sample : samples) has_point[sample.edge] = 1;
    for (const Index edge : twin_edges(map, edges)) {
        if (!is_curved(edge) || std::exchange(has_point[edge], 1) != 0) continue;
        if (EdgeSampler(map, edge, vertices, tolerance, samples).add_middle(sleeves)) continue;
        const ExactSample middle = host.midway(map.arc[edge], map.noding.point_of[map.start[edge]],
                                               map.noding.point_of[map.end[edge]]);
        samples.push_back({edge, middle.point, middle.x, middle.y});
    }
    if (samples.size() > in_order) std::ranges::stable_sort(samples, {}, &Sample::edge);
    return samples;
}

}  // namespace curvemap
