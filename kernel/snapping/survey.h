// The places where spans end, and what is near each. It finds the few at which a gap may be.
#pragma once

#include <array>
#include <optional>

#include "curves/catalogue.h"
#include "support/host.h"

namespace curvemap {

// A point at which foreign spans end. An end is twice its span's number, plus 1 for the last end.
struct ForeignEnds {
    Vector<double> nearest;
    std::optional<std::array<Number, 2>> numbers;  // unless they are too long
    Indices ends;
};

// A site is a point at which some span ends. Equal points are one site.
struct Survey {
    struct Near {
        Index span;
        bool is_on;  // the site is proved to be exactly on the span
    };

    // Sites are sought within `site_reach` of each other, and within the greater `span_reach` of
    // spans.
    Survey(const Catalogue& catalogue, const std::vector<ForeignEnds>& foreign, double site_reach,
           double span_reach, Host& host);

    Indices site_of;      // by end; none if the span does not have it
    Groups<> ends;        // by site
    Groups<> neighbours;  // by site, the others that may be within reach
    Groups<Near> near;    // by site, the spans that may be within reach and do not end there
    Groups<> along;       // by span, the sites that may be within reach, its own ends included
    double size = 0;      // of the largest coordinate of a site
};

}  // namespace curvemap
