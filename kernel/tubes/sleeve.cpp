#include "tubes/sleeve.h"

#include <algorithm>

namespace curvemap {
namespace {

// For each monotone part. The length up to a point with 12 branches takes a few hundred tubes.
constexpr int most_work = 8000;
// How often a gap between two stops is cut at a point from the exact tier, one inside another.
constexpr int most_seeds = 2;

Interval hull_of(const Interval& a, const Interval& b) {
    return Interval::between(std::min(a.low(), b.low()), std::max(a.high(), b.high()));
}

Wide hull_of(const Wide& a, const Wide& b) { return a + Wide(Interval(0, coarse(b - a).size())); }

// The ends, and the turns between them. A turn that may or may not be between them is widened to
// take in the end that it is near: in either case it then holds a point at which the arc can be
// cut.
std::vector<Vector<Wide>> stations_of(const Support& support, const Vector<Wide>& start,
                                      const Vector<Wide>& end) {
    std::vector<Vector<Wide>> stations{start};
    for (Vector<Wide> turn : support.turns) {
        const Sign past_start = compare(turn.x, start.x), before_end = compare(end.x, turn.x);
        if (past_start == Sign::negative || before_end == Sign::negative) continue;
        if (past_start != Sign::positive)
            turn = {hull_of(turn.x, start.x), hull_of(turn.y, start.y)};
        if (before_end != Sign::positive) turn = {hull_of(turn.x, end.x), hull_of(turn.y, end.y)};
        stations.push_back(turn);
    }
    stations.push_back(end);
    return stations;
}

// The sides of the box round a part, and how well its corners are known.
struct Proportions {
    Vector<double> size{0, 0}, blur{0, 0};

