// Integers of a few thousand bits, with only what an exact sign needs: no division, no gcd.
#pragma once

#include <cstdint>
#include <string_view>
#include <vector>

#include "numbers/wide.h"

namespace curvemap {

// A ball times a power of two, so that it cannot overflow.
struct ScaledWide {
    Wide mantissa;
    int exponent;
};

class Integer {
public:
    Integer() = default;
    explicit Integer(std::int64_t value);
    static Integer from_hexadecimal(std::string_view digits, bool negative);
    static Integer power_of_ten(int exponent);

    Sign sign() const { return limbs_.empty() ? Sign::zero : positive_if(!negative_); }
    ScaledWide approximation() const;

    bool operator==(const Integer&) const = default;
    friend Integer operator-(Integer a);
    friend Integer operator+(const Integer& a, const Integer& b);
    friend Integer operator*(const Integer& a, const Integer& b);

private:
    void normalise();
    bool is_smaller_than(const Integer& other) const;

    std::vector<std::uint32_t> limbs_;  // of the absolute value, least first; none for zero
    bool negative_ = false;
};

// The denominator is not zero.
Wide quotient(const Integer& numerator, const Integer& denominator);

}  // namespace curvemap
