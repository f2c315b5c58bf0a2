"""Symbolic results as functions of numbers."""

import math

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests import exact
from tests.geometry.support import w
from tests.support import ELLIPTIC, SYMBOLIC, refused, s, t, units, x, y

a = sp.Symbol("a", real=True)
e0, e1, e2 = units([1, 1, 1])


def random_expression(rng, depth):
    if not depth:
        return [a, t, w, a, t, sp.Rational(int(rng.integers(1, 9)), 4)][rng.integers(6)]
    x, y = (random_expression(rng, depth - 1) for _ in range(2))
    forms = [x + y, x - y, x * y, x / (1 + y), sp.sqrt(x), sp.log(1 + x), sp.cos(x) - 1, abs(x)]
    return forms[rng.integers(len(forms))]


def test_lambdify_does_not_cancel():
    e0, circle = SYMBOLIC.units[0], SYMBOLIC.cycle_through((x, 0), (y, 0), (x, 1))
    assert cv.lambdify([x, y], circle)(3000.1, 3001.1).radius == pytest.approx(0.5**0.5, 1e-9)
    function = cv.lambdify(t, ((t - 1000) ** 6 + t) * e0)
    assert_allclose(function([1001, 2]).coefficients()[(0,)], [1002, 998.0**6 + 2], rtol=1e-10)
    assert cv.lambdify(t, SYMBOLIC.subgroup("A", t))(800) == ELLIPTIC.subgroup("A", 800)
    assert cv.lambdify(t, 10**400 * t**2 * e0)(1e-200).isclose(ELLIPTIC.units[0])


@pytest.mark.parametrize("seed", range(12))
def test_lambdify_is_subs_and_then_numeric(seed):
    rng = np.random.default_rng(seed)
    x = random_expression(rng, 3) * e0 + random_expression(rng, 2)
    sizes = 10.0 ** rng.choice([-13, -6, 0, 0, 1], (3, 4))
    values = rng.uniform(-2, 2, (3, 4)).round(3) * sizes
    columns = values[0], values[1], values[2] * [1, 1j, 1 + 1j, -1]
    function = cv.lambdify([a, t, w], x)
    together = function(*columns)
    for k, row in enumerate(zip(*columns, strict=True)):
        expected = x.subs(dict(zip([a, t, w], row, strict=True))).to("numeric").coefficients()
        assert together[k].coefficients() == pytest.approx(expected, rel=2e-11, abs=0)
        assert function(*row).coefficients() == pytest.approx(expected, rel=2e-11, abs=0)


def test_lambdify_where_floats_alone_go_wrong():
    vector, f = np.cos(1) * e0 + np.sin(1) * e1, sp.Function("f")
    boost = units([1, -1])[0] * units([1, -1])[1]
    assert cv.lambdify(t, (t * vector).exp())(2).isclose(math.cosh(2) + math.sinh(2) * vector)
    assert cv.lambdify(t, sp.log(1 + t) / t * e0)(1e-13).isclose(e0, rtol=1e-12)
    assert cv.lambdify(t, (t * boost).exp().log())(19).isclose(19 * boost, rtol=1e-12)
    assert cv.lambdify(w, sp.sqrt(-w) * e0)([4, 1j])[0].isclose(2j * e0)
    assert cv.lambdify(t, (f(t) * e0).diff(t).subs(f(t), t**2))(1).isclose(2 * e0)


def test_a_motion_may_start_at_rest():
    rotor = (a * e0 * e1 + t * e0 * e2).exp()
    assert rotor.subs({a: 0, t: 0}) == 1 == cv.lambdify([a, t], rotor)(0, 0)
    assert cv.lambdify([a, t], rotor)([0, 1], 0).isclose(
        (np.arange(2) * (e0 * e1).to("numeric")).exp()
    )
    flow = SYMBOLIC.subgroup([[0, 1], [a, 0]], 3)
    assert flow.subs(a, 0) == SYMBOLIC.subgroup("N", 3)
    assert cv.lambdify(a, flow)(0) == ELLIPTIC.subgroup("N", 3)


@pytest.mark.parametrize("value", [a / t, a * t / (a**2 + t**2), t / abs(t), sp.sin(1 / t), 1 / t])
def test_zero_over_zero_without_a_limit_is_a_pole(value):
    with refused(ZeroDivisionError, "divides by zero"):
        (value * e0).subs({a: 0, t: 0})
    with refused(ZeroDivisionError, "finite"):
        cv.lambdify([a, t], value * e0)(0, 0)


def test_lambdify_of_a_point():
    e = units([-1, -1])
    point = cv.clifford_moebius_map([[0, e[0]], [e[0], 0]], [t, 0], e)
    assert cv.lambdify(t, point)(2) == [-0.5, 0]
    rows = cv.lambdify(t, sp.Matrix(point))([2, 0])
    np.testing.assert_array_equal(rows, [[-0.5, 0], [np.nan, np.nan]])
    with refused(TypeError, "list of scalars"):
        cv.lambdify(t, "t")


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
