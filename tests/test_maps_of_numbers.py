"""Complex points and entries, powers, kinds, fixed points and reflections."""

import math

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from matplotlib.mathtext import MathTextParser
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests import exact
from tests.support import floats, refused, s, t

COMPLEX = [[2 + 0.5j, 1 - 1j], [0.25 + 0.5j, 3]]
eighths = st.integers(-24, 24).map(lambda k: k / 8)
numbers = st.builds(complex, eighths, eighths)
matrices = st.lists(st.lists(numbers, min_size=2, max_size=2), min_size=2, max_size=2)


def determinant(sigma, matrix):
    (a, b), (c, d) = ([exact.Number(sigma, z.real, z.imag) for z in row] for row in matrix)
    return a * d - b * c


def test_an_image_has_the_form_of_its_point(plane):
    g, expected = plane.sl2(COMPLEX), floats(exact.image(plane.sigma, COMPLEX, (1, 2)))
    assert_allclose(floats(g([1, 2])), expected)
    assert complex(g(1 + 2j)) == pytest.approx(complex(*expected))
    assert [complex(z) for z in g([1 + 2j] * 3)] == pytest.approx([complex(*expected)] * 3)
    for shape in [(), (2,), (3, 2), (0,)]:
        images = g(np.full(shape, 1 + 2j, np.complex64).T)
        assert (images.shape, images.dtype) == (shape[::-1], complex)
        assert_allclose(images, complex(*expected))
    assert complex(g(2)) == pytest.approx(complex(*floats(g([2, 0]))))
    assert complex(plane.vector_field("A", 1 + 2j)) == 2 + 4j
    assert plane.subgroup("N", np.arange(2))(1j).tolist() == [1j, 1 + 1j]


def test_exact_complex_points_stay_exact():
    g = cv.Plane("elliptic", "symbolic").sl2([[1, -sp.I], [1, sp.I]])
    assert g(2 * sp.I) == sp.Rational(1, 3)
    assert sp.simplify(g(s + sp.I * t) - (s + sp.I * t - sp.I) / (s + sp.I * t + sp.I)) == 0
    with refused(ZeroDivisionError, "finite"):
        g(-1j)


@given(matrix=matrices, z=numbers)
def test_complex_entries_are_the_planes_own_numbers(geometry, matrix, z):
    plane = cv.Plane(geometry)
    if determinant(plane.sigma, matrix).square <= 0:
        with refused(ValueError, "invertible|timelike"):
            plane.sl2(matrix)
        return
    try:
        expected = complex(*exact.image(plane.sigma, matrix, z))
    except ZeroDivisionError:
        assert np.isnan(plane.sl2(matrix)(np.array(z)))
    else:
        assert plane.sl2(matrix)(z) == pytest.approx(expected, rel=1e-11, abs=1e-13)


def test_the_point_at_infinity(plane):
    assert floats(plane.sl2([[2, 3], [5, 8]])(math.inf)) == pytest.approx([0.4, 0])
    assert plane.subgroup("N", 1)(math.inf) == math.inf
    with refused(ZeroDivisionError, "finite"):
        cv.Plane("parabolic", plane.backend).cayley()(math.inf)


@pytest.mark.parametrize("infinite", [(), (0,), (1, 4), (2, 3), (5,)], ids=str)
def test_the_map_through_three_points(plane, infinite):
    points = [(0, 0), (1, 0.25), (3, 1), (1, 1), (-2, 0.5), (4, -1)]
    points = [math.inf if k in infinite else point for k, point in enumerate(points)]
    g = plane.moebius_through(points[:3], points[3:])
    for source, target in zip(points[:3], points[3:], strict=True):
        if target is math.inf and source is not math.inf:
            with refused(ZeroDivisionError, "finite"):
                g(source)
        elif plane.sigma or source is not target:
            assert floats(g(source)) == pytest.approx(floats(target), abs=1e-13)
    with refused(ValueError, "no two coincide"):
        plane.moebius_through([0, 1, 1], [0, 1, 2])
    with refused(ValueError, "three sources"):
        plane.moebius_through([0, 1], [0, 1, 2])


@pytest.mark.parametrize("goal", [0, 1e6])
def test_the_map_through_a_small_distant_triple(geometry, goal):
    sources = 1e6 + 1e-2 * np.array([(0, 0), (1, 0.25), (3, 1)])
    targets = goal + np.array([(1, 1), (-2, 0.5), (4, -1)])
    assert_allclose(cv.Plane(geometry).moebius_through(sources, targets)(sources), targets, 0, 1e-6)


def test_powers(plane):
    g = plane.sl2([[0, -1], [1, 1]])
    assert g**3 == g**0 == g**-3000 == plane.cayley("direct") != g**4 == g
    assert plane.subgroup("N", np.arange(3)) ** -2 == plane.subgroup("N", -2 * np.arange(3))
    assert (plane.subgroup("N", np.arange(3)) ** 0).shape == (3,)
    with refused(TypeError, "number"):
        g ** "2"


