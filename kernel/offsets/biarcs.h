// Two circular arcs that stand for a track, with its own tangents at its ends.
#pragma once

#include <optional>

#include "offsets/track.h"

namespace curvemap {

struct Bend {
    Station start, end;
    double sweep, curvature;  // both are positive anticlockwise
};

using Biarc = std::array<Bend, 2>;

// Nothing unless the track is proved to run along the arcs, in step and within the error.
std::optional<Biarc> proved_biarc(const Track& part, const Station& start, const Station& end,
                                  double error);

}  // namespace curvemap
