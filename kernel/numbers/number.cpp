#include "numbers/number.h"

#include <algorithm>
#include <array>
#include <bit>
#include <charconv>

namespace curvemap {
namespace {

// Dekker's splitting overflows near 1e300.
constexpr double largest = 1e280;
constexpr int most_tens = 290;
// Decimals of 15 digits or fewer have different doubles, so each is its double's shortest.
constexpr int short_digits = 15;

const Wide& power_of_ten(int exponent) {
    static const auto powers = [] {
        std::array<Wide, 2 * most_tens + 1> table;
        for (int k = -most_tens; k <= most_tens; ++k) {
            table[k + most_tens] = Exact::decimal(1, k).ball();
        }
        return table;
    }();
    return powers[exponent + most_tens];
}

// For a size below 2^62.
Wide whole_ball(std::int64_t value) {
    const auto leading = static_cast<double>(value);
    return {leading, static_cast<double>(value - static_cast<std::int64_t>(leading)), 0};
}

}  // namespace

Decimal shortest_decimal(double value) {
    std::array<char, 32> text{};
    const char* end = std::to_chars(text.data(), text.data() + text.size(), std::abs(value),
                                    std::chars_format::scientific)
                          .ptr;
    Decimal decimal{0, 1};
    const char* letter = text.data();
    for (; *letter != 'e'; ++letter) {
        if (*letter == '.') continue;
        decimal.digits = 10 * decimal.digits + (*letter - '0');
        --decimal.exponent;
    }
    int power = 0;
    std::from_chars(letter + (letter[1] == '+' ? 2 : 1), end, power);
    return {value < 0 ? -decimal.digits : decimal.digits, decimal.exponent + power};
}

std::optional<Number> Number::decimal(double value) {
    if (!(std::abs(value) < largest)) return std::nullopt;
    value += 0.0;  // no negative zero
    const bool is_whole =
        std::abs(value) < 0x1p53 && static_cast<double>(static_cast<std::int64_t>(value)) == value;
    if (is_whole) return Number{value, value, {}};
    const auto [digits, exponent] = shortest_decimal(value);
    if (exponent < -most_tens) return Number{value, Wide(Interval::rounded(value)), {}};
    return Number{value, whole_ball(digits) * power_of_ten(exponent), {}};
}

std::optional<Number> Number::ratio(Integer numerator, Integer denominator, double nearest) {
    std::optional<Number> number = decimal(nearest);
    if (!number) return number;
    const Wide ball = quotient(numerator, denominator);
    Exact twin = Exact::ratio(std::move(numerator), std::move(denominator));
    if (!is_decided(sign(ball - number->ball)) && sign(twin - number->exact()) == Sign::zero) {
        return number;
    }
    return Number{number->nearest, ball, std::make_shared<const Exact>(std::move(twin))};
}

// Both are at most 2^53 in size, so the division below is correctly rounded.
std::optional<Number> Number::small_ratio(std::int64_t numerator, std::int64_t denominator) {
    const double nearest = static_cast<double>(numerator) / static_cast<double>(denominator);
    if (denominator == 1) return Number{nearest, nearest, {}};
    // It is a decimal if the denominator has no factors but twos and fives.
    const int twos = std::countr_zero(static_cast<std::uint64_t>(denominator));
    int fives = 0;
    std::int64_t others = denominator >> twos;
    for (; others % 5 == 0; others /= 5) ++fives;
    if (const int tens = std::max(twos, fives); others == 1 && tens <= short_digits) {
        const double factor = power_of_ten(tens).mid / static_cast<double>(denominator);
        const double digits = static_cast<double>(numerator) * factor;  // exact, if it is short
        if (std::abs(digits) < power_of_ten(short_digits).mid)
            return Number{nearest, power_of_ten(-tens) * digits, {}};
    }
    return ratio(Integer(numerator), Integer(denominator), nearest);
}

Exact Number::exact() const {
    if (twin) return *twin;
    const auto [digits, exponent] = shortest_decimal(nearest);
    return Exact::decimal(digits, exponent);
}

Sign turn(const Number* a, const Number* b, const Number* c, const Number* d) {
    const auto formula = [&](auto in) {
        return cross(in.point(b) - in.point(a), in.point(d) - in.point(c));
    };
    if (const Sign rough = sign(formula(In<Interval>{})); is_decided(rough)) return rough;
    const Sign first = compare(b[0], a[0]) * compare(d[1], c[1]);
    const Sign second = compare(b[1], a[1]) * compare(d[0], c[0]);
    // Unless the two products have one sign, which is not zero, their signs suffice.
    if (first * second != Sign::positive) return first == Sign::zero ? -second : first;
    if (a == c && compare_points(b, d) == Sign::zero) return Sign::zero;
    return filtered_sign(formula);
}

}  // namespace curvemap
