"""Symbolic formulas at numbers and arrays."""

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv

x = sp.Symbol("x", real=True)


def test_far_points_and_poles():
    cayley = cv.Plane("elliptic", backend="symbolic").cayley()
    images = cayley(np.array([[0, 1e155], [1e300, 1], [0, 1], [0, -1]]))
    np.testing.assert_allclose(images, [[0, 1], [0, 1], [0, 0], [np.nan] * 2], atol=1e-15)


@pytest.mark.parametrize(
    ("formula", "inputs"),
    [
        (x**40 / (x**40 + 1), [1e300, 1, 0, -1e200]),
        (sp.sqrt(x**30 + x**28) / x**14, [1e300, 1e-300, 2]),
        (sp.cbrt(x**40 + 1) / x**13, [1e299, 3]),
        (sp.cosh(x) / (sp.exp(x) + sp.exp(-x) + 1), [20000, -20000, 1]),
        (sp.sinh(x) / (sp.cosh(x) + 1), [20000, -20000, 1e-300, 1]),
        (sp.log(x**40 + 1) + sp.sin(x**-40) * x**40, [1e300, 2]),
        (abs(x**41 - 1) / (x**41 + 1), [-1e300, 2]),
        (sp.exp(x - 20000) + (x - 20000) * sp.exp(-20000), [20000, 20001]),
        (sp.exp((1 + sp.I) * x) / (sp.exp(x) + 1), [20000, 1]),
    ],
    ids=str,
)
def test_steps_beyond_the_range_of_floats(formula, inputs):
    function = cv.lambdify(x, formula * cv.clifford_unit(0, [[1]]))
    (result,) = function(np.array(inputs, float)).coefficients().values()
    expected = [complex(formula.subs(x, sp.Float(value, 50))) for value in inputs]
    np.testing.assert_allclose(result, expected, rtol=1e-11)


def test_a_value_at_a_jump_is_not_taken_for_rounding():
    x, e0 = sp.Symbol("x", real=True), cv.clifford_unit(0, [[1]])
    for step in (sp.Piecewise((1, x <= 1), (5, True)), sp.ceiling(x) - sp.S.Half):
        for formula in (step, 1 / step):
            values = cv.lambdify(x, formula * e0)([0.5, 1, 1.5]).coefficients()[(0,)]
            assert values.tolist() == pytest.approx([formula.subs(x, k) for k in (0.5, 1, 1.5)])
