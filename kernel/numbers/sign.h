// The answer of every predicate. A filter that cannot prove a sign says `undecided`.
#pragma once

#include <cstdint>

namespace curvemap {

enum class Sign : std::int8_t { negative = -1, zero = 0, positive = 1, undecided = 2 };

constexpr bool is_decided(Sign sign) { return sign != Sign::undecided; }

constexpr Sign operator-(Sign sign) {
    return is_decided(sign) ? static_cast<Sign>(-static_cast<int>(sign)) : sign;
}

constexpr Sign operator*(Sign a, Sign b) {
    if (!is_decided(a) || !is_decided(b)) return Sign::undecided;
    return static_cast<Sign>(static_cast<int>(a) * static_cast<int>(b));
}

// The sign of a - b, for values that are ordered exactly.
template <class Value>
constexpr Sign order_of(const Value& a, const Value& b) {
    if (a < b) return Sign::negative;
    return b < a ? Sign::positive : Sign::zero;
}

constexpr Sign positive_if(bool condition) { return condition ? Sign::positive : Sign::negative; }

}  // namespace curvemap
