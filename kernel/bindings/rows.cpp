// Reads the rows of curvemap/curves/rows.py.

#include <string_view>

#include "bindings/bindings.h"
#include "curves/builder.h"

namespace curvemap {
namespace {

enum RowKind : std::uint8_t {
    polyline,
    line,
    circle,
    circular,
    ellipse,
    bezier,
    rational,
    foreign
};

// Longer integers are left to the exact tier, whose arithmetic is made for them.
constexpr std::size_t most_hexadecimal_digits = 768;
constexpr long long most_exact_double = 1LL << 53;

std::optional<std::int64_t> small_integer(nb::handle value) {
    int overflow = 0;
    const long long whole = PyLong_AsLongLongAndOverflow(value.ptr(), &overflow);
    if (whole == -1 && PyErr_Occurred() != nullptr) throw nb::python_error();
    if (overflow != 0 || whole > most_exact_double || whole < -most_exact_double)
        return std::nullopt;
    return whole;
}

std::optional<Integer> integer_from(nb::handle value) {
    int overflow = 0;
    const long long whole = PyLong_AsLongLongAndOverflow(value.ptr(), &overflow);
    if (whole == -1 && PyErr_Occurred() != nullptr) throw nb::python_error();
    if (overflow == 0) return Integer(whole);
    const auto text = nb::steal<nb::str>(PyNumber_ToBase(value.ptr(), 16));
    if (!text.is_valid()) throw nb::python_error();
    const std::string_view digits = text.c_str();
    if (digits.size() > most_hexadecimal_digits) return std::nullopt;
    const bool negative = digits[0] == '-';
    return Integer::from_hexadecimal(digits.substr(negative ? 3 : 2), negative);
}

std::optional<Number> ratio_from(nb::handle numerator, nb::handle denominator) {
    const auto top = small_integer(numerator), bottom = small_integer(denominator);
    if (top && bottom && *bottom > 0) return Number::small_ratio(*top, *bottom);
    auto long_top = integer_from(numerator), long_bottom = integer_from(denominator);
    if (!long_top || !long_bottom) return std::nullopt;
    if (long_bottom->sign() != Sign::positive)
        throw std::invalid_argument("a denominator must be positive");
    // Python's division of its own integers is correctly rounded. That of numpy's is not.
    const nb::object nearest =
        nb::steal(PyNumber_TrueDivide(nb::int_(numerator).ptr(), nb::int_(denominator).ptr()));
    if (!nearest.is_valid()) {
        if (PyErr_ExceptionMatches(PyExc_OverflowError) == 0) throw nb::python_error();
        PyErr_Clear();
        return std::nullopt;
    }
    return Number::ratio(std::move(*long_top), std::move(*long_bottom), nb::cast<double>(nearest));
}

bool is_true(nb::handle flag) { return static_cast<bool>(nb::bool_(flag)); }

class RowReader {
public:
    RowReader(Catalogue& catalogue, std::size_t point_count, Host& host)
        : builder_(catalogue), host_(host) {
        builder_.reserve(point_count);
    }

    void read_curve(nb::handle rows) {
        for (const nb::handle row : rows) read_row(nb::cast<nb::tuple>(row));
        builder_.finish_curve();
    }

private:
    void read_row(const nb::tuple& row) {
        host_.poll(++steps_);
        expect(row.size() > 0);
        const int kind = nb::cast<int>(row[0]);
        const std::size_t count = row.size() - 1;
        if (kind == polyline) {
            expect(count == 2);
            read_polyline(is_true(row[1]), row[2]);
        } else if (kind == line) {
            expect(count == 6);
            const bool before = is_true(row[5]), after = is_true(row[6]);
            if (read_numbers(row, 1, 5))
                builder_.add_line(&numbers_[0], &numbers_[2], before, after);
        } else if (kind == circle) {
            expect(count == 3);
            if (read_numbers(row, 1, row.size()))
                builder_.add_conic(ConicForm::radius, numbers_, false);
        } else if (kind == circular) {
            expect(count == 4 || count == 8);
            const bool clockwise = is_true(row[1]);
            if (read_numbers(row, 2, row.size()))
                builder_.add_conic(ConicForm::square, numbers_, clockwise);
        } else if (kind == ellipse) {
            expect(count == 6 || count == 10);
            if (read_numbers(row, 1, row.size()))
                builder_.add_conic(ConicForm::frame, numbers_, false);
        } else if (kind == bezier || kind == rational) {
            expect(count > 0 && count % (kind == bezier ? 2 : 3) == 0);
            if (read_numbers(row, 1, row.size())) builder_.add_bezier(numbers_, kind == rational);
        } else {
            expect(kind == foreign);
            builder_.decline();
        }
    }

