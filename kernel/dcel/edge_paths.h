// Each curved edge of the kernel's own pieces as a path of its own.
#pragma once

#include <optional>

#include "dcel/dcel.h"

namespace curvemap {

// For an edge on a Bézier, from its start to its end. Nothing if its parameters are not proved.
std::optional<Path<Wide>> bezier_path(const Dcel& map, Index edge);

// For an edge on a conic: the spokes to its start and to its end.
std::array<Vector<Wide>, 2> spokes_of(const Dcel& map, Index edge);

// For an edge on a conic, anticlockwise.
Path<Wide> conic_path(const Dcel& map, Index edge);

}  // namespace curvemap
