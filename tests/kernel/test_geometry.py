"""The kernel's nets, points, heights, measures and samples, against the exact tier."""

import math
import random
from fractions import Fraction
from functools import cache
from itertools import pairwise, product

import numpy as np
import pytest
import shapely
from flint import arb, fmpq

import curvemap as cm
from curvemap import _kernel
from curvemap.algebra.balls import precision
from curvemap.algebra.reals import Algebraic, compare
from curvemap.arrangement.dcel.dcel import Dcel
from curvemap.arrangement.dcel.measures import Measures
from curvemap.arrangement.filters.equations import scaled_rows
from curvemap.arrangement.noding.catalogue import Catalogue
from tests.support.balls import exact, holds, is_finite, limits


def exact_part(points, seconds):
    """De Casteljau's scheme on rows of x, y and weight, with the cuts that the kernel makes."""
    rows = [(x * weight, y * weight, weight) for x, y, weight in points]
    low, high = fmpq(0), fmpq(1)
    for depth, second in enumerate(seconds):
        share, part = fmpq(1, 2) if depth else fmpq(1983, 4096), []
        while rows:
            part.append(rows[-1 if second else 0])
            rows = [[a + (b - a) * share for a, b in zip(*ends)] for ends in pairwise(rows)]
        rows, middle = part[:: -1 if second else 1], low + (high - low) * share
        low, high = (middle, high) if second else (low, middle)
    return [(x / weight, y / weight, weight) for x, y, weight in rows], low, high


@pytest.mark.parametrize("weights", [None, [1], [1e-3, 1, 1e3], [1e-55, 1e-20, 1, 1e55]])
@pytest.mark.parametrize(
    ("blur", "weight_blur"), [(0, 0), (1e-9, 0), (0, 1e-13)], ids=["sharp", "points", "weights"]
)
def test_a_net_is_within_its_errors(weights, blur, weight_blur):
    rng = random.Random(1)
    for _ in range(25):
        scale, offset = rng.choice([1e-290, 1e-150, 1, 1, 1e149]), rng.choice([0, 0, 1040])
        balls = []
        for k in range(rng.choice([2, 3, 4, 9, 9])):
            place = [scale * (offset + rng.uniform(-1, 1)) for _ in range(2)]
            balls.append([(value, 0, blur * scale * rng.random()) for value in place])
            if weights:
                weight = rng.choice(weights) * rng.uniform(1, 2) if k else 1
                balls[-1].append((weight, 0, weight * weight_blur if k else 0))
        true = [[*(rng.choice(limits(ball)) for ball in row), fmpq(1)][:3] for row in balls]
        seconds = [rng.random() < 0.5 for _ in range(rng.choice([0, 1, 1, 3, 40]))]
        points, size, error, weight_error, *cell = _kernel.probe_net(balls, seconds)
        expected, *expected_cell = exact_part(true, seconds)
        assert list(map(exact, cell)) == expected_cell
        assert 4 * 2.0**-53 * size <= error < 2e-8 * size
        for (*place, weight), (*true_place, true_weight) in zip(points, expected):
            assert holds((weight, 0, weight * weight_error), true_weight)
            for value, true_value in zip(place, true_place):
                assert holds((value, 0, error), true_value) and abs(true_value) <= exact(size)


@pytest.mark.parametrize("has_weights", [False, True])
def test_a_split_adds_what_its_own_rounding_loses(has_weights):
    """The net is exact, so the error that it starts with has no part in this."""
    rng = random.Random(6)
    for _ in range(50):
        rows = [[rng.uniform(-1, 1), rng.uniform(-1, 1), weight] for weight in (1, 1 + has_weights)]
        balls = [[(value, 0, 0) for value in row[: 2 + has_weights]] for row in rows]
        before = _kernel.probe_net(balls, [])[2]
        points, _, after, *_ = _kernel.probe_net(balls, [False])
        joint = exact_part([list(map(exact, row)) for row in rows], [False])[0][1]
        gain = after - before
        assert holds((points[1][0], 0, gain), joint[0]) and holds((points[1][1], 0, gain), joint[1])


@pytest.mark.parametrize("weight", [(1, 0, 1e-6), (-1, 0, 0), (0, 0, 0), (1e-300, 0, 0)])
def test_a_net_with_a_doubtful_weight_proves_nothing(weight):
    one, two = (1, 0, 0), (2, 0, 0)
    assert _kernel.probe_net([[one, one, one], [two, one, weight]], [])[2] == math.inf


