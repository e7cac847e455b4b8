#include "numbers/roots.h"

#include <algorithm>

namespace curvemap {
namespace {

constexpr int most_bisected_cells = 400;
constexpr int most_steps = 70;

constexpr int most_exact_binomials = 50;

// The mean of two intervals: one rounded sum, and a halving that is exact but for underflow.
Interval part_way(const Interval& a, const Interval& b) {
    return Interval::rounded((a.mid + b.mid) / 2, (a.rad + b.rad) / 2);
}

Wide part_way(const Wide& a, const Wide& b) { return (a + b) * 0.5; }

// Descartes' method: a polynomial has at most as many roots in a cell as its Bernstein
// coefficients there have changes of sign, and as many modulo 2.
template <class Ball>
class Isolation {
public:
    Isolation(const Form<Wide>& form, Roots& roots, OnDoubt on_doubt)
        : roots_(roots), on_doubt_(on_doubt) {
        std::vector<Ball> bernstein(form.terms.size());
        const int degree = form.degree();
        Ball choices = 1;
        for (int k = 0; k <= degree; ++k) {
            bernstein[k] = as<Ball>(form[k]) / choices;
            choices = degree <= most_exact_binomials ? Ball(choices.mid * (degree - k) / (k + 1))
                                                     : choices * Ball(degree - k) / Ball(k + 1);
        }
        search(std::move(bernstein), 0, 1, 0);
    }

private:
    void search(std::vector<Ball> after, double low, double high, int depth) {
        if (on_doubt_ == OnDoubt::stop && !roots_.doubtful.empty()) return;
        int changes = 0, undecided = 0;
        for (std::size_t k = 0; k < after.size(); ++k) {
            undecided += !is_decided(sign(after[k]));
            changes += k > 0 && sign(after[k]) != sign(after[k - 1]);
        }
        if (undecided == 0 && changes < 2) {
            const bool rising = sign(after.back()) == Sign::positive;
            if (changes == 1) roots_.simple.push_back({{}, low, high, rising});
            return;
        }
        const bool is_noise = undecided == static_cast<int>(after.size());
        if (is_noise || depth > most_halvings || ++cells_ > most_bisected_cells) {
            roots_.doubtful.push_back(Interval::between(low, high));
            return;
        }
        const double share = depth == 0 ? first_cut : 0.5;
        std::vector<Ball> before(after.size());
        for (std::size_t level = 0; level < after.size(); ++level) {
            before[level] = after[0];
            const std::size_t count = after.size() - level - 1;
            if (depth > 0) {
                for (std::size_t k = 0; k < count; ++k) after[k] = part_way(after[k], after[k + 1]);
                continue;
            }
            for (std::size_t k = 0; k < count; ++k) {
                after[k] = after[k] * Ball(1 - share) + after[k + 1] * Ball(share);
            }
        }
        const double middle = low + (high - low) * share;
        search(std::move(before), low, middle, depth + 1);
        search(std::move(after), middle, high, depth + 1);
    }

    Roots& roots_;
    OnDoubt on_doubt_;
    int cells_ = 0;
};

// Newton's method in doubles, kept inside a bracket. It proves nothing.
template <class Ball>
double guessed_root(const Form<Ball>& form, double low, double high, bool rising) {
    double t = (low + high) / 2;
    for (int step = 0; step < most_steps; ++step) {
        double value = form[0].mid, slope = 0, power = 1;
        for (int k = 1; k <= form.degree(); ++k) {
            slope = slope * (1 - t) - value + k * form[k].mid * power;
            power *= t;
            value = value * (1 - t) + form[k].mid * power;
        }
        ((value < 0) == rising ? low : high) = t;
        const double next = t - value / slope;
        if (std::abs(next - t) <= 0x1p-34 * std::min(t, 1 - t)) return next;
        const double kept = low < next && next < high ? next : (low + high) / 2;
        if (kept == t) break;
        t = kept;
    }
    return t;
}

}  // namespace

// Interval Newton: if the slope over t ± reach turns the value at t into a step shorter than the
// reach, then the form changes sign there, and by the mean value theorem the step holds the root.
template <class Ball>
std::optional<Ball> polished_root(const Form<Ball>& form, double low, double high, bool rising) {
    const Form<Ball> slope = derivative(form);
    constexpr int passes = std::is_same_v<Ball, Wide> ? most_steps : 1;
    Ball t = guessed_root(form, low, high, rising);
    std::optional<Ball> root;
    for (int pass = 0; pass < passes; ++pass) {
        const Interval value = coarse(form(t));
        const double rate = slope(t).mid;
        Ball range = t;
        // Where the value is exactly zero, the step is only its own allowances for underflow.
        range.rad = 2 * value.size() / std::abs(rate) + 4 * underflow;
        const Interval step = value / coarse(slope(range));
        if (step.size() < range.rad) {
            root = t - Ball(step);
            const bool is_noise = std::abs(value.mid) < 16 * value.rad;
            if (is_noise || step.rad < 0x1p-92 * std::abs(t.mid)) break;
        }
        t = t - Ball(value.mid / rate);
        t.rad = 0;
        if (!t.is_finite()) break;
    }
    return root;
}

template std::optional<Interval> polished_root(const Form<Interval>&, double, double, bool);
template std::optional<Wide> polished_root(const Form<Wide>&, double, double, bool);

Roots cells_of(const Form<Wide>& form, OnDoubt on_doubt) {
    Roots roots;
    if (keeps_one_sign(form)) return roots;
    Isolation<Interval>(form, roots, OnDoubt::stop);
    if (!roots.doubtful.empty()) {
        roots = {};
        Isolation<Wide>(form, roots, on_doubt);
    }
    return roots;
}

Roots roots_of(const Form<Wide>& form, OnDoubt on_doubt) {
    Roots roots = cells_of(form, on_doubt);
    std::vector<Root> cells;
    cells.swap(roots.simple);
    for (const Root& cell : cells) {
        if (on_doubt == OnDoubt::stop && !roots.doubtful.empty()) break;
        const std::optional<Wide> t = polished_root(form, cell.low, cell.high, cell.rising);
        if (t && compare(*t, cell.low) == Sign::positive &&
            compare(*t, cell.high) == Sign::negative) {
            roots.simple.push_back({*t, cell.low, cell.high, cell.rising});
        } else {
            roots.doubtful.push_back(Interval::between(cell.low, cell.high));
        }
    }
    return roots;
}

}  // namespace curvemap
