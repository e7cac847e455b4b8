// Vectors of the plane, over any type of number.
#pragma once

#include "numbers/wide.h"

namespace curvemap {

template <class T>
struct Vector {
    T x, y;

    const T& operator[](int axis) const { return axis == 0 ? x : y; }
    T& operator[](int axis) { return axis == 0 ? x : y; }
};

template <class T>
Vector<T> operator+(const Vector<T>& a, const Vector<T>& b) {
    return {a.x + b.x, a.y + b.y};
}

template <class T>
Vector<T> operator-(const Vector<T>& a, const Vector<T>& b) {
    return {a.x - b.x, a.y - b.y};
}

template <class T>
Vector<T> operator*(const Vector<T>& a, const std::type_identity_t<T>& factor) {
    return {a.x * factor, a.y * factor};
}

template <class T>
T dot(const Vector<T>& a, const Vector<T>& b) {
    return a.x * b.x + a.y * b.y;
}

template <class T>
T cross(const Vector<T>& a, const Vector<T>& b) {
    return a.x * b.y - a.y * b.x;
}

inline double taxicab(const Vector<double>& a) { return std::abs(a.x) + std::abs(a.y); }

// A quarter turn anticlockwise.
template <class T>
Vector<T> turned(const Vector<T>& a) {
    return {-a.y, a.x};
}

template <class Ball>
Vector<Ball> as(const Vector<Wide>& a) {
    return {as<Ball>(a.x), as<Ball>(a.y)};
}

// A closed box. Without arguments it is empty.
struct Box {
    Vector<double> low{infinity, infinity}, high{-infinity, -infinity};

    void include(const Box& other) {
        for (int axis : {0, 1}) {
            if (other.low[axis] < low[axis]) low[axis] = other.low[axis];
            if (other.high[axis] > high[axis]) high[axis] = other.high[axis];
        }
    }

    // All four are compared, which is faster than guessing where to stop.
    bool meets(const Box& other) const {
        return int{low.x <= other.high.x} + int{other.low.x <= high.x} +
                   int{low.y <= other.high.y} + int{other.low.y <= high.y} ==
               4;
    }
};

// It is empty if they do not meet.
inline Box common_part(const Box& a, const Box& b) {
    return {{std::fmax(a.low.x, b.low.x), std::fmax(a.low.y, b.low.y)},
            {std::fmin(a.high.x, b.high.x), std::fmin(a.high.y, b.high.y)}};
}

inline Box box_round(const Vector<Wide>& point) {
    const Interval x = coarse(point.x), y = coarse(point.y);
    return {{x.low(), y.low()}, {x.high(), y.high()}};
}

}  // namespace curvemap
