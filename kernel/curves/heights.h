// Sloped arcs as functions of x. The caller knows that x is within the arc's range.
#pragma once

#include <optional>

#include "curves/catalogue.h"

namespace curvemap {

// Its radius is infinite or NaN where nothing is proved.
template <class Ball>
Ball height(const Catalogue& catalogue, Index arc, const Ball& x);

// The parameter of an arc of a Bézier at an x strictly inside its range.
template <class Ball>
std::optional<Ball> parameter_at(const Catalogue& catalogue, Index arc, const Ball& x);

// The height to within an error, or NaN.
double height_within(const Catalogue& catalogue, Index arc, const Wide& x, double error);

// Positive for a point above the arc. A point on it is undecided.
Sign side_of(const Catalogue& catalogue, Index arc, const Vector<Wide>& point);
// The same for two numbers, for which lines and conics leave nothing undecided.
Sign side_of(const Catalogue& catalogue, Index arc, const Number* point);

// Balls round points of a conic or a Bézier. They include each inner one where y turns back.
std::vector<Vector<Wide>> summits(const Catalogue& catalogue, const Piece& piece);

}  // namespace curvemap
