#include "curves/equation.h"

#include <algorithm>

#include "curves/newton.h"

namespace curvemap {
namespace {

constexpr int newton_passes = 5;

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
Polynomial fibre(const Equation& equation, const Wide& x) {
    Polynomial poly;
    poly.reserve(equation.rows.size());
    for (const Polynomial& row : equation.rows) poly.push_back(value_at(row, x));
    return poly;
}

// The arcs above an x, or null if it may be on a column.
const Indices* strip_at(const Equation& equation, const Wide& x) {
    std::size_t strip = 0;
    for (const Interval& column : equation.columns) {
        const Sign side = sign(coarse(x) - column);
        if (!is_decided(side)) return nullptr;
        strip += side == Sign::positive;
    }
    return &equation.strips[strip];
}

// How many arcs are under this one at an x, and how many over it.
std::optional<std::pair<int, int>> place_of(const Equation& equation, Index arc, const Wide& x) {
    const Indices* arcs = strip_at(equation, x);
    if (arcs == nullptr) return std::nullopt;
    const auto own = std::find(arcs->begin(), arcs->end(), arc);
    if (own == arcs->end()) return std::nullopt;
    return std::pair<int, int>(own - arcs->begin(), arcs->end() - own - 1);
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

}  // namespace

Equation::Equation(std::vector<std::vector<Number>> coefficients)
    : numbers(std::move(coefficients)), rows(numbers.size()) {
    Polynomial sizes;  // the largest term of each degree
    for (std::size_t j = 0; j < numbers.size(); ++j) {
        for (std::size_t i = 0; i < numbers[j].size(); ++i) {
            rows[j].push_back(numbers[j][i].ball);
            if (sizes.size() <= i + j) sizes.resize(i + j + 1);
            sizes[i + j] = std::max(sizes[i + j].mid, std::abs(numbers[j][i].nearest));
        }
    }
    degree = count_of(sizes) - 1;
    scale = root_scale(sizes);
}

Wide Equation::value(const Vector<Wide>& point) const {
    Wide total = value_at(rows.back(), point.x);
    for (auto row = rows.rbegin() + 1; row != rows.rend(); ++row) {
        total = total * point.y + value_at(*row, point.x);
    }
    return total;
}

Wide Equation::height(Index arc, const Wide& x) const {
    const Wide unknown(Interval::unknown());
    const auto place = place_of(*this, arc, x);
    if (!place) return unknown;
    const Polynomial poly = fibre(*this, x);
    const auto roots = real_roots(poly, root_scale(poly));
    return roots && place->first < count_of(*roots) ? (*roots)[place->first] : unknown;
}

Sign Equation::side(Index arc, const Vector<Wide>& point) const {
    const auto place = place_of(*this, arc, point.x);
    if (!place) return Sign::undecided;
    const auto above = count_of_positive_roots(seen_from(fibre(*this, point.x), point.y));
    return above ? positive_if(*above <= place->second) : Sign::undecided;
}

std::optional<Index> Equation::arc_through(const Vector<Wide>& point) const {
    const Indices* arcs = strip_at(*this, point.x);
    if (arcs == nullptr || arcs->empty()) return std::nullopt;
    if (arcs->size() == 1) return arcs->front();
    Polynomial poly = seen_from(fibre(*this, point.x), point.y);
    poly.erase(poly.begin());  // the point's own root
    const auto above = count_of_positive_roots(poly);
    if (!above || *above >= count_of(*arcs)) return std::nullopt;
    return (*arcs)[arcs->size() - 1 - *above];
}

std::optional<Vector<Wide>> polished_solution(const Equation& first, const Equation& second,
                                              const Vector<double>& guess) {
    Vector<Wide> point{guess.x, guess.y};
    const auto jacobian_within = [&](const Vector<double>& reach) {
        const Vector<Interval> range =
            as<Interval>(point) + Vector<Interval>{{0, reach.x}, {0, reach.y}};
        const Vector<Interval> a = gradient(first, range), b = gradient(second, range);
        return Jacobian{{a.x, b.x}, {a.y, b.y}};
    };
    std::optional<Vector<Wide>> solution;
    for (int pass = 0; pass < newton_passes; ++pass) {
        const Vector<Interval> value{coarse(first.value(point)), coarse(second.value(point))};
        const auto proved = proved_step(value, jacobian_within);
        const Vector<Interval> step = proved ? *proved : jacobian_within({0, 0}).step_from(value);
        point = point + Vector<Wide>{Wide(step.x), Wide(step.y)};
        if (proved) {
            solution = point;
            const double size = std::abs(point.x.mid) + std::abs(point.y.mid);
            if (point.x.rad + point.y.rad < 0x1p-84 * size) break;
        }
        point.x.rad = point.y.rad = 0;
    }
    return solution;
}

}  // namespace curvemap
