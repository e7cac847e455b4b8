#include "noding/candidates.h"

#include <algorithm>

namespace curvemap {
namespace {

// What some pieces have in common. Each part that does not apply to all of them is dropped.
struct Outline {
    Box box;
    bool is_segment = false, is_circle = false;
    Box first, second;  // round a segment's two ends; or a circle's centre, and its radius as x

    void include(const Outline& other) {
        box.include(other.box);
        is_segment = is_segment && other.is_segment;
        is_circle = is_circle && other.is_circle;
        first.include(other.first);
        second.include(other.second);
    }

    // A coordinate of the k-d tree. The last keeps the kinds apart.
    double key(int dimension) const {
        if (dimension == 8) return is_segment ? -1e300 : (is_circle ? 1e300 : 0);
        const Vector<double>& corner =
            *std::array{&box.low, &box.high, &first.low, &second.low}[dimension / 2];
        return std::clamp(corner[dimension % 2], -1e290, 1e290);
    }
    static constexpr int dimensions = 9;
};

Vector<Interval> range_of(const Box& box) {
    return {Interval::between(box.low.x, box.high.x), Interval::between(box.low.y, box.high.y)};
}

bool is_on_one_side(const Outline& segments, const Outline& other) {
    const Vector<Interval> start = range_of(segments.first);
    const Vector<Interval> step = range_of(segments.second) - start;
    const Interval level = cross(step, range_of(other.first) - start);
    if (other.is_segment) {
        return sign(level) * sign(cross(step, range_of(other.second) - start)) == Sign::positive;
    }
    const Interval radius = other.second.high.x;
    return other.is_circle &&
           sign(level * level - dot(step, step) * radius * radius) == Sign::positive;
}

bool is_inside(const Outline& circles, const Outline& other) {
    const auto is_within = [&](const Box& box, double margin) {
        const Vector<Interval> step = range_of(box) - range_of(circles.first);
        const Vector<Interval> reach{step.x.size(), step.y.size()};
        return sign(sqrt(dot(reach, reach)) + margin - circles.second.low.x) == Sign::negative;
    };
    if (other.is_circle && is_within(other.first, other.second.high.x)) return true;
    if (other.is_segment) return is_within(other.first, 0) && is_within(other.second, 0);
    return is_within(other.box, 0);
}

bool may_meet(const Box& a, const Box& b) { return a.meets(b); }

bool may_meet(const Outline& a, const Outline& b) {
    const auto is_clear = [](const Outline& own, const Outline& other) {
        return own.is_segment ? is_on_one_side(own, other) : own.is_circle && is_inside(own, other);
    };
    return a.box.meets(b.box) && !is_clear(a, b) && !is_clear(b, a);
}

// A binary tree over pieces in a given order, joined with itself. Node n has the children 2n and
// 2n + 1, and each node's range of the order is cut in half.
template <class Hull>
class Join {
public:
    template <class HullOf>
    Join(const Indices& order, const HullOf& hull_of, Host& host, double crowding)
        : order_(order), host_(host), crowding_(crowding) {
        leaves_.reserve(order.size());
        for (const Index piece : order) leaves_.push_back(hull_of(piece));
        nodes_.resize(order.size() + 2);
        const Range root{1, 0, count_of(order)};
        build(root);
        within(root);
    }

    // It gives up once the pieces so far, and a good many more, have too many pairs each.
    bool is_complete() const { return !has_given_up_; }

    List<Pair> pairs;

private:
    struct Range {
        Index node, first, stop;

        bool is_leaf() const { return stop - first <= 4; }
        Range lower() const { return {2 * node, first, first + (stop - first) / 2}; }
        Range upper() const { return {2 * node + 1, first + (stop - first) / 2, stop}; }
    };

    const Hull& build(const Range& range) {
        Hull hull = range.is_leaf() ? leaves_[range.first] : build(range.lower());
        if (range.is_leaf()) {
            for (Index k = range.first + 1; k < range.stop; ++k) hull.include(leaves_[k]);
        } else {
            hull.include(build(range.upper()));
        }
        return nodes_[range.node] = hull;
    }

    void within(const Range& range) {
        if (has_given_up_) return;
        if (range.is_leaf()) return between_leaves(range, range);
        within(range.lower());
        between(range.lower(), range.upper());
        within(range.upper());
    }

    void between(const Range& a, const Range& b) {
        if (has_given_up_ || !may_meet(nodes_[a.node], nodes_[b.node])) return;
        if (a.is_leaf() && b.is_leaf()) return between_leaves(a, b);
        if (a.stop - a.first >= b.stop - b.first) {
            between(a.lower(), b);
            between(a.upper(), b);
        } else {
            between(a, b.lower());
            between(a, b.upper());
        }
    }

