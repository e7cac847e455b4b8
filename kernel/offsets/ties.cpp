#include "offsets/ties.h"

#include <algorithm>

#include "offsets/track.h"

namespace curvemap {
namespace {

Position rough(const Vector<Wide>& point) { return {point.x.mid, point.y.mid}; }

// Its members take half-edges, and measure in reaches.
struct Gauge {
    const Dcel& map;
    double reach;

    Position start(Index half) const { return rough(map.point(map.origin(half)).at); }
    Position chord(Index half) const { return (start(half ^ 1) - start(half)) * (1 / reach); }
    bool is_tiny(Index half) const { return length_of(chord(half)) <= 1; }
    const Piece& piece(Index half) const { return map.catalogue.piece_of(map.arc[half / 2]); }
    bool is_clockwise(Index half) const {
        return map.catalogue.arcs[map.arc[half / 2]].upper == (half % 2 == 0);
    }

    // Both leave one vertex.
    bool is_fold(Index first, Index second) const {
        const Catalogue& catalogue = map.catalogue;
        const Position a = chord(first), b = chord(second);
        if (piece(first).kind == Kind::line && piece(second).kind == Kind::line) {
            return dot(a, b) > 0 && std::abs(cross(a, b)) <= std::max(length_of(a), length_of(b));
        }
        if (!catalogue.is_circle(piece(first)) || !catalogue.is_circle(piece(second))) return false;
        const auto centre = [&](Index half) {
            return rough(catalogue.conics[piece(half).shape].balls.centre);
        };
        return is_clockwise(first) == is_clockwise(second) &&
               length_of((centre(first) - centre(second)) * (1 / reach)) <= 1;
    }
};

}  // namespace

bool may_need_welds(const Dcel& map, const Flags& chosen, double reach) {
    const Gauge gauge{map, reach};
    // A tiny edge is no link if it is only cut from a longer one.
    Flags is_tiny(map.edge_count, 0), is_cut(map.edge_count, 0);
    const Groups<> fans = map.fans();
    Indices halves;
    for (Index vertex = 0; vertex < count_of(fans); ++vertex) {
        halves.clear();
        for (const Index half : fans[vertex]) {
            if (half / 2 < map.edge_count && chosen[map.face[half]] != chosen[map.face[half ^ 1]]) {
                halves.push_back(half);
            }
        }
        for (Index k = 0; k < count_of(halves); ++k) {
            const Index own = halves[k], next = halves[(k + 1) % count_of(halves)];
            const bool is_one_piece = &gauge.piece(own) == &gauge.piece(next);
            if (!is_one_piece && gauge.is_fold(own, next)) return true;
            if (!gauge.is_tiny(own)) continue;
            is_tiny[own / 2] = 1;
            if (is_one_piece && !gauge.is_tiny(next)) is_cut[own / 2] = 1;
        }
    }
    return is_tiny != is_cut;
}

}  // namespace curvemap
