#include "linework/sleeve_samples.h"

#include "linework/samples.h"

namespace curvemap {
namespace {

// The arc is first followed by a fine polyline, to within this share of the slack. Samples are
// then chosen among its corners.
constexpr double fine_share = 1.0 / 16;

class SleeveSampler {
public:
    SleeveSampler(const Sleeve& sleeve, std::vector<Corner> corners, double tolerance)
        : sleeve_(sleeve),
          slack_(slack_share * tolerance),
          height_error_(height_share * tolerance),
          corners_(std::move(corners)) {}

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
    // Whether the arc between two corners is within the slack of its chord. The points near a
    // segment are a convex set, so it suffices to look at the fine polyline's corners.
    bool spans(std::size_t from, std::size_t to) const {
        const Vector<Interval>&start = corners_[from].point, &end = corners_[to].point;
        const auto scaled = [&](const Vector<Interval>& point) {
            return Vector<Interval>{(Interval(point.x.mid) - start.x.mid) / slack_,
                                    (Interval(point.y.mid) - start.y.mid) / slack_};
        };
        const Vector<Interval> chord = scaled(end);
        const Interval ends =
            Interval(std::max(corners_[from].spread(), corners_[to].spread())) / slack_;
        for (std::size_t k = from; k <= to; ++k) {
            const Vector<Interval> offset = scaled(corners_[k].point);
            const double share = dot(offset, chord).mid / dot(chord, chord).mid;
            const Vector<Interval> gap = offset - chord * (share > 0 ? std::min(share, 1.0) : 0.0);
            const Interval own = Interval(corners_[k].spread()) / slack_;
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
    std::vector<Corner> corners_;
};

}  // namespace

std::optional<std::vector<Vector<double>>> samples_in(const Sleeve& sleeve, double left,
                                                      double right, double tolerance) {
    auto corners = corners_in(sleeve, fine_share * slack_share * tolerance, 0);
    if (!corners) return std::nullopt;
    return SleeveSampler(sleeve, std::move(*corners), tolerance).choose(left, right);
}

}  // namespace curvemap
