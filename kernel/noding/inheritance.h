// The crossings of equations that earlier maps have found, so that a finer map need not.
#pragma once

#include <span>
#include <vector>

#include "noding/contact.h"

namespace curvemap {

class Inheritance {
public:
    // `pieces` pairs a piece of the catalogue with the same one of the earlier catalogue. Each
    // pair there was solved by the kernel, or cannot meet, or is among `unsolved`.
    void take(const Catalogue& catalogue, const Catalogue& earlier, std::span<const Pair> pieces,
              std::span<const Pair> unsolved);

    // Whether all meetings of a pair of pieces are among the `crossings`.
    bool settles(const Pair& pair) const;

    Findings crossings;

private:
    Indices source_;  // by piece, which of the earlier catalogues it was taken from
    Index source_count_ = 0;
    std::vector<Pair> unsolved_;  // in order, each with its lesser piece first
};

}  // namespace curvemap