def cross(a, b):
    return a[0] * b[1] - a[1] * b[0]


def steps(pairs):
    return [(b[0] - a[0], b[1] - a[1]) for a, b in pairs]


@pytest.mark.parametrize(
    ("offset", "size"), [(0, 1), (1e9, 1), (1e15, 100), (0, 1e-150), (0, 1e-320), (0, 1e155)]
)
def test_a_diagonal_claims_only_what_holds_exactly(offset, size):
    """The points are decimals on a small grid, so many are in line, and their doubles are not."""
    rng, claims = random.Random(8), 0

    def place():
        return [float(f"{offset + size * rng.randint(1, 9) / 10:.16g}") for _ in range(2)]

    for _ in range(600):
        a, b, c, d = ends = [place() for _ in range(4)]
        if not (a < b and c != d):
            continue
        network = Catalogue([cm.Segment(a, b), cm.Segment(c, d)]).kernel
        a, b, c, d = ([exact(Fraction(repr(value))) for value in end] for end in ends)
        x, y = (rng.choice([value, value, 1e99]) for value in place())
        blur = rng.choice([0, size / 20])
        level, side, straddle = _kernel.probe_diagonals(network, 0, 1, (x, 0, blur), (y, 0, blur))
        corners = list(product(limits((x, 0, blur)), limits((y, 0, blur))))
        query, *levels = (
            cross(*steps([(a, b), (a, point)])) for point in [(exact(x), exact(y)), c, d, *corners]
        )
        assert holds(level, query) if is_finite(level) else level[2] == math.inf
        assert straddle is None or levels[0] * levels[1] * straddle > 0
        assert side is None or all(own * side > 0 for own in levels[2:])
        claims += straddle is not None
    assert claims > 20 or not 1e-200 < size < 1e150


@pytest.mark.parametrize("blur", [0, 1e-3])
def test_a_net_is_flat_only_if_its_true_points_are(blur):
    rng = random.Random(9)
    for _ in range(200):
        rows = [[x + rng.random(), rng.random()] for x in (0, 4, 8)]
        balls = [[(value, 0, blur) for value in row] for row in rows]
        a, b, c = ([exact(v) + exact(blur) * rng.choice([-1, 1]) for v in row] for row in rows)
        chord, offset = steps([(a, c), (a, b)])
        square = cross(chord, offset) ** 2 / (chord[0] ** 2 + chord[1] ** 2)
        distance = math.sqrt(float(square))
        for short in distance * (1 - 4e-16), distance / 1000, 0:
            assert not _kernel.probe_flat(balls, short) or exact(short) ** 2 >= square
        assert _kernel.probe_flat(balls, distance + 15 * blur + 1e-13)


def are_in_open_half_plane(vectors):
    def follows(a, b):
        return (cross(a, b), a[0] * b[0] + a[1] * b[1]) > (0, 0)

    return any(all(follows(a, b) for b in vectors) for a in vectors)


@pytest.mark.parametrize("scale", [2.0**-534, 1, 2.0**490])
@pytest.mark.parametrize("blurs", [(0, 0), (2**-9, 0), (0, 2**-9), (2**-9, 2**-9)])
def test_parts_claim_only_what_holds_exactly(scale, blurs):
    """On a small grid many nets touch or are parallel, and their errors push them either way."""
    rng, claims = random.Random(2), np.zeros(4)

    def blurred(points, blur):
        def ball(value):
            tenth = fmpq(value, 10) + exact(blur) * rng.choice([-1, 1])
            leading = int(tenth.p) / int(tenth.q)
            return leading * scale, float(tenth - exact(leading)) * scale, (blur + 1e-31) * scale

        return [[ball(x), ball(y)] for x, y in points]

    for trial in range(400):
        a, b = ([(rng.randint(3, 7), rng.randint(3, 7)) for _ in range(3)] for _ in range(2))
        if trial % 2:
            b[0] = a[0]
        direction = rng.choice([(1, 0), (1, 1), (1, -3), (2, 1)])
        found = _kernel.probe_parts(blurred(a, blurs[0]), blurred(b, blurs[1]), direction)
        are_apart, part_ways, are_never_parallel, is_simple = found
        levels = [[cross(direction, point) for point in net] for net in (a, b)]
        turns = [cross(p, q) for p in steps(pairwise(a)) for q in steps(pairwise(b))]
        spokes = steps([(a[0], point) for point in a[1:]] + [(point, b[0]) for point in b[1:]])
        assert not are_apart or max(map(min, levels)) > min(map(max, levels))
        assert not part_ways or are_in_open_half_plane(spokes)
        assert not are_never_parallel or min(turns) > 0 or max(turns) < 0
        assert not is_simple or are_in_open_half_plane(steps(pairwise(a)))
        claims += found
    assert scale < 1 or claims.min() > 0


