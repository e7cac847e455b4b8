#include "snapping/survey.h"

#include <algorithm>

#include "snapping/proximity.h"

namespace curvemap {
namespace {

struct Sites {
    std::vector<PointTree::Entry> entries;
    std::vector<const Number*> numbers;  // null where they are too long

    Index add(const Vector<Interval>& at, double reach, const Number* own, Index point) {
        entries.push_back({at, reach, count_of(entries), point});
        numbers.push_back(own);
        return entries.back().number;
    }
};

void add_given_ends(const Catalogue& catalogue, double reach, Sites& sites, Indices& site_of) {
    Indices by_point(catalogue.points.size(), none);
    for (Index end = 0; end < count_of(site_of); ++end) {
        const Span& span = catalogue.spans.values[end / 2];
        const Piece& piece = catalogue.pieces[span.piece];
        const Index point = (end % 2 == 1) != span.reversed ? piece.end : piece.start;
        if (point == none || !catalogue.points[point].is_finite()) continue;
        if (by_point[point] == none) {
            by_point[point] = sites.add(as<Interval>(catalogue.points[point].at), reach,
                                        catalogue.numbers_of(point), point);
        }
        site_of[end] = by_point[point];
    }
}

void add_foreign_ends(const std::vector<ForeignEnds>& foreign, double reach, Sites& sites,
                      Indices& site_of) {
    if (foreign.empty()) return;
    const PointTree given(sites.entries);
    Indices found;
    for (const auto& [nearest, numbers, ends] : foreign) {
        const Vector<Interval> at{Interval::rounded(nearest.x), Interval::rounded(nearest.y)};
        const Number* own = numbers ? numbers->data() : nullptr;
        given.find_near(at, 0, found);
        const auto same = std::ranges::find_if(found, [&](Index site) {
            return own != nullptr && compare_points(sites.numbers[site], own) == Sign::zero;
        });
        const Index site = same == found.end() ? sites.add(at, reach, own, none) : *same;
        for (const Index end : ends) site_of[end] = site;
    }
}

}  // namespace

Survey::Survey(const Catalogue& catalogue, const std::vector<ForeignEnds>& foreign,
               double site_reach, double span_reach, Host& host)
    : site_of(2 * catalogue.spans.values.size(), none) {
    Sites sites;
    add_given_ends(catalogue, span_reach, sites, site_of);
    add_foreign_ends(foreign, span_reach, sites, site_of);
    const Index site_count = count_of(sites.entries);
    ends = grouped(site_count, site_of);

    const PointTree tree(sites.entries);
    std::vector<std::pair<Index, Near>> passes;
    Flags may_be_crowded(site_count, 0);
    Indices found;
    for (Index span = 0; span < count_of(catalogue.spans.values); ++span) {
        host.poll(span);
        const Piece& piece = catalogue.pieces[catalogue.spans.values[span].piece];
        const std::span<const Index> own = std::span(site_of).subspan(2 * std::size_t(span), 2);
        tree.find_near(catalogue, piece, found);
        for (const Index site : found) {
            along.values.push_back(site);
            if (site == own[0] || site == own[1]) continue;
            const Number* numbers = sites.numbers[site];
            const bool is_on = numbers != nullptr && is_proved_on(catalogue, piece, numbers);
            passes.push_back({site, {span, is_on}});
            may_be_crowded[site] = 1;
        }
        along.close();
        // A site that is near another is near that one's span, or is that span's other end.
        if (own[0] == none || own[1] == none) continue;
        const Vector<Interval> step = sites.entries[own[1]].at - sites.entries[own[0]].at;
        const auto is_long = [&](const Interval& side) {
            return std::max(side.low(), -side.high()) > site_reach;
        };
        if (!is_long(step.x) && !is_long(step.y))
            may_be_crowded[own[0]] = may_be_crowded[own[1]] = 1;
    }
    near = {site_count, [&](const auto& add) {
                for (const auto& [site, pass] : passes) add(site, pass);
            }};

    for (const PointTree::Entry& site : sites.entries) {
        host.poll(site.number);
        size = std::max({size, std::abs(site.at.x.mid), std::abs(site.at.y.mid)});
        if (may_be_crowded[site.number] != 0) {
            tree.find_near(site.at, site_reach, found);
            std::erase(found, site.number);
            neighbours.values.insert(neighbours.values.end(), found.begin(), found.end());
        }
        neighbours.close();
    }
}

}  // namespace curvemap
