// Lets the tests hold each error bound against exact values. Nothing else calls these.

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/string_view.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/bindings.h"
#include "curves/heights.h"
#include "curves/net.h"
#include "numbers/quadrature.h"
#include "numbers/roots.h"

namespace curvemap {
namespace {

using Triple = std::array<double, 3>;  // mid, rest and radius

Triple triple(const Wide& ball) { return {ball.mid, ball.rest, ball.rad}; }

template <class Ball>
Wide applied(std::string_view operation, const Ball& a, const Ball& b) {
    if (operation == "+") return Wide(a + b);
    if (operation == "-") return Wide(a - b);
    if (operation == "*") return Wide(a * b);
    if (operation == "/") return Wide(a / b);
    if (operation == "sqrt") return Wide(sqrt(a));
    if (operation == "atan") return Wide(arctangent(a));
    throw std::invalid_argument("there is no such operation");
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

}  // namespace

void bind_probes(nb::module_& module) {
    module.def("probe_arithmetic", [](std::string_view operation, const Triple& a, const Triple& b,
                                      bool wide) {
        if (wide) return triple(applied(operation, Wide(a[0], a[1], a[2]), Wide(b[0], b[1], b[2])));
        return triple(applied(operation, Interval(a[0], a[2]), Interval(b[0], b[2])));
    });
    module.def("probe_rounding", [](const Triple& a) {
        const Wide ball(a[0], a[1], a[2]);
        return Triple{coarse(ball).low(), nearest_double(ball), coarse(ball).high()};
    });
    module.def("probe_number", [](nb::handle value) { return triple(exact_number(value).ball); });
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
    module.def("probe_integral", [](const std::vector<nb::handle>& top,
                                    const std::vector<nb::handle>& weight, bool is_root) {
        return triple(Wide(is_root ? integral_of_root(form_from(top), form_from(weight), 1e-14)
                                   : integral_of_quotient(form_from(top), form_from(weight))));
    });
    module.def("probe_net", [](const std::vector<nb::handle>& values, bool has_weights,
                               const std::vector<bool>& seconds) {
        std::vector<Number> numbers;
        numbers.reserve(values.size());
        for (const nb::handle value : values) numbers.push_back(exact_number(value));
        const Index degree =
            checked(count_of(numbers) / (has_weights ? 3 : 2) - 1, most_bezier_degree + 1);
        Net net(Controls{numbers.data(), degree, has_weights}, {0, 0});
        for (const bool second : seconds) {
            const Net after = net.split();
            if (second) net = after;
        }
        std::vector<std::array<double, 2>> points;
        for (int k = 0; k <= degree; ++k) points.push_back({net.points[k].x, net.points[k].y});
        return std::tuple(points, net.error, net.low, net.high);
    });
    module.def("probe_height", [](const Network& network, Index arc, double x, bool wide) {
        checked(arc, network.catalogue.arcs.size());
        return triple(wide ? height(network.catalogue, arc, Wide(x))
                           : Wide(height(network.catalogue, arc, Interval(x))));
    });
}

}  // namespace curvemap
