// Tube after tube along a part of an arc, from one of its ends towards the other.
#pragma once

#include "tubes/support.h"
#include "tubes/tube.h"

namespace curvemap {

// The errors to aim at, for a part that is monotone in x and y. Those not asked for are infinite.
// They only steer the work: what is returned has proved bounds, whether they are met or not.
struct Goal {
    double area = infinity, length = infinity;
    double radius = infinity;  // of a tube
    double rise = infinity;    // of a box

    // Whether the box between two points is so small that it can stand for the arc.
    bool accepts(const Vector<Wide>& a, const Vector<Wide>& b) const;
};

// It stops when the goal accepts what is left, or when no tube can be proved. `budget` is the work
// that is left, counted in tubes of the cheapest kind.
std::vector<Tube> march(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
                        const Goal& goal, int& budget);

}  // namespace curvemap