def test_an_underflow_does_not_turn_parallel_sides():
    # The two products of the cross are about 2.5 of the least double, and are rounded apart.
    unit, blur = 2.0**-537, 2.0**-560
    origin, corner = [(0, 0, 0)] * 2, [(unit, 0, 0)] * 2
    blurred = [(2.5 * unit + blur, 0, blur), (2.5 * unit - blur, 0, blur)]
    assert not _kernel.probe_parts([origin, corner], [origin, blurred], (1, 0))[2]


@pytest.mark.parametrize("reach", [1e-14, 1e-8, 1e-3, 0.02, 0.05, 0.1, 0.3])
def test_a_polished_solution_holds_the_true_one(reach):
    rng, proved = random.Random(3), 0
    circle, hyperbola = [[-4, 0, 1], [0], [1]], [[-1], [0, 1]]
    with precision(400):
        x = (2 + arb(3).sqrt()).sqrt()
        y = 1 / x
    for _ in range(30):
        guess = [float(value) + reach * rng.uniform(-0.5, 0.5) for value in (x, y)]
        found = _kernel.probe_solution(circle, hyperbola, guess)
        if found:
            proved += 1
            with precision(400):
                assert holds(found[0], x) and holds(found[1], y)
            assert reach > 1e-3 or found[0][2] + found[1][2] < 1e-23
    assert proved > 5


def test_no_solution_is_proved_where_curves_only_come_close():
    parabola, axis = [[1e-6, 0, 1], [-1]], [[0], [1]]
    for x in np.geomspace(1e-4, 1, 30).tolist():
        assert _kernel.probe_solution(parabola, axis, (x, 0)) is None


def test_no_solution_is_proved_by_a_step_that_leaves_its_box():
    # From the origin, the first step towards x = 1 does not move y, but y² + y + 1 has no root.
    vertical, circle = [[-1, 1], [0]], [[0, 0, 1], [1], [1]]
    assert _kernel.probe_solution(vertical, circle, (0, 0)) is None


SCENES = {
    "lines and circles": [
        cm.Segment((-2.1, -0.3), (2.3, 0.7)),
        cm.Segment((0.3, -2), (0.3, 2)),
        cm.Line((0, 0.1), (1, -0.7)),
        cm.Circle((0.1, 0.2), 1.3),
        cm.Arc((-1.1, 0.4), (0.7, 1.9), (1.2, -0.9)),
    ],
    "ellipses": [
        cm.Ellipse.from_axes((0.1, 0.2), (2, 0.3), (-0.4, 0.7), start=0, end=270),
        cm.Ellipse.from_axes((0.3, 0), (0.2, 1.5), (0.9, 0.1), start=90, end=360),
        cm.Circle((1.1, 0.1), 0.8),
    ],
    "béziers": [
        cm.Bezier([(0, 0), (3.1, 2.2), (-1.3, 2.1), (2, 0.1)]),
        cm.Bezier([(-0.2, 1.1), (1.1, -0.9), (2.1, 1.4)]),
        cm.Segment((0.1, -0.3), (1.4, 1.9)),
    ],
    "weights": [
        cm.Bezier([(0, 0), (1.1, 2.2), (2, 0.1)], weights=[1, 30, 0.7]),
        cm.Bezier([(0, 1), (0.7, -1), (1.9, 3), (2.1, -0.2)], weights=[1, 0.2, 3, 1]),
        cm.Circle((1, 0.9), 0.6),
    ],
    "shallow": [
        cm.Bezier([(0, 0), (1, 1), (2, 0)]),
        cm.Bezier([(0, 1e-7), (1, 1), (2, -2e-7)]),
        cm.Segment((0, 0.4999999999), (2, 0.4999999999)),
        cm.Circle((1, 1.4999999), 1),
    ],
    "grazing": [
        cm.Bezier([(0, 0), (1, 1), (2, 1.3), (3, 1), (4, 0)]),
        cm.Bezier([(0, 0.9905), (1, 0.9875), (2, 0.9864999), (3, 0.9875), (4, 0.9905)]),
        cm.Bezier([(0.1, 1.9), (1, 1), (2, 0.6666666), (3, 1), (3.9, 1.9)]),
    ],
    "equations": [cm.Implicit("x^4 + y^4 - 3*x*y - 1"), cm.Implicit("y^3 - x^2 + 2*y + x - 1/3")],
}
PLACES = {
    "near": (1, 0, 0, 1, 0, 0),
    "far": (1, 0, 0, 1, 10**15, -(10**14)),
    "small": (Fraction(1, 10**30), 0, 0, Fraction(1, 10**30), 0, 0),
}
CASES = [(name, place) for name in SCENES for place in PLACES if name != "equations"]


