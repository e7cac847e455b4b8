// Fills a catalogue span by span. Spans that are plainly the same set of points share one piece.
//
// A span that the kernel declines has no piece until `adopt` gives it one of the exact tier's.
#pragma once

#include <optional>
#include <span>

#include "curves/catalogue.h"

namespace curvemap {

// A set of indices under open addressing. What they stand for is kept by the caller.
class IndexSet {
public:
    // The earlier member that `is_same` accepts, or else `candidate`, which is then added.
    template <class IsSame>
    Index intern(std::uint32_t hash, Index candidate, const IsSame& is_same) {
        if (2 * size_ >= slots_.size()) grow();
        for (std::size_t place = hash;; ++place) {
            Slot& slot = slots_[place & (slots_.size() - 1)];
            if (slot.member == none) {
                slot = {hash, candidate};
                ++size_;
                return candidate;
            }
            if (slot.hash == hash && is_same(slot.member)) return slot.member;
        }
    }

private:
    struct Slot {
        std::uint32_t hash = 0;
        Index member = none;
    };

    void grow();

    std::vector<Slot> slots_;
    std::size_t size_ = 0;
};

class Builder {
public:
    explicit Builder(Catalogue& catalogue);

    // The number of the point, which is the same for equal points.
    Index point(const Number* numbers);
    // The same for two doubles; none if they are too large for the kernel.
    Index point(double x, double y);

    // Each of these adds one span to the current curve.
    void add_segment(Index start, Index end);
    void add_line(const Number* start, const Number* end, bool before_start, bool after_end);
    // `numbers` are those of the form, and then any ends in the order of travel.
    void add_conic(ConicForm form, std::span<const Number> numbers, bool clockwise);
    void add_bezier(std::span<const Number> numbers, bool has_weights);
    void decline();

    void finish_curve() { catalogue_.spans.close(); }

private:
    Index add_numbers(std::span<const Number> numbers);
    Index add_point(const Point& point);
    void add_arc(Piece& piece, Index from, Index to, bool forward, bool upper);
    // The earlier piece that is the same, or else the number that this one will get.
    template <class IsSame>
    Index find_piece(std::uint32_t hash, const Piece& piece, const IsSame& is_same);
    void add_piece(Piece piece, bool reversed);
    void add_straight_piece(Piece piece, bool reversed);
    void cut_conic(Piece& piece);
    bool add_if_straight(const Controls& controls);

    Catalogue& catalogue_;
    IndexSet points_, pieces_;
};

}  // namespace curvemap
