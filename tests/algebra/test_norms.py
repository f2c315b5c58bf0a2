"""Norms and normalisation, at any scale."""

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cayleyviz as cv
from tests.support import refused, units


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_norms_scale_with_their_input(size, backend):
    e0, e1 = units([-1, -1], backend)
    assert float(cv.clifford_norm(size * (3 * e0 + 4 * e1))) == pytest.approx(5 * size, 1e-15, 0)


def test_the_norm_of_a_negative_square_is_on_one_branch():
    assert_array_equal(cv.clifford_norm(np.array([2 + 0j, -2 + 0j]) * units([1], "numeric")[0]), 2j)


def test_normalized(backend):
    e0, e1, e2 = units([1, -1, 0], backend)
    for size in (1e-200, 1, 1e200):
        assert (size * (3 * e0 + 5 * e1 + e2)).normalized().isclose((3 * e0 + 5 * e1 + e2) / 4)
    for null in (e2, 0 * e0, (e0 + e1) / 3):
        with refused(ZeroDivisionError, "scalar part"):
            null.normalized()
