#include "curves/equation.h"

#include <algorithm>

#include "curves/newton.h"
#include "numbers/roots.h"

namespace curvemap {
namespace {

constexpr int newton_passes = 4;

template <class Ball>
struct Jet {
    Ball value, slope;

    // One step of Horner's rule.
    void push(const Ball& coefficient, const Ball& at) {
        slope = slope * at + value;
        value = value * at + coefficient;
    }
};

// The polynomial in y above an x.
Form<Wide> fibre(const Equation& equation, const Wide& x) {
    return form_of(count_of(equation.rows) - 1, [&](int power) {
        Wide total;
        const std::vector<Wide>& row = equation.rows[power];
        for (auto term = row.rbegin(); term != row.rend(); ++term) total = total * x + *term;
        return total;
    });
}

// A Taylor shift. Read as a form, the result has a root t for each root y + way t / (1 - t).
Form<Wide> seen_from(Form<Wide> poly, const Wide& y, double way) {
    for (int settled = 0; settled < poly.degree(); ++settled) {
        for (int k = poly.degree() - 1; k >= settled; --k) poly[k] = poly[k] + poly[k + 1] * y;
    }
    Wide scale = 1;
    for (Wide& term : poly.terms) {
        term = term * scale;
        scale = scale * way;
    }
    return poly;
}

// About the distance from the origin of the furthest root.
double root_scale(const Form<Wide>& poly) {
    double scale = 0;
    for (int k = 0; k < poly.degree(); ++k) {
        const double ratio = std::abs(poly[k].mid / poly.terms.back().mid);
        scale = std::max(scale, std::pow(ratio, 1.0 / (poly.degree() - k)));
    }
    return scale;
}

// How many arcs are under this one at an x, and how many over it.
std::optional<std::pair<int, int>> place_of(const Equation& equation, Index arc, const Wide& x) {
    std::size_t strip = 0;
    for (const Interval& column : equation.columns) {
        const Sign side = sign(coarse(x) - column);
        if (!is_decided(side)) return std::nullopt;
        strip += side == Sign::positive;
    }
    const Indices& arcs = equation.strips[strip];
    const auto own = std::find(arcs.begin(), arcs.end(), arc);
    if (own == arcs.end()) return std::nullopt;
    return std::pair<int, int>(own - arcs.begin(), arcs.end() - own - 1);
}

Vector<Interval> gradient(const Equation& equation, const Vector<Interval>& point) {
    Jet<Interval> in_y;
    Interval across;
    for (auto row = equation.rows.rbegin(); row != equation.rows.rend(); ++row) {
        Jet<Interval> in_x;
        for (auto term = row->rbegin(); term != row->rend(); ++term) {
            in_x.push(coarse(*term), point.x);
        }
        in_y.push(in_x.value, point.y);
        across = across * point.y + in_x.slope;
    }
    return {across, in_y.slope};
}

Interval value_at(const Equation& equation, const Vector<Wide>& point) {
    const Form<Wide> poly = fibre(equation, point.x);
    Wide total;
    for (int k = poly.degree(); k >= 0; --k) total = total * point.y + poly[k];
    return coarse(total);
}

}  // namespace

Wide Equation::height(Index arc, const Wide& x) const {
    const Wide unknown(Interval::unknown());
    const auto place = place_of(*this, arc, x);
    if (!place) return unknown;
    const Form<Wide> poly = fibre(*this, x);
    // Any level will do that is no root, and one near zero cancels least.
    const double scale = root_scale(poly), level = scale * first_cut / 64;
    for (const double way : {scale, -scale}) {
        const Roots roots = roots_of(seen_from(poly, level, way));
        if (!roots.doubtful.empty()) break;
        const int nearer = count_of(roots.simple) - 1 - (way > 0 ? place->second : place->first);
        if (nearer < 0) continue;
        const Wide& t = roots.simple[nearer].t;
        return Wide(level) + t / (Wide(1) - t) * way;
    }
    return unknown;
}

Sign Equation::side(Index arc, const Vector<Wide>& point) const {
    const auto place = place_of(*this, arc, point.x);
    if (!place) return Sign::undecided;
    const Form<Wide> poly = seen_from(fibre(*this, point.x), point.y, 1);
    const Roots above = roots_of(seen_from(poly, 0, root_scale(poly)));
    if (!above.doubtful.empty()) return Sign::undecided;
    return positive_if(count_of(above.simple) <= place->second);
}

std::optional<Vector<Wide>> polished_solution(const Equation& first, const Equation& second,
                                              const Box& box) {
    Vector<Wide> point{box.low.x / 2 + box.high.x / 2, box.low.y / 2 + box.high.y / 2};
    const auto jacobian_within = [&](const Vector<double>& reach) {
        const Vector<Interval> range =
            as<Interval>(point) + Vector<Interval>{{0, reach.x}, {0, reach.y}};
        const Vector<Interval> a = gradient(first, range), b = gradient(second, range);
        return Jacobian{{a.x, b.x}, {a.y, b.y}};
    };
    std::optional<Vector<Wide>> solution;
    for (int pass = 0; pass < newton_passes; ++pass) {
        const auto step =
            proved_step({value_at(first, point), value_at(second, point)}, jacobian_within);
        if (!step) break;
        point = point + Vector<Wide>{Wide(step->x), Wide(step->y)};
        for (const int axis : {0, 1}) {
            if (compare(point[axis], box.low[axis]) != Sign::positive ||
                compare(point[axis], box.high[axis]) != Sign::negative) {
                return solution;
            }
        }
        solution = point;
        if (point.x.rad + point.y.rad < 0x1p-80 * std::abs(point.x.mid)) break;
        point.x.rad = point.y.rad = 0;
    }
    return solution;
}

}  // namespace curvemap
