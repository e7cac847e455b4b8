// Between numpy's arrays and the kernel's lists. Whatever comes in is checked.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>

#include <memory>
#include <stdexcept>

#include "numbers/vector.h"
#include "support/indices.h"

namespace curvemap {

namespace nb = nanobind;

template <class T>
using Array = nb::ndarray<nb::numpy, T>;
template <class T>
using Input = nb::ndarray<const T, nb::ndim<1>, nb::c_contig, nb::device::cpu>;
template <class T, int columns>
using InputRows = nb::ndarray<const T, nb::shape<-1, columns>, nb::c_contig, nb::device::cpu>;

// An array of `rows`, with `columns` numbers in each unless that is 0. `fill` takes a row's number
// and its address.
template <class T, class Fill>
Array<T> array_of(std::size_t rows, std::size_t columns, const Fill& fill) {
    const std::size_t width = std::max<std::size_t>(columns, 1);
    auto data = std::unique_ptr<T[]>(new T[rows * width]);  // NOLINT(*-c-arrays)
    for (std::size_t row = 0; row < rows; ++row) fill(static_cast<Index>(row), &data[row * width]);
    const nb::capsule owner(data.get(),
                            [](void* address) noexcept { delete[] static_cast<T*>(address); });
    const std::array shape{rows, columns};
    return {data.release(), columns == 0 ? 1U : 2U, shape.data(), owner};
}

template <class T, class Value>
Array<T> column_of(std::size_t rows, const Value& value) {
    return array_of<T>(rows, 0, [&](Index row, T* cell) { *cell = static_cast<T>(value(row)); });
}

inline Array<std::int64_t> to_array(const Indices& list) {
    return column_of<std::int64_t>(list.size(), [&](Index row) { return list[row]; });
}

inline Array<bool> to_array(const Flags& list) {
    return column_of<bool>(list.size(), [&](Index row) { return list[row] != 0; });
}

inline Array<double> to_array(const List<Vector<double>>& points) {
    return array_of<double>(points.size(), 2, [&](Index row, double* cells) {
        cells[0] = points[row].x;
        cells[1] = points[row].y;
    });
}

// Rows of a midpoint and a radius.
inline Array<double> to_array(const std::vector<Interval>& intervals) {
    return array_of<double>(intervals.size(), 2, [&](Index row, double* cells) {
        cells[0] = intervals[row].mid;
        cells[1] = intervals[row].rad;
    });
}

// The values, and the offsets.
inline nb::tuple to_arrays(const Groups<>& groups) {
    return nb::make_tuple(to_array(groups.values), to_array(groups.offsets));
}

inline Index checked(std::int64_t index, std::size_t count, Index least = 0) {
    if (index < least || index >= static_cast<std::int64_t>(count))
        throw std::out_of_range("an index is out of range");
    return static_cast<Index>(index);
}

inline void check_size(std::size_t size, std::size_t expected) {
    if (size != expected) throw std::invalid_argument("an array has the wrong size");
}

inline Indices to_indices(const Input<std::int64_t>& array, std::size_t count, Index least = 0) {
    Indices list(array.size());
    for (std::size_t k = 0; k < list.size(); ++k) list[k] = checked(array(k), count, least);
    return list;
}

inline Flags to_flags(const Input<bool>& array, std::size_t size) {
    check_size(array.size(), size);
    const auto* bytes =
        reinterpret_cast<const std::uint8_t*>(array.data());  // NOLINT(*-reinterpret-cast)
    return {bytes, bytes + size};
}

}  // namespace curvemap
