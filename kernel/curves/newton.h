// The step of interval Newton for two equations in two unknowns.
#pragma once

#include <optional>

#include "numbers/vector.h"

namespace curvemap {

// The partial derivatives of both equations, in the first unknown and in the second.
struct Jacobian {
    Vector<Interval> first, second;

    // Cramer's rule: the change of the unknowns that takes `value` to zero.
    Vector<Interval> step_from(const Vector<Interval>& value) const {
        const Interval determinant = cross(first, second);
        return {cross(second, value) / determinant, cross(value, first) / determinant};
    }
};

// Holds the step from a point to a solution, if that can be proved.
//
// `value` is that of the equations at the point, and `jacobian_within` takes how far each unknown
// may stray from it. If the step by every such Jacobian stays inside that box, then Newton's map
// takes the box into itself, and so it has a fixed point.
template <class JacobianWithin>
std::optional<Vector<Interval>> proved_step(const Vector<Interval>& value,
                                            const JacobianWithin& jacobian_within) {
    const Vector<Interval> rough = jacobian_within(Vector<double>{0, 0}).step_from(value);
    const Vector<double> reach{4 * rough.x.size(), 4 * rough.y.size()};
    const Vector<Interval> step = jacobian_within(reach).step_from(value);
    if (step.x.size() < reach.x && step.y.size() < reach.y) return step;
    return std::nullopt;
}

}  // namespace curvemap
