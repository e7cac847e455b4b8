// The bands along one Bézier, as plain tuples; and the filter for welds.

#include <nanobind/stl/optional.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

#include "bindings/bindings.h"
#include "offsets/bands.h"
#include "offsets/ties.h"

namespace curvemap {
namespace {

constexpr double largest = 1e290;

Track track_from(const std::vector<double>& numbers, const std::vector<double>& weights) {
    const Index count = count_of(numbers) / 2;
    if (count < 2 || count > most_bezier_degree + 1) {
        throw std::invalid_argument("a track has from 2 to 9 control points");
    }
    check_size(numbers.size(), 2 * count);
    if (!weights.empty()) check_size(weights.size(), count);
    Track track{count - 1, !weights.empty()};
    for (Index k = 0; k < count; ++k) {
        track.points[k] = {numbers[2 * k], numbers[2 * k + 1]};
        track.weights[k] = weights.empty() ? 1 : weights[k] / weights[0];
        if (!(taxicab(track.points[k]) < largest && track.weights[k] > 0 &&
              track.weights[k] < largest)) {
            throw std::invalid_argument("a track needs finite points and positive weights");
        }
    }
    return track;
}

template <class... More>
nb::tuple row_of(const Station& start, const Station& end, More... more) {
    return nb::make_tuple(start.at.x, start.at.y, end.at.x, end.at.y, start.normal.x,
                          start.normal.y, end.normal.x, end.normal.y, more...);
}

nb::tuple row_of(const Band& band) {
    if (const auto* stride = std::get_if<Stride>(&band)) {
        return nb::make_tuple(stride->start.x, stride->start.y, stride->end.x, stride->end.y);
    }
    if (const auto* bend = std::get_if<Bend>(&band)) {
        return row_of(bend->start, bend->end, bend->sweep, bend->curvature);
    }
    const auto& [start, end, rim] = std::get<Rimmed>(band);
    const auto& [a, b, c, d] = rim.points;
    return row_of(start, end, a.x, a.y, b.x, b.y, c.x, c.y, d.x, d.y, rim.play);
}

std::optional<nb::list> bands(const std::vector<double>& numbers,
                              const std::vector<double>& weights, double distance, double error,
                              double straightness, bool wants_arcs) {
    if (!(distance > 1 / largest && distance < largest && error > 0 && 8 * error <= distance &&
          straightness >= 0)) {
        throw std::invalid_argument("the error must be positive, and small beside the distance");
    }
    const auto found =
        bands_along(track_from(numbers, weights), {distance, error, straightness, wants_arcs});
    if (!found) return std::nullopt;
    nb::list rows;
    for (const Band& band : *found) rows.append(row_of(band));
    return rows;
}

// For the tests of the proof.
bool probe_rim(const std::vector<double>& track, const std::vector<double>& cubic, double distance,
               double error) {
    check_size(cubic.size(), 8);
    const Track part = track_from(track, {}), rim = track_from(cubic, {});
    return part.is_bent() &&
           is_proved({{rim.points[0], rim.points[1], rim.points[2], rim.points[3]}, 0}, part,
                     distance, error);
}

}  // namespace

void bind_offsets(nb::module_& module) {
    module.def("bands", bands);
    module.def("may_need_welds", [](const Map& map, const Input<bool>& faces, double reach) {
        return may_need_welds(map, to_flags(faces, map.face_count()), reach);
    });
    module.def("probe_rim", probe_rim);
}

}  // namespace curvemap
