// Walks along a map's edges, told as the parts of the input's spans that they follow.
#pragma once

#include "dcel/edge_paths.h"

namespace curvemap {

// How a course goes on from the one before it.
enum class Joint : std::uint8_t {
    drawn,    // its span is the next of the same curve
    node,     // two spans end here, and no other edge does
    corner,   // none of the others
    hidden,   // both are on one line or one conic, and the cut between them does not show
    unknown,  // a corner or hidden; a foreign piece leaves that to the exact tier
};

// Half-edges in a row along one span, or along a run of whole spans of one curve.
struct Course {
    Index span, count = 1;  // the lowest span, and how many there are
    Index curve;
    bool along;             // it runs the way that it was drawn
    bool from_end, to_end;  // it starts, and stops, at an end of a span
    bool whole;
    Joint joint = Joint::corner;
    Index first_arc, last_arc;
    Indices halves;
};

// A part of one of the kernel's Béziers, in the order of travel.
struct BezierPart {
    std::array<double, 2> times;  // the span's own parameters, from 0 to 1 as it was drawn
    std::vector<std::array<double, 3>> net;
    bool has_weights;
};

// Nothing unless the course is such a part, and doubles are proved to hold it.
std::optional<BezierPart> bezier_part(const Dcel& map, const Course& course);

// An edge from its start to its end, on the first span of the piece that stands for it.
Course edge_course(const Dcel& map, Index edge);

// The arcs of a piece follow each other from its one end to the other, unless it is `unordered`:
// the exact tier lists such foreign pieces, which are equations and whole circles.
class Courser {
public:
    Courser(const Dcel& map, const Indices& unordered);

    // By ring. Where spans overlap, the curve that goes furthest unbroken is followed.
    // In the curves that `has_runs` flags, whole spans in a row are one course, unless a joint
    // beside them may be hidden.
    std::vector<std::vector<Course>> round(const Groups<>& rings, const Flags& has_runs,
                                           Host& host) const;

    // The parts of a curve that are on the kept edges, as it was drawn. An unordered piece has a
    // course for each part of each arc.
    std::vector<Course> kept(Index curve, const Flags& edges) const;

private:
    struct Pass {
        Index span, arc;
        auto operator<=>(const Pass&) const = default;
    };

    const Dcel& map_;
    Flags is_unordered_;                    // by piece
    Indices edge_counts_;                   // by piece
    Indices curve_, previous_, following_;  // by span; its neighbours in its curve, without dots

    Index piece_of(Index span) const { return map_.catalogue.spans.values[span].piece; }
    bool is_dot(Index span) const { return edge_counts_[piece_of(span)] == 0; }
    Index outer_arc(Index span, bool is_last) const;
    Index end_vertex(Index span, bool is_last) const;
    void link_spans(Index curve);

    Pass after(const Pass& pass, Index half) const;
    Index continuation(const Pass& pass, Index half, std::span<const Pass> choices) const;
    std::vector<Pass> chosen_passes(std::span<const Index> ring, const Groups<Pass>& passes) const;
    Course course_of(const Pass& first, const Pass& last, Indices halves) const;
    Joint joint_of(const Course& before, const Course& course) const;
    std::vector<Course> courses_of(std::span<const Index> ring,
                                   const std::vector<Pass>& passes) const;
    void take_in_dots(Course& loop) const;
};

}  // namespace curvemap
