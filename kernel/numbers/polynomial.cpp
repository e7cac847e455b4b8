#include "numbers/polynomial.h"

#include <algorithm>

#include "numbers/roots.h"

namespace curvemap {
namespace {

// It has a root t between 0 and 1 for each root unit t / (1 - t) of the polynomial.
Form<Wide> half_line(const Polynomial& poly, double unit) {
    Form<Wide> form;
    form.terms = in_units_of(poly, unit);
    return form;
}

}  // namespace

Wide value_at(const Polynomial& poly, const Wide& at) {
    if (poly.empty()) return {};
    Wide total = poly.back();
    for (auto term = poly.rbegin() + 1; term != poly.rend(); ++term) total = total * at + *term;
    return total;
}

Polynomial seen_from(Polynomial poly, const Wide& origin) {
    const int degree = static_cast<int>(poly.size()) - 1;
    for (int settled = 0; settled < degree; ++settled) {
        for (int k = degree - 1; k >= settled; --k) poly[k] = poly[k] + poly[k + 1] * origin;
    }
    return poly;
}

Polynomial in_units_of(Polynomial poly, double unit) {
    Wide power = 1;
    for (std::size_t k = 1; k < poly.size() && unit != 1; ++k) {
        power = power * unit;
        poly[k] = poly[k] * power;
    }
    return poly;
}

double root_scale(const Polynomial& poly) {
    const int degree = static_cast<int>(poly.size()) - 1;
    double exponent = -infinity;
    for (int k = 0; k < degree; ++k) {
        exponent = std::fmax(exponent, std::logb(poly[k].mid / poly.back().mid) / (degree - k));
    }
    return std::abs(exponent) < 1000 ? std::ldexp(1, static_cast<int>(exponent)) : 1;
}

std::optional<int> count_of_positive_roots(const Polynomial& poly) {
    // By Descartes' rule, no change of sign means no root, and one means one.
    int changes = 0;
    for (std::size_t k = 0; k < poly.size(); ++k) {
        if (!is_decided(sign(poly[k]))) changes += 2;
        changes += k > 0 && sign(poly[k]) != sign(poly[k - 1]);
    }
    if (changes < 2) return changes;
    const Roots cells = cells_of(half_line(poly, root_scale(poly)), OnDoubt::stop);
    if (!cells.doubtful.empty()) return std::nullopt;
    return static_cast<int>(cells.simple.size());
}

std::optional<std::vector<Wide>> real_roots(const Polynomial& poly, double scale) {
    if (poly.empty() || !is_decided(sign(poly.back()))) return std::nullopt;
    // The line is cut at a level that is no root, and one near zero cancels least.
    const bool is_clear =
        std::abs(poly[0].mid) > 0x1p20 * poly[0].rad &&
        (poly.size() < 2 || std::abs(poly[0].mid / poly[1].mid) > 0x1p-30 * scale);
    const double level = is_clear ? 0 : scale * first_cut / 1024;
    const Polynomial shifted = is_clear ? poly : seen_from(poly, level);
    std::vector<Wide> found;
    for (const double unit : {-scale, scale}) {
        const Roots roots = roots_of(half_line(shifted, unit), OnDoubt::stop);
        if (!roots.doubtful.empty()) return std::nullopt;
        for (const Root& root : roots.simple) {
            found.push_back(Wide(level) + root.t / (Wide(1) - root.t) * unit);
            if (!found.back().is_finite()) return std::nullopt;
        }
        if (unit < 0) std::ranges::reverse(found);
    }
    return found;
}

}  // namespace curvemap
