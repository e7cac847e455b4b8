#include "noding/inheritance.h"

#include <algorithm>

namespace curvemap {
namespace {

Pair in_order(Index a, Index b) { return {std::min(a, b), std::max(a, b)}; }

}  // namespace

void Inheritance::take(const Catalogue& catalogue, const Catalogue& earlier,
                       std::span<const Pair> pieces, std::span<const Pair> unsolved) {
    source_.resize(catalogue.pieces.size(), none);
    Indices heir(earlier.pieces.size(), none);
    for (const auto& [own, theirs] : pieces) {
        const Piece &piece = catalogue.pieces[own], &before = earlier.pieces[theirs];
        if (source_[own] != none || heir[theirs] != none || piece.arc_count != before.arc_count ||
            !piece.has_equation() || !before.has_equation()) {
            continue;
        }
        source_[own] = source_count_;
        heir[theirs] = own;
    }
    ++source_count_;
    for (const auto& [first, second] : unsolved) {
        if (heir[first] != none && heir[second] != none)
            unsolved_.push_back(in_order(heir[first], heir[second]));
    }
    std::sort(unsolved_.begin(), unsolved_.end());
    const auto own_arc = [&](Index arc) {
        const Index piece = heir[earlier.arcs[arc].piece];
        if (piece == none) return none;
        return catalogue.pieces[piece].first_arc + (arc - earlier.piece_of(arc).first_arc);
    };
    for (Point point : earlier.points) {
        if (point.origin != Origin::crossing) continue;
        point.first = own_arc(point.first);
        point.second = own_arc(point.second);
        if (point.first == none || point.second == none) continue;
        crossings.meetings.push_back(
            {~count_of(crossings.points), point.first, point.second, true});
        crossings.points.push_back(point);
    }
}

bool Inheritance::settles(const Pair& pair) const {
    const Pair ordered = in_order(pair.first, pair.second);
    return ordered.second < count_of(source_) && source_[pair.first] != none &&
           source_[pair.first] == source_[pair.second] &&
           !std::binary_search(unsolved_.begin(), unsolved_.end(), ordered);
}

}  // namespace curvemap
