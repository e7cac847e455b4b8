#include "dcel/edge_paths.h"

#include "curves/heights.h"
#include "curves/net.h"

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

std::optional<Wide> parameter_of(const Dcel& map, Index arc, Index vertex) {
    const Piece& piece = map.catalogue.piece_of(arc);
    const bool is_last = vertex == map.noding.arc_end[arc];
    if (!is_last && vertex != map.noding.arc_start[arc])
        return parameter_at(map.catalogue, arc, map.point(vertex).at.x);
    const bool is_later = is_last == map.catalogue.arcs[arc].forward;
    return map.catalogue.beziers[piece.shape].cuts[arc - piece.first_arc + (is_later ? 1 : 0)];
}

Path<Wide> restricted(Path<Wide> path, const Wide& first, const Wide& last) {
    if (first.rad == 0 && last.rad == 0 && first.mid == 0 && last.mid == 1) return path;
    if (!path.is_polynomial) path.weight = restricted(path.weight, first, last);
    for (const int axis : {0, 1}) {
        const Form<Wide> top = restricted(path.top[axis], first, last);
        const Wide offset = top[0] / path.weight[0];
        path.origin[axis] = path.origin[axis] + offset;
        path.top[axis] = top - path.weight * offset;
    }
    return path;
}

std::optional<Path<Wide>> bezier_path(const Dcel& map, Index edge) {
    const Index arc = map.arc[edge];
    const auto first = parameter_of(map, arc, map.start[edge]);
    const auto last = parameter_of(map, arc, map.end[edge]);
    if (!first || !last) return std::nullopt;
    return restricted(map.catalogue.beziers[map.catalogue.piece_of(arc).shape].path, *first, *last);
}

std::vector<std::array<double, 3>> rounded_net(const Path<Wide>& path) {
    std::vector<std::array<double, 3>> rows;
    const Net net(path);
    if (!(net.error < 8 * rounding * net.size)) return rows;
    // A zero comes out as noise within its own radius.
    const auto tidy = [](const Wide& value) { return is_decided(sign(value)) ? value.mid : 0; };
    for (int k = 0; k <= path.degree(); ++k) {
        const Vector<Wide> point =
            path.origin + Vector<Wide>{path.top.x[k], path.top.y[k]} * (Wide(1) / path.weight[k]);
        const Wide weight = path.weight[k] / (path.weight[0] * binomial(path.degree(), k));
        rows.push_back({tidy(point.x), tidy(point.y), path.is_polynomial ? 1 : weight.mid});
    }
    return rows;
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
