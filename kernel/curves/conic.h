// Circles and ellipses, as one kind: the image of a circle under a vertical shear and squash.
#pragma once

#include "numbers/number.h"

namespace curvemap {

// The points centre + (u, shear u + squash v), for u² + v² = square. The squash is positive, so
// v > 0 is the upper half. The (u, v) of a point are its spoke.
template <class T>
struct Conic {
    Vector<T> centre;
    T square, shear, squash;
    bool is_circle;

    Vector<T> spoke_of_step(const Vector<T>& step) const {
        return is_circle ? step : Vector<T>{step.x, (step.y - shear * step.x) / squash};
    }
    Vector<T> step_of_spoke(const Vector<T>& spoke) const {
        return is_circle ? spoke : Vector<T>{spoke.x, shear * spoke.x + squash * spoke.y};
    }
    Vector<T> spoke_to(const Vector<T>& point) const { return spoke_of_step(point - centre); }
};

// What a conic's numbers are. The last two of a frame, and the first two otherwise, are its centre.
enum class ConicForm : std::uint8_t {
    radius,  // x, y, radius
    square,  // x, y, radius squared
    frame,   // a, b, d, e, x, y: the matrix that maps the unit circle onto it
};

template <class T>
Conic<T> conic_from(In<T> in, ConicForm form, const Number* numbers) {
    if (form != ConicForm::frame) {
        const T size = in(numbers[2]);
        return {in.point(numbers), form == ConicForm::radius ? size * size : size, 0.0, 1.0, true};
    }
    const Vector<T> top = in.point(numbers), bottom = in.point(numbers + 2);
    const T square = dot(top, top), area = cross(top, bottom);
    // The catalogue takes no frame whose area has an undecided sign.
    const T size = sign(area) == Sign::negative ? -area : area;
    return {in.point(numbers + 4), square, dot(top, bottom) / square, size / square, false};
}

}  // namespace curvemap
