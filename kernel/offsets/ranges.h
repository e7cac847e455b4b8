// Proves that something holds all along a curve, from the ranges of some forms on [0, 1].
#pragma once

#include <algorithm>
#include <array>

#include "numbers/form.h"

namespace curvemap {

struct Range {
    double low = infinity, high = -infinity;

    double size() const { return std::max(-low, high); }
};

namespace ranges {

constexpr int deepest = 9;

// A polynomial lies between the least and the greatest of its Bernstein coefficients.
inline Range range_of(const Form<Interval>& bernstein) {
    Range range;
    for (const Interval& term : bernstein.terms) {
        range = {std::min(range.low, term.low()), std::max(range.high, term.high())};
    }
    return range;
}

// The coefficients become those of the second half, and those of the first are returned.
inline Form<Interval> halve(Form<Interval>& after) {
    Form<Interval> before(after.degree());
    for (int level = 0; level <= after.degree(); ++level) {
        before[level] = after[0];
        for (int k = 0; k + level < after.degree(); ++k) after[k] = (after[k] + after[k + 1]) * 0.5;
    }
    return before;
}

template <std::size_t count, class Test>
bool search(std::array<Form<Interval>, count>& after, const Test& test, int depth) {
    std::array<Range, count> found;
    std::ranges::transform(after, found.begin(), range_of);
    if (test(found)) return true;
    if (depth == deepest) return false;
    std::array<Form<Interval>, count> before;
    for (std::size_t k = 0; k < count; ++k) before[k] = halve(after[k]);
    return search(before, test, depth + 1) && search(after, test, depth + 1);
}

}  // namespace ranges

// Whether [0, 1] is covered by cells in each of which `test` accepts the ranges of the forms.
// Their degrees are at most 50.
template <std::size_t count, class Test>
bool holds_throughout(std::array<Form<Interval>, count> forms, const Test& test) {
    for (Form<Interval>& form : forms) {
        for (int k = 1; k < form.degree(); ++k) form[k] = form[k] / binomial(form.degree(), k);
    }
    return ranges::search(forms, test, 0);
}

inline bool is_positive_throughout(const Form<Interval>& form) {
    return holds_throughout<1>({form}, [](const auto& found) { return found[0].low > 0; });
}

// The same polynomial as a form of a higher degree.
template <class T>
Form<T> raised(const Form<T>& form, int degree) {
    const int rise = degree - form.degree();
    return rise == 0 ? form : form * form_of(rise, [&](int k) { return T(binomial(rise, k)); });
}

}  // namespace curvemap
