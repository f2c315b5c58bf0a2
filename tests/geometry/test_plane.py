"""A plane's maps, fields and reflections, against GiNaC's formulas and closed forms."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import (
    FUTURE_PAST,
    closed_form,
    each_panel,
    floats,
    ginac_function,
    parse,
    refused,
    s,
    t,
    x,
    y,
)


def maps(plane, row, parameter):
    view, g = plane.cayley(row["view"]), plane.subgroup(row["subgroup"], parameter)
    return {"orbit": view @ g, "action": view @ g @ view.inverse()}


def assert_same_formulas(got, expected):
    # The half-angle substitution makes trigonometric identities rational ones.
    z = sp.Symbol("z")
    rational = {sp.cos(t): (1 - z**2) / (1 + z**2), sp.sin(t): 2 * z / (1 + z**2)}
    for ours, theirs in zip(got, parse(expected), strict=True):
        assert sp.expand(sp.numer(sp.together((ours - theirs).subs(rational)))) == 0


def future_to_past(plane, tau):
    e1 = plane.units[1]
    return cv.Moebius(plane, [[1, -tau * e1], [tau * e1, 1]])


@each_panel
def test_symbolic_formulas_are_exactly_ginacs(row):
    plane = cv.Plane(row["geometry"], backend="symbolic")
    for key, g in maps(plane, row, t).items():
        assert_same_formulas(g([x, y]), row[key])
    assert_same_formulas(plane.vector_field(row["subgroup"], [x, y], row["view"]), row["field"])


@each_panel
def test_arrays_agree_with_ginacs_formulas(row, backend, rng):
    plane = cv.Plane(row["geometry"], backend=backend)
    times, points = rng.uniform(-1, 1, 40), rng.uniform(-2, 2, (40, 2))
    for key, g in maps(plane, row, times).items():
        assert_allclose(g(points), ginac_function(row[key])(times, *points.T), rtol=1e-10)
    field = plane.vector_field(row["subgroup"], points, row["view"])
    assert_allclose(field, ginac_function(row["field"])(times, *points.T), atol=1e-14)


@each_panel
def test_jacobian_and_curvature_match_derivatives_of_ginacs_formulas(row, backend, rng):
    plane = cv.Plane(row["geometry"], backend=backend)
    points = rng.uniform(-2, 2, (5, 2))
    jacobian = sp.lambdify([t, x, y], sp.Matrix(parse(row["orbit"])).jacobian([x, y]))
    got = maps(plane, row, 0.4)["orbit"].jacobian(points)
    assert_allclose(got, [jacobian(0.4, *point) for point in points], rtol=1e-9, atol=1e-12)

    field = sp.Matrix(parse(row["field"]))
    turn = field.row_join(field.jacobian([x, y]) * field).det() / field.norm() ** 3
    expected = [float(turn.subs({x: u, y: v})) for u, v in points]
    assert_allclose(plane.curvature(row["subgroup"], points, row["view"]), expected, atol=1e-11)


def test_future_to_past_formula():
    g = future_to_past(cv.Plane("hyperbolic", backend="symbolic"), t)
    assert_same_formulas(g([x, y]), FUTURE_PAST["orbit"])


@pytest.mark.parametrize("tau", [0, 0.3, 9])
def test_future_to_past_values(tau, backend, rng):
    points = rng.uniform(-2, 2, (40, 2))
    got = future_to_past(cv.Plane("hyperbolic", backend=backend), tau)(points)
    assert_allclose(got, ginac_function(FUTURE_PAST["orbit"])(tau, *points.T), rtol=1e-11)


def test_closed_form_on_arrays(plane, rng):
    for matrix in rng.normal(size=(5, 2, 2)):
        points = rng.normal(size=(30, 2))
        expected = np.transpose(closed_form(plane.sigma, matrix, *points.T))
        assert_allclose(plane.sl2(matrix)(points), expected, rtol=1e-10)


def test_closed_form_for_a_general_matrix_and_sigma():
    sigma, a, b, c, d = sp.symbols("sigma a b c d", real=True)
    got = cv.Plane(sigma, backend="symbolic").sl2([[a, b], [c, d]])([x, y])
    expected = closed_form(sigma, [[a, b], [c, d]], x, y)
    assert [sp.cancel(p - q) for p, q in zip(got, expected, strict=True)] == [0, 0]


@each_panel
def test_one_formula_in_sigma_covers_the_three_geometries(row):
    sigma = sp.Symbol("sigma", real=True)
    field = cv.Plane(sigma, backend="symbolic").vector_field(row["subgroup"], [x, y], row["view"])
    value = cv.Plane(row["geometry"]).sigma
    assert_same_formulas([part.subs(sigma, value) for part in field], row["field"])


def test_curvature_in_a_view_for_a_symbolic_sigma():
    sigma = sp.Symbol("sigma", real=True)
    formula = cv.Plane(sigma, "symbolic").curvature("K", [x, y], "cayley")
    for value in (-1, 0, 1):
        expected = cv.Plane(value).curvature("K", [0.3, 0.7], "cayley")
        assert float(formula.subs({sigma: value, x: 0.3, y: 0.7})) == pytest.approx(expected)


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


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda p: cv.Plane(2), ValueError, "-1, 0 or 1"),
        (lambda p: cv.Plane(s), TypeError, "symbolic"),
        (lambda p: p.subgroup("B", 1), ValueError, "A, N, K"),
        (lambda p: p.subgroup([[1, 0], [0, 1]], 1), ValueError, "trace 0"),
        (lambda p: p.subgroup("K", 1j), ValueError, "real"),
        (lambda p: p.sl2([[1, 2], [2, 4]]), ValueError, "invertible"),
        (lambda p: p.cayley("caley"), ValueError, "direct, cayley, cayley-alt"),
        (lambda p: p.cayley(scale=0), ValueError, "positive"),
        (lambda p: p.curvature("A", [0, 0]), ZeroDivisionError, "fixed point"),
        (lambda p: p.orbit("K", (0, 1), window=(1, 1, 0, 2)), ValueError, "umin < umax"),
        (lambda p: p.orbit("K", (0, 1), tol=0), ValueError, "positive"),
        (lambda p: p.orbit("K", (0, np.nan)), ValueError, "finite"),
        (lambda p: p.cycle(0, 0, 0, 0), ValueError, "expected a cycle"),
        (lambda p: cv.trace(lambda t: t, (0, 1)), ValueError, "shape"),
        (lambda p: cv.trace(np.sin, (0, np.inf)), ValueError, "finite"),
        (lambda p: cv.plot(p, "K", ax="left"), TypeError, "axes"),
    ],
)
def test_bad_input_is_refused(call, kind, message, backend):
    plane = cv.Plane("elliptic", backend)
    with refused(kind, message):
        call(plane)
