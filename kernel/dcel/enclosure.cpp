#include "dcel/enclosure.h"

#include <algorithm>
#include <utility>

namespace curvemap {
namespace {

// The vertices at which an odd number of the arcs of some spans end.
class OddEnds {
public:
    explicit OddEnds(const Dcel& map) : map_(map), is_odd_(map.noding.vertex_count(), 0) {}

    template <class Visit>
    void for_each_end(Index span, const Visit& visit) const {
        const Piece& piece = map_.catalogue.pieces[map_.catalogue.spans.values[span].piece];
        for (Index arc = piece.first_arc; arc < piece.first_arc + piece.arc_count; ++arc) {
            visit(map_.noding.arc_start[arc]);
            visit(map_.noding.arc_end[arc]);
        }
    }

    // An end at infinity stays odd, since nothing closes there.
    void add(Index span) {
        for_each_end(span, [&](Index vertex) {
            if (is_odd_[vertex] != 0 && !map_.noding.is_finite(vertex)) return;
            count_ += (is_odd_[vertex] ^= 1) != 0 ? 1 : -1;
        });
        spans_.push_back(span);
    }

    void clear() {
        for (const Index span : spans_)
            for_each_end(span, [&](Index vertex) { is_odd_[vertex] = 0; });
        spans_.clear();
        count_ = 0;
    }

    bool has_end_of(Index span) const {
        bool has_end = false;
        for_each_end(span, [&](Index vertex) { has_end = has_end || is_odd_[vertex] != 0; });
        return has_end;
    }

