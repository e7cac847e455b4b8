// The numbers of the input, and the filter that every sign of them goes through.
#pragma once

#include <memory>
#include <optional>

#include "numbers/exact.h"
#include "numbers/vector.h"

namespace curvemap {

// The digits times a power of ten.
struct Decimal {
    std::int64_t digits;
    int exponent;
};

// The one with the fewest digits that rounds to a finite double.
Decimal shortest_decimal(double value);

// A rational. Without a `twin` it is the shortest decimal that rounds to `nearest`.
struct Number {
    double nearest = 0;
    Wide ball;
    std::shared_ptr<const Exact> twin;

    // Each gives nothing for a number that is too large for the kernel.
    static std::optional<Number> decimal(double value);
    // The denominator is positive, and `nearest` is correctly rounded.
    static std::optional<Number> ratio(Integer numerator, Integer denominator, double nearest);
    static std::optional<Number> small_ratio(std::int64_t numerator, std::int64_t denominator);

    Exact exact() const;
};

// The sign of a - b. Rounding keeps order, so only equal doubles need a closer look.
inline Sign compare(const Number& a, const Number& b) {
    if (a.nearest != b.nearest || a.twin == b.twin) return order_of(a.nearest, b.nearest);
    const Sign rough = sign(a.ball - b.ball);
    return is_decided(rough) ? rough : sign(a.exact() - b.exact());
}

// Names the type in which a formula is to be worked out.
template <class T>
struct In {
    T operator()(const Number& number) const {
        if constexpr (std::is_same_v<T, Exact>) {
            return number.exact();
        } else {
            return as<T>(number.ball);
        }
    }

    // The point whose x is this number, and whose y is the one after it.
    Vector<T> point(const Number* x) const { return {(*this)(x[0]), (*this)(x[1])}; }
};

// The sign of a formula that takes an `In`: by intervals, or double-doubles, or else exactly.
template <class Formula>
Sign filtered_sign(const Formula& formula) {
    Sign found = sign(formula(In<Interval>{}));
    if (!is_decided(found)) found = sign(formula(In<Wide>{}));
    return is_decided(found) ? found : sign(formula(In<Exact>{}));
}

// By x, and then by y. A point is two numbers in a row.
inline Sign compare_points(const Number* a, const Number* b) {
    const Sign across = compare(a[0], b[0]);
    return across == Sign::zero ? compare(a[1], b[1]) : across;
}

// The sign of the cross product of the steps from a to b, and from c to d.
Sign turn(const Number* a, const Number* b, const Number* c, const Number* d);

}  // namespace curvemap
