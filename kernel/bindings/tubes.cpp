// Charts, and the measures of foreign arcs that tubes give.

#include <nanobind/stl/array.h>
#include <nanobind/stl/optional.h>
#include <nanobind/stl/shared_ptr.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/bindings.h"
#include "linework/sleeve_samples.h"

namespace curvemap {
namespace {

// A leading double, a trailing one, and a radius.
using GivenBall = std::array<double, 3>;
using GivenPoint = std::array<GivenBall, 2>;

Wide given_ball(const GivenBall& ball) {
    if (ball[2] < 0) throw std::invalid_argument("a radius must not be negative");
    return Wide::sum(ball[0], ball[1], ball[2]);
}

Vector<Wide> given_point(const GivenPoint& point) {
    return {given_ball(point[0]), given_ball(point[1])};
}

GivenBall parts_of(const Wide& ball) { return {ball.mid, ball.rest, ball.rad}; }

void make_chart(Chart* place, const std::vector<std::vector<GivenBall>>& given,
                const GivenPoint& centre) {
    Coefficients rows;
    for (const std::vector<GivenBall>& row : given)
        std::ranges::transform(row, std::back_inserter(rows.emplace_back()), given_ball);
    new (place) Chart(rows, given_point(centre));
}

std::shared_ptr<const Chart> given_chart(nb::handle chart) {
    if (chart.is_none()) throw nb::type_error("a chart is missing");
    return nb::cast<std::shared_ptr<Chart>>(chart);
}

// Runs `work` on a support, without the interpreter's lock.
template <class Work>
auto along(nb::handle given, const Work& work) {
    PythonSupport support(given);
    const nb::gil_scoped_release release;
    return work(support);
}

Array<double> edge_bulges(const Map& map, const Input<std::int64_t>& given, nb::handle arc,
                          double share) {
    const Indices edges = to_indices(given, map.edge_count);
    return to_array(along(arc, [&](Support& support) {
        std::vector<Interval> found;
        for (const Index edge : edges) {
            support.poll();
            const Vector<Wide>&start = map.point(map.start[edge]).at,
                  &end = map.point(map.end[edge]).at;
            found.push_back(map.is_bounded(edge) ? coarse(bulge_between(support, start, end, share))
                                                 : Interval::unknown());
        }
        return found;
    }));
}

// Doubles whose polyline is within a Fréchet distance of the arc, if that is proved.
std::optional<Array<double>> polyline_between(nb::handle arc, const GivenPoint& start,
                                              const GivenPoint& end, double distance) {
    // A search for cubics needs several places for joints on each tube.
    constexpr int least_depth = 2;
    if (!(distance > 0)) throw std::invalid_argument("a distance must be positive");
    const double slack = 0.75 * distance;
    const auto corners = along(arc, [&](Support& support) {
        return corners_in(
            sleeve_for_drawing(support, given_point(start), given_point(end), 16 * distance), slack,
            least_depth);
    });
    if (!corners) return std::nullopt;
    List<Vector<double>> points;
    for (const Corner& corner : *corners) {
        if (!(inflated(corner.spread() + slack) <= distance)) return std::nullopt;
        points.push_back({corner.point.x.mid, corner.point.y.mid});
    }
    return to_array(points);
}

// For tests: the samples, and the heights at some x.
nb::tuple probe_sleeve(nb::handle arc, const GivenPoint& start, const GivenPoint& end,
                       double tolerance, const std::vector<double>& places) {
    PythonSupport support(arc);
    const Sleeve sleeve =
        sleeve_for_drawing(support, given_point(start), given_point(end), tolerance);
    const auto samples = samples_in(sleeve, start[0][0], end[0][0], tolerance);
    std::vector<Interval> heights;
    heights.reserve(places.size());
    for (const double x : places) heights.push_back(sleeve.height(x));
    const auto as_array = [&] {
        return to_array(List<Vector<double>>(samples->begin(), samples->end()));
    };
    return nb::make_tuple(samples ? std::optional(as_array()) : std::nullopt, to_array(heights));
}

}  // namespace

PythonSupport::PythonSupport(nb::handle support) : support_(nb::borrow(support)) {
    equation = given_chart(support.attr("equation"));
    for (const GivenPoint& turn : nb::cast<std::vector<GivenPoint>>(support.attr("turns")))
        turns.push_back(given_point(turn));
}

std::shared_ptr<const Chart> PythonSupport::chart_about(const Vector<Wide>& centre) {
    const nb::gil_scoped_acquire lock;
    return given_chart(
        support_.attr("chart_about")(centre.x.mid, centre.x.rest, centre.y.mid, centre.y.rest));
}

Wide PythonSupport::height(double x, double error) {
    const nb::gil_scoped_acquire lock;
    return given_ball(nb::cast<GivenBall>(support_.attr("height")(x, error)));
}

void PythonSupport::poll() {
    const nb::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    support_.attr("poll")();
}

void bind_tubes(nb::module_& module) {
    nb::class_<Chart>(module, "Chart").def("__init__", make_chart);
    module.def("edge_bulges", edge_bulges);
    module.def("bulge_between",
               [](nb::handle arc, const GivenPoint& start, const GivenPoint& end, double share) {
                   return parts_of(along(arc, [&](Support& support) {
                       return bulge_between(support, given_point(start), given_point(end), share);
                   }));
               });
    module.def("length_between",
               [](nb::handle arc, const GivenPoint& start, const GivenPoint& end, double share) {
                   const Interval length = along(arc, [&](Support& support) {
                       return length_between(support, given_point(start), given_point(end), share);
                   });
                   return std::tuple(length.mid, length.rad);
               });
    module.def("polyline_between", polyline_between);
    module.def("probe_sleeve", probe_sleeve);
}

}  // namespace curvemap
