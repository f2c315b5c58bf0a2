"""Points as people bring them: pairs, complex numbers, symbols and infinity."""

import math

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from sympy import I

import cayleyviz as cv
from tests import exact
from tests.geometry.support import UNIT_CIRCLE, w, z
from tests.support import ELLIPTIC, SYMBOLIC, floats, refused, s, t

a = sp.Symbol("a", real=True)
COMPLEX = [[2 + 0.5j, 1 - 1j], [0.25 + 0.5j, 3]]


def test_real_numbers_are_told_how_to_be_points():
    for numbers in (np.linspace(0, 1, 5), [0, 0.5, math.pi]):
        with refused(ValueError, "add 0j"):
            ELLIPTIC.cayley()(numbers)


@pytest.mark.parametrize("symbol", [w, sp.Symbol("y", imaginary=True)])
def test_a_complex_symbol_is_a_point(symbol):
    inverted = SYMBOLIC.reflection(UNIT_CIRCLE)(symbol)
    assert inverted.subs(symbol, 2 * I) == I / 2
    assert cv.lambdify(symbol, inverted)([2j, -4j]) == pytest.approx([0.5j, -0.25j])
    through = SYMBOLIC.cycle_through(0, 1, symbol)
    assert through.subs(symbol, I).centre == (sp.S.Half, sp.S.Half)
    assert cv.lambdify(symbol, through)(1j).centre == pytest.approx((0.5, 0.5))


def test_the_parts_of_a_complex_symbol_are_real():
    assert SYMBOLIC.cycle_through(0, 1, w).kind == "circle"
    assert w in SYMBOLIC.cycle_about(0, abs(w))
    assert SYMBOLIC.subgroup("N", 1)([sp.re(w), sp.im(w)]) == [sp.re(w) + 1, sp.im(w)]
    assert SYMBOLIC.subgroup("N", 1)([w, 1]) == [sp.re(w) + 1 + I * sp.im(w), 2]
    for make in (lambda x: SYMBOLIC.cycle_about(0, x), lambda x: SYMBOLIC.subgroup("N", x)):
        for value in (w, a + I * t):
            with refused(ValueError, "real number"):
                make(value)


@pytest.mark.parametrize("function", [sp.conjugate, sp.re, sp.im, sp.arg])
def test_a_plain_symbol_is_real_unless_it_is_treated_as_complex(function):
    assert SYMBOLIC.cycle_about(z + I, 1).centre == (z, 1)
    with refused(ValueError, "complex=True"):
        SYMBOLIC.sl2([[1, function(z)], [0, 1]])
    with refused(ValueError, "complex=True"):
        SYMBOLIC.cycle_about(0, 1 + function(z) ** 2)


def test_a_root_of_minus_one_is_complex(backend):
    plane = cv.Plane("elliptic", backend)
    assert plane.cycle_about((-1) ** sp.Rational(1, 4), 1) == plane.cycle_about(sp.sqrt(I), 1)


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
    g = SYMBOLIC.sl2([[1, abs(a)], [1, 1]])
    assert SYMBOLIC.subgroup("N", 1)([(a, 0), (0, t)]) == [(a + 1, 0), (1, t)]
    assert all(
        sp.simplify(p[0] - q[0]) == 0
        for p, q in zip(g(g.fixed_points), g.fixed_points, strict=True)
    )


def test_two_real_numbers_of_complex_type_are_one_point_with_a_warning():
    with pytest.warns(UserWarning, match=r"\[0.0, 1.0\].*numpy.array") as caught:
        assert ELLIPTIC.sl2([[2, 1], [1, 1]])([0j, 1 + 0j]) == [1.5, 0.5]
    assert caught[0].filename == __file__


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


def test_the_point_at_infinity(plane):
    assert floats(plane.sl2([[2, 3], [5, 8]])(math.inf)) == pytest.approx([0.4, 0])
    assert plane.subgroup("N", 1)(math.inf) == math.inf
    with refused(ZeroDivisionError, "finite"):
        cv.Plane("parabolic", plane.backend).cayley()(math.inf)


@pytest.mark.parametrize(
    "use",
    [
        lambda pair: ELLIPTIC.subgroup("N", 1)(pair),
        lambda pair: ELLIPTIC.subgroup("N", 1).jacobian(pair),
        lambda pair: ELLIPTIC.vector_field("K", pair),
        lambda pair: ELLIPTIC.distance(pair, 1j),
        lambda pair: ELLIPTIC.distance(1j, pair),
    ],
)
def test_the_warning_of_a_complex_pair_names_the_callers_line(use):
    with pytest.warns(UserWarning, match="read as one point") as caught:
        use([1 + 0j, 2 + 0j])
    places = [(warning.filename, warning.lineno) for warning in caught]
    assert places == [(__file__, use.__code__.co_firstlineno)]
