#include "tubes/tube.h"

#include "numbers/form.h"
#include "tubes/speed.h"

namespace curvemap {
namespace {

// A step reaches about 1e-14^(1/20), or 1e-28^(1/32), of the way to the nearest singularity.
constexpr int rough_degree = 20, wide_degree = 32;
// A model is too coarse far inside its range, so a shorter tube is made again at its own size.
constexpr double least_exit = 1.0 / 8, exit_ratio = 0.84;
// Of a step for which the series overflows.
constexpr double overflow_share = 0x1p-24;
// The clear zone is so many radii wide, which leaves room for the next tube to begin in.
constexpr double clearance = 8;

// Exact, but for underflow.
Wide scaled_by(const Wide& ball, int exponent) {
    return {std::ldexp(ball.mid, exponent), std::ldexp(ball.rest, exponent),
            std::ldexp(ball.rad, exponent) + underflow};
}

double guess_of(const Interval& ball) { return ball.mid; }
Wide guess_of(const Wide& ball) { return centre_of(ball); }
double guess_of(double value) { return value; }

// Where F(s, w) is the equation in a tube's coordinates and p its spine, Taylor's formula gives
//
//     F(s, p(s) + h) = a[0](s) + a[1](s) h + ... + a[k - 1](s) h^(k - 1) + b(s, h) h^k.
//
// Suppose that |b| >= least wherever |h| <= zone, and that the sum of |a[j]| radius^(j - k) is
// under `least`. Then F has no zero with radius < |h| <= zone. The arc is continuous and starts in
// the zone, so it stays within the radius.
template <class Ball>
class TubeProof {
public:
    static constexpr bool is_wide = std::is_same_v<Ball, Wide>;
    static constexpr int degree = is_wide ? wide_degree : rough_degree;

    TubeProof(const Chart& chart, const Vector<Wide>& start, const Method& method,
              const Demand& demand)
        : chart_(chart), demand_(demand), branches_(method.branches) {
        const int along = method.axis, across = 1 - along;
        tube_.axis = along;
        tube_.step = demand.step;
        tube_.unit = std::ldexp(4.0, std::ilogb(std::abs(demand.step) * demand.steepness));
        tube_.origin[along] = centre_of(start[along]);
        const Expansion expansion(chart, along, tube_.origin[along], std::abs(demand.step),
                                  degree + 1);
        tube_.origin[across] = expansion.middle_of_cluster(centre_of(start[across]), branches_);
        take_rows(expansion.about(tube_.origin[across], tube_.unit, degree + branches_));
        tube_.entry = Interval(0, start[along].rad) / demand.step;
        offset_ = coarse(start[across] - tube_.origin[across]) / tube_.unit;
        widest_ = demand.radius / tube_.unit;
    }

    Attempt attempt() {
        if (!may_begin()) return {};
        find_spine();
        const double reach = likely_reach();
        if (!(reach >= least_exit)) return {std::nullopt, reach > 0 ? reach : overflow_share};
        bound_terms();
        if (demand_.length_error < infinity) speed_.emplace(tube_.spine, tube_.step, tube_.unit);
        const Interval room = coarse(demand_.stop - tube_.origin[tube_.axis]) / tube_.step;
        const double longest = std::min(1.0, room.low());
        double exit = longest;
        while (exit >= least_exit * longest) {
            if (!(tube_.entry.size() < exit)) return {};
            if (is_proved_to(exit)) return {finished(exit)};
            exit *= exit_ratio;
        }
        return {std::nullopt, least_exit * longest};
    }

private:
    // Scaled so that the term which the proof rests on is near 1.
    void take_rows(const Coefficients& rows) {
        if (count_of(rows) <= branches_ || rows[branches_].empty()) return;
        const Wide& pivot = rows[branches_][0];
        if (!is_decided(sign(pivot)) || !pivot.is_finite() || !std::isnormal(tube_.unit)) return;
        const int along = std::ilogb(tube_.step), across = std::ilogb(tube_.unit);
        const int whole = std::ilogb(pivot.mid) + branches_ * across;
        for (int j = 0; j < count_of(rows); ++j) {
            Model<Ball>& row = rows_.emplace_back();
            row.reserve(rows[j].size());
            for (int i = 0; i < count_of(rows[j]); ++i) {
                const Ball term = as<Ball>(scaled_by(rows[j][i], i * along + j * across - whole));
                row.push_back(tube_.step < 0 && i % 2 == 1 ? -term : term);
            }
        }
    }

    // Whether the fibre alone leaves any hope.
    bool may_begin() const {
        if (rows_.empty() || !(offset_.size() < 1)) return false;
        for (int j = 0; j < branches_; ++j) {
            const double size = rows_[j].empty() ? 0 : coarse(rows_[j][0]).size();
            if (!(std::pow(size, 1.0 / (branches_ - j)) < widest_ / 4)) return false;
        }
        return true;
    }

