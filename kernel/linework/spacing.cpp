#include "linework/spacing.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <vector>

namespace curvemap {
namespace {

constexpr int floor_bits = 20;
constexpr std::int64_t steps_to_floor = std::int64_t{1} << 52;

}  // namespace

Spacing::Spacing(double scale, double reach)
    : floor_(std::ldexp(1.0, std::max(std::ilogb(scale) + 1 - floor_bits, -1022))), reach_(reach) {}

std::int64_t Spacing::steps_to(double value) const {
    const double size = std::abs(value);
    const std::int64_t steps = size < floor_
                                   ? std::llrint(size / floor_ * 0x1p52)
                                   : steps_to_floor + (std::bit_cast<std::int64_t>(size) -
                                                       std::bit_cast<std::int64_t>(floor_));
    return value < 0 ? -steps : steps;
}

double Spacing::value_at(std::int64_t steps) const {
    const std::int64_t count = std::abs(steps);
    const double size =
        count < steps_to_floor
            ? static_cast<double>(count) * 0x1p-52 * floor_
            : std::bit_cast<double>(count - steps_to_floor + std::bit_cast<std::int64_t>(floor_));
    return steps < 0 ? -size : size;
}

void Spacing::spread(std::span<Value> chain) const {
    const std::size_t count = chain.size();
    std::vector<std::int64_t> targets(count), steps(count);
    // Free values make way for a firm one above them; then each is pushed above the one below it.
    std::int64_t ceiling = std::numeric_limits<std::int64_t>::max();
    for (std::size_t k = count; k-- > 0;) {
        targets[k] = steps_to(chain[k].at);
        steps[k] = std::min(targets[k], --ceiling);
        if (chain[k].firmness != Firmness::free) ceiling = steps[k];
    }
    const auto pin = [&](std::size_t k) {
        if (chain[k].firmness == Firmness::fixed) steps[k] = targets[k];
    };
    for (std::size_t k = 0; k < count; ++k) {
        pin(k);
        if (k > 0) steps[k] = std::max(steps[k], steps[k - 1] + 1);
    }
    // What was pushed past a fixed value is pushed back.
    for (std::size_t k = count; k-- > 0;) {
        pin(k);
        if (k + 1 < count) steps[k] = std::min(steps[k], steps[k + 1] - 1);
        if (steps[k] == targets[k]) continue;
        const double moved = value_at(steps[k]);
        if (chain[k].firmness == Firmness::fixed || !(std::abs(moved - chain[k].at) <= reach_))
            throw NoRoom();
        chain[k].at = moved;
    }
}

}  // namespace curvemap
