"""Outline the part of a window that a closed chain of arcs fills, in the elliptic plane.

The traced pieces are joined along the window's edge. That polygon may still wind about every point
of the window too often or too seldom, by one number. Laps of the edge make up the difference.
"""

import numpy as np

from cayleyviz.sampling.curves import Curve, Window, as_complex
from cayleyviz.scalars.protocol import Array

#: Places in a window, as fractions of it. A path comes near one of them at most, but for a fluke.
_PROBES = np.array([(0.127, 0.281), (0.839, 0.173), (0.457, 0.911)])


@np.errstate(all="ignore")
def filled(chain: Array, outside: Array, curve: Curve, window: Window, tol: float) -> Array:
    """Give a polygon that winds only about the inside of a chain, which `curve` has traced.

    The chain and the point `outside` it are in the form that `sampling.arcs` takes.
    """
    polygon = _closed_along_edge(curve.pieces, window, tol)
    probes = window.low + _PROBES * window.sides
    viewpoints = np.vstack([np.column_stack([probes, np.ones(len(probes))]), outside])
    turns = _chain_turns(chain, viewpoints)
    wanted = turns[:-1] - turns[-1]  # the chain does not wind about the outside
    missing = (wanted - _polygon_turns(polygon, probes)) / (2 * np.pi)
    _, median, _ = sorted(missing)
    laps = round(median)

    corners = _corners(window)
    lap = np.vstack([corners, corners[0]])
    if laps < 0:
        lap = lap[::-1]
    return np.vstack([polygon, np.tile(lap, (abs(laps), 1))])


def _corners(window: Window) -> Array:
    """List the corners anticlockwise."""
    left, right, bottom, top = window
    return np.array([(left, bottom), (right, bottom), (right, top), (left, top)])


def _closed_along_edge(pieces: list[Array], window: Window, tol: float) -> Array:
    """Join each piece to the next, and the last to the first, anticlockwise along the edge."""
    if not pieces:
        return np.empty((0, 2))
    outline = []
    for piece, following in zip(pieces, pieces[1:] + pieces[:1], strict=True):
        outline.append(piece)
        if abs(following[0] - piece[-1]).max() > tol:
            outline.append(_corners_between(piece[-1], following[0], window))
    return np.vstack([*outline, pieces[0][0]])


def _corners_between(start: Array, end: Array, window: Window) -> Array:
    """List the corners that are passed on the way, anticlockwise, between points of the edge."""
    corners = _corners(window)
    rays = as_complex(np.vstack([start, end, corners]) - window.centre)
    to_end, *to_corners = np.angle(rays[1:] / rays[0]) % (2 * np.pi)
    passed = [k for k in np.argsort(to_corners) if to_corners[k] < to_end]
    return corners[passed]


def _polygon_turns(polygon: Array, viewpoints: Array) -> Array:
    """Add up the angle by which a closed polygon turns, as seen from each point."""
    rays = as_complex(polygon[:, None] - viewpoints)
    return np.asarray(np.angle(rays[1:] * rays[:-1].conj()).sum(axis=0))


def _chain_turns(chain: Array, viewpoints: Array) -> Array:
    """Add up the angle by which a chain turns as seen from each point, up to one constant.

    Seen from z, the arc from p through q to r turns by -arg((p - z)(r - q) / (r - z)(q - p)).
    """
    x, a = _as_quotients(chain)
    y, b = _as_quotients(viewpoints)
    # These differences lack their denominators, which would cancel.
    steps = x[1:] * a[:-1] - a[1:] * x[:-1]
    rays = np.outer(a, y) - np.outer(x, b)
    ratios = rays[:-1:2] / rays[2::2] * (steps[1::2] / steps[::2])[:, None]
    return np.asarray(-np.angle(ratios).sum(axis=0))


def _as_quotients(points: Array) -> tuple[Array, Array]:
    """Write each point as a complex numerator and a denominator. Infinity is 1 / 0."""
    u, v, w = points.T
    return u + 1j * v + 1 - w, w
