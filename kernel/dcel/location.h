// Exact point location, in a segment tree over the strips between a map's columns.
//
// Strip s lies between columns s and s + 1. Each sloped edge is listed in the few nodes that cover
// its strips, in the order of the sweep line, so a vertical search needs few geometric tests.
#pragma once

#include "dcel/dcel.h"

namespace curvemap {

// A rational point. The exact tier knows it as the point `name`.
struct Query {
    Vector<Wide> at;
    const Number* numbers;  // null if they are too large or too long for the kernel
    Index name;
};

struct Location {
    Index column;  // the last that is not to the right of the point
    bool is_on_column;
    // If it is on that column: the last vertex that is not after it, and whether that is the point.
    Index vertex = none;
    bool is_vertex = false;
    // The sloped edges over and under it in the strip after the column, and the one that holds it.
    Index below = none, above = none, on = none;
};

class Locator {
public:
    explicit Locator(const Dcel& map);

    Location column_of(const Query& query, Host& host) const;
    // An edge that holds the point counts as under it if `way` is positive, and over it if
    // negative.
    void search(const Query& query, Sign way, Host& host, Location& location) const;
    // The dimension of the cell that holds a point, and its number.
    std::pair<Index, Index> locate(const Query& query, Host& host) const;
    // The edge just above one that crosses a strip.
    Index next_above(Index strip, Index edge) const;
    // The vertical edge from a vertex, or none.
    Index rising_edge(Index vertex) const;

    Indices first_vertex;  // by column, and then the number of vertices

private:
    Sign compare(const Query& query, Index vertex, int axis, Host& host) const;
    Sign side(const Query& query, const Location& location, Index edge, Host& host) const;
    template <class Side>
    void descend(Location& location, const Side& side_of_edge) const;

    const Dcel& map_;
    std::vector<Groups<>> tiers_;  // from the leaves up; by node, its edges from bottom to top
};

}  // namespace curvemap