@cache
def both_tiers(name, place):
    a, b, d, e, x, y = PLACES[place]
    curves = [curve.transformed([[a, b, x], [d, e, y]]) for curve in SCENES[name]]
    return Dcel.of(curves), Dcel.of(curves, fast=False)


def size_of(place):
    return float(max(map(abs, PLACES[place])))


@pytest.mark.parametrize(("name", "place"), [*CASES, ("equations", "near")])
def test_each_vertex_is_in_its_balls(name, place):
    fast, slow = both_tiers(name, place)
    assert fast.noding.exact_pairs == 0 and fast.start.tolist() == slow.start.tolist()
    network = fast.noding.kernel
    for vertex in fast.finite_vertices.tolist():
        point, number = slow.noding.point(vertex), int(network.point_of[vertex])
        for ball, value in zip(network.balls(number), (point.x, point.y)):
            assert holds(ball, value)
            assert network.recipe(number)[0] == "foreign" or ball[2] < 1e-19 * size_of(place)


@pytest.mark.parametrize(("name", "place"), [*CASES, ("equations", "near")])
def test_a_height_holds_those_at_both_limits_of_its_x(name, place):
    rng, catalogue = random.Random(4), both_tiers(name, place)[0].catalogue
    for number in np.flatnonzero(catalogue.sloped).tolist():
        arc = catalogue.arc(number)
        middle, reach = PLACES[place][4], 9 * float(PLACES[place][0])
        low = max(float(arc.start.x), middle - reach)
        high = min(float(arc.end.x), middle + reach)
        for share, blur in (rng.uniform(0.3, 0.7), 0), (0.5, 1e-3), (0.01, 1e-7), (1 - 1e-9, 0):
            x = (low + (high - low) * share, 0, (high - low) * blur)
            places = [Algebraic.of(limit) for limit in set(limits(x))]
            if not all(compare(arc.start.x, own) < 0 < compare(arc.end.x, own) for own in places):
                continue
            heights = list(map(arc.height, places))
            for wide in False, True:
                found = _kernel.probe_height(catalogue.kernel, number, x, wide)
                assert not is_finite(found) or all(holds(found, y) for y in heights)
            if 0.3 < share < 0.7 and not blur:
                assert found[2] < 1e-24 * max(size_of(place), abs(found[0]))


def test_a_bezier_has_no_height_beyond_its_arc():
    catalogue = Dcel.of([cm.Bezier([(0, 0), (1, 2), (3, 1)])]).catalogue
    for x, wide in product([-0.01, -1e-12, 3 + 1e-12, 3.01], [False, True]):
        assert not is_finite(_kernel.probe_height(catalogue.kernel, 0, (x, 0, 0), wide))


@pytest.mark.parametrize("bounds", [(0.5, 2.1), (1.9, 3.5)])
def test_an_equation_gives_no_height_within_the_bounds_of_a_column(bounds):
    # Two arcs end above x = 2, and the lowest runs on.
    catalogue = Catalogue([cm.Implicit("y^3 - 3*y + x")])
    network, piece = catalogue.kernel, catalogue.foreign[0]
    strips = piece.decomposition.strips
    network.set_equation(0, scaled_rows(piece.equation), [(-2, -2), bounds], strips)
    (lowest,) = strips[-1]
    assert holds(_kernel.probe_height(network, lowest, (18, 0, 0), True), fmpq(-3))
    for x in 1.95, 2.05:
        assert not is_finite(_kernel.probe_height(network, lowest, (x, 0, 0), True))


def test_a_height_is_within_the_error_that_is_asked_for_or_not_given():
    network = Dcel.of([cm.Circle((0, 0), 1)]).catalogue.kernel
    x = (0.6, 0, 1e-6)
    assert _kernel.probe_height_within(network, 1, x, 1e-6) == pytest.approx(0.8, abs=1e-15)
    assert math.isnan(_kernel.probe_height_within(network, 1, x, 0.74e-6))  # the slope is 3/4


