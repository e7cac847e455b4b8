// The speed along a polynomial's graph, as another polynomial with a proved error.
#pragma once

#include "tubes/model.h"

namespace curvemap {

// Of s -> (step s, unit spine(s)).
class Speed {
public:
    Speed(const Model<Interval>& spine, double step, double unit);

    // A bound where |s| is at most the reach, which is at most 1. It is NaN if there is none.
    double error(double reach) const;
    // The graph's length. |from| must be at most `to`.
    Interval integral(const Interval& from, double to) const;

private:
    double scale_;
    Model<Interval> root_;  // in units of the scale
    Majorant root_size_, residual_size_;
};

}  // namespace curvemap
