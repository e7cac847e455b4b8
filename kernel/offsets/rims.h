// One cubic that stands for the offset of a track: its rim.
//
// Let the track be c(t), the rim q(t), d the distance, and e the error, with e <= d / 8. The
// segments from c(t) to q(t) sweep a band. What is proved:
//
// 1. No such segment is longer than d + e, so the band is within d + e of the track.
// 2. Both c' and q' cross each segment forwards. So the sweep keeps its orientation, and the band's
//    outline winds round no point negatively.
// 3. Each point whose nearest point is on the track, to its right and nearer than d - e, is in the
//    band. `rims.cpp` derives that.
#pragma once

#include <optional>

#include "offsets/track.h"

namespace curvemap {

// A rim is tried only where the curvature times the distance leaves this much of 1.
constexpr double least_margin = 1.0 / 32;

struct Rim {
    std::array<Position, 4> points;
    double play;  // all still holds if each coordinate of each point is moved by this much
};

struct RimRequest {
    double distance, error;
    double low, high;  // the parameters of the part
    Station start, end;
};

// A guess from samples of the whole motion. Nothing if those are not within the error.
std::optional<Rim> fitted_rim(const Motion<double>& whole, const RimRequest& request);

bool is_proved(const Rim& rim, const Track& part, double distance, double error);

}  // namespace curvemap