    // The series of the cluster's middle, term by term. It is only a guess, so it has no radius.
    void find_spine() {
        using Guess = decltype(guess_of(Ball()));
        const int count = std::min(count_of(rows_) - (branches_ - 1), degree + 1);
        std::vector<std::vector<Guess>> rows(count);
        for (int j = 0; j < count; ++j) {
            rows[j].reserve(rows_[j + branches_ - 1].size());
            const Guess factor = binomial(j + branches_ - 1, branches_ - 1);
            for (const Ball& term : rows_[j + branches_ - 1])
                rows[j].push_back(guess_of(term) * factor);
        }
        std::vector<std::array<Guess, degree + 1>> powers(count);
        powers[0][0] = 1;
        std::array<Guess, degree + 1>& spine = powers[1];
        for (int order = 1; order <= degree; ++order) {
            Guess residual = 0;
            for (int j = 0; j < count && j <= order; ++j) {
                for (int k = 1; j > 1 && k <= order - j + 1; ++k)
                    powers[j][order] = powers[j][order] + spine[k] * powers[j - 1][order - k];
                for (int i = 0; i < count_of(rows[j]) && i <= order - j; ++i)
                    residual = residual + rows[j][i] * powers[j][order - i];
            }
            spine[order] = guess_of(-guess_of(residual) / rows[1][0]);
        }
        spine_.assign(spine.begin(), spine.end());
        tube_.spine = coarse_model(spine_);
        spine_size_ = Majorant(spine_);
    }

    // Where the spine's last terms are as large as the tube may be wide.
    double likely_reach() const {
        const double last = tube_.spine[degree].size() + tube_.spine[degree - 1].size();
        return std::pow(widest_ / last, 1.0 / degree);
    }

    // Of F(s, p(s) + h), the coefficient of a power of h. Horner's rule raises the powers of s.
    Model<Ball> taylor_term(int power) const {
        const Multiplier<Ball> by_spine(spine_, 1);
        Model<Ball> term;
        for (int j = count_of(rows_) - 1; j >= power; --j) {
            term = by_spine.times_plus(term, binomial(j, power), rows_[j],
                                       std::max(degree + 1 + power - j, 0));
        }
        return term;
    }

    // F is multiplied by a polynomial that keeps a[k] near 1, which would otherwise fall steeply
    // towards a singular point. Close branches make the next terms small too, which double-doubles
    // can see.
    void bound_terms() {
        const Model<Interval> pivot = coarse_model(taylor_term(branches_));
        const Model<Interval> factor = reciprocal_guess(pivot);
        const Multiplier<Interval> by_factor(factor, 0);
        const int last = std::min(branches_ + (is_wide ? 2 : 0), count_of(rows_) - 1);
        for (int power = 0; power <= last; ++power) {
            const Model<Interval> term = by_factor.times_plus(
                power == branches_ ? pivot : coarse_model(taylor_term(power)), 1, {}, degree + 1);
            terms_.emplace_back(term);
            if (power == branches_) pivot_ = term[0];
        }
        factor_size_ = Majorant(factor);
        for (int j = last + 1; j < count_of(rows_); ++j) {
            const double size = Majorant(rows_[j]).within(1);
            higher_terms_.push_back(Interval(0, size) * binomial(j, last + 1));
        }
    }

    // Sets the radius too.
    bool is_proved_to(double exit) {
        // Half of the lower bound on a[k] is kept for b, and the other half may go to higher terms.
        const double least = (pivot_ - terms_[branches_].variation(exit)).low() / 2;
        if (!(least > 0.125)) return false;
        double radius = 0, lower_terms = 0;
        for (int j = 0; j < branches_; ++j) {
            const double ratio = 1.01 * branches_ * terms_[j].within(exit) / least;
            radius = std::max(radius, std::pow(ratio, 1.0 / (branches_ - j)));
        }
        for (int j = 0; j < branches_; ++j)
            lower_terms = inflated(inflated(lower_terms + terms_[j].within(exit)) / radius);
        if (!(lower_terms < least && radius <= widest_)) return false;
        const double zone = inflated(clearance * radius + offset_.size() +
                                     spine_size_.variation(tube_.entry.size()));
        const double furthest = inflated(spine_size_.variation(exit) + zone);
        const bool is_folded = chart_.degree_in(1 - tube_.axis) > degree + branches_;
        if (is_folded && !(furthest <= 1)) return false;
        // Lagrange's remainder stands for the terms that have no model of their own.
        double upper_terms =
            (value_of(higher_terms_, Interval(0, furthest)) * factor_size_.within(exit)).size();
        for (int j = count_of(terms_) - 1; j > branches_; --j)
            upper_terms = inflated(upper_terms * zone + terms_[j].within(exit));
        if (!(inflated(upper_terms * zone) < least)) return false;
        tube_.radius = radius;
        return !speed_ || speed_->error(exit) * exit <= demand_.length_error;
    }

