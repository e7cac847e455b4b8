#include "tubes/march.h"

#include <utility>

namespace curvemap {
namespace {

constexpr int most_branches = 6;
// Progress is a share of the way that is left. Under this, other methods are tried now and then.
constexpr double slow_progress = 1.0 / 48, least_progress = 0x1p-60;
constexpr int first_patience = 6;
// A tube in double-doubles costs about as much as so many in doubles.
constexpr int wide_cost = 6;
// And a chart, which the exact tier makes, about as much as so many.
constexpr int chart_cost = 32;
constexpr int tubes_in_a_poll = 32;

double power_of_two_over(double size) { return std::ldexp(2.0, std::ilogb(size)); }

// Where the chart is. One that is carried is moved along whenever it fails.
enum class Centring : std::uint8_t { origin, end, carried };

class March {
public:
    March(Support& support, const Vector<Wide>& start, const Vector<Wide>& end, const Goal& goal,
          int& budget)
        : support_(support),
          chart_(support.equation),
          here_(start),
          end_(end),
          goal_(goal),
          budget_(budget),
          whole_way_(left(0) + left(1)),
          aspect_(left(1) / left(0)),
          steps_{left(0), left(1)} {
        const Vector<Interval> gradient = chart_->gradient(start);
        method_.axis = std::abs(gradient.x.mid) > aspect_ * std::abs(gradient.y.mid) ? 1 : 0;
    }

    std::vector<Tube> run() {
        std::vector<Tube> tubes;
        while (!goal_.accepts(here_, end_)) {
            std::optional<Tube> tube = next();
            if (!tube) break;
            move_along(*tube);
            tubes.push_back(std::move(*tube));
        }
        return tubes;
    }

private:
    double left(int axis) const { return std::abs((end_[axis] - here_[axis]).mid); }

    double progress(const std::optional<Tube>& tube) const {
        if (!tube) return 0;
        const Vector<Wide> move = tube->end - here_;
        return std::max(std::abs(move.x.mid) / left(0), std::abs(move.y.mid) / left(1));
    }

    std::optional<Tube> next() {
        std::optional<Tube> tube = made_by(method_);
        if (!tube && centring_ == Centring::carried && move_chart(here_)) tube = made_by(method_);
        const bool is_costly = method_.is_wide || progress(tube) < slow_progress;
        if (tube && (--until_survey_ > 0 || !is_costly)) return tube;
        tube = best_of_all(std::move(tube));
        // Digits cancel near a singular point, and far from the chart's centre.
        const bool is_near_end = left(0) + left(1) < whole_way_ / 8;
        if (centring_ == Centring::origin &&
            (!tube || (is_near_end && progress(tube) < slow_progress)) && move_chart(end_)) {
            centring_ = Centring::end;
            tube = best_of_all(made_by(method_));
        }
        if (!tube && centring_ != Centring::carried && move_chart(here_)) {
            centring_ = Centring::carried;
            tube = best_of_all(made_by(method_));
        }
        return tube;
    }

    bool move_chart(const Vector<Wide>& centre) {
        budget_ -= chart_cost;
        if (budget_ > 0) chart_ = support_.chart_about({centre_of(centre.x), centre_of(centre.y)});
        return budget_ > 0;
    }

    // Takes up the method that gets furthest for its cost.
    std::optional<Tube> best_of_all(std::optional<Tube> best) {
        const Method former = method_;
        const auto worth = [&](const std::optional<Tube>& tube, const Method& method) {
            return progress(tube) / (method.is_wide ? wide_cost : 1);
        };
        double to_beat = 2 * worth(best, former);
        const auto consider = [&](const Method& method) {
            const bool is_good_enough = to_beat > 2 * slow_progress;
            if (method == former || (is_good_enough && method.is_wide)) return;
            std::optional<Tube> tube = made_by(method, to_beat / 16);
            if (!(worth(tube, method) > to_beat)) return;
            to_beat = 1.25 * worth(tube, method);
            best = std::move(tube);
            method_ = method;
        };
        for (int branches = 0; branches <= most_branches; ++branches) {
            for (const int axis : {former.axis, 1 - former.axis})
                consider({axis, branches > 0, std::max(branches, 1)});
        }
        is_axis_chosen_ = method_.axis != former.axis;
        patience_ = method_ == former ? 2 * patience_ : first_patience;
        until_survey_ = patience_;
        return best;
    }

