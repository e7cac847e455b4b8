#include "linework/polylines.h"

#include <algorithm>
#include <utility>

#include "curves/heights.h"
#include "linework/ticks.h"

namespace curvemap {
namespace {

// Which edge is straight above, or below, each drawn edge at each tick.
class Neighbours {
public:
    Neighbours(const Dcel& map, const Selection& selection, const Indices& tick_of, bool above)
        : changes_(count_of(map.start), [&](const auto& add) {
              // After each vertex, the edges from the one below it to the one above are new
              // neighbours.
              for (Index vertex = 0; vertex < map.noding.vertex_count(); ++vertex) {
                  if (selection.vertices[vertex] == 0) continue;
                  Index lower = map.below[vertex];
                  const auto meet = [&](Index upper) {
                      const auto [own, other] =
                          above ? std::pair(lower, upper) : std::pair(upper, lower);
                      add(own, Change{tick_of[vertex], selection.edges[other] != 0 ? other : none});
                      lower = upper;
                  };
                  for (const Index edge : map.leaving[vertex]) meet(edge);
                  meet(map.above[vertex]);
              }
          }) {}

    // None if there is none, or if a vertex is nearer, whose own condition then serves.
    Index at(Index edge, Index tick) const {
        const Change& latest =
            std::ranges::upper_bound(changes_[edge], tick, {}, &Change::tick)[-1];
        return latest.tick == tick ? none : latest.edge;
    }

private:
    struct Change {
        Index tick, edge;
    };

    Groups<Change> changes_;
};

class Refinement {
public:
    Refinement(const Dcel& map, const Selection& selection, Ticks ticks, double scale,
               double tolerance, Host& host, const Sleeves& sleeves)
        : map_(map),
          selection_(selection),
          sleeves_(sleeves),
          host_(host),
          ticks_(std::move(ticks)),
          spacing_(scale, spread_share * tolerance),
          height_error_(height_share * tolerance),
          unit_(std::ldexp(1.0, -std::ilogb(scale))),
          inner_(map.start.size()),
          changed_in_(map.start.size(), 0),
          is_rim_(map.start.size(), 0) {}

    void add_vertices(const List<Vector<double>>& vertices, Index given_points) {
        const Noding& noding = map_.noding;
        nodes_.reserve(vertices.size() + ticks_.of_sample.size() + vertices.size() / 8);
        conditions_.reserve(2 * nodes_.capacity());
        for (Index vertex = 0; vertex < noding.vertex_count(); ++vertex) {
            const bool is_given =
                selection_.vertices[vertex] != 0 && noding.point_of[vertex] < given_points;
            nodes_.push_back({vertices[vertex].y, vertices[vertex].y, ticks_.of_vertex[vertex],
                              none, none, is_given ? Firmness::given : Firmness::free});
            if (is_given) ticks_.places[nodes_.back().tick].firmness = Firmness::given;
        }
        for (const Index edge : selection_.rim) {
            is_rim_[edge] = 1;
            nodes_[map_.start[edge]].firmness = nodes_[map_.end[edge]].firmness = Firmness::fixed;
            ticks_.places.front().firmness = ticks_.places.back().firmness = Firmness::fixed;
        }
        spacing_.spread(ticks_.places);
        // Whether the next vertex is straight above this one, with no edge between them.
        const auto is_stacked = [&](Index vertex) {
            const Index column = noding.column[vertex], over = map_.above[vertex];
            return noding.column[vertex + 1] == column &&
                   (map_.above[vertex + 1] == over ||
                    (over != none && noding.column[map_.end[over]] == column));
        };
        for (Index vertex = 0; vertex < noding.vertex_count(); ++vertex) {
            if (selection_.vertices[vertex] == 0) continue;
            if (!is_stacked(vertex)) {
                require(vertex, map_.above[vertex], true);
            } else if (selection_.vertices[vertex + 1] != 0) {
                link(vertex, vertex + 1);
            }
            if (!is_stacked(vertex - 1)) require(vertex, map_.below[vertex], false);
        }
    }

    void add_samples(const List<Sample>& samples) {
        for (Index k = 0; k < count_of(samples); ++k) {
            host_.poll(k);
            add_node(samples[k].edge, ticks_.of_sample[k], samples[k].y);
        }
    }

    // A round checks the conditions whose edges have changed, or all of them if nodes have moved.
    void refine() {
        for (bool is_settled = false; !is_settled; ++round_) {
            const bool have_moved = spread_heights();
            is_settled = true;
            std::size_t kept = 0;
            for (Index k = 0; k < count_of(conditions_); ++k) {
                host_.poll(k);
                const Condition condition = conditions_[k];
                const bool is_stale = have_moved || changed_in_[condition.edge] >= round_ - 1 ||
                                      condition.round == round_;
                if (is_stale && !holds_or_link(condition)) {
                    is_settled = false;
                } else {
                    conditions_[kept++] = condition;
                }
            }
            conditions_.resize(kept);
        }
    }

    Polylines result() const {
        Polylines lines;
        lines.coordinates.reserve(nodes_.size());
        lines.nodes.values.reserve(nodes_.size() + 2 * inner_.size());
        for (const Node& node : nodes_) {
            lines.coordinates.push_back({node.tick == none ? 0 : x_of(node) + 0.0, node.y + 0.0});
        }
        for (Index edge = 0; edge < count_of(inner_); ++edge) {
            if (selection_.edges[edge] != 0) {
                Indices& list = lines.nodes.values;
                list.push_back(map_.start[edge]);
                list.insert(list.end(), inner_[edge].begin(), inner_[edge].end());
                list.push_back(map_.end[edge]);
            }
            lines.nodes.close();
        }
        return lines;
    }

private:
    struct Node {
        double target, y;
        Index tick;
        Index under, over;  // nodes of the same tick that it must stay between
        Firmness firmness;
    };

