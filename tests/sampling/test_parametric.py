"""Parametric curves as people write them."""

import cmath
import math

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import ELLIPTIC, refused

CIRCLES = {
    "pair": lambda t: (np.cos(t), np.sin(t)),
    "rows": lambda t: np.array([np.cos(t), np.sin(t)]),
    "complex": lambda t: np.exp(1j * t),
    "math": lambda t: [math.cos(t), math.sin(t)],
    "cmath": lambda t: cmath.exp(1j * t),
    "if": lambda t: (np.cos(t), np.sin(t) if t > 0 else -np.sin(-t)),
}


@pytest.mark.parametrize("name", CIRCLES)
def test_a_curve_as_people_write_it(name, ax):
    (piece,) = cv.trace(CIRCLES[name], (-3, 3)).pieces
    assert_allclose(np.hypot(*piece.T), 1)
    assert_allclose(piece[-1], [math.cos(3), math.sin(3)])
    (line,) = cv.plot_image(ELLIPTIC.subgroup("N", 1), CIRCLES[name], (-3, 3), ax).lines
    assert_allclose(np.hypot(*(line.get_xydata() - (1, 0)).T), 1)


@pytest.mark.parametrize(
    ("f", "ends"),
    [
        (lambda t: (t, 1), [[-1, 1], [1, 1]]),
        (lambda t: (t, np.linalg.norm([t, t])), [[-1, 2**0.5], [1, 2**0.5]]),
        (lambda t: np.sum([t, 2j * t]), [[-1, -2], [1, 2]]),
        (lambda t: (t, math.sqrt(t)), [[0, 0], [1, 1]]),
        (lambda t: t if t < 0 else 1j * t, [[-1, 0], [0, 1]]),
    ],
)
def test_constants_reductions_and_domains(f, ends):
    (piece,) = cv.trace(f, (-1, 1)).pieces
    assert_allclose(piece[[0, -1]], ends, atol=1e-6)


def test_a_fault_in_the_function_is_not_swallowed():
    with pytest.raises(ValueError, match=r"math domain error|expected a nonnegative"):
        cv.trace(lambda t: (t, math.sqrt(-1)), (0, 1))
    with refused(ValueError, "pair"):
        cv.trace(lambda t: (t, t, t), (0, 1))
