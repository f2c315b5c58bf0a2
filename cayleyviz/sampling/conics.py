"""Sample conics k (u² - σ v²) - 2 l u - 2 n v + m = 0, one or thousands at once.

Each is an orbit of the flow u' = σ k v + n, v' = k u - l. From a point with velocity B and
acceleration A, the time s leads S(s) B + 2 S(s/2)² A further, where S(s) = sinh(√σ k s) / √σ k.
That one formula draws lines, circles, parabolas and hyperbolas, however nearly straight.

Conics come as rows of σ, k, l, n, m and Δ = l² - σn² - km, with the window's centre as the origin.
"""

from functools import partial
from typing import NamedTuple

import numpy as np

from cayleyviz.sampling.curves import Curve, Window, all_pieces
from cayleyviz.sampling.tracing import first_grid, trace_family
from cayleyviz.scalars.protocol import Array

_CHORDS_OF_A_CIRCLE = 24  # at least, so that the tiniest is still round when it is magnified


class _Arc(NamedTuple):
    """One way to start the flow. Each field has an entry for each conic, or one for all."""

    #: Which conics have such an arc.
    exists: Array
    #: The k of the equation, once it is scaled to give this velocity.
    k: Array | float
    point: tuple[Array | float, Array | float]
    velocity: tuple[Array | float, Array | float]
    #: How long the flow runs from the point, either way.
    time: Array | float


def trace_conic(conic: Array, window: Window, tol: float) -> Curve:
    """Trace the one row of an array, up to the window's very edge."""
    arcs = _arcs(conic, window)
    grids = [first_grid(-1, 1)] * arcs.shape[1]
    return Curve(all_pieces(trace_family(partial(_points, arcs, window), grids, window, tol)))


@np.errstate(all="ignore")
def sample_conics(conics: Array, window: Window, tol: float) -> list[Curve]:
    """Cut many into even chords, whose errors are known. They may run on beyond the window."""
    arcs = _arcs(conics, window)
    chords = _chords_needed(arcs, tol)

    # The points of all arcs stand in one array, each arc's from its start to its stop.
    counts = chords + 1
    stops = np.cumsum(counts)
    starts = stops - counts
    which = np.repeat(np.arange(len(counts)), counts)
    steps = np.arange(len(which)) - starts[which]
    points = _points(arcs, window, which, 2 * steps / chords.clip(min=1)[which] - 1)

    low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    seen = ((low <= window.high) & (window.low <= high)).all(axis=1)
    owners = arcs[0].astype(int)
    curves = [Curve([]) for _ in conics]
    for owner, start, stop in np.column_stack([owners, starts, stops])[seen].tolist():
        curves[owner].pieces.append(points[start:stop])
    return curves


def _chords_needed(arcs: Array, tol: float) -> Array:
    """Count each arc's chords. One of duration s is off by |A| s² / 8, and may be by 3/4 `tol`."""
    _, sigma, k, _, _, du, dv, time = arcs
    acceleration = abs(k) * np.hypot(sigma * dv, du)
    for_tolerance = np.sqrt(acceleration / (6 * tol))
    for_roundness = abs(sigma * k) * _CHORDS_OF_A_CIRCLE / (2 * np.pi)
    per_time = np.maximum(for_tolerance, for_roundness)
    chords = np.ceil(2 * time * per_time).clip(min=1).astype(int)
    moves = np.hypot(du, dv) > 0
    return np.where(moves, chords, 0)


def _points(arcs: Array, window: Window, which: Array, fraction: Array) -> Array:
    """Follow arcs for a fraction of their time, from -1 to 1."""
    _, sigma, k, u, v, du, dv, time = arcs[:, which]
    half_time = fraction * time / 2
    angle = half_time * k * abs(sigma)
    is_circle = sigma < 0
    sine = np.where(is_circle, np.sin(angle), np.sinh(angle))
    cosine = np.where(is_circle, np.cos(angle), np.cosh(angle))

    half_way = half_time * np.where(angle == 0, 1, sine / angle)  # S(s/2)
    along = 2 * half_way * cosine  # S(s)
    across = 2 * k * half_way**2  # since A = k (σ dv, du)
    u = u + along * du + across * sigma * dv
    v = v + along * dv + across * du
    return np.column_stack([u + window.centre[0], v + window.centre[1]])


