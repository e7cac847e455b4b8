#include "tubes/chart.h"

#include <algorithm>
#include <utility>

#include "support/indices.h"

namespace curvemap {
namespace {

constexpr int polishing_passes = 3;

bool is_exact_zero(const Wide& term) { return term.mid == 0 && term.rad == 0; }

// Each list stops at its last term, which keeps a sparse equation cheap.
Coefficients swapped_variables(const Coefficients& lists) {
    Coefficients swapped;
    for (std::size_t outer = 0; outer < lists.size(); ++outer) {
        for (std::size_t inner = 0; inner < lists[outer].size(); ++inner) {
            if (is_exact_zero(lists[outer][inner])) continue;
            swapped.resize(std::max(swapped.size(), inner + 1));
            swapped[inner].reserve(lists.size());
            swapped[inner].resize(outer + 1);
            swapped[inner][outer] = lists[outer][inner];
        }
    }
    return swapped;
}

// Dividing `order` times by z - at gives p(z) = c[0] + c[1] (z - at) + ... + (z - at)^order q(z).
// The last coefficient that is returned holds q(z) for every z within the reach.
std::vector<Wide> shifted_terms(std::vector<Wide> terms, const Wide& at, double reach, int order) {
    const int degree = count_of(terms) - 1;
    // The divisions go side by side, so that no step waits for the one before it.
    for (int first = degree - 1; first >= 0; --first) {
        for (int k = first; k < std::min(first + order, degree); ++k)
            terms[k] = terms[k] + terms[k + 1] * at;
    }
    if (degree > order) {
        const Interval range = coarse(at) + Interval(0, reach);
        Interval quotient;
        for (int k = degree; k >= order; --k) quotient = quotient * range + coarse(terms[k]);
        terms.resize(order);
        terms.emplace_back(quotient);
    }
    return terms;
}

Coefficients shifted_lists(const Coefficients& lists, const Wide& at, double reach, int order) {
    Coefficients shifted;
    shifted.reserve(lists.size());
    for (const std::vector<Wide>& list : lists)
        shifted.push_back(shifted_terms(list, at, reach, order));
    return swapped_variables(shifted);
}

Interval term_of(const Coefficients& lists, std::size_t outer, std::size_t inner) {
    return outer < lists.size() && inner < lists[outer].size() ? coarse(lists[outer][inner]) : 0.0;
}

}  // namespace

Chart::Chart(const Coefficients& rows, const Vector<Wide>& centre) : centre_(centre) {
    by_power_of_[0] = swapped_variables(rows);
    by_power_of_[1] = swapped_variables(by_power_of_[0]);
    for (int power = 0; power <= degree_in(1); ++power)
        degree_ = std::max(degree_, power + count_of(by_power_of_[1][power]) - 1);
}

Vector<Interval> Chart::gradient(const Vector<Wide>& point) const {
    const Coefficients rows = Expansion(*this, 0, point.x, 0, 2).about(point.y, 0, 2);
    return {term_of(rows, 0, 1), term_of(rows, 1, 0)};
}

Expansion::Expansion(const Chart& chart, int axis, const Wide& place, double reach, int order)
    : columns_(
          shifted_lists(chart.by_power_of_[1 - axis], place - chart.centre_[axis], reach, order)),
      centre_(chart.centre_[1 - axis]) {}

// A cluster has one simple root of the derivative whose order is one less than its size.
Wide Expansion::middle_of_cluster(Wide level, int roots) const {
    if (columns_.empty() || count_of(columns_[0]) <= roots) return level;
    for (int pass = 0; pass < polishing_passes; ++pass) {
        const std::vector<Wide> local = shifted_terms(columns_[0], level - centre_, 0, roots + 1);
        const double move = local[roots - 1].mid / (roots * local[roots].mid);
        if (!std::isfinite(move) || !is_decided(sign(local[roots - 1]))) break;
        level = centre_of(level - move);
    }
    return level;
}

Coefficients Expansion::about(const Wide& level, double reach, int order) const {
    return shifted_lists(columns_, level - centre_, reach, order);
}

}  // namespace curvemap
