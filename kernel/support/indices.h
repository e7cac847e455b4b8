// Lists of indices: grouped under keys, and merged into sets.
#pragma once

#include <cstdint>
#include <limits>
#include <numeric>
#include <span>
#include <stdexcept>

#include "support/memory.h"

namespace curvemap {

using Index = std::int32_t;
using Indices = List<Index>;
using Flags = std::vector<std::uint8_t>;

constexpr Index none = -1;

// A map breaks one of its invariants. It is a fault in curvemap, never in the input.
struct InvariantError : std::logic_error {
    using std::logic_error::logic_error;
};

// The size of a list. Half of the range is kept free, for the two halves of each edge.
template <class Container>
Index count_of(const Container& list) {
    if (list.size() > std::numeric_limits<Index>::max() / 2) {
        throw std::length_error("a map can have about a billion cells at most");
    }
    return static_cast<Index>(list.size());
}

// Values listed under the keys 0, 1, 2 and so on, each list in the order given.
template <class Value = Index>
struct Groups {
    Indices offsets{0};
    List<Value> values;

    Groups() = default;

    // `list` is called twice, and each time passes every key and value to its argument.
    template <class Lister>
    Groups(Index keys, const Lister& list) : offsets(keys + 2, 0) {
        std::size_t total = 0;
        list([&](Index key, const Value&) {
            ++offsets[key + 2];
            ++total;
        });
        values.resize(total);
        count_of(values);
        std::partial_sum(offsets.begin(), offsets.end(), offsets.begin());
        list([&](Index key, const Value& value) { values[offsets[key + 1]++] = value; });
        offsets.pop_back();
    }

    Index size() const { return count_of(offsets) - 1; }
    Index count(Index key) const { return offsets[key + 1] - offsets[key]; }

    std::span<const Value> operator[](Index key) const {
        return {values.data() + offsets[key], values.data() + offsets[key + 1]};
    }
    std::span<Value> operator[](Index key) {
        return {values.data() + offsets[key], values.data() + offsets[key + 1]};
    }

    // Puts the values added since the last call under a new key.
    void close() { offsets.push_back(count_of(values)); }
};

// Each index, under its own entry in `keys`. One whose key is `none` is left out.
inline Groups<> grouped(Index key_count, const Indices& keys) {
    return {key_count, [&](const auto& add) {
                for (Index index = 0; index < count_of(keys); ++index) {
                    if (keys[index] != none) add(keys[index], index);
                }
            }};
}

inline Indices counting_up(Index count) {
    Indices indices(count);
    std::iota(indices.begin(), indices.end(), 0);
    return indices;
}

// Union-find, in which each set is named by its least member.
class DisjointSets {
public:
    explicit DisjointSets(Index count) : parents_(counting_up(count)) {}

    Index find(Index member) {
        while (parents_[member] != member) {
            parents_[member] = parents_[parents_[member]];
            member = parents_[member];
        }
        return member;
    }

    void join(Index a, Index b) {
        a = find(a);
        b = find(b);
        parents_[a < b ? b : a] = a < b ? a : b;
    }

    Indices labels() && {
        for (Index& parent : parents_) parent = parents_[parent];
        return std::move(parents_);
    }

private:
    Indices parents_;
};

}  // namespace curvemap
