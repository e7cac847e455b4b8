#include "offsets/biarcs.h"

#include <algorithm>

#include "offsets/ranges.h"

namespace curvemap {
namespace {

constexpr double widest_angle = 1.2;  // between the chord and a tangent
constexpr int biarc_samples = 7, halvings = 52;
constexpr double biarc_share = 0.9;

Position rotated(const Position& a, double angle) {
    return a * std::cos(angle) + turned(a) * std::sin(angle);
}

Bend bend_between(const Station& start, const Station& end, double sweep) {
    return {start, end, sweep, 2 * std::sin(sweep / 2) / length_of(end.at - start.at)};
}

// For a step v from the bend's start, its normal n and its curvature k, let F = k |v|² / 2 + n v.
// The distance to the circle is 2 |F| / (1 + √(1 + 2 k F)). That is at most the error e if
// |F| <= e (1 - |k| e / 2) and |k| e <= 1, and in any case if |F| <= e / 2.
double most_power(const Bend& bend, double error) {
    return error * (1 - std::min(std::abs(bend.curvature) * error, 1.0) / 2) * (1 - 0x1p-40);
}

bool is_near(const Bend& bend, const Position& point, double error) {
    const Position step = point - bend.start.at;
    return std::abs(bend.curvature * dot(step, step) / 2 + dot(bend.start.normal, step)) <
           most_power(bend, error);
}

// The track stays near the circle, and goes round it one way by less than a turn. So each of its
// points can be slid straight onto the arc.
bool runs_along(const Track& part, const Bend& bend, double error) {
    if (!part.is_bent()) return false;
    const Motion<Interval> motion(part);
    const Form<Interval>& weight = motion.path.weight;
    const Vector<Form<Interval>> step{motion.path.beyond(0, bend.start.at.x),
                                      motion.path.beyond(1, bend.start.at.y)};
    const auto along = [](const Vector<Form<Interval>>& vector, const Position& way) {
        return vector.x * way.x + vector.y * way.y;
    };
    const Form<Interval> power =
        dot(step, step) * (bend.curvature / 2) + along(step, bend.start.normal) * weight;
    const Form<Interval> room = weight * weight * most_power(bend, error);
    const Vector<Form<Interval>> gradient{step.x * bend.curvature + weight * bend.start.normal.x,
                                          step.y * bend.curvature + weight * bend.start.normal.y};
    return is_positive_throughout(room - power) && is_positive_throughout(room + power) &&
           is_positive_throughout(cross(gradient, motion.heading)) &&
           is_positive_throughout(along(motion.heading, bend.end.at - bend.start.at));
}

}  // namespace

// The two arcs have equal chords.
std::optional<Biarc> proved_biarc(const Track& part, const Station& start, const Station& end,
                                  double error) {
    const Position chord = end.at - start.at, across = right_of(chord);
    const auto angle_of = [&](const Position& normal) {
        return std::atan2(cross(across, normal), dot(across, normal));
    };
    const double first = angle_of(start.normal), last = angle_of(end.normal);
    if (!(std::abs(first) < widest_angle && std::abs(last) < widest_angle)) return std::nullopt;
    const double middle = -(first + last) / 2;
    const Station joint{start.at + (chord - across * std::tan((first - last) / 4)) * 0.5,
                        rotated(across * (1 / length_of(across)), middle)};
    const Biarc arcs{bend_between(start, joint, middle - first),
                     bend_between(joint, end, last - middle)};

    const Path<double> path = Motion<double>(part).path;
    const auto past_joint = [&](const Position& point) {
        return cross(joint.normal, point - joint.at);
    };
    for (int k = 1; k <= biarc_samples; ++k) {
        const Position point = path.at(k / (biarc_samples + 1.0));
        if (!is_near(arcs[past_joint(point) > 0], point, biarc_share * error)) return std::nullopt;
    }
    double low = 0, high = 1;
    for (int step = 0; step < halvings; ++step) {
        const double t = (low + high) / 2;
        (past_joint(path.at(t)) > 0 ? high : low) = t;
    }
    const Track before = part.part(0, high), after = part.part(high, 1);
    // The halves are rounded, and meet a little off the joint's normal.
    const double room = error - 4 * part_error * part.size() - std::abs(past_joint(before.last()));
    if (!runs_along(before, arcs[0], room) || !runs_along(after, arcs[1], room))
        return std::nullopt;
    return arcs;
}

}  // namespace curvemap
