// An equation over a small rectangle, in doubles, with one bound on all that they have lost.
#pragma once

#include <array>
#include <vector>

#include "curves/equation.h"

namespace curvemap {

// The coefficients of a polynomial in u and v, by the power of v and then of u.
template <class T>
struct Terms {
    int degree = 0;
    std::vector<T> values;

    Terms() = default;
    explicit Terms(int total) : degree(total), values((total + 1) * (total + 1)) {}

    // How far apart in `values` the successive powers of u, or of v, are.
    int stride(int axis) const { return axis == 0 ? 1 : degree + 1; }
    const T& at(int i, int j) const { return values[j * (degree + 1) + i]; }
    T& at(int i, int j) { return values[j * (degree + 1) + i]; }
};

Terms<Wide> terms_of(const Equation& equation);

// The polynomial in u and v that is terms(centre + reach (u, v)).
Terms<Wide> magnified(Terms<Wide> terms, const Vector<double>& centre, const Vector<double>& reach);

// A polynomial on the square where |u| and |v| <= 1. The absolute differences between its true
// coefficients and `terms` add up to at most `error`, which so bounds the error of any value there.
struct Patch {
    Terms<double> terms;
    double error = 0;
    double norm = 0;  // the sum of the absolute terms, as doubles add it up

    void set(const Terms<Wide>& balls);
    // To the lower half of another, where `side` is -1, or its upper half, stretched to the square.
    void set_half(const Patch& whole, int axis, double side);

    bool has_no_zero() const;
    // How much it changes along each axis. This proves nothing.
    Vector<double> changes() const;
    // Its value and its derivatives in u and v, which prove nothing either.
    std::array<double, 3> jet(const Vector<double>& point) const;
};

// What two patches show of their common zeros in the closed square.
enum class Zeros : std::uint8_t { absent, at_most_one, unknown };
Zeros common_zeros(const Patch& first, const Patch& second);

}  // namespace curvemap
