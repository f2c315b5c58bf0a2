"""The way to clifford and galgebra, and back."""

import copy
import itertools
import pickle

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from cayleyviz.backends import layouts
from tests.support import OBLIQUE_DEGENERATE, s, t, units

clifford = layouts.clifford_module()


def test_one_unit_and_bare_scalars(backend):
    (e0,) = units([2], backend)
    assert (e0**0 * e0) * e0 == 2
    assert cv.from_native(e0.native * e0.native).isclose(2, 1e-15)  # clifford holds √2


@pytest.mark.parametrize(
    "metric", [[1, -1, 0], [0.5, -4, 0], OBLIQUE_DEGENERATE, [[1, 1, 0], [1, 1, 0], [0, 0, 2]]]
)
def test_native_values_multiply_as_ours_do(metric, backend):
    e0, e1, e2 = units(metric, backend, rl=2)
    x, y = 1 + e0 * e1 + 3 * e2, e1 - e0 * e1 * e2
    package = {"numeric": "clifford", "symbolic": "galgebra"}[backend]
    assert type(x.native).__module__.startswith(package)
    assert cv.from_native(x.native * y.native).isclose(x * y, 1e-14)
    assert cv.from_native(x.native + y.native).isclose(x + y, 1e-14)


def test_from_the_users_own_algebras():
    f1, f2 = (
        cv.clifford_unit(0, [[1]], backend="numeric")
        .native.layout.__class__([1, -1])
        .basis_vectors_lst
    )
    e0, e1 = units([1, -1], "numeric")
    assert cv.from_native(2 + (f2 ^ f1) + 3 * f2) == 2 + e1 * e0 + 3 * e1

    a, b = type(cv.clifford_unit(0, [[1]]).native.Ga)("a b", g=[[1, s], [s, 2]]).mv()
    e0, e1 = units([[1, s], [s, 2]], rl=1)
    assert cv.from_native(t * b * a, rl=1) == t * e1 * e0


@pytest.mark.parametrize("metric", [[4, 9], [49, 0], [[1, 3], [-1, -2]]])
def test_copies_of_clifford_values_keep_their_metric_and_label(metric):
    e0, e1 = units(metric, "numeric", rl=2)
    x = 1 + e0 + 2 * e0 * e1
    assert cv.from_native(copy.deepcopy(x.native)).isclose(x, 1e-15)


def test_a_pickled_native_value_holds_only_plain_data_of_ours():
    e0, _ = units([4, 9], "numeric", rl=1)
    stored = pickle.dumps(e0.native)
    assert b"cayleyviz." not in stored
    assert cv.from_native(pickle.loads(stored)) == e0


@pytest.mark.parametrize(
    ("signature", "order"),
    [
        ([4, -9], [0, 1, 2, 3]),
        ([1, -1], [0, 2, 1, 3]),
        ([2, 0, -3], [7, 4, 2, 1, 0, 6, 3, 5]),
        ([1, -1, 2], [0, 6, 3, 5]),
    ],
)
def test_products_survive_the_way_from_a_foreign_layout(signature, order):
    layout = clifford.Layout(signature, order=clifford.BasisBladeOrder(order))
    table, basis = layout.gmt.todense(), np.eye(len(order))

    def read(values):
        return cv.from_native(layout.MultiVector(values))

    assert np.array_equal(read(basis[0]).get_metric(), np.diag(signature))
    for i, k in itertools.product(range(len(order)), repeat=2):
        assert read(basis[i]) * read(basis[k]) == read(table[i, :, k])


@pytest.mark.parametrize("metric", [[sp.I, 1], [[1 + sp.I, 2], [2, 3]], [sp.I, sp.I]])
def test_native_values_in_a_complex_metric(metric):
    e0, e1 = units(metric)
    x, y = 1 + e0 + e0 * e1, 2 * e0 - e1
    assert cv.from_native(x.native * y.native) == x * y
    ga = x.native.Ga
    assert cv.from_native(ga.i * ga.i_inv) == 1
