"""Products, duals and conversions, against the wrapped packages' own methods."""

import json
import operator
import os
from itertools import combinations

import numpy as np
import pandas as pd
import pytest
import sympy as sp
from numpy.testing import assert_allclose, assert_array_equal

import cayleyviz as cv
from tests.support import refused, run_python, s, t, units

OBLIQUE = [[2, 1, 0], [1, -1, 1], [0, 1, 0]]
SIGNATURES = [[1, 1, 1], [1, -1, -1, -1], [0, 1, 1, 1], [0, 0, -1], [4, -9]]
OPERATIONS = {
    "~x": lambda x, y: ~x,
    "x | y": operator.or_,
    "x << y": cv.Multivector.left_contraction,
    "~(~y << ~x)": cv.Multivector.right_contraction,
    "x & y": operator.and_,
    "x.dual()": lambda x, y: x.dual(),
    "x.normal()": lambda x, y: x.normalized(),
}
IN_CLIFFORD = """
import clifford, json, sys
def answers(signature, *values):
    x, y = (clifford.Layout(signature).MultiVector(value=v) for v in values)
    return [eval(code, {"x": x, "y": y}).value.tolist() for code in sys.argv[2:]]
print(json.dumps([answers(*case) for case in json.loads(sys.argv[1])]))
"""


def dense(e, values):
    """The sum of the wedge blades, by grade, times these values."""
    e, total = list(e), 0
    words = (word for k in range(len(e) + 1) for word in combinations(e, k))
    for word, value in zip(words, values, strict=True):
        blade = e[0] ** 0
        for unit in word:
            blade ^= unit
        total += value * blade
    return total


def test_operations_are_cliffords(rng):
    cases = [[g, *(rng.integers(-40, 40, (2, 2 ** len(g))) / 4).tolist()] for g in SIGNATURES]
    env = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    answers = json.loads(run_python("-c", IN_CLIFFORD, json.dumps(cases), *OPERATIONS, env=env))
    for (signature, first, second), rows in zip(cases, answers, strict=True):
        for backend in ("numeric", "symbolic"):
            e = units(signature, backend)
            x, y = dense(e, first), dense(e, second)
            for (name, operation), row in zip(OPERATIONS.items(), rows, strict=True):
                assert operation(x, y).isclose(dense(e, row), 1e-14), (signature, name)


@pytest.mark.parametrize("metric", [OBLIQUE, [[1, 1, 0], [1, 1, 0], [0, 0, 2]]])
def test_oblique_products_are_galgebras(metric, backend):
    x, y = dense(units(metric), [1, 2, 0, -1, 3, 1, 2, 1]), dense(units(metric), range(8))
    pairs = [("x | y", operator.or_), ("x << y", operator.lt), ("~(~y << ~x)", operator.gt)]
    for name, theirs in pairs:
        ours = OPERATIONS[name](x.to(backend), y.to(backend))
        assert ours.isclose(cv.from_native(theirs(x.native, y.native)), 1e-14)


def test_duals_in_oblique_metrics(backend):
    e0, e1, e2 = e = units(OBLIQUE, backend)
    x, y = dense(e, range(8)), dense(e, [1, 2, 0, -1, 3, 1, 2, 1])
    assert (x.dual() * (e0 ^ e1 ^ e2)).isclose(x)
    assert ((e0 ^ e1) & (e1 ^ e2)) == e1
    assert (x & y).dual().isclose(y.dual() ^ x.dual())
    # The determinant 0.1 × 0.9 - 0.3² is zero, though not in floats.
    f0, f1 = units([[0.1, 0.3], [0.3, 0.9]], backend)
    assert (f0.dual(), f1.dual(), (f0 ^ f1).dual()) == (f1, -f0, 1)


