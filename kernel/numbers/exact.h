// Exact rationals, and numbers with one square root, for the signs that balls cannot decide.
//
// They serve formulas of a fixed, low degree in input numbers of a bounded length.
#pragma once

#include <memory>
#include <vector>

#include "numbers/integer.h"

namespace curvemap {

// An integer, times a power of ten, over a product of powers of other integers.
//
// A formula's numbers share few denominators. Keeping those apart finds the common denominator of
// a sum without a gcd.
class Exact {
public:
    Exact() = default;
    // For a whole number, so that one formula serves balls and exact numbers alike.
    Exact(double whole) : numerator_(static_cast<std::int64_t>(whole)) {}  // NOLINT(*-explicit-*)
    // The denominator is positive.
    static Exact ratio(Integer numerator, Integer denominator);
    static Exact decimal(std::int64_t digits, int exponent);

    Wide ball() const;

    friend Sign sign(const Exact& a) { return a.numerator_.sign(); }
    friend Exact operator-(Exact a);
    friend Exact operator+(const Exact& a, const Exact& b);
    friend Exact operator*(const Exact& a, const Exact& b);
    friend Exact operator/(const Exact& a, const Exact& b);

private:
    struct Factor {
        std::shared_ptr<const Integer> base;  // positive
        int power;
    };

    int power_of(const Factor& factor) const;
    void divide_by(const Factor& factor, int power);
    // The numerator that it has over the denominator and the power of ten of another.
    Integer numerator_like(const Exact& other) const;

    Integer numerator_;
    int tens_ = 0;
    std::vector<Factor> denominator_;
};

inline Exact operator-(const Exact& a, const Exact& b) { return a + -b; }

// base + factor √radicand, where the radicand is not negative.
struct Surd {
    Exact base, factor, radicand;

    Wide ball() const;
};

Sign sign(const Surd& a);
// The sign of a - b. Their radicands may differ.
Sign compare(const Surd& a, const Surd& b);

// These need one radicand, or a factor of zero in `b`.
Surd operator+(const Surd& a, const Surd& b);
Surd operator*(const Surd& a, const Surd& b);
// Neither the divisor nor its conjugate may be zero.
Surd operator/(const Surd& a, const Surd& b);

inline Surd rational_surd(Exact value) { return {std::move(value), {}, {}}; }

}  // namespace curvemap
