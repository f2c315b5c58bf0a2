"""Symbolic formulas on arrays, here and where ``long double`` is only a double."""

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from cayleyviz.kernels import evaluation

x = sp.Symbol("x", real=True)


@pytest.fixture(params=["as it is", "a double"], autouse=True)
def long_double(request, monkeypatch):
    if request.param == "a double":
        monkeypatch.setattr(np, "longdouble", np.float64)
        monkeypatch.setattr(np, "clongdouble", np.complex128)
    evaluation._constant.cache_clear()
    yield
    evaluation._constant.cache_clear()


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
    (result,) = evaluation.evaluate([formula], {x: np.array(inputs, float)})
    expected = [complex(formula.subs(x, sp.Float(value, 50))) for value in inputs]
    np.testing.assert_allclose(result.value, expected, rtol=1e-11)
    assert np.all(abs(result.value - expected) <= result.error)
    assert np.all(result.error <= 1e-9 * abs(result.value))
