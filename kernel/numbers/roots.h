// The real roots of a form between t = 0 and t = 1, each proved simple and alone in its cell.
#pragma once

#include <optional>
#include <vector>

#include "numbers/form.h"

namespace curvemap {

// The first cut of [0, 1] is off centre, since symmetric drawings have their roots at simple
// parameters. It has 12 bits, so the ends of cells stay exact through 40 more halvings.
constexpr double first_cut = 1983.0 / 4096;
constexpr int most_halvings = 40;

struct Root {
    Wide t;
    double low, high;  // no other root is between these
    bool rising;
};

struct Roots {
    std::vector<Root> simple;        // in rising order
    std::vector<Interval> doubtful;  // cells that hold all other roots
};

// A caller that abstains at any doubt need not wait for the other roots.
enum class OnDoubt : std::uint8_t { go_on, stop };

// Doubt is left round a multiple root, and at an end where the form may be zero.
Roots roots_of(const Form<Wide>& form, OnDoubt on_doubt = OnDoubt::go_on);
// The same without each root's `t`, which is enough to count them.
Roots cells_of(const Form<Wide>& form, OnDoubt on_doubt);

// Whether it is proved to have no root between 0 and 1, by its coefficients alone.
template <class Ball>
bool keeps_one_sign(const Form<Ball>& form) {
    const Sign first = sign(form[0]);
    for (const Ball& term : form.terms) {
        if (sign(term) != first) return false;
    }
    return is_decided(first);
}

// A ball that is proved to hold a root, found by Newton's method from between `low` and `high`.
// The caller must check that it is the root that is wanted.
template <class Ball>
std::optional<Ball> polished_root(const Form<Ball>& form, double low, double high, bool rising);

}  // namespace curvemap
