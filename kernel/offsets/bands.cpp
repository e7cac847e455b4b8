#include "offsets/bands.h"

#include <algorithm>

namespace curvemap {
namespace {

constexpr int probe_count = 32, zone_halvings = 30, stall_steps = 90, stretchings = 3;
constexpr double stalling_share = 0.1;  // of the greatest speed
constexpr double stall_error_share = 1.0 / 8;
constexpr double least_step = 0x1p-48;

// Works along a track that does not stop.
class Cutter {
public:
    Cutter(const Track& track, const BandRequest& request, std::vector<Band>& bands)
        : track_(track), motion_(track), request_(request), bands_(bands), here_(station(0)) {}

    void run() {
        if (request_.wants_arcs) return cover(1, false);
        bool is_tight = is_tight_at(0);
        for (int k = 1; k <= probe_count; ++k) {
            double low = (k - 1.0) / probe_count, high = 1.0 * k / probe_count;
            if (is_tight_at(high) == is_tight) continue;
            for (int step = 0; step < zone_halvings; ++step) {
                const double t = (low + high) / 2;
                (is_tight_at(t) == is_tight ? low : high) = t;
            }
            cover(is_tight ? high : low, !is_tight);
            is_tight = !is_tight;
        }
        cover(1, !is_tight);
    }

private:
    bool is_tight_at(double t) const {
        return curvature_at(motion_, t) * (request_.distance + request_.error) >
               1 - 2 * least_margin;
    }

    Station station(double t) const {
        Station found = station_at(motion_, t);
        if (t == 1) found.at = track_.last();
        return found;
    }

    Track part_to(double t, const Station& end) const {
        Track part = track_.part(done_, t);
        // The ends move by a rounding, and so must the handles that have no length.
        for (int k = part.repeats(false); k >= 0; --k) part.points[k] = here_.at;
        for (int k = part.repeats(true); k >= 0; --k) part.points[part.degree - k] = end.at;
        return part;
    }

    void cover(double limit, bool tries_rims) {
        while (done_ < limit) {
            if (tries_rims && add_rim(limit)) continue;
            // Where a rim has just failed, rims are tried again after a short way.
            const double stop = tries_rims ? std::min(limit, done_ + 1.0 / probe_count) : limit;
            if (!add_biarc(stop)) add_stride(stop);
        }
    }

    // About the furthest parameter, up to the limit, at which a part can end; or `done_`.
    template <class Fits>
    double furthest(double limit, const Fits& fits) const {
        if (fits(limit)) return limit;
        double step = std::min((limit - done_) / 2, 4 * last_step_);
        while (!fits(done_ + step)) {
            if (step < least_step || track_.part(done_, done_ + step).size() < request_.error / 2) {
                return done_;
            }
            step /= 2;
        }
        if (2 * step == limit - done_) return done_ + step;
        double change = step;
        for (int k = 0; k < stretchings; ++k) {
            change /= 2;
            if (done_ + step + change < limit && fits(done_ + step + change)) step += change;
        }
        return done_ + step;
    }

    void advance(double t, const Station& end) {
        last_step_ = std::max(t - done_, 1.0 / probe_count / probe_count);
        done_ = t;
        here_ = end;
    }

    bool add_rim(double limit) {
        Rimmed best{};
        const double t = furthest(limit, [&](double high) {
            const Station end = station(high);
            const auto rim =
                fitted_rim(motion_, {request_.distance, request_.error, done_, high, here_, end});
            if (!rim) return false;
            const Track part = part_to(high, end);
            if (!part.is_bent() || !is_proved(*rim, part, request_.distance, request_.error)) {
                return false;
            }
            best = {here_, end, *rim};
            return true;
        });
        if (t == done_) return false;
        bands_.emplace_back(best);
        advance(t, best.end);
        return true;
    }

    bool add_biarc(double limit) {
        Biarc best{};
        const double t = furthest(limit, [&](double high) {
            const Station end = station(high);
            const Track part = part_to(high, end);
            const auto arcs =
                part.is_bent() ? proved_biarc(part, here_, end, request_.error) : std::nullopt;
            if (arcs) best = *arcs;
            return arcs.has_value();
        });
        if (t == done_) return false;
        bands_.insert(bands_.end(), best.begin(), best.end());
        advance(t, best[1].end);
        return true;
    }

    void add_stride(double limit) {
        double t = limit;
        while (t > done_ && !(track_.part(done_, t).size() <= request_.error)) {
            t = std::min(done_ + (t - done_) / 2, std::nextafter(t, 0.0));
        }
        if (!(t > done_)) throw std::range_error("a curve's weights are too uneven for an offset");
        const Station end = station(t);
        bands_.emplace_back(Stride{here_.at, end.at});
        advance(t, end);
    }

