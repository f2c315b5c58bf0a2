"""Trace chains of arcs, and outline the part of a window that a closed chain fills.

An arc is its start, a point on the way and its end. A point is (u, v, 1); infinity is (0, 0, 0).
"""

from functools import partial
from typing import Any

import numpy as np

from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import trace_family
from cayleyviz.scalars.protocol import Array

#: Places in a window, as fractions of it. A path comes near one of them at most, but for a fluke.
_PROBES = np.array([(0.127, 0.281), (0.839, 0.173), (0.457, 0.911)])


def _gap(sigma: Any, p: Any, q: Any) -> Any:
    """The square of the distance; 1 if either point is infinity."""
    return p[2] * q[2] * ((p[0] - q[0]) ** 2 - sigma * (p[1] - q[1]) ** 2) + (p[2] - q[2]) ** 2


def point_on(sigma: Any, arc: Any, a: Any, b: Any) -> list[Any]:
    """Give a point up to a factor. As b / a runs through 0, 1 and ∞, it meets the arc's three."""
    (p, q, r), gap = arc, partial(_gap, sigma)
    weights = a * (a - b) * gap(q, r), a * b * gap(p, r), b * (b - a) * gap(p, q)
    return [sum(w * x[k] for w, x in zip(weights, arc, strict=True)) for k in range(3)]


def trace_chains(sigmas: list[int], chains: list[Array], window: Window, tol: float) -> list[Curve]:
    """Trace chains, each an array of 2n + 1 points for n arcs, from their starts to their ends."""
    points, counts = np.vstack([np.empty((0, 3)), *chains]).T, np.array(list(map(len, chains)))
    firsts = np.cumsum(counts) - counts

    def along(which: Array, t: Array) -> Array:
        k, sigma = np.minimum(t.astype(int), counts[which] // 2 - 1), np.take(sigmas, which)
        p, q, r = arc = [points[:, firsts[which] + 2 * k + j] for j in range(3)]
        even_pace = np.sqrt(abs(_gap(sigma, q, r) / _gap(sigma, p, q)))
        u, v, w = point_on(sigma, arc, k + 1 - t, (t - k) * even_pace)
        return np.column_stack([u / w, v / w])

    return trace_family(along, [np.arange(count) / 2 for count in counts], window, tol)


@np.errstate(all="ignore")
def filled(chain: Array, outside: Array, curve: Curve, window: Window, tol: float) -> Array:
    """Close a traced chain along the window's edge, so that it winds only about its inside."""
    (left, right, bottom, top), outline = window, [np.empty((0, 2))]
    corners = np.array([(left, bottom), (right, bottom), (right, top), (left, top)])
    for piece, following in zip(curve.pieces, curve.pieces[1:] + curve.pieces[:1], strict=True):
        outline.append(piece)
        if abs(following[0] - piece[-1]).max() > tol:
            rays = (np.vstack([piece[-1], following[0], corners]) - window.centre) @ [1, 1j]
            gap, *ahead = np.angle(rays[1:] / rays[0]) % (2 * np.pi)
            outline.append(corners[[k for k in np.argsort(ahead) if ahead[k] < gap]])
    polygon, probes = np.vstack(outline), window.low + _PROBES * (window.high - window.low)
    rays = (np.vstack([polygon, polygon[:1]])[:, None] - probes) @ [1, 1j]
    drawn = np.angle(rays[1:] * rays[:-1].conj()).sum(axis=0)
    turns = _turns(chain, np.vstack([np.column_stack([probes, [1, 1, 1]]), outside]))
    laps = round(sorted((turns[:3] - turns[3] - drawn) / (2 * np.pi))[1])
    frame = np.vstack([corners, corners[0]])[:: 1 if laps > 0 else -1]
    return np.vstack([polygon, polygon[:1], *[frame] * abs(laps)])


def _turns(chain: Array, points: Array) -> Array:
    """Seen from a point of cross-ratio s, an arc turns by -arg(-s), and a constant. Add them up."""
    (x, a), (y, b) = ((z[:, 0] + 1j * z[:, 1] + 1 - z[:, 2], z[:, 2]) for z in (chain, points))
    steps, sides = x[1:] * a[:-1] - a[1:] * x[:-1], np.outer(a, y) - np.outer(x, b)
    ratios = sides[:-1:2] / sides[2::2] * (steps[1::2] / steps[::2])[:, None]
    return np.asarray(-np.angle(ratios).sum(axis=0))
