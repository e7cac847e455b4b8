// Puts a Bézier or an ellipse into the equation of a line, a conic, a quadratic or a cubic.
//
// The result is a form whose roots are the parameters at which the supports meet. Roots at its
// ends are found exactly and cut off, whatever their multiplicity, which settles joints and cusps.
// A simple inner root is a crossing at a smooth point of both, so it has one parameter on each.

#include <algorithm>

#include "curves/points.h"
#include "noding/contact.h"
#include "noding/stretch.h"

namespace curvemap {
namespace {

// Bézout's matrix of a quadratic or a cubic, at a point in homogeneous coordinates. It is singular
// on the curve, and then takes (t², t (1 - t), (1 - t)²) or (t, 1 - t) to zero.
// `Entry` is a number, or a form for the points of a path.
template <class Entry>
class Bezout {
public:
    template <class T>
    Bezout(const Path<T>& curve, const Vector<Entry>& top, const Entry& weight)
        : is_cubic_(curve.degree() == 3) {
        const auto line = [&](int i, int j) {
            const Vector<T> a{curve.top.x[i], curve.top.y[i]}, b{curve.top.x[j], curve.top.y[j]};
            // The first control point is the curve's origin.
            if (j == 0) return top.x * (a.y * curve.weight[0]) - top.y * (a.x * curve.weight[0]);
            const Vector<T> step = a * curve.weight[j] - b * curve.weight[i];
            return top.x * step.y - top.y * step.x + weight * cross(a, b);
        };
        d_ = line(2, 1);
        e_ = line(2, 0);
        f_ = line(1, 0);
        if (!is_cubic_) return;
        a_ = line(3, 2);
        b_ = line(3, 1);
        c_ = line(3, 0);
        d_ = d_ + c_;
    }

    Entry determinant() const {
        Entry minor = d_ * f_ - e_ * e_;
        if (!is_cubic_) return minor;
        return a_ * minor + b_ * (c_ * e_ - b_ * f_) + c_ * (b_ * e_ - c_ * d_);
    }