KINDS = [
    ([[-2, 0], [0, -2]], "identity"),
    ([[0, -1], [1, 1]], "elliptic"),
    ([[0, 1], [1, 0]], "elliptic"),
    ([[0.3, 0.1], [0, 0.3]], "parabolic"),
    ([[2, 1], [1, 1]], "hyperbolic"),
    ([[-2, 0], [0, 1]], "loxodromic"),
    ([[2 + 1j, 0], [0, 1]], "loxodromic"),
]


@pytest.mark.parametrize(("matrix", "kind"), KINDS)
def test_a_kind_is_kept_by_conjugation(plane, matrix, kind):
    g, h = plane.sl2(matrix), plane.cayley("cayley-alt") @ plane.sl2([[2.1, 3], [5, 8.3]])
    assert g.kind == (h @ g @ h.inverse()).kind == kind


def test_kinds_of_subgroups(geometry):
    kinds = ["hyperbolic", "parabolic", "elliptic"]
    for plane, time in [
        (cv.Plane(geometry, "symbolic"), t),
        *((cv.Plane(geometry), x) for x in (1e-9, 500)),
    ]:
        assert [plane.subgroup(name, time).kind for name in "ANK"] == kinds
    with refused(ValueError, "depends on the sign"):
        _ = cv.Plane(geometry, "symbolic").sl2([[s, 1], [-1, 0]]).kind


def test_fixed_points_in_closed_form():
    e, p, h = (cv.Plane(sigma, "symbolic") for sigma in (-1, 0, 1))
    low, high, half = (1 - sp.sqrt(5)) / 2, (1 + sp.sqrt(5)) / 2, sp.S.Half
    F = [[2, 1], [1, 1]]
    assert e.sl2(F).fixed_points == p.sl2(F).fixed_points == [(low, 0), (high, 0)]
    assert h.sl2(F).fixed_points == [(low, 0), (half, low - half), (half, high - half), (high, 0)]
    assert [x.subgroup("K", t).fixed_points for x in (e, p, h)] == [[(0, -1), (0, 1)], [], []]
    for plane in (e, p, h):
        assert plane.subgroup("A", t).fixed_points == [(0, 0), math.inf]
        assert plane.subgroup("N", t).fixed_points == [math.inf]


@given(matrix=matrices)
def test_fixed_points_stay_where_they_are(geometry, matrix):
    plane = cv.Plane(geometry)
    assume(determinant(plane.sigma, matrix).square > 0)
    try:
        points = plane.sl2(matrix).fixed_points
    except ValueError:
        with refused(ValueError, "isolated"):
            _ = cv.Plane(geometry, "symbolic").sl2(matrix).fixed_points
        return
    finite = [point for point in points if point != math.inf]
    assert (math.inf in points, finite) == (matrix[1][0] == 0, sorted(set(finite)))
    assert plane.sigma > -1 or len(points) == 1 + (plane.sl2(matrix).kind != "parabolic")
    for point in finite:
        assert floats(exact.image(plane.sigma, matrix, point)) == pytest.approx(point, 1e-9, 1e-9)


def test_fixed_points_far_away_and_of_long_words():
    plane = cv.Plane("elliptic")
    far = plane.subgroup("N", 1e6) @ plane.subgroup("K", 1) @ plane.subgroup("N", -1e6)
    assert_allclose(far.fixed_points, [(1e6, -1), (1e6, 1)], rtol=1e-9)
    golden = [((1 - 5**0.5) / 2, 0), ((1 + 5**0.5) / 2, 0)]
    assert_allclose((plane.sl2([[2, 1], [1, 1]]) ** 1000).fixed_points, golden)


def test_fixed_points_that_are_not_isolated(backend):
    e, p, h = (cv.Plane(sigma, backend) for sigma in (-1, 0, 1))
    mirror = e.reflection(e.cycle(0, 0, 1, 0))
    for g in (
        e.cayley("direct"),
        mirror,
        p.sl2([[1, 0], [1, 1]]),
        p.cayley(),
        h.sl2([[3 + 1j, 0], [0, 2]]),
    ):
        with refused(ValueError, "isolated"):
            _ = g.fixed_points
    assert (mirror @ e.subgroup("A", 1)).fixed_points == [(0, 0), math.inf]
    assert (e.reflection(e.cycle(1, 0, 0, -1)) @ e.sl2([[1 + 1j, 0], [0, 1]])).fixed_points == []
    assert e.reflection(e.cycle(1, 0, 0, 1)).fixed_points == []
    with refused(ValueError, "orientation"):
        _ = mirror.kind


