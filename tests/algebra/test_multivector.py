"""The operators and methods of a multivector."""

import inspect
import math

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose, assert_array_equal

import cayleyviz as cv
from tests.algebra.support import OBLIQUE_PGA, PGA, bivector
from tests.support import refused, s, t, units


def test_negative_powers(backend):
    e0, _ = units([1, 1], backend)
    assert (2 * e0) ** -1 == e0 / 2
    assert (2 * e0) ** -3 == e0 / 8
    assert (2 * e0) ** 0 == 1


def test_a_multivector_can_be_inspected():
    assert "exp" in dict(inspect.getmembers(cv.clifford_unit(0, [[1]])))


def test_diff_and_simplify():
    e0, e1 = units([1, 1])
    x = t**3 * e0 + sp.tan(t) * sp.cos(t) * e1
    assert x.diff(t, 2) == x.diff("t").diff(t) == 6 * t * e0 - sp.sin(t) * e1
    assert x.simplify().coefficients()[(1,)] == sp.sin(t)


def test_complex_coefficients(backend):
    e0, e1 = units([-1, 3], backend)
    x = 1j * e0 * e1
    assert x.conjugate() == -1j * e1 * e0
    assert cv.clifford_star(x) == 1j * e1 * e0
    assert complex(cv.clifford_norm(1j * e0)) == 1j
    assert ((1 + 2j + x + e0) ** -1 * (1 + 2j + x + e0)).isclose(1)


def test_arrays_broadcast_as_one_multivector():
    e0, e1 = units([-1, 1], "numeric")
    a, b = np.array([1.0, 2.0, 3.0]), np.array([[0], [2]])
    x = a * e0 + e1 * b
    assert_array_equal((x * x).coefficients()[()], b**2 - a**2)
    inverse = cv.clifford_inverse(x).coefficients()[(0,)]
    assert_allclose(inverse, [[-1, -1 / 2, -1 / 3], [1 / 3, np.nan, -3 / 5]])


def test_arrays_are_not_shared_with_the_caller():
    a = np.ones(2)
    x = cv.lst_to_clifford([a, a], units([1, 1], "numeric"))
    a[:] = 5
    x.coefficients()[(0,)][:] = 7
    assert_array_equal(x.coefficients()[(0,)], [1, 1])


def test_arrays_of_zeros_keep_their_shape():
    e = units([1, 1], "numeric")
    zeros = np.zeros((3, 1)) * e[0]
    assert_array_equal((1 / zeros).coefficients()[(0,)], [[np.nan]] * 3)
    assert cv.clifford_to_lst(zeros, e)[0].shape == (3, 1)
    assert cv.clifford_moebius_map(1, zeros, 0, 1, np.ones((4, 2)), e).shape == (3, 4, 2)


@pytest.mark.parametrize("metric", [PGA, OBLIQUE_PGA, [1, -1, -1, -1], [1, 1, 1, 1, -1]], ids=str)
@pytest.mark.parametrize("scale", [1, 1e200, 1e-200])
def test_to_rotor(metric, scale, rng):
    e = list(units(metric, "numeric"))
    rotor = bivector(e, 0.4 * rng.normal(size=(10, 3))).exp()
    stretch = 2 + 0.1 * (e[0] ^ e[1] ^ e[2] ^ e[3])
    assert (scale * rotor * stretch).to_rotor().isclose(rotor, 1e-12)


def test_size_rounding_and_bases(backend):
    e0, e1, e2 = units([1, -1, 0], backend)
    assert abs(3 * e0 + 5 * e1 + 7 * e2) == 4 == np.abs(4 * e1)
    assert abs(e2) == 0
    assert round(e0 / 3 + 0.126j * e1 + 1e-9, 2) == 0.33 * e0 + 0.13j * e1
    assert round(2.6 * e0) == 3 * e0
    assert math.e**e0 == e0.exp() == np.exp(e0)
    assert (2**e0).isclose(1.25 + 0.75 * e0)
    assert np.log(2 + e2) == (2 + e2).log()
    assert np.sqrt(4 + e2) == 2 + e2 / 4
    with refused(ValueError, "positive base"):
        (-2) ** e0


def test_symbols_cannot_be_rounded():
    assert sp.E ** units([1])[0] == units([1])[0].exp()
    with refused(TypeError, "numbers to round"):
        round(t * units([1])[0], 2)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda e: e[0].subs(s == 0), TypeError, r"subs\(s, 0\)"),
        (
            lambda e: e[0] + units([1, -1], e[0].backend)[0],
            ValueError,
            "one metric under the label 0",
        ),
        (lambda e: e[0].to("numeric") * e[0].to("symbolic"), TypeError, r'\.to\("numeric"\)'),
        (lambda e: s * e[0].to("numeric"), TypeError, "symbolic"),
        (lambda e: (s * e[0].to("symbolic")).to("numeric"), TypeError, "substitute numbers"),
        (lambda e: np.ones(2) * e[0].to("symbolic"), TypeError, "numeric"),
        (
            lambda e: e[0].to("numeric") * np.ones(2) + np.ones(3) * e[0].to("numeric"),
            ValueError,
            "broadcast",
        ),
        (lambda e: (np.ones(2) * e[0].to("numeric")).native, ValueError, "single numbers"),
        (lambda e: e[0] ** "2", TypeError, "scalar exponent"),
        (lambda e: e[0] / 0, ZeroDivisionError, "zero"),
        (
            lambda e: cv.clifford_norm((1 + e[0]) * units([1], e[0].backend, 1)[0] + 1),
            ValueError,
            "scalar",
        ),
        (lambda e: cv.from_native(3), TypeError, "clifford.MultiVector"),
    ],
)
def test_bad_input_is_refused(call, kind, message, backend):
    e = units([1, 1], backend)
    with refused(kind, message):
        call(e)
