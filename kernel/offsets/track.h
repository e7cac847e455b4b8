// A Bézier in doubles that an offset is taken of, with its direction and curvature.
//
// Offsets are to the right of the way of travel, and so are normals.
#pragma once

#include <array>

#include "curves/catalogue.h"

namespace curvemap {

using Position = Vector<double>;

inline double length_of(const Position& a) { return std::sqrt(dot(a, a)); }
inline Position right_of(const Position& a) { return {a.y, -a.x}; }

struct Track {
    int degree;
    bool has_weights;
    std::array<Position, most_bezier_degree + 1> points{};
    std::array<double, most_bezier_degree + 1> weights{};

    const Position& last() const { return points[degree]; }
    // Bounds the distance between any two of its points.
    double size() const;
    // How many control points after the first, or before the last, are that very point.
    int repeats(bool at_end) const;
    // Whether some control point is at neither end.
    bool is_bent() const { return repeats(false) + repeats(true) + 1 < degree; }
    // Whether it runs along its chord without turning back, and stays within a distance of it.
    bool is_straight(double distance) const;
    // The part between two parameters. Its control points are off by under `part_error` sizes.
    Track part(double low, double high) const;
};

// A part takes 16 levels of de Casteljau's scheme at most. Each adds 3 roundings to a weight, so a
// level's share is off by under 100 roundings, and on average by 52. With 4 for the step itself,
// that is under 16 * 56 < 2^10 roundings of the size.
constexpr double part_error = 0x1p-43;

// The velocity is stall * heading / weight², so the heading does not vanish where a handle has no
// length. The curvature towards the right is bend / (stall |heading|³).
template <class T>
struct Motion {
    Path<T> path;  // from the track's first point
    Vector<Form<T>> heading;
    Form<T> stall, bend;

    // The track must be bent.
    explicit Motion(const Track& track);
};

struct Station {
    Position at, normal;
};

// These are rough. They guide a fit, and prove nothing.
Station station_at(const Motion<double>& motion, double t);
double curvature_at(const Motion<double>& motion, double t);

}  // namespace curvemap
