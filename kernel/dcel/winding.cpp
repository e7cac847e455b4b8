#include "dcel/winding.h"

#include <algorithm>
#include <functional>

#include "dcel/enclosure.h"

namespace curvemap {

std::vector<PieceEnds> piece_ends(const Dcel& map) {
    const Noding& noding = map.noding;
    std::vector<PieceEnds> ends(map.catalogue.pieces.size());
    for (Index number = 0; number < count_of(ends); ++number) {
        const Piece& piece = map.catalogue.pieces[number];
        const Index first = piece.first_arc, last = first + piece.arc_count - 1;
        for (Index arc = first; arc <= last; ++arc) {
            if (noding.is_finite(noding.arc_start[arc]) && noding.is_finite(noding.arc_end[arc]))
                continue;
            ends[number].is_unbounded = true;
        }
        if (piece.start == none || piece.kind == Kind::dot) continue;
        ends[number].vertices = {
            (map.catalogue.arcs[first].forward ? noding.arc_start : noding.arc_end)[first],
            (map.catalogue.arcs[last].forward ? noding.arc_end : noding.arc_start)[last]};
    }
    return ends;
}

Filling::Filling(const Dcel& map, const std::vector<PieceEnds>& ends)
    : passes(map.edge_count, 0), map_(map), is_stray_(map.catalogue.spans.values.size(), 0) {
    const Catalogue& catalogue = map.catalogue;
    span_ends.reserve(2 * is_stray_.size());
    for (const Span& span : catalogue.spans.values) {
        const auto [first, last] = ends[span.piece].vertices;
        span_ends.push_back(span.reversed ? last : first);
        span_ends.push_back(span.reversed ? first : last);
    }
    find_strays(ends);
    Indices uses(catalogue.pieces.size(), 0);
    Flags is_kept(is_stray_.size(), 0);
    for (Index number = 0; number < count_of(is_stray_); ++number) {
        if (is_stray_[number] != 0) continue;
        is_kept[number] = 1;
        ++uses[catalogue.spans.values[number].piece];
    }
    map.for_each_cover(
        [&](Index arc, Index edge) { passes[edge] += uses[catalogue.arcs[arc].piece]; });
    steps = steps_of(is_kept);
}

Indices Filling::steps_of(const Flags& spans) const {
    const Catalogue& catalogue = map_.catalogue;
    Indices balance(catalogue.pieces.size(), 0), by_edge(map_.edge_count, 0);
    for (Index number = 0; number < count_of(spans); ++number) {
        const Span& span = catalogue.spans.values[number];
        if (spans[number] != 0) balance[span.piece] += span.reversed ? -1 : 1;
    }
    map_.for_each_cover([&](Index number, Index edge) {
        const Arc& arc = catalogue.arcs[number];
        by_edge[edge] += arc.forward ? balance[arc.piece] : -balance[arc.piece];
    });
    return by_edge;
}

// Peels off spans with an end at which no other span ends.
void Filling::find_strays(const std::vector<PieceEnds>& ends) {
    const List<Span>& spans = map_.catalogue.spans.values;
    // For each vertex: how many spans end there, and their numbers combined by exclusive or.
    Indices count(map_.noding.vertex_count(), 0), combined(count), loose;
    const auto toggle = [&](Index span, Index change) {
        for (const Index vertex : {span_ends[2 * span], span_ends[2 * span + 1]}) {
            if (vertex == none) continue;
            combined[vertex] ^= span;
            count[vertex] += change;
            if (count[vertex] == 1) loose.push_back(vertex);
        }
    };
    const auto set_aside = [&](Index span, Index vertex) {
        is_stray_[span] = 1;
        strays.push_back({span, vertex});
    };
    for (Index span = 0; span < count_of(spans); ++span) {
        if (ends[spans[span].piece].is_unbounded) {
            set_aside(span, none);
        } else {
            toggle(span, 1);
        }
    }
    std::erase_if(loose, [&](Index vertex) { return count[vertex] != 1; });
    // NOLINTNEXTLINE(modernize-loop-convert): the list grows on the way
    for (std::size_t k = 0; k < loose.size(); ++k) {
        const Index vertex = loose[k];
        if (count[vertex] != 1) continue;
        set_aside(combined[vertex], vertex);
        toggle(combined[vertex], -1);
    }
}

Flags Filling::inside_any() const {
    Flags is_kept(is_stray_.size());
    std::ranges::transform(is_stray_, is_kept.begin(), std::logical_not{});
    return Enclosure(map_, is_kept).any();
}

std::optional<Indices> winding_numbers(const Dcel& map, const Indices& steps, bool parity_only) {
    Indices winding(map.face_count(), 0);
    for (Index face = 0; face < map.face_count(); ++face) {
        const Index edge = map.first_edge[face];
        if (edge < map.edge_count) winding[face] = winding[map.face_below(edge)] + steps[edge];
    }
    for (Index edge = 0; edge < map.edge_count; ++edge) {
        const Index excess =
            winding[map.face_above(edge)] - winding[map.face_below(edge)] - steps[edge];
        if ((parity_only ? excess % 2 : excess) != 0) return std::nullopt;
    }
    return winding;
}

}  // namespace curvemap