@cache
def true_measures(name):
    """Areas by face and lengths by edge, at the scene's own place."""
    slow = both_tiers(name, "near")[1]
    measures, areas, lengths = Measures(slow), {}, {}
    with precision(250):
        for face in np.flatnonzero(slow.bounded_faces).tolist():
            areas[face] = measures._exact_area(measures._half_edges(face), 150)
    with precision(120):
        for edge in np.flatnonzero(slow.bounded_edges).tolist():
            arc, start, end = slow.exact_edge(edge)
            lengths[edge] = arc.length(start, end, 80)
    return areas, lengths


@pytest.mark.parametrize(("name", "place"), CASES)
def test_each_area_is_in_its_interval(name, place):
    fast = both_tiers(name, place)[0]
    oracle = fast.noding.oracle()
    bulges = fast.kernel.bulges(oracle)
    rough, fine = (fast.kernel.areas(bulges, accuracy, oracle) for accuracy in (1e300, 1e-300))
    for face, area in true_measures(name)[0].items():
        with precision(250):
            for middle, radius in rough[face], fine[face]:
                assert holds((middle, 0, radius), area * exact(PLACES[place][0]) ** 2)
        assert place == "far" or fine[face, 1] < 1e-9 * fine[face, 0]


@pytest.mark.parametrize(("name", "place"), CASES)
def test_each_length_is_in_its_interval(name, place):
    fast = both_tiers(name, place)[0]
    for edge, length in true_measures(name)[1].items():
        middle, radius = fast.kernel.length(edge)
        with precision(120):
            assert holds((middle, 0, radius), length * exact(PLACES[place][0]))
        assert place == "far" or radius < 1e-10 * middle


def test_a_query_too_long_for_the_kernel_is_not_taken_for_its_double():
    nudge = Fraction(1, 3**2500)
    arrangement = cm.arrange([cm.Polyline([(0, 0), (1, 0), (1, 3)], closed=True)])
    for x in (Fraction(k, 7) for k in range(1, 7)):
        assert arrangement.locate((x + nudge, 3 * x)).bounded
        assert not arrangement.locate((x - nudge, 3 * x)).bounded


@pytest.mark.parametrize("reach", [0, 0.25])
def test_a_span_is_near_each_point_within_reach(reach):
    """The points are the nearest doubles to ones at no more than that distance from the curve."""
    rng = random.Random(7)
    bezier = cm.Bezier([(0.1, 0.2), (3.1, 2.2), (-1.3, 2.1), (2, 0.1)])
    flat = cm.Ellipse.from_axes((0.1, 0.2), (2, 0.3), (0.3, 0.1), start=0, end=180)
    for curve, top in (bezier, 1), (flat, 180), (cm.Segment((0.1, 0.2), (7, 3)), 1):
        points = []
        for _ in range(100):
            x, y = curve._point_at(top * Fraction(rng.randint(0, 64), 64))
            across, up = rng.choice([(3, 4), (-4, 3), (0, -5), (5, 0)])
            points.append([x + Fraction(reach) * across / 5, y + Fraction(reach) * up / 5])
        catalogue = Dcel.of([curve]).catalogue
        queries = np.array([*points, (0.1, 2.6)], float)
        found = _kernel.spans_near(catalogue.kernel, queries, np.full(101, reach, float), catalogue)
        assert np.diff(found[1]).tolist() == [1] * 100 + [0]


def samples_of(curve, tolerance):
    """Of a curve that is one edge, with its ends; None if the kernel abstains."""
    dcel = Dcel.of([curve])
    ends = sorted(map(curve._point_at, map(Fraction, curve._domain)))
    found = _kernel.probe_samples(dcel.kernel, 0, *(float(x) for x, _ in ends), tolerance)
    return found and [[exact(value) for value in point] for point in (ends[0], *found, ends[1])]


