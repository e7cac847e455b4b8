// Rational curves of a parameter from 0 to 1: Béziers, and arcs of ellipses.
#pragma once

#include "curves/conic.h"
#include "numbers/form.h"

namespace curvemap {

// origin + top / weight. The weight is positive from 0 to 1. An origin on the curve keeps a far
// translation from costing digits.
template <class T>
struct Path {
    Vector<T> origin;
    Vector<Form<T>> top;
    Form<T> weight;
    bool is_polynomial;  // the weight is 1

    int degree() const { return weight.degree(); }

    T offset(int axis, const T& t) const {
        return is_polynomial ? top[axis](t) : top[axis](t) / weight(t);
    }
    Vector<T> at(const T& t) const { return origin + Vector<T>{offset(0, t), offset(1, t)}; }

    // The weight, times a coordinate less a value.
    Form<T> beyond(int axis, const T& value) const {
        const T shift = origin[axis] - value;
        return form_of(degree(), [&](int k) { return top[axis][k] + weight[k] * shift; });
    }

    // A coordinate's derivative, times the weight squared. By Euler's identity for forms, that is
    // the Jacobian of top and weight, over their degree.
    Form<T> pace(int axis) const {
        if (is_polynomial) return derivative(top[axis]);
        const Form<T> jacobian = partial_in_t(top[axis]) * partial_in_rest(weight) -
                                 partial_in_rest(top[axis]) * partial_in_t(weight);
        return jacobian * (T(1.0) / T(1.0 * degree()));
    }
};

inline Path<Interval> coarse(const Path<Wide>& path) {
    return {as<Interval>(path.origin),
            {coarse(path.top.x), coarse(path.top.y)},
            coarse(path.weight),
            path.is_polynomial};
}

// Control points, in the order that the curve is run along.
struct Controls {
    const Number* numbers;  // x and y of each, and then its weight if it has one
    int degree;
    bool has_weights;

    int stride() const { return has_weights ? 3 : 2; }
    const Number* point(int k) const { return numbers + std::ptrdiff_t{k} * stride(); }
    const Number& weight(int k) const { return point(k)[2]; }

    // How many control points after the first, or before the last, have that one's coordinate.
    int repeats(int axis, bool at_end) const {
        const Number& value = point(at_end ? degree : 0)[axis];
        int count = 0;
        while (count < degree &&
               compare(point(at_end ? degree - 1 - count : count + 1)[axis], value) == Sign::zero) {
            ++count;
        }
        return count;
    }
};

template <class T>
Path<T> path_of(In<T> in, const Controls& controls) {
    const int degree = controls.degree;
    Path<T> path{in.point(controls.point(0)),
                 {Form<T>(degree), Form<T>(degree)},
                 Form<T>(degree),
                 !controls.has_weights};
    for (int k = 0; k <= degree; ++k) {
        path.weight[k] = T(binomial(degree, k));
        if (controls.has_weights) {
            path.weight[k] = path.weight[k] * in(controls.weight(k)) / in(controls.weight(0));
        }
        if (k == 0) continue;
        const Vector<T> step = (in.point(controls.point(k)) - path.origin) * path.weight[k];
        path.top.x[k] = step.x;
        path.top.y[k] = step.y;
    }
    return path;
}

// The arc of a conic from a spoke, through twice the angle of `half_turn`, which is below 180°.
// As complex numbers, its spokes are spoke q² / |q|², where q runs straight from 1 to `half_turn`.
template <class T>
Path<T> path_of(const Conic<T>& conic, const Vector<T>& spoke, const Vector<T>& half_turn) {
    const Form<T> real{T(1.0), half_turn.x}, imaginary{T(0.0), half_turn.y};
    const Form<T> sine = real * imaginary * T(2.0), fall = imaginary * imaginary * T(2.0);
    const Vector<T> out = conic.step_of_spoke(spoke), along = conic.step_of_spoke(turned(spoke));
    return {conic.centre + out,
            {sine * along.x - fall * out.x, sine * along.y - fall * out.y},
            real * real + imaginary * imaginary,
            false};
}

// Points along half the angle from one spoke anticlockwise to another: for an angle a,
// (sin a, 1 - cos a) is 2 sin(a / 2) (cos(a / 2), sin(a / 2)).
template <class T>
Vector<T> half_angle(const Vector<T>& first, const Vector<T>& second) {
    const Vector<T> chord = second - first;
    return {cross(first, chord) * T(2.0), dot(chord, chord)};
}

}  // namespace curvemap
