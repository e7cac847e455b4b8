// A curve's equation as a polynomial in the distances from some centre, and its Taylor expansions.
//
// Near its centre a chart loses no digits to cancellation, even if the curve is singular there.
#pragma once

#include <array>
#include <vector>

#include "numbers/vector.h"

namespace curvemap {

// Lists of coefficients, by the power of one variable and then by that of the other.
using Coefficients = std::vector<std::vector<Wide>>;

// The same number with no radius, to serve as an exact origin.
inline Wide centre_of(const Wide& ball) { return {ball.mid, ball.rest, 0}; }

class Chart {
public:
    // `rows` go by the power of y.
    Chart(const Coefficients& rows, const Vector<Wide>& centre);

    int degree() const { return degree_; }
    int degree_in(int axis) const { return static_cast<int>(by_power_of_[axis].size()) - 1; }
    Vector<Interval> gradient(const Vector<Wide>& point) const;

private:
    friend class Expansion;

    std::array<Coefficients, 2> by_power_of_;
    Vector<Wide> centre_;
    int degree_ = 0;
};

// The equation in the distance along one axis from a line, which is the fibre's.
//
// Powers past an `order` are folded into that power's coefficient. So at each point within `reach`,
// the equation's value is that of some choice of coefficients from the balls.
class Expansion {
public:
    Expansion(const Chart& chart, int axis, const Wide& place, double reach, int order);

    // Newton's guess at the middle of a cluster of so many roots in the fibre, from a level near
    // it.
    Wide middle_of_cluster(Wide level, int roots) const;
    // By the power of the distance across from a level, and then by that of the distance along.
    Coefficients about(const Wide& level, double reach, int order) const;

private:
    Coefficients columns_;  // by the power of the distance along
    Wide centre_;           // the chart's, across
};

}  // namespace curvemap
