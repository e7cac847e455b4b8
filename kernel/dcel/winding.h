// Which faces some closed curves enclose. It needs only the map's combinatorics.
#pragma once

#include <array>

#include "dcel/dcel.h"

namespace curvemap {

// The vertices at which a piece's span ends, or none; and whether the piece goes to infinity.
struct PieceEnds {
    std::array<Index, 2> vertices{none, none};
    bool is_unbounded = false;
};

// By piece. Only the exact tier knows where a foreign piece's span ends.
std::vector<PieceEnds> piece_ends(const Dcel& map);

// A span that lies on no closed outline, with the vertex where that shows; none if it is unbounded.
struct Stray {
    Index span, vertex;
};

class Filling {
public:
    Filling(const Dcel& map, const std::vector<PieceEnds>& ends);

    std::vector<Stray> strays;
    Indices span_ends;  // two for each span: the vertices at which it starts and ends, or none
    // By edge: how many spans of closed outlines run along it, and how many more of them forwards
    // than backwards.
    Indices passes, steps;

    // By edge: how many more of these spans run along it forwards than backwards.
    Indices steps_of(const Flags& spans) const;
    // The faces that at least one curve encloses by the even-odd rule.
    Flags inside_any() const;

private:
    void find_strays(const std::vector<PieceEnds>& ends);

    const Dcel& map_;
    Flags is_stray_;  // by span
};

// The winding number of each face, if crossing each edge upwards adds its step. Nothing if the
// steps contradict each other; with `parity_only`, if they do so modulo 2.
std::optional<Indices> winding_numbers(const Dcel& map, const Indices& steps, bool parity_only);

}  // namespace curvemap