    void between_leaves(const Range& a, const Range& b) {
        if (++steps_ % (1U << 15) == 0) host_.report(nullptr, 0, 0);
        reached_ = std::max(reached_, b.stop);
        const double pieces = std::min(reached_ + 2000.0, static_cast<double>(order_.size()));
        has_given_up_ = has_given_up_ || static_cast<double>(pairs.size()) > crowding_ * pieces;
        for (Index i = a.first; i < a.stop; ++i) {
            for (Index j = std::max(b.first, i + 1); j < b.stop; ++j) {
                if (!may_meet(leaves_[i], leaves_[j])) continue;
                pairs.push_back({std::min(order_[i], order_[j]), std::max(order_[i], order_[j])});
            }
        }
    }

    const Indices& order_;
    Host& host_;
    double crowding_;
    bool has_given_up_ = false;
    List<Hull> leaves_, nodes_;
    Index reached_ = 0;
    std::uint32_t steps_ = 0;
};

std::uint64_t spread_bits(double share) {
    auto bits = static_cast<std::uint64_t>(share > 0 ? std::min(share, 1.0) * 0xFFFFFFFFU : 0);
    bits = (bits | bits << 16) & 0x0000FFFF0000FFFFU;
    bits = (bits | bits << 8) & 0x00FF00FF00FF00FFU;
    bits = (bits | bits << 4) & 0x0F0F0F0F0F0F0F0FU;
    bits = (bits | bits << 2) & 0x3333333333333333U;
    return (bits | bits << 1) & 0x5555555555555555U;
}

// By the Morton codes of the boxes' centres. Pieces with no points are left out.
Indices morton_order(const List<Piece>& pieces) {
    const auto centre_of = [](const Box& box) { return (box.low + box.high) * 0.5; };
    Box extent;
    for (const Piece& piece : pieces) {
        const Vector<double> centre = centre_of(piece.box);
        if (std::isfinite(centre.x + centre.y)) extent.include({centre, centre});
    }
    const double scale = 1 / std::max(extent.high.x - extent.low.x, extent.high.y - extent.low.y);
    List<std::pair<std::uint64_t, Index>> codes;
    codes.reserve(pieces.size());
    for (Index piece = 0; piece < count_of(pieces); ++piece) {
        if (pieces[piece].arc_count == 0) continue;
        const Vector<double> share = (centre_of(pieces[piece].box) - extent.low) * scale;
        codes.emplace_back(spread_bits(share.x) << 1 | spread_bits(share.y), piece);
    }
    std::sort(codes.begin(), codes.end());
    Indices order;
    order.reserve(codes.size());
    for (const auto& [code, piece] : codes) order.push_back(piece);
    return order;
}

Outline outline_of(const Catalogue& catalogue, const Piece& piece) {
    Outline outline;
    outline.box = piece.box;
    outline.is_segment = piece.kind == Kind::line && !piece.before_start && !piece.after_end;
    outline.is_circle = catalogue.is_circle(piece);
    if (outline.is_segment) {
        outline.first = box_round(catalogue.points[piece.start].at);
        outline.second = box_round(catalogue.points[piece.end].at);
    } else if (outline.is_circle) {
        const Conic<Wide>& circle = catalogue.conics[piece.shape].balls;
        outline.first = box_round(circle.centre);
        outline.second = box_round({sqrt(circle.square), 0});
    }
    return outline;
}

// Halves each range across its widest dimension, as the tree will.
void sort_as_kd_tree(const std::vector<Outline>& outlines, std::span<Index> order) {
    if (order.size() <= 4) return;
    int widest = 0;
    double most = -1;
    for (int dimension = 0; dimension < Outline::dimensions; ++dimension) {
        double low = infinity, high = -infinity;
        for (const Index piece : order) {
            low = std::min(low, outlines[piece].key(dimension));
            high = std::max(high, outlines[piece].key(dimension));
        }
        if (high - low > most) std::tie(most, widest) = std::pair(high - low, dimension);
    }
    const std::size_t half = order.size() / 2;
    std::ranges::nth_element(
        order, order.begin() + static_cast<std::ptrdiff_t>(half), {},
        [&](Index piece) { return std::pair(outlines[piece].key(widest), piece); });
    sort_as_kd_tree(outlines, order.first(half));
    sort_as_kd_tree(outlines, order.subspan(half));
}

}  // namespace

List<Pair> candidate_pairs(const Catalogue& catalogue, Host& host, double crowding) {
    Indices order = morton_order(catalogue.pieces);
    if (order.size() < 2) return {};
    const auto box_of = [&](Index piece) { return catalogue.pieces[piece].box; };
    if (Join<Box> join(order, box_of, host, crowding); join.is_complete()) {
        return std::move(join.pairs);
    }
    std::vector<Outline> outlines;
    outlines.reserve(catalogue.pieces.size());
    for (const Piece& piece : catalogue.pieces) outlines.push_back(outline_of(catalogue, piece));
    sort_as_kd_tree(outlines, order);
    return Join<Outline>(order, [&](Index piece) { return outlines[piece]; }, host, infinity).pairs;
}

}  // namespace curvemap
