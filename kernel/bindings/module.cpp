#include <nanobind/stl/tuple.h>

#include "bindings/bindings.h"
#include "linework/spacing.h"

namespace curvemap {
namespace {

Sign sign_from(const nb::object& answer) { return order_of(nb::cast<int>(answer), 0); }

ExactSample sample_from(nb::handle answer) {
    const auto [point, x, y] = nb::cast<std::tuple<Index, double, double>>(answer);
    if (point >= none || !std::isfinite(x + y))
        throw std::invalid_argument("a sample is not valid");
    return {point, x, y};
}

void raise_as(const char* name, const char* message) {
    PyErr_SetString(nb::module_::import_("curvemap.errors").attr(name).ptr(), message);
}

void translate(const std::exception_ptr& error, void* /*payload*/) {
    try {
        std::rethrow_exception(error);
    } catch (const InvariantError& fault) {
        raise_as("InvariantError", fault.what());
    } catch (const NoRoom&) {
        raise_as("ExportError",
                 "doubles have too little room to keep close features apart within the tolerance: "
                 "raise the tolerance, or widen the bounds");
    }
}

}  // namespace

PythonHost::PythonHost(nb::handle oracle)
    : oracle_(oracle), threads_(nb::cast<int>(oracle.attr("threads"))) {}

void PythonHost::report(const char* stage, Index done, Index total) {
    const nb::gil_scoped_acquire lock;
    if (PyErr_CheckSignals() != 0) throw nb::python_error();
    oracle_.attr("report")(stage == nullptr ? "" : stage, done, stage == nullptr ? 0 : total);
}

Sign PythonHost::compare(Index first, Index second, int axis) {
    const nb::gil_scoped_acquire lock;
    return sign_from(oracle_.attr("compare")(first, second, axis));
}

Sign PythonHost::side(Index point, Index arc) {
    const nb::gil_scoped_acquire lock;
    return sign_from(oracle_.attr("side")(point, arc));
}

Sign PythonHost::order(Index first, Index second, Index left, Index right) {
    const nb::gil_scoped_acquire lock;
    return sign_from(oracle_.attr("order")(first, second, left, right));
}

double PythonHost::rounded(Index point, int axis) {
    const nb::gil_scoped_acquire lock;
    return nb::cast<double>(oracle_.attr("rounded")(point, axis));
}

double PythonHost::height(Index arc, Index point, double x) {
    const nb::gil_scoped_acquire lock;
    return nb::cast<double>(oracle_.attr("height")(arc, point, x));
}

Support* PythonHost::support(Index arc) {
    if (!supports_.contains(arc)) {
        const nb::gil_scoped_acquire lock;
        const nb::object answer = oracle_.attr("support")(arc);
        if (answer.is_none()) return nullptr;
        supports_.try_emplace(arc, answer);
    }
    return &supports_.at(arc);
}

std::vector<ExactSample> PythonHost::trace(Index arc, Index start, Index end, double slack) {
    const nb::gil_scoped_acquire lock;
    const nb::object answer = oracle_.attr("trace")(arc, start, end, slack);
    std::vector<ExactSample> samples;
    for (const nb::handle sample : answer) samples.push_back(sample_from(sample));
    return samples;
}

ExactSample PythonHost::midway(Index arc, Index start, Index end) {
    const nb::gil_scoped_acquire lock;
    return sample_from(oracle_.attr("midway")(arc, start, end));
}

}  // namespace curvemap

NB_MODULE(_kernel, module) {  // NOLINT: the macro's own code
    // Results may well be alive when the interpreter ends.
    nanobind::set_leak_warnings(false);
    nanobind::register_exception_translator(curvemap::translate);
    curvemap::bind_rows(module);
    curvemap::bind_network(module);
    curvemap::bind_map(module);
    curvemap::bind_location(module);
    curvemap::bind_linework(module);
    curvemap::bind_courses(module);
    curvemap::bind_tubes(module);
    curvemap::bind_offsets(module);
    curvemap::bind_probes(module);
    curvemap::bind_snapping(module);
}
