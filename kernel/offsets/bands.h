// Cuts a Bézier into parts whose offsets are simple.
//
// Each part either has a proved rim, or is replaced by arcs or a segment that it can be slid onto
// by less than the error. Arcs take over where it turns towards its offset about as tightly as the
// distance, or more so, and a segment where it stops and turns back.
#pragma once

#include <variant>

#include "offsets/biarcs.h"
#include "offsets/rims.h"

namespace curvemap {

struct Stride {
    Position start, end;
};

struct Rimmed {
    Station start, end;
    Rim rim;
};

using Band = std::variant<Stride, Bend, Rimmed>;

struct BandRequest {
    double distance, error;  // the error is at most an eighth of the distance
    double straightness;     // a track that is so near its chord is a segment
    bool wants_arcs;         // in place of all rims
};

// In order along the track. Nothing if the error is too small for doubles to be sure of.
std::optional<std::vector<Band>> bands_along(const Track& track, const BandRequest& request);

}  // namespace curvemap