    // At a smooth point the adjugate has rank one, and each of its columns is that null vector.
    Entry parameter() const {
        if (!is_cubic_) return (f_ - e_) / (f_ - e_ + d_ - e_);
        const Entry ab = c_ * e_ - b_ * f_, ac = b_ * e_ - c_ * d_, bc = b_ * c_ - a_ * e_;
        const Entry first = d_ * f_ - e_ * e_ + ab + ab + ac;
        const Entry second = ab + (a_ * f_ - c_ * c_) * Entry(2) + bc;
        const Entry third = ac + bc + bc + a_ * d_ - b_ * b_;
        return (first + second) / (first + second + second + third);
    }

private:
    bool is_cubic_;
    Entry a_, b_, c_, d_, e_, f_;  // the rows are a b c, b d e and c e f; a quadratic has d, e, f
};

// A cubic that is really a quadratic would have a matrix that is singular everywhere.
template <class T>
Path<T> at_true_degree(In<T> in, const Catalogue& catalogue, const Piece& piece) {
    Path<T> path = Stretch(catalogue, piece).path(in);
    const Controls controls = catalogue.controls(piece);
    if (controls.degree != 3 || controls.has_weights) return path;
    for (const int axis : {0, 1}) {
        const auto cubic_term = [&](auto lift) {
            const auto at = [&](int k) { return lift(controls.point(k)[axis]); };
            return at(3) - at(0) + (at(1) - at(2)) * 3.0;
        };
        if (filtered_sign(cubic_term) != Sign::zero) return path;
    }
    for (Form<T>* form : {&path.top.x, &path.top.y, &path.weight}) {
        *form = {(*form)[0], (*form)[1] - (*form)[0], (*form)[3]};
    }
    return path;
}

template <class T>
Form<T> substituted(In<T> in, const Catalogue& catalogue, const Path<T>& path, const Piece& piece) {
    const auto from = [&](const Vector<T>& point) {
        return Vector<Form<T>>{path.beyond(0, point.x), path.beyond(1, point.y)};
    };
    if (piece.kind == Kind::line) {
        const Vector<T> start = in.point(catalogue.line_start(piece));
        const Vector<T> step = in.point(catalogue.line_end(piece)) - start;
        const auto [x, y] = from(start);
        return y * step.x - x * step.y;
    }
    if (piece.kind == Kind::conic) {
        const Conic<T> conic = catalogue.conic(in, piece);
        const auto [x, y] = from(conic.centre);
        const Form<T> across = x * x - path.weight * path.weight * conic.square;
        if (conic.is_circle) return across + y * y;
        const Form<T> up = y - x * conic.shear;
        return across * (conic.squash * conic.squash) + up * up;
    }
    const Path<T> curve = at_true_degree(in, catalogue, piece);
    return Bezout<Form<T>>(curve, from(curve.origin), path.weight).determinant();
}

// For a point of the piece's support that is known only by its balls.
Place place_by_balls(const Catalogue& catalogue, const Piece& piece, const Vector<Wide>& at) {
    if (!piece.box.meets(box_round(at))) return {};
    if (!at.x.is_finite() || !at.y.is_finite()) return {Place::undecided};
    if (piece.kind != Kind::bezier) return place_on(catalogue, piece, crossing_at(at));
    const Path<Wide> curve = at_true_degree(In<Wide>{}, catalogue, piece);
    return place_at(catalogue, piece, Bezout<Wide>(curve, at - curve.origin, 1).parameter());
}

// For a given end of the first piece. On a line or a conic, it is known to be on the support.
bool add_end(const Contact& contact, Index end) {
    if (end == none) return false;
    if (contact.second_ends_at(end)) return true;
    const Catalogue& catalogue = contact.catalogue;
    const Point& point = catalogue.points[end];
    const Place own = place_of_end(contact.first, end);
    if (!contact.second.box.meets(box_round(point.at))) return true;
    if (contact.second.kind != Kind::bezier) {
        return contact.add(point, own, place_on(catalogue, contact.second, point), false);
    }
    const auto roots = Stretch(catalogue, contact.second).passes_through(catalogue.numbers_of(end));
    if (!roots) return false;
    return std::ranges::all_of(*roots, [&](const Root& root) {
        return contact.add(point, own, place_at(catalogue, contact.second, root.t), false);
    });
}

bool add_root(const Contact& contact, const Stretch& stretch, const Vector<Wide>& at,
              const Root& root) {
    const auto& [catalogue, first, second, findings] = contact;
    Place on_second = place_by_balls(catalogue, second, at);
    if (on_second.state == Place::off) return true;
    Point point = crossing_at(at);
    for (const Index end : {second.start, second.end}) {
        if (on_second.state != Place::undecided || end == none) break;
        const Point& candidate = catalogue.points[end];
        if (!candidate.is_finite() || !box_round(candidate.at).meets(box_round(at))) continue;
        // A parameter that gives an end of the second piece is a root, and the cell has only one.
        const auto passes = stretch.passes_through(catalogue.numbers_of(end));
        for (const Root& pass : passes.value_or(std::vector<Root>())) {
            if (compare(pass.t, root.low) * compare(pass.t, root.high) != Sign::negative) continue;
            on_second = place_of_end(second, end);
            point = candidate;
        }
    }
    const Place on_first = first.kind == Kind::bezier ? place_at(catalogue, first, root.t)
                                                      : place_on(catalogue, first, point);
    return contact.add(point, on_first, on_second, true);
}

bool solve_stretch(const Contact& contact, const Stretch& stretch) {
    const Catalogue& catalogue = contact.catalogue;
    const Piece &first = contact.first, &second = contact.second;
    const Path<Wide> path = stretch.path(In<Wide>{});
    const auto is_clear = [&](const Roots& roots) {
        return std::ranges::all_of(roots.doubtful, [&](const Interval& cell) {
            const Vector<Wide> at = path.at(Wide(cell));
            if (second.kind == Kind::bezier) return !second.box.meets(box_round(at));
            return place_by_balls(catalogue, second, at).state == Place::off;
        });
    };
    Form<Wide> form = substituted(In<Wide>{}, catalogue, path, second);
    form.cut_off(contact.second_ends_at(first.start), contact.second_ends_at(first.end));
    const bool has_plain_ends = is_decided(sign(form[0]) * sign(form.terms.back()));
    Roots roots = has_plain_ends ? roots_of(form) : Roots();
    const auto is_loose = [](const Root& root) { return root.t.rad > tight_parameter; };
    if (!has_plain_ends || !is_clear(roots) || std::ranges::any_of(roots.simple, is_loose)) {
        const In<Exact> in;
        Form<Exact> exact = substituted(in, catalogue, stretch.path(in), second);
        const EndRoots ends = cut_off_end_roots(exact);
        if (exact.terms.empty()) return false;
        if (ends.at_start > 0 && !add_end(contact, first.start)) return false;
        if (ends.at_end > 0 && !add_end(contact, first.end)) return false;
        roots = roots_of(ball_of(exact));
        if (!is_clear(roots)) return false;
    }
    return std::ranges::all_of(roots.simple, [&](const Root& root) {
        return add_root(contact, stretch, path.at(root.t), root);
    });
}

}  // namespace

bool solve_by_substitution(const Contact& contact) {
    const auto& [catalogue, first, second, findings] = contact;
    if (first.start == none && !solve_stretch(contact, Stretch(catalogue, first, -1))) return false;
    return solve_stretch(contact, Stretch(catalogue, first));
}

bool solve_dot(const Contact& contact) {
    const Catalogue& catalogue = contact.catalogue;
    const Piece& piece = contact.second;
    if (piece.kind == Kind::dot) return true;
    const Number* dot_at = catalogue.numbers_of(contact.first.start);
    if (piece.kind == Kind::line) {
        const Number* start = catalogue.line_start(piece);
        if (turn(start, catalogue.line_end(piece), start, dot_at) != Sign::zero) return true;
    } else if (piece.kind == Kind::conic) {
        const auto power = [&](auto in) {
            const auto conic = catalogue.conic(in, piece);
            const auto spoke = conic.spoke_to(in.point(dot_at));
            return dot(spoke, spoke) - conic.square;
        };
        if (filtered_sign(power) != Sign::zero) return true;
    }
    return add_end(contact, contact.first.start);
}

}  // namespace curvemap
