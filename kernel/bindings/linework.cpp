// Windows, polylines, rings, and the shapes of edges for formats that hold true curves.

#include <nanobind/stl/array.h>
#include <nanobind/stl/vector.h>

#include "bindings/bindings.h"
#include "dcel/edge_paths.h"
#include "linework/extent.h"
#include "linework/rings.h"

namespace curvemap {
namespace {

Selection selection_from(const Map& map, const Input<bool>& edges, const Input<bool>& vertices,
                         const Input<std::int64_t>& rim) {
    Selection selection{to_flags(edges, map.start.size()),
                        to_flags(vertices, map.noding.point_of.size()),
                        to_indices(rim, map.edge_count)};
    bool is_valid =
        std::ranges::all_of(selection.rim, [&](Index edge) { return selection.edges[edge] != 0; });
    for (Index vertex = 0; vertex < count_of(selection.vertices); ++vertex) {
        is_valid = is_valid && (selection.vertices[vertex] == 0 || map.noding.is_finite(vertex));
    }
    for (Index half = 0; half < count_of(map.face); ++half) {
        is_valid = is_valid &&
                   (selection.edges[half / 2] == 0 || selection.vertices[map.origin(half)] != 0);
    }
    if (!is_valid)
        throw std::invalid_argument(
            "only finite vertices can be drawn, and edges only with their ends");
    return selection;
}

void make_polylines(Polylines* place, const Map& map, const Input<bool>& edges,
                    const Input<bool>& vertices, const Input<std::int64_t>& rim, double scale,
                    double tolerance, nb::handle oracle) {
    const Selection selection = selection_from(map, edges, vertices, rim);
    if (!(scale > 0 && tolerance > 0 && scale < infinity))
        throw std::invalid_argument("a scale and a tolerance must be positive");
    new (place) Polylines(unlocked(oracle, [&](Host& host) {
        return polylines(map, selection, scale, tolerance, map.given_points, host);
    }));
}

Groups<> groups_from(const Input<std::int64_t>& values, const Input<std::int64_t>& limits,
                     std::size_t count) {
    Groups<> groups;
    groups.values = to_indices(values, count);
    groups.offsets = to_indices(limits, values.size() + 1);
    if (groups.offsets.empty() || !std::ranges::is_sorted(groups.offsets))
        throw std::invalid_argument("limits must rise");
    return groups;
}

nb::tuple rings_of(const Map& map, const Input<std::int64_t>& faces,
                   const Input<std::int64_t>& limits, bool has_rim) {
    const Rings found = rings(map, groups_from(faces, limits, map.face_count()), has_rim);
    return nb::make_tuple(to_array(found.halves.values), to_array(found.halves.offsets),
                          to_array(found.is_shell), to_array(found.label));
}

nb::tuple points_of(const Polylines& lines, const Input<std::int64_t>& halves,
                    const Input<std::int64_t>& limits, const std::array<double, 4>& window) {
    const Groups<> walks = groups_from(halves, limits, std::size_t{2} * lines.nodes.size());
    const Groups<Vector<double>> points =
        ring_points(walks, lines, {{window[0], window[1]}, {window[2], window[3]}});
    Index ring = 0;
    return nb::make_tuple(to_array(points.values),
                          column_of<std::int64_t>(points.values.size(), [&](Index row) {
                              while (row >= points.offsets[ring + 1]) ++ring;
                              return ring;
                          }));
}

Array<double> conics_of(const Map& map) {
    return array_of<double>(map.edge_count, 6, [&](Index edge, double* cells) {
        const Piece& piece = map.catalogue.piece_of(map.arc[edge]);
        std::fill_n(cells, 6, not_a_number);
        if (piece.kind != Kind::conic) return;
        const Conic<Wide>& conic = map.catalogue.conics[piece.shape].balls;
        std::ranges::copy(std::array{conic.centre.x.mid, conic.centre.y.mid, sqrt(conic.square).mid,
                                     conic.shear.mid, conic.squash.mid,
                                     map.catalogue.arcs[map.arc[edge]].upper ? 1.0 : -1.0},
                          cells);
    });
}

nb::tuple nets_between(const Map& map, const Indices& firsts, const Indices& lasts) {
    Groups<std::array<double, 3>> nets;
    for (Index k = 0; k < count_of(firsts); ++k) {
        const Index arc = map.arc[firsts[k] / 2], last_arc = map.arc[lasts[k] / 2];
        const Piece& piece = map.catalogue.piece_of(arc);
        if (piece.kind == Kind::bezier && &piece == &map.catalogue.piece_of(last_arc)) {
            const auto first = parameter_of(map, arc, map.origin(firsts[k]));
            const auto last = parameter_of(map, last_arc, map.origin(lasts[k] ^ 1));
            if (first && last) {
                const Path<Wide>& whole = map.catalogue.beziers[piece.shape].path;
                std::ranges::copy(rounded_net(restricted(whole, *first, *last)),
                                  std::back_inserter(nets.values));
            }
        }
        nets.close();
    }
    return nb::make_tuple(array_of<double>(nets.values.size(), 3,
                                           [&](Index row, double* cells) {
                                               std::ranges::copy(nets.values[row], cells);
                                           }),
                          to_array(nets.offsets));
}

}  // namespace

void bind_linework(nb::module_& module) {
    constexpr auto move = nb::rv_policy::move;
    nb::class_<Polylines>(module, "Polylines")
        .def("__init__", make_polylines)
        .def_prop_ro(
            "coordinates", [](const Polylines& lines) { return to_array(lines.coordinates); }, move)
        .def_prop_ro(
            "nodes", [](const Polylines& lines) { return to_array(lines.nodes.values); }, move)
        .def_prop_ro(
            "offsets", [](const Polylines& lines) { return to_array(lines.nodes.offsets); }, move)
        .def("ring_points", points_of);
    module.def("extent", [](const Map& map, nb::handle oracle) {
        const auto [box, unknown] = unlocked(oracle, [&](Host& host) { return extent(map, host); });
        return nb::make_tuple(box.low.x, box.low.y, box.high.x, box.high.y, unknown);
    });
    module.def("rings", rings_of);
    module.def("edge_conics", conics_of);
    module.def("edge_nets", [](const Map& map) {
        Indices halves = counting_up(map.edge_count);
        for (Index& half : halves) half *= 2;
        return nets_between(map, halves, halves);
    });
    module.def("run_nets", [](const Map& map, const Input<std::int64_t>& firsts,
                              const Input<std::int64_t>& lasts) {
        check_size(lasts.size(), firsts.size());
        const std::size_t count = std::size_t{2} * map.edge_count;
        return nets_between(map, to_indices(firsts, count), to_indices(lasts, count));
    });
}

}  // namespace curvemap
