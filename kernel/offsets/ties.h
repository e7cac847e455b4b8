// A filter for the traces that a tie leaves in a buffer's boundary, once it is rounded.
#pragma once

#include "dcel/dcel.h"

namespace curvemap {

// Whether the boundary of the chosen faces may have a link no longer than the reach, or two sides
// or arcs that fold back within it of each other. Its edges must be bounded.
bool may_need_welds(const Dcel& map, const Flags& chosen, double reach);

}  // namespace curvemap
