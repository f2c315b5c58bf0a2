"""Sample thousands of conics at once, with no search: their chords' errors are known exactly.

Each function takes one (u, v, size) row for each conic, and yields (row, piece) for the arcs that
can be seen. A piece may run on a little beyond the window.
"""

from collections.abc import Callable, Iterator
from typing import TypeAlias

import numpy as np

from cayleyviz.sampling.curves import Window
from cayleyviz.scalars.protocol import Array

Pieces: TypeAlias = Iterator[tuple[int, Array]]

_CHORDS_OF_A_CIRCLE = 24  # at least, so that the tiniest is still round when it is magnified


def circles(rows: Array, window: Window, tol: float) -> Pieces:
    """Rows of centre and radius."""
    u, v, r = rows.T
    du, dv = window.centre[0] - u, window.centre[1] - v
    distance, reach = np.hypot(du, dv), np.hypot(*(window.high - window.low)) / 2
    # A large circle matters only within the angle under which its centre sees the window.
    half = np.where(np.minimum(r, distance) > reach, np.arcsin(reach / distance), np.pi)
    half[abs(distance - r) > reach] = np.nan
    half[r == 0] = 0
    step = np.fmin(4 * np.arcsin(np.sqrt(tol / (2 * r))), 2 * np.pi / _CHORDS_OF_A_CIRCLE)
    middle = np.arctan2(dv, du)

    def point(k: Array, s: Array) -> tuple[Array, Array]:
        return u[k] + r[k] * np.cos(s), v[k] + r[k] * np.sin(s)

    return _sample(point, middle - half, middle + half, step, window)


def hyperbolas(rows: Array, window: Window, tol: float) -> Pieces:
    """Rows of centre and distance to a vertex, which is negative if that lies above or below."""
    u, v, size = rows.T
    r, upright = abs(size), size < 0
    across = np.where(upright, np.array([window[:2]]).T - u, np.array([window[2:]]).T - v)
    first, last = np.arcsinh(across / r)
    step = 4 * np.arcsinh(np.sqrt(tol / (2 * r)))
    for side in (-1, 1):

        def point(k: Array, s: Array, side: int = side) -> tuple[Array, Array]:
            x, y = side * r[k] * np.cosh(s), r[k] * np.sinh(s)
            return u[k] + np.where(upright[k], y, x), v[k] + np.where(upright[k], x, y)

        yield from _sample(point, first, last, step, window)


def parabolas(rows: Array, window: Window, tol: float) -> Pieces:
    """Rows of vertex and focal length."""
    u, v, focal = rows.T
    least, most = np.sort(4 * focal * (np.array([window[2:]]).T - v), axis=0)
    inner, outer = np.sqrt(least), np.sqrt(most)

    def point(k: Array, s: Array) -> tuple[Array, Array]:
        return u[k] + s, v[k] + s * s / (4 * focal[k])

    # The arms are one piece if the vertex is level with the window, and then `inner` is NaN.
    for first, last in ((-outer, np.where(least >= 0, -inner, outer)), (inner, outer)):
        first, last = np.maximum(first, window.umin - u), np.minimum(last, window.umax - u)
        yield from _sample(point, first, last, 4 * np.sqrt(abs(focal) * tol), window)


def lines(rows: Array, window: Window, tol: float) -> Pieces:
    """Rows of a point and the angle of the direction."""
    u, v, angle = rows.T
    du, dv = np.cos(angle), np.sin(angle)
    nearest = (window.centre[0] - u) * du + (window.centre[1] - v) * dv
    reach = np.hypot(*(window.high - window.low)) / 2

    def point(k: Array, s: Array) -> tuple[Array, Array]:
        return u[k] + s * du[k], v[k] + s * dv[k]

    return _sample(point, nearest - reach, nearest + reach, 4 * reach, window)


def _sample(
    point: Callable[[Array, Array], tuple[Array, Array]],
    first: Array,
    last: Array,
    step: Array,
    window: Window,
) -> Pieces:
    """Cut each range evenly into chords of at most a step. An empty or NaN range gives nothing."""
    rows = np.flatnonzero(first <= last)
    if not rows.size:
        return
    chords = np.ceil((last - first) / step)[rows].astype(int)
    stops = np.cumsum(chords + 1)
    starts = stops - chords - 1
    arc = np.repeat(np.arange(len(rows)), chords + 1)
    fraction = (np.arange(stops[-1]) - starts[arc]) / np.maximum(chords, 1)[arc]
    k = rows[arc]
    points = np.column_stack(point(k, first[k] + fraction * (last - first)[k]))
    low, high = np.minimum.reduceat(points, starts), np.maximum.reduceat(points, starts)
    seen = ((low <= window.high) & (window.low <= high)).all(axis=1)
    for row, start, stop in np.column_stack([rows, starts, stops])[seen].tolist():
        yield row, points[start:stop]
