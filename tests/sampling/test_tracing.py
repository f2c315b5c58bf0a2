"""Traced curves are measured against true ones, in both directions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.curves import TOL, WINDOW, assert_close_both_ways

CURVES = {
    "pole between samples": (lambda t: (t, 1 / (t - 0.1234)), 2),
    "double pole": (lambda t: (t, (t - 0.1234) ** -2.0), 2),
    "faint pole": (lambda t: (t, 1e-6 / (t - 0.1234)), 2),
    "faint pole beyond the window": (lambda t: (t, 10 + 1e-4 / (t - 0.1234)), 1),
    "many poles": (lambda t: (t, np.tan(5 * t)), 7),
    "jumps": (lambda t: (t, np.floor(t)), 4),
    "small jump along the curve": (lambda t: (t + 0.003 * (t > 0.3), 0 * t), 2),
    "undefined stretch": (lambda t: (t, np.sqrt(t**2 - 1)), 2),
    "corner": (lambda t: (t, abs(t - 0.3)), 1),
    "cusp": (lambda t: (t**3 / 4, t**2 / 2), 1),
    "ripples": (lambda t: (t, 0.01 * np.sin(64 * np.pi * t)), 1),
    "brief visit": (lambda t: (1e6 * (t - 0.1234), 1 + 0 * t), 1),
    "grazes the edge": (lambda t: (t, 2.9999 + (t - 0.1234) ** 2), 1),
    "along the edge": (lambda t: (t, 3 * (np.sin(t) ** 2 + np.cos(t) ** 2)), 1),
}


@pytest.mark.parametrize("name", CURVES)
def test_hard_curves(name):
    coordinates, pieces = CURVES[name]

    def f(t):
        return np.column_stack(coordinates(t))

    curve = cv.trace(f, (-1.99, 1.99), WINDOW, TOL)
    assert len(curve.pieces) == pieces
    # The true curve is sampled around its narrow feature too, which an even grid would miss.
    stretched = np.arcsinh(np.array([-1.99 - 0.1234, 1.99 - 0.1234]) * 1e9)
    assert_close_both_ways(curve, lambda x: f(0.1234 + np.sinh(x) / 1e9), *stretched)


def test_pieces_end_on_the_edge_and_follow_the_parameter():
    (piece,) = cv.trace(lambda t: np.column_stack([t, t**3]), (5, -5)).pieces
    assert_allclose(piece[[0, -1]], [[3 ** (1 / 3), 3], [-(3 ** (1 / 3)), -3]], atol=1e-5)


def test_nothing_to_draw():
    assert cv.trace(lambda t: np.column_stack([t, t + 50]), (0, 1)).pieces == []
    assert cv.trace(lambda t: np.full((len(t), 2), np.nan), (0, 1)).pieces == []


def test_work_is_bounded_and_a_missed_tolerance_is_reported():
    sizes = []

    def f(t):
        sizes.append(len(t))
        return np.column_stack([t, np.sin(1 / t)])

    with pytest.warns(cv.ToleranceWarning, match="5000 evaluations"):
        assert cv.trace(f, (-1, 1), budget=5000).pieces
    assert sum(sizes) <= 5000 + 384
    assert len(sizes) < 30


def test_noise_below_the_tolerance_is_no_trouble(rng):
    curve = cv.trace(lambda t: np.column_stack([t, rng.normal(0, 1e-5, len(t))]), (-1, 1))
    assert [len(piece) < 1000 for piece in curve.pieces] == [True]
