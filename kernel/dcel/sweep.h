// One pass from left to right that puts the edges in their vertical order.
//
// Vertices come in (x, y) order, as if the sweep line leaned a little, so a vertical edge is the
// highest to leave its lower end. A frame of edges at infinity closes the plane into a disc. Every
// step checks that the edges which end at a vertex are neighbours on the sweep line.
#pragma once

#include <string>

#include "noding/noding.h"

namespace curvemap {

// Edges are the noding's, then the frame's along the bottom, then along the top.
struct Order {
    Indices start, end;
    Index top_frame;             // its first edge
    Groups<> leaving, arriving;  // by vertex, from bottom to top
    Indices below, above;        // by vertex: the nearest edge that does not touch it, or none
    Indices levels;              // see Status
};

Order sweep(const Catalogue& catalogue, const Noding& noding, Host& host);

// The nearest double to a coordinate, from the exact tier if need be.
double coordinate(const Catalogue& catalogue, Host& host, Index point, int axis);

}  // namespace curvemap
