#include "dcel/edge_paths.h"

#include "curves/heights.h"

namespace curvemap {
namespace {

// With a parameter that runs from `first` to `last` of the old one.
Form<Wide> restricted(const Form<Wide>& form, const Wide& first, const Wide& last) {
    const Form<Wide> t{first, last}, rest{Wide(1) - first, Wide(1) - last};
    Form<Wide> total{form[0]}, power = t;
    for (int k = 1; k <= form.degree(); ++k) {
        total = total * rest + power * form[k];
        if (k < form.degree()) power = power * t;
    }
    return total;
}

}  // namespace

std::optional<Path<Wide>> bezier_path(const Dcel& map, Index edge) {
    const Index arc = map.arc[edge];
    const Piece& piece = map.catalogue.piece_of(arc);
    const BezierShape& shape = map.catalogue.beziers[piece.shape];
    const bool forward = map.catalogue.arcs[arc].forward;
    const auto parameter = [&](Index vertex, Index arc_end, bool is_later) {
        if (vertex == arc_end) return std::optional(shape.cuts[arc - piece.first_arc + is_later]);
        return parameter_at(map.catalogue, arc, map.point(vertex).at.x);
    };
    const auto first = parameter(map.start[edge], map.noding.arc_start[arc], !forward);
    const auto last = parameter(map.end[edge], map.noding.arc_end[arc], forward);
    if (!first || !last) return std::nullopt;
    Path<Wide> path = shape.path;
    if (first->rad == 0 && last->rad == 0 && first->mid == 0 && last->mid == 1) return path;
    if (!path.is_polynomial) path.weight = restricted(path.weight, *first, *last);
    for (const int axis : {0, 1}) {
        const Form<Wide> top = restricted(path.top[axis], *first, *last);
        const Wide offset = top[0] / path.weight[0];
        path.origin[axis] = path.origin[axis] + offset;
        path.top[axis] = top - path.weight * offset;
    }
    return path;
}

std::array<Vector<Wide>, 2> spokes_of(const Dcel& map, Index edge) {
    const Conic<Wide>& conic =
        map.catalogue.conics[map.catalogue.piece_of(map.arc[edge]).shape].balls;
    return {conic.spoke_to(map.point(map.start[edge]).at),
            conic.spoke_to(map.point(map.end[edge]).at)};
}

Path<Wide> conic_path(const Dcel& map, Index edge) {
    auto [first, last] = spokes_of(map, edge);
    if (map.catalogue.arcs[map.arc[edge]].upper) std::swap(first, last);
    const Vector<Wide> angle = half_angle(first, last);
    return path_of(map.catalogue.conics[map.catalogue.piece_of(map.arc[edge]).shape].balls, first,
                   angle * (1 / (std::abs(angle.x.mid) + angle.y.mid)));
}

}  // namespace curvemap
