// A polyline that follows the arc in a sleeve.
#pragma once

#include "tubes/sleeve.h"

namespace curvemap {

struct Corner {
    Vector<Interval> point;  // holds a point of the arc
    bool is_station;

    // A bound on the distance from the midpoint to that point.
    double spread() const { return inflated(point.x.rad + point.y.rad); }
};

// From end to end. Between two corners the arc is monotone, and within the slack of its chord, so
// that is their Fréchet distance too. Each tube gives at least 2^least_depth chords if it can.
// Nothing if the sleeve is too loose.
std::optional<std::vector<Corner>> corners_in(const Sleeve& sleeve, double slack, int least_depth);

// A sleeve that is tight enough for any slack from a hundredth of the tolerance up.
Sleeve sleeve_for_drawing(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
                          double tolerance);

}  // namespace curvemap