    // If none is odd, it flags the spans and starts afresh.
    bool close(Flags& is_closed) {
        if (count_ != 0) return false;
        for (const Index span : spans_) is_closed[span] = 1;
        spans_.clear();
        return true;
    }

private:
    const Dcel& map_;
    Flags is_odd_;  // by vertex
    Index count_ = 0;
    Indices spans_;
};

// Spans in a row that come back to their start, as a ring's do whatever else touches it.
void close_runs(OddEnds& ends, Index first, Index stop, Flags& is_closed) {
    for (Index span = first; span < stop; ++span) {
        if (!ends.has_end_of(span)) ends.clear();
        ends.add(span);
        ends.close(is_closed);
    }
    ends.clear();
}

// The connected sets of the other spans, which may come in any order.
void close_sets(OddEnds& ends, Index first, Index stop, Flags& is_closed) {
    std::vector<std::pair<Index, Index>> joints;  // a vertex, and a span that ends there
    for (Index span = first; span < stop; ++span) {
        if (is_closed[span] == 0)
            ends.for_each_end(span, [&](Index vertex) { joints.emplace_back(vertex, span); });
    }
    std::ranges::sort(joints);
    DisjointSets sets(stop - first);
    for (std::size_t k = 1; k < joints.size(); ++k) {
        if (joints[k].first == joints[k - 1].first)
            sets.join(joints[k].second - first, joints[k - 1].second - first);
    }
    const Groups<> members = grouped(stop - first, std::move(sets).labels());
    for (Index set = 0; set < members.size(); ++set) {
        for (const Index member : members[set]) ends.add(first + member);
        if (!ends.close(is_closed)) ends.clear();
    }
}

// By face, the curves of these spans on its first edge, once for each pass.
Groups<> curves_under(const Dcel& map, const Flags& spans) {
    const Catalogue& catalogue = map.catalogue;
    const Groups<> users(count_of(catalogue.pieces), [&](const auto& add) {
        for (Index curve = 0; curve < catalogue.spans.size(); ++curve) {
            for (Index k = catalogue.spans.offsets[curve]; k < catalogue.spans.offsets[curve + 1];
                 ++k) {
                if (spans[k] != 0) add(catalogue.spans.values[k].piece, curve);
            }
        }
    });
    return {map.face_count(), [&](const auto& add) {
                map.for_each_cover([&](Index arc, Index edge) {
                    if (map.first_edge[map.face_above(edge)] != edge) return;
                    for (const Index curve : users[catalogue.arcs[arc].piece])
                        add(map.face_above(edge), curve);
                });
            }};
}

}  // namespace

Flags closed_spans(const Dcel& map, const Flags& has_parts) {
    const Indices& offsets = map.catalogue.spans.offsets;
    Flags is_closed(offsets.back(), 0);
    OddEnds ends(map);
    for (Index curve = 0; curve < count_of(has_parts); ++curve) {
        const Index first = offsets[curve], stop = offsets[curve + 1];
        for (Index span = first; span < stop; ++span) ends.add(span);
        if (ends.close(is_closed)) continue;
        ends.clear();
        if (has_parts[curve] == 0) continue;
        close_runs(ends, first, stop, is_closed);
        close_sets(ends, first, stop, is_closed);
    }
    return is_closed;
}

Enclosure::Enclosure(const Dcel& map, const Flags& spans) : step_of_(map.face_count()) {
    const Groups<> crossed = curves_under(map, spans);
    Indices parents(map.face_count()), pending;
    for (Index face = 0; face < map.face_count(); ++face) {
        const Index edge = map.first_edge[face];
        parents[face] = edge < map.edge_count ? map.face_below(edge) : none;
        if (parents[face] == none) pending.push_back(face);
    }
    const Groups<> children = grouped(map.face_count(), parents);
    Indices open(map.catalogue.spans.size(), none);  // by curve, the stretch that the tour is in
    while (!pending.empty()) {
        const Index move = pending.back(), face = move < 0 ? ~move : move;
        const Index step = count_of(face_at_);
        pending.pop_back();
        for (const Index curve : crossed[face]) {
            if (open[curve] == none) {
                open[curve] = count_of(stretches_);
                stretches_.push_back({curve, step, step});
            } else {
                stretches_[std::exchange(open[curve], none)].stop = step;
            }
        }
        if (move < 0) continue;  // on the way back
        step_of_[face] = step;
        face_at_.push_back(face);
        pending.push_back(~face);
        pending.insert(pending.end(), children[face].begin(), children[face].end());
    }
    std::erase_if(stretches_, [](const Stretch& stretch) { return stretch.start == stretch.stop; });
    last_stop_.resize(stretches_.size());
    index_stops(0, count_of(stretches_));
}

Index Enclosure::index_stops(Index first, Index stop) {
    if (first == stop) return 0;
    const Index root = std::midpoint(first, stop);
    return last_stop_[root] = std::max(
               {stretches_[root].stop, index_stops(first, root), index_stops(root + 1, stop)});
}

void Enclosure::gather(Index first, Index stop, Index step, Indices& curves) const {
    const Index root = std::midpoint(first, stop);
    if (first == stop || last_stop_[root] <= step) return;
    gather(first, root, step, curves);
    if (stretches_[root].start > step) return;
    if (stretches_[root].stop > step) curves.push_back(stretches_[root].curve);
    gather(root + 1, stop, step, curves);
}

Indices Enclosure::round(Index face) const {
    Indices curves;
    gather(0, count_of(stretches_), step_of_[face], curves);
    std::ranges::sort(curves);
    return curves;
}

Groups<> Enclosure::by_face() const {
    List<Stretch> by_curve = stretches_;
    std::ranges::sort(by_curve, {}, &Stretch::curve);
    std::size_t total = 0;
    for (const Stretch& stretch : by_curve) total += stretch.stop - stretch.start;
    if (total > std::numeric_limits<Index>::max() / 2)
        throw std::length_error("over a billion pairs of a face and a curve round it");
    return {face_count(), [&](const auto& add) {
                for (const auto& [curve, start, stop] : by_curve) {
                    for (Index step = start; step < stop; ++step) add(face_at_[step], curve);
                }
            }};
}

Flags Enclosure::any() const {
    Flags is_inside(face_at_.size(), 0);
    Index step = 0;
    for (const Stretch& stretch : stretches_) {
        for (step = std::max(step, stretch.start); step < stretch.stop; ++step)
            is_inside[face_at_[step]] = 1;
    }
    return is_inside;
}

}  // namespace curvemap
