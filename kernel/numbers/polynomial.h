// Polynomials in one unknown with balls for coefficients, and their roots on the whole real line.
//
// An answer holds for every polynomial whose coefficients are in the balls.
#pragma once

#include <optional>
#include <vector>

#include "numbers/wide.h"

namespace curvemap {

// The constant term is first.
using Polynomial = std::vector<Wide>;

// Past this degree, the powers of a parameter underflow.
constexpr int most_polynomial_degree = 700;

Wide value_at(const Polynomial& poly, const Wide& at);

// The polynomial in t that is poly(origin + t).
Polynomial seen_from(Polynomial poly, const Wide& origin);
// The polynomial in t that is poly(unit t).
Polynomial in_units_of(Polynomial poly, double unit);

// A power of two near the distance from the origin of the furthest complex root.
double root_scale(const Polynomial& poly);

// Nothing where there may be a multiple root, or one at zero, or the degree may be lower.
std::optional<int> count_of_positive_roots(const Polynomial& poly);

// Each real root, in rising order, if all are proved simple and the degree cannot be lower.
// Roots are told apart best near `scale`, which is positive.
std::optional<std::vector<Wide>> real_roots(const Polynomial& poly, double scale);

}  // namespace curvemap
