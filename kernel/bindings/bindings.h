// What the parts of the binding share. curvemap/_kernel.pyi describes it from Python's side.
#pragma once

#include <nanobind/nanobind.h>

#include <map>
#include <optional>

#include "bindings/arrays.h"
#include "dcel/dcel.h"
#include "tubes/support.h"

namespace curvemap {

// One of `curvemap.arrangement.filters.supports`. It is made and destroyed with the interpreter's
// lock, and each call takes that.
class PythonSupport final : public Support {
public:
    explicit PythonSupport(nb::handle support);

    std::shared_ptr<const Chart> chart_about(const Vector<Wide>& centre) override;
    Wide height(double x, double error) override;
    void poll() override;

private:
    nb::object support_;
};

// The exact tier of `curvemap.arrangement.noding.oracle`. Each call takes the interpreter's lock.
class PythonHost final : public Host {
public:
    explicit PythonHost(nb::handle oracle);

    int threads() const override { return threads_; }
    void report(const char* stage, Index done, Index total) override;
    Sign compare(Index first, Index second, int axis) override;
    Sign side(Index point, Index arc) override;
    Sign order(Index first, Index second, Index left, Index right) override;
    double rounded(Index point, int axis) override;
    double height(Index arc, Index point, double x) override;
    Support* support(Index arc) override;
    std::vector<ExactSample> trace(Index arc, Index start, Index end, double slack) override;
    ExactSample midway(Index arc, Index start, Index end) override;

private:
    nb::handle oracle_;
    int threads_;
    std::map<Index, PythonSupport> supports_;  // by arc
};

// Runs `work` on a host, without the interpreter's lock.
template <class Work>
auto unlocked(nb::handle oracle, const Work& work) {
    PythonHost host(oracle);
    const nb::gil_scoped_release release;
    return work(host);
}

// A number of a row; nothing if it is too large or too long for the kernel.
std::optional<Number> number_from(nb::handle value);

// A catalogue on its way to being noded. It takes nothing more once its noding is begun.
struct Network {
    enum class Stage : std::uint8_t { pieces, busy, meetings, noded };

    Catalogue catalogue;
    Findings findings;
    Index given_points = 0;  // the points that were there before any pair was solved
    Stage stage = Stage::pieces;
    std::optional<Noding> noding;

    void require(Stage expected) const {
        if (stage != expected) throw std::logic_error("the kernel was called out of order");
    }
    const Noding& noded() const {
        if (!noding) throw std::logic_error("the kernel was called out of order");
        return *noding;
    }
};

// Fills a catalogue from each curve's rows, which curvemap/curves/rows.py describes. It makes room
// for `point_count` points at once, since growing would copy everything again and again.
void read_rows(Catalogue& catalogue, const nb::iterable& curves, std::size_t point_count,
               Host& host);

struct Map : Dcel {
    Map(const Network& network, Host& host)
        : Dcel(network.catalogue, network.noded(), host), given_points(network.given_points) {}

    Index given_points;
};

void bind_rows(nb::module_& module);
void bind_network(nb::module_& module);
void bind_map(nb::module_& module);
void bind_location(nb::module_& module);
void bind_linework(nb::module_& module);
void bind_courses(nb::module_& module);
void bind_tubes(nb::module_& module);
void bind_offsets(nb::module_& module);
void bind_probes(nb::module_& module);
void bind_snapping(nb::module_& module);

}  // namespace curvemap
