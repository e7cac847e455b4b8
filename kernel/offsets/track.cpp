#include "offsets/track.h"

#include <algorithm>

namespace curvemap {
namespace {

// Keeps the part before t. Control points that are equal stay equal.
void cut_after(Track& track, double t) {
    for (int level = 1; level <= track.degree; ++level) {
        for (int k = track.degree; k >= level; --k) {
            const double after = track.weights[k] * t;
            const double weight = track.has_weights ? track.weights[k - 1] * (1 - t) + after : 1;
            const Position& from = track.points[k - 1];
            track.points[k] = from + (track.points[k] - from) * (after / weight);
            track.weights[k] = weight;
        }
    }
}

void reverse(Track& track) {
    std::reverse(track.points.begin(), track.points.begin() + track.degree + 1);
    std::reverse(track.weights.begin(), track.weights.begin() + track.degree + 1);
}

}  // namespace

double Track::size() const {
    Box box;
    for (int k = 0; k <= degree; ++k) box.include({points[k], points[k]});
    return inflated(length_of(box.high - box.low));
}

int Track::repeats(bool at_end) const {
    const Position& end = at_end ? last() : points[0];
    int count = 0;
    while (count < degree && taxicab(points[at_end ? degree - 1 - count : count + 1] - end) == 0) {
        ++count;
    }
    return count;
}

// Each test is off by under 16 roundings of the size.
bool Track::is_straight(double distance) const {
    const Position chord = last() - points[0];
    const double length = length_of(chord), room = distance - 16 * rounding * size();
    if (!(length > 0)) return size() <= distance;
    const Position way = chord * (1 / length);
    double reached = 0;
    for (int k = 1; k <= degree; ++k) {
        const Position step = points[k] - points[0];
        const double along = dot(way, step);
        if (!(std::abs(cross(way, step)) + std::max(reached - along, 0.0) <= room)) return false;
        reached = std::max(reached, along);
    }
    return true;
}

Track Track::part(double low, double high) const {
    Track track = *this;
    if (high < 1) cut_after(track, high);
    if (low > 0) {
        reverse(track);
        cut_after(track, (high - low) / high);
        reverse(track);
    }
    return track;
}

template <class T>
Motion<T>::Motion(const Track& track) {
    const int degree = track.degree;
    const Position& start = track.points[0];
    path = {{start.x, start.y},
            {Form<T>(degree), Form<T>(degree)},
            Form<T>(degree),
            !track.has_weights};
    for (int k = 0; k <= degree; ++k) {
        path.weight[k] = T(binomial(degree, k));
        if (track.has_weights) path.weight[k] = path.weight[k] * T(track.weights[k]);
        for (const int axis : {0, 1}) {
            path.top[axis][k] = (T(track.points[k][axis]) - T(start[axis])) * path.weight[k];
        }
    }
    const int at_start = track.repeats(false), at_end = track.repeats(true);
    stall = Form<T>(at_start + at_end);
    stall[at_start] = T(1.0);
    for (const int axis : {0, 1}) {
        heading[axis] = path.pace(axis);
        heading[axis].cut_off(at_start, at_end);
    }
    bend = heading.y * derivative(heading.x) - heading.x * derivative(heading.y);
    if (track.has_weights) bend = bend * path.weight * path.weight;
}

template struct Motion<double>;
template struct Motion<Interval>;

Station station_at(const Motion<double>& motion, double t) {
    const Position heading{motion.heading.x(t), motion.heading.y(t)};
    return {motion.path.at(t), right_of(heading) * (1 / length_of(heading))};
}

double curvature_at(const Motion<double>& motion, double t) {
    const double speed = length_of({motion.heading.x(t), motion.heading.y(t)});
    return motion.bend(t) / (motion.stall(t) * speed * speed * speed);
}

}  // namespace curvemap
