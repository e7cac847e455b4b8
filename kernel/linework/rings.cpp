#include "linework/rings.h"

#include <algorithm>

#include "dcel/lineage.h"

namespace curvemap {

// Edges with one region on both sides are left out. Where a region touches itself, each ring stays
// with what is on its right, which splits the boundary into rings that only touch.
Rings rings(const Dcel& map, const Indices& labels, bool has_rim) {
    const Indices regions = merged_faces(map, [&](Index edge) {
        return labels[map.face_above(edge)] != labels[map.face_below(edge)];
    });
    const auto region_of = [&](Index half) {
        if (half >= 2 * map.edge_count || labels[map.face[half]] < 0) return none;
        return regions[map.face[half]] == regions[map.face[half ^ 1]] ? none
                                                                      : regions[map.face[half]];
    };
    const Groups<> fans = map.fans();
    Indices following(std::size_t{2} * map.edge_count, none);
    // By region, the half-edge that has come in and not yet gone on. Two turns reach them all.
    Indices waiting(map.face_count(), none);
    for (Index vertex = 0; vertex < fans.size(); ++vertex) {
        for (const bool is_first_turn : {true, false}) {
            for (const Index half : fans[vertex]) {
                const Index leaving = region_of(half), arriving = region_of(half ^ 1);
                if (leaving != none && waiting[leaving] != none) {
                    following[waiting[leaving]] = half;
                    waiting[leaving] = none;
                }
                if (arriving != none && is_first_turn) waiting[arriving] = half ^ 1;
            }
        }
    }
    // Cycles come in order of their first edge, and a region's first edge is on its shell.
    const Groups<> walks = cycles(std::move(following));
    Indices order = counting_up(walks.size());
    if (has_rim && labels[0] >= 0) order.insert(order.begin(), none);
    const auto owner = [&](Index ring) {
        return ring == none ? 0 : regions[map.face[walks[ring][0]]];
    };
    std::ranges::stable_sort(
        order, {}, [&](Index ring) { return std::pair(labels[owner(ring)], owner(ring)); });
    Rings found;
    for (std::size_t k = 0; k < order.size(); ++k) {
        if (order[k] != none) {
            const std::span<const Index> walk = walks[order[k]];
            found.halves.values.insert(found.halves.values.end(), walk.begin(), walk.end());
        }
        found.halves.close();
        found.is_shell.push_back(k == 0 || owner(order[k]) != owner(order[k - 1]));
        found.label.push_back(labels[owner(order[k])]);
    }
    return found;
}

Groups<Vector<double>> ring_points(const Groups<>& halves, const Polylines& lines,
                                   const Box& window) {
    Groups<Vector<double>> points;
    for (Index ring = 0; ring < halves.size(); ++ring) {
        if (halves.count(ring) == 0) {
            points.values.insert(points.values.end(), {window.low,
                                                       {window.high.x, window.low.y},
                                                       window.high,
                                                       {window.low.x, window.high.y}});
        }
        for (const Index half : halves[ring]) {
            const std::span<const Index> nodes = lines.nodes[half / 2];
            for (std::size_t k = 0; k + 1 < nodes.size(); ++k) {
                points.values.push_back(
                    lines.coordinates[nodes[half % 2 == 0 ? k : nodes.size() - 1 - k]]);
            }
        }
        points.close();
    }
    return points;
}

}  // namespace curvemap
