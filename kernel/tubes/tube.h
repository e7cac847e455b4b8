// One step along an arc: a polynomial, and a proof that the arc stays close to it.
//
// The arc must be monotone in x and y. Either of those is the step's parameter, so a vertical
// tangent is no harder than a horizontal one. Branches that are closer together than the tube is
// wide need not be told apart: a tube may hold a cluster of them.
#pragma once

#include <optional>

#include "tubes/chart.h"
#include "tubes/model.h"

namespace curvemap {

// Along its axis the arc is at origin + step s, for s from `entry` to `exit`. Across, it is then
// within `radius` of origin + unit spine(s), counted in units too.
struct Tube {
    int axis = 0;
    Vector<Wide> origin;
    double step = 0, unit = 0;  // powers of two; the step has a sign
    Interval entry;
    double exit = 0;
    Model<Interval> spine;
    double radius = 0;

    Vector<Wide> end;  // the arc's point at the exit
    Wide area;         // the integral of (y - origin.y) dx from the entry to the exit
    Interval length = Interval::unknown();

    // The arc's point at a parameter between the entry and the exit.
    Vector<Interval> point(double s) const;
    // Holds every height that the arc has in this tube within a range of x.
    Interval height(const Interval& x) const;
};

// How a tube is made.
struct Method {
    int axis = 0;
    bool is_wide = false;  // in double-doubles, and of a higher degree
    int branches = 1;      // that it holds, the complex ones too

    bool operator==(const Method&) const = default;
};

// What one tube is asked for, in the plane's own units.
struct Demand {
    double step;          // a power of two, whose sign is the way along the axis
    Wide stop;            // along the axis; the tube ends short of this ball
    double steepness;     // a guess at the most that the arc goes across for each unit along
    double radius;        // the most
    double length_error;  // the most, from the spine's own length; infinite if no length is wanted
};

struct Attempt {
    std::optional<Tube> tube;
    double better_step = 0;  // if there is no tube, as a share of this step; 0 if none would serve
};

// From a ball that holds a point of the arc.
Attempt tube_from(const Chart& chart, const Vector<Wide>& start, const Method& method,
                  const Demand& demand);

// A tube adds at most so many times its radius to the error of a length.
double length_doubt(const Chart& chart);

}  // namespace curvemap
