// Each curved edge of the kernel's own pieces as a path of its own.
#pragma once

#include <optional>

#include "dcel/dcel.h"

namespace curvemap {

// Of a vertex on an arc of a Bézier, if it is proved.
std::optional<Wide> parameter_of(const Dcel& map, Index arc, Index vertex);

// With a parameter that runs from `first` to `last` of the old one.
Path<Wide> restricted(Path<Wide> path, const Wide& first, const Wide& last);

// Rows of x, y and weight; none unless they are known about as well as doubles hold them.
std::vector<std::array<double, 3>> rounded_net(const Path<Wide>& path);

// For an edge on a Bézier, from its start to its end. Nothing if its parameters are not proved.
std::optional<Path<Wide>> bezier_path(const Dcel& map, Index edge);

// For an edge on a conic: the spokes to its start and to its end.
std::array<Vector<Wide>, 2> spokes_of(const Dcel& map, Index edge);

// For an edge on a conic, anticlockwise.
Path<Wide> conic_path(const Dcel& map, Index edge);

}  // namespace curvemap
