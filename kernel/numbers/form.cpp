#include "numbers/form.h"

#include <utility>

namespace curvemap {
namespace {

int drop_last_zeros(Form<Exact>& form) {
    int count = 0;
    for (; !form.terms.empty() && sign(form.terms.back()) == Sign::zero; ++count) {
        form.terms.pop_back();
    }
    return count;
}

}  // namespace

// Euclid's algorithm without division, on the polynomials in t / (1 - t).
Form<Exact> common_divisor(Form<Exact> a, Form<Exact> b) {
    drop_last_zeros(a);
    drop_last_zeros(b);
    while (true) {
        if (a.degree() < b.degree()) std::swap(a, b);
        if (b.terms.empty()) return a;
        if (b.degree() == 0) return b;
        const int shift = a.degree() - b.degree();
        const Exact leading = a.terms.back();
        a.terms.pop_back();
        for (int k = 0; k <= a.degree(); ++k) {
            a[k] = a[k] * b.terms.back();
            if (k >= shift) a[k] = a[k] - b[k - shift] * leading;
        }
        drop_last_zeros(a);
    }
}

EndRoots cut_off_end_roots(Form<Exact>& form) {
    EndRoots roots{0, drop_last_zeros(form)};
    while (roots.at_start < form.degree() && sign(form[roots.at_start]) == Sign::zero) {
        ++roots.at_start;
    }
    form.cut_off(roots.at_start, 0);
    return roots;
}

}  // namespace curvemap