    Tube finished(double exit) {
        const int along = tube_.axis, across = 1 - along;
        const Interval blur(0, tube_.radius);
        const auto off_axis = [&](const Ball& s) { return Wide(value_of(spine_, s)) + Wide(blur); };
        const Wide entry(tube_.entry), last = off_axis(exit);
        tube_.exit = exit;
        tube_.end[along] = tube_.origin[along] + Wide(exit) * tube_.step;
        tube_.end[across] = tube_.origin[across] + last * tube_.unit;
        Wide area = Wide(integral_of(spine_, as<Ball>(entry), Ball(exit))) +
                    Wide(blur * (Interval(exit) - tube_.entry));
        // By parts, where y is the parameter.
        if (along == 1) area = last * exit - off_axis(as<Ball>(entry)) * entry - area;
        tube_.area = area * tube_.step * tube_.unit;
        if (speed_) {
            tube_.length =
                speed_->integral(tube_.entry, exit) + blur * tube_.unit * length_doubt(chart_);
        }
        return std::move(tube_);
    }

    const Chart& chart_;
    const Demand& demand_;
    int branches_;
    Tube tube_;
    Interval offset_;  // of the start, across
    double widest_ = 0;
    std::vector<Model<Ball>> rows_;  // of F, by the power of w
    Model<Ball> spine_;
    Majorant spine_size_, factor_size_;
    std::vector<Majorant> terms_;   // of a[0] to a[k], and perhaps some more
    Interval pivot_;                // a[k](0)
    Model<Interval> higher_terms_;  // the remainder after those, as a polynomial in w
    std::optional<Speed> speed_;
};

// About where a polynomial that rises, or falls, has a value.
double parameter_for(const Model<Interval>& poly, double value, double exit, bool rises) {
    double low = 0, high = exit;
    for (int halving = 0; halving < std::numeric_limits<double>::digits; ++halving) {
        const double middle = low / 2 + high / 2;
        double total = 0;
        for (auto term = poly.rbegin(); term != poly.rend(); ++term)
            total = total * middle + term->mid;
        ((total < value) == rises ? low : high) = middle;
    }
    return low;
}

}  // namespace

Vector<Interval> Tube::point(double s) const {
    Vector<Interval> offset;
    offset[axis] = Interval(s) * step;
    offset[1 - axis] = (value_of(spine, Interval(s)) + Interval(0, radius)) * unit;
    return as<Interval>(origin + Vector<Wide>{Wide(offset.x), Wide(offset.y)});
}

Interval Tube::height(const Interval& x) const {
    const Interval blur(0, radius), offset = coarse(Wide(x) - origin.x);
    if (axis == 0) return coarse(origin.y + Wide((value_of(spine, offset / step) + blur) * unit));
    // The arc's x is monotone, so a parameter at which it is to one side bounds the range.
    const Interval wanted = offset / unit;
    const auto side = [&](double s) { return sign(value_of(spine, Interval(s)) + blur - wanted); };
    const Sign way = sign(value_of(spine, Interval(exit)) - value_of(spine, entry) + blur + blur);
    double low = entry.low(), high = exit;
    if (is_decided(way)) {
        const double guess = parameter_for(spine, wanted.mid, exit, way == Sign::positive);
        // The nearest parameter in one direction at which that is proved, or else the tube's end.
        const auto bound = [&](double direction, double furthest) {
            for (int exponent = -50; exponent < 0; exponent += 2) {
                const double s = guess + std::ldexp(direction * exit, exponent);
                const bool is_inside = entry.high() < s && s < exit;
                if (is_inside && side(s) == (direction > 0 ? way : -way)) return s;
            }
            return furthest;
        };
        low = bound(-1, low);
        high = bound(1, high);
    }
    return coarse(origin.y + Wide(Interval::between(low, high) * step));
}

Attempt tube_from(const Chart& chart, const Vector<Wide>& start, const Method& method,
                  const Demand& demand) {
    if (method.is_wide) return TubeProof<Wide>(chart, start, method, demand).attempt();
    return TubeProof<Interval>(chart, start, method, demand).attempt();
}

// The lengths of the arc and of the spine differ by at most the total variation of h, the arc's
// distance from the spine. By Banach's theorem that is the integral, over the levels from -radius
// to radius, of how often h takes each. F(s, p(s) + level) is a polynomial in s, and is not zero
// for all but finitely many levels, so its degree bounds that count.
double length_doubt(const Chart& chart) { return 2.0 * wide_degree * chart.degree(); }

}  // namespace curvemap
