// Polynomials as Python gives them.
#pragma once

#include "bindings/bindings.h"

namespace curvemap {

// From coefficients by power of y and then of x. Nothing if its degree or a number is too large.
std::optional<Equation> equation_from(const std::vector<std::vector<nb::handle>>& rows);

void bind_polynomials(nb::module_& module);

}  // namespace curvemap
