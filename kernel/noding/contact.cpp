#include "noding/contact.h"

#include <algorithm>

#include "curves/points.h"
#include "noding/inheritance.h"

namespace curvemap {
namespace {

constexpr Index tasks_in_a_wave = 16;  // for each thread

Place place_in_range(const Catalogue& catalogue, Index number, const Point& point) {
    const Arc& arc = catalogue.arcs[number];
    const int axis = arc.sloped ? 0 : 1;
    const Sign after_start = compare(catalogue, point, catalogue.points[arc.start], axis);
    if (after_start == Sign::negative) return {};
    if (after_start == Sign::zero) return {Place::on, number, arc.start};
    const Sign after_end = compare(catalogue, point, catalogue.points[arc.end], axis);
    if (after_end == Sign::positive) return {};
    if (after_end == Sign::zero) return {Place::on, number, arc.end};
    return {is_decided(after_start * after_end) ? Place::on : Place::undecided, number};
}

// A point of a vertical or horizontal line has one of that line's own numbers.
void take_level(const Catalogue& catalogue, const Piece& piece, Point& point) {
    if (piece.kind != Kind::line) return;
    for (const int axis : {0, 1}) {
        const Number& level = catalogue.line_start(piece)[axis];
        if (compare(level, catalogue.line_end(piece)[axis]) != Sign::zero) continue;
        point.numbers[axis] = piece.start_number + axis;
        point.at[axis] = level.ball;
    }
}

bool are_apart(const Point& a, const Point& b) {
    return !b.is_finite() || is_decided(compare(a.at.x, b.at.x)) ||
           is_decided(compare(a.at.y, b.at.y));
}

// The exact tier knows a crossing by its arcs and its balls, so those must hold no other meeting of
// the same arcs: neither another crossing, nor an end. Two lines meet only once.
bool are_distinct(const Contact& contact, std::span<const Point> crossings) {
    const Catalogue& catalogue = contact.catalogue;
    if (contact.first.kind == Kind::line && contact.second.kind == Kind::line) return true;
    for (const Point& point : crossings) {
        for (const Point* other = crossings.data(); other != &point; ++other) {
            if (!are_apart(point, *other)) return false;
        }
        for (const Index arc : {point.first, point.second}) {
            for (const Index end : {catalogue.arcs[arc].start, catalogue.arcs[arc].end}) {
                if (!are_apart(point, catalogue.points[end])) return false;
            }
        }
    }
    return true;
}

// Runs one solver, and forgets what it found if it abstains.
template <class Solver>
bool attempt(const Contact& contact, const Solver& solver) {
    Findings& findings = contact.findings;
    const std::size_t points = findings.points.size(), meetings = findings.meetings.size();
    const std::size_t overlaps = findings.overlaps.size();
    const bool is_solved =
        solver(contact) && are_distinct(contact, std::span(findings.points).subspan(points));
    if (!is_solved) {
        findings.points.resize(points);
        findings.meetings.resize(meetings);
        findings.overlaps.resize(overlaps);
    }
    return is_solved;
}

bool solve_beziers(const Contact& contact) {
    const auto has_equation = [&](const Piece& piece) {
        return &contact.first != &contact.second &&
               contact.catalogue.beziers[piece.shape].degree <= most_implicit_degree;
    };
    const auto by_substitution = [&](const Contact& ordered) {
        return has_equation(ordered.second) && attempt(ordered, solve_by_substitution);
    };
    const auto by_subdivision = [&](const Contact& ordered) {
        return solve_by_subdivision(ordered,
                                    has_equation(ordered.first) || has_equation(ordered.second));
    };
    return attempt(contact, by_subdivision) || by_substitution(contact) ||
           by_substitution(contact.swapped());
}

bool solve(const Contact& contact) {
    const auto& [catalogue, first, second, findings] = contact;
    if (second.kind == Kind::foreign) {
        if (!second.has_equation()) return false;
        if (first.kind != Kind::foreign) return solve_drawn_and_equation(contact);
        return first.has_equation() &&
               (attempt(contact, solve_graph_and_equation) ||
                attempt(contact.swapped(), solve_graph_and_equation) ||
                solve_equations(contact, common_part(first.box, second.box)));
    }
    if (first.kind == Kind::dot) return solve_dot(contact);
    if (second.kind == Kind::line) return solve_lines(contact);
    if (first.kind == Kind::bezier) return solve_beziers(contact);
    if (second.kind == Kind::bezier) return solve_by_substitution(contact.swapped());
    if (first.kind == Kind::line) return solve_line_and_conic(contact);
    if (catalogue.is_circle(first) && catalogue.is_circle(second)) return solve_circles(contact);
    if (is_same_conic(catalogue, first, second)) return solve_one_conic(contact);
    return solve_by_substitution(catalogue.is_circle(first) ? contact.swapped() : contact);
}

void solve_each(const Catalogue& catalogue, std::span<const Pair> pairs, Findings& findings) {
    constexpr std::size_t lead = 8;
    for (std::size_t k = 0; k < pairs.size(); ++k) {
        if (k + 2 * lead < pairs.size()) {
            for (const Index piece : {pairs[k + 2 * lead].first, pairs[k + 2 * lead].second})
                prefetch(catalogue.pieces[piece]);
            for (const Index piece : {pairs[k + lead].first, pairs[k + lead].second})
                catalogue.expect(catalogue.pieces[piece]);
        }
        const Pair& pair = pairs[k];
        const Contact contact{catalogue, catalogue.pieces[pair.first],
                              catalogue.pieces[pair.second], findings};
        const bool is_ordered = contact.first.kind <= contact.second.kind;
        if (!attempt(is_ordered ? contact : contact.swapped(), solve))
            findings.unsolved.push_back(pair);
    }
}

// `remaining` is how many more such parts are to come. Room for them all saves copying.
template <class Item>
void move_onto(List<Item>& whole, List<Item>& part, std::size_t remaining) {
    if (whole.size() + part.size() > whole.capacity()) {
        const std::size_t expected = whole.size() + part.size() * (remaining + remaining / 2 + 1);
        whole.reserve(
            std::clamp(expected, whole.size() * 3 / 2, 16 * (whole.size() + part.size())));
    }
    whole.insert(whole.end(), part.begin(), part.end());
    part.clear();
}

// The time limit is polled between tasks, so they are shorter where pairs take longer.
Index task_size(const Catalogue& catalogue) {
    int degree = 1;
    for (const Equation& equation : catalogue.equations) degree = std::max(degree, equation.degree);
    return std::max(1, 2048 / (degree * degree * degree));
}

void gather(Catalogue& catalogue, Findings& all, Findings& part, Index remaining) {
    for (Meeting& meeting : part.meetings) {
        if (meeting.point < 0) meeting.point = count_of(catalogue.points) + ~meeting.point;
    }
    move_onto(catalogue.points, part.points, remaining);
    move_onto(all.meetings, part.meetings, remaining);
    move_onto(all.overlaps, part.overlaps, remaining);
    move_onto(all.unsolved, part.unsolved, remaining);
}

}  // namespace

bool Contact::add(Point point, const Place& on_first, const Place& on_second,
                  bool transversal) const {
    if (on_first.state == Place::off || on_second.state == Place::off) return true;
    if (on_first.state == Place::undecided || on_second.state == Place::undecided) return false;
    if (on_first.end != none && on_second.end != none) return true;
    if (on_first.end != none || on_second.end != none) {
        const Index end = std::max(on_first.end, on_second.end);
        findings.meetings.push_back({end, on_first.arc, on_second.arc, false});
        return true;
    }
    if (!point.at.x.is_finite() || !point.at.y.is_finite()) return false;
    take_level(catalogue, first, point);
    take_level(catalogue, second, point);
    point.first = on_first.arc;
    point.second = on_second.arc;
    findings.meetings.push_back(
        {~count_of(findings.points), point.first, point.second, transversal});
    findings.points.push_back(point);
    return true;
}

Place place_on(const Catalogue& catalogue, const Piece& piece, const Point& point) {
    if (piece.kind == Kind::line) return place_in_range(catalogue, piece.first_arc, point);
    if (piece.start != none && !piece.box.meets(box_round(point.at))) return {};
    const Sign half = half_of(catalogue, piece, point);
    if (!is_decided(half)) return {Place::undecided};
    for (Index arc = piece.first_arc; arc < piece.first_arc + piece.arc_count; ++arc) {
        if (half == positive_if(!catalogue.arcs[arc].upper)) continue;
        if (piece.start == none && half != Sign::zero) return {Place::on, arc};
        const Place place = place_in_range(catalogue, arc, point);
        if (place.state != Place::off) return place;
    }
    return {};
}

Place place_on_equation(const Catalogue& catalogue, const Piece& piece, const Vector<Wide>& at) {
    const std::optional<Index> arc = catalogue.equations[piece.shape].arc_through(at);
    return arc ? Place{Place::on, piece.first_arc + *arc} : Place{Place::undecided};
}

Place place_at(const Catalogue& catalogue, const Piece& bezier, const Wide& t) {
    const std::vector<Wide>& cuts = catalogue.beziers[bezier.shape].cuts;
    for (Index k = 0; k < count_of(cuts); ++k) {
        const Sign side = compare(t, cuts[k]);
        if (!is_decided(side)) return {Place::undecided};
        if (side == Sign::negative)
            return k == 0 ? Place{} : Place{Place::on, bezier.first_arc + k - 1};
    }
    return {};
}

bool solve_pair_within(Catalogue& catalogue, const Pair& pair, const Box& within,
                       Findings& findings) {
    Findings part;
    const Contact contact{catalogue, catalogue.pieces[pair.first], catalogue.pieces[pair.second],
                          part};
    const Box box = common_part(within, common_part(contact.first.box, contact.second.box));
    const bool is_solved =
        attempt(contact, [&](const Contact& own) { return solve_equations(own, box); });
    gather(catalogue, findings, part, 0);
    if (is_solved) {
        const auto place =
            std::lower_bound(findings.unsolved.begin(), findings.unsolved.end(), pair);
        if (place != findings.unsolved.end() && *place == pair) findings.unsolved.erase(place);
    }
    return is_solved;
}

Findings solve_pairs(Catalogue& catalogue, Host& host, double crowding, Inheritance& inheritance) {
    List<Pair> pairs = candidate_pairs(catalogue, host, crowding);
    std::erase_if(pairs, [&](const Pair& pair) { return inheritance.settles(pair); });
    for (Index number = 0; number < count_of(catalogue.pieces); ++number) {
        const Piece& piece = catalogue.pieces[number];
        if (piece.kind == Kind::bezier && piece.arc_count > 1) pairs.push_back({number, number});
    }
    const Index pairs_in_a_task = task_size(catalogue);
    const Index tasks = (count_of(pairs) + pairs_in_a_task - 1) / pairs_in_a_task;
    // The threads take a wave of tasks at a time, so that the same few lists hold what they find.
    const Index threads = std::min(host.threads(), tasks);
    std::vector<Findings> parts(threads > 1 ? threads * tasks_in_a_wave : 1);
    Findings all;
    gather(catalogue, all, inheritance.crossings, 0);
    for (Index first = 0; first < tasks; first += count_of(parts)) {
        host.report("batches", first, tasks);
        const Index count = std::min(count_of(parts), tasks - first);
        share_out(host, count, [&](Index task) {
            const auto rest = std::span(pairs).subspan(static_cast<std::size_t>(pairs_in_a_task) *
                                                       (first + task));
            solve_each(catalogue, rest.first(std::min<std::size_t>(rest.size(), pairs_in_a_task)),
                       parts[task]);
        });
        for (Index task = 0; task < count; ++task) {
            gather(catalogue, all, parts[task], tasks - first - task - 1);
        }
    }
    if (tasks > 0) host.report("batches", tasks, tasks);
    std::sort(all.unsolved.begin(), all.unsolved.end());
    return all;
}

}  // namespace curvemap