    const Track& track_;
    const Motion<double> motion_;
    const BandRequest request_;
    std::vector<Band>& bands_;
    Station here_;
    double done_ = 0, last_step_ = 1;
};

// The inner parameters at which the track is slowest, and slow.
std::vector<double> slow_places(const Track& track) {
    const Path<double> path = Motion<double>(track).path;
    const Vector<Form<double>> pace{path.pace(0), path.pace(1)};
    const auto speed = [&](double t) { return length_of({pace.x(t), pace.y(t)}); };
    std::array<double, probe_count + 1> speeds{};
    for (int k = 0; k <= probe_count; ++k) speeds[k] = speed(1.0 * k / probe_count);
    const double slow = stalling_share * std::ranges::max(speeds);
    std::vector<double> places;
    for (int k = 1; k < probe_count; ++k) {
        if (!(speeds[k] < slow && speeds[k] <= speeds[k - 1] && speeds[k] < speeds[k + 1]))
            continue;
        double low = (k - 1.0) / probe_count, high = (k + 1.0) / probe_count;
        for (int step = 0; step < stall_steps; ++step) {
            const double third = (high - low) / 3;
            if (speed(low + third) < speed(high - third)) {
                high -= third;
            } else {
                low += third;
            }
        }
        places.push_back(low);
    }
    return places;
}

void add_bands(const Track& track, const BandRequest& request, std::vector<Band>& bands) {
    if (!track.is_bent() || track.is_straight(request.straightness)) {
        bands.emplace_back(Stride{track.points[0], track.last()});
    } else {
        Cutter(track, request, bands).run();
    }
}

// The track is cut where it all but stops, and the short handles there are given no length. That
// moves no point further than a handle is moved, and turns a cusp into a plain corner.
void add_bands_between_stops(const Track& track, BandRequest request, std::vector<Band>& bands) {
    const double shortest = stall_error_share * request.error;
    std::vector<double> stops = slow_places(track);
    std::erase_if(stops, [&](double t) {
        const Track before = track.part(0, t), after = track.part(t, 1);
        return !(length_of(before.last() - before.points[track.degree - 1]) <= shortest &&
                 length_of(after.points[1] - after.points[0]) <= shortest);
    });
    if (!stops.empty()) request.error -= 2 * shortest;
    stops.push_back(1);
    double low = 0;
    Position start = track.points[0];
    for (const double high : stops) {
        Track part = track.part(low, high);
        if (low > 0) part.points[0] = part.points[1] = start;
        if (high < 1) part.points[track.degree - 1] = part.last();
        add_bands(part, request, bands);
        low = high;
        start = part.last();
    }
}

Track as_cubic(const Track& quadratic) {
    const auto& [start, middle, end] =
        std::array{quadratic.points[0], quadratic.points[1], quadratic.points[2]};
    return {3,
            false,
            {start, start + (middle - start) * (2.0 / 3), end + (middle - end) * (2.0 / 3), end},
            {1, 1, 1, 1}};
}

}  // namespace

// The work is done from the first point, and in units of a power of two near the size, so that
// neither a far place nor an odd scale costs digits.
std::optional<std::vector<Band>> bands_along(const Track& track, const BandRequest& request) {
    const Position origin = track.points[0];
    double extent = request.distance;
    for (int k = 1; k <= track.degree; ++k)
        extent = std::max(extent, taxicab(track.points[k] - origin));
    const double unit = std::ldexp(1.0, std::ilogb(extent));
    Track local = track;
    for (int k = 0; k <= track.degree; ++k)
        local.points[k] = (track.points[k] - origin) * (1 / unit);
    if (local.degree == 2 && !local.has_weights) local = as_cubic(local);
    // A band's track is a part of a part, and then has its ends moved onto its neighbours'.
    const double error = request.error / unit - 3 * part_error * local.size();
    if (!(error > part_error * local.size())) return std::nullopt;

    std::vector<Band> bands;
    const BandRequest own{request.distance / unit, error,
                          std::min(request.straightness / unit, error / 2), request.wants_arcs};
    if (local.is_bent()) {
        add_bands_between_stops(local, own, bands);
    } else {
        add_bands(local, own, bands);
    }

    const auto restore = [&](Position& point) { point = origin + point * unit; };
    for (Band& band : bands) {
        if (auto* stride = std::get_if<Stride>(&band)) {
            restore(stride->start);
            restore(stride->end);
        } else if (auto* bend = std::get_if<Bend>(&band)) {
            restore(bend->start.at);
            restore(bend->end.at);
            bend->curvature /= unit;
        } else if (auto* rimmed = std::get_if<Rimmed>(&band)) {
            restore(rimmed->start.at);
            restore(rimmed->end.at);
            std::ranges::for_each(rimmed->rim.points, restore);
            rimmed->rim.play *= unit;
        }
    }
    return bands;
}

}  // namespace curvemap
