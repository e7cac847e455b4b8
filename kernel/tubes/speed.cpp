#include "tubes/speed.h"

namespace curvemap {

Speed::Speed(const Model<Interval>& spine, double step, double unit)
    : scale_(std::hypot(step, unit * spine[1].mid)) {
    const int order = count_of(spine);
    const Interval pace = Interval(step) / scale_;
    Model<Interval> slope = derivative_of(spine);
    for (Interval& term : slope) term = term * (Interval(unit) / scale_);
    const Model<Interval> square = Multiplier(slope, 0).times_plus(slope, 1, {pace * pace}, order);
    root_.emplace_back(std::sqrt(square[0].mid));
    for (int k = 1; k < order; ++k) {
        double rest = square[k].mid;
        for (int i = 1; i < k; ++i) rest -= root_[i].mid * root_[k - i].mid;
        root_.emplace_back(rest / (2 * root_[0].mid));
    }
    root_size_ = Majorant(root_);
    residual_size_ = Majorant(Multiplier(root_, 0).times_plus(root_, -1, square, order));
}

// |√g - q| = |g - q²| / (√g + q), where q is positive.
double Speed::error(double reach) const {
    const double least = (root_[0] - root_size_.variation(reach)).low();
    if (!(least > 0)) return not_a_number;
    return inflated(inflated(residual_size_.within(reach) / least) * scale_);
}

Interval Speed::integral(const Interval& from, double to) const {
    const Interval span = Interval(to) - from;
    return integral_of(root_, from, Interval(to)) * scale_ + Interval(0, error(to)) * span;
}

}  // namespace curvemap
