// Merges the events into vertices in exact (x, y) order, and cuts the arcs into edges there.
//
// Arcs that overlap form a strand, which is one analytic branch, so it has one edge between any two
// of its consecutive vertices. Vertices include the ends at infinity: the first is the far left,
// the last is the far right, and a column may start and stop with one.
#pragma once

#include "curves/catalogue.h"
#include "noding/contact.h"
#include "support/host.h"

namespace curvemap {

// The sign of one point's coordinate less the other's, from the exact tier if need be.
Sign compare(const Catalogue& catalogue, Host& host, Index first, Index second, int axis);

// Edges are numbered along each strand, so edge e + 1 continues edge e where the strand goes on.
struct Noding {
    // By vertex.
    Indices point_of;  // an end of an arc, if it is one
    Indices column;    // the rank of its x
    Indices escape;    // -1 at the bottom of a column, 1 at the top, and 0 otherwise
    Flags crossed;     // some two strands cross simply here

    // By edge.
    Indices start, end, edge_strand;
    Indices arc;  // one that covers it

    // By arc.
    Indices strand;  // the least arc of its strand
    Indices arc_start, arc_end;
    Indices first_edge, stop_edge;  // the range of the edges that it covers

    Noding(const Catalogue& catalogue, const Findings& findings, Host& host);

    Index vertex_count() const { return count_of(point_of); }
    bool is_finite(Index vertex) const {
        return escape[vertex] == 0 && vertex > 0 && vertex + 1 < vertex_count();
    }
    // The edge of an arc that starts at a vertex, or last before it.
    Index edge_from(Index own_arc, Index vertex) const;
};

}  // namespace curvemap
