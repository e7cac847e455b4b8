// The distinct x of the columns and the samples, in their exact order and spread apart.
#pragma once

#include "linework/polylines.h"
#include "linework/samples.h"
#include "linework/spacing.h"

namespace curvemap {

struct Ticks {
    struct Source {
        double x;     // the nearest double
        Index point;  // one that has this x exactly; none if the double is exact
    };

    List<Source> sources;
    std::vector<Spacing::Value> places;  // where each is drawn
    Indices of_vertex, of_sample;

    // `vertices` has the nearest doubles to each vertex that is selected.
    Ticks(const Dcel& map, const Selection& selection, const List<Vector<double>>& vertices,
          const List<Sample>& samples, Host& host);
};

}  // namespace curvemap
