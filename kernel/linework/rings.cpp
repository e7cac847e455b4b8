#include "linework/rings.h"

#include <algorithm>
#include <iterator>
#include <utility>

namespace curvemap {
namespace {

// Traces the rings of one set of faces after another, in time that follows their own size.
class Tracer {
public:
    Tracer(const Dcel& map, bool has_rim)
        : map_(map),
          has_rim_(has_rim),
          following_(map.following()),
          halves_(map.face_count(),
                  [&](const auto& add) {
                      for (Index half = 0; half < 2 * map.edge_count; ++half)
                          add(map.face[half], half);
                  }),
          member_of_(map.face_count(), none),
          reached_in_(map.face_count(), none),
          walked_in_(std::size_t{2} * map.edge_count, none),
          place_(map.noding.vertex_count(), none) {}

    void trace(Index label, std::span<const Index> faces, Rings& found) {
        label_ = label;
        for (const Index face : faces) member_of_[face] = label;
        for (const Index face : faces) {
            if (reached_in_[face] == label) continue;
            loops_.values.clear();
            loops_.offsets.resize(1);
            flood(face);
            // A region's first edge is on its shell.
            order_.resize(loops_.size());
            std::iota(order_.begin(), order_.end(), 0);
            std::ranges::sort(order_, {}, [&](Index loop) { return loops_[loop][0]; });
            if (has_rim_ && face == 0) order_.insert(order_.begin(), none);
            for (const Index loop : order_) {
                if (loop != none)
                    std::ranges::copy(loops_[loop], std::back_inserter(found.halves.values));
                found.halves.close();
                found.is_shell.push_back(loop == order_[0]);
                found.label.push_back(label);
            }
        }
    }

private:
    bool is_inner(Index half) const { return member_of_[map_.face[half ^ 1]] == label_; }

    // Walks the boundary of the faces that edges connect to this one.
    void flood(Index first) {
        reached_in_[first] = label_;
        for (pending_.assign(1, first); !pending_.empty();) {
            const Index face = pending_.back();
            pending_.pop_back();
            for (const Index half : halves_[face]) {
                const Index across = map_.face[half ^ 1];
                if (!is_inner(half)) {
                    walk(half);
                } else if (std::exchange(reached_in_[across], label_) != label_) {
                    pending_.push_back(across);
                }
            }
        }
    }

    // Each return to a vertex cuts off a loop, which splits the walk into rings that only touch.
    void walk(Index half) {
        while (std::exchange(walked_in_[half], label_) != label_) {
            place_[map_.origin(half)] = count_of(trail_);
            trail_.push_back(half);
            if (const Index start = place_[map_.origin(half ^ 1)]; start != none) cut_loop(start);
            for (half = following_[half];; half = following_[half ^ 1]) {
                if (half >= 2 * map_.edge_count)
                    throw std::invalid_argument("a boundary goes to infinity");
                if (!is_inner(half)) break;
            }
        }
    }

    void cut_loop(Index start) {
        const std::span<const Index> loop = std::span(trail_).subspan(start);
        for (const Index half : loop) place_[map_.origin(half)] = none;
        std::ranges::rotate_copy(loop, std::ranges::min_element(loop),
                                 std::back_inserter(loops_.values));
        loops_.close();
        trail_.resize(start);
    }

    const Dcel& map_;
    bool has_rim_;
    Indices following_;
    Groups<> halves_;  // by face, the real ones
    Index label_ = none;
    Indices member_of_, reached_in_;  // by face, the latest such label
    Indices walked_in_;               // the same by half-edge
    Indices place_;                   // by vertex, where the trail leaves it
    Indices trail_, pending_, order_;
    Groups<> loops_;  // of one region
};

}  // namespace

Rings rings(const Dcel& map, const Groups<>& faces, bool has_rim) {
    Tracer tracer(map, has_rim);
    Rings found;
    for (Index label = 0; label < faces.size(); ++label) tracer.trace(label, faces[label], found);
    return found;
}

Groups<Vector<double>> ring_points(const Groups<>& halves, const Polylines& lines,
                                   const Box& window) {
    Groups<Vector<double>> points;
    for (Index ring = 0; ring < halves.size(); ++ring) {
        if (halves.count(ring) == 0) {
            points.values.insert(points.values.end(), {window.low,
                                                       {window.high.x, window.low.y},
                                                       window.high,
                                                       {window.low.x, window.high.y}});
        }
        for (const Index half : halves[ring]) {
            const std::span<const Index> nodes = lines.nodes[half / 2];
            for (std::size_t k = 0; k + 1 < nodes.size(); ++k) {
                points.values.push_back(
                    lines.coordinates[nodes[half % 2 == 0 ? k : nodes.size() - 1 - k]]);
            }
        }
        points.close();
    }
    return points;
}

}  // namespace curvemap
