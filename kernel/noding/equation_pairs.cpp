// The crossings of two equations, by subdivision of a box or of the whole projective plane.
//
// A cell is dropped if it is proved to hold no solution. It is done with if it is proved to hold at
// most one, and Newton's method proves one strictly inside it. Any other cell is halved. That never
// ends round a tangency, a singular point or a solution at infinity, and there the solver abstains.

#include <algorithm>

#include "curves/patch.h"
#include "noding/contact.h"

namespace curvemap {
namespace {

// Of one axis, so that the centres of cells stay exact.
constexpr int most_cell_halvings = 50;
constexpr double least_reach = 1.0 / (1LL << most_cell_halvings);
// The solver gives up after this many cells for each solution that Bézout's theorem allows, or
// this many in all. Making a patch afresh takes as long as several cells.
constexpr int cells_for_a_solution = 300, most_pair_cells = 40'000, cells_for_a_fresh_patch = 8;
// A patch is made afresh from balls when its error is this share of its norm.
constexpr double stale_share = 0x1p-24;
constexpr int guessing_steps = 12;
// Symmetric curves cross at simple places, which must not be on the side of a cell.
constexpr Vector<double> odd_shift{0.0713283651297, -0.0429471930613};

// The projective plane is the three faces of a cube, on which (x, y, w) is as follows.
enum class Chart : std::uint8_t {
    near,      // (u, v, 1)
    sideways,  // (1, v, u)
    upright,   // (u, 1, v)
};

// The plane's point (x, y) is origin + reach (x / w, y / w).
struct Lens {
    Vector<double> origin, reach;
};

struct Cell {
    Vector<double> centre{0, 0}, reach{1, 1};
};

Terms<Wide> terms_through(const Lens& lens, const Equation& equation) {
    return magnified(terms_of(equation), lens.origin, lens.reach);
}

Terms<Wide> on_chart(const Terms<Wide>& near, Chart chart) {
    if (chart == Chart::near) return near;
    Terms<Wide> terms(near.degree);
    for (int j = 0; j <= near.degree; ++j) {
        for (int i = 0; i + j <= near.degree; ++i) {
            const int of_w = near.degree - i - j;
            (chart == Chart::sideways ? terms.at(of_w, j) : terms.at(i, of_w)) = near.at(i, j);
        }
    }
    return terms;
}

// Between a chart and the near one. It is its own inverse.
template <class T>
Vector<T> across_charts(Chart chart, const Vector<T>& point) {
    if (chart == Chart::near) return point;
    if (chart == Chart::sideways) return {T(1) / point.x, point.y / point.x};
    return {point.x / point.y, T(1) / point.y};
}

using Patches = std::array<Patch, 2>;
using Stack = std::array<Patches, 2 * most_cell_halvings + 1>;  // by depth

// It is kept, since a small pair would spend its time in allocating one.
Stack& patch_stack() {
    thread_local Stack stack;
    return stack;
}

class EquationPair {
public:
    EquationPair(const Contact& contact, const Lens& lens)
        : contact_(contact),
          first_(contact.catalogue.equations[contact.first.shape]),
          second_(contact.catalogue.equations[contact.second.shape]),
          lens_(lens),
          near_{terms_through(lens, first_), terms_through(lens, second_)},
          cells_left_(std::min(most_pair_cells,
                               cells_for_a_solution * (first_.degree * second_.degree + 8))) {}

    bool solve(Chart chart) {
        chart_ = chart;
        for (const int k : {0, 1}) {
            terms_[k] = on_chart(near_[k], chart);
            patches_[0][k].set(terms_[k]);
        }
        return patches_[0][0].has_no_zero() || patches_[0][1].has_no_zero() || search({}, 0);
    }

private:
    bool search(const Cell& cell, int depth) {
        if (--cells_left_ < 0) return false;
        Patches& patches = patches_[depth];
        for (const int k : {0, 1}) {
            Patch& patch = patches[k];
            if (patch.error < stale_share * patch.norm) continue;
            cells_left_ -= cells_for_a_fresh_patch;
            patch.set(magnified(terms_[k], cell.centre, cell.reach));
            if (!(patch.error < stale_share * patch.norm)) return false;
        }
        const Zeros zeros = common_zeros(patches[0], patches[1]);
        if (zeros == Zeros::absent) return true;
        if (zeros == Zeros::at_most_one) {
            if (const auto solution = solution_in(cell, patches))
                return add_crossing_of_equations(contact_, *solution);
        }
        const int axis = axis_to_halve(patches);
        Cell half = cell;
        half.reach[axis] /= 2;
        if (half.reach[axis] < least_reach) return false;
        for (const double side : {-1, 1}) {
            half.centre[axis] = cell.centre[axis] + side * half.reach[axis];
            const auto is_empty = [&](int k) {
                patches_[depth + 1][k].set_half(patches[k], axis, side);
                return patches_[depth + 1][k].has_no_zero();
            };
            if (!is_empty(0) && !is_empty(1) && !search(half, depth + 1)) return false;
        }
        return true;
    }

