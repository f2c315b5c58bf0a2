"""Measure traced curves against true ones."""

import numpy as np
from scipy.spatial import KDTree

from tests.support import floats

WINDOW = (-3, 3, -3, 3)
TOL = 1e-3


def residual(cycle, points):
    k, l, n, m = coefficients = floats(cycle.coefficients)
    u, v = np.transpose(points)
    value = k * (u**2 - cycle.plane.sigma * v**2) - 2 * l * u - 2 * n * v + m
    return abs(value / (1 + u**2 + v**2)).max() / abs(coefficients).max()


def inside(points, window=WINDOW, margin=0):
    low, high = np.reshape(window, (2, 2)).T
    return ((points >= low - margin) & (points <= high + margin)).all(axis=1)


def densely(f, first, last, step, window=WINDOW):
    """Sample a true curve until its points in the window are closer than `step`."""
    times = np.linspace(first, last, 20_001)
    for _ in range(8):
        with np.errstate(all="ignore"):
            points = f(times)
            near = inside(points, window, margin=100 * step)
            gaps = np.nan_to_num(np.hypot(*np.diff(points, axis=0).T), nan=np.inf)
        wide = np.flatnonzero((near[:-1] | near[1:]) & (gaps > step))
        added = np.linspace(times[wide], times[wide + 1], 9)[1:-1]
        times = np.union1d(times, added)
    return points[inside(points, window, margin=step)]


def along_chords(curve, step):
    points = []
    for piece in curve.pieces:
        lengths = np.append(0, np.cumsum(np.hypot(*np.diff(piece, axis=0).T)))
        places = np.union1d(lengths, np.arange(0, lengths[-1], step))
        points.append(np.column_stack([np.interp(places, lengths, z) for z in piece.T]))
    return np.vstack(points)


def assert_close_both_ways(curve, f, first, last, window=WINDOW, tol=TOL):
    # Sampling can only overstate a distance, so the tolerance needs no allowance for it.
    truth, drawn = densely(f, first, last, tol / 2, window), along_chords(curve, tol / 2)
    assert inside(drawn, window).all()
    assert KDTree(truth, balanced_tree=False).query(drawn)[0].max() <= tol
    assert KDTree(drawn).query(truth[inside(truth, window)])[0].max() <= tol
