"""Sampled conics are whole, whatever their size."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose
from scipy.spatial import KDTree

import cayleyviz as cv
from tests.curves import along_chords, inside, residual
from tests.pictures import bulk
from tests.support import ELLIPTIC


@pytest.mark.parametrize("k", [1e-5, 1e-15])
def test_a_nearly_straight_cycle_is_drawn_whole(k, plane):
    cycle = plane.cycle(k, 0.3, 1, 1)
    (piece,) = cycle.trace().pieces
    assert sorted(piece[[0, -1], 0]) == [-3, 3]
    assert residual(cycle, piece[1:-1]) < 1e-15


def test_a_trace_passes_wherever_the_equation_changes_sign(geometry, rng):
    plane, (u, v) = cv.Plane(geometry), np.mgrid[-2.9:2.9:30j, -2.9:2.9:3000j]
    for k, l, n, m in rng.normal(size=(40, 4)) * 10.0 ** rng.choice([0, 0, -1, -6], (40, 4)):
        side = k * (u * u - plane.sigma * v * v) - 2 * l * u - 2 * n * v + m > 0
        crossings = np.stack([u, v], axis=-1)[:, 1:][side[:, 1:] != side[:, :-1]]
        pieces = plane.cycle(k, l, n, m).trace().pieces
        chords = [np.linspace(p[:-1], p[1:], 200).reshape(-1, 2) for p in pieces if len(p) > 1]
        assert all(np.hypot(*(np.vstack(chords) - x).T).min() < 4e-3 for x in crossings)


@pytest.mark.parametrize(("shift", "unit"), [(0, 1), (1000, 1), (0, 1e-9)])
def test_a_list_draws_the_curves_that_the_tracer_finds(geometry, shift, unit, rng):
    plane, tol = cv.Plane(geometry), 0.01 * unit
    rows = [*rng.normal(size=(8, 4)), (0, 1, 2, 1), (1, 0, 0, -1), (1, 0, 0, 0), (1, 0, 0, 1)]
    rows += [(1e-4, 1, 2, 1), (1e-15, 1, 2, 1), (1, 0, 1e-5, -1), (1, 0, -0.1, -2), (1, 0, 3, 1)]
    move = plane.sl2([[unit, shift], [0, 1]])
    window = np.array([-3, 3, -2, 2]) * unit + [shift, shift, 0, 0]
    for cycle in (move(plane.cycle(*row)) for row in rows):
        ax = cv.plot_cycle([cycle], Figure().add_subplot(), window=window, tol=tol)
        pieces = bulk(ax).get_segments() or [c.get_offsets() for c in ax.collections[-1:]]
        truth = cycle.trace(window + np.array([-1, 1, -1, 1]) * 2 * tol, tol / 20)
        if not truth.pieces:
            assert not any(inside(p, window).any() for p in bulk(ax).get_segments())
            continue
        drawn, truth = along_chords(cv.Curve(pieces), tol / 4), along_chords(truth, tol / 4)
        for points, others in [(drawn, truth), (truth, drawn)]:
            assert (KDTree(others).query(points[inside(points, window)])[0] <= tol).all(), cycle


def test_tiny_circles_are_round_closed_and_thin(ax):
    cv.plot_cycle([ELLIPTIC.cycle(1, 0, 0, -(r**2)) for r in (1, 1e-5)], ax)
    large, tiny = bulk(ax).get_segments()
    assert_allclose(np.hypot(*((tiny[1:] + tiny[:-1]) / 2).T), 1e-5, rtol=0.01)
    assert_allclose(tiny[0], tiny[-1], atol=1e-18)
    assert bulk(ax).get_linewidth()[1] < bulk(ax).get_linewidth()[0] / 4
    assert inside(large, ax.get_xlim() + ax.get_ylim()).all()
