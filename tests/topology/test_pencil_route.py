"""The certified route through a Bézout pencil: its bounds, its proofs and its handing over."""

import pickle
import random
from fractions import Fraction

import pytest
from flint import acb, arb, fmpq, fmpz_poly

import curvemap as cm
from curvemap.algebra.balls import precision
from curvemap.algebra.bivariate import Bivariate
from curvemap.algebra.quotients import Quotient
from curvemap.algebra.reals import compare, real_roots
from curvemap.algebra.resultants import Elimination
from curvemap.api.pencils import topology_by_pencil
from curvemap.topology.by_values import companions, eigenvalues
from curvemap.topology.by_values.eigenvalues import Eigenvalues, values_agree
from curvemap.topology.by_values.pencils import Pencil, Undecided
from tests.support.checks import cases
from tests.support.resultants import ResultantTaken, no_resultants

EXAMPLE_1 = cases("topology")["by-values-1"]["curves"][0]["implicit"]
# The paper's curve of section 5.2.1, with a double point that is not real above x = 6.
FOUR_CONICS = "(3x^2 + 4y + 4y^2)(x^2 - 2y + y^2)(x^2 + 2x + 2y^2)(x^2 - 2x + y^2)"


def bivariate(equation):
    return Bivariate.from_flint(cm.Implicit(equation).polynomial)


def pencil_of(polynomial_in_x):
    """Its eigenvalues are the roots of the polynomial."""
    poly = bivariate(f"y^2 - ({polynomial_in_x})")
    return Pencil(poly, poly.dy)


def shape(topology):
    points = [(p.kind, p.x, p.y, p.left, p.right) for p in topology.critical_points]
    return points, list(map(repr, topology.asymptotes)), topology.segmentation.edges


def cells(topology):
    arrangement = topology.arrangement
    return len(arrangement.faces), len(arrangement.edges), topology.critical_parameters


def test_the_guard_catches_the_usual_route():
    for curve in ("x^3 + y^3 = 3x y", cm.Parametric("t^2", "t^3 - t")):
        with no_resultants(), pytest.raises(ResultantTaken):
            cm.analyze(curve)


@pytest.mark.parametrize(
    "curve",
    [
        cm.Implicit(EXAMPLE_1),
        cm.Implicit("(x^2 - 2)^3 = y^2"),
        cm.Implicit("(x^2 - 2)^2 + (y^2 - 3)^2 (y - x) = 0"),  # singular points in one column
        cm.Implicit("(x^2 - 2) y^3 + y^2 = x"),  # irrational asymptotes
        cm.Implicit("x^2 + 2y^2 = 3"),
        cm.Parametric("t^4 - 4t^2", "t^3 - 3t"),  # two extreme points in line
        cm.Parametric("t^6 - 6t^4 + 9t^2", "t^5 - 5t^3 + 5t"),  # and nodes in line
        cm.Parametric("t^3 - 3t + 1", "t^4 - 3t^2 + t"),  # a triple point
        cm.Parametric("(t^2 - 2)^2", "t (t^2 - 2)^3 + t^3 - 6t"),  # irrational cusps
        cm.Parametric("t / (1 + t^4)", "t^2 / (1 + t^4)"),  # through its own limit point
        cm.Parametric("t^3 - t", "1 / (t^2 - 2)"),
        cm.Parametric("t^3", "t"),
    ],
    ids=repr,
)
def test_the_pencil_decides_the_whole_map(curve):
    with no_resultants():
        topology = topology_by_pencil(curve)
        found = shape(topology), cells(topology)
    usual = cm.analyze(curve)
    assert (topology.method, topology.certified, topology.curve) == ("pencil", True, curve)
    assert found == (shape(usual), cells(usual))


@pytest.mark.parametrize("equation", [FOUR_CONICS, "x^2 + y^2 = 2", "y^2 (y^2 - x^2 + 2)", "y = x"])
def test_one_pencil_serves_all_factors(equation):
    with no_resultants():
        topology = topology_by_pencil(cm.Implicit(equation))
        found = shape(topology)
    usual = cm.analyze(equation)
    assert (topology.method, found, cells(topology)) == ("pencil", shape(usual), cells(usual))


@pytest.mark.parametrize(
    "values",
    [
        cm.ImplicitValues(lambda x, y: y * y - (x * x - 2) ** 2 * (3 - x), (5, 2)),
        cm.ImplicitValues(lambda x, y: (y - 1) * (x * x + y * y - 3), 3),
        cm.ParametricValues(lambda t: (t**3 - 2 * t, t**4 - 3 * t * t + t), 4),
    ],
)
def test_the_result_is_a_whole_topology(values):
    ours, usual = values.analyze(), cm.analyze(values.curve)
    assert isinstance(ours, cm.Topology) and repr(ours) == repr(usual)
    for point, other in zip(ours.critical_points, usual.critical_points, strict=True):
        assert point.exact_x.minimal_polynomial == other.exact_x.minimal_polynomial
        assert (point.exact_y, point.multiplicity) == (other.exact_y, other.multiplicity)
        assert point.box.xmin < other.exact_x < point.box.xmax
    assert ours.to_geojson(0.01) == usual.to_geojson(0.01)
    assert repr(ours.rectangular_decomposition) == repr(usual.rectangular_decomposition)
    again = pickle.loads(pickle.dumps(ours))
    assert (again.method, shape(again)) == ("pencil", shape(ours))


