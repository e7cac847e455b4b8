#include "numbers/exact.h"

#include <algorithm>
#include <stdexcept>

namespace curvemap {

Exact Exact::ratio(Integer numerator, Integer denominator) {
    Exact value;
    value.numerator_ = std::move(numerator);
    value.denominator_.push_back({std::make_shared<const Integer>(std::move(denominator)), 1});
    return value;
}

Exact Exact::decimal(std::int64_t digits, int exponent) {
    Exact value;
    value.numerator_ = Integer(digits);
    value.tens_ = exponent;
    return value;
}

int Exact::power_of(const Factor& factor) const {
    for (const Factor& own : denominator_) {
        if (*own.base == *factor.base) return own.power;
    }
    return 0;
}

void Exact::divide_by(const Factor& factor, int power) {
    if (power <= 0) return;
    for (Factor& own : denominator_) {
        if (*own.base == *factor.base) {
            own.power += power;
            return;
        }
    }
    denominator_.push_back({factor.base, power});
}

Integer Exact::numerator_like(const Exact& other) const {
    Integer scaled =
        tens_ > other.tens_ ? numerator_ * Integer::power_of_ten(tens_ - other.tens_) : numerator_;
    for (const Factor& factor : other.denominator_) {
        for (int k = power_of(factor); k < factor.power; ++k) scaled = scaled * *factor.base;
    }
    return scaled;
}

Wide Exact::ball() const {
    Exact whole(1);
    return quotient(numerator_like(whole), whole.numerator_like(*this));
}

Exact operator-(Exact a) {
    a.numerator_ = -std::move(a.numerator_);
    return a;
}

Exact operator+(const Exact& a, const Exact& b) {
    if (sign(a) == Sign::zero) return b;
    if (sign(b) == Sign::zero) return a;
    Exact total;
    total.tens_ = std::min(a.tens_, b.tens_);
    total.denominator_ = a.denominator_;
    for (const Exact::Factor& factor : b.denominator_) {
        total.divide_by(factor, factor.power - a.power_of(factor));
    }
    total.numerator_ = a.numerator_like(total) + b.numerator_like(total);
    return total;
}

Exact operator*(const Exact& a, const Exact& b) {
    Exact product;
    if (sign(a) == Sign::zero || sign(b) == Sign::zero) return product;
    product.numerator_ = a.numerator_ * b.numerator_;
    product.tens_ = a.tens_ + b.tens_;
    product.denominator_ = a.denominator_;
    for (const Exact::Factor& factor : b.denominator_) product.divide_by(factor, factor.power);
    return product;
}

Exact operator/(const Exact& a, const Exact& b) {
    if (sign(b) == Sign::zero) throw std::logic_error("the kernel has divided by zero");
    const bool flips = sign(b) == Sign::negative;
    Exact result = Exact::ratio(a.numerator_, flips ? -b.numerator_ : b.numerator_);
    result.tens_ = a.tens_ - b.tens_;
    for (const Exact::Factor& factor : a.denominator_) {
        result.divide_by(factor, factor.power - b.power_of(factor));
    }
    for (const Exact::Factor& factor : b.denominator_) {
        for (int k = a.power_of(factor); k < factor.power; ++k) {
            result.numerator_ = result.numerator_ * *factor.base;
        }
    }
    return flips ? -std::move(result) : result;
}

namespace {

Sign sign_of_root_term(const Surd& a) { return sign(a.factor) * sign(a.radicand); }

// The product with its conjugate.
Exact norm(const Surd& a) { return a.base * a.base - a.factor * a.factor * a.radicand; }

}  // namespace

Wide Surd::ball() const {
    if (sign_of_root_term(*this) == Sign::zero) return base.ball();
    const Wide root = factor.ball() * sqrt(radicand.ball());
    // Where the two terms would cancel, those of the conjugate do not.
    const bool cancels = sign(base) * sign(factor) == Sign::negative;
    return cancels ? norm(*this).ball() / (base.ball() - root) : base.ball() + root;
}

Sign sign(const Surd& a) {
    const Sign first = sign(a.base), second = sign_of_root_term(a);
    if (first * second == Sign::negative) return first * sign(norm(a));
    return first == Sign::zero ? second : first;
}

Sign compare(const Surd& a, const Surd& b) {
    const Surd left{a.base - b.base, a.factor, a.radicand};
    const Sign first = sign(left), second = -sign_of_root_term(b);
    if (first * second != Sign::negative) return first == Sign::zero ? second : first;
    Surd excess = left * left;
    excess.base = excess.base - b.factor * b.factor * b.radicand;
    return first * sign(excess);
}

Surd operator+(const Surd& a, const Surd& b) {
    return {a.base + b.base, a.factor + b.factor, a.radicand};
}

Surd operator*(const Surd& a, const Surd& b) {
    return {a.base * b.base + a.factor * b.factor * a.radicand,
            a.base * b.factor + a.factor * b.base, a.radicand};
}

Surd operator/(const Surd& a, const Surd& b) {
    const Surd top = a * Surd{b.base, -b.factor, b.radicand};
    const Exact bottom = norm(b);
    return {top.base / bottom, top.factor / bottom, a.radicand};
}

}  // namespace curvemap
