// Polylines in doubles that keep the exact vertical order of the edges.
//
// A tick is a distinct x, of a column or of a sample. Polylines that are monotone in x are planar,
// and in the right order, if every node is strictly on the right side of the edge straight above it
// and of the one straight below. Where doubles do not prove that, the other edge gets a node at the
// same tick; the nodes of one tick are then spread apart.
#pragma once

#include "dcel/dcel.h"

namespace curvemap {

// The bounded edges to draw, with their vertices and others; and those on the window's rim.
struct Selection {
    Flags edges, vertices;
    Indices rim;  // horizontal edges; if there are any, the first and last columns are its sides
};

struct Polylines {
    List<Vector<double>> coordinates;  // by node; the first nodes are the map's vertices
    Groups<> nodes;                    // by edge, from its start to its end
};

// `scale` bounds the coordinates, and `given_points` is how many of the first points are ends of
// arcs, which move only for each other. Throws NoRoom.
Polylines polylines(const Dcel& map, const Selection& selection, double scale, double tolerance,
                    Index given_points, Host& host);

}  // namespace curvemap
