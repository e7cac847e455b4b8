// Puts the graph of a rational function of x into another equation.
//
// Two graphs always run off together, which subdivision cannot settle. But each of their meetings
// is a root of one polynomial in x, and a simple root at which the graph has no pole is a crossing.

#include <algorithm>

#include "noding/contact.h"

namespace curvemap {
namespace {

// a b + c d. A polynomial with no terms is zero.
Polynomial sum_of_products(const Polynomial& a, const Polynomial& b, const Polynomial& c,
                           const Polynomial& d) {
    Polynomial total;
    for (const auto& [left, right] : {std::pair(&a, &b), std::pair(&c, &d)}) {
        if (left->empty() || right->empty()) continue;
        total.resize(std::max(total.size(), left->size() + right->size() - 1));
        for (std::size_t i = 0; i < left->size(); ++i) {
            for (std::size_t j = 0; j < right->size(); ++j) {
                total[i + j] = total[i + j] + (*left)[i] * (*right)[j];
            }
        }
    }
    return total;
}

}  // namespace

bool solve_graph_and_equation(const Contact& contact) {
    const Equation& graph = contact.catalogue.equations[contact.first.shape];
    const Equation& other = contact.catalogue.equations[contact.second.shape];
    if (graph.rows.size() != 2 || graph.degree * other.degree > most_polynomial_degree)
        return false;
    Polynomial top = graph.rows[0];
    for (Wide& term : top) term = -term;
    const Polynomial& bottom = graph.rows[1];
    Polynomial total = other.rows.back(), power{1.0};
    for (auto row = other.rows.rbegin() + 1; row != other.rows.rend(); ++row) {
        power = sum_of_products(power, bottom, {}, {});
        total = sum_of_products(total, top, *row, power);
    }
    const auto roots = real_roots(total, root_scale(total));
    return roots && std::ranges::all_of(*roots, [&](const Wide& x) {
               const Vector<Wide> at{x, value_at(top, x) / value_at(bottom, x)};
               return at.y.is_finite() && add_crossing_of_equations(contact, at);
           });
}

}  // namespace curvemap
