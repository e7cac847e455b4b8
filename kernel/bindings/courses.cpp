// Courses as the plain tuples that curvemap/arrangement/linework/outlines/courses.py describes.

#include "linework/courses.h"

#include <nanobind/stl/vector.h>

#include "bindings/bindings.h"
#include "linework/rings.h"

namespace curvemap {
namespace {

nb::tuple place_of(const Map& map, Index vertex, Host& host) {
    const Index point = map.noding.point_of[vertex];
    const double x = coordinate(map.catalogue, host, point, 0);
    return nb::make_tuple(x, coordinate(map.catalogue, host, point, 1));
}

nb::tuple tuple_of(const Map& map, const Course& course, Host& host) {
    const Index first = map.origin(course.halves.front());
    const Index last = map.origin(course.halves.back() ^ 1);
    const nb::tuple start = place_of(map, first, host), end = place_of(map, last, host);
    nb::object times = nb::none(), net = nb::none(), weights = nb::none();
    if (const std::optional<BezierPart> part = bezier_part(map, course)) {
        times = nb::make_tuple(part->times[0], part->times[1]);
        nb::list points, shares;
        points.append(start);
        for (std::size_t k = 1; k + 1 < part->net.size(); ++k)
            points.append(nb::make_tuple(part->net[k][0], part->net[k][1]));
        points.append(end);
        net = points;
        for (const auto& row : part->net) shares.append(row[2]);
        if (part->has_weights) weights = std::move(shares);
    }
    return nb::make_tuple(course.span, course.count, course.curve,
                          course.span - map.catalogue.spans.offsets[course.curve], course.along,
                          course.whole, course.from_end, course.to_end,
                          static_cast<int>(course.joint), first, last, start, end, course.first_arc,
                          course.last_arc, course.halves, times, net, weights);
}

nb::list list_of(const Map& map, const std::vector<Course>& courses, Host& host) {
    nb::list tuples;
    for (Index k = 0; k < count_of(courses); ++k) {
        host.poll(k);
        tuples.append(tuple_of(map, courses[k], host));
    }
    return tuples;
}

Courser courser_of(const Map& map, const Indices& unordered) {
    for (const Index piece : unordered) checked(piece, map.catalogue.pieces.size());
    return {map, unordered};
}

// Hides the faces of each label whose boundary is unbounded, and returns those labels.
Indices hide_unbounded(const Map& map, Indices& labels) {
    Indices unbounded;
    for (Index edge = 0; edge < map.edge_count; ++edge) {
        const Index above = labels[map.face_above(edge)], below = labels[map.face_below(edge)];
        if (above != below && !map.is_bounded(edge))
            unbounded.insert(unbounded.end(), {above, below});
    }
    std::erase(unbounded, none);
    std::ranges::sort(unbounded);
    unbounded.erase(std::ranges::unique(unbounded).begin(), unbounded.end());
    for (Index& label : labels) {
        if (std::ranges::binary_search(unbounded, label)) label = none;
    }
    return unbounded;
}

nb::tuple ring_courses(const Map& map, Indices labels, const Indices& unordered,
                       const Flags& has_runs, nb::handle oracle) {
    check_size(labels.size(), map.face_count());
    check_size(has_runs.size(), map.catalogue.spans.size());
    const Indices unbounded = hide_unbounded(map, labels);
    PythonHost host(oracle);
    Rings found;
    std::vector<std::vector<Course>> courses;
    {
        const nb::gil_scoped_release release;
        found = rings(map, grouped(std::ranges::max(labels) + 1, labels), true);
        courses = courser_of(map, unordered).round(found.halves, has_runs, host);
    }
    nb::list tuples;
    for (Index ring = 0, component = -1; ring < count_of(courses); ++ring) {
        host.poll(ring);
        component += found.is_shell[ring];
        if (courses[ring].empty()) continue;  // the rim, which stands for a shell at infinity
        tuples.append(nb::make_tuple(found.is_shell[ring] != 0, found.label[ring], component,
                                     list_of(map, courses[ring], host)));
    }
    return nb::make_tuple(tuples, unbounded);
}

nb::list kept_courses(const Map& map, Index first_curve, const Input<bool>& edges,
                      const Indices& unordered, nb::handle oracle) {
    const Flags kept = to_flags(edges, map.edge_count);
    const Courser courser = courser_of(map, unordered);
    const Index count = map.catalogue.spans.size();
    PythonHost host(oracle);
    nb::list curves;
    for (Index curve = checked(first_curve, count + 1); curve < count; ++curve) {
        host.poll(curve);
        curves.append(list_of(map, courser.kept(curve, kept), host));
    }
    return curves;
}

}  // namespace

void bind_courses(nb::module_& module) {
    module.def(
        "ring_courses",
        [](const Map& map, const Input<bool>& faces, const Indices& unordered,
           const Flags& has_runs, nb::handle oracle) {
            const Flags chosen = to_flags(faces, map.face_count());
            Indices labels(chosen.size());
            std::ranges::transform(chosen, labels.begin(),
                                   [](std::uint8_t flag) { return flag != 0 ? 0 : none; });
            return ring_courses(map, std::move(labels), unordered, has_runs, oracle);
        },
        nb::arg(), nb::arg().noconvert(), nb::arg(), nb::arg(), nb::arg());
    module.def("ring_courses",
               [](const Map& map, const Input<std::int64_t>& labels, const Indices& unordered,
                  const Flags& has_runs, nb::handle oracle) {
                   return ring_courses(map, to_indices(labels, map.face_count(), none), unordered,
                                       has_runs, oracle);
               });
    module.def("kept_courses", kept_courses);
    module.def("edge_course", [](const Map& map, Index edge, nb::handle oracle) {
        PythonHost host(oracle);
        return tuple_of(map, edge_course(map, checked(edge, map.edge_count)), host);
    });
}

}  // namespace curvemap
