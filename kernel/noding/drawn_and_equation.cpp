// Puts a drawn curve into an equation.
//
// The result is a form whose roots are the parameters at which the two meet. A simple root is a
// crossing at a smooth point of the equation's curve. Roots at the form's ends are found exactly
// and cut off: those of an end that lies on the curve, and of a line that runs along an asymptote.

#include <algorithm>

#include "noding/contact.h"
#include "noding/stretch.h"

namespace curvemap {
namespace {

// The degree of the form, up to which the kernel's exact numbers are faster than the exact tier's.
constexpr int most_exact_form_degree = 24;

// What is at one end of a path, if no point is.
constexpr Index at_infinity = none - 1;

// The equation at the points of a path, times the power of its weight that leaves a form.
template <class T>
Form<T> along_path(In<T> in, const Equation& equation, const Path<T>& path) {
    const Vector<Form<T>> top{path.beyond(0, T(0.0)), path.beyond(1, T(0.0))};
    std::vector<Form<T>> weights{{T(1.0)}};
    for (int k = 0; k < equation.degree; ++k) weights.push_back(weights.back() * path.weight);
    Form<T> total;
    for (int j = count_of(equation.numbers) - 1; j >= 0; --j) {
        const std::vector<Number>& row = equation.numbers[j];
        if (!total.terms.empty()) total = total * top.y;
        Form<T> in_x;
        for (int i = count_of(row) - 1; i >= 0; --i) {
            Form<T> term = weights[equation.degree - j - i] * in(row[i]);
            in_x = in_x.terms.empty() ? std::move(term) : in_x * top.x + term;
        }
        if (in_x.terms.empty()) continue;
        total = total.terms.empty() ? std::move(in_x) : total + in_x;
    }
    return total;
}

class DrawnAndEquation {
public:
    explicit DrawnAndEquation(const Contact& contact)
        : contact_(contact),
          catalogue_(contact.catalogue),
          drawn_(contact.first),
          equation_(catalogue_.equations[contact.second.shape]) {}

    bool solve() const {
        if (drawn_.kind == Kind::dot) {
            return is_decided(sign(equation_.value(catalogue_.points[drawn_.start].at)));
        }
        if (drawn_.kind == Kind::line) return solve_line();
        if (drawn_.start == none) return solve_half_conic(-1) && solve_half_conic(1);
        const Stretch stretch(catalogue_, drawn_);
        return solve_path([&](auto in) { return stretch.path(in); }, drawn_.start, drawn_.end);
    }

private:
    bool solve_line() const {
        // From a point at some share of the way between its two, to the second or to infinity.
        const auto from = [&](double share, double way, double last_weight) {
            return [=, this]<class T>(In<T> in) {
                const Vector<T> start = in.point(catalogue_.line_start(drawn_));
                const Vector<T> step = in.point(catalogue_.line_end(drawn_)) - start;
                return Path<T>{start + step * (T(share) / T(odd_length)),
                               {{T(0.0), step.x * T(way)}, {T(0.0), step.y * T(way)}},
                               {T(1.0), T(last_weight)},
                               false};
            };
        };
        if (drawn_.is_segment()) return solve_path(from(0, 1, 1), drawn_.start, drawn_.end);
        if (!drawn_.before_start) return solve_path(from(0, 1, 0), drawn_.start, at_infinity);
        if (!drawn_.after_end) return solve_path(from(odd_length, -1, 0), drawn_.end, at_infinity);
        return solve_path(from(odd_direction.x, -1, 0), none, at_infinity) &&
               solve_path(from(odd_direction.x, 1, 0), none, at_infinity);
    }

    bool solve_half_conic(double half) const {
        const Conic<Wide> conic = catalogue_.conic(In<Wide>{}, drawn_);
        const Vector<Wide> spoke = Vector<Wide>{odd_direction.x, odd_direction.y} *
                                   (sqrt(conic.square) * half / odd_length);
        const Path<Wide> path = path_of(conic, spoke, Vector<Wide>{0.0, 1.0});
        return add_roots(path, along_path(In<Wide>{}, equation_, path));
    }

    // `start` and `end` are what is at the path's ends; `none` where it is only cut.
    template <class PathIn>
    bool solve_path(const PathIn& path_in, Index start, Index end) const {
        const Path<Wide> path = path_in(In<Wide>{});
        const Form<Wide> form = along_path(In<Wide>{}, equation_, path);
        if (is_decided(sign(form[0]) * sign(form.terms.back()))) return add_roots(path, form);
        if (form.degree() > most_exact_form_degree) return false;
        Form<Exact> exact = along_path(In<Exact>{}, equation_, path_in(In<Exact>{}));
        const EndRoots ends = cut_off_end_roots(exact);
        return !exact.terms.empty() && (ends.at_start == 0 || add_own_end(start)) &&
               (ends.at_end == 0 || add_own_end(end)) && add_roots(path, ball_of(exact));
    }

    bool add_own_end(Index end) const {
        if (end == none || end == at_infinity) return end == at_infinity;
        const Point& point = catalogue_.points[end];
        return contact_.add(point, place_of_end(drawn_, end),
                            place_on_equation(catalogue_, contact_.second, point.at), false);
    }

    bool add_roots(const Path<Wide>& path, const Form<Wide>& form) const {
        const Roots roots = roots_of(form, OnDoubt::stop);
        return roots.doubtful.empty() && std::ranges::all_of(roots.simple, [&](const Root& root) {
                   const Point point = crossing_at(path.at(root.t));
                   Place own{Place::on, drawn_.first_arc};
                   if (drawn_.kind == Kind::bezier) own = place_at(catalogue_, drawn_, root.t);
                   if (drawn_.kind == Kind::conic) own = place_on(catalogue_, drawn_, point);
                   return contact_.add(
                       point, own, place_on_equation(catalogue_, contact_.second, point.at), true);
               });
    }

    const Contact& contact_;
    const Catalogue& catalogue_;
    const Piece& drawn_;
    const Equation& equation_;
};

}  // namespace

bool solve_drawn_and_equation(const Contact& contact) { return DrawnAndEquation(contact).solve(); }

}  // namespace curvemap
