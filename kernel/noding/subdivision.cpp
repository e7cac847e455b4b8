// Two Béziers, or one with itself, by subdivision.
//
// Each pair of parts is proved to be apart, to share only an end, or to cross once. Parts with no
// parallel tangents meet at most once, and interval Newton then proves the crossing and encloses
// it.

#include <algorithm>

#include "curves/newton.h"
#include "noding/contact.h"
#include "noding/parts.h"
#include "numbers/roots.h"

namespace curvemap {
namespace {

constexpr int most_pairs = 4000, most_pairs_before_fallback = 40;
constexpr int newton_steps = 8, proving_steps = 3;

// The point and the derivative, roughly.
std::pair<Vector<double>, Vector<double>> motion(Net net, double t) {
    Vector<double> velocity{};
    for (int count = net.degree; count > 0; --count) {
        for (int k = 0; k < count; ++k) {
            const double before = net.weights[k], after = net.weights[k + 1];
            const Vector<double> side = net.points[k + 1] - net.points[k];
            const double inverse = net.has_weights ? 1 / (before + (after - before) * t) : 1;
            net.weights[k] = before + (after - before) * t;
            net.points[k] = net.points[k] + side * (t * after * inverse);
            velocity = side * (net.degree * before * after * inverse * inverse);
        }
    }
    return {net.points[0], velocity};
}

class Subdivision {
public:
    Subdivision(const Contact& contact, int budget) : contact_(contact), budget_(budget) {}

    Part whole(const Piece& piece) const {
        const Controls controls = contact_.catalogue.controls(piece);
        const auto repeats = [&](bool at_end) {
            return std::min(controls.repeats(0, at_end), controls.repeats(1, at_end));
        };
        return {Net(controls, shape(contact_.first).path.origin),
                {piece.start, piece.end},
                {repeats(false), repeats(true)}};
    }

    bool with_itself(Part part) {
        if (is_simple(part)) return true;
        if (!may_split(part)) return false;
        const Part after = part.split(--last_joint_);
        return with_itself(part) && with_itself(after) && between(part, after);
    }

    bool between(const Part& a, const Part& b) {
        bool is_joined = false;
        for (const int a_end : {0, 1}) {
            for (const int b_end : {0, 1}) {
                if (a.ends[a_end] == none || a.ends[a_end] != b.ends[b_end]) continue;
                if (part_ways(a, a_end, b, b_end)) return true;
                is_joined = true;
            }
        }
        const Vector<double> a_chord = a.net.last() - a.net.points[0];
        const Vector<double> b_chord = b.net.last() - b.net.points[0];
        if (!is_joined && (are_apart(a_chord, a.net, b.net) || are_apart(b_chord, a.net, b.net) ||
                           are_apart({1, 0}, a.net, b.net) || are_apart({0, 1}, a.net, b.net))) {
            return true;
        }
        if (are_never_parallel(a, b)) {
            if (is_joined) return true;
            if (const auto times = guessed_crossing(a.net, b.net))
                return add_crossing(a, b, *times);
        }
        const auto extent = [](const Net& net) {
            const Box box = net.hull();
            return taxicab(box.high - box.low);
        };
        const bool splits_first = extent(a.net) > extent(b.net);
        Part before = splits_first ? a : b;
        if (!may_split(before)) return false;
        const Part after = before.split(none);
        return splits_first ? between(before, b) && between(after, b)
                            : between(a, before) && between(a, after);
    }

private:
    const BezierShape& shape(const Piece& piece) const {
        return contact_.catalogue.beziers[piece.shape];
    }

    bool may_split(const Part& part) {
        return --budget_ >= 0 && part.net.high - part.net.low > std::ldexp(2.0, -most_halvings);
    }

    // The curves' parameters, if Newton's method in doubles settles inside both parts.
    static std::optional<Vector<double>> guessed_crossing(const Net& a, const Net& b) {
        Vector<double> times{0.5, 0.5};
        for (int step = 0; step < newton_steps; ++step) {
            const auto [p, along_a] = motion(a, times.x);
            const auto [q, along_b] = motion(b, times.y);
            const Vector<double> change =
                Vector<double>{cross(q - p, along_b), cross(q - p, along_a)} *
                (1 / cross(along_a, along_b));
            times = times + change;
            const double stray = std::max(std::abs(times.x - 0.5), std::abs(times.y - 0.5));
            if (!(stray < 1)) break;
            if (taxicab(change) > 0x1p-30) continue;
            if (stray >= 0.5) break;
            return Vector<double>{a.low + (a.high - a.low) * times.x,
                                  b.low + (b.high - b.low) * times.y};
        }
        return std::nullopt;
    }

    // A shallow crossing takes several steps to be known as closely as a plain one.
    bool add_crossing(const Part& a, const Part& b, const Vector<double>& guess) const {
        const BezierShape &first = shape(contact_.first), &second = shape(contact_.second);
        Vector<Wide> times{guess.x, guess.y}, at;
        for (int pass = 0; pass < proving_steps; ++pass) {
            times.x.rad = times.y.rad = 0;
            at = first.path.at(times.x);
            Jacobian jacobian;
            const auto step = proved_step(
                as<Interval>(at - second.path.at(times.y)), [&](const Vector<double>& reach) {
                    const Vector<Interval> range =
                        as<Interval>(times) + Vector<Interval>{{0, reach.x}, {0, reach.y}};
                    const Vector<Interval> back = second.velocity(range.y);
                    return jacobian = {first.velocity(range.x), {-back.x, -back.y}};
                });
            if (!step) return false;
            times = times + Vector<Wide>{Wide(step->x), Wide(step->y)};
            // By the mean value theorem, with the velocity over the whole range that the step is
            // in.
            const Vector<Interval> shift = jacobian.first * step->x;
            at = at + Vector<Wide>{Wide(shift.x), Wide(shift.y)};
            if (step->x.rad + step->y.rad < tight_parameter) break;
        }
        const auto is_inside = [](const Wide& time, const Net& net) {
            return compare(time, net.low) * compare(time, net.high) == Sign::negative;
        };
        return is_inside(times.x, a.net) && is_inside(times.y, b.net) &&
               contact_.add({at, {none, none}, none, none, Origin::crossing},
                            place_at(contact_.catalogue, contact_.first, times.x),
                            place_at(contact_.catalogue, contact_.second, times.y), true);
    }

    const Contact& contact_;
    int budget_;
    Index last_joint_ = none;
};

}  // namespace

bool solve_by_subdivision(const Contact& contact, bool has_fallback) {
    Subdivision search(contact, has_fallback ? most_pairs_before_fallback : most_pairs);
    const Part first = search.whole(contact.first), second = search.whole(contact.second);
    // Products of coordinates must not overflow.
    if (!(first.net.size + first.net.error + second.net.size + second.net.error < 1e150))
        return false;
    return &contact.first == &contact.second ? search.with_itself(first)
                                             : search.between(first, second);
}

}  // namespace curvemap
