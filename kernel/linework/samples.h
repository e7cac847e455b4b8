// Points along the edges, such that the polylines through them are within a tolerance of the
// curves.
//
// That holds in both directions, and still holds when further points of a curve are put in between.
#pragma once

#include <unordered_map>

#include "dcel/dcel.h"
#include "tubes/sleeve.h"

namespace curvemap {

// Shares of the tolerance. A part lies within the slack of its chord, so chords between any of its
// points are within twice that of it. Twice the error of a height, the spreading in x and in y, and
// rounding, which the least tolerance keeps under 1/256 in each, bring the total to 0.99.
constexpr double slack_share = 0.45, height_share = 1.0 / 64, spread_share = 1.0 / 32;

struct Sample {
    Index edge;
    // The exact tier's name for it. Without one, x is strictly between the nearest doubles to the
    // edge's ends, and y is a height of the edge at each real number that rounds to x.
    Index point;
    double x, y;
};

using Sleeves = std::unordered_map<Index, Sleeve>;  // by edge

// Appends a curved edge's points. It adds none, and returns false, if balls cannot prove them.
bool sample_edge(const Dcel& map, Index edge, const List<Vector<double>>& vertices,
                 double tolerance, List<Sample>& samples);

// In order of edge, and from left to right on each. `vertices` has the nearest doubles to each end.
// Edges that share both ends get at least one each, unless they are straight. The sleeves that are
// made for foreign edges are handed back, since they know other heights too.
List<Sample> samples_of(const Dcel& map, const Flags& edges, const List<Vector<double>>& vertices,
                        double tolerance, Host& host, Sleeves& sleeves);

}  // namespace curvemap
