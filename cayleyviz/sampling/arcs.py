"""Trace chains of arcs, and outline the part of a window that a closed chain fills.

An arc is its start, a point on the way, and its end. A point is (u, v, 1), or (0, 0, 0) at infinity.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import trace_family
from cayleyviz.scalars import Array

#: Places in a window, as fractions of it. A path comes near one of them at most, but for a fluke.
_PROBES = np.array([(0.127, 0.281), (0.839, 0.173), (0.457, 0.911)])


def gaps(sigma: Any, arc: Any) -> list[Any]:
    """For each point of an arc, the square of the distance between the other two; 1 to infinity."""
    pairs = ((arc[1], arc[2]), (arc[0], arc[2]), (arc[0], arc[1]))
    return [
        w * z * ((u - x) ** 2 - sigma * (v - y) ** 2) + (w - z) ** 2
        for (u, v, w), (x, y, z) in pairs
    ]


def point_on(sigma: Any, arc: Any, a: Any, b: Any) -> list[Any]:
    """Give (u, v, 1) up to a factor. As b / a runs through 0, 1 and ∞, it meets the three points."""
    weights = a * (a - b), a * b, b * (b - a)
    terms = list(zip(weights, gaps(sigma, arc), arc, strict=True))
    return [sum(weight * gap * point[k] for weight, gap, point in terms) for k in range(3)]


def trace_chains(
    sigmas: Sequence[int], chains: Sequence[Array], window: Window, tol: float
) -> list[Curve]:
    """Trace chains, each an array of 2n + 1 points for n arcs, from their starts to their ends."""
    points, counts = np.vstack([np.empty((0, 3)), *chains]).T, np.array(list(map(len, chains)))
    firsts = np.cumsum(counts) - counts

    def along(which: Array, t: Array) -> Array:
        k = np.minimum(t.astype(int), counts[which] // 2 - 1)
        arc, sigma = (
            [points[:, firsts[which] + 2 * k + j] for j in range(3)],
            np.take(sigmas, which),
        )
        last, _, first = gaps(sigma, arc)  # their ratio makes the pace even
        u, v, w = point_on(sigma, arc, k + 1 - t, (t - k) * np.sqrt(abs(last / first)))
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
            angles = np.angle(
                (np.vstack([piece[-1], following[0], corners]) - window.centre) @ [1, 1j]
            )
            gap, *ahead = (angles[1:] - angles[0]) % (2 * np.pi)
            outline.append(corners[[k for k in np.argsort(ahead) if ahead[k] < gap]])
    polygon, probes = np.vstack(outline), window.low + _PROBES * (window.high - window.low)
    rays = (np.vstack([polygon, polygon[:1]])[:, None] - probes) @ [1, 1j]
    drawn = np.angle(rays[1:] * rays[:-1].conj()).sum(axis=0)
    # Seen from a point whose cross-ratio with an arc is s, the arc turns by -arg(-s) and a constant.
    z, w = np.append(probes @ [1, 1j], outside[:2] @ [1, 1j]), np.append([1, 1, 1], outside[2])
    y, x = chain[:, :2] @ [1, 1j] + (1 - chain[:, 2]), chain[:, 2]
    sides = np.outer(x, z + (1 - w)) - np.outer(y, w)
    first, second = (
        y[1::2] * x[k::2][: len(x) // 2] - x[1::2] * y[k::2][: len(x) // 2] for k in (0, 2)
    )
    turns = -np.angle(-sides[:-1:2] / sides[2::2] * (second / first)[:, None]).sum(axis=0)
    laps = round(sorted((turns[:3] - turns[3] - drawn) / (2 * np.pi))[1])
    frame = np.vstack([corners, corners[0]])[:: 1 if laps > 0 else -1]
    return np.vstack([polygon, polygon[:1], *[frame] * abs(laps)])