def test_several_labels(backend):
    (e0, e1), (f0,) = units([1, -1], backend), units([4], backend, rl=1)
    assert (e0 * f0).grades() == (2,)
    assert f0 | (e0 * f0) == f0.left_contraction(e0 * f0) == 4 * e0
    assert (e0 + f0).dual() * (e0 * e1 * f0) == e0 + f0
    assert (e0 * e1 * f0) & (e0 + f0) == e0 + f0


def test_grades(backend, rng):
    e0, e1, e2 = e = units((rng.normal(size=(3, 3)).round(2)).tolist(), backend)
    a, b = (cv.lst_to_clifford(row.round(2), e) for row in rng.normal(size=(2, 3)))
    assert ((a ^ b).grades(), (e0 * e1 * e2).grades(), (0 * a).grades()) == ((2,), (1, 3), ())
    assert (1e-30 * a + 1).grades() == (0, 1)


def test_normalized(backend):
    e0, e1, e2 = units([1, -1, 0], backend)
    for size in (1e-200, 1, 1e200):
        assert (size * (3 * e0 + 5 * e1 + e2)).normalized().isclose((3 * e0 + 5 * e1 + e2) / 4)
    for null in (e2, 0 * e0, (e0 + e1) / 3):
        with refused(ZeroDivisionError, "scalar part"):
            null.normalized()


def test_arrays_go_entry_by_entry(rng):
    e = units(OBLIQUE, "numeric")
    first, second = rng.normal(size=(8, 2, 1)), rng.normal(size=(8, 3))
    x, y = dense(e, first), dense(e, second)
    for operation in OPERATIONS.values():
        one = operation(dense(e, first[:, 1, 0]), dense(e, second[:, 2]))
        assert operation(x, y)[1, -1].isclose(one, 1e-13)
    assert_array_equal((np.arange(2) * e[0]).normalized().coefficients()[(0,)][0], np.nan)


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


def test_numpy_and_sympy_swallow_no_multivector():
    x, two = np.arange(3) * units([1], "numeric")[0], units([2])[0] ** 2
    assert np.array([x, x]).shape == np.array([two, two]).shape == (2,)
    assert np.array([two]).dtype == object
    assert not np.iterable(x[0])
    assert isinstance(s * two, cv.Multivector)
    with pytest.raises(sp.SympifyError):
        sp.sympify(two)


def test_scalars_convert(backend):
    e0, e1, e2 = units([1, 2, 3], backend)
    versor = (0.1 * e0 + 0.7 * e1) * (0.3 * e1 + 0.9 * e2)
    assert float(versor * e0 * e0 * ~versor) == pytest.approx(0.99 * 2.61)
    assert (complex(1j * e1 * e1), float(0 * e0), float(cv.dirac_ONE() / 4)) == (2j, 0, 0.25)
    for bad in (1 + e0, 1e-30 * e0, 1j * e0 * e0):
        with refused(TypeError, "scalar"):
            float(bad)


def test_map_and_format(backend):
    e0, e1 = units([1, 1], backend)
    x = 1 - e0 / 3 + 4 * e0 * e1
    assert x.map(lambda value: value * value).isclose(1 + e0 / 9 + 16 * e0 * e1)
    assert (f"{x:.2f}", f"{x}") == ("1.00 - 0.33*e0 + 4.00*e0*e1", repr(x))
    assert f"{0 * x:.1f}" == "0.0"
    with refused(ValueError, "format"):
        format(x, "q")
    with refused(TypeError, "expected a number"):
        x.map(str)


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


def test_sympy_latex_and_matrices():
    e0, e1 = units([1, 1])
    assert sp.latex([t / 2 * e0 * e1]) == r"\left[ \frac{t}{2} e^{0} e^{1}\right]"
    for matrix in (sp.Matrix([[s, 1]]), sp.ImmutableMatrix([[s, 1]])):
        for operation in (operator.mul, operator.add, operator.sub, operator.truediv):
            with refused(TypeError, "dtype=object"):
                operation(matrix, e0)
        assert (np.array(matrix, dtype=object) * e0).tolist() == [[s * e0, e0]]