@np.errstate(all="ignore")
def _arcs(conics: Array, window: Window) -> Array:
    """Find the arcs that may cross a window.

    There is a column for each: the number of its conic, σ, k, u, v, du, dv and its time.
    """
    sigma, k, l, n, _, delta = conics.T
    reach = np.hypot(*window.sides)
    is_flat = 4 * reach * abs(k) < np.hypot(l, n)
    is_curved = ~is_flat & (k != 0)
    radius = np.sqrt(abs(delta)) / abs(k)
    arcs = [
        _flat_arc(is_flat, conics, reach),
        _circle(is_curved & (sigma == -1), conics, radius, reach),
        *_parabola(is_curved & (sigma == 0), conics, radius, reach),
        *_hyperbola(is_curved & (sigma == 1), conics, radius, reach),
    ]
    owners = np.arange(len(conics))
    tables = []
    for arc in arcs:
        rows = np.broadcast_arrays(owners, sigma, arc.k, *arc.point, *arc.velocity, arc.time)
        tables.append(np.array(rows)[:, arc.exists])
    return np.hstack(tables)


def _flat_arc(is_flat: Array, conics: Array, reach: float) -> _Arc:
    """Start a conic that barely bends here from the window, since its centre is too far away."""
    sigma, k, l, n, m, _ = conics.T
    # Scale the equation so that (a, b) is the unit normal at the origin.
    slope = np.hypot(l, n)
    a, b = l / slope, n / slope
    bend = k / slope
    # The conic crosses that normal at t (a, b), where t is the smaller root of a quadratic.
    t = m / slope / (1 + np.sqrt(1 - bend * m / slope * (a * a - sigma * b * b)))
    velocity = b + sigma * bend * b * t, bend * a * t - a
    return _Arc(is_flat & (abs(t) < reach), bend, (a * t, b * t), velocity, time=reach)


def _circle(is_circle: Array, conics: Array, radius: Array, reach: float) -> _Arc:
    """Go half way round in each direction from the rightmost point."""
    _, k, l, n, _, delta = conics.T
    is_near = is_circle & (delta >= 0) & (radius < 5 * reach)
    return _Arc(is_near, k=1, point=(l / k + radius, n / k), velocity=(0, radius), time=np.pi)


def _parabola(is_parabola: Array, conics: Array, radius: Array, reach: float) -> list[_Arc]:
    """Start from the vertex. If that is far away, start each arm from its root instead."""
    _, k, l, n, _, delta = conics.T
    axis = l / k
    height = -delta / k / n / 2
    speed = n / k
    is_near = abs(height) < 2 * reach
    time = np.sqrt(6 * reach / abs(speed))
    is_double_line = is_parabola & (speed == 0) & (radius == 0)
    arcs = [
        _Arc(is_parabola & is_near, k=1, point=(axis, height), velocity=(speed, 0), time=time),
        _Arc(is_double_line, k=0, point=(axis, 0), velocity=(0, 1), time=reach),
    ]
    has_arms = is_parabola & ~is_near & (delta > 0)
    for x in (-radius, radius):
        arcs.append(
            _Arc(has_arms, k=1, point=(axis + x, 0), velocity=(speed, x), time=reach / radius)
        )
    return arcs


def _hyperbola(is_hyperbola: Array, conics: Array, radius: Array, reach: float) -> list[_Arc]:
    """Start each branch from its vertex, or each of two crossing lines from the centre."""
    _, k, l, n, _, delta = conics.T
    u, v = l / k, -n / k
    has_branches = is_hyperbola & (radius > 0)
    is_crossing = is_hyperbola & (radius == 0)
    time = np.arcsinh(5 * reach / radius)
    arcs = []
    for side in (-1, 1):
        # The vertices lie beside the centre if Δ > 0, and above and below it if Δ < 0.
        x = np.where(delta > 0, side * radius, 0)
        y = np.where(delta < 0, side * radius, 0)
        arcs += [
            _Arc(has_branches, k=1, point=(u + x, v + y), velocity=(y, x), time=time),
            _Arc(is_crossing, k=0, point=(u, v), velocity=(1, -side), time=5 * reach),
        ]
    return arcs
