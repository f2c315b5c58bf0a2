"""Coefficients are compared, indexed and converted."""

import numpy as np
import pytest

import cayleyviz as cv
from tests.support import refused, units


def test_small_is_not_zero(backend):
    e0, _ = units([1, 1], backend)
    assert 1e-13 * e0 != 0
    assert not (1e-13 * e0).isclose(2e-13 * e0)
    assert (1e-300 * e0).coefficients().keys() == {(0,)}


def test_shape_and_indexing():
    e0, e1 = units([1, 0], "numeric")
    x = np.arange(3) * e0 + np.array([[1], [2]]) * e1 + 7
    assert (x.shape, x[0].shape, x[..., None].shape, e0.shape) == ((2, 3), (3,), (2, 3, 1), ())
    assert x[1, 2] == 7 + 2 * e0 + 2 * e1
    assert x[np.eye(2, 3, dtype=bool)] == 7 + np.array([0, 1]) * e0 + np.array([1, 2]) * e1
    assert x.grade(2).shape == (x | 2).shape == x.grade(0).shape == (2, 3)
    for bad in (lambda: x[2], lambda: x["a"], lambda: e0[0]):
        with refused(IndexError, "expected"):
            bad()


def test_scalars_convert(backend):
    e0, e1, e2 = units([1, 2, 3], backend)
    versor = (0.1 * e0 + 0.7 * e1) * (0.3 * e1 + 0.9 * e2)
    assert float(versor * e0 * e0 * ~versor) == pytest.approx(0.99 * 2.61)
    assert (complex(1j * e1 * e1), float(0 * e0), float(cv.dirac_ONE() / 4)) == (2j, 0, 0.25)
    for bad in (1 + e0, 1e-30 * e0, 1j * e0 * e0):
        with refused(TypeError, "scalar"):
            float(bad)
