// Tubes and boxes that hold a bounded part of an arc, and the measures that follow from them.
//
// Boxes are left at singular points, and wherever no tube is proved. Such a box may be large, which
// only makes the answers wide: each is a ball that holds the exact value.
#pragma once

#include "tubes/march.h"

namespace curvemap {

class Sleeve {
public:
    // Between two joints the arc is monotone. It lies in the tube or, with none, just in their box.
    struct Link {
        std::optional<Tube> tube;
        bool is_backwards = false;  // the tube runs from right to left
    };

    struct Joint {
        Vector<Wide> point;
        bool is_station = false;  // an end or a turn
    };

    // The balls hold two points of the arc, of which the first is on the left.
    Sleeve(Support& support, const Vector<Wide>& start, const Vector<Wide>& end, const Goal& goal);

    // From left to right. Link k is between the joints k and k + 1.
    const std::vector<Joint>& joints() const { return joints_; }
    const std::vector<Link>& links() const { return links_; }

    // The area from the chord up to the arc.
    Wide bulge() const;
    // It is known only if the goal had a length.
    Interval length() const;
    // Holds every height that this part has in a range of x, which must meet it.
    Interval height(const Interval& x) const;

private:
    void reach(Support& support, const Vector<Wide>& end, const Goal& goal, int seeds);
    void add_forwards(std::vector<Tube> tubes);

    std::vector<Joint> joints_;
    std::vector<Link> links_;
    std::vector<double> seeds_;  // the x of each point that the exact tier has given
    int budget_ = 0;
};

// Each aims at an error that is this share of the part's own size.
Wide bulge_between(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
                   double share);
Interval length_between(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
                        double share);

}  // namespace curvemap
