"""Integers and masked arrays as numeric coefficients."""

import math

import numpy as np

import cayleyviz as cv
from tests.support import ELLIPTIC, units


def test_integers_do_not_overflow(backend):
    e0, _ = units([1, 1], backend)
    assert (np.int64(10**10) * e0) ** 2 == 10**20


def test_integer_arrays_do_not_overflow():
    e0, _ = units([1, 1], "numeric")
    assert (np.array([10**10]) * e0) ** 2 == 1e20


def test_a_masked_entry_is_nan():
    row, e = np.ma.masked_array([1.0, 2], [False, True]), units([1, 1], "numeric")
    assert np.isnan(ELLIPTIC.cayley()([row, row])).all()
    assert np.isnan(ELLIPTIC.subgroup("N", [[row]])([0, 1])[0, 0]).tolist() == [
        [False] * 2,
        [True] * 2,
    ]
    assert math.isnan(cv.lst_to_clifford(row, e).coefficients()[(1,)])
    for hidden in (np.ma.masked, np.ma.masked_array(3.0, True)):
        assert math.isnan((e[0] * hidden).coefficients()[(0,)])
