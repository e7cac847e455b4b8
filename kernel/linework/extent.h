// What a default window must hold, as far as the kernel knows the curves.
#pragma once

#include "dcel/dcel.h"

namespace curvemap {

struct Extent {
    // Round the nearest doubles to each vertex, to each column of asymptotes, and to each point
    // where a conic or a Bézier turns up or down.
    Box box;
    Indices unknown;  // the pieces whose turns are left to the exact tier
};

Extent extent(const Dcel& map, Host& host);

}  // namespace curvemap
