#include "curves/patch.h"

#include <algorithm>

namespace curvemap {
namespace {

// An upper bound on a sum of non-negative products, given what doubles made of it. A patch has
// fewer than 2^11 terms, and each is rounded a few times more: (1 - 2^-53)^-4096 < 1 + 2^-40.
double summed(double total) { return total * (1 + 0x1p-40) + underflow; }
static_assert((most_equation_degree + 1) * (most_equation_degree + 2) / 2 < 2048);

// Calls `work` with the degree, as a constant if it is low, so that its short loops are unrolled.
template <class Work>
auto with_degree(int degree, const Work& work) {
    if (degree == 2) return work(std::integral_constant<int, 2>());
    if (degree == 3) return work(std::integral_constant<int, 3>());
    return work(degree);
}

// Fills in the terms of one half, and returns the sum of their absolute values.
template <int axis, class Degree>
double halved(const double* whole, double* half, Degree degree, double side) {
    const int along = axis == 0 ? 1 : degree + 1, between = axis == 0 ? degree + 1 : 1;
    double norm = 0;
    for (int across = 0; across <= degree; ++across) {
        const double* from = whole + across * between;
        double* line = half + across * between;
        const int last = degree - across;
        double power = 1;
        for (int k = 0; k <= last; ++k, power /= 2) line[k * along] = from[k * along] * power;
        for (int settled = 0; settled <= last; ++settled) {
            double carried = line[last * along];
            for (int k = last - 1; k >= settled; --k) {
                line[k * along] = carried = line[k * along] + side * carried;
            }
            norm += std::abs(carried);
        }
    }
    return norm;
}

// The combination a first + b second, which is zero wherever both are.
struct Blend {
    double constant, own, other;  // `own` is the linear term along the axis, and `other` across it
    double higher = 0, slopes = 0;  // bounds on the further terms, and on their two derivatives
    double error;                   // as for a patch

    // Each term is two rounded products and a rounded sum, so it loses under 3 roundings of them.
    Blend(const Patch& first, const Patch& second, double a, double b, int axis)
        : error(summed(std::abs(a) * (first.error + 3 * rounding * first.norm) +
                       std::abs(b) * (second.error + 3 * rounding * second.norm))) {
        const Terms<double>&f = first.terms, &g = second.terms;
        const auto term = [&](int i, int j) {
            const double from_first = i + j <= f.degree ? a * f.at(i, j) : 0;
            return from_first + (i + j <= g.degree ? b * g.at(i, j) : 0);
        };
        constant = std::abs(term(0, 0));
        own = std::abs(term(1 - axis, axis));
        other = std::abs(term(axis, 1 - axis));
        const int degree = std::max(f.degree, g.degree);
        with_degree(degree, [&](auto known) {
            for (int total = 2; total <= known; ++total) {
                double size = 0;
                for (int j = 0; j <= total; ++j) size += std::abs(term(total - j, j));
                higher += size;
                slopes += size * total;
            }
        });
        slopes += error * degree;
    }

    bool has_no_zero() const { return constant > summed(own + other + higher + error); }
    // Whether its derivative along the axis is larger everywhere than the one across it.
    bool is_steep() const { return own > summed(other + slopes); }
};

}  // namespace

Terms<Wide> terms_of(const Equation& equation) {
    Terms<Wide> terms(equation.degree);
    for (int j = 0; j < count_of(equation.rows); ++j) {
        std::ranges::copy(equation.rows[j], &terms.at(0, j));
    }
    return terms;
}

Terms<Wide> magnified(Terms<Wide> terms, const Vector<double>& centre,
                      const Vector<double>& reach) {
    Polynomial line;
    for (const int axis : {0, 1}) {
        for (int across = 0; across < terms.degree; ++across) {
            const auto at = [&](int k) -> Wide& {
                return terms.values[across * terms.stride(1 - axis) + k * terms.stride(axis)];
            };
            line.resize(terms.degree - across + 1);
            for (int k = 0; k < count_of(line); ++k) line[k] = at(k);
            line = in_units_of(seen_from(std::move(line), centre[axis]), reach[axis]);
            for (int k = 0; k < count_of(line); ++k) at(k) = line[k];
        }
    }
    return terms;
}

void Patch::set(const Terms<Wide>& balls) {
    terms.degree = balls.degree;
    terms.values.resize(balls.values.size());
    error = norm = 0;
    for (std::size_t k = 0; k < balls.values.size(); ++k) {
        const Wide& ball = balls.values[k];
        terms.values[k] = ball.mid;
        norm += std::abs(ball.mid);
        error += std::abs(ball.rest) + ball.rad;
    }
    error = summed(error);
}

// Putting (u ± 1) / 2 for u does not raise the sum of a polynomial's absolute coefficients, so
// the old error does not grow. Scaling is exact but for underflow. In the shift, each old term
// reaches a new one through at most degree + 1 rounded sums, so those lose that share of the norm.
// An underflow in the scaling is multiplied by at most 2^48 there, and 2^(11 + 48 - 1075) is less
// than what `summed` adds.
void Patch::set_half(const Patch& whole, int axis, double side) {
    const int degree = terms.degree = whole.terms.degree;
    terms.values.resize(whole.terms.values.size());
    norm = with_degree(degree, [&](auto known) {
        const double* from = whole.terms.values.data();
        return axis == 0 ? halved<0>(from, terms.values.data(), known, side)
                         : halved<1>(from, terms.values.data(), known, side);
    });
    error = summed(whole.error + (degree + 2) * rounding * whole.norm);
}

bool Patch::has_no_zero() const { return 2 * std::abs(terms.values[0]) > summed(norm + error); }

Vector<double> Patch::changes() const {
    return with_degree(terms.degree, [&](auto degree) {
        Vector<double> total{0, 0};
        for (int j = 0; j <= degree; ++j) {
            for (int i = 0; i + j <= degree; ++i) {
                total = total + Vector<double>{1.0 * i, 1.0 * j} * std::abs(terms.at(i, j));
            }
        }
        return total;
    });
}

std::array<double, 3> Patch::jet(const Vector<double>& point) const {
    double value = 0, in_u = 0, in_v = 0;
    for (int j = terms.degree; j >= 0; --j) {
        double row = 0, slope = 0;
        for (int i = terms.degree - j; i >= 0; --i) {
            slope = slope * point.x + row;
            row = row * point.x + terms.at(i, j);
        }
        in_v = in_v * point.y + value;
        in_u = in_u * point.y + slope;
        value = value * point.y + row;
    }
    return {value, in_u, in_v};
}

// The blends are those that the Jacobian at the centre makes nearly u and nearly v. If each is
// steep along its own axis, two points differ in the blend of the axis along which they are further
// apart, by the mean value theorem. And any zero is then a simple crossing.
Zeros common_zeros(const Patch& first, const Patch& second) {
    const double scale = 1 / std::max(first.norm, second.norm);  // against overflow
    bool are_steep = true;
    for (const int axis : {0, 1}) {
        const double a = second.terms.at(axis, 1 - axis) * scale;
        const double b = -first.terms.at(axis, 1 - axis) * scale;
        const Blend blend(first, second, a, b, axis);
        if (blend.has_no_zero()) return Zeros::absent;
        are_steep = are_steep && blend.is_steep();
    }
    return are_steep ? Zeros::at_most_one : Zeros::unknown;
}

}  // namespace curvemap
