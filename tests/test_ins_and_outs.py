"""Values as people bring them: complex symbols, infinity, masks, and the way back to numbers."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp
from sympy import I

import cayleyviz as cv
from tests.support import refused, units

P, S = cv.Plane("elliptic"), cv.Plane("elliptic", "symbolic")
CIRCLE = S.cycle_about(0, 1)
a, t = sp.symbols("a t", real=True)
w, z = sp.Symbol("w", complex=True), sp.Symbol("z")
e0, e1, e2 = units([1, 1, 1])


def test_blaschke_maps_keep_the_unit_circle():
    g = S.sl2([[1, -w], [-sp.conjugate(w), 1]])
    assert g(CIRCLE) == CIRCLE
    assert g(w) == 0
    assert g.subs(w, I / 2) == S.sl2([[1, -I / 2], [I / 2, 1]])
    assert cv.lambdify(w, g)(0.3 + 0.4j)(1j) == pytest.approx((0.6j - 0.3) / (0.6 - 0.3j))
    assert S.sl2([[1, -w], [-w, 1]])(CIRCLE) != CIRCLE


@pytest.mark.parametrize("symbol", [w, sp.Symbol("y", imaginary=True)])
def test_a_complex_symbol_is_a_point(symbol):
    inverted = S.reflection(CIRCLE)(symbol)
    assert inverted.subs(symbol, 2 * I) == I / 2
    assert cv.lambdify(symbol, inverted)([2j, -4j]) == pytest.approx([0.5j, -0.25j])
    through = S.cycle_through(0, 1, symbol)
    assert through.subs(symbol, I).centre == (sp.S.Half, sp.S.Half)
    assert cv.lambdify(symbol, through)(1j).centre == pytest.approx((0.5, 0.5))


def test_the_parts_of_a_complex_symbol_are_real():
    assert S.cycle_through(0, 1, w).kind == "circle"
    assert w in S.cycle_about(0, abs(w))
    assert S.subgroup("N", 1)([sp.re(w), sp.im(w)]) == [sp.re(w) + 1, sp.im(w)]
    assert S.subgroup("N", 1)([w, 1]) == [sp.re(w) + 1 + I * sp.im(w), 2]
    for make in (lambda x: S.cycle_about(0, x), lambda x: S.subgroup("N", x)):
        for value in (w, a + I * t):
            with refused(ValueError, "real number"):
                make(value)


@pytest.mark.parametrize("function", [sp.conjugate, sp.re, sp.im, sp.arg])
def test_a_plain_symbol_is_real_unless_it_is_treated_as_complex(function):
    assert S.cycle_about(z + I, 1).centre == (z, 1)
    with refused(ValueError, "complex=True"):
        S.sl2([[1, function(z)], [0, 1]])
    with refused(ValueError, "complex=True"):
        S.cycle_about(0, 1 + function(z) ** 2)


def test_a_root_of_minus_one_is_complex(backend):
    plane = cv.Plane("elliptic", backend)
    assert plane.cycle_about((-1) ** sp.Rational(1, 4), 1) == plane.cycle_about(sp.sqrt(I), 1)


def test_absolute_values_under_roots():
    root = sp.sqrt(abs(a))
    assert set(S.sl2([[1, abs(a)], [1, 1]]).fixed_points) == {(-root, 0), (root, 0)}
    crossings = S.cycle_about(0, 1 + abs(a)).intersection(S.cycle(0, 0, 1, 0))
    assert set(crossings) == {(-1 - abs(a), 0), (1 + abs(a), 0)}


def test_exact_values_stay_exact():
    assert e0 * mpmath.mpf("1e-400") == e0 / 10**400
    with mpmath.workdps(40):
        assert abs((e0 * mpmath.mpf(1) * +mpmath.pi).coefficients()[(0,)] - sp.pi.evalf(60)) < 1e-38
    area = sp.Integral(sp.exp(-(t**2)), (t, 0, sp.oo))
    assert (area * e0).isclose(math.sqrt(math.pi) / 2 * e0.to("numeric"))


def test_complex_entries_on_arrays(backend):
    e = units([-1, -1], backend)
    image = cv.clifford_moebius_map([[1, sp.cbrt(-1) * e[0]], [0, 1]], np.array([[1.0, 2]]), e)
    assert image == pytest.approx(np.array([[1.5 + 0.75**0.5 * 1j, 2]]))


def random_expression(rng, depth):
    if not depth:
        return [a, t, w, a, t, sp.Rational(int(rng.integers(1, 9)), 4)][rng.integers(6)]
    x, y = (random_expression(rng, depth - 1) for _ in range(2))
    forms = [x + y, x - y, x * y, x / (1 + y), sp.sqrt(x), sp.log(1 + x), sp.cos(x) - 1, abs(x)]
    return forms[rng.integers(len(forms))]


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
    flow = S.subgroup([[0, 1], [a, 0]], 3)
    assert flow.subs(a, 0) == S.subgroup("N", 3)
    assert cv.lambdify(a, flow)(0) == P.subgroup("N", 3)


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


def test_infinity_among_points(backend):
    plane = cv.Plane("elliptic", backend)
    g, affine = plane.sl2([[2, 1], [1, 1]]), plane.sl2([[2, 1], [0, 1]])
    assert g(np.array([1j, np.inf])).tolist() == [1.5 + 0.5j, 2]
    assert list(map(complex, g([1j, math.inf]))) == [1.5 + 0.5j, 2]
    assert affine(np.array([1j, np.inf])).tolist() == [1 + 2j, math.inf]
    assert affine(affine.fixed_points) == affine.fixed_points == [(-1, 0), math.inf]
    assert g([[0, 0], math.inf]) == [[1, 0], [2, 0]]
    assert plane.subgroup("N", 1)([math.inf]) == [math.inf]
    turns = plane.subgroup("K", [0, math.pi / 4])
    assert turns(np.array([np.inf + 0j])) == pytest.approx([math.inf, -1])


def test_a_list_of_points_with_symbols():
    g = S.sl2([[1, abs(a)], [1, 1]])
    assert S.subgroup("N", 1)([(a, 0), (0, t)]) == [(a + 1, 0), (1, t)]
    assert all(
        sp.simplify(p[0] - q[0]) == 0
        for p, q in zip(g(g.fixed_points), g.fixed_points, strict=True)
    )


def test_two_real_numbers_of_complex_type_are_one_point_with_a_warning():
    with pytest.warns(UserWarning, match=r"\[0.0, 1.0\].*numpy.array") as caught:
        assert P.sl2([[2, 1], [1, 1]])([0j, 1 + 0j]) == [1.5, 0.5]
    assert caught[0].filename == __file__


def test_a_masked_entry_is_nan():
    row, e = np.ma.masked_array([1.0, 2], [False, True]), units([1, 1], "numeric")
    assert np.isnan(P.cayley()([row, row])).all()
    assert np.isnan(P.subgroup("N", [[row]])([0, 1])[0, 0]).tolist() == [[False] * 2, [True] * 2]
    assert math.isnan(cv.lst_to_clifford(row, e).coefficients()[(1,)])
    for hidden in (np.ma.masked, np.ma.masked_array(3.0, True)):
        assert math.isnan((e[0] * hidden).coefficients()[(0,)])


def test_compiled_loops_change_no_result(monkeypatch, rng):
    monkeypatch.setattr("cayleyviz.kernels.program.SECONDS_TO_COMPILE", 0)
    v = cv.lst_to_clifford(rng.normal(size=(200_000, 2)), units([1, 1], "numeric"))
    assert (v * v).grades() == (0,)
    assert (P.subgroup("N", 1)(np.ones((200_000, 2), np.longdouble)) == [2, 1]).all()


@pytest.mark.parametrize(
    "metric", [[[2, 1], [1, 3]], [[0, 1], [1, 0]], [[1, 2, 0], [2, 1, 1], [0, 1, 3]]]
)
def test_native_keeps_orientation(metric):
    e = list(units(metric, "numeric"))
    whole = e[0] ^ e[1] if len(e) == 2 else e[0] ^ e[1] ^ e[2]
    assert whole.native.value[-1] == pytest.approx(abs(np.linalg.det(metric)) ** 0.5)


def test_a_comparison_names_rounding_as_the_cause():
    def turned(angle):
        return lambda name: cv.Plane("elliptic", name).subgroup("K", angle)([0, 0])

    assert "pass scale=1" in str(cv.compare_backends(turned(math.pi)))
    assert cv.compare_backends(turned(math.pi), scale=1)
    assert "sympy.pi" in str(cv.compare_backends(turned(math.pi / 2)))
    assert cv.compare_backends(turned(sp.pi / 2)).poles == 1
    assert "rounding" not in str(cv.compare_backends(lambda name: len(name)))


def test_curves_are_compared(geometry):
    def orbit(gap):
        def trace(name):
            start = 0.3, 0.5 + gap * (name == "numeric")
            return cv.Plane(geometry, name).orbit([[0.3, 1], [2, -0.3]], start, "cayley")

        return trace

    assert cv.compare_backends(orbit(0)).compared > 50
    assert cv.compare_backends(orbit(0))
    assert not cv.compare_backends(orbit(1e-7))
