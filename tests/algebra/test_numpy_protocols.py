"""Every function of NumPy agrees with the result member by member, or raises TypeError."""

import contextlib
import operator
import warnings

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import EUCLID, refused, s, units

e0, e1 = units([1, 1], "numeric")
v = np.arange(3.0) * e0 + e1
grid = np.arange(6.0).reshape(2, 3) * e0 + np.array([1, 2, 4]) * e1 + 1
DISPATCHING = type(np.sum), np.ufunc
FUNCTIONS = [
    f
    for module in (np, np.linalg, np.fft)
    for name in module.__all__
    if isinstance(f := getattr(module, name), DISPATCHING) and not name.startswith("save")
]
maps = cv.Plane("elliptic").subgroup("N", [1, 2, 3])


def members(x):
    """An object array of single members."""
    if not isinstance(x, cv.Multivector | cv.Family):
        return x
    shape = x.shape if isinstance(x, cv.Multivector) else tuple(i.dimension for i in x.indices)
    array = np.empty(shape, object)
    for at in np.ndindex(shape):
        array[at] = x[at] if at else x
    return array


def same(first, second):
    if isinstance(first, list | tuple):
        return len(first) == len(second) and all(map(same, first, second))
    x, y = np.asarray(members(first)), np.asarray(members(second))
    pairs = zip(x.flat, y.flat, strict=True)
    return x.shape == y.shape and all(
        a.isclose(b) if isinstance(a, cv.Multivector) else a == b for a, b in pairs
    )


@pytest.mark.parametrize("name", ["add", "sub", "mul", "truediv", "xor", "or", "and"])
def test_an_object_array_changes_in_place(backend, name):
    e0, e1 = units(EUCLID, backend)
    matrix = same = np.array([[e0, 2], [e1, e0 * e1]])
    expected = [[getattr(operator, f"__{name}__")(x, e1) for x in row] for row in matrix]
    assert getattr(operator, f"i{name}")(matrix, e1) is same
    assert same.tolist() == expected


def test_an_array_of_floats_cannot_take_a_multivector_in_place():
    e0, _ = units(EUCLID, "numeric")
    array = np.ones(2)
    with pytest.raises(TypeError, match="cast"):
        array *= e0
    with pytest.raises(TypeError):
        np.median(array * e0)
    assert np.isnan((np.ma.array(array, mask=[0, 1]) * e0).coefficients()[0,]).tolist() == [0, 1]


@pytest.mark.parametrize("x", [v, grid, units([1, 1], "numeric")], ids=["row", "grid", "family"])
def test_walk(x):
    worked = set()
    for function in FUNCTIONS:
        for pattern in (lambda y: [y], lambda y: [y, 1], lambda y: [y, y], lambda y: [[y, y]]):
            if function.__name__.startswith(("empty", "may_share", "shares")):
                continue  # about memory
            if pattern(None) == [[None, None]] and function not in (np.stack, np.concatenate):
                continue  # NumPy asks no entry of a list, which it reads as `np.array` does
            with warnings.catch_warnings(action="ignore"):
                try:
                    expected = function(*pattern(members(x)))
                except Exception:
                    continue
                try:
                    result = function(*pattern(x))
                except TypeError:
                    continue
            if function in (np.equal, np.not_equal):
                expected = expected.all() if function is np.equal else expected.any()
            assert same(result, expected), function
            worked.add(function.__name__)
    assert worked >= {
        "mean",
        "cumsum",
        "stack",
        "concatenate",
        "flip",
        "roll",
        "shape",
        "ndim",
        "size",
    }


def test_an_array_of_maps_tells_only_its_shape():
    assert (np.shape(maps), np.ndim(maps), np.size(maps)) == ((3,), 1, 3)
    worked = set()
    for function in set(FUNCTIONS) - {np.shape, np.ndim, np.size}:
        with contextlib.suppress(TypeError, ValueError):
            function(maps)
            worked.add(function.__name__)
    assert not worked
    g = maps.plane.cayley()
    assert (np.array([g, g.inverse()]) == g).tolist() == [True, False]


def test_arrays_are_sequences():
    assert len(grid) == 2
    assert list(v) == [e1, e0 + e1, 2 * e0 + e1]
    assert sum(v) == v.sum() == np.sum(v) == v.map(np.sum) == 3 * e0 + 3 * e1
    assert grid.mean(axis=0) == (grid[0] + grid[1]) / 2
    assert grid.reshape(3, 2)[1, 1] == grid.reshape((-1,))[3] == grid[1, 0]
    assert np.stack(list(v)) == v
    assert list(np.where([True, False, True], v, 0)) == [e1, 0, 2 * e0 + e1]
    assert np.concatenate([v, np.ones(1)])[3] == 1
    assert np.real(v + 1j * e0) == v
    assert abs(v) == pytest.approx(np.hypot([0, 1, 2], 1))
    for attempt in (len, iter):
        with refused(TypeError, "array coefficients"):
            attempt(e0)
    for attempt in (np.median, lambda x: np.sum(x, initial=1), np.linalg.norm):
        with refused(TypeError, "member by member"):
            attempt(v)


def test_objects_stay_whole_in_an_array(backend):
    f0, f1 = units([1, 1], backend)
    assert np.array([[v, 0], [e0, v]]).shape == (2, 2)
    assert np.array([v, v])[1] is v
    assert np.dot(f0, f1) == f0 * f1 == np.full(2, f0 * f1, object)[1]
    assert np.sum(f0) == f0.sum() == f0.mean() == f0
    assert list(np.append(np.array([f0]), f1)) == list(np.where([True, False], f0, f1)) == [f0, f1]
    assert pd.Series([f0, f1]).sum() == pd.DataFrame({"x": [f0, f1]})["x"].sum() == f0 + f1
    assert pd.Series(f0, index=[1, 2])[2] == f0


def test_numpy_and_sympy_swallow_no_multivector():
    x, two = np.arange(3) * units([1], "numeric")[0], units([2])[0] ** 2
    assert np.array([x, x]).shape == np.array([two, two]).shape == (2,)
    assert np.array([two]).dtype == object
    assert not np.iterable(x[0])
    assert isinstance(s * two, cv.Multivector)
    with pytest.raises(sp.SympifyError):
        sp.sympify(two)


def test_pandas_goes_row_by_row():
    e0, e1 = units([1, 1], "numeric")
    column = pd.Series([2.0, 4.0], index=["a", "b"])
    assert (column * e0)[1] == (e0 * column)[1] == 4 * e0
    assert_allclose((column - e0 / column).coefficients()[(0,)], [-0.5, -0.25])
    assert list(pd.Series([e0, e1]) * e1) == [e0 * e1, 1]
    assert list(pd.Series([e0, e1]) == e1) == [False, True]


@pytest.mark.parametrize("name", ["add", "sub", "mul", "truediv", "xor", "or_", "and_", "eq", "ne"])
def test_object_arrays_go_entry_by_entry(name, backend):
    e0, e1 = units([1, -1], backend)
    rows, a, operation = [[2, e0], [e1, e0 * e1]], e0, getattr(operator, name)
    matrix = np.array(rows, dtype=object)
    assert operation(a, matrix).tolist() == [[operation(a, x) for x in row] for row in rows]
    assert operation(matrix, a).tolist() == [[operation(x, a) for x in row] for row in rows]
