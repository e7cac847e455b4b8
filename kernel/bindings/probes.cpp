// Lets the tests hold each error bound against exact values. Nothing else calls these.

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/pair.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/bindings.h"
#include "bindings/polynomials.h"
#include "curves/diagonal.h"
#include "curves/heights.h"
#include "curves/patch.h"
#include "linework/samples.h"
#include "noding/parts.h"
#include "numbers/quadrature.h"
#include "numbers/roots.h"

namespace curvemap {
namespace {

using Triple = std::array<double, 3>;  // mid, rest and radius

Triple triple(const Wide& ball) { return {ball.mid, ball.rest, ball.rad}; }

Wide ball_from(const Triple& given) { return {given[0], given[1], given[2]}; }

std::optional<int> if_decided(Sign found) {
    return is_decided(found) ? std::optional(static_cast<int>(found)) : std::nullopt;
}

template <class T>
T combined(char operation, const T& a, const T& b) {
    if (operation == '+') return a + b;
    if (operation == '-') return a - b;
    if (operation == '*') return a * b;
    if (operation == '/') return a / b;
    throw std::invalid_argument("there is no such operation");
}

template <class Ball>
Wide applied(std::string_view operation, const Ball& a, const Ball& b) {
    if (operation == "sqrt") return Wide(sqrt(a));
    if (operation == "atan") return Wide(arctangent(a));
    return Wide(combined(operation.size() == 1 ? operation[0] : '?', a, b));
}

Number exact_number(nb::handle value) {
    std::optional<Number> number = number_from(value);
    if (!number) throw std::invalid_argument("the number is too large");
    return std::move(*number);
}

Form<Wide> form_from(const std::vector<nb::handle>& terms) {
    checked(static_cast<std::int64_t>(terms.size()), 50, 1);
    return form_of(count_of(terms) - 1, [&](int k) { return exact_number(terms[k]).ball; });
}

// Each control point is x, y and perhaps a weight.
Net net_from(const std::vector<std::vector<Triple>>& points) {
    const int degree = checked(count_of(points) - 1, most_bezier_degree + 1, 1);
    const bool has_weights = points[0].size() == 3;
    std::vector<Number> numbers;
    for (const std::vector<Triple>& point : points) {
        check_size(point.size(), has_weights ? 3 : 2);
        for (const Triple& value : point) numbers.push_back({value[0], ball_from(value), {}});
    }
    return {Controls{numbers.data(), degree, has_weights}, {0, 0}};
}

Equation probed_equation(const std::vector<std::vector<nb::handle>>& rows) {
    std::optional<Equation> equation = equation_from(rows);
    if (!equation) throw std::invalid_argument("the equation is too large");
    return std::move(*equation);
}

// Each half is of the axis of v or not, and the upper one or not.
Patch patch_from(const std::vector<std::vector<nb::handle>>& rows,
                 const std::vector<std::pair<bool, bool>>& halves) {
    Patch patch;
    patch.set(terms_of(probed_equation(rows)));
    for (const auto& [is_v, is_upper] : halves) {
        const Patch whole = patch;
        patch.set_half(whole, is_v ? 1 : 0, is_upper ? 1 : -1);
    }
    return patch;
}

Diagonal diagonal_of(const Network& network, Index piece) {
    const Piece& segment =
        network.catalogue.pieces[checked(piece, network.catalogue.pieces.size())];
    if (!segment.is_segment()) throw std::invalid_argument("the piece is not a segment");
    return Diagonal(segment);
}

void bind_number_probes(nb::module_& module) {
    module.def("probe_arithmetic",
               [](std::string_view operation, const Triple& a, const Triple& b, bool wide) {
                   if (wide) return triple(applied(operation, ball_from(a), ball_from(b)));
                   return triple(applied(operation, Interval(a[0], a[2]), Interval(b[0], b[2])));
               });
    module.def("probe_rounding", [](const Triple& a) {
        const Wide ball = ball_from(a);
        return Triple{coarse(ball).low(), nearest_double(ball), coarse(ball).high()};
    });
    module.def("probe_order", [](const Triple& a, const Triple& b) {
        return if_decided(compare(ball_from(a), ball_from(b)));
    });
    module.def("probe_range", [](double low, double high) {
        const Interval range = Interval::between(low, high);
        return std::tuple(triple(Wide(range)), range.size());
    });
    module.def("probe_number", [](nb::handle value) { return triple(exact_number(value).ball); });
    module.def("probe_exact",
               [](std::string_view operations, const std::vector<nb::handle>& values) {
                   check_size(values.size(), operations.size() + 1);
                   Exact total = exact_number(values[0]).exact();
                   for (std::size_t k = 0; k < operations.size(); ++k) {
                       total = combined(operations[k], total, exact_number(values[k + 1]).exact());
                   }
                   return std::tuple(static_cast<int>(sign(total)), triple(total.ball()));
               });
    module.def("probe_surds", [](const std::array<nb::handle, 6>& values) {
        const auto surd = [&](int first) {
            const Surd made{exact_number(values[first]).exact(),
                            exact_number(values[first + 1]).exact(),
                            exact_number(values[first + 2]).exact()};
            if (sign(made.radicand) == Sign::negative)
                throw std::invalid_argument("a radicand is negative");
            return made;
        };
        return std::tuple(static_cast<int>(compare(surd(0), surd(3))), triple(surd(0).ball()));
    });
    module.def("probe_roots", [](const std::vector<nb::handle>& terms) {
        const Roots roots = roots_of(form_from(terms));
        std::array<std::vector<Triple>, 2> found;
        for (const Root& root : roots.simple) found[0].push_back(triple(root.t));
        for (const Interval& cell : roots.doubtful) found[1].push_back(triple(Wide(cell)));
        return found;
    });
    module.def("probe_polished", [](const std::vector<nb::handle>& terms, bool rising) {
        const std::optional<Wide> root = polished_root(form_from(terms), 0, 1, rising);
        return root ? std::optional(triple(*root)) : std::nullopt;
    });
    module.def("probe_gauss_rule", [] {
        std::vector<std::array<Triple, 2>> rows;
        for (const auto& [node, share] : gauss_rule())
            rows.push_back({triple(Wide(node)), triple(Wide(share))});
        return rows;
    });
    module.def("probe_integral", [](const std::vector<nb::handle>& top,
                                    const std::vector<nb::handle>& weight, bool is_root,
                                    double negligible) {
        return triple(Wide(is_root ? integral_of_root(form_from(top), form_from(weight), negligible)
                                   : integral_of_quotient(form_from(top), form_from(weight))));
    });
}

void bind_curve_probes(nb::module_& module) {
    module.def("probe_diagonals", [](const Network& network, Index first, Index second,
                                     const Triple& x, const Triple& y) {
        const Diagonal own = diagonal_of(network, first);
        const Sign side = own.side_of({coarse(ball_from(x)), coarse(ball_from(y))});
        return std::tuple(triple(Wide(own.level_of({x[0], y[0]}, 0))), if_decided(side),
                          if_decided(own.straddled_by(diagonal_of(network, second))));
    });
    module.def("probe_flat", [](const std::vector<std::vector<Triple>>& given, double distance) {
        return net_from(given).is_flat(distance);
    });
    module.def("probe_net", [](const std::vector<std::vector<Triple>>& given,
                               const std::vector<bool>& seconds) {
        Net net = net_from(given);
        for (const bool second : seconds) {
            const Net after = net.split();
            if (second) net = after;
        }
        std::vector<std::array<double, 3>> points;
        for (int k = 0; k <= net.degree; ++k) {
            points.push_back({net.points[k].x, net.points[k].y, net.weights[k]});
        }
        return std::tuple(points, net.size, net.error, net.weight_error, net.low, net.high);
    });
    module.def("probe_parts", [](const std::vector<std::vector<Triple>>& first,
                                 const std::vector<std::vector<Triple>>& second,
                                 const std::array<double, 2>& direction) {
        const Part a{net_from(first), {none, none}, {}}, b{net_from(second), {none, none}, {}};
        return std::tuple(are_apart({direction[0], direction[1]}, a.net, b.net),
                          part_ways(a, 0, b, 0), are_never_parallel(a, b), is_simple(a));
    });
    module.def("probe_solution", [](const std::vector<std::vector<nb::handle>>& first,
                                    const std::vector<std::vector<nb::handle>>& second,
                                    const std::array<double, 2>& guess) {
        const auto point = polished_solution(probed_equation(first), probed_equation(second),
                                             {guess[0], guess[1]});
        return point ? std::optional(std::tuple(triple(point->x), triple(point->y))) : std::nullopt;
    });
    module.def("probe_patch", [](const std::vector<std::vector<nb::handle>>& rows,
                                 const std::vector<std::pair<bool, bool>>& halves) {
        const Patch patch = patch_from(rows, halves);
        return std::tuple(patch.terms.values, patch.error, patch.has_no_zero());
    });
    module.def("probe_common_zeros", [](const std::vector<std::vector<nb::handle>>& first,
                                        const std::vector<std::vector<nb::handle>>& second,
                                        const std::vector<std::pair<bool, bool>>& halves) {
        const Zeros zeros = common_zeros(patch_from(first, halves), patch_from(second, halves));
        return zeros == Zeros::unknown ? std::nullopt : std::optional(static_cast<int>(zeros));
    });
    module.def("probe_height_within",
               [](const Network& network, Index arc, const Triple& x, double error) {
                   checked(arc, network.catalogue.arcs.size());
                   return height_within(network.catalogue, arc, ball_from(x), error);
               });
    module.def("probe_height", [](const Network& network, Index arc, const Triple& x, bool wide) {
        checked(arc, network.catalogue.arcs.size());
        return triple(wide ? height(network.catalogue, arc, ball_from(x))
                           : Wide(height(network.catalogue, arc, coarse(ball_from(x)))));
    });
    module.def("probe_samples",
               [](const Map& map, Index edge, double left, double right, double tolerance) {
                   List<Vector<double>> vertices(map.noding.vertex_count(), {0, 0});
                   vertices[map.start[checked(edge, map.edge_count)]].x = left;
                   vertices[map.end[edge]].x = right;
                   List<Sample> samples;
                   const bool is_proved = sample_edge(map, edge, vertices, tolerance, samples);
                   std::vector<std::array<double, 2>> points;
                   for (const Sample& sample : samples) points.push_back({sample.x, sample.y});
                   return is_proved ? std::optional(points) : std::nullopt;
               });
}

}  // namespace

void bind_probes(nb::module_& module) {
    bind_number_probes(module);
    bind_curve_probes(module);
}

}  // namespace curvemap
