"""Cut polylines off at the edge of a window, or of any other region."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np

from cayleyviz.sampling.curves import Curve, Window, arc_lengths
from cayleyviz.scalars.protocol import Array

#: Tells which of (n, 2) points belong to a region.
Mask: TypeAlias = Callable[[Array], Array]

# These three are fractions of the tolerance.
#: How closely chords follow the curve at the window's edge.
EDGE_PRECISION = 1e-4
_POINT_LIKE = 1e-6  # a piece that is no longer than this is a point
_SPACING = 0.05  # a piece keeps one point for each such length

_PROBES_ACROSS_AN_EDGE = 1025


def join_chords(chords: Array, follows: Array, window: Window, tol: float) -> Curve:
    """Clip (n, 2, 2) chords to a window, and chain them into pieces.

    `follows` marks each chord that starts where the one before it ends.
    """
    start = chords[:, 0]
    step = chords[:, 1] - start
    slack = 2 * EDGE_PRECISION * tol  # keeps a curve that only touches the edge, or runs along it
    enter, leave = _fractions_inside(start, step, window.low - slack, window.high + slack)

    seen = enter <= leave
    fractions = np.stack([enter, leave], axis=1)[seen, :, None]
    clipped = (start[seen, None] + fractions * step[seen, None]).clip(window.low, window.high)

    previous_ends_inside = np.roll(seen & (leave == 1), 1)
    continues = follows & (enter == 0) & previous_ends_inside
    runs = np.split(clipped, np.flatnonzero(~continues[seen]))
    pieces = [np.vstack([run[0, 0], run[:, 1]]) for run in runs if len(run)]
    return Curve([_thinned(piece, tol) for piece in pieces])


@np.errstate(all="ignore")
def _fractions_inside(start: Array, step: Array, low: Array, high: Array) -> tuple[Array, Array]:
    """Find the fractions of each chord at which it enters and leaves a box (Liang and Barsky).

    A chord that misses the box leaves before it enters.
    """
    enter, leave = np.sort([(low - start) / step, (high - start) / step], axis=0)
    # A coordinate that does not change is within its bounds all the way, or never.
    is_constant = step == 0
    is_within = (low <= start) & (start <= high)
    enter = np.where(is_constant, np.where(is_within, 0, np.inf), enter)
    leave = np.where(is_constant, 1, leave)
    return enter.max(axis=1).clip(min=0), leave.min(axis=1).clip(max=1)


def _thinned(piece: Array, tol: float) -> Array:
    """Drop the points that pile up where the search closed in on something."""
    lengths = arc_lengths(piece)
    if lengths[-1] <= _POINT_LIKE * tol:
        return piece[:1]
    stretches = np.floor(lengths / (_SPACING * tol))
    keep = np.flatnonzero(np.diff(stretches, prepend=-1))  # the first point of each stretch
    if len(keep) > 1:
        keep = keep[:-1]  # the end itself stands for the last stretch
    return np.vstack([piece[keep], piece[-1]])


def masked(curve: Curve, mask: Mask) -> Curve:
    """Keep the parts of a curve that lie in a region, cut where they leave it."""
    pieces = []
    for piece in curve.pieces:
        changes = np.flatnonzero(np.diff(mask(piece), prepend=False, append=False))
        for first, stop in changes.reshape(-1, 2):
            parts = [piece[first:stop]]
            if first > 0:
                parts.insert(0, _last_inside(piece[first], piece[first - 1], mask))
            if stop < len(piece):
                parts.append(_last_inside(piece[stop - 1], piece[stop], mask))
            pieces.append(np.vstack(parts))
    return Curve(pieces)


def _last_inside(inside: Array, outside: Array, mask: Mask) -> Array:
    """Find where a chord leaves a region."""
    probes = inside + np.linspace(0, 1, _PROBES_ACROSS_AN_EDGE)[:, None] * (outside - inside)
    first_outside = np.argmin(mask(probes))
    return np.asarray(probes[first_outside - 1])
