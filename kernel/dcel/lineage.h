// Which cell of a map holds each cell of a finer map, one that has its curves and others too.
#pragma once

#include "dcel/dcel.h"

namespace curvemap {

// By the finer map's cells; none where the cell is not part of one of its own dimension.
struct Lineage {
    Indices vertices, edges, faces;
};

// `curves` gives the child's number for each curve of the parent. No coordinates are compared:
// both maps list their vertices in the same order.
Lineage lineage(const Dcel& child, const Dcel& parent, const Indices& curves);

// By face, the least face that it is joined to across the edges that `is_wall` does not accept.
template <class IsWall>
Indices merged_faces(const Dcel& map, const IsWall& is_wall) {
    DisjointSets faces(map.face_count());
    for (Index edge = 0; edge < map.edge_count; ++edge) {
        if (!is_wall(edge)) faces.join(map.face_above(edge), map.face_below(edge));
    }
    return std::move(faces).labels();
}

}  // namespace curvemap
