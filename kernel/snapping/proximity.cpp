#include "snapping/proximity.h"

#include <algorithm>

#include "curves/net.h"

namespace curvemap {
namespace {

constexpr Index leaf_size = 8;
// Below this many points, testing a node against a shape costs more than it saves.
constexpr Index least_for_shapes = 32;

Interval length(const Vector<Interval>& step) { return sqrt(dot(step, step)); }

bool exceeds(const Interval& a, const Interval& b) { return sign(a - b) == Sign::positive; }

Box box_within(const Vector<Interval>& point, double reach) {
    const Interval x = point.x + Interval(0, reach), y = point.y + Interval(0, reach);
    return {{x.low(), y.low()}, {x.high(), y.high()}};
}

// Whether the curve may enter the square of this half-width round the net's origin.
bool may_enter(Net net, double reach, int depth = 0) {
    const Box hull = net.hull();
    const double margin = inflated(reach + net.error);
    if (!(margin < infinity)) return true;
    if (!hull.meets({{-margin, -margin}, {margin, margin}})) return false;
    const double size = std::max(hull.high.x - hull.low.x, hull.high.y - hull.low.y);
    if (size <= margin || depth == 50) return true;
    const Net second = net.split();
    return may_enter(net, reach, depth + 1) || may_enter(second, reach, depth + 1);
}

// The box round the control points that the curve has at a higher degree. It is not a bound.
Box raised_hull(const Controls& controls, int degree) {
    Net net(controls, {});
    for (; net.degree < degree; ++net.degree) {
        net.points[net.degree + 1] = net.last();
        net.weights[net.degree + 1] = net.weights[net.degree];
        for (int k = net.degree; k > 0; --k) {
            const double share = k / (net.degree + 1.0), before = share * net.weights[k - 1];
            net.weights[k] = before + (1 - share) * net.weights[k];
            net.points[k] =
                net.points[k] + (net.points[k - 1] - net.points[k]) * (before / net.weights[k]);
        }
    }
    return net.hull();
}

struct PieceShape {
    const Catalogue& catalogue;
    const Piece& piece;
    const Box& box;

    bool misses(const Vector<double>& centre, double radius) const {
        // A disc that is larger than the piece is seldom clear of it.
        const double size = std::max(box.high.x - box.low.x, box.high.y - box.low.y);
        return radius < size && is_far({centre.x, centre.y}, radius);
    }

    bool may_reach(const PointTree::Entry& entry) const {
        const bool is_end =
            entry.point != none && (entry.point == piece.start || entry.point == piece.end);
        return is_end || !is_far(entry.at, entry.reach);
    }

    // True only if the piece is further from the point than the reach.
    bool is_far(const Vector<Interval>& point, double reach) const {
        const In<Interval> in;
        if (piece.kind == Kind::line) {
            const Vector<Interval> start = in.point(catalogue.line_start(piece));
            const Vector<Interval> step = in.point(catalogue.line_end(piece)) - start;
            const Interval level = cross(step, point - start);
            return exceeds({std::abs(level.mid), level.rad}, length(step) * reach);
        }
        if (piece.kind == Kind::conic)
            return is_far_from_ring(point, reach) || is_behind_chord(point, reach);
        return piece.kind == Kind::bezier &&
               !may_enter(Net(catalogue.controls(piece), {Wide(point.x), Wide(point.y)}), reach);
    }

    // A step changes a spoke by at most the Frobenius norm of the map between them, times its size.
    bool is_far_from_ring(const Vector<Interval>& point, double reach) const {
        const Conic<Interval> conic = catalogue.conic(In<Interval>{}, piece);
        const Interval gap = length(conic.spoke_to(point)) - sqrt(conic.square);
        const Interval gain =
            conic.is_circle
                ? Interval(1)
                : sqrt((conic.shear * conic.shear + 1) / (conic.squash * conic.squash) + 1);
        return exceeds({std::abs(gap.mid), gap.rad}, gain * reach);
    }

    // An anticlockwise arc has no point to the left of its chord.
    bool is_behind_chord(const Vector<Interval>& point, double reach) const {
        if (piece.start == none) return false;
        const Vector<Interval> start = as<Interval>(catalogue.points[piece.start].at);
        const Vector<Interval> chord = as<Interval>(catalogue.points[piece.end].at) - start;
        return exceeds(cross(chord, point - start), length(chord) * reach);
    }
};

struct PointShape {
    Box box;
    Box within_reach;

