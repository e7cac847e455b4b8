// What the exact tier tells the kernel of one foreign arc, so that tubes can follow it.
#pragma once

#include <memory>
#include <vector>

#include "tubes/chart.h"

namespace curvemap {

// Only the thread that entered the kernel calls these. Any of them may throw.
class Support {
public:
    virtual ~Support() = default;

    // The equation that the arc satisfies, about the origin.
    std::shared_ptr<const Chart> equation;
    // Inner points of the arc, from left to right, between which y is monotone.
    std::vector<Vector<Wide>> turns;

    // The same equation, moved to an exact centre before it is rounded.
    virtual std::shared_ptr<const Chart> chart_about(const Vector<Wide>& centre) = 0;
    // The arc's height at an x strictly inside its range, with a radius of about `error`.
    virtual Wide height(double x, double error) = 0;
    // Throws if the time is up or the user has interrupted.
    virtual void poll() = 0;
};

}  // namespace curvemap
