#include "linework/sleeve_samples.h"

#include "linework/samples.h"

namespace curvemap {
namespace {

// The arc is first followed by a fine polyline, to within this share of the slack. Samples are
// then chosen among its corners.
constexpr double fine_share = 1.0 / 16;
constexpr int most_fine_depth = 30;

double spread_of(const Vector<Interval>& point) { return inflated(point.x.rad + point.y.rad); }

class SleeveSampler {
public:
    SleeveSampler(const Sleeve& sleeve, double tolerance)
        : sleeve_(sleeve),
          slack_(slack_share * tolerance),
          height_error_(height_share * tolerance) {}

    bool follow() {
        const auto& joints = sleeve_.joints();
        corners_.push_back({as<Interval>(joints[0].point), true});
        for (std::size_t k = 0; k + 1 < joints.size(); ++k) {
            const auto& [tube, is_backwards] = sleeve_.links()[k];
            const Corner end{as<Interval>(joints[k + 1].point), joints[k + 1].is_station};
            if (!tube) {
                if (!is_near_chord(end.point, infinity, 0)) return false;
                corners_.push_back(end);
                continue;
            }
            bend_ = Majorant(derivative_of(derivative_of(tube->spine))).within(tube->exit);
            const double entry = tube->entry.low(), exit = tube->exit;
            if (!follow(*tube, is_backwards ? exit : entry, is_backwards ? entry : exit, end, 0))
                return false;
        }
        return true;
    }

    // Each chord goes as far as it can, but stops at a turn, so that the summits show.
    std::optional<std::vector<Vector<double>>> choose(double left, double right) {
        std::vector<Vector<double>> samples;
        const std::size_t last = corners_.size() - 1;
        for (std::size_t from = 0;;) {
            std::size_t to = from + 1;
            while (to < last && !is_summit(to, left, right) && spans(from, to + 1)) ++to;
            if (to == last && spans(from, to)) return samples;
            while (to > from &&
                   (to == last || !becomes_sample(to, left, right) || !spans(from, to)))
                --to;
            if (to == from) return std::nullopt;
            samples.push_back({corners_[to].point.x.mid, corners_[to].point.y.mid});
            left = samples.back().x;
            from = to;
        }
    }

private:
    struct Corner {
        Vector<Interval> point;
        bool is_station;
    };

    // From the latest corner to another, between two parameters.
    bool follow(const Tube& tube, double from, double to, const Corner& end, int depth) {
        // The spine is within bend span² / 8 of its chord, across. The arc, and so its own chord,
        // are each within the radius of those. The entry is a ball, so either order may be its.
        const double span = inflated(std::abs(to - from));
        const double off = inflated((bend_ * span * span / 8 + 2 * tube.radius) * tube.unit);
        if (is_near_chord(end.point, off, tube.axis)) {
            corners_.push_back(end);
            return true;
        }
        const double middle = from / 2 + to / 2;
        return depth < most_fine_depth && middle > tube.entry.high() &&
               follow(tube, from, middle, {tube.point(middle), false}, depth + 1) &&
               follow(tube, middle, to, end, depth + 1);
    }

    // A monotone arc lies in its chord's box, so it is as near to the chord as to its line. It is
    // at most `off` from that, measured across an axis.
    bool is_near_chord(const Vector<Interval>& end, double off, int axis) const {
        const Vector<Interval> chord = end - corners_.back().point;
        const Interval across(std::abs(chord[1 - axis].mid), chord[1 - axis].rad);
        double distance = std::min({off, chord.x.size(), chord.y.size()});
        if (across.low() > 0)
            distance =
                std::min(distance, inflated(off * inflated(chord[axis].size() / across.low())));
        return distance <= fine_share * slack_;
    }

    // Whether the arc between two corners is within the slack of its chord. The points near a
    // segment are a convex set, so it suffices to look at the fine polyline's corners.
    bool spans(std::size_t from, std::size_t to) const {
        const Vector<Interval>&start = corners_[from].point, &end = corners_[to].point;
        const auto scaled = [&](const Vector<Interval>& point) {
            return Vector<Interval>{(Interval(point.x.mid) - start.x.mid) / slack_,
                                    (Interval(point.y.mid) - start.y.mid) / slack_};
        };
        const Vector<Interval> chord = scaled(end);
        const Interval ends = Interval(std::max(spread_of(start), spread_of(end))) / slack_;
        for (std::size_t k = from; k <= to; ++k) {
            const Vector<Interval> offset = scaled(corners_[k].point);
            const double share = dot(offset, chord).mid / dot(chord, chord).mid;
            const Vector<Interval> gap = offset - chord * (share > 0 ? std::min(share, 1.0) : 0.0);
            const Interval own = Interval(spread_of(corners_[k].point)) / slack_;
            if (!((sqrt(dot(gap, gap)) + ends + own).size() <= 1 - fine_share)) return false;
        }
        return true;
    }

    bool is_summit(std::size_t corner, double left, double right) {
        return corners_[corner].is_station && becomes_sample(corner, left, right);
    }

    // Widens the corner to hold the arc at every x that rounds to its own, if that is little.
    bool becomes_sample(std::size_t corner, double left, double right) {
        Vector<Interval>& point = corners_[corner].point;
        if (!(left < point.x.mid && point.x.mid < right)) return false;
        const Interval x(point.x.mid, std::max(point.x.rad, Interval::rounded(point.x.mid).rad));
        const double error = (sleeve_.height(x) - point.y.mid).size();
        if (!(error <= height_error_)) return false;
        point = {x, {point.y.mid, std::max(point.y.rad, error)}};
        return true;
    }

    const Sleeve& sleeve_;
    double slack_, height_error_;
    double bend_ = 0;  // bounds the second derivative of the spine that is being followed
    std::vector<Corner> corners_;
};

}  // namespace

// Where the arc is steep, an error across it is a far larger one in a height. So tubes are far
// thinner than the tolerance; asking that as an area lets them widen towards a singular end.
Sleeve sleeve_for_drawing(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
                          double tolerance) {
    const Goal goal{.area = 0x1p-20 * tolerance * (end.x - start.x).mid,
                    .radius = 0x1p-12 * tolerance,
                    .rise = height_share * tolerance / 2};
    return {support, start, end, goal};
}

std::optional<std::vector<Vector<double>>> samples_in(const Sleeve& sleeve, double left,
                                                      double right, double tolerance) {
    SleeveSampler sampler(sleeve, tolerance);
    return sampler.follow() ? sampler.choose(left, right) : std::nullopt;
}

}  // namespace curvemap