    static void expect(bool holds) {
        if (!holds) throw std::invalid_argument("a row does not have the form of its kind");
    }

    // A ratio is slow to read, and the spans that meet at a point mostly hold the same objects.
    std::optional<Number> read_number(nb::handle value) {
        if (PyFloat_Check(value.ptr()) != 0) return number_from(value);
        for (const auto& [object, number] : latest_) {
            if (object.is(value)) return number;
        }
        auto& [object, number] = latest_[read_count_++ % latest_.size()];
        number = number_from(value);
        object = nb::borrow(value);
        return number;
    }

    // Declines the span if any is too large.
    bool read_numbers(const nb::tuple& row, std::size_t first, std::size_t stop) {
        numbers_.clear();
        for (std::size_t k = first; k < stop; ++k) {
            std::optional<Number> number = read_number(row[k]);
            if (!number) {
                builder_.decline();
                return false;
            }
            numbers_.push_back(std::move(*number));
        }
        return true;
    }

    void read_polyline(bool closed, nb::handle coordinates) {
        points_.clear();
        if (nb::isinstance<nb::tuple>(coordinates) || nb::isinstance<nb::list>(coordinates)) {
            const nb::tuple flat(coordinates);
            expect(flat.size() % 2 == 0);
            for (std::size_t k = 0; k < flat.size(); k += 2) {
                host_.poll(++steps_);
                auto x = read_number(flat[k]), y = read_number(flat[k + 1]);
                points_.push_back(
                    x && y ? builder_.point(std::array{std::move(*x), std::move(*y)}.data())
                           : none);
            }
        } else {
            const auto rows = nb::cast<InputRows<double, 2>>(coordinates);
            for (std::size_t k = 0; k < rows.shape(0); ++k) {
                host_.poll(++steps_);
                const std::size_t ahead = std::min(k + 8, rows.shape(0) - 1);
                builder_.expect(rows(ahead, 0), rows(ahead, 1));
                points_.push_back(builder_.point(rows(k, 0), rows(k, 1)));
            }
        }
        expect(!points_.empty());
        if (closed || points_.size() == 1) points_.push_back(points_.front());
        for (std::size_t k = 1; k < points_.size(); ++k)
            builder_.add_segment(points_[k - 1], points_[k]);
    }

    Builder builder_;
    Host& host_;
    std::vector<Number> numbers_;
    Indices points_;
    Index steps_ = 0;
    std::array<std::pair<nb::object, std::optional<Number>>, 12> latest_;
    std::size_t read_count_ = 0;
};

}  // namespace

std::optional<Number> number_from(nb::handle value) {
    if (PyFloat_Check(value.ptr()) != 0) return Number::decimal(PyFloat_AsDouble(value.ptr()));
    if (PyLong_Check(value.ptr()) != 0) return ratio_from(value, nb::int_(1));
    static PyObject* const method = PyUnicode_InternFromString("as_integer_ratio");
    const nb::object pair = nb::isinstance<nb::tuple>(value)
                                ? nb::borrow(value)
                                : nb::steal(PyObject_CallMethodNoArgs(value.ptr(), method));
    if (!pair.is_valid()) throw nb::python_error();
    const auto parts = nb::cast<nb::tuple>(pair);
    check_size(parts.size(), 2);
    return ratio_from(parts[0], parts[1]);
}

void bind_rows(nb::module_& module) {
    module.def("shortest_decimal", [](double value) {
        if (!std::isfinite(value)) throw std::invalid_argument("a decimal must be finite");
        const auto [digits, exponent] = shortest_decimal(value);
        return nb::make_tuple(digits, exponent);
    });
}

void read_rows(Catalogue& catalogue, const nb::iterable& curves, std::size_t point_count,
               Host& host) {
    RowReader reader(catalogue, point_count, host);
    for (const nb::handle rows : curves) reader.read_curve(rows);
}

}  // namespace curvemap
