"""Windows, and curves as pieces of polyline."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from cayleyviz.errors import wrong_value
from cayleyviz.scalars.floats import numeric_array
from cayleyviz.scalars.protocol import Array
from cayleyviz.storage import PlainFields

#: As a fraction of the tolerance: how closely chords follow the curve at the window's edge.
EDGE_PRECISION = 1e-4


class Window(NamedTuple):
    """A rectangle of the plane."""

    umin: float
    umax: float
    vmin: float
    vmax: float

    @classmethod
    def read(cls, window: Any) -> "Window":
        """Validate a user's window."""
        edges = numeric_array(window)
        is_finite = edges.shape == (4,) and edges.dtype.kind != "c" and np.isfinite(edges).all()
        if not (is_finite and edges[0] < edges[1] and edges[2] < edges[3]):
            raise wrong_value("a window of four numbers, umin < umax and vmin < vmax", window)
        return cls(*map(float, edges))

    @property
    def low(self) -> Array:
        return np.array([self.umin, self.vmin])

    @property
    def high(self) -> Array:
        return np.array([self.umax, self.vmax])

    @property
    def centre(self) -> Array:
        return np.array([(self.umin + self.umax) / 2, (self.vmin + self.vmax) / 2])

    @property
    def size(self) -> float:
        """The longer side."""
        return max(self.umax - self.umin, self.vmax - self.vmin)


@dataclass(frozen=True, eq=False)
class Curve(PlainFields):
    """The part of a curve inside a window, as `trace`, `Plane.orbit` and `Cycle.trace` give it.

    Its `pieces` are ``(n, 2)`` arrays of points to join by straight lines, in the order of the
    parameter. No piece crosses a pole, a jump or a gap. A piece of one point is a point.
    """

    pieces: list[Array]

    def __setstate__(self, state: dict[str, Any]) -> None:
        super().__setstate__(state | {"pieces": [np.array(piece) for piece in state["pieces"]]})

    def __repr__(self) -> str:
        return f"<Curve: {len(self.pieces)} pieces, {sum(map(len, self.pieces))} points>"


def arc_lengths(piece: Array) -> Array:
    """Measure the distance along a piece to each of its points."""
    return np.concatenate([[0.0], np.cumsum(np.hypot(*np.diff(piece, axis=0).T))])


def join_chords(chords: Array, follows: Array, window: Window, tol: float) -> Curve:
    """Clip (n, 2, 2) chords to a window and chain them; `follows` marks each that continues one."""
    start, step = chords[:, 0], chords[:, 1] - chords[:, 0]
    slack = 2 * EDGE_PRECISION * tol  # keeps a curve that only touches the edge, or runs along it
    low, high = window.low - slack, window.high + slack
    with np.errstate(all="ignore"):
        crossings = np.sort([(low - start) / step, (high - start) / step], axis=0)
    inside = (low <= start) & (start <= high)
    enter = np.where(step == 0, np.where(inside, 0, np.inf), crossings[0]).max(axis=1).clip(min=0)
    leave = np.where(step == 0, 1, crossings[1]).min(axis=1).clip(max=1)

    seen = enter <= leave
    continues = follows & (enter == 0) & np.roll(seen & (leave == 1), 1)
    fractions = np.stack([enter, leave], axis=1)[seen, :, None]
    ends = (start[seen, None] + fractions * step[seen, None]).clip(window.low, window.high)
    runs = np.split(ends, np.flatnonzero(~continues[seen]))
    return Curve([_thinned(np.vstack([run[:1, 0], run[:, 1]]), tol) for run in runs if len(run)])


def _thinned(piece: Array, tol: float) -> Array:
    """Drop the points that pile up where the search closed in on something."""
    lengths = arc_lengths(piece)
    if lengths[-1] <= 1e-6 * tol:
        return piece[:1]
    marks = np.floor(lengths / (0.05 * tol))
    keep = np.flatnonzero(np.diff(marks, prepend=-1))
    return piece[[*keep[: max(1, len(keep) - 1)], -1]]


def masked(curve: Curve, keeps: Callable[[Array], Array]) -> Curve:
    """Keep the parts of a curve whose points pass a test, cut where they leave it."""
    pieces = []
    for piece in curve.pieces:
        kept = keeps(piece)
        bounds = np.flatnonzero(np.diff(kept, prepend=False, append=False))
        for first, stop in bounds.reshape(-1, 2):
            before = [_last_kept(piece[first], piece[first - 1], keeps)] if first else []
            after = [_last_kept(piece[stop - 1], piece[stop], keeps)] if stop < len(piece) else []
            pieces.append(np.vstack([*before, piece[first:stop], *after]))
    return Curve(pieces)


def _last_kept(inside: Array, outside: Array, keeps: Callable[[Array], Array]) -> Array:
    steps = inside + np.linspace(0, 1, 1025)[:, None] * (outside - inside)
    point: Array = steps[np.argmin(keeps(steps)) - 1]
    return point
