// Areas and lengths of the true curves, as intervals. One that is too wide is for the exact tier.
#pragma once

#include "dcel/dcel.h"

namespace curvemap {

// By edge, the area from its chord up to it. It is unknown along a curved foreign arc.
std::vector<Interval> bulges(const Dcel& map, Host& host);

// By face. Those that `accuracy`, a share of the area, does not suffice for get double-doubles.
std::vector<Interval> areas(const Dcel& map, const std::vector<Interval>& bulges, double accuracy,
                            Host& host);

// For a bounded edge.
Interval length(const Dcel& map, Index edge);

}  // namespace curvemap
