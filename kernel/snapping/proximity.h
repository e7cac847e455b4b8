// Which points are near which pieces. No pair that is within reach is left out.
#pragma once

#include <vector>

#include "curves/catalogue.h"

namespace curvemap {

// A k-d tree of points, each with a reach of its own.
class PointTree {
public:
    struct Entry {
        Vector<Interval> at;
        double reach;
        Index number;
        Index point = none;  // the catalogue's, if it is one
    };

    explicit PointTree(std::vector<Entry> entries);

    // The numbers of the points that may be within their reach of a piece.
    void find_near(const Catalogue& catalogue, const Piece& piece, Indices& found) const;
    // The same for a point, with one reach for all. It must be no more than their own.
    void find_near(const Vector<Interval>& point, double reach, Indices& found) const;

private:
    // Node n has the children 2n and 2n + 1, which each have half of its entries.
    struct Range {
        Index node, first, stop;

        Index size() const { return stop - first; }
        Range lower() const { return {2 * node, first, first + size() / 2}; }
        Range upper() const { return {2 * node + 1, first + size() / 2, stop}; }
    };

    struct Node {
        Box box;  // holds all that is within reach of its points
        Vector<double> centre{};
        double radius = 0;  // of a disc that holds the box
    };

    void build(const Range& range);
    template <class Shape>
    void search(const Range& range, const Shape& shape, Indices& found) const;

    std::vector<Entry> entries_;
    std::vector<Box> boxes_;  // by entry
    std::vector<Node> nodes_;
};

// Whether a point is exactly on a line or a conic. It is false for any other kind.
bool is_proved_on(const Catalogue& catalogue, const Piece& piece, const Number* point);

// The box round all bounded pieces. Béziers count by their control points, all at one degree.
Box drawn_extent(const Catalogue& catalogue);

}  // namespace curvemap
