// Curves given by an equation of low degree. The exact tier finds their arcs; this only evaluates.
#pragma once

#include <optional>
#include <vector>

#include "numbers/number.h"
#include "numbers/polynomial.h"
#include "support/indices.h"

namespace curvemap {

// At higher degrees, balls seldom prove anything.
constexpr int most_equation_degree = 48;

struct Equation {
    std::vector<std::vector<Number>> numbers;  // the coefficients, by power of y and then of x
    std::vector<Polynomial> rows;              // their balls
    int degree = 0;                            // the highest sum of the two powers
    double scale = 0;                          // about how far from the origin its features lie
    std::vector<Interval> columns;             // rising; arcs begin, end and meet only above these
    std::vector<Indices> strips;  // the arcs before, between and after them, from bottom to top

    explicit Equation(std::vector<std::vector<Number>> coefficients);

    Wide value(const Vector<Wide>& point) const;

    // Arcs have the piece's own numbers. Each of these abstains unless x is clear of the columns.
    Wide height(Index arc, const Wide& x) const;
    Sign side(Index arc, const Vector<Wide>& point) const;
    // For a point that is known to be on the curve.
    std::optional<Index> arc_through(const Vector<Wide>& point) const;
};

// A ball that is proved to hold a solution of two equations, by Newton's method from a guess.
// The caller must check that it is the solution that is wanted.
std::optional<Vector<Wide>> polished_solution(const Equation& first, const Equation& second,
                                              const Vector<double>& guess);

}  // namespace curvemap
