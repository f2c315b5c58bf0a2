"""GiNaC's formulas for the 27 panels, and the closed form, on both backends."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import FUTURE_PAST, closed_form, each_panel, ginac_function, parse, t, x, y


def maps(plane, row, parameter):
    view, g = plane.cayley(row["view"]), plane.subgroup(row["subgroup"], parameter)
    return {"orbit": view @ g, "action": view @ g @ view.inverse()}


def future_to_past(plane, tau):
    e1 = plane.units[1]
    return cv.Moebius(plane, [[1, -tau * e1], [tau * e1, 1]])


def assert_same_formulas(got, expected):
    # The half-angle substitution makes trigonometric identities rational ones.
    z = sp.Symbol("z")
    rational = {sp.cos(t): (1 - z**2) / (1 + z**2), sp.sin(t): 2 * z / (1 + z**2)}
    for ours, theirs in zip(got, parse(expected), strict=True):
        assert sp.expand(sp.numer(sp.together((ours - theirs).subs(rational)))) == 0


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
