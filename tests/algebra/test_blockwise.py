"""Long arrays go a block at a time, with the same results and little memory."""

import tracemalloc

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cayleyviz as cv
from cayleyviz.algebra import blockwise
from tests.algebra.support import dense
from tests.support import NON_SYMMETRIC, units


@pytest.mark.parametrize(
    "operation",
    [
        lambda x: x == x,
        lambda x: x.isclose(x),
        lambda x: x.grade(2),
        lambda x: x.grades(),
        lambda x: x + x,
        lambda x: x**3,
        lambda x: x.conjugate(),
        cv.clifford_bar,
        cv.clifford_norm,
        cv.dirac_trace,
    ],
)
def test_long_arrays_need_no_long_temporaries(operation, rng, monkeypatch):
    monkeypatch.setattr(blockwise, "MAX_NUMBERS", 2**13)
    e, rows = units(NON_SYMMETRIC, "numeric"), 40_000
    x = cv.lst_to_clifford(rng.normal(size=(rows, 3)), e) * (2 * e[0] + e[1] + e[2])
    tracemalloc.start()
    result = operation(x)
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak - kept < 2.5 * 8 * rows  # x itself has four columns
    monkeypatch.undo()
    assert np.all(result == operation(x))


def test_blocks_may_differ_in_their_blades_and_types(small_blocks):
    e0, e1, e2 = units([1, 1, 1], "numeric")
    t = np.linspace(-1, 3, 1500).reshape(3, -1)
    x = e0 + np.maximum(t, 0) * e1 * e2
    assert x.exp()[2, -1].isclose((e0 + 3 * e1 * e2).exp())
    assert x.exp()[0, 0].isclose(e0.exp())
    assert_array_equal(cv.clifford_norm(2 + t * e0)[[0, 2], [0, -1]], np.emath.sqrt([3, -5]))


@pytest.mark.parametrize("operation", [cv.clifford_inverse, cv.Multivector.exp])
def test_memory_beyond_the_result_does_not_grow(operation, rng, monkeypatch):
    monkeypatch.setattr(blockwise, "MAX_NUMBERS", 2**14)

    def extra(rows):
        x = dense([1, 1, -1, 1], rng.normal(size=(16, rows)))
        tracemalloc.start()
        result = operation(x)
        kept, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert result.shape == (rows,)
        return peak - kept

    assert extra(2_000) * 2 > extra(10_000)
