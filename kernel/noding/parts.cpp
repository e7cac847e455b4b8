#include "noding/parts.h"

#include <algorithm>

namespace curvemap {
namespace {

Vector<double> unit(const Vector<double>& a) { return a * (1 / std::sqrt(dot(a, a))); }

// The error of a dot or cross product of any vector with a control point, or with the difference
// of two: two errors of the points, and 6 roundings of the size, which is under two errors more.
double doubt_along(const Vector<double>& vector, const Net& net) {
    return inflated(4 * net.error * taxicab(vector));
}

}  // namespace

bool are_apart(const Vector<double>& direction, const Net& a, const Net& b) {
    const auto levels = [&](const Net& net) {
        std::pair range(infinity, -infinity);
        for (int k = 0; k <= net.degree; ++k) {
            const double level = cross(direction, net.points[k]);
            range = {std::min(range.first, level), std::max(range.second, level)};
        }
        return range;
    };
    const auto [a_low, a_high] = levels(a);
    const auto [b_low, b_high] = levels(b);
    const double doubt = doubt_along(direction, a) + doubt_along(direction, b);
    return b_low - a_high > doubt || a_low - b_high > doubt;
}

bool part_ways(const Part& a, int a_end, const Part& b, int b_end) {
    const auto heading = [](const Part& part, int end) {
        return unit(part.point(end, part.net.degree) - part.point(end, 0));
    };
    const auto leads = [](const Part& part, int end, const Vector<double>& normal) {
        for (int k = part.repeats[end] + 1; k <= part.net.degree; ++k) {
            const double level = dot(part.point(end, k) - part.point(end, 0), normal);
            if (!(level > doubt_along(normal, part.net))) return false;
        }
        return true;
    };
    const Vector<double> normal = heading(a, a_end) - heading(b, b_end);
    return leads(a, a_end, normal) && leads(b, b_end, normal * -1.0);
}

// Every chord of a part lies in the cone of the sides of its control polygon.
//
// Let two sides be m and n of their nets' errors long, and count in the product of those errors.
// Each coordinate of a side is off by under 2.5 errors, so with its own rounding their cross is off
// by under 3 (m + n) + 12.5. The cross is at most m n, so where it exceeds the doubt of 4 (m + n),
// m + n is over 16, and the doubt covers that.
bool are_never_parallel(const Part& a, const Part& b) {
    bool left = false, right = false;
    for (int i = a.repeats[0]; i < a.net.degree - a.repeats[1]; ++i) {
        const Vector<double> side = a.net.points[i + 1] - a.net.points[i];
        for (int j = b.repeats[0]; j < b.net.degree - b.repeats[1]; ++j) {
            const Vector<double> other = b.net.points[j + 1] - b.net.points[j];
            const double doubt = doubt_along(side, b.net) + doubt_along(other, a.net);
            const double turning = cross(side, other);
            left = left || !(turning < -doubt);
            right = right || !(turning > doubt);
            if (left && right) return false;
        }
    }
    return true;
}

bool is_simple(const Part& part) {
    const Net& net = part.net;
    const Vector<double> chord = net.last() - net.points[0];
    for (int k = part.repeats[0]; k < net.degree - part.repeats[1]; ++k) {
        if (!(dot(net.points[k + 1] - net.points[k], chord) > doubt_along(chord, net)))
            return false;
    }
    return true;
}

}  // namespace curvemap
