#include "linework/courses.h"

#include <algorithm>
#include <tuple>

#include "curves/points.h"

namespace curvemap {
namespace {

// A parameter that is known less well would cost a net more than its own rounding.
constexpr double widest_parameter = 0x1p-60;

bool is_with_piece(const Dcel& map, Index arc, Index half) {
    return (half % 2 == 0) == map.catalogue.arcs[arc].forward;
}

// The vertex at which an arc is left by one who runs along it as this half-edge does.
Index exit_of(const Dcel& map, Index arc, Index half) {
    return half % 2 == 0 ? map.noding.arc_end[arc] : map.noding.arc_start[arc];
}

bool ends_piece(const Dcel& map, Index arc, Index half) {
    const Piece& piece = map.catalogue.piece_of(arc);
    const Index last = piece.first_arc + (is_with_piece(map, arc, half) ? piece.arc_count - 1 : 0);
    return arc == last && map.origin(half ^ 1) == exit_of(map, arc, half);
}

bool is_whole_conic(const Piece& piece) { return piece.kind == Kind::conic && piece.start == none; }

Joint joint_by_shape(const Catalogue& catalogue, const Piece& first, const Piece& second) {
    if (first.kind == Kind::foreign || second.kind == Kind::foreign) return Joint::unknown;
    if (first.kind != second.kind || first.kind == Kind::bezier) return Joint::corner;
    const bool is_same =
        first.kind == Kind::conic
            ? is_same_conic(catalogue, first, second)
            : turn(catalogue.line_start(first), catalogue.line_end(first),
                   catalogue.line_start(second), catalogue.line_end(second)) == Sign::zero;
    return is_same ? Joint::hidden : Joint::corner;
}

// The first course is one that starts a run. Spans do not rise all the way round, so there is one.
std::vector<Course> in_runs(std::vector<Course> courses, const Flags& has_runs) {
    const Index count = count_of(courses);
    Flags goes_on(count);
    for (Index k = 0; k < count; ++k) {
        const Course &before = courses[(k + count - 1) % count], &own = courses[k];
        goes_on[k] = has_runs[own.curve] != 0 && own.joint == Joint::drawn && before.whole &&
                     own.whole && (own.along ? own.span > before.span : own.span < before.span) &&
                     before.joint < Joint::hidden && courses[(k + 1) % count].joint < Joint::hidden;
    }
    const auto first = static_cast<Index>(std::ranges::find(goes_on, 0) - goes_on.begin());
    std::vector<Course> runs;
    for (Index k = first; k < first + count; ++k) {
        Course& own = courses[k % count];
        if (goes_on[k % count] == 0) {
            runs.push_back(std::move(own));
            continue;
        }
        Course& run = runs.back();
        const Index stop = std::max(run.span + run.count, own.span + 1);
        run.span = std::min(run.span, own.span);
        run.count = stop - run.span;
        run.last_arc = own.last_arc;
        run.halves.insert(run.halves.end(), own.halves.begin(), own.halves.end());
    }
    return runs;
}

}  // namespace

std::optional<BezierPart> bezier_part(const Dcel& map, const Course& course) {
    const Piece& piece = map.catalogue.piece_of(course.first_arc);
    if (course.whole || piece.kind != Kind::bezier) return std::nullopt;
    const auto first = parameter_of(map, course.first_arc, map.origin(course.halves.front()));
    const auto last = parameter_of(map, course.last_arc, map.origin(course.halves.back() ^ 1));
    if (!first || !last || !(first->rad + last->rad < widest_parameter)) return std::nullopt;
    const Path<Wide> path = restricted(map.catalogue.beziers[piece.shape].path, *first, *last);
    const auto time = [&](const Wide& t) {
        return map.catalogue.spans.values[course.span].reversed ? (Wide(1) - t).mid : t.mid;
    };
    BezierPart part{{time(*first), time(*last)}, rounded_net(path), !path.is_polynomial};
    return part.net.empty() ? std::nullopt : std::optional(std::move(part));
}

Course edge_course(const Dcel& map, Index edge) {
    const Index arc = map.arc[edge], half = 2 * edge;
    const Piece& piece = map.catalogue.piece_of(arc);
    const Groups<Span>& spans = map.catalogue.spans;
    const auto curve =
        std::ranges::upper_bound(spans.offsets, piece.span) - spans.offsets.begin() - 1;
    return {.span = piece.span,
            .curve = static_cast<Index>(curve),
            .along = is_with_piece(map, arc, half) != spans.values[piece.span].reversed,
            .from_end = false,
            .to_end = false,
            .whole = false,
            .first_arc = arc,
            .last_arc = arc,
            .halves = {half}};
}

Courser::Courser(const Dcel& map, const Indices& unordered)
    : map_(map),
      is_unordered_(map.catalogue.pieces.size(), 0),
      edge_counts_(map.catalogue.pieces.size(), 0),
      curve_(map.catalogue.spans.values.size()),
      previous_(curve_.size(), none),
      following_(curve_.size(), none) {
    const Catalogue& catalogue = map.catalogue;
    for (const Index piece : unordered) is_unordered_[piece] = 1;
    for (Index arc = 0; arc < count_of(catalogue.arcs); ++arc) {
        const Index piece = catalogue.arcs[arc].piece;
        edge_counts_[piece] += map.noding.stop_edge[arc] - map.noding.first_edge[arc];
        if (is_whole_conic(catalogue.pieces[piece])) is_unordered_[piece] = 1;
    }
    for (Index curve = 0; curve < catalogue.spans.size(); ++curve) link_spans(curve);
}

Index Courser::outer_arc(Index span, bool is_last) const {
    const Piece& piece = map_.catalogue.pieces[piece_of(span)];
    const bool is_later = is_last != map_.catalogue.spans.values[span].reversed;
    return piece.first_arc + (is_later ? piece.arc_count - 1 : 0);
}

// None for an end that the span does not have.
Index Courser::end_vertex(Index span, bool is_last) const {
    const Index piece = piece_of(span);
    if (is_unordered_[piece] != 0 || map_.catalogue.pieces[piece].arc_count == 0) return none;
    const Index arc = outer_arc(span, is_last);
    const bool is_later = is_last != map_.catalogue.spans.values[span].reversed;
    const Index vertex = is_later == map_.catalogue.arcs[arc].forward ? map_.noding.arc_end[arc]
                                                                      : map_.noding.arc_start[arc];
    return map_.noding.is_finite(vertex) ? vertex : none;
}

// Spans that follow each other end to end close into a loop as soon as they are back at the start.
void Courser::link_spans(Index curve) {
    const auto link = [&](Index from, Index to) {
        const Index vertex = end_vertex(from, true);
        if (vertex == none || vertex != end_vertex(to, false)) return false;
        following_[from] = to;
        previous_[to] = from;
        return true;
    };
    const Indices& offsets = map_.catalogue.spans.offsets;
    Index first = none, latest = none;
    for (Index span = offsets[curve]; span < offsets[curve + 1]; ++span) {
        curve_[span] = curve;
        if (is_dot(span)) {
            // A run holds the dots between its spans, so one that lies elsewhere must end it.
            if (latest != none && end_vertex(span, false) != end_vertex(latest, true))
                latest = none;
            continue;
        }
        if (latest == none || !link(latest, span)) first = span;
        latest = link(span, first) ? none : span;
    }
}

// Where a pass along this half-edge goes on. The arc is none if it may be any of its piece.
Courser::Pass Courser::after(const Pass& pass, Index half) const {
    if (map_.origin(half ^ 1) != exit_of(map_, pass.arc, half)) return pass;
    if (is_unordered_[piece_of(pass.span)] != 0) return {pass.span, none};
    const bool with_piece = is_with_piece(map_, pass.arc, half);
    if (!ends_piece(map_, pass.arc, half)) return {pass.span, pass.arc + (with_piece ? 1 : -1)};
    const bool along = with_piece != map_.catalogue.spans.values[pass.span].reversed;
    const Index span = (along ? following_ : previous_)[pass.span];
    return {span, span == none ? none : outer_arc(span, !along)};
}

// The place among some sorted passes of the one that goes on from this one, or none.
Index Courser::continuation(const Pass& pass, Index half, std::span<const Pass> choices) const {
    const Pass wanted = after(pass, half);
    const auto found = std::lower_bound(choices.begin(), choices.end(), wanted);
    const bool is_there = found != choices.end() && found->span == wanted.span &&
                          (wanted.arc == none || found->arc == wanted.arc);
    return is_there ? static_cast<Index>(found - choices.begin()) : none;
}

// The longest unbroken chain of passes is taken first, and then the longest from each break on.
std::vector<Courser::Pass> Courser::chosen_passes(std::span<const Index> ring,
                                                  const Groups<Pass>& passes) const {
    const Index count = count_of(ring);
    if (count == 0) return {};
    const auto choices = [&](Index place) { return passes[ring[place % count] / 2]; };
    std::vector<Pass> chosen(count);
    Indices offsets(count + 1, 0);
    for (Index place = 0; place < count; ++place) {
        chosen[place] = choices(place)[0];
        offsets[place + 1] = offsets[place] + count_of(choices(place));
    }
    if (offsets.back() == count) return chosen;

    // For each pass, the half-edges until its chain breaks. Two laps carry that across the seam.
    Indices reaches(offsets.back(), 0);
    const auto reach = [&](Index place, Index k) -> Index& {
        return reaches[offsets[place % count] + k];
    };
    const auto next = [&](Index place, Index k) {
        return continuation(choices(place)[k], ring[place % count], choices(place + 1));
    };
    for (Index place = 2 * count - 1; place >= 0; --place) {
        for (Index k = 0; k < count_of(choices(place)); ++k) {
            const Index onward = next(place, k);
            reach(place, k) = std::min(count, 1 + (onward == none ? 0 : reach(place + 1, onward)));
        }
    }
    const auto merit = [&](Index place, Index k, Index most) {
        const auto [span, arc] = choices(place)[k];
        const bool opens =
            is_unordered_[piece_of(span)] != 0 || ends_piece(map_, arc, ring[place % count] ^ 1);
        return std::tuple(std::min(reach(place, k), most), opens, -span);
    };
    const auto best_at = [&](Index place, Index most) {
        Index best = 0;
        for (Index k = 1; k < count_of(choices(place)); ++k) {
            if (merit(place, k, most) > merit(place, best, most)) best = k;
        }
        return best;
    };
    Index first = 0, k = best_at(0, count);
    for (Index place = 1; place < count; ++place) {
        const Index best = best_at(place, count);
        if (merit(place, best, count) > merit(first, k, count))
            std::tie(first, k) = std::pair(place, best);
    }
    for (Index place = first; place < first + count; k = next(place++, k)) {
        if (k == none) k = best_at(place, first + count - place);
        chosen[place % count] = choices(place)[k];
    }
    return chosen;
}

Course Courser::course_of(const Pass& first, const Pass& last, Indices halves) const {
    const Index piece = piece_of(first.span);
    const bool has_ends = is_unordered_[piece] == 0;
    return {.span = first.span,
            .curve = curve_[first.span],
            .along = is_with_piece(map_, first.arc, halves.front()) !=
                     map_.catalogue.spans.values[first.span].reversed,
            .from_end = has_ends && ends_piece(map_, first.arc, halves.front() ^ 1),
            .to_end = has_ends && ends_piece(map_, last.arc, halves.back()),
            .whole = count_of(halves) == edge_counts_[piece],
            .first_arc = first.arc,
            .last_arc = last.arc,
            .halves = std::move(halves)};
}

Joint Courser::joint_of(const Course& before, const Course& course) const {
    if (before.to_end && course.from_end) {
        const Index next = (before.along ? following_ : previous_)[before.span];
        if (next == course.span && before.along == course.along) return Joint::drawn;
        const Index vertex = map_.origin(course.halves.front());
        if (map_.leaving.count(vertex) + map_.arriving.count(vertex) == 2) return Joint::node;
    }
    const Catalogue& catalogue = map_.catalogue;
    return joint_by_shape(catalogue, catalogue.piece_of(before.last_arc),
                          catalogue.piece_of(course.first_arc));
}

std::vector<Course> Courser::courses_of(std::span<const Index> ring,
                                        const std::vector<Pass>& passes) const {
    const Index count = count_of(ring);
    if (count == 0) return {};
    Indices breaks;
    for (Index place = 0; place < count; ++place) {
        const Index before = (place + count - 1) % count;
        const Pass& pass = passes[before];
        const bool is_last =
            is_unordered_[piece_of(pass.span)] == 0 && ends_piece(map_, pass.arc, ring[before]);
        if (is_last || continuation(pass, ring[before], {&passes[place], 1}) == none)
            breaks.push_back(place);
    }
    const bool is_unbroken = breaks.empty();
    if (is_unbroken) breaks.push_back(0);
    breaks.push_back(breaks.front() + count);
    std::vector<Course> courses;
    courses.reserve(breaks.size());
    for (std::size_t k = 0; k + 1 < breaks.size(); ++k) {
        Indices halves(breaks[k + 1] - breaks[k]);
        for (Index n = 0; n < count_of(halves); ++n) halves[n] = ring[(breaks[k] + n) % count];
        courses.push_back(
            course_of(passes[breaks[k]], passes[(breaks[k + 1] - 1) % count], std::move(halves)));
    }
    const Course* before = &courses.back();
    for (Course& course : courses) {
        course.joint = is_unbroken ? Joint::drawn : joint_of(*before, course);
        before = &course;
    }
    return courses;
}

// A point that is repeated at the start or the end of a loop is a part of it.
void Courser::take_in_dots(Course& loop) const {
    const Index seam = end_vertex(loop.span, false);
    const auto is_at_seam = [&](Index span) {
        return span >= 0 && span < count_of(curve_) && curve_[span] == loop.curve && is_dot(span) &&
               seam != none && end_vertex(span, false) == seam;
    };
    for (; is_at_seam(loop.span - 1); ++loop.count) --loop.span;
    while (is_at_seam(loop.span + loop.count)) ++loop.count;
}

std::vector<std::vector<Course>> Courser::round(const Groups<>& rings, const Flags& has_runs,
                                                Host& host) const {
    const Catalogue& catalogue = map_.catalogue;
    Flags is_used(map_.edge_count, 0);
    for (const Index half : rings.values) is_used[half / 2] = 1;
    const Groups<Pass> passes(map_.edge_count, [&](const auto& add) {
        for (Index span = 0; span < count_of(curve_); ++span) {
            const Piece& piece = catalogue.pieces[piece_of(span)];
            for (Index arc = piece.first_arc; arc < piece.first_arc + piece.arc_count; ++arc) {
                for (Index k = map_.noding.first_edge[arc]; k < map_.noding.stop_edge[arc]; ++k) {
                    const Index edge = map_.renumbering[k];
                    if (is_used[edge] != 0) add(edge, Pass{span, arc});
                }
            }
        }
    });
    std::vector<std::vector<Course>> found(rings.size());
    for (Index ring = 0; ring < rings.size(); ++ring) {
        host.poll(ring);
        std::vector<Course>& courses = found[ring];
        courses = in_runs(courses_of(rings[ring], chosen_passes(rings[ring], passes)), has_runs);
        if (courses.size() == 1 && courses[0].whole && has_runs[courses[0].curve] != 0)
            take_in_dots(courses[0]);
    }
    return found;
}

std::vector<Course> Courser::kept(Index curve, const Flags& edges) const {
    const Catalogue& catalogue = map_.catalogue;
    std::vector<Course> courses;
    for (Index span = catalogue.spans.offsets[curve]; span < catalogue.spans.offsets[curve + 1];
         ++span) {
        const auto [number, reversed] = catalogue.spans.values[span];
        Indices halves;
        Pass first{span, none}, last = first;
        const auto finish = [&] {
            if (!halves.empty()) courses.push_back(course_of(first, last, std::move(halves)));
            halves.clear();
        };
        for (Index n = 0; n < catalogue.pieces[number].arc_count; ++n) {
            const Index arc = outer_arc(span, false) + (reversed ? -n : n);
            const bool rightwards = catalogue.arcs[arc].forward != reversed;
            const Index low = map_.noding.first_edge[arc], high = map_.noding.stop_edge[arc];
            for (Index k = 0; k < high - low; ++k) {
                const Index edge = map_.renumbering[rightwards ? low + k : high - 1 - k];
                const Index half = 2 * edge + (rightwards ? 0 : 1);
                if (edges[edge] == 0 || !map_.noding.is_finite(map_.origin(half))) finish();
                if (edges[edge] == 0) continue;
                if (halves.empty()) first.arc = arc;
                last.arc = arc;
                halves.push_back(half);
            }
            if (is_unordered_[number] != 0) finish();
        }
        finish();
    }
    return courses;
}

}  // namespace curvemap
