// A Bézier or a conic as a path, to be put into an equation.
#pragma once

#include "curves/catalogue.h"
#include "numbers/roots.h"

namespace curvemap {

// A point of the unit circle, as a multiple of it, in a direction that no drawing would choose.
constexpr Vector<double> odd_direction{8631, 7400};
constexpr double odd_length = 11369;

// Euclid's algorithm without division makes numbers that grow steeply with the degree.
constexpr int most_euclid_degree = 5;

// A piece as a path; or one half of a whole ellipse, cut where no drawing would put a point.
class Stretch {
public:
    Stretch(const Catalogue& catalogue, const Piece& piece, double half = 1)
        : catalogue_(catalogue), piece_(piece), half_(half) {
        if (piece.kind != Kind::conic || piece.start == none) return;
        const Vector<Wide> angle = half_angle_of(In<Wide>{}, catalogue.conic(In<Wide>{}, piece));
        scale_ = Number::decimal(1 / (std::abs(angle.x.mid) + angle.y.mid)).value_or(Number{});
        if (scale_.nearest <= 0) scale_ = {1, 1, {}};
    }

    template <class T>
    Path<T> path(In<T> in) const {
        if (piece_.kind == Kind::bezier) {
            if constexpr (std::is_same_v<T, Wide>) return catalogue_.beziers[piece_.shape].path;
            return path_of(in, catalogue_.controls(piece_));
        }
        const Conic<T> conic = catalogue_.conic(in, piece_);
        if (piece_.start != none) {
            const Vector<T> spoke = conic.spoke_to(in.point(catalogue_.numbers_of(piece_.start)));
            return path_of(conic, spoke, half_angle_of(in, conic) * in(scale_));
        }
        const Number* frame = &catalogue_.numbers[catalogue_.conics[piece_.shape].numbers];
        const Vector<T> unit =
            Vector<T>{odd_direction.x, odd_direction.y} * (T(half_) / T(odd_length));
        const Vector<T> step{dot(in.point(frame), unit), dot(in.point(frame + 2), unit)};
        return path_of(conic, conic.spoke_of_step(step), Vector<T>{0.0, 1.0});
    }

    // The parameters strictly between 0 and 1 that give a point, exactly.
    std::optional<std::vector<Root>> passes_through(const Number* point) const {
        const Path<Exact> exact = path(In<Exact>{});
        if (exact.degree() > most_euclid_degree) return std::nullopt;
        Form<Exact> divisor =
            common_divisor(exact.beyond(0, point[0].exact()), exact.beyond(1, point[1].exact()));
        cut_off_end_roots(divisor);
        if (divisor.terms.empty()) return std::nullopt;
        Roots roots = roots_of(ball_of(divisor * (Exact(1) / divisor[0])));
        if (!roots.doubtful.empty()) return std::nullopt;
        return std::move(roots.simple);
    }

private:
    template <class T>
    Vector<T> half_angle_of(In<T> in, const Conic<T>& conic) const {
        return half_angle(conic.spoke_to(in.point(catalogue_.numbers_of(piece_.start))),
                          conic.spoke_to(in.point(catalogue_.numbers_of(piece_.end))));
    }

    const Catalogue& catalogue_;
    const Piece& piece_;
    double half_;
    Number scale_;  // any positive number gives the same arc, and this one runs along it evenly
};

}  // namespace curvemap
