// From rows to a noding: the steps at which the exact tier adds what the kernel has declined.

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/bindings.h"
#include "bindings/polynomials.h"
#include "curves/points.h"
#include "noding/inheritance.h"

namespace curvemap {
namespace {

using Stage = Network::Stage;
// Bounds in doubles, and the number itself if it is rational.
using ForeignCoordinate = std::tuple<double, double, nb::handle>;
// Start, end, sloped, straight, upper, forward, and bounds on y.
using ForeignArc = std::tuple<Index, Index, bool, bool, bool, bool, double, double>;

Index add_point(Network& network, Index name, const std::array<ForeignCoordinate, 2>& coordinates) {
    if (network.stage != Stage::pieces) network.require(Stage::meetings);
    Catalogue& catalogue = network.catalogue;
    Point point{{}, {none, none}, name, none, Origin::foreign};
    for (const int axis : {0, 1}) {
        const auto& [low, high, value] = coordinates[axis];
        if (!(low <= high)) throw std::invalid_argument("a point's bounds are not in order");
        const Interval range = Interval::between(low, high);
        point.at[axis] =
            low == high ? Wide(low) : Wide(range.is_finite() ? range : Interval::unknown());
        if (const auto number = value.is_none() ? std::nullopt : number_from(value)) {
            point.at[axis] = number->ball;
            point.numbers[axis] = count_of(catalogue.numbers);
            catalogue.numbers.push_back(*number);
        }
    }
    catalogue.points.push_back(point);
    return count_of(catalogue.points) - 1;
}

Index add_piece(Network& network, Index span, const std::vector<ForeignArc>& arcs) {
    network.require(Stage::pieces);
    Catalogue& catalogue = network.catalogue;
    Piece piece;
    piece.span = checked(span, catalogue.spans.values.size());
    piece.first_arc = count_of(catalogue.arcs);
    piece.arc_count = count_of(arcs);
    for (const ForeignArc& arc : arcs) {
        checked(std::get<0>(arc), catalogue.points.size());
        checked(std::get<1>(arc), catalogue.points.size());
    }
    for (const auto& [start, end, sloped, straight, upper, forward, low, high] : arcs) {
        catalogue.arcs.push_back(
            {count_of(catalogue.pieces), start, end, sloped, straight, upper, forward, low, high});
        piece.box.include({{coarse(catalogue.points[start].at.x).low(), low},
                           {coarse(catalogue.points[end].at.x).high(), high}});
    }
    catalogue.pieces.push_back(piece);
    return count_of(catalogue.pieces) - 1;
}

void set_equation(Network& network, Index number, const std::vector<std::vector<nb::handle>>& rows,
                  const std::vector<std::pair<double, double>>& columns,
                  std::vector<Indices> strips) {
    network.require(Stage::pieces);
    Piece& piece = network.catalogue.pieces[checked(number, network.catalogue.pieces.size())];
    check_size(strips.size(), columns.size() + 1);
    if (piece.kind != Kind::foreign) throw std::invalid_argument("the piece is not foreign");
    for (const Indices& strip : strips) {
        for (const Index arc : strip) checked(arc, piece.arc_count);
    }
    std::optional<Equation> equation = equation_from(rows);
    if (!equation) return;
    equation->strips = std::move(strips);
    for (const auto& [low, high] : columns)
        equation->columns.push_back(Interval::between(low, high));
    piece.shape = count_of(network.catalogue.equations);
    network.catalogue.equations.push_back(std::move(*equation));
}

// A network, and for some pieces their numbers in a later one and in it.
using Earlier = std::pair<const Network*, std::vector<std::pair<Index, Index>>>;

Inheritance inheritance_of(const Network& network, const std::vector<Earlier>& all) {
    Inheritance inheritance;
    for (const auto& [earlier, numbers] : all) {
        if (earlier == nullptr) throw std::invalid_argument("an earlier network is missing");
        std::vector<Pair> pieces;
        pieces.reserve(numbers.size());
        for (const auto& [own, theirs] : numbers) {
            pieces.push_back({checked(own, network.catalogue.pieces.size()),
                              checked(theirs, earlier->catalogue.pieces.size())});
        }
        if (!earlier->noding) continue;
        inheritance.take(network.catalogue, earlier->catalogue, pieces, earlier->findings.unsolved);
    }
    return inheritance;
}

std::vector<std::pair<Index, Index>> solve(Network& network, double crowding, nb::handle oracle,
                                           const std::vector<Earlier>& earlier) {
    network.require(Stage::pieces);
    Inheritance inheritance = inheritance_of(network, earlier);
    for (const Span& span : network.catalogue.spans.values)
        checked(span.piece, network.catalogue.pieces.size());
    network.stage = Stage::busy;
    network.given_points = count_of(network.catalogue.points);
    network.findings = unlocked(oracle, [&](Host& host) {
        return solve_pairs(network.catalogue, host, crowding, inheritance);
    });
    network.stage = Stage::meetings;
    std::vector<std::pair<Index, Index>> pairs;
    for (const auto& [first, second] : network.findings.unsolved) pairs.emplace_back(first, second);
    return pairs;
}

// Null if the piece has none.
const Equation* equation_of(const Network& network, Index number) {
    const Piece& piece = network.catalogue.pieces[checked(number, network.catalogue.pieces.size())];
    return piece.has_equation() ? &network.catalogue.equations[piece.shape] : nullptr;
}

bool needs_box(const Network& network, Index first, Index second) {
    const Equation *a = equation_of(network, first), *b = equation_of(network, second);
    return a != nullptr && b != nullptr && may_meet_at_infinity(*a, *b);
}

bool solve_within(Network& network, Index first, Index second, const std::array<double, 4>& box) {
    network.require(Stage::meetings);
    if (equation_of(network, first) == nullptr || equation_of(network, second) == nullptr)
        throw std::invalid_argument("a piece has no equation");
    const auto& [xmin, ymin, xmax, ymax] = box;
    if (!(xmin <= xmax && ymin <= ymax)) throw std::invalid_argument("a box is not in order");
    return solve_pair_within(network.catalogue, {first, second}, {{xmin, ymin}, {xmax, ymax}},
                             network.findings);
}

void node(Network& network, nb::handle oracle) {
    network.require(Stage::meetings);
    network.stage = Stage::noded;
    network.noding = unlocked(
        oracle, [&](Host& host) { return Noding(network.catalogue, network.findings, host); });
    // A later network must know which pairs have no crossings among the points.
    network.findings = {{}, {}, {}, std::move(network.findings.unsolved)};
}

nb::tuple recipe(const Network& network, Index number) {
    const Point& point = network.catalogue.points[checked(number, network.catalogue.points.size())];
    if (point.origin == Origin::foreign) return nb::make_tuple("foreign", point.first, none);
    if (point.second != none) return nb::make_tuple("crossing", point.first, point.second);
    const Arc& arc = network.catalogue.arcs[checked(point.first, network.catalogue.arcs.size())];
    // A conic's rim names only the first arc of its piece.
    const Piece& piece = network.catalogue.pieces[arc.piece];
    for (Index other = piece.first_arc; other < piece.first_arc + piece.arc_count; ++other) {
        if (network.catalogue.arcs[other].start == number) return nb::make_tuple("end", other, 0);
        if (network.catalogue.arcs[other].end == number) return nb::make_tuple("end", other, 1);
    }
    throw std::out_of_range("this point is on no arc");
}

template <class T, class Item, class Value>
auto listing(List<Item> Catalogue::* list, Value Item::* member) {
    return [=](const Network& network) {
        const List<Item>& items = network.catalogue.*list;
        return column_of<T>(items.size(), [&](Index row) { return items[row].*member; });
    };
}

template <class Member>
auto of_noding(Member Noding::* member) {
    return [=](const Network& network) { return to_array(network.noded().*member); };
}

}  // namespace

void bind_network(nb::module_& module) {
    bind_polynomials(module);
    constexpr auto move = nb::rv_policy::move;
    nb::class_<Network>(module, "Network")
        .def(
            "__init__",
            [](Network* place, const nb::iterable& curves, nb::handle oracle,
               std::uint32_t point_count) {
                Network network;
                PythonHost host(oracle);
                read_rows(network.catalogue, curves, point_count, host);
                new (place) Network(std::move(network));
            },
            nb::arg("rows"), nb::arg("job"), nb::arg("point_count") = 0)
        .def("declined",
             [](const Network& network) {
                 Indices spans = counting_up(count_of(network.catalogue.spans.values));
                 std::erase_if(spans, [&](Index span) {
                     return network.catalogue.spans.values[span].piece != none;
                 });
                 return spans;
             })
        .def("add_point", add_point)
        .def("add_piece", add_piece)
        .def("set_equation", set_equation)
        .def("assign",
             [](Network& network, Index span, Index piece, bool reversed) {
                 network.require(Stage::pieces);
                 Catalogue& catalogue = network.catalogue;
                 catalogue.spans.values[checked(span, catalogue.spans.values.size())] = {
                     checked(piece, catalogue.pieces.size()), reversed};
             })
        .def("solve", solve, nb::arg("crowding"), nb::arg("job"), nb::arg("earlier") = nb::tuple())
        .def("needs_box", needs_box)
        .def("solve_within", solve_within)
        .def("add_meeting",
             [](Network& network, Index point, Index first, Index second, bool transversal) {
                 network.require(Stage::meetings);
                 const std::size_t arcs = network.catalogue.arcs.size();
                 network.findings.meetings.push_back(
                     {checked(point, network.catalogue.points.size()), checked(first, arcs),
                      checked(second, arcs), transversal});
             })
        .def("add_overlap",
             [](Network& network, Index first, Index second) {
                 network.require(Stage::meetings);
                 const std::size_t arcs = network.catalogue.arcs.size();
                 network.findings.overlaps.push_back({checked(first, arcs), checked(second, arcs)});
             })
        .def("node", node)
        .def("recipe", recipe)
        .def("balls",
             [](const Network& network, Index number) {
                 const auto& [x, y] =
                     network.catalogue.points[checked(number, network.catalogue.points.size())].at;
                 return nb::make_tuple(nb::make_tuple(x.mid, x.rest, x.rad),
                                       nb::make_tuple(y.mid, y.rest, y.rad));
             })
        .def("coordinate",
             [](const Network& network, Index vertex, bool is_y, nb::handle oracle) {
                 PythonHost host(oracle);
                 const Indices& points = network.noded().point_of;
                 return coordinate(network.catalogue, host, points[checked(vertex, points.size())],
                                   is_y ? 1 : 0);
             })
        .def("coordinates",
             [](const Network& network, nb::handle oracle) {
                 return to_array(unlocked(oracle, [&](Host& host) {
                     List<Vector<double>> found;
                     for (const Index point : network.noded().point_of) {
                         host.poll(count_of(found));
                         const double x = coordinate(network.catalogue, host, point, 0);
                         found.push_back({x, coordinate(network.catalogue, host, point, 1)});
                     }
                     return found;
                 }));
             })
        .def_prop_ro(
            "span_offsets",
            [](const Network& network) { return to_array(network.catalogue.spans.offsets); }, move)
        .def_prop_ro(
            "span_piece",
            [](const Network& network) {
                const List<Span>& spans = network.catalogue.spans.values;
                return column_of<std::int64_t>(spans.size(),
                                               [&](Index span) { return spans[span].piece; });
            },
            move)
        .def_prop_ro(
            "span_reversed",
            [](const Network& network) {
                const List<Span>& spans = network.catalogue.spans.values;
                return column_of<bool>(spans.size(),
                                       [&](Index span) { return spans[span].reversed; });
            },
            move)
        .def_prop_ro("piece_span", listing<std::int64_t>(&Catalogue::pieces, &Piece::span), move)
        .def_prop_ro("first_arc", listing<std::int64_t>(&Catalogue::pieces, &Piece::first_arc),
                     move)
        .def_prop_ro("piece_of", listing<std::int64_t>(&Catalogue::arcs, &Arc::piece), move)
        .def_prop_ro("sloped", listing<bool>(&Catalogue::arcs, &Arc::sloped), move)
        .def_prop_ro("straight", listing<bool>(&Catalogue::arcs, &Arc::straight), move)
        .def_prop_ro("forward", listing<bool>(&Catalogue::arcs, &Arc::forward), move)
        .def_prop_ro("vertex_count",
                     [](const Network& network) { return network.noded().vertex_count(); })
        .def_prop_ro("point_of", of_noding(&Noding::point_of), move)
        .def_prop_ro("column", of_noding(&Noding::column), move)
        .def_prop_ro("escape", of_noding(&Noding::escape), move)
        .def_prop_ro("crossed", of_noding(&Noding::crossed), move)
        .def_prop_ro("start", of_noding(&Noding::start), move)
        .def_prop_ro("end", of_noding(&Noding::end), move)
        .def_prop_ro("edge_strand", of_noding(&Noding::edge_strand), move)
        .def_prop_ro("arc", of_noding(&Noding::arc), move)
        .def_prop_ro("arc_start", of_noding(&Noding::arc_start), move)
        .def_prop_ro("arc_end", of_noding(&Noding::arc_end), move)
        .def_prop_ro("first_edge", of_noding(&Noding::first_edge), move)
        .def_prop_ro("stop_edge", of_noding(&Noding::stop_edge), move);
}

}  // namespace curvemap
