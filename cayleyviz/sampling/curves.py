"""Windows, and curves as pieces of polyline."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from cayleyviz.errors import wrong_value
from cayleyviz.scalars.floats import numeric_array
from cayleyviz.scalars.protocol import Array
from cayleyviz.storage import PlainFields, State


class Window(NamedTuple):
    """A rectangle of the plane."""

    umin: float
    umax: float
    vmin: float
    vmax: float

    @classmethod
    def read(cls, window: object) -> Window:
        """Validate a user's window."""
        edges = numeric_array(window)
        is_finite = edges.shape == (4,) and np.isrealobj(edges) and np.isfinite(edges).all()
        if not (is_finite and edges[0] < edges[1] and edges[2] < edges[3]):
            raise wrong_value("a window of four numbers, umin < umax and vmin < vmax", window)
        return cls(*map(float, edges))

    @classmethod
    def square(cls, half: float, u: float = 0, v: float = 0) -> Window:
        """Make the window that reaches `half` in each direction from the point (u, v)."""
        return cls(u - half, u + half, v - half, v + half)

    @property
    def low(self) -> Array:
        """The lower left corner."""
        return np.array([self.umin, self.vmin])

    @property
    def high(self) -> Array:
        """The upper right corner."""
        return np.array([self.umax, self.vmax])

    @property
    def centre(self) -> Array:
        """The point in the middle."""
        return np.array([(self.umin + self.umax) / 2, (self.vmin + self.vmax) / 2])

    @property
    def sides(self) -> Array:
        """The width and the height."""
        return self.high - self.low

    @property
    def size(self) -> float:
        """The longer side."""
        return max(self.umax - self.umin, self.vmax - self.vmin)


@dataclass(frozen=True, eq=False)
class Curve(PlainFields):
    """The part of a curve inside a window, as `trace`, `Plane.orbit` and `Cycle.trace` give it.

    Attributes
    ----------
    pieces : list of arrays of shape (n, 2)
        Points ``(u, v)`` to join by straight lines, in the order of the parameter. No piece
        crosses a pole, a jump or a gap. A piece of one point is a point.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> hyperbola = cv.trace(lambda t: (t, 1 / t), (-2, 3))
    >>> left, right = hyperbola.pieces
    >>> left[0].tolist()
    [-2.0, -0.5]
    """

    pieces: list[Array]

    def __setstate__(self, state: State) -> None:
        pieces = [np.array(piece) for piece in state["pieces"]]
        super().__setstate__(state | {"pieces": pieces})

    def __repr__(self) -> str:
        return f"<Curve: {len(self.pieces)} pieces, {sum(map(len, self.pieces))} points>"


def all_pieces(curves: Iterable[Curve]) -> list[Array]:
    """List the pieces of several curves, in order."""
    return [piece for curve in curves for piece in curve.pieces]


def arc_lengths(piece: Array) -> Array:
    """Measure the distance along a piece to each of its points."""
    du, dv = np.diff(piece, axis=0).T
    return np.concatenate([[0.0], np.cumsum(np.hypot(du, dv))])


def as_complex(points: Array) -> Array:
    """Write (..., 2) points as the numbers u + vj, which have angles."""
    return np.asarray(points @ [1, 1j])
