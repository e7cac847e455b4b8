// Curves given by an equation of low degree. The exact tier finds their arcs; this only evaluates.
#pragma once

#include <optional>
#include <vector>

#include "numbers/form.h"
#include "numbers/vector.h"
#include "support/indices.h"

namespace curvemap {

struct Equation {
    std::vector<std::vector<Wide>> rows;  // the coefficients, by power of y and then of x
    std::vector<Interval> columns;        // rising; arcs begin, end and meet only above these
    std::vector<Indices> strips;  // the arcs before, between and after them, from bottom to top

    // `arc` is the piece's own number. Each abstains unless x is clear of the columns.
    Wide height(Index arc, const Wide& x) const;
    Sign side(Index arc, const Vector<Wide>& point) const;
};

// A tighter ball round the only solution of two equations that a box holds, if one is proved.
std::optional<Vector<Wide>> polished_solution(const Equation& first, const Equation& second,
                                              const Box& box);

}  // namespace curvemap