@pytest.mark.parametrize("sigma", [-1, 1])
@pytest.mark.parametrize(
    "mirror", [(1, 1, 0, -1), (2, 1, 3, -7), (0, 1, 0, 2), (0, 2, 1, 3)], ids=str
)
def test_reflections(sigma, mirror, backend):
    plane, cycle = cv.Plane(sigma, backend), (1, 0.5, 2, 1)
    g = plane.reflection(plane.cycle(*mirror))

    def product(x, y):
        return x[0] * y[3] + y[0] * x[3] - 2 * x[1] * y[1] + 2 * sigma * x[2] * y[2]

    law = 2 * product(cycle, mirror) * np.array(mirror) - product(mirror, mirror) * np.array(cycle)
    assert g([plane.cycle(*cycle), plane.cycle(*mirror)]) == [
        plane.cycle(*law),
        plane.cycle(*mirror),
    ]
    assert g @ g == plane.cayley("direct")
    k, l, n, m = mirror
    if k:
        centre, square = np.array([l, -sigma * n]) / k, (l * l - sigma * n * n - k * m) / k**2
        du, dv = step = [3, 5] - centre
        assert_allclose(floats(g([3, 5])), centre + square * step / (du * du - sigma * dv * dv))


def test_reflections_that_have_no_meaning(backend):
    for name, cycle, reason in [
        ("p", (1, 0, 1, 0), "normal direction"),
        ("e", (1, 0, 0, 0), "radius"),
    ]:
        plane = cv.Plane(name, backend)
        with refused(ValueError, reason):
            plane.reflection(plane.cycle(*cycle))


def test_inversion_in_a_small_distant_circle():
    plane = cv.Plane("elliptic")
    g = plane.reflection(plane.cycle_about((1e6, 1e6), 2**-7))
    assert_allclose(np.subtract(g([1e6 + 2**-6, 1e6]), 1e6), [2**-8, 0], atol=1e-9)
    assert g(plane.cycle_about((1e6, 1e6), 2**-6)).radius == pytest.approx(2**-8, 1e-9)


def test_substitution_and_lambdify(geometry):
    sigma, plane = sp.Symbol("sigma", real=True), cv.Plane(geometry)
    general = cv.Plane(sigma, "symbolic")
    g = general.cayley() @ general.subgroup("K", t)
    cycle, expected = g(general.cycle(1, s, 2, 1)), plane.cayley() @ plane.subgroup("K", 0.3)
    values = {sigma: plane.sigma, t: 0.3, s: 0.5}
    assert g.subs(values).to("numeric") == cv.lambdify([sigma, t], g)(plane.sigma, 0.3) == expected
    for found in (
        cycle.subs(values).to("numeric"),
        cv.lambdify([*values], cycle)(*values.values()),
    ):
        assert exact.features_of(found) == pytest.approx(
            exact.features_of(expected(plane.cycle(1, 0.5, 2, 1)))
        )
    times = np.array([0.1, 0.3])
    assert cv.lambdify([sigma, t], g)(plane.sigma, times) == plane.cayley() @ plane.subgroup(
        "K", times
    )
    assert cv.lambdify([*values], cycle)(plane.sigma, times, 0.5)[1] == expected(
        plane.cycle(1, 0.5, 2, 1)
    )
    assert general.subgroup("K", t).subs(t, 2).parameter == 2
    assert expected.subs(t, 1) == expected
    with refused(ValueError, "invertible"):
        general.sl2([[s, 1], [1, 1]]).subs(s, 1)


def test_lambdify_a_multivector(tmp_path):
    odd = sp.Symbol(f"open({str(tmp_path / 'ran')!r}, 'w')")
    e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[s, 0], [0, 1]])
    function = cv.lambdify([s, t, odd], sp.atan(odd) + sp.sqrt(t) * e0 + e0 * e1 / (t - 1))
    f0, f1 = cv.clifford_unit(cv.idx("i", 2), [[3, 0], [0, 1]], backend="numeric")
    assert function(3, -4, 1).isclose(math.pi / 4 + 2j * f0 - f0 * f1 / 5)
    assert_allclose(function(3, np.array([1, 2]), 0).coefficients()[(0, 1)], [np.nan, 1])
    with refused(ZeroDivisionError, "finite"):
        function(3, 1, 0)
    with refused(ValueError, "every symbol"):
        cv.lambdify(t, s * e0)
    with refused(TypeError, "expected values"):
        function(1)
    assert not list(tmp_path.iterdir())


def test_formulas_for_a_notebook(backend):
    plane = cv.Plane("elliptic", backend)
    circle = plane.cycle_about((1, -2), 3)
    assert repr(circle) == "<Cycle: circle about (1, -2) of radius 3, in the elliptic plane>"
    assert "line -2*u + 4*v + 3 = 0" in repr(plane.cycle(0, 1, -2, 3))
    assert circle._repr_latex_() == "$u^{2} + v^{2} - 2 u + 4 v - 4 = 0$"
    assert plane.sl2([[2, -1], [1, 3]])._repr_latex_() == r"$z \mapsto \frac{2 z - 1}{z + 3}$"
    inversion = plane.reflection(plane.cycle_about(0, 2))
    assert inversion._repr_latex_() == r"$z \mapsto \frac{4}{\bar{z}}$"
    for g in (plane.cayley("cayley-alt"), plane.subgroup("A", 60)):
        assert MathTextParser("path").parse(g._repr_latex_()).width > 0
