"""exp and log, against SciPy's functions of the matrix of left multiplication."""

import math

import numpy as np
import pytest
import scipy.linalg
from numpy.testing import assert_allclose

from tests.algebra.exponential.support import METRICS, blades, by_scipy, combination
from tests.support import refused, units


@pytest.mark.parametrize("metric", METRICS, ids=str)
def test_any_numeric_element(metric, rng):
    e = units(metric, "numeric")
    basis = blades(e)
    for size in (0.01, 1, 10, 1 + 1j):
        x = size * combination(rng.normal(size=len(basis)), basis)
        assert x.exp().isclose(by_scipy(scipy.linalg.expm, x, e), 1e-12)
    for _ in range(3):
        x = combination(rng.normal(size=len(basis)) / 2, basis).exp()
        assert x.log().isclose(by_scipy(scipy.linalg.logm, x, e), 1e-11)


def test_several_labels_and_arrays(rng):
    basis = [
        a * b for a in blades(units([1, -1], "numeric")) for b in blades(units([-1], "numeric", 1))
    ]
    values = rng.normal(size=(8, 4)) * [0, 0.05, 0.3, 5]
    x = combination(values, basis)
    for i in range(4):
        series = sum((x[i] / 64 + 0 * sum(basis)) ** k / math.factorial(k) for k in range(20))
        assert x.exp()[i].isclose(series**64, 1e-12)
    assert x.exp().log()[:3].isclose(x[:3], 1e-13)


@pytest.mark.parametrize("scales", [(1e150, 1, 1e-40, 1e30), (1e-150, 1e40, 1, 1)])
@pytest.mark.parametrize(
    "metric", [np.diag([0, 1, 1, -1]), np.eye(4)[[1, 0, 2, 3]]], ids=["null unit", "null pair"]
)
def test_rescaled_units_change_nothing(metric, scales, rng):
    e, f = (
        units(metric.tolist(), "numeric"),
        units((metric * np.outer(scales, scales)).tolist(), "numeric"),
    )
    values = rng.normal(size=16) / 3
    x = combination(values, blades(e))
    y = combination(values, blades(unit / scale for unit, scale in zip(f, scales, strict=True)))
    for function in (lambda x: x.exp(), lambda x: (x + 3).log(), lambda x: x.normalized()):
        theirs = function(y).coefficients()
        for word, value in function(x).coefficients().items():
            assert theirs[word] * math.prod(scales[i] for i in word) == pytest.approx(
                value, abs=1e-13
            )


def test_large_and_tiny_elements():
    e0, e1, e2, e3 = units([1, 1, 1, 1], "numeric")
    assert (1e20 * e0 * e1).exp().isclose(math.cos(1e20) + math.sin(1e20) * e0 * e1, 1e-15)
    assert (1000 * e0 - 1000).exp() == (1 + e0) / 2
    x = e0 + 2 * e1 * e2 + e0 * e3 / 3
    assert (x - 600).exp().isclose(math.exp(-600) * x.exp(), 1e-12)
    for size in (1e-300, 1e300):
        assert ((size * x.exp()).log() - math.log(size)).isclose(x, 1e-12)
    for tiny in (1e-30 * x, 1e-200 * e0 * e1):
        assert (tiny.exp() - 1).isclose(tiny, 1e-15)
        assert (1 + tiny).log().isclose(tiny, 1e-15)
    assert (1e-200 * e0 * e1 - 1).log().isclose(math.pi * e0 * e1, 1e-15)
    for bad in (1000 * e0, 1e20 * e0 * e1 + e2 * e3, math.nan * x):
        with refused(ValueError, "floats can hold"):
            bad.exp()


def test_a_screw_of_almost_a_full_turn():
    n, e1, e2, e3 = units([0, 1, 1, 1], "numeric")
    frame = (0.3 * n * e2 + 0.5 * e1 * e3 + 0.2 * e1 * e2).exp()
    motor = (frame * ((math.pi - 1e-5) * e1 * e2 + n * e3) * ~frame).exp()
    assert motor.log().exp().isclose(motor, 1e-12)


def test_no_principal_logarithm(backend):
    e0, e1, e2, n = units([1, 1, 1, 0], backend)
    for bad in (
        0 * e0,
        -(e0**2),
        e0,
        1 + e0,
        n - 1,
        n,
        (1 + e0) * (2 + e1 * e2),
        e0 * (3 + n * e1),
    ):
        with refused(ValueError, "principal logarithm"):
            bad.log()


def test_an_array_is_nan_just_where_there_is_no_logarithm():
    e0, e1, e2 = units([1, 1, 1], "numeric")
    for factor in (1, 2 + e1 * e2):
        logarithm = ((np.array([2, 1, np.nan]) + e0) * factor).log()
        assert_allclose(logarithm.coefficients()[(0,)], [math.log(3) / 2, np.nan, np.nan])