    // It gives up on steps under a share of what is left.
    std::optional<Tube> made_by(const Method& method, double least = 0) {
        const int axis = method.axis;
        const Sign way = sign(end_[axis] - here_[axis]);
        if (!is_decided(way) || chart_->degree_in(1 - axis) < method.branches) return std::nullopt;
        Demand demand{0, end_[axis], axis == 0 ? 2 * aspect_ : 2 / aspect_, widest_tube(axis),
                      goal_.length / 16};
        const double guess = steps_[axis] * (method == method_ ? 1 : 16);
        const double shortest = std::max(least, least_progress) * left(axis);
        for (double step = std::min(guess, left(axis)); step > shortest;) {
            budget_ -= method.is_wide ? wide_cost : 1;
            if (budget_ < 0 || !std::isnormal(step)) break;
            if (++attempts_ % tubes_in_a_poll == 0) support_.poll();
            demand.step = static_cast<int>(way) * power_of_two_over(step);
            Attempt attempt = tube_from(*chart_, here_, method, demand);
            if (attempt.tube) return std::move(attempt.tube);
            step = attempt.better_step * std::abs(demand.step) * 0.99;
        }
        return std::nullopt;
    }

    // Near the end, tubes are short and so may be wide for an area. Their errors then add up to
    // the logarithm of how close they come, which is seldom over 16.
    double widest_tube(int axis) const {
        // When the parameter changes, an error across becomes one along the arc, and grows.
        const double flatness = std::min(1.0, axis == 0 ? aspect_ : 1 / aspect_);
        const double for_length =
            goal_.length / 8 * std::min(1 / length_doubt(*chart_), flatness / 4);
        return std::min(
            {goal_.radius, goal_.area / (16 * left(axis)), for_length, left(1 - axis) / 16});
    }

    void move_along(const Tube& tube) {
        const Interval rise = value_of(derivative_of(tube.spine), Interval(tube.exit));
        Vector<double> pace{0, 0};
        pace[tube.axis] = std::abs(tube.step);
        pace[1 - tube.axis] = std::abs(rise.mid) * tube.unit;
        here_ = tube.end;
        const double growth = tube.exit == 1 ? 1.5 : tube.exit * 0.9;
        for (const int axis : {0, 1})
            steps_[axis] = pace[axis] > 0 ? growth * pace[axis] : left(axis);
        // The parameter changes where the arc is twice as steep, or as flat, as the aspect.
        const double slope = pace.y / pace.x;
        if (std::exchange(is_axis_chosen_, false) && std::isnormal(slope)) {
            aspect_ = tube.axis == 0 ? std::max(aspect_, slope) : std::min(aspect_, slope);
        }
        if (slope > 2 * aspect_) method_.axis = 1;
        if (slope < aspect_ / 2) method_.axis = 0;
    }

    Support& support_;
    std::shared_ptr<const Chart> chart_;
    Vector<Wide> here_, end_;
    const Goal& goal_;
    int& budget_;
    double whole_way_, aspect_;
    Vector<double> steps_;  // to try next, by axis
    Method method_;
    bool is_axis_chosen_ = false;  // by trying both, against the aspect
    Centring centring_ = Centring::origin;
    int patience_ = first_patience / 2, until_survey_ = 0, attempts_ = 0;
};

}  // namespace

bool Goal::accepts(const Vector<Wide>& a, const Vector<Wide>& b) const {
    const Vector<Interval> sides = as<Interval>(b - a);
    if (!is_decided(sign(sides.x) * sign(sides.y))) return true;
    const double width = sides.x.size(), height = sides.y.size();
    return width * height <= area && std::min(width, height) <= length && height <= rise;
}

std::vector<Tube> march(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
                        const Goal& goal, int& budget) {
    if (goal.accepts(start, end)) return {};
    return March(support, start, end, goal, budget).run();
}

}  // namespace curvemap
