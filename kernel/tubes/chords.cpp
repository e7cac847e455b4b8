#include "tubes/chords.h"

namespace curvemap {
namespace {

constexpr int most_depth = 30;

class Chords {
public:
    Chords(double slack, int least_depth) : slack_(slack), least_depth_(least_depth) {}

    std::optional<std::vector<Corner>> along(const Sleeve& sleeve) {
        const auto& joints = sleeve.joints();
        corners_.push_back({as<Interval>(joints[0].point), true});
        for (std::size_t k = 0; k + 1 < joints.size(); ++k) {
            const auto& [tube, is_backwards] = sleeve.links()[k];
            const Corner end{as<Interval>(joints[k + 1].point), joints[k + 1].is_station};
            if (!tube) {
                if (!is_near_chord(end.point, infinity, 0)) return std::nullopt;
                corners_.push_back(end);
                continue;
            }
            bend_ = Majorant(derivative_of(derivative_of(tube->spine))).within(tube->exit);
            const double entry = tube->entry.low(), exit = tube->exit;
            if (!follow(*tube, is_backwards ? exit : entry, is_backwards ? entry : exit, end, 0))
                return std::nullopt;
        }
        return std::move(corners_);
    }

private:
    // From the latest corner to another, between two parameters.
    bool follow(const Tube& tube, double from, double to, const Corner& end, int depth) {
        // The spine is within bend span² / 8 of its chord, across. The arc, and so its own chord,
        // are each within the radius of those. The entry is a ball, so either order may be its.
        const double span = inflated(std::abs(to - from));
        const double off = inflated((bend_ * span * span / 8 + 2 * tube.radius) * tube.unit);
        const double middle = from / 2 + to / 2;
        const bool can_halve = depth < most_depth && middle > tube.entry.high();
        if ((depth >= least_depth_ || !can_halve) && is_near_chord(end.point, off, tube.axis)) {
            corners_.push_back(end);
            return true;
        }
        return can_halve && follow(tube, from, middle, {tube.point(middle), false}, depth + 1) &&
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
        return distance <= slack_;
    }

    double slack_;
    int least_depth_;
    double bend_ = 0;  // bounds the second derivative of the spine that is being followed
    std::vector<Corner> corners_;
};

}  // namespace

std::optional<std::vector<Corner>> corners_in(const Sleeve& sleeve, double slack, int least_depth) {
    return Chords(slack, least_depth).along(sleeve);
}

// Where the arc is steep, an error across it is a far larger one in a height. So tubes are far
// thinner than the tolerance; asking that as an area lets them widen towards a singular end.
Sleeve sleeve_for_drawing(Support& support, const Vector<Wide>& start, const Vector<Wide>& end,
                          double tolerance) {
    const Goal goal{.area = 0x1p-20 * tolerance * (end.x - start.x).mid,
                    .radius = 0x1p-12 * tolerance,
                    .rise = tolerance / 128};
    return {support, start, end, goal};
}

}  // namespace curvemap
