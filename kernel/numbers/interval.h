// Interval arithmetic in doubles, as a midpoint and a radius.
//
// Every result holds the exact one. Overflow, and division by an interval that holds zero, give
// an infinite or NaN radius, for which no sign is decided. Rounding must be to nearest.
#pragma once

#include <cmath>
#include <limits>

#include "numbers/sign.h"

namespace curvemap {

constexpr double infinity = std::numeric_limits<double>::infinity();
constexpr double not_a_number = std::numeric_limits<double>::quiet_NaN();

// A rounded result r is within rounding * |r| of the exact one, unless it underflows.
constexpr double rounding = 0x1p-53;
// An underflow loses at most 2^-1075, so this covers a million of them.
constexpr double underflow = 0x1p-1000;

// An upper bound on an error that was itself worked out from non-negative terms, in up to 30
// rounded operations: (1 - 2^-53)^-31 < 1 + 2^-48.
inline double inflated(double error) { return error * (1 + 0x1p-48) + underflow; }

struct Interval {
    double mid = 0, rad = 0;

    Interval() = default;
    Interval(double value) : mid(value) {}  // NOLINT(*-explicit-*): a double is exact
    Interval(double midpoint, double radius) : mid(midpoint), rad(radius) {}

    // For a rounded operation whose operands' errors could change it by `error`.
    static Interval rounded(double value, double error = 0) {
        return {value, inflated(error + std::abs(value) * rounding)};
    }
    static Interval between(double low, double high) {
        return rounded(low / 2 + high / 2, high / 2 - low / 2);
    }
    static Interval unknown() { return {0, infinity}; }

    bool is_finite() const { return std::abs(mid) + rad < infinity; }
    // An upper bound on the absolute value.
    double size() const { return inflated(std::abs(mid) + rad); }
    double low() const { return is_finite() ? mid - margin() : -infinity; }
    double high() const { return is_finite() ? mid + margin() : infinity; }

private:
    // The radius, and the rounding of adding it to the midpoint.
    double margin() const { return inflated(rad + std::abs(mid) * rounding); }
};

inline Sign sign(const Interval& a) {
    if (a.mid > a.rad) return Sign::positive;
    return a.mid < -a.rad ? Sign::negative : Sign::undecided;
}

inline Interval operator-(const Interval& a) { return {-a.mid, a.rad}; }

inline Interval operator+(const Interval& a, const Interval& b) {
    return Interval::rounded(a.mid + b.mid, a.rad + b.rad);
}

inline Interval operator-(const Interval& a, const Interval& b) {
    return Interval::rounded(a.mid - b.mid, a.rad + b.rad);
}

// (a + e)(b + f) - ab = af + e(b + f).
inline Interval operator*(const Interval& a, const Interval& b) {
    return Interval::rounded(a.mid * b.mid,
                             std::abs(a.mid) * b.rad + a.rad * (std::abs(b.mid) + b.rad));
}

// (a + e) / (b + f) - a / b = (e - f a / b) / (b + f). The numerator is inflated, since dividing
// may magnify its underflow. That of a / b grows by f / (b + f) < 2^54, which `underflow` covers.
inline Interval operator/(const Interval& a, const Interval& b) {
    const double least = std::abs(b.mid) - b.rad;
    if (!(least > 0)) return Interval::unknown();
    const double quotient = a.mid / b.mid;
    return Interval::rounded(quotient, inflated(a.rad + std::abs(quotient) * b.rad) / least);
}

// Of a number that is known not to be negative. |√x - √m| = |x - m| / (√x + √m) <= √|x - m|.
inline Interval sqrt(const Interval& a) {
    if (!a.is_finite()) return Interval::unknown();
    const double root = a.mid > 0 ? std::sqrt(a.mid) : 0;
    return Interval::rounded(root, a.mid > a.rad ? a.rad / root : std::sqrt(a.rad));
}

inline Interval coarse(const Interval& a) { return a; }

}  // namespace curvemap
