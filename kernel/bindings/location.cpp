// Point location. The exact tier knows the query of row k as the point -2 - k.

#include "dcel/location.h"

#include <nanobind/stl/tuple.h>

#include "bindings/bindings.h"
#include "support/sorting.h"

namespace curvemap {
namespace {

class HeldQuery {
public:
    HeldQuery(const std::array<std::optional<Number>, 2>& given, const Vector<double>& nearest,
              Index row)
        : is_exact_(given[0] && given[1]), name_(-2 - row) {
        for (const int axis : {0, 1}) {
            const Interval rough = Interval::rounded(nearest[axis]);
            numbers_[axis] = given[axis].value_or(
                Number{0, Wide(rough.is_finite() ? rough : Interval::unknown()), {}});
        }
    }

    Query query() const {
        return {In<Wide>{}.point(numbers_.data()), is_exact_ ? numbers_.data() : nullptr, name_};
    }

private:
    std::array<Number, 2> numbers_;
    bool is_exact_;
    Index name_;
};

// `exact` is None where the doubles stand for their decimals, and otherwise has x, y, x, y and so
// on.
class Queries {
public:
    Queries(const InputRows<double, 2>& doubles, nb::handle exact) : doubles_(doubles) {
        checked(static_cast<std::int64_t>(doubles.shape(0)), std::numeric_limits<Index>::max() / 2);
        if (exact.is_none()) return;
        for (const nb::handle value : exact) numbers_.push_back(number_from(value));
        check_size(numbers_.size(), doubles.size());
    }

    Index size() const { return static_cast<Index>(doubles_.shape(0)); }

    HeldQuery operator[](Index row) const {
        const Vector<double> nearest{doubles_(row, 0), doubles_(row, 1)};
        const auto number = [&](int axis) {
            return numbers_.empty() ? Number::decimal(nearest[axis]) : numbers_[2 * row + axis];
        };
        return {{number(0), number(1)}, nearest, row};
    }

    // From left to right, which keeps the search in the processor's cache.
    Indices order() const {
        std::vector<std::pair<double, Index>> keys;
        keys.reserve(size());
        for (Index row = 0; row < size(); ++row)
            keys.emplace_back(std::isnan(doubles_(row, 0)) ? 0 : doubles_(row, 0), row);
        sort_by_buckets(std::span(keys), [](const auto& key) { return key.first; }, std::less());
        Indices rows;
        for (const auto& [x, row] : keys) rows.push_back(row);
        return rows;
    }

private:
    const InputRows<double, 2>& doubles_;
    std::vector<std::optional<Number>> numbers_;
};

struct MapLocator : Locator {
    explicit MapLocator(const Map& own) : Locator(own), map(own) {}

    const Map& map;
};

nb::tuple locate(const MapLocator& locator, const InputRows<double, 2>& doubles, nb::handle exact,
                 nb::handle oracle) {
    const Queries queries(doubles, exact);
    Indices dimensions(queries.size()), cells(queries.size());
    unlocked(oracle, [&](Host& host) {
        Index done = 0;
        for (const Index row : queries.order()) {
            host.poll(done++);
            std::tie(dimensions[row], cells[row]) = locator.locate(queries[row].query(), host);
        }
    });
    return nb::make_tuple(to_array(dimensions), to_array(cells));
}

nb::tuple search(const MapLocator& locator, const InputRows<double, 2>& doubles, nb::handle exact,
                 int way, nb::handle oracle) {
    check_size(doubles.shape(0), 1);
    PythonHost host(oracle);
    const HeldQuery held = Queries(doubles, exact)[0];
    Location found = locator.column_of(held.query(), host);
    if (way != 0) locator.search(held.query(), order_of(way, 0), host, found);
    return nb::make_tuple(found.column, found.is_on_column, found.vertex, found.is_vertex,
                          way > 0 ? found.above : found.below);
}

}  // namespace

void bind_location(nb::module_& module) {
    using nb::literals::operator""_a;
    nb::class_<MapLocator>(module, "Locator")
        .def(nb::init<const Map&>(), nb::keep_alive<1, 2>())
        .def("locate", locate, "doubles"_a, "exact"_a.none(), "oracle"_a)
        .def("search", search, "doubles"_a, "exact"_a.none(), "way"_a, "oracle"_a)
        .def("first_vertex",
             [](const MapLocator& locator, Index column) {
                 return locator.first_vertex[checked(column, locator.first_vertex.size())];
             })
        .def("rising_edge",
             [](const MapLocator& locator, Index vertex) {
                 return locator.rising_edge(checked(vertex, locator.map.noding.point_of.size()));
             })
        .def("next_above", [](const MapLocator& locator, Index strip, Index edge) {
            return locator.next_above(checked(strip, locator.first_vertex.size() - 2),
                                      checked(edge, locator.map.start.size()));
        });
}

}  // namespace curvemap
