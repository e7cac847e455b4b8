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

// `faces` lists each label's, rising; a face may have several labels. Neighbours with one label are
// taken as one, and their boundary must be bounded. With `has_rim`, the first face is the outside
// of a map that the window holds.
Rings rings(const Dcel& map, const Groups<>& faces, bool has_rim);

// By ring, its points, without the first one again. The corners stand for the rim.
Groups<Vector<double>> ring_points(const Groups<>& halves, const Polylines& lines,
                                   const Box& window);

}  // namespace curvemap
