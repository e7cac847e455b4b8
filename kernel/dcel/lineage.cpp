#include "dcel/lineage.h"

namespace curvemap {
namespace {

InvariantError changed() {
    return InvariantError("adding curves to a map has changed the vertices that it had");
}

// By the child's arc, the same arc of the parent, or none.
Indices counterparts(const Catalogue& child, const Catalogue& parent, const Indices& curves) {
    Indices arcs(child.arcs.size(), none);
    for (Index curve = 0; curve < count_of(curves); ++curve) {
        const std::span<const Span> own = child.spans[curves[curve]], theirs = parent.spans[curve];
        if (own.size() != theirs.size()) throw changed();
        for (std::size_t k = 0; k < own.size(); ++k) {
            const Piece &piece = child.pieces[own[k].piece],
                        &other = parent.pieces[theirs[k].piece];
            if (piece.arc_count != other.arc_count) throw changed();
            for (Index n = 0; n < piece.arc_count; ++n)
                arcs[piece.first_arc + n] = other.first_arc + n;
        }
    }
    return arcs;
}

}  // namespace

Lineage lineage(const Dcel& child, const Dcel& parent, const Indices& curves) {
    const Noding& noding = child.noding;
    const Indices arcs = counterparts(child.catalogue, parent.catalogue, curves);
    Indices old_arc(child.edge_count, none);
    child.for_each_cover([&](Index arc, Index edge) {
        if (arcs[arc] != none) old_arc[edge] = arcs[arc];
    });
    // The parent has a vertex where one of its arcs ends, or more than two of its edges meet.
    constexpr Index junction = 3;
    Indices degree(noding.vertex_count(), 0);
    degree.front() = degree.back() = junction;
    for (Index arc = 0; arc < count_of(arcs); ++arc) {
        if (arcs[arc] != none)
            degree[noding.arc_start[arc]] = degree[noding.arc_end[arc]] = junction;
    }
    for (Index half = 0; half < 2 * child.edge_count; ++half) {
        if (old_arc[half / 2] != none) ++degree[child.origin(half)];
    }
    Lineage kin{Indices(degree.size(), none), Indices(child.edge_count, none), {}};
    Indices latest(degree.size());
    Index count = 0;
    for (Index vertex = 0; vertex < count_of(degree); ++vertex) {
        if (degree[vertex] >= junction) kin.vertices[vertex] = count++;
        latest[vertex] = count - 1;
    }
    if (count != parent.noding.vertex_count()) throw changed();

    DisjointSets merged(child.face_count());
    for (Index edge = 0; edge < child.edge_count; ++edge) {
        if (old_arc[edge] == none) merged.join(child.face_above(edge), child.face_below(edge));
    }
    kin.faces = std::move(merged).labels();
    Indices parent_face(child.face_count(), 0);
    for (Index edge = 0; edge < child.edge_count; ++edge) {
        if (old_arc[edge] == none) continue;
        const Index former = parent.noding.edge_from(old_arc[edge], latest[child.start[edge]]);
        if (former < parent.noding.first_edge[old_arc[edge]]) throw changed();
        const Index own = kin.edges[edge] = parent.renumbering[former];
        parent_face[kin.faces[child.face_above(edge)]] = parent.face_above(own);
        parent_face[kin.faces[child.face_below(edge)]] = parent.face_below(own);
    }
    for (Index& face : kin.faces) face = parent_face[face];
    return kin;
}

}  // namespace curvemap