    // An edge must pass above, or below, a node.
    struct Condition {
        Index node, edge;
        Index round;  // in which it was made
        bool above;
    };

    double x_of(const Node& node) const { return ticks_.places[node.tick].at; }

    void require(Index node, Index edge, bool above) {
        if (edge != none && selection_.edges[edge] != 0)
            conditions_.push_back({node, edge, round_, above});
    }

    void link(Index lower, Index upper) {
        nodes_[lower].over = upper;
        nodes_[upper].under = lower;
    }

    Indices::iterator place_on(Index edge, Index tick) {
        return std::ranges::lower_bound(inner_[edge], tick, {},
                                        [&](Index node) { return nodes_[node].tick; });
    }

    Index add_node(Index edge, Index tick, double y) {
        if (neighbours_.empty()) {
            for (const bool above : {false, true})
                neighbours_.emplace_back(map_, selection_, ticks_.of_vertex, above);
        }
        const Index node = count_of(nodes_);
        nodes_.push_back(
            {y, y, tick, none, none, is_rim_[edge] != 0 ? Firmness::fixed : Firmness::free});
        inner_[edge].insert(place_on(edge, tick), node);
        changed_in_[edge] = round_;
        for (const bool above : {false, true})
            require(node, neighbours_[above ? 1 : 0].at(edge, tick), above);
        return node;
    }

    double height_at(Index edge, Index tick) const {
        if (is_rim_[edge] != 0) return nodes_[map_.start[edge]].target;
        const auto [x, point] = ticks_.sources[tick];
        const Catalogue& catalogue = map_.catalogue;
        Wide ball = point == none ? Wide(x) : Wide(Interval::rounded(x));
        if (point >= 0 && catalogue.points[point].at.x.rad < ball.rad)
            ball = catalogue.points[point].at.x;
        if (const auto own = sleeves_.find(edge); own != sleeves_.end()) {
            const Interval y = own->second.height(coarse(ball));
            if (y.rad <= height_error_) return y.mid;
        }
        const double y = height_within(catalogue, map_.arc[edge], ball, height_error_);
        return std::isnan(y) ? host_.height(map_.arc[edge], point, x) : y;
    }

    // Whether doubles prove it. If not, a node of the edge at the same tick takes it over.
    bool holds_or_link(const Condition& condition) {
        const auto [node, edge, round, above] = condition;
        const Index tick = nodes_[node].tick;
        const auto place = place_on(edge, tick);
        const Index left = place == inner_[edge].begin() ? map_.start[edge] : place[-1];
        const Index right = place == inner_[edge].end() ? map_.end[edge] : *place;
        Index partner = nodes_[left].tick == tick ? left : right;
        if (nodes_[partner].tick != tick) {
            const auto from_left = [&](Index other) {
                return Vector<Interval>{
                    (Interval(x_of(nodes_[other])) - x_of(nodes_[left])) * unit_,
                    (Interval(nodes_[other].y) - nodes_[left].y) * unit_};
            };
            if (sign(cross(from_left(node), from_left(right))) == positive_if(above)) return true;
            partner = add_node(edge, tick, height_at(edge, tick));
        }
        link(above ? node : partner, above ? partner : node);
        return false;
    }

    // Returns whether any node has moved.
    bool spread_heights() {
        bool have_moved = false;
        std::vector<Spacing::Value> chain;
        for (Index bottom = 0; bottom < count_of(nodes_); ++bottom) {
            if (nodes_[bottom].under != none || nodes_[bottom].over == none) continue;
            chain.clear();
            bool rises = true;
            for (Index node = bottom; node != none; node = nodes_[node].over) {
                rises = rises &&
                        (chain.empty() || spacing_.rises(chain.back().at, nodes_[node].target));
                chain.push_back({nodes_[node].target, nodes_[node].firmness});
            }
            if (!rises) spacing_.spread(chain);
            Index node = bottom;
            for (const Spacing::Value& value : chain) {
                have_moved = std::exchange(nodes_[node].y, value.at) != value.at || have_moved;
                node = nodes_[node].over;
            }
        }
        return have_moved;
    }

    const Dcel& map_;
    const Selection& selection_;
    const Sleeves& sleeves_;
    Host& host_;
    Ticks ticks_;
    Spacing spacing_;
    double height_error_;
    double unit_;  // scales coordinates so that their products neither overflow nor underflow
    List<Node> nodes_;
    List<Condition> conditions_;
    std::vector<Neighbours> neighbours_;  // below and above, once an edge has an inner node
    Index round_ = 0;

    // By edge.
    List<Indices> inner_;  // its nodes between its ends
    Indices changed_in_;   // a round
    Flags is_rim_;
};

}  // namespace

Polylines polylines(const Dcel& map, const Selection& selection, double scale, double tolerance,
                    Index given_points, Host& host) {
    List<Vector<double>> vertices(map.noding.vertex_count(), {0, 0});
    for (Index vertex = 0; vertex < count_of(vertices); ++vertex) {
        host.poll(vertex);
        if (selection.vertices[vertex] == 0) continue;
        for (const int axis : {0, 1}) {
            vertices[vertex][axis] =
                coordinate(map.catalogue, host, map.noding.point_of[vertex], axis);
        }
    }
    Sleeves sleeves;
    const List<Sample> samples =
        samples_of(map, selection.edges, vertices, tolerance, host, sleeves);
    Refinement refinement(map, selection, Ticks(map, selection, vertices, samples, host), scale,
                          tolerance, host, sleeves);
    refinement.add_vertices(vertices, given_points);
    refinement.add_samples(samples);
    refinement.refine();
    return refinement.result();
}

}  // namespace curvemap
