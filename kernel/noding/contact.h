// How two pieces meet. A solver proves all of a pair's meetings, or abstains for the whole pair.
//
// A point that is an end of an arc on both pieces, or that lies where they overlap, may be left
// out: ends are events in their own right.
#pragma once

#include "curves/catalogue.h"
#include "noding/candidates.h"

namespace curvemap {

// A crossing whose parameter is known less closely than this is worth more work.
constexpr double tight_parameter = 0x1p-85;

struct Meeting {
    Index point;
    Index first, second;  // arcs
    bool transversal;     // proved to be a simple crossing inside both
};

// What some pairs have given. A meeting at one of the new `points` has its number complemented.
struct Findings {
    List<Point> points;
    List<Meeting> meetings;
    List<Pair> overlaps;  // of arcs
    List<Pair> unsolved;  // of pieces
};

// Where a point of a piece's support lies on the piece.
struct Place {
    enum State : std::uint8_t { off, on, undecided } state = off;
    Index arc = none;
    Index end = none;  // the point itself, if it is an end of that arc
};

// One pair being solved. Functions that return a bool return false to abstain.
struct Contact {
    const Catalogue& catalogue;
    const Piece &first, &second;
    Findings& findings;

    Contact swapped() const { return {catalogue, second, first, findings}; }
    // Whether a point is one that the second piece was given as an end.
    bool second_ends_at(Index point) const {
        return point != none && (point == second.start || point == second.end);
    }
    // Records a point of both supports, given its place on each piece.
    bool add(Point point, const Place& on_first, const Place& on_second, bool transversal) const;
};

inline Point crossing_at(const Vector<Wide>& at) {
    return {at, {none, none}, none, none, Origin::crossing};
}

// For the `start` or the `end` of a piece.
inline Place place_of_end(const Piece& piece, Index end) {
    const bool is_last = end != piece.start;
    return {Place::on, piece.first_arc + (is_last ? piece.arc_count - 1 : 0), end};
}

// For a line, or a conic.
Place place_on(const Catalogue& catalogue, const Piece& piece, const Point& point);
// For a piece with an equation. A point above one of its columns is undecided.
Place place_on_equation(const Catalogue& catalogue, const Piece& piece, const Vector<Wide>& at);
// For a parameter of a Bézier. Its own ends are undecided.
Place place_at(const Catalogue& catalogue, const Piece& bezier, const Wide& t);

// The pieces are in order of kind.
bool solve_lines(const Contact& contact);
bool solve_line_and_conic(const Contact& contact);
bool solve_circles(const Contact& contact);
bool solve_one_conic(const Contact& contact);

// The first piece is a dot.
bool solve_dot(const Contact& contact);
// Puts the first piece, a Bézier or an ellipse, into the equation of the second.
bool solve_by_substitution(const Contact& contact);
constexpr int most_implicit_degree = 3;

// For two Béziers, or one with itself. It gives up early if `has_fallback`.
bool solve_by_subdivision(const Contact& contact, bool has_fallback);

// The second piece has an equation. The first is drawn, and is put into it.
bool solve_drawn_and_equation(const Contact& contact);
// Both have equations. It abstains unless the first is linear in y.
bool solve_graph_and_equation(const Contact& contact);
// Both have equations, and the box holds all of their meetings. It may be infinite.
bool solve_equations(const Contact& contact, const Box& within);
bool add_crossing_of_equations(const Contact& contact, const Vector<Wide>& at);
// Whether two equations may have a real solution at infinity. Then only a finite box will do.
bool may_meet_at_infinity(const Equation& first, const Equation& second);

// Solves two pieces with equations, given such a box. New points join the catalogue.
bool solve_pair_within(Catalogue& catalogue, const Pair& pair, const Box& within,
                       Findings& findings);

class Inheritance;
// Solves the candidate pairs that are not inherited, and each Bézier with itself. New points join
// the catalogue.
Findings solve_pairs(Catalogue& catalogue, Host& host, double crowding, Inheritance& inheritance);

}  // namespace curvemap
