// The searches behind gap closing. Its rules are in curvemap/arrangement/snapping.

#include <nanobind/stl/pair.h>
#include <nanobind/stl/tuple.h>
#include <nanobind/stl/vector.h>

#include "bindings/bindings.h"
#include "snapping/proximity.h"
#include "snapping/survey.h"

namespace curvemap {
namespace {

// The nearest doubles of a point, its exact coordinates, and the ends that are there.
using GivenEnds = std::tuple<double, double, nb::handle, nb::handle, Indices>;

const Catalogue& whole_catalogue(const Network& network) {
    for (const Span& span : network.catalogue.spans.values)
        checked(span.piece, network.catalogue.pieces.size());
    return network.catalogue;
}

void make_survey(Survey* place, const Network& network, const std::vector<GivenEnds>& given,
                 double site_reach, double span_reach, nb::handle job) {
    const Catalogue& catalogue = whole_catalogue(network);
    if (!(0 <= site_reach && site_reach <= span_reach))
        throw std::invalid_argument("the reaches are not in order");
    std::vector<ForeignEnds> foreign;
    for (const auto& [x, y, exact_x, exact_y, ends] : given) {
        if (std::isnan(x) || std::isnan(y)) throw std::invalid_argument("a point is not valid");
        for (const Index end : ends) checked(end, 2 * catalogue.spans.values.size());
        foreign.push_back({{x, y}, std::nullopt, ends});
        const std::optional<Number> across = number_from(exact_x), up = number_from(exact_y);
        if (across && up) foreign.back().numbers = {*across, *up};
    }
    new (place) Survey(unlocked(
        job, [&](Host& host) { return Survey(catalogue, foreign, site_reach, span_reach, host); }));
}

template <class IsChosen>
Indices sites_where(const Survey& survey, const IsChosen& is_chosen) {
    Indices sites = counting_up(survey.ends.size());
    std::erase_if(sites, [&](Index site) { return !is_chosen(site); });
    return sites;
}

auto group_of(Groups<> Survey::* groups) {
    return [=](const Survey& survey, Index key) {
        const std::span<const Index> values =
            (survey.*groups)[checked(key, (survey.*groups).size())];
        return Indices(values.begin(), values.end());
    };
}

nb::tuple spans_near(const Network& network, const InputRows<double, 2>& points,
                     const Input<double>& reaches, nb::handle job) {
    const Catalogue& catalogue = whole_catalogue(network);
    check_size(reaches.size(), points.shape(0));
    std::vector<PointTree::Entry> entries;
    for (std::size_t row = 0; row < points.shape(0); ++row) {
        if (!std::isfinite(points(row, 0)) || !std::isfinite(points(row, 1)))
            throw std::invalid_argument("a point must be finite");
        entries.push_back({{Interval::rounded(points(row, 0)), Interval::rounded(points(row, 1))},
                           reaches(row),
                           count_of(entries)});
    }
    return to_arrays(unlocked(job, [&](Host& host) {
        const PointTree tree(entries);
        std::vector<std::pair<Index, Index>> pairs;
        Indices found;
        for (Index span = 0; span < count_of(catalogue.spans.values); ++span) {
            host.poll(span);
            tree.find_near(catalogue, catalogue.pieces[catalogue.spans.values[span].piece], found);
            for (const Index row : found) pairs.emplace_back(row, span);
        }
        return Groups<>(count_of(entries), [&](const auto& add) {
            for (const auto& [row, span] : pairs) add(row, span);
        });
    }));
}

}  // namespace

void bind_snapping(nb::module_& module) {
    nb::class_<Survey>(module, "Survey")
        .def("__init__", make_survey)
        .def_ro("size", &Survey::size)
        .def("crowded",
             [](const Survey& survey) {
                 return sites_where(survey,
                                    [&](Index site) { return survey.neighbours.count(site) > 0; });
             })
        .def("unsettled",
             [](const Survey& survey) {
                 return sites_where(survey, [&](Index site) {
                     return !std::ranges::all_of(survey.near[site], &Survey::Near::is_on);
                 });
             })
        .def("site_of",
             [](const Survey& survey, Index end) {
                 return survey.site_of[checked(end, survey.site_of.size())];
             })
        .def("ends", group_of(&Survey::ends))
        .def("neighbours", group_of(&Survey::neighbours))
        .def("along", group_of(&Survey::along))
        .def("near", [](const Survey& survey, Index site) {
            std::vector<std::pair<Index, bool>> spans;
            for (const auto& [span, is_on] : survey.near[checked(site, survey.near.size())])
                spans.emplace_back(span, is_on);
            return spans;
        });
    module.def("spans_near", spans_near);
    module.def("drawn_extent", [](const Network& network) {
        const auto [low, high] = drawn_extent(network.catalogue);
        return nb::make_tuple(low.x, low.y, high.x, high.y);
    });
}

}  // namespace curvemap
