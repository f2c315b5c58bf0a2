"""Grades, products and duals, against the wrapped packages' own methods."""

import json
import operator
import os
from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cayleyviz as cv
from tests.support import OBLIQUE_DEGENERATE, run_python, units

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
OBLIQUE = [[2, 1, 0], [1, -1, 1], [0, 1, 0]]


def sum_of_wedges(e, values):
    """The sum of the wedge blades, by grade, times these values."""
    e, total = list(e), 0
    words = (word for k in range(len(e) + 1) for word in combinations(e, k))
    for word, value in zip(words, values, strict=True):
        blade = e[0] ** 0
        for unit in word:
            blade ^= unit
        total += value * blade
    return total


def test_grades_in_an_oblique_metric_are_those_of_wedge_blades(backend):
    e0, e1, _ = units(OBLIQUE_DEGENERATE, backend)
    assert (e0 * e1).grade(0) == 2
    assert (e0 * e1).grade(2) == e0 ^ e1 == (e0 * e1 - e1 * e0) / 2


IN_CLIFFORD = """
import clifford, json, sys
def answers(signature, *values):
    x, y = (clifford.Layout(signature).MultiVector(value=v) for v in values)
    return [eval(code, {"x": x, "y": y}).value.tolist() for code in sys.argv[2:]]
print(json.dumps([answers(*case) for case in json.loads(sys.argv[1])]))
"""


def test_operations_are_cliffords(rng):
    cases = [[g, *(rng.integers(-40, 40, (2, 2 ** len(g))) / 4).tolist()] for g in SIGNATURES]
    env = {**os.environ, "NUMBA_DISABLE_JIT": "1"}
    answers = json.loads(run_python("-c", IN_CLIFFORD, json.dumps(cases), *OPERATIONS, env=env))
    for (signature, first, second), rows in zip(cases, answers, strict=True):
        for backend in ("numeric", "symbolic"):
            e = units(signature, backend)
            x, y = sum_of_wedges(e, first), sum_of_wedges(e, second)
            for (name, operation), row in zip(OPERATIONS.items(), rows, strict=True):
                assert operation(x, y).isclose(sum_of_wedges(e, row), 1e-14), (signature, name)


@pytest.mark.parametrize("metric", [OBLIQUE, [[1, 1, 0], [1, 1, 0], [0, 0, 2]]])
def test_oblique_products_are_galgebras(metric, backend):
    x, y = (
        sum_of_wedges(units(metric), [1, 2, 0, -1, 3, 1, 2, 1]),
        sum_of_wedges(units(metric), range(8)),
    )
    pairs = [("x | y", operator.or_), ("x << y", operator.lt), ("~(~y << ~x)", operator.gt)]
    for name, theirs in pairs:
        ours = OPERATIONS[name](x.to(backend), y.to(backend))
        assert ours.isclose(cv.from_native(theirs(x.native, y.native)), 1e-14)


def test_duals_in_oblique_metrics(backend):
    e0, e1, e2 = e = units(OBLIQUE, backend)
    x, y = sum_of_wedges(e, range(8)), sum_of_wedges(e, [1, 2, 0, -1, 3, 1, 2, 1])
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


def test_arrays_go_entry_by_entry(rng):
    e = units(OBLIQUE, "numeric")
    first, second = rng.normal(size=(8, 2, 1)), rng.normal(size=(8, 3))
    x, y = sum_of_wedges(e, first), sum_of_wedges(e, second)
    for operation in OPERATIONS.values():
        one = operation(sum_of_wedges(e, first[:, 1, 0]), sum_of_wedges(e, second[:, 2]))
        assert operation(x, y)[1, -1].isclose(one, 1e-13)
    assert_array_equal((np.arange(2) * e[0]).normalized().coefficients()[(0,)][0], np.nan)
