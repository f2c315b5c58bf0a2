"""Trace chains of arcs.

A point is (u, v, 1), and infinity is (0, 0, 0). An arc is its start, a point on the way and its
end. A chain of n arcs is an array of 2n + 1 points.
"""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import trace_family
from cayleyviz.scalars.protocol import Array


def _gap(sigma: Any, p: Any, q: Any) -> Any:
    """The square of the distance between two points; 1 if just one of them is infinity."""
    (u1, v1, w1), (u2, v2, w2) = p, q
    return w1 * w2 * ((u1 - u2) ** 2 - sigma * (v1 - v2) ** 2) + (w1 - w2) ** 2


def point_on(sigma: Any, arc: Any, a: Any, b: Any) -> list[Any]:
    """Give a point (u, v, w) of an arc, up to a factor. Numbers, arrays and symbols all work.

    As b / a runs through 0, 1 and ∞, the point passes the arc's three.
    """
    p, q, r = arc
    of_p = a * (a - b) * _gap(sigma, q, r)
    of_q = a * b * _gap(sigma, p, r)
    of_r = b * (b - a) * _gap(sigma, p, q)
    return [of_p * p[k] + of_q * q[k] + of_r * r[k] for k in range(3)]


def trace_chains(
    sigmas: Sequence[Any], chains: Sequence[Array], window: Window, tol: float
) -> list[Curve]:
    """Trace chains from their starts to their ends, each in the plane of its own σ."""
    points = np.vstack([np.empty((0, 3)), *chains]).T
    counts = np.array([len(chain) for chain in chains])
    firsts = np.cumsum(counts) - counts

    def along(which: Array, t: Array) -> Array:
        """Arc k of a chain takes the times from k to k + 1."""
        sigma = np.take(sigmas, which)
        last_arc = counts[which] // 2 - 1
        k = np.minimum(t.astype(int), last_arc)
        start = firsts[which] + 2 * k
        p, q, r = points[:, start], points[:, start + 1], points[:, start + 2]
        even_pace = np.sqrt(abs(_gap(sigma, q, r) / _gap(sigma, p, q)))
        u, v, w = point_on(sigma, (p, q, r), k + 1 - t, (t - k) * even_pace)
        return np.column_stack([u / w, v / w])

    return trace_family(along, [np.arange(count) / 2 for count in counts], window, tol)
