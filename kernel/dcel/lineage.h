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

}  // namespace curvemap
