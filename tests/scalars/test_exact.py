"""Zeros in disguise, signs and roots of exact expressions."""

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.scalars.support import sign
from tests.support import s, t, units

R = sp.Rational
x, y = sp.symbols("x y", real=True)
n = sp.Symbol("n", integer=True)
omega = sp.exp(2 * sp.pi * sp.I / 3)


def is_zero(value):
    return value * cv.clifford_unit(0, [[1]]) == 0


def test_the_root_of_a_huge_square():
    size = 10**400 + 1
    assert cv.Plane("elliptic", "symbolic").cycle(1, 0, 0, -3 * size**2).radius == size * sp.sqrt(3)


ZEROS = [
    1 + omega + omega**2,
    sp.sqrt(omega + omega**2) - sp.I,
    sp.sqrt(3 + 2 * sp.sqrt(2)) - 1 - sp.sqrt(2),
    (sp.cbrt(1 + sp.sqrt(2)) ** 2 + 1) * sp.cbrt(1 + sp.sqrt(2))
    - sp.cbrt(1 + sp.sqrt(2))
    - 1
    - sp.sqrt(2),
    sp.log(6) - sp.log(2) - sp.log(3),
    4 * sp.atan(R(1, 5)) - sp.atan(R(1, 239)) - sp.pi / 4,
    sp.erf(1) + sp.erfc(1) - 1,
    (sp.cos(R(3, 10)) ** 2 + sp.sin(R(3, 10)) ** 2) ** 20 - 1,
    sp.sin(2 * x) - 2 * sp.sin(x) * sp.cos(x),
    sp.tanh(x) * sp.cosh(x) - sp.sinh(x),
    1 / (x - y) + 1 / (x + y) - 2 * x / (x**2 - y**2),
    (sp.sqrt(x + 1) + 1) ** 2 - x - 2 - 2 * sp.sqrt(x + 1),
    sp.sin(sp.pi * n / 2) * sp.cos(sp.pi * n / 2),
]


@pytest.mark.parametrize("zero", ZEROS, ids=range(len(ZEROS)))
def test_identities_are_zero_and_their_neighbours_are_not(zero):
    assert is_zero(zero)
    assert not is_zero(zero + R(1, 10**2500))


def test_an_expression_that_vanishes_on_one_side_only_is_not_zero():
    assert not is_zero(abs(x) - x)
    assert not is_zero(abs(x) + x)
    assert not is_zero(sp.Max(x, 0) - x)
    assert not is_zero(sp.Heaviside(x - 5) * y)
    assert not is_zero(sp.KroneckerDelta(n, 1) * x)


def test_sums_of_squares_have_a_sign_when_multiplied_out():
    square = sp.expand((x - y + 1) ** 2 + (x + 2) ** 2)
    assert sign(square) == sign(y**2 / square) == 1
    assert sign(sp.expand(-square * (x - 3 * y) ** 2)) == -1
    assert sign(square - R(1, 10**9)) is None
    assert sign(square.subs(x, sp.Symbol("z"))) is None
    corners = np.reshape(sp.symbols("a:f", real=True), (3, 2)).tolist()
    assert cv.Plane("elliptic", backend="symbolic").cycle_through(*corners).kind == "circle"


def test_hidden_zeros_are_left_out():
    e0, e1 = units([1, 1])
    x = (sp.sin(2 * t) - 2 * sp.sin(t) * sp.cos(t)) * e0 + (1 / (s + 1) + s / (s + 1)) * e1
    assert x.coefficients() == {(1,): 1}
    assert ((sp.sqrt(3 + 2 * sp.sqrt(2)) - 1 - sp.sqrt(2)) * e0).coefficients() == {}
    assert (sp.Abs(s) - s) * e0 != 0
    assert (sp.exp(sp.Rational(1, 10**40)) - 1) * e0 != 0
