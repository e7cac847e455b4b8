// The boundary of each face as simple rings, as a valid polygon needs them.
#pragma once

#include "linework/polylines.h"

namespace curvemap {

// Rings are in order of label, each shell before its holes, and keep their face on their left.
struct Rings {
    Groups<> halves;  // by ring; one with none is the window's rim
    Flags is_shell;
    Indices label;
};

// `labels` has a number for each face, or -1 for one to leave out. Neighbours with one number are
// taken as one. With `has_rim`, the first face is the outside of a map that the window holds.
Rings rings(const Dcel& map, const Indices& labels, bool has_rim);

// By ring, its points, without the first one again. The corners stand for the rim.
Groups<Vector<double>> ring_points(const Groups<>& halves, const Polylines& lines,
                                   const Box& window);

}  // namespace curvemap
