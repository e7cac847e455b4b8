#include "linework/extent.h"

#include "curves/heights.h"

namespace curvemap {

Extent extent(const Dcel& map, Host& host) {
    const Noding& noding = map.noding;
    const Index last = noding.vertex_count() - 2;
    Box box;
    const auto include = [&](int axis, double value) {
        box.low[axis] = std::min(box.low[axis], value);
        box.high[axis] = std::max(box.high[axis], value);
    };
    Indices unknown;
    if (last > 0) {
        for (const Index vertex : {1, last})
            include(0, coordinate(map.catalogue, host, noding.point_of[vertex], 0));
    }
    // Only a vertex whose ball reaches past these can be the lowest or the highest.
    double bottom = infinity, top = -infinity;
    std::vector<std::pair<Index, Interval>> candidates;
    for (Index vertex = 1; vertex <= last; ++vertex) {
        const Interval y = coarse(map.point(vertex).at.y);
        if (!noding.is_finite(vertex) || (bottom < y.low() && y.high() < top)) continue;
        bottom = std::min(bottom, y.high());
        top = std::max(top, y.low());
        candidates.emplace_back(noding.point_of[vertex], y);
    }
    for (const auto& [point, y] : candidates) {
        if (y.low() <= bottom || y.high() >= top)
            include(1, coordinate(map.catalogue, host, point, 1));
    }
    for (Index number = 0; number < count_of(map.catalogue.pieces); ++number) {
        const Piece& piece = map.catalogue.pieces[number];
        if (piece.kind == Kind::foreign) unknown.push_back(number);
        const bool is_curved = piece.kind == Kind::conic || piece.kind == Kind::bezier;
        if (!is_curved || (box.low.y <= piece.box.low.y && piece.box.high.y <= box.high.y))
            continue;
        for (const Vector<Wide>& summit : summits(map.catalogue, piece)) {
            if (summit.y.rad <
                0x1p-60 * (std::abs(summit.y.mid) + piece.box.high.y - piece.box.low.y)) {
                include(1, summit.y.mid);
            } else {
                unknown.push_back(number);
            }
        }
    }
    return {box, unknown};
}

}  // namespace curvemap
