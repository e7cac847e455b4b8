#include "curves/heights.h"

#include "numbers/roots.h"

namespace curvemap {
namespace {

template <class Ball>
const Path<Ball>& path_in(const BezierShape& shape) {
    if constexpr (std::is_same_v<Ball, Wide>) {
        return shape.path;
    } else {
        return shape.rough;
    }
}

std::vector<Vector<Wide>> conic_summits(const Catalogue& catalogue, const Piece& piece) {
    const Conic<Wide>& conic = catalogue.conics[piece.shape].balls;
    const Vector<Wide> rise{conic.shear, conic.squash};
    const Vector<Wide> step = conic.step_of_spoke(rise * sqrt(conic.square / dot(rise, rise)));
    std::vector<Vector<Wide>> points;
    for (Index k = 0; k < piece.arc_count; ++k) {
        const Arc& arc = catalogue.arcs[piece.first_arc + k];
        const Vector<Wide> summit = arc.upper ? conic.centre + step : conic.centre - step;
        if (compare(summit.x, catalogue.points[arc.start].at.x) != Sign::negative &&
            compare(summit.x, catalogue.points[arc.end].at.x) != Sign::positive) {
            points.push_back(summit);
        }
    }
    return points;
}

}  // namespace

template <class Ball>
std::optional<Ball> parameter_at(const Catalogue& catalogue, Index arc, const Ball& x) {
    const Piece& piece = catalogue.piece_of(arc);
    const BezierShape& shape = catalogue.beziers[piece.shape];
    const Wide &low = shape.cuts[arc - piece.first_arc], &high = (&low)[1];
    const std::optional<Ball> t = polished_root(path_in<Ball>(shape).beyond(0, x), low.mid,
                                                high.mid, catalogue.arcs[arc].forward);
    const bool is_on_arc = t && sign(*t - as<Ball>(low)) == Sign::positive &&
                           sign(*t - as<Ball>(high)) == Sign::negative;
    return is_on_arc ? t : std::nullopt;
}

template <class Ball>
Ball height(const Catalogue& catalogue, Index arc, const Ball& x) {
    const In<Ball> in;
    const Piece& piece = catalogue.piece_of(arc);
    if (piece.kind == Kind::line) {
        const Vector<Ball> start = in.point(catalogue.line_start(piece));
        const Vector<Ball> step = in.point(catalogue.line_end(piece)) - start;
        return start.y + step.y * ((x - start.x) / step.x);
    }
    if (piece.kind == Kind::conic) {
        const Conic<Ball> conic = catalogue.conic(in, piece);
        const Ball across = x - conic.centre.x, rise = sqrt(conic.square - across * across);
        return conic.centre.y +
               conic.step_of_spoke({across, catalogue.arcs[arc].upper ? rise : -rise}).y;
    }
    if (piece.kind == Kind::bezier) {
        const Path<Ball>& path = path_in<Ball>(catalogue.beziers[piece.shape]);
        if (const auto t = parameter_at(catalogue, arc, x))
            return path.origin.y + path.offset(1, *t);
    } else if constexpr (std::is_same_v<Ball, Wide>) {
        if (piece.has_equation()) {
            return catalogue.equations[piece.shape].height(arc - piece.first_arc, x);
        }
    }
    return Ball(Interval::unknown());
}

template Interval height(const Catalogue&, Index, const Interval&);
template Wide height(const Catalogue&, Index, const Wide&);
template std::optional<Wide> parameter_at(const Catalogue&, Index, const Wide&);

double height_within(const Catalogue& catalogue, Index arc, const Wide& x, double error) {
    Interval y = height(catalogue, arc, coarse(x));
    if (!(y.rad <= error)) y = coarse(height(catalogue, arc, x));
    return y.rad <= error ? y.mid : not_a_number;
}

Sign side_of(const Catalogue& catalogue, Index arc, const Vector<Wide>& point) {
    const Piece& piece = catalogue.piece_of(arc);
    if (piece.has_equation()) {
        return catalogue.equations[piece.shape].side(arc - piece.first_arc, point);
    }
    const Sign rough = sign(coarse(point.y) - height(catalogue, arc, coarse(point.x)));
    return is_decided(rough) ? rough : sign(point.y - height(catalogue, arc, point.x));
}

Sign side_of(const Catalogue& catalogue, Index arc, const Number* point) {
    const Piece& piece = catalogue.piece_of(arc);
    if (piece.kind == Kind::line) {
        const Number* start = catalogue.line_start(piece);
        return turn(start, catalogue.line_end(piece), start, point);
    }
    const Sign by_balls = side_of(catalogue, arc, In<Wide>{}.point(point));
    if (is_decided(by_balls) || piece.kind != Kind::conic) return by_balls;
    const Conic<Exact> conic = catalogue.conic(In<Exact>{}, piece);
    const Vector<Exact> spoke = conic.spoke_to(In<Exact>{}.point(point));
    return sign(
        Surd{spoke.y, catalogue.arcs[arc].upper ? -1.0 : 1.0, conic.square - spoke.x * spoke.x});
}

std::vector<Vector<Wide>> summits(const Catalogue& catalogue, const Piece& piece) {
    if (piece.kind == Kind::conic) return conic_summits(catalogue, piece);
    const Controls controls = catalogue.controls(piece);
    const Path<Wide>& path = catalogue.beziers[piece.shape].path;
    Form<Wide> pace = path.pace(1);
    pace.cut_off(controls.repeats(1, false), controls.repeats(1, true));
    const Roots roots = roots_of(pace);
    std::vector<Vector<Wide>> points;
    points.reserve(roots.simple.size() + roots.doubtful.size());
    for (const Root& root : roots.simple) points.push_back(path.at(root.t));
    for (const Interval& cell : roots.doubtful) points.push_back(path.at(Wide(cell)));
    return points;
}

}  // namespace curvemap