    Proportions(const Support& support, const Vector<Wide>& start, const Vector<Wide>& end) {
        for (const Vector<Wide>& station : stations_of(support, start, end)) {
            for (const int axis : {0, 1}) {
                size[axis] = std::max(size[axis], coarse(station[axis] - start[axis]).size());
                blur[axis] = std::max(blur[axis], station[axis].rad);
            }
        }
    }
};

bool is_regular_at(const Chart& chart, const Vector<Wide>& point) {
    const Vector<Interval> gradient = chart.gradient(point);
    return is_decided(sign(gradient.x)) || is_decided(sign(gradient.y));
}

// A double with few bits, which costs the exact tier least. It is NaN if none is proved between.
double short_double_between(const Wide& low, const Wide& high) {
    const double gap = (high - low).mid;
    if (!std::isnormal(gap)) return not_a_number;
    const double grid = std::ldexp(0.25, std::ilogb(gap));
    const double x = std::round((low.mid + gap / 2) / grid) * grid;
    const bool is_between = compare(x, low) == Sign::positive && compare(high, x) == Sign::positive;
    return is_between ? x : not_a_number;
}

}  // namespace

Sleeve::Sleeve(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
               const Goal& goal)
    : joints_{{start, true}} {
    const std::vector<Vector<Wide>> stations = stations_of(support, start, end);
    for (std::size_t k = 1; k < stations.size(); ++k) {
        budget_ = most_work;
        reach(support, stations[k], goal, most_seeds);
        joints_.back().is_station = true;
    }
}

// Tubes come from both ends, as far as they can. One does not set out from a singular point, where
// it could not tell its own branch; a seed from the exact tier is known to be on that.
void Sleeve::reach(Support& support, const Vector<Wide>& end, const Goal& goal, int seeds) {
    const auto is_seed = [&](const Vector<Wide>& point) {
        return std::ranges::find(seeds_, point.x.mid) != seeds_.end();
    };
    const auto tubes_between = [&](const Vector<Wide>& from, const Vector<Wide>& to) {
        const bool may_set_out =
            !goal.accepts(from, to) && (is_seed(from) || is_regular_at(*support.equation, from));
        return may_set_out ? march(support, from, to, goal, budget_) : std::vector<Tube>();
    };
    add_forwards(tubes_between(joints_.back().point, end));
    const Vector<Wide> left = joints_.back().point;
    std::vector<Tube> backwards = tubes_between(end, left);
    const Vector<Wide> right = backwards.empty() ? end : backwards.back().end;
    const double x = short_double_between(left.x, right.x);
    if (goal.accepts(left, right) || seeds == 0 || budget_ <= 0 || std::isnan(x)) {
        links_.emplace_back();
        joints_.push_back({right});
    } else {
        seeds_.push_back(x);
        const double error = 0x1p-100 * coarse(right.y - left.y).size();
        reach(support, {x, support.height(x, error)}, goal, seeds - 1);
        reach(support, right, goal, seeds - 1);
    }
    for (std::size_t k = backwards.size(); k-- > 0;) {
        links_.push_back({std::move(backwards[k]), true});
        joints_.push_back({k == 0 ? end : backwards[k - 1].end});
    }
}

void Sleeve::add_forwards(std::vector<Tube> tubes) {
    for (Tube& tube : tubes) {
        joints_.push_back({tube.end});
        links_.push_back({std::move(tube), false});
    }
}

// Each link gives its area over a level of its own. The strips under those levels are summed by
// parts, so that an error in a joint's x counts only for the difference of its two levels.
Wide Sleeve::bulge() const {
    const Vector<Wide>&start = joints_.front().point, &end = joints_.back().point;
    const Wide chord_level = (start.y + end.y) * 0.5;
    Wide total, former_level = chord_level;
    for (std::size_t k = 0; k < links_.size(); ++k) {
        const auto& [tube, is_backwards] = links_[k];
        const Vector<Wide>&from = joints_[k].point, &to = joints_[k + 1].point;
        const Wide level = tube ? tube->origin.y : centre_of((from.y + to.y) * 0.5);
        if (tube) {
            total = is_backwards ? total - tube->area : total + tube->area;
        } else {
            const Interval rise = hull_of(coarse(from.y - level), coarse(to.y - level));
            total = total + Wide(coarse(to.x - from.x) * rise);
        }
        if (k > 0) total = total + (from.x - start.x) * (former_level - level);
        former_level = level;
    }
    return total + (end.x - start.x) * (former_level - chord_level);
}

Interval Sleeve::length() const {
    Wide total;
    for (std::size_t k = 0; k < links_.size(); ++k) {
        // A monotone arc is no shorter than the longer side of its box, and no longer than both.
        const Vector<Interval> sides = as<Interval>(joints_[k + 1].point - joints_[k].point);
        const Interval width(std::abs(sides.x.mid), sides.x.rad);
        const Interval rise(std::abs(sides.y.mid), sides.y.rad);
        const Interval in_box = hull_of(width.mid > rise.mid ? width : rise, width + rise);
        const std::optional<Tube>& tube = links_[k].tube;
        total = total + Wide(tube ? tube->length : in_box);
    }
    return coarse(total);
}

Interval Sleeve::height(const Interval& x) const {
    const auto is_left = [&](std::size_t joint) {
        return compare(joints_[joint].point.x, Wide(x)) == Sign::negative;
    };
    // The balls may differ in size, so the search keeps only what it has proved.
    std::size_t first = 0;
    for (std::size_t stop = links_.size(); stop - first > 1;) {
        const std::size_t middle = (first + stop) / 2;
        (is_left(middle) ? first : stop) = middle;
    }
    std::optional<Interval> heights;
    for (std::size_t k = first; k < links_.size(); ++k) {
        const Vector<Wide>&from = joints_[k].point, &to = joints_[k + 1].point;
        Interval own = hull_of(coarse(from.y), coarse(to.y));
        if (const std::optional<Tube>& tube = links_[k].tube) {
            const Interval in_tube = tube->height(x);
            if (in_tube.rad < own.rad) own = in_tube;
        }
        heights = heights ? hull_of(*heights, own) : own;
        if (compare(to.x, Wide(x)) == Sign::positive) break;
    }
    return heights.value_or(Interval::unknown());
}

Wide bulge_between(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
                   double share) {
    const auto [size, blur] = Proportions(support, start, end);
    const double area = share * size.x * size.y + 4 * (blur.x * size.y + blur.y * size.x);
    return Sleeve(support, start, end, {.area = area}).bulge();
}

Interval length_between(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
                        double share) {
    const auto [size, blur] = Proportions(support, start, end);
    const double length = share * std::max(size.x, size.y) + 4 * (blur.x + blur.y);
    return Sleeve(support, start, end, {.length = length}).length();
}

}  // namespace curvemap