    static int axis_to_halve(const Patches& patches) {
        const Vector<double> a = patches[0].changes(), b = patches[1].changes();
        return a.x / (a.x + a.y) >= b.y / (b.x + b.y) ? 0 : 1;
    }

    // Newton's method on the patches. It proves nothing.
    static std::optional<Vector<double>> guess_in(const Patches& patches) {
        Vector<double> point{0, 0};
        for (int pass = 0; pass < guessing_steps; ++pass) {
            const auto [f, f_u, f_v] = patches[0].jet(point);
            const auto [g, g_u, g_v] = patches[1].jet(point);
            const Vector<double> step = Vector<double>{f_v * g - g_v * f, g_u * f - f_u * g} *
                                        (1 / (f_u * g_v - f_v * g_u));
            point = point + step;
            const double distance = std::fmax(std::abs(point.x), std::abs(point.y));
            if (!(distance < 2)) break;
            if (taxicab(step) < 0x1p-26) return distance < 1 ? std::optional(point) : std::nullopt;
        }
        return std::nullopt;
    }

    std::optional<Vector<Wide>> solution_in(const Cell& cell, const Patches& patches) const {
        std::optional<Vector<double>> guess = guess_in(patches);
        if (!guess) return std::nullopt;
        const auto from_square = [](const Vector<double>& centre, const Vector<double>& reach,
                                    const Vector<double>& point) {
            return centre + Vector<double>{reach.x * point.x, reach.y * point.y};
        };
        const Vector<double> near =
            across_charts(chart_, from_square(cell.centre, cell.reach, *guess));
        const auto solution =
            polished_solution(first_, second_, from_square(lens_.origin, lens_.reach, near));
        if (!solution) return std::nullopt;
        Vector<Interval> seen;
        for (const int axis : {0, 1}) {
            seen[axis] = coarse((*solution)[axis] - lens_.origin[axis]) / lens_.reach[axis];
        }
        seen = across_charts(chart_, seen);
        for (const int axis : {0, 1}) {
            if (!((seen[axis] - cell.centre[axis]).size() < cell.reach[axis])) return std::nullopt;
        }
        return solution;
    }

    const Contact& contact_;
    const Equation &first_, &second_;
    Lens lens_;
    Chart chart_ = Chart::near;
    std::array<Terms<Wide>, 2> near_, terms_;  // on the near chart, and on this one
    int cells_left_;
    Stack& patches_ = patch_stack();
};

// The terms of the highest degree, in the direction whose coordinate on an axis is 1.
Interval at_infinity_towards(const Equation& equation, int axis, const Interval& other) {
    Interval total;
    for (int power = equation.degree; power >= 0; --power) {
        const int j = axis == 0 ? power : equation.degree - power, i = equation.degree - j;
        total = total * other;
        if (j < count_of(equation.rows) && i < count_of(equation.rows[j])) {
            total = total + coarse(equation.rows[j][i]);
        }
    }
    return total;
}

}  // namespace

bool add_crossing_of_equations(const Contact& contact, const Vector<Wide>& at) {
    return contact.add(crossing_at(at), place_on_equation(contact.catalogue, contact.first, at),
                       place_on_equation(contact.catalogue, contact.second, at), true);
}

bool may_meet_at_infinity(const Equation& first, const Equation& second) {
    int cells_left = cells_for_a_solution * (first.degree + second.degree);
    const auto may_meet = [&](const auto& self, int axis, const Interval& range) -> bool {
        if (is_decided(sign(at_infinity_towards(first, axis, range))) ||
            is_decided(sign(at_infinity_towards(second, axis, range)))) {
            return false;
        }
        const double reach = range.rad / 2;
        return --cells_left < 0 || reach < 0x1p-40 ||
               self(self, axis, {range.mid - reach, reach}) ||
               self(self, axis, {range.mid + reach, reach});
    };
    return may_meet(may_meet, 0, {0, 1}) || may_meet(may_meet, 1, {0, 1});
}

bool solve_equations(const Contact& contact, const Box& within) {
    if (within.low.x > within.high.x || within.low.y > within.high.y) return true;
    Lens lens{};
    for (const int axis : {0, 1}) {
        // The reach is a power of two above 5/4 of the radius, so the shift leaves the box inside.
        const Interval range = Interval::between(within.low[axis], within.high[axis]);
        const double radius = std::fmax(range.rad, 0x1p-40 * std::abs(range.mid));
        lens.reach[axis] = 2 * std::exp2(std::logb(1.25 * radius));
        lens.origin[axis] = range.mid + odd_shift[axis] * lens.reach[axis];
    }
    if (std::isfinite(taxicab(lens.origin))) return EquationPair(contact, lens).solve(Chart::near);
    const Equation& first = contact.catalogue.equations[contact.first.shape];
    const Equation& second = contact.catalogue.equations[contact.second.shape];
    if (may_meet_at_infinity(first, second)) return false;
    const double scale = std::min(first.scale, second.scale);
    EquationPair pair(contact, {odd_shift * scale, {scale, scale}});
    return pair.solve(Chart::near) && pair.solve(Chart::sideways) && pair.solve(Chart::upright);
}

}  // namespace curvemap
