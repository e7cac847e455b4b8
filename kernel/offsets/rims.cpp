// Why a band holds the points that it must.
//
// Let D = q - c. Its length is within r = 3 e / 4 of d, and its part along the track is at most s,
// the slant. The curvature towards the rim is at most (1 - m) / (d + e), for a margin m > 0.
//
// Walk from a point c(u) along its normal, and follow the segment D(t) that the walker x is on. Let
// f be half the squared distance from x to the track, by arc length. Then f' = 0 at u, |f'| <= s at
// t, and f'' >= m between them. So t cannot reach an end of the track, where D is a normal, and
// f(t) - f(u) <= s² / 2m. The walker leaves the band only at x = q(t), when it has gone at least
// √((d - r)² - s² / m). That is d - e for the greatest slant that is allowed.

#include "offsets/rims.h"

#include <algorithm>

#include "offsets/ranges.h"

namespace curvemap {
namespace {

constexpr int sample_count = 9;
// A fit must pass its samples with room for what lies between them, and for the play.
constexpr double sampled_share = 0.85, margin_share = 0.8;
constexpr double play_share = 1.0 / 48, handle_play_share = 1.0 / 64;
constexpr double least_end_cosine = -0.1;  // a cubic fits no wider turn well

double reach_error(double error) { return 0.75 * error; }

// The greatest s² / m. The factor allows for rounding here, and in the tests that use it.
double slant_room(double distance, double error) {
    const double reach = reach_error(error);
    return (error - reach) * (2 * distance - error - reach) * (1 - 0x1p-40);
}

double sample(int k) { return (k + 0.7) / (sample_count + 0.4); }

// `curvature` is called for parameters from 0 to 1.
template <class Curvature>
double sampled_margin(double reach, const Curvature& curvature) {
    double most = 0;
    for (int k = -1; k <= sample_count; ++k) {
        most = std::max(most, curvature(std::clamp(sample(k), 0.0, 1.0)));
    }
    return margin_share * (1 - most * reach);
}

Form<Interval> squared(const Vector<Form<Interval>>& vector) { return dot(vector, vector); }

}  // namespace

// The ends and their tangents are the offset's own. The lengths of the two handles are found by
// least squares, with errors along and across the track each weighed by what is allowed.
std::optional<Rim> fitted_rim(const Motion<double>& whole, const RimRequest& request) {
    const auto& [distance, error, low, high, start, end] = request;
    if (!(dot(start.normal, end.normal) > least_end_cosine)) return std::nullopt;
    const auto parameter = [&](double t) { return request.low + (request.high - request.low) * t; };
    const double margin = sampled_margin(
        distance + error, [&](double t) { return curvature_at(whole, parameter(t)); });
    if (!(margin > least_margin)) return std::nullopt;
    const double reach = reach_error(error),
                 slant = std::sqrt(margin * slant_room(distance, error));
    const Position first = start.at + start.normal * distance,
                   last = end.at + end.normal * distance;
    const Position onward = turned(start.normal), back = right_of(end.normal);

    struct Sample {
        Position normal, step, first_pull, last_pull;  // the step is from the track to the cubic
    };
    std::array<Sample, sample_count> samples;
    double aa = 0, ab = 0, bb = 0, a_goal = 0, b_goal = 0;
    for (int k = 0; k < sample_count; ++k) {
        const double t = sample(k), rest = 1 - t;
        const Station station = station_at(whole, parameter(t));
        const Sample own{station.normal,
                         first - station.at + (last - first) * (t * t * (3 - 2 * t)),
                         onward * (3 * t * rest * rest), back * (3 * t * t * rest)};
        samples[k] = own;
        for (const Position& axis : {own.normal, turned(own.normal) * (reach / slant)}) {
            const double a = dot(axis, own.first_pull), b = dot(axis, own.last_pull);
            const double goal = dot(axis, own.normal * distance - own.step);
            aa += a * a;
            ab += a * b;
            bb += b * b;
            a_goal += a * goal;
            b_goal += b * goal;
        }
    }
    const double determinant = aa * bb - ab * ab;
    const double a = (a_goal * bb - b_goal * ab) / determinant;
    const double b = (b_goal * aa - a_goal * ab) / determinant;
    if (!(a > 0 && b > 0)) return std::nullopt;
    for (const Sample& own : samples) {
        const Position step = own.step + own.first_pull * a + own.last_pull * b;
        if (!(std::abs(length_of(step) - distance) < sampled_share * reach &&
              std::abs(cross(own.normal, step)) < sampled_share * slant)) {
            return std::nullopt;
        }
    }
    return Rim{{first, first + onward * a, last + back * b, last},
               std::min(error * play_share, std::min(a, b) * handle_play_share)};
}

bool is_proved(const Rim& rim, const Track& part, double distance, double error) {
    const Motion<Interval> motion(part);
    const Path<Interval>& path = motion.path;
    const bool is_cubic = path.is_polynomial && path.degree() == 3;
    // D is step / weight.
    const Form<Interval> weight = is_cubic ? path.weight : raised(path.weight, path.degree() + 3);
    Vector<Form<Interval>> step, rim_heading;
    for (const int axis : {0, 1}) {
        const Form<Interval> own = form_of(3, [&](int k) {
            return (Interval(rim.points[k][axis], rim.play) - path.origin[axis]) * binomial(3, k);
        });
        rim_heading[axis] = derivative(own);
        step[axis] = is_cubic ? own - path.top[axis]
                              : own * path.weight - raised(path.top[axis], weight.degree());
    }
    const Form<Interval> square = squared(step), scale = weight * weight;
    const Interval longest = Interval(distance) + reach_error(error);
    const Interval shortest = Interval(distance) - reach_error(error);
    if (!is_positive_throughout(scale * (longest * longest) - square) ||
        !is_positive_throughout(square - scale * (shortest * shortest)) ||
        !is_positive_throughout(cross(step, motion.heading)) ||
        !is_positive_throughout(cross(step, rim_heading))) {
        return false;
    }

    const Motion<double> rough(part);
    const double margin =
        sampled_margin(distance + error, [&](double t) { return curvature_at(rough, t); });
    if (!(margin > least_margin)) return false;
    // Each bound is inflated by 2^-48, which covers the roundings on both sides of its test.
    const double sharpest = (1 - margin) / (distance + error);
    const double most_slant = margin * slant_room(distance, error);
    const Form<Interval> speed_squared = squared(motion.heading);
    const auto is_gentle = [&](const auto& found) {
        const auto& [bend, stall, speeds] = found;
        return bend.high <= 0 ||
               inflated(bend.high) < sharpest * stall.low * speeds.low * std::sqrt(speeds.low);
    };
    const auto is_upright = [&](const auto& found) {
        const auto& [along, weights, speeds] = found;
        return weights.low > 0 && inflated(along.size() * along.size()) <
                                      most_slant * weights.low * weights.low * speeds.low;
    };
    return holds_throughout<3>({motion.bend, motion.stall, speed_squared}, is_gentle) &&
           holds_throughout<3>({dot(step, motion.heading), weight, speed_squared}, is_upright);
}

}  // namespace curvemap
