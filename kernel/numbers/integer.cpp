#include "numbers/integer.h"

#include <algorithm>

namespace curvemap {
namespace {

constexpr int limb_bits = 32;
// The first of these may be 1, so they give at least 128 bits.
constexpr int approximated_limbs = 5;

}  // namespace

Integer::Integer(std::int64_t value) : negative_(value < 0) {
    if (value == 0) return;
    const auto bits = static_cast<std::uint64_t>(value);
    const std::uint64_t size = negative_ ? 0 - bits : bits;
    limbs_ = {static_cast<std::uint32_t>(size), static_cast<std::uint32_t>(size >> limb_bits)};
    normalise();
}

Integer Integer::from_hexadecimal(std::string_view digits, bool negative) {
    Integer value;
    value.negative_ = negative;
    value.limbs_.resize(digits.size() / 8 + 1);
    for (std::size_t place = 0; place < digits.size(); ++place) {
        const char letter = digits[digits.size() - 1 - place];
        const std::uint32_t digit = letter <= '9' ? letter - '0' : letter - 'a' + 10;
        value.limbs_[place / 8] |= digit << (4 * (place % 8));
    }
    value.normalise();
    return value;
}

Integer Integer::power_of_ten(int exponent) {
    constexpr int most_in_a_word = 18;
    std::int64_t word = 1;
    for (int k = std::min(exponent, most_in_a_word); k > 0; --k) word *= 10;
    if (exponent <= most_in_a_word) return Integer(word);
    return Integer(word) * power_of_ten(exponent - most_in_a_word);
}

void Integer::normalise() {
    while (!limbs_.empty() && limbs_.back() == 0) limbs_.pop_back();
    negative_ = negative_ && !limbs_.empty();
}

bool Integer::is_smaller_than(const Integer& other) const {
    if (limbs_.size() != other.limbs_.size()) return limbs_.size() < other.limbs_.size();
    return std::lexicographical_compare(limbs_.rbegin(), limbs_.rend(), other.limbs_.rbegin(),
                                        other.limbs_.rend());
}

ScaledWide Integer::approximation() const {
    const int count = static_cast<int>(limbs_.size());
    const int dropped = std::max(0, count - approximated_limbs);
    Wide total;
    double unit = 1;
    for (int k = dropped; k < count; ++k) {
        total = total + limbs_[k] * unit;
        unit *= 0x1p32;
    }
    // The dropped limbs add less than one unit of the last that is kept.
    if (dropped > 0) total.rad = inflated(total.rad + 1);
    return {negative_ ? -total : total, dropped * limb_bits};
}

Integer operator-(Integer a) {
    a.negative_ = !a.negative_ && !a.limbs_.empty();
    return a;
}

Integer operator+(const Integer& a, const Integer& b) {
    const bool swapped = a.is_smaller_than(b);
    const Integer &larger = swapped ? b : a, &smaller = swapped ? a : b;
    const std::int64_t way = a.negative_ == b.negative_ ? 1 : -1;
    Integer total;
    total.negative_ = larger.negative_;
    total.limbs_.resize(larger.limbs_.size() + 1);
    std::int64_t carry = 0;
    for (std::size_t k = 0; k < larger.limbs_.size(); ++k) {
        carry += larger.limbs_[k] + (k < smaller.limbs_.size() ? way * smaller.limbs_[k] : 0);
        total.limbs_[k] = static_cast<std::uint32_t>(carry);
        carry >>= limb_bits;
    }
    total.limbs_.back() = static_cast<std::uint32_t>(carry);
    total.normalise();
    return total;
}

Integer operator*(const Integer& a, const Integer& b) {
    Integer product;
    if (a.limbs_.empty() || b.limbs_.empty()) return product;
    product.negative_ = a.negative_ != b.negative_;
    product.limbs_.resize(a.limbs_.size() + b.limbs_.size());
    for (std::size_t i = 0; i < a.limbs_.size(); ++i) {
        const std::uint64_t factor = a.limbs_[i];
        std::uint64_t carry = 0;
        for (std::size_t j = 0; j < b.limbs_.size(); ++j) {
            carry += factor * b.limbs_[j] + product.limbs_[i + j];
            product.limbs_[i + j] = static_cast<std::uint32_t>(carry);
            carry >>= limb_bits;
        }
        product.limbs_[i + b.limbs_.size()] = static_cast<std::uint32_t>(carry);
    }
    product.normalise();
    return product;
}

Wide quotient(const Integer& numerator, const Integer& denominator) {
    const ScaledWide top = numerator.approximation(), bottom = denominator.approximation();
    const Wide ratio = top.mantissa / bottom.mantissa;
    const int shift = numerator.sign() == Sign::zero ? 0 : top.exponent - bottom.exponent;
    // Scaling by a power of two is exact, but for underflow.
    return Wide::sum(std::ldexp(ratio.mid, shift), std::ldexp(ratio.rest, shift),
                     inflated(std::ldexp(ratio.rad, shift)));
}

}  // namespace curvemap
