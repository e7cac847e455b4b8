#include "dcel/location.h"

#include <algorithm>

#include "curves/heights.h"
#include "curves/points.h"

namespace curvemap {
namespace {

constexpr int fan_bits = 2;  // a node has this power of two of children

// Of the items from `low` to `high`, the last that is not after a value; and whether it equals it.
template <class Compare>
std::pair<Index, bool> last_not_after(Index low, Index high, const Compare& compare_with) {
    while (low < high) {
        const Index middle = low + (high - low) / 2;
        const Sign order = compare_with(middle);
        if (order == Sign::zero) return {middle, true};
        std::tie(low, high) =
            order == Sign::positive ? std::pair(middle + 1, high) : std::pair(low, middle);
    }
    return {low - 1, false};
}

}  // namespace

Locator::Locator(const Dcel& map) : map_(map) {
    const Indices& column = map.noding.column;
    for (Index vertex = 0; vertex < count_of(column); ++vertex) {
        if (vertex == 0 || column[vertex] != column[vertex - 1]) first_vertex.push_back(vertex);
    }
    first_vertex.push_back(count_of(column));

    struct Range {
        Index edge, first, stop;
    };
    std::vector<Range> ranges;
    const Groups<> by_level = grouped(std::ranges::max(map.levels) + 1, map.levels);
    for (const Index edge : by_level.values) {
        const Range range{edge, column[map.start[edge]], column[map.end[edge]]};
        if (range.first < range.stop) ranges.push_back(range);
    }
    constexpr Index spare = (1 << fan_bits) - 1;
    for (Index nodes = column.back(); !ranges.empty(); nodes = (nodes >> fan_bits) + 1) {
        const auto inner = [](const Range& range) {
            const Index first = std::min((range.first + spare) & ~spare, range.stop);
            return Range{range.edge, first, std::max(range.stop & ~spare, first)};
        };
        tiers_.emplace_back(nodes, [&](const auto& add) {
            for (const Range& range : ranges) {
                for (Index node = range.first; node < inner(range).first; ++node)
                    add(node, range.edge);
                for (Index node = inner(range).stop; node < range.stop; ++node)
                    add(node, range.edge);
            }
        });
        for (Range& range : ranges) {
            range = {range.edge, inner(range).first >> fan_bits, inner(range).stop >> fan_bits};
        }
        std::erase_if(ranges, [](const Range& range) { return range.first >= range.stop; });
    }
}

Sign Locator::compare(const Query& query, Index vertex, int axis, Host& host) const {
    const Catalogue& catalogue = map_.catalogue;
    const Point& point = map_.point(vertex);
    if (point.is_infinite(axis)) return order_of(0.0, point.at[axis].mid);
    if (query.numbers != nullptr && point.numbers[axis] != none) {
        return curvemap::compare(query.numbers[axis], catalogue.numbers[point.numbers[axis]]);
    }
    const Sign by_balls = curvemap::compare(query.at[axis], point.at[axis]);
    if (is_decided(by_balls)) return by_balls;
    if (query.numbers != nullptr) {
        if (const std::optional<Surd> exact = closed_form(catalogue, point, axis)) {
            return curvemap::compare(rational_surd(query.numbers[axis].exact()), *exact);
        }
    }
    return host.compare(query.name, map_.noding.point_of[vertex], axis);
}

Location Locator::column_of(const Query& query, Host& host) const {
    const auto [column, is_on_column] =
        last_not_after(1, count_of(first_vertex) - 2,
                       [&](Index own) { return compare(query, first_vertex[own], 0, host); });
    Location location{column, is_on_column};
    if (is_on_column) {
        std::tie(location.vertex, location.is_vertex) =
            last_not_after(first_vertex[column], first_vertex[column + 1],
                           [&](Index vertex) { return compare(query, vertex, 1, host); });
    }
    return location;
}

Sign Locator::side(const Query& query, const Location& location, Index edge, Host& host) const {
    if (edge >= map_.edge_count) return positive_if(map_.face_above(edge) != outside);
    const Index start = map_.start[edge], arc = map_.arc[edge];
    if (location.is_on_column && map_.noding.column[start] == location.column) {
        if (location.is_vertex && location.vertex == start) return Sign::zero;
        return positive_if(start <= location.vertex);
    }
    const Interval y = coarse(query.at.y);
    if (y.low() > map_.catalogue.arcs[arc].high) return Sign::positive;
    if (y.high() < map_.catalogue.arcs[arc].low) return Sign::negative;
    const Sign found = query.numbers != nullptr ? side_of(map_.catalogue, arc, query.numbers)
                                                : side_of(map_.catalogue, arc, query.at);
    return is_decided(found) ? found : host.side(query.name, arc);
}

template <class Side>
void Locator::descend(Location& location, const Side& side_of_edge) const {
    const auto level = [&](Index edge) { return map_.levels[edge]; };
    for (Index tier = count_of(tiers_) - 1; tier >= 0; --tier) {
        const std::span<const Index> edges = tiers_[tier][location.column >> (fan_bits * tier)];
        auto low = edges.begin(), high = edges.end();
        if (location.below != none)
            low = std::ranges::upper_bound(edges, level(location.below), {}, level);
        if (location.above != none)
            high = std::ranges::lower_bound(edges, level(location.above), {}, level);
        while (low < high) {
            const auto middle = low + (high - low) / 2;
            const Sign found = side_of_edge(*middle);
            if (found == Sign::zero) {
                location.below = location.above = location.on = *middle;
                return;
            }
            (found == Sign::positive ? location.below : location.above) = *middle;
            std::tie(low, high) =
                found == Sign::positive ? std::pair(middle + 1, high) : std::pair(low, middle);
        }
    }
}

void Locator::search(const Query& query, Sign way, Host& host, Location& location) const {
    descend(location, [&](Index edge) {
        const Sign found = side(query, location, edge, host);
        return found == Sign::zero ? way : found;
    });
}

Index Locator::rising_edge(Index vertex) const {
    for (const Index edge : map_.leaving[vertex]) {
        if (map_.noding.column[map_.end[edge]] == map_.noding.column[vertex]) return edge;
    }
    return none;
}

std::pair<Index, Index> Locator::locate(const Query& query, Host& host) const {
    Location location = column_of(query, host);
    if (location.is_vertex) return {0, location.vertex};
    if (location.is_on_column && location.vertex >= first_vertex[location.column]) {
        if (const Index edge = rising_edge(location.vertex); edge != none) return {1, edge};
    }
    search(query, Sign::zero, host, location);
    if (location.on != none) return {1, location.on};
    return {2, map_.face_above(location.below)};
}

Index Locator::next_above(Index strip, Index edge) const {
    Location location{strip, false};
    descend(location,
            [&](Index other) { return positive_if(map_.levels[other] <= map_.levels[edge]); });
    return location.above;
}

}  // namespace curvemap
