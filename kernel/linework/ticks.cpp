#include "linework/ticks.h"

#include <algorithm>

#include "support/sorting.h"

namespace curvemap {
namespace {

// A column, by its first selected vertex; or a sample.
struct Mark {
    double x;
    Index point;
    Index vertex, sample;
};

}  // namespace

// Rounding keeps order, so only marks with one nearest double need a closer look. A sample that is
// no exact point is good for any x that rounds to its own, so it joins the last of those.
Ticks::Ticks(const Dcel& map, const Selection& selection, const List<Vector<double>>& vertices,
             const List<Sample>& samples, Host& host)
    : of_vertex(vertices.size(), none), of_sample(samples.size()) {
    const Noding& noding = map.noding;
    List<Mark> marks;
    marks.reserve(vertices.size() + samples.size());
    for (Index vertex = 0; vertex < noding.vertex_count(); ++vertex) {
        if (selection.vertices[vertex] == 0) continue;
        if (!marks.empty() && noding.column[marks.back().vertex] == noding.column[vertex]) continue;
        marks.push_back({vertices[vertex].x, noding.point_of[vertex], vertex, none});
    }
    const Index column_count = count_of(marks);
    for (Index k = 0; k < count_of(samples); ++k)
        marks.push_back({samples[k].x, samples[k].point, none, k});
    const auto order = [&](const Mark& a, const Mark& b) {
        if (a.x != b.x) return order_of(a.x, b.x);
        if (a.point == none || b.point == none) return order_of(a.point == none, b.point == none);
        if (a.vertex != none && b.vertex != none) return order_of(a.vertex, b.vertex);
        return host.compare(a.point, b.point, 0);
    };
    const auto is_before = [&](const Mark& a, const Mark& b) {
        return order(a, b) == Sign::negative;
    };
    if (!std::is_sorted(marks.begin(), marks.begin() + column_count, is_before)) {
        throw InvariantError("the columns of the map are out of order");
    }
    sort_by_buckets(
        std::span(marks).subspan(column_count), [](const Mark& mark) { return mark.x; }, is_before);
    std::inplace_merge(marks.begin(), marks.begin() + column_count, marks.end(), is_before);

    for (std::size_t k = 0; k < marks.size(); ++k) {
        const Mark& mark = marks[k];
        const bool joins = k > 0 && marks[k - 1].x == mark.x &&
                           (mark.point == none || order(marks[k - 1], mark) == Sign::zero);
        if (!joins) {
            sources.push_back({mark.x, mark.point});
            places.push_back({mark.x, Firmness::free});
        }
        (mark.vertex == none ? of_sample[mark.sample] : of_vertex[mark.vertex]) =
            count_of(sources) - 1;
    }
    for (Index vertex = 1; vertex < noding.vertex_count(); ++vertex) {
        if (noding.column[vertex] == noding.column[vertex - 1] && of_vertex[vertex] == none) {
            of_vertex[vertex] = of_vertex[vertex - 1];
        }
    }
}

}  // namespace curvemap