def test_samples_on_a_coarse_grid_keep_to_their_shares_of_the_tolerance():
    """Doubles are a quarter apart here, so a sample is not where its angle would put it."""
    rng, centre, proved = random.Random(10), 2**50, 0
    for _ in range(600):
        # Three points of a circle about (centre, 0), close to its top.
        radius, share = 10**6, Fraction(rng.randint(2000, 9000), 10**9)
        arc = cm.Arc(
            *(
                (centre + 2 * radius * t / (1 + t * t), radius * (1 - t * t) / (1 + t * t))
                for t in (-share, 0, share * Fraction(rng.randint(70, 130), 100))
            )
        )
        tolerance = float(share**2 * radius) * rng.uniform(0.05, 0.7)
        if not (points := samples_of(arc, tolerance)):
            continue
        proved += 1
        with precision(200):
            heights = [(arb(radius**2) - (x - centre) ** 2).sqrt() for x, _ in points]
            for (x, y), blur in product(points[1:-1], [-fmpq(1, 16), fmpq(1, 16)]):
                assert abs((arb(radius**2) - (x + blur - centre) ** 2).sqrt() - y) < tolerance / 64
            for (a, b), (c, d) in pairwise(zip([x for x, _ in points], heights)):
                half_square = ((c - a) ** 2 + (d - b) ** 2) / 4
                assert radius - (radius**2 - half_square).sqrt() < 0.9 * tolerance
    assert 30 < proved < 570


def test_a_sample_is_close_to_the_joint_that_it_stands_for():
    """The curve is steep at its first joint, so the least error in x moves a sample far from it."""
    joint, outcomes = Fraction(1983, 4096), set()
    for power, scale in product(range(3, 14), [Fraction(1, 3), Fraction(5, 7)]):
        # x is (t - joint)³ + slope (t - joint), and y is t.
        slope, before, after = Fraction(1, 10**power), -joint, 1 - joint
        xs = [before ** (3 - k) * after**k + slope * (before + Fraction(k, 3)) for k in range(4)]
        bezier = cm.Bezier(
            [(x * scale + Fraction(3, 10**18), Fraction(k, 3)) for k, x in enumerate(xs)]
        )
        points = samples_of(bezier, 1e-5)
        outcomes.add(points is None)
        assert not points or min(abs(y - exact(joint)) for _, y in points) < exact(1e-5 / 63)
    assert outcomes == {False, True}


def test_a_net_gives_no_samples_at_a_tolerance_near_its_error():
    bezier = cm.Bezier([(0, 0), (1, 1e-15), (2, 0)])
    assert samples_of(bezier, 1e-13) is None
    assert samples_of(bezier, 1e-11) == []


def bezier_points(controls, weights):
    # Even steps in log(t / (1 - t)) follow a curve with extreme weights too.
    ratios = np.exp(np.concatenate([np.linspace(-20, 20, 500), np.linspace(-3, 3, 300)]))
    powers = np.arange(len(controls))
    basis = np.sort(ratios)[:, None] ** powers * [math.comb(powers[-1], k) for k in powers]
    return (basis * weights) @ controls / (basis @ weights)[:, None]


def distance_both_ways(curve, points, tolerance):
    """Between the points, taken as a line, and the export, as a share of the tolerance."""
    edges = cm.arrange([curve]).to_shapely(tolerance)[1]
    drawn = shapely.points(shapely.get_coordinates(shapely.segmentize(edges, 0.05)))
    back = shapely.distance(drawn, shapely.linestrings(points)).max()
    forth = shapely.distance(shapely.points(points), shapely.multilinestrings(edges)).max()
    return max(back, forth) / tolerance


@pytest.mark.parametrize("stock", [[1], [0.01, 1, 100]])
def test_a_bezier_is_drawn_within_its_share_of_the_tolerance(stock):
    rng, shares = np.random.default_rng(5), []
    for count in (3, 4, 4, 6, 9):
        controls, weights = rng.uniform(-1, 1, (count, 2)), rng.choice(stock, count)
        # A spike overshoots its chord while it stays by its line. The last is a few doubles wide.
        for squeeze in (1, 1e-4, 1e-14) if count < 5 else (1, 1e-4):
            own = controls * [squeeze, 1] + [1, 0]
            curve = cm.Bezier(own.tolist(), weights=weights.tolist())
            shares.append(distance_both_ways(curve, bezier_points(own, weights), 0.01))
    assert 0.2 < max(shares) < 0.5


@pytest.mark.parametrize("axes", [[(1, 0), (0, 1)], [(0.1, 0), (0, 3)], [(0.2, 2), (0, 0.3)]])
def test_a_conic_is_drawn_within_its_share_of_the_tolerance(axes):
    angles = np.linspace(0, 2 * np.pi, 1500)
    points = np.column_stack([np.cos(angles), np.sin(angles)]) @ axes
    assert 0.4 < distance_both_ways(cm.Ellipse.from_axes((0, 0), *axes), points, 0.003) < 0.91
