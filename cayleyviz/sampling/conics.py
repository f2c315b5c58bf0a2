"""Sample conics k (u² - σ v²) - 2 l u - 2 n v + m = 0, one or thousands at once.

Each is an orbit of the flow u' = σ k v + n, v' = k u - l. From a point with velocity B and
acceleration A, the time s leads S(s) B + 2 S(s/2)² A further, where S(s) = sinh(√σ k s) / √σ k.
That one formula draws lines, circles, parabolas and hyperbolas, however nearly straight.
"""

from functools import partial

import numpy as np

from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import first_grid, trace_family
from cayleyviz.scalars.protocol import Array

_CHORDS_OF_A_CIRCLE = 24  # at least, so that the tiniest is still round when it is magnified


@np.errstate(all="ignore")
def _arcs(conics: Array, window: Window) -> Array:
    """Find the arcs that may cross a window, for rows of σ, k, l, n, m and Δ about its centre.

    A column holds an arc's conic, σ, k, a point, its velocity, and how long it runs either way.
    """
    (sigma, k, l, n, m, delta), reach = conics.T, np.hypot(*(window.high - window.low))
    # A conic that barely bends here starts from the window, since its centre is too far away.
    slope = np.hypot(l, n)
    a, b, bend, is_flat = l / slope, n / slope, k / slope, 4 * reach * abs(k) < slope
    t = m / slope / (1 + np.sqrt(1 - bend * m / slope * (a * a - sigma * b * b)))
    velocity = b + sigma * bend * b * t, bend * a * t - a
    cases = [(is_flat & (abs(t) < reach), bend, a * t, b * t, *velocity, reach)]

    l, n, r, height = l / k, n / k, np.sqrt(abs(delta)) / abs(k), -delta / k / n / 2
    circle, parabola, hyperbola = (~is_flat & (k != 0) & (sigma == s) for s in (-1, 0, 1))
    is_near = abs(height) < 2 * reach  # else a parabola's arms start from the window too
    cases += [
        (circle & (delta >= 0) & (r < 5 * reach), 1, l + r, n, 0, r, np.pi),
        (parabola & is_near, 1, l, height, n, 0, np.sqrt(6 * reach / abs(n))),
        (parabola & (n == 0) & (r == 0), 0, l, 0, 0, 1, reach),
    ]
    for side in (-1, 1):
        x, y = side * r * (delta > 0), side * r * (delta < 0)
        cases += [
            (parabola & ~is_near & (delta > 0), 1, l + x, 0, n, x, reach / r),
            (hyperbola & (r > 0), 1, l + x, y - n, y, x, np.arcsinh(5 * reach / r)),
            (hyperbola & (r == 0), 0, l, -n, 1, -side, 5 * reach),
        ]
    owners = np.arange(len(conics))
    tables = (np.array(np.broadcast_arrays(owners, sigma, *arc))[:, holds] for holds, *arc in cases)
    return np.hstack(list(tables))


def _points(arcs: Array, window: Window, which: Array, fraction: Array) -> Array:
    """Follow arcs for a fraction of their time, from -1 to 1."""
    _, sigma, k, u, v, du, dv, time = arcs[:, which]
    half = fraction * time / 2
    angle, is_round = half * k * abs(sigma), sigma < 0
    sine = half * np.where(angle, np.where(is_round, np.sin(angle), np.sinh(angle)) / angle, 1)
    along, across = 2 * sine * np.where(is_round, np.cos(angle), np.cosh(angle)), 2 * k * sine**2
    x, y = u + along * du + across * sigma * dv, v + along * dv + across * du
    return np.column_stack([x + window.centre[0], y + window.centre[1]])


def trace_conic(conic: Array, window: Window, tol: float) -> Curve:
    """Trace the one row of an array, up to the window's very edge."""
    arcs = _arcs(conic, window)
    grids = [first_grid(-1, 1)] * arcs.shape[1]
    curves = trace_family(partial(_points, arcs, window), grids, window, tol)
    return Curve([piece for curve in curves for piece in curve.pieces])


@np.errstate(all="ignore")
def sample_conics(conics: Array, window: Window, tol: float) -> list[Curve]:
    """Cut many into even chords, whose errors are known. They may run on beyond the window."""
    owners, sigma, k, _, _, du, dv, time = arcs = _arcs(conics, window)
    rate = np.sqrt(abs(k) * np.hypot(sigma * dv, du) / (6 * tol))
    rate = np.maximum(rate, abs(sigma * k) * _CHORDS_OF_A_CIRCLE / (2 * np.pi))
    chords = np.ceil(2 * time * rate).clip(min=1).astype(int) * (np.hypot(du, dv) > 0)
    starts, which = np.cumsum(chords + 1) - chords - 1, np.repeat(np.arange(len(k)), chords + 1)
    fractions = 2 * (np.arange(len(which)) - starts[which]) / chords.clip(min=1)[which] - 1
    points, curves = _points(arcs, window, which, fractions), [Curve([]) for _ in conics]
    low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    seen = ((low <= window.high) & (window.low <= high)).all(axis=1)
    for owner, start, count in np.column_stack([owners.astype(int), starts, chords])[seen].tolist():
        curves[owner].pieces.append(points[start : start + count + 1])
    return curves
