// The pairs of pieces that may meet. No pair that does meet is left out.
#pragma once

#include "curves/catalogue.h"
#include "support/host.h"

namespace curvemap {

struct Pair {
    Index first, second;

    auto operator<=>(const Pair&) const = default;
};

// Each pair once, in an order that keeps near pieces together. If boxes alone give more than
// `crowding` pairs for each piece, the shapes of segments and circles are looked at too.
List<Pair> candidate_pairs(const Catalogue& catalogue, Host& host, double crowding);

}  // namespace curvemap
