// Polynomials in t as binary forms: the sum of c[k] t^k (1 - t)^(n - k).
//
// This is the Bernstein basis without its binomials. A product is a convolution, and a root at
// t = 0 or t = 1 is a zero at that end of the list, which can be cut off.
#pragma once

#include <vector>

#include "numbers/exact.h"

namespace curvemap {

template <class T>
struct Form {
    std::vector<T> terms;

    Form() = default;
    explicit Form(int degree) : terms(degree + 1) {}
    Form(std::initializer_list<T> given) : terms(given) {}

    int degree() const { return static_cast<int>(terms.size()) - 1; }
    const T& operator[](int k) const { return terms[k]; }
    T& operator[](int k) { return terms[k]; }

    T operator()(const T& t) const {
        const T rest = T(1.0) - t;
        T total = terms[0], power = t;
        for (int k = 1; k <= degree(); ++k) {
            total = total * rest + terms[k] * power;
            if (k < degree()) power = power * t;
        }
        return total;
    }

    // Divides by powers of t and of 1 - t that are known to be factors.
    void cut_off(int at_start, int at_end) {
        terms.erase(terms.end() - at_end, terms.end());
        terms.erase(terms.begin(), terms.begin() + at_start);
    }
};

// Exact while n <= 50.
inline double binomial(int n, int k) {
    double value = 1;
    for (int step = 1; step <= k; ++step) value = value * (n - step + 1) / step;
    return value;
}

// The form of the same degree whose k-th coefficient is `term(k)`.
template <class Term>
auto form_of(int degree, const Term& term) {
    Form<decltype(term(0))> form;
    form.terms.reserve(degree + 1);
    for (int k = 0; k <= degree; ++k) form.terms.push_back(term(k));
    return form;
}

// Sums are of forms of one degree.
template <class T>
Form<T> operator+(const Form<T>& a, const Form<T>& b) {
    return form_of(a.degree(), [&](int k) { return a[k] + b[k]; });
}

template <class T>
Form<T> operator-(const Form<T>& a, const Form<T>& b) {
    return form_of(a.degree(), [&](int k) { return a[k] - b[k]; });
}

template <class T>
Form<T> operator*(const Form<T>& a, const std::type_identity_t<T>& factor) {
    return form_of(a.degree(), [&](int k) { return a[k] * factor; });
}

template <class T>
Form<T> operator*(const Form<T>& a, const Form<T>& b) {
    return form_of(a.degree() + b.degree(), [&](int k) {
        const int first = k > b.degree() ? k - b.degree() : 0;
        T total = a[first] * b[k - first];
        for (int i = first + 1; i <= k && i <= a.degree(); ++i) total = total + a[i] * b[k - i];
        return total;
    });
}

// The partial derivatives in t and in 1 - t, as if those were independent.
template <class T>
Form<T> partial_in_t(const Form<T>& a) {
    return form_of(a.degree() - 1, [&](int k) { return a[k + 1] * T(k + 1.0); });
}

template <class T>
Form<T> partial_in_rest(const Form<T>& a) {
    return form_of(a.degree() - 1, [&](int k) { return a[k] * T(1.0 * (a.degree() - k)); });
}

template <class T>
Form<T> derivative(const Form<T>& a) {
    return form_of(a.degree() - 1,
                   [&](int k) { return a[k + 1] * T(k + 1.0) - a[k] * T(1.0 * (a.degree() - k)); });
}

inline Form<Interval> coarse(const Form<Wide>& a) {
    return form_of(a.degree(), [&](int k) { return coarse(a[k]); });
}

inline Form<Wide> ball_of(const Form<Exact>& a) {
    return form_of(a.degree(), [&](int k) { return a[k].ball(); });
}

// A greatest common divisor, leaving aside roots at t = 1. It has no terms if both are zero.
Form<Exact> common_divisor(Form<Exact> a, Form<Exact> b);

// How many roots were at each end. A form that is zero is left with no terms.
struct EndRoots {
    int at_start = 0, at_end = 0;
};
EndRoots cut_off_end_roots(Form<Exact>& form);

}  // namespace curvemap
