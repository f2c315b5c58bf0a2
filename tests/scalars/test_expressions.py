"""Users' numbers are read exactly, and their strings are never evaluated."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.support import refused, s, t, units

e0, e1, e2 = units([1, 1, 1])


def test_strings_are_never_evaluated(backend, tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    e = units([1, 1], backend)
    for call in (
        lambda: e[0] * code,
        lambda: code + e[0],
        lambda: (s * units([1])[0]).subs(s, code),
        lambda: cv.lst_to_clifford([code, 1], e),
        lambda: cv.clifford_prime(code),
        lambda: cv.latex(code),
        lambda: cv.Plane("elliptic", backend).subgroup("K", code),
    ):
        with refused(TypeError, "expected"):
            call()
    assert (s * units([1])[0]).subs(code, 1).diff(code) == 0
    assert "open" in cv.latex(cv.clifford_unit(cv.idx(code, 1), [[1]]))
    assert not list(tmp_path.iterdir())


def test_a_narrow_float_is_its_own_decimal():
    metric = np.array([[0.1, 0], [0, 0.3]], np.float32)
    for rows in (metric, list(metric)):
        e0, e1 = cv.clifford_unit(cv.idx("i", 2), rows)
        assert (e0 * e0, e1 * e1) == (sp.Rational(1, 10), sp.Rational(3, 10))
    assert str(np.float32(0.1) * e0) == "1/10*e0"


def test_sympys_integers_are_flints_now(backend):
    e0 = cv.clifford_unit(0, [[4]], backend=backend)
    assert e0 ** sp.ZZ(2) == sp.ZZ(2) * sp.QQ(4, 2) * e0**0


def test_exact_values_stay_exact():
    assert e0 * mpmath.mpf("1e-400") == e0 / 10**400
    with mpmath.workdps(40):
        assert abs((e0 * mpmath.mpf(1) * +mpmath.pi).coefficients()[(0,)] - sp.pi.evalf(60)) < 1e-38
    area = sp.Integral(sp.exp(-(t**2)), (t, 0, sp.oo))
    assert (area * e0).isclose(math.sqrt(math.pi) / 2 * e0.to("numeric"))


@pytest.mark.parametrize(
    "tenth", [np.float32(0.1), np.float16(0.1), np.array(0.1, "f4"), np.longdouble("0.1")]
)
def test_a_float_of_any_width_is_the_decimal_that_it_prints_as(tenth):
    (e0,) = units([1])
    assert str(tenth * e0) == str(e0 * tenth) == "1/10*e0"
    assert np.complex64(0.1 + 0.3j) * e0 == (1 + 3 * sp.I) * e0 / 10
    assert np.float64(math.pi) * e0 == math.pi * e0