@pytest.mark.parametrize(
    "curve",
    [
        cm.Implicit("x (x^2 + y^2 - 2)"),
        cm.Implicit("1"),
        cm.Implicit("y^2 = (x^2 - 2)(x^2 - 2 - 10^-40)"),  # a cluster that is not one eigenvalue
        cm.Implicit("y^2 = (x^2 - 2)^2 + 10^-80"),  # and one that is not real
        cm.Implicit("y^2 = (x - 1)(x - 1 - 10^-40)"),  # and one round a simple rational
        cm.Implicit("y^2 = x^2 - 10^800"),
        cm.Implicit("x^20 + y^20 = 1"),
        cm.Parametric("t^2", "t^4"),
        cm.Parametric("2", "t^3"),
    ],
    ids=repr,
)
def test_it_hands_over_what_it_cannot_prove(curve):
    topology = topology_by_pencil(curve)
    assert (topology.method, repr(topology)) == ("resultant", repr(cm.analyze(curve)))


def test_the_companion_pencil_finds_the_eigenvalues_in_doubles():
    guesses = companions.first_guesses(pencil_of("(x + 1)(x - 3)(x - 4)"))
    assert sorted(guesses.real) == pytest.approx([-1, 3, 4])


@pytest.mark.parametrize("seed", range(6))
def test_bounds_and_enclosures_hold_for_the_expanded_determinant(seed):
    generator = random.Random(seed)
    first, second = (
        Bivariate(fmpz_poly([generator.randint(-50, 50) for _ in range(3)]) for _ in range(count))
        for count in (4, 2 + seed % 3)
    )
    pencil, both = Pencil(first, second), Elimination(first, second)
    lead = first.rows[-1] ** (first.degree_y - second.degree_y)
    for index in range(second.degree_y):
        minor = both.principal_coefficient(index) * lead
        assert abs(pencil.minor(fmpq(2, 3), index)) == abs(minor(fmpq(2, 3)))
        assert minor.degree() <= pencil.minor_degree(index)
        assert minor.height_bits() <= pencil.minor_bits(index)
    determinant, found = both.resultant * lead, Eigenvalues(pencil)
    assert pencil.highest.power == determinant.degree() == len(found.conjugates.balls)
    with precision(400):
        assert abs(pencil.highest.coefficient).contains(abs(determinant.leading_coefficient()))
        measure = abs(arb(determinant.leading_coefficient()))
        for root, count in determinant.complex_roots():
            assert sum(ball.overlaps(acb(root)) for ball in found.conjugates.balls) == count
            measure *= abs(root).max(1) ** count
        assert 2 ** (found.measure_bits - 2) < measure < 2**found.measure_bits
    for ours, root in zip(found.real, real_roots(determinant), strict=True):
        low, high = ours.value.bounds(600)
        assert root.value.bounds(2000)[1] >= low and high >= root.value.bounds(2000)[0]
        assert (ours.multiplicity, compare(ours.value, root.value)) == (root.multiplicity, 0)


def test_a_tiny_value_is_not_taken_for_zero():
    root = Eigenvalues(pencil_of("(x^2 - 2)^3")).real[1]
    assert root.multiplicity == 3
    p, q = 1, 1
    for _ in range(300):
        p, q = p + 2 * q, p + q
    with no_resultants():
        # As near to zero as a line of this height can be at the square root of 2.
        assert not root.value.is_root_of(fmpz_poly([-p, q]))
        assert root.value.is_root_of(fmpz_poly([-p, q]) * fmpz_poly([-2, 0, 1]))


def test_near_values_are_not_taken_for_equal():
    pair = tuple(root.value for root in Eigenvalues(pencil_of("x^2 - 2")).real)
    for slope, agree in ((0, True), (1, False)):
        function = Quotient(fmpz_poly([0, slope, 10**90]), fmpz_poly([10**90]))
        assert values_agree(function, pair, tuple(map(function.at, pair))) == agree


def test_a_cluster_is_proved_single_without_trusting_its_narrowing(monkeypatch):
    found = Eigenvalues(pencil_of("(x^2 - 2)(x^2 - 3)"))
    value, _, clearance = found.real[-1]
    # The interval is true and narrow, but the eigenvalue is said to be double.
    impostor = eigenvalues.Eigenvalue(found, value.bounds(400), 2, clearance)
    with pytest.raises(Undecided, match="is not one"):
        impostor.prove_single()
    monkeypatch.setattr(eigenvalues, "_MOST_GAP_BITS", 4)
    assert (
        cm.ImplicitValues(lambda x, y: y * y - (x * x - 2) ** 3, 6).analyze().method == "resultant"
    )


def test_rational_eigenvalues_are_exact():
    roots = Eigenvalues(pencil_of("x^2 (3x - 1)^4 (x + 7)")).real
    assert [(Fraction(str(r.value.rational)), r.multiplicity) for r in roots] == [
        (-7, 1),
        (0, 2),
        (Fraction(1, 3), 4),
    ]
