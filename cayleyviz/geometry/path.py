"""Paths: chains of arcs, which Möbius maps take to chains of arcs."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from cayleyviz.errors import NoInverseError, pole
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.points import Coordinates, is_infinity
from cayleyviz.sampling.arcs import point_on, trace_chains
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Array
from cayleyviz.storage import VERSION, State, dump_scalar, load_scalar, read_version

if TYPE_CHECKING:
    from cayleyviz.geometry.plane import Plane


@dataclass(frozen=True, repr=False)
class Path:
    """A chain of arcs of cycles, from `Plane.arc` or `Plane.polygon`. ``g(path)`` is its image.

    >>> plane = cv.Plane("elliptic")
    >>> plane.cayley()(plane.polygon([0, 1j, math.inf], closed=False))
    <Path through [(0.0, -1.0), (0.0, 0.0), (0.0, 1.0)], in the elliptic plane>
    """

    #: The plane that it lies in.
    plane: Plane
    #: The vertices, with a point of each arc between them. A closed path ends where it starts.
    _points: tuple[Any, ...]
    #: A point that tells the outside of a closed path. Maps move it too.
    _outside: Any = None

    @property
    def vertices(self) -> list[Coordinates | float]:
        """The ends of the arcs in order, each once; ``math.inf`` may be among them."""
        return list(self._points[: None if self._outside is None else -1 : 2])

    @property
    def cycles(self) -> list[Cycle]:
        """The cycle that each arc lies on."""
        starts = range(0, len(self._points) - 1, 2)
        return [self.plane.cycles(through=self._points[k : k + 3])[0] for k in starts]

    def trace(self, window: Sequence[float] = (-3, 3, -3, 3), tol: float = 1e-3) -> Curve:
        """Return the points to draw inside a window, from the start to the end."""
        return trace_chains([self.plane.sigma], [chain_of(self)[0]], Window.read(window), tol)[0]

    def __repr__(self) -> str:
        return f"<Path through {self.vertices}, in the {self.plane.geometry} plane>"

    def __getstate__(self) -> State:
        rows = [[*map(dump_scalar, _homogeneous(x))] for x in (*self._points, self._outside) if x]
        return {"version": VERSION, "plane": self.plane, "points": rows}

    def __setstate__(self, state: State) -> None:
        read_version(state)
        rows = state["points"]
        points = tuple((load_scalar(u), load_scalar(v)) if w else math.inf for u, v, w in rows)
        count = len(points) - 1 | 1  # a chain has an odd number, and then may come the outside
        vars(self).update(vars(Path(state["plane"], points[:count], *points[count:])))


def _homogeneous(point: Any) -> tuple[Any, ...]:
    return (0, 0, 0) if point is None or is_infinity(point) else (*point, 1)


def chain_of(path: Path) -> tuple[Array, Any]:
    """Give a path's points as `sampling.arcs` takes them, and the one outside if it is closed."""
    points, outside = path._points, path._outside  # noqa: SLF001
    rows = np.array([[*map(to_float, _homogeneous(x))] for x in (*points, outside)])
    return rows[:-1], outside and rows[-1]


def image_of(path: Path, g: Callable[[Any], Any]) -> Path:
    """Map each point. Only the elliptic plane has a single point at infinity for all its poles."""
    plane, points, outside = path.plane, path._points, path._outside  # noqa: SLF001

    def image(x: Any) -> Any:
        with suppress(NoInverseError):
            return y if is_infinity(y := g(x)) else tuple(z + 0 for z in y)
        return math.inf if plane.sigma == -1 else None

    images = list(map(image, points))
    for k in range(1, len(points), 2):
        for b in (2, 3, 4, 5) if images[k] is None else ():  # any other point of the arc will do
            u, v, w = point_on(plane.sigma, [*map(_homogeneous, points[k - 1 : k + 2])], 1, b)
            images[k] = images[k] or (image((u / w, v / w)) if w != 0 else None)
    if None in images:
        raise pole(points[images.index(None)])
    return Path(plane, tuple(images), outside and image(outside))
