// Which curves enclose each face, each by the even-odd rule. It needs only the map's combinatorics.
#pragma once

#include "dcel/dcel.h"

namespace curvemap {

// By span, whether it is on a closed outline of its own curve: some bounded spans, at each of whose
// ends an even number of them end. Only the curves that `has_parts` flags can be closed in part.
Flags closed_spans(const Dcel& map, const Flags& has_parts);

// Each face is reached from the one under its first edge, which makes a tree. A tour of that tree
// enters or leaves a curve each time that it crosses it, so a curve encloses some stretches of the
// tour. There are no more of those than crossings, however deeply the curves nest.
class Enclosure {
public:
    // Only the flagged spans count.
    Enclosure(const Dcel& map, const Flags& spans);

    Index face_count() const { return count_of(face_at_); }
    // The curves that enclose a face, rising. Each costs a logarithm.
    Indices round(Index face) const;
    // The same for every face.
    Groups<> by_face() const;
    // By face, whether any curve encloses it.
    Flags any() const;

private:
    struct Stretch {
        Index curve, start, stop;  // steps of the tour
    };

    Index index_stops(Index first, Index stop);
    void gather(Index first, Index stop, Index step, Indices& curves) const;

    Indices step_of_;          // by face
    Indices face_at_;          // by step
    List<Stretch> stretches_;  // by their start
    // The stretches are a search tree, with the middle of each range as its root. By root: the
    // last stop in its range.
    Indices last_stop_;
};

}  // namespace curvemap