    static bool misses(const Vector<double>& /*centre*/, double /*radius*/) { return false; }

    bool may_reach(const PointTree::Entry& entry) const {
        return within_reach.meets(box_within(entry.at, 0));
    }
};

}  // namespace

PointTree::PointTree(std::vector<Entry> entries)
    : entries_(std::move(entries)), boxes_(entries_.size()), nodes_(entries_.size() / 2 + 2) {
    build({1, 0, count_of(entries_)});
}

void PointTree::build(const Range& range) {
    const std::span<Entry> entries = std::span(entries_).subspan(range.first, range.size());
    Node& node = nodes_[range.node];
    if (range.size() <= leaf_size) {
        for (Index k = range.first; k < range.stop; ++k) {
            boxes_[k] = box_within(entries_[k].at, entries_[k].reach);
            node.box.include(boxes_[k]);
        }
        return;
    }
    Box spread;
    for (const Entry& entry : entries) {
        const Vector<double> place{entry.at.x.mid, entry.at.y.mid};
        spread.include({place, place});
    }
    const int axis = spread.high.y - spread.low.y > spread.high.x - spread.low.x ? 1 : 0;
    std::ranges::nth_element(entries, entries.begin() + range.size() / 2, {},
                             [&](const Entry& entry) { return entry.at[axis].mid; });
    for (const Range& half : {range.lower(), range.upper()}) {
        build(half);
        node.box.include(nodes_[half.node].box);
    }
    const Interval x = Interval::between(node.box.low.x, node.box.high.x);
    const Interval y = Interval::between(node.box.low.y, node.box.high.y);
    node.centre = {x.mid, y.mid};
    node.radius = length({x.rad, y.rad}).high();
}

template <class Shape>
void PointTree::search(const Range& range, const Shape& shape, Indices& found) const {
    const Node& node = nodes_[range.node];
    if (!node.box.meets(shape.box)) return;
    if (range.size() > leaf_size) {
        if (range.size() >= least_for_shapes && shape.misses(node.centre, node.radius)) return;
        search(range.lower(), shape, found);
        search(range.upper(), shape, found);
        return;
    }
    for (Index k = range.first; k < range.stop; ++k) {
        if (boxes_[k].meets(shape.box) && shape.may_reach(entries_[k]))
            found.push_back(entries_[k].number);
    }
}

void PointTree::find_near(const Catalogue& catalogue, const Piece& piece, Indices& found) const {
    found.clear();
    search({1, 0, count_of(entries_)}, PieceShape{catalogue, piece, piece.box}, found);
}

void PointTree::find_near(const Vector<Interval>& point, double reach, Indices& found) const {
    found.clear();
    search({1, 0, count_of(entries_)}, PointShape{box_within(point, 0), box_within(point, reach)},
           found);
}

bool is_proved_on(const Catalogue& catalogue, const Piece& piece, const Number* point) {
    if (piece.kind == Kind::line) {
        const Number *start = catalogue.line_start(piece), *end = catalogue.line_end(piece);
        return (piece.before_start || compare_points(start, point) != Sign::positive) &&
               (piece.after_end || compare_points(point, end) != Sign::positive) &&
               turn(start, end, start, point) == Sign::zero;
    }
    if (piece.kind != Kind::conic) return false;
    const auto power = [&](auto in) {
        const auto conic = catalogue.conic(in, piece);
        const auto spoke = conic.spoke_to(in.point(point));
        return dot(spoke, spoke) - conic.square;
    };
    if (filtered_sign(power) != Sign::zero) return false;
    if (piece.start == none) return true;
    const Number* start = catalogue.numbers_of(piece.start);
    return turn(start, catalogue.numbers_of(piece.end), start, point) != Sign::positive;
}

Box drawn_extent(const Catalogue& catalogue) {
    int degree = 0;
    for (const Piece& piece : catalogue.pieces) {
        if (piece.kind == Kind::bezier) degree = std::max(degree, catalogue.controls(piece).degree);
    }
    Box extent;
    for (const Piece& piece : catalogue.pieces) {
        if (piece.kind == Kind::bezier) {
            extent.include(raised_hull(catalogue.controls(piece), degree));
            continue;
        }
        const auto& [low, high] = piece.box;
        const auto sides = {low.x, low.y, high.x, high.y};
        if (std::ranges::all_of(sides, [](double side) { return std::isfinite(side); }))
            extent.include(piece.box);
    }
    return extent;
}

}  // namespace curvemap
