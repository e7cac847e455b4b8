// Moves doubles apart by single steps, so that numbers which differ keep their strict order.
#pragma once

#include <cstdint>
#include <span>
#include <stdexcept>

namespace curvemap {

// How firmly a value keeps its place.
enum class Firmness : std::uint8_t { free, given, fixed };  // by the user; a side of the window

// Doubles have too little room to keep close features apart within the tolerance.
struct NoRoom : std::runtime_error {
    NoRoom() : std::runtime_error("no room") {}
};

class Spacing {
public:
    struct Value {
        double at;
        Firmness firmness;
    };

    // `scale` bounds all values, and none may move further than `reach`.
    Spacing(double scale, double reach);

    // Whether the second is at least a step above the first.
    bool rises(double lower, double upper) const {
        return upper - lower > floor_ || steps_to(upper) > steps_to(lower);
    }

    // Makes each value rise from the one before it. Throws NoRoom.
    void spread(std::span<Value> chain) const;

private:
    std::int64_t steps_to(double value) const;
    double value_at(std::int64_t steps) const;

    // Below this, steps stop shrinking, or products of them would underflow in other programs.
    double floor_;
    double reach_;
};

}  // namespace curvemap
