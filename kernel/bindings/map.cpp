// The half-edge map, and what is worked out from its combinatorics and measures.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/bindings.h"
#include "dcel/enclosure.h"
#include "dcel/lineage.h"
#include "dcel/measures.h"
#include "dcel/winding.h"

namespace curvemap {
namespace {

auto listing(Indices Dcel::* member) {
    return [=](const Map& map) { return to_array(map.*member); };
}

Lineage lineage_of(const Map& child, const Map& parent, const Indices& curves) {
    check_size(curves.size(), parent.catalogue.spans.size());
    for (const Index curve : curves) checked(curve, child.catalogue.spans.size());
    const nb::gil_scoped_release release;
    return lineage(child, parent, curves);
}

Indices bounding_curves(const Map& map, const Input<bool>& faces) {
    const Flags chosen = to_flags(faces, map.face_count());
    Flags bounds(map.catalogue.pieces.size(), 0);
    map.for_each_cover([&](Index arc, Index edge) {
        if (chosen[map.face_above(edge)] != chosen[map.face_below(edge)])
            bounds[map.catalogue.arcs[arc].piece] = 1;
    });
    Indices curves = counting_up(map.catalogue.spans.size());
    std::erase_if(curves, [&](Index curve) {
        return std::ranges::none_of(map.catalogue.spans[curve],
                                    [&](const Span& span) { return bounds[span.piece] != 0; });
    });
    return curves;
}

void make_filling(Filling* place, const Map& map,
                  const std::vector<std::tuple<Index, Index, Index>>& foreign_ends) {
    std::vector<PieceEnds> ends = piece_ends(map);
    for (const auto& [piece, first, last] : foreign_ends) {
        const std::size_t count = map.noding.point_of.size();
        ends[checked(piece, ends.size())].vertices = {checked(first, count, none),
                                                      checked(last, count, none)};
    }
    new (place) Filling(map, ends);
}

std::optional<Array<std::int64_t>> winding_of(const Map& map, const Input<std::int64_t>& steps,
                                              bool parity_only) {
    check_size(steps.size(), map.edge_count);
    constexpr Index most = 1 << 24;
    const auto winding = winding_numbers(map, to_indices(steps, most, -most), parity_only);
    return winding ? std::optional(to_array(*winding)) : std::nullopt;
}

Array<double> areas_of(const Map& map, const InputRows<double, 2>& rows, double accuracy,
                       nb::handle oracle) {
    check_size(rows.shape(0), map.edge_count);
    std::vector<Interval> known(map.edge_count);
    for (Index edge = 0; edge < map.edge_count; ++edge)
        known[edge] = {rows(edge, 0), rows(edge, 1)};
    return to_array(
        unlocked(oracle, [&](Host& host) { return areas(map, known, accuracy, host); }));
}

Array<std::int64_t> components(Index count, const Input<std::int64_t>& first,
                               const Input<std::int64_t>& second) {
    check_size(second.size(), first.size());
    DisjointSets sets(checked(count, std::numeric_limits<Index>::max()));
    for (std::size_t k = 0; k < first.size(); ++k)
        sets.join(checked(first(k), count), checked(second(k), count));
    return to_array(std::move(sets).labels());
}

}  // namespace

void bind_map(nb::module_& module) {
    constexpr auto move = nb::rv_policy::move;
    nb::class_<Map>(module, "Map")
        .def(
            "__init__",
            [](Map* place, const Network& network, nb::handle oracle) {
                unlocked(oracle, [&](Host& host) { new (place) Map(network, host); });
            },
            nb::keep_alive<1, 2>())
        .def_prop_ro("edge_count", [](const Map& map) { return map.edge_count; })
        .def_prop_ro("face_count", [](const Map& map) { return map.face_count(); })
        .def_prop_ro("start", listing(&Dcel::start), move)
        .def_prop_ro("end", listing(&Dcel::end), move)
        .def_prop_ro("arc", listing(&Dcel::arc), move)
        .def_prop_ro("levels", listing(&Dcel::levels), move)
        .def_prop_ro("renumbering", listing(&Dcel::renumbering), move)
        .def_prop_ro("below", listing(&Dcel::below), move)
        .def_prop_ro("above", listing(&Dcel::above), move)
        .def_prop_ro("face", listing(&Dcel::face), move)
        .def_prop_ro("first_edge", listing(&Dcel::first_edge), move)
        .def_prop_ro(
            "leaving", [](const Map& map) { return to_array(map.leaving.values); }, move)
        .def_prop_ro(
            "arriving", [](const Map& map) { return to_array(map.arriving.values); }, move)
        .def_prop_ro(
            "departures", [](const Map& map) { return to_array(map.leaving.offsets); }, move)
        .def_prop_ro(
            "arrivals", [](const Map& map) { return to_array(map.arriving.offsets); }, move)
        .def_prop_ro(
            "fans", [](const Map& map) { return to_array(map.fans().values); }, move)
        .def_prop_ro(
            "following", [](const Map& map) { return to_array(map.following()); }, move)
        .def_prop_ro(
            "bounded_edges",
            [](const Map& map) {
                return column_of<bool>(map.edge_count,
                                       [&](Index edge) { return map.is_bounded(edge); });
            },
            move)
        .def("lineage",
             [](const Map& child, const Map& parent, const Indices& curves) {
                 const Lineage kin = lineage_of(child, parent, curves);
                 return nb::make_tuple(to_array(kin.vertices), to_array(kin.edges),
                                       to_array(kin.faces));
             })
        .def("bounding_curves", bounding_curves)
        .def("winding_numbers", winding_of)
        .def(
            "closed_spans",
            [](const Map& map, const Input<bool>& has_parts) {
                return to_array(closed_spans(map, to_flags(has_parts, map.catalogue.spans.size())));
            })
        .def("bulges",
             [](const Map& map, nb::handle oracle) {
                 return to_array(unlocked(oracle, [&](Host& host) { return bulges(map, host); }));
             })
        .def("areas", areas_of)
        .def("length", [](const Map& map, Index edge) {
            const Interval found = length(map, checked(edge, map.edge_count));
            return std::tuple(found.mid, found.rad);
        });

    nb::class_<Filling>(module, "Filling")
        .def("__init__", make_filling, nb::keep_alive<1, 2>())
        .def_prop_ro("strays",
                     [](const Filling& filling) {
                         std::vector<std::tuple<Index, Index>> strays;
                         strays.reserve(filling.strays.size());
                         for (const auto& [span, vertex] : filling.strays)
                             strays.emplace_back(span, vertex);
                         return strays;
                     })
        .def_prop_ro(
            "passes", [](const Filling& filling) { return to_array(filling.passes); }, move)
        .def_prop_ro(
            "steps", [](const Filling& filling) { return to_array(filling.steps); }, move)
        .def_prop_ro(
            "span_ends", [](const Filling& filling) { return to_array(filling.span_ends); }, move)
        .def("steps_of",
             [](const Filling& filling, const Input<bool>& spans) {
                 return to_array(filling.steps_of(to_flags(spans, filling.span_ends.size() / 2)));
             })
        .def("inside_any", [](const Filling& filling) { return to_array(filling.inside_any()); });

    nb::class_<Enclosure>(module, "Enclosure")
        .def("__init__",
             [](Enclosure* place, const Map& map, const Input<bool>& spans) {
                 new (place) Enclosure(map, to_flags(spans, map.catalogue.spans.values.size()));
             })
        .def("round",
             [](const Enclosure& enclosure, Index face) {
                 return enclosure.round(checked(face, enclosure.face_count()));
             })
        .def("by_face", [](const Enclosure& enclosure) { return to_arrays(enclosure.by_face()); });

    module.def("components", components);
    module.def("cycles", [](const Input<std::int64_t>& following) {
        return to_arrays(cycles(to_indices(following, following.size())));
    });
}

}  // namespace curvemap
