#include "bindings/polynomials.h"

#include <nanobind/stl/optional.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include <algorithm>

namespace curvemap {
namespace {

// An integer's leading bits, as two parts of this many, are all that a ball can hold.
constexpr int part_bits = 53;
// Where the largest term is put, to leave the most room before underflow and overflow.
constexpr int largest_term_exponent = 400;
constexpr std::int64_t most_exponent = 1 << 28;

// An integer and two exponents: the first times 2^second, give or take 2^third if there is one.
using GivenTerm = std::tuple<nb::int_, std::int64_t, std::optional<std::int64_t>>;
// A double-double ball, and the power of two that multiplies it.
using FoundRoot = std::tuple<double, double, double, std::int64_t>;

struct LongTerm {
    Wide mantissa;
    std::int64_t exponent;
    std::optional<std::int64_t> error_exponent;

    explicit LongTerm(const GivenTerm& given)
        : exponent(std::get<1>(given)), error_exponent(std::get<2>(given)) {
        for (const std::int64_t power : {exponent, error_exponent.value_or(0)}) {
            if (power < -most_exponent || power > most_exponent)
                throw std::invalid_argument("an exponent is out of range");
        }
        const nb::int_& whole = std::get<0>(given);
        const auto bits = nb::cast<std::int64_t>(whole.attr("bit_length")());
        const std::int64_t dropped = std::max<std::int64_t>(0, bits - 2 * part_bits);
        // Shifts round down, so what they drop is less than one unit of what they keep.
        const nb::object kept = whole >> nb::int_(dropped), upper = kept >> nb::int_(part_bits);
        const auto lower = nb::cast<double>(kept - (upper << nb::int_(part_bits)));
        mantissa = Wide::sum(std::ldexp(nb::cast<double>(upper), part_bits), lower, dropped > 0);
        exponent += dropped;
    }

    bool may_be_zero() const { return mantissa.mid == 0 || size() <= error_exponent; }
    // About the logarithm of its midpoint, which is not zero.
    std::int64_t size() const { return exponent + std::ilogb(mantissa.mid); }

    // Times a power of two, which is exact but for underflow.
    Wide ball(std::int64_t shift) const {
        const auto scaled = [](double value, std::int64_t power) {
            return std::ldexp(value,
                              static_cast<int>(std::clamp<std::int64_t>(power, -4000, 4000)));
        };
        const double error = error_exponent ? scaled(1, *error_exponent + shift) : 0;
        return {scaled(mantissa.mid, exponent + shift), scaled(mantissa.rest, exponent + shift),
                inflated(scaled(mantissa.rad, exponent + shift) + error)};
    }
};

std::optional<std::vector<FoundRoot>> roots_of_terms(const std::vector<GivenTerm>& given) {
    if (count_of(given) > most_polynomial_degree) return std::nullopt;
    const std::vector<LongTerm> terms(given.begin(), given.end());
    Indices present;
    for (Index k = 0; k < count_of(terms); ++k) {
        if (!terms[k].may_be_zero()) present.push_back(k);
    }
    if (present.empty()) return std::nullopt;
    // The unknown is scaled so that most complex roots are near 1, by the terms at two quartiles.
    const Index low = present[present.size() / 4], high = present.rbegin()[count_of(present) / 4];
    const auto fall = static_cast<double>(terms[low].size() - terms[high].size());
    const std::int64_t unit = high > low ? std::llround(fall / (high - low)) : 0;
    std::int64_t highest = terms[low].size() + unit * low;
    for (const Index k : present) highest = std::max(highest, terms[k].size() + unit * k);
    Polynomial poly;
    for (Index k = 0; k < count_of(terms); ++k) {
        poly.push_back(terms[k].ball(unit * k - highest + largest_term_exponent));
    }
    const auto roots = real_roots(poly, 1);
    if (!roots) return std::nullopt;
    std::vector<FoundRoot> found;
    for (const Wide& root : *roots) found.emplace_back(root.mid, root.rest, root.rad, unit);
    return found;
}

}  // namespace

std::optional<Equation> equation_from(const std::vector<std::vector<nb::handle>>& rows) {
    if (rows.size() < 2 || rows.back().empty())
        throw std::invalid_argument("an equation must have y in it");
    std::vector<std::vector<Number>> numbers(rows.size());
    for (std::size_t power = 0; power < rows.size(); ++power) {
        if (power + rows[power].size() > most_equation_degree + 1) return std::nullopt;
        for (const nb::handle value : rows[power]) {
            std::optional<Number> coefficient = number_from(value);
            if (!coefficient) return std::nullopt;
            numbers[power].push_back(std::move(*coefficient));
        }
    }
    return Equation(std::move(numbers));
}

void bind_polynomials(nb::module_& module) { module.def("real_roots", roots_of_terms); }

}  // namespace curvemap
