"""Python's and SymPy's numbers on either side of a multivector."""

import operator
from fractions import Fraction

import numpy as np
import sympy as sp

from tests.support import EUCLID, refused, s, t, units


def test_sympy_numbers_on_either_side(backend):
    e0, _ = units([1, 1], backend)
    assert sp.Rational(1, 2) * e0 == e0 * sp.Rational(1, 2) == 0.5 * e0


def test_an_expression_compares_with_a_multivector():
    e0, _ = units(EUCLID, "symbolic")
    t = sp.Symbol("t")
    assert t == t * e0 * e0
    assert sp.sin(t) != e0
    assert [t, sp.pi, e0].index(e0) == 2


def test_an_undefined_function_is_a_coefficient():
    e0, _ = units(EUCLID, "symbolic")
    t = sp.Symbol("t")
    f = sp.Function("f")(t)
    assert (f * e0 + f).diff(t).coefficients() == {(): f.diff(t), (0,): f.diff(t)}
    assert e0 * e0 * f == f


def test_numbers_on_either_side(backend):
    e0, e1 = units([1, -1], backend)
    assert (1 - e0) + (e0 - 3) == -2
    assert 2 / e1 == -2 * e1
    assert (e0 * e1) / e1 == +e0
    assert 2 ^ e0 == e0 ^ 2 == 2 * e0
    assert e0 != "e0"


def test_exact_input_stays_exact():
    e0, e1 = units([Fraction(1, 3), sp.sqrt(2)])
    x = (e0 + e1 / 3) ** 2 + 0.1 * e0
    assert x.coefficients() == {(): sp.Rational(1, 3) + sp.sqrt(2) / 9, (0,): sp.Rational(1, 10)}


def test_sympy_latex_and_matrices():
    e0, e1 = units([1, 1])
    assert sp.latex([t / 2 * e0 * e1]) == r"\left[ \frac{t}{2} e^{0} e^{1}\right]"
    for matrix in (sp.Matrix([[s, 1]]), sp.ImmutableMatrix([[s, 1]])):
        for operation in (operator.mul, operator.add, operator.sub, operator.truediv):
            with refused(TypeError, "dtype=object"):
                operation(matrix, e0)
        assert (np.array(matrix, dtype=object) * e0).tolist() == [[s * e0, e0]]
