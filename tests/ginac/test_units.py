"""Making units, and passing between vectors and their coordinates."""

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.gammas import B, low, mu, nu, rho, sigma
from tests.support import OBLIQUE_DEGENERATE, refused, units


@pytest.mark.parametrize("index", [mu, low(mu)], ids=repr)
def test_coordinates_follow_the_units_given(index, word, backend):
    e, v = word(index), [1, 2, 3, 4]
    x = sum(c * unit for c, unit in zip(v, e, strict=True))
    assert cv.lst_to_clifford(v, e) == cv.lst_to_clifford(v, list(e)) == x
    assert cv.lst_to_clifford([7, *v], index, cv.minkmetric(), 0, True, backend=backend) == 7 + x
    assert cv.clifford_to_lst(x, e) == v
    assert cv.clifford_to_lst(7 + x, list(e)) == [7, *v]


def test_a_family_as_the_metric(word, backend):
    def units(index, metric):
        return cv.clifford_unit(index, metric, backend=backend)

    assert units(mu, cv.indexed(B, mu, nu)) == units(mu, B)
    assert units(0, cv.indexed(B, mu, nu)).get_metric(0, 1) == 1
    assert units(low(mu), cv.lorentz_g(rho, sigma)) == word(low(mu))
    for metric, square in [(-2 * cv.lorentz_g(rho, sigma), -8), (cv.delta_tensor(rho, sigma), 4)]:
        assert units(mu, metric) * units(low(mu), metric) == square


def test_coordinates_may_come_from_another_label(backend):
    e, f = units([1, 1], backend), units([-1], backend, rl=1)
    assert cv.clifford_to_lst(cv.lst_to_clifford([f[0], 2], e), e) == [f[0], 2]


def test_lists_and_vectors(backend):
    e = units(OBLIQUE_DEGENERATE, backend)
    x = cv.lst_to_clifford([5, 1, 0, 3], cv.idx("i", 3), OBLIQUE_DEGENERATE, backend=backend)
    assert x == 5 + e[0] + 3 * e[2] == 5 + cv.lst_to_clifford(sp.Matrix([1, 0, 3]), e)
    for algebraic in (True, False):
        assert cv.clifford_to_lst(x, e, algebraic) == [5, 1, 0, 3]
        assert cv.clifford_to_lst(x - 5, e, algebraic) == [1, 0, 3]
    assert cv.clifford_to_lst(0, e) == [0, 0, 0]
    assert cv.clifford_to_lst(2 * cv.dirac_ONE(), list(e)) == [2, 0, 0, 0]


def test_residue_is_neither_an_error_nor_a_scalar(rng):
    e = units([1, -1, 0.3, 2], "numeric")
    for size in (1e-150, 1, 1e150):
        a, b, c, v = (cv.lst_to_clifford(row, e) for row in rng.normal(size=(4, 4)))
        image = a * b * c * (size * v) / (a * b * c) + size * (0.1 + 0.2 - 0.3)
        assert len(cv.clifford_to_lst(image, e)) == 4


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_non_finite_term_is_no_residue(value):
    e = units([1, 1], "numeric")
    with refused(ValueError, "expected a vector"):
        cv.clifford_to_lst(e[0] + value * e[0] * e[1], e)
    with refused(ValueError, "expected no unit"):
        cv.remove_dirac_ONE(value * e[0])
    with refused(ValueError, "finite entries"):
        cv.clifford_moebius_map(1, value, 0, 1, [1, 2], e)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda e: cv.clifford_unit(cv.idx("i", 3), np.eye(2)), ValueError, "dimension 2"),
        (lambda e: cv.clifford_unit(2, np.eye(2)), ValueError, "from 0 to 1"),
        (lambda e: cv.clifford_unit("mu", np.eye(2)), TypeError, "an index or an integer"),
        (lambda e: cv.clifford_unit(0, np.eye(2), rl=-1), ValueError, "label"),
        (lambda e: cv.clifford_unit(0, np.eye(2), backend="fast"), ValueError, "numeric, symbolic"),
        (lambda e: cv.lst_to_clifford([1], e), ValueError, "expected 2 coordinates"),
        (lambda e: cv.lst_to_clifford([1, 2], 2 * e), ValueError, "units"),
        (lambda e: cv.clifford_to_lst(e[0] * e[1], e), ValueError, "expected a vector"),
    ],
)
def test_bad_input_is_refused(call, kind, message, backend):
    e = units([1, 1], backend)
    with refused(kind, message):
        call(e)
