"""Reciprocal frames and outermorphisms."""

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.algebra.support import OBLIQUE_PGA, PGA
from tests.support import refused, units


@pytest.mark.parametrize("metric", [PGA, OBLIQUE_PGA, [1, -1, -1, -1]], ids=str)
@pytest.mark.parametrize("count", [1, 2, 3])
def test_reciprocal_frame(metric, count, backend, rng):
    e = units(metric, backend)
    vectors = [cv.lst_to_clifford(row, e) for row in rng.integers(-9, 9, (count, 4)).tolist()]
    frame = cv.reciprocal_frame(vectors)
    products = [[float(f | v) for v in vectors] for f in frame]
    assert np.array(products) == pytest.approx(np.eye(count), abs=1e-13)
    for f in frame:
        assert f.isclose(sum((f | g) * v for g, v in zip(frame, vectors, strict=True)))


def test_frames_without_a_reciprocal(backend):
    e0, e1, _, e3 = units(PGA, backend)
    for vectors in ([e0, e3], [0.1 * e0 + 0.3 * e1, 0.3 * e0 + 0.9 * e1]):
        with refused(ZeroDivisionError, "independent"):
            cv.reciprocal_frame(vectors)
    with refused(ValueError, "vectors"):
        cv.reciprocal_frame([e0, e0 * e1])


def test_frames_of_arrays():
    e0, e1 = units([1, 1], "numeric")
    _, second = cv.reciprocal_frame([e0, e0 + np.array([0, 2, 1e200]) * e1])
    np.testing.assert_allclose(second.coefficients()[(1,)], [np.nan, 0.5, 1e-200])


@pytest.mark.parametrize("metric", [PGA, OBLIQUE_PGA], ids=str)
def test_outermorphism(metric, backend, rng):
    e, matrix = units(metric, backend), rng.integers(-3, 4, (4, 4))
    rows = rng.integers(-3, 4, (2, 4))
    a, b, fa, fb = (cv.lst_to_clifford(row.tolist(), e) for row in (*rows, *rows @ matrix.T))
    assert cv.outermorphism(matrix, 2 + a + (a ^ b)) == 2 + fa + (fa ^ fb)
    whole = e[0] ^ e[1] ^ e[2] ^ e[3]
    assert cv.outermorphism(sp.Matrix(matrix), whole) == round(np.linalg.det(matrix)) * whole
    with refused(ValueError, "4 rows"):
        cv.outermorphism(np.eye(3), a)
