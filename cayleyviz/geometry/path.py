"""Paths: chains of arcs, which Möbius maps take to chains of arcs."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.errors import NoInverseError, pole, wrong_type
from cayleyviz.geometry.base import BasePlane, algebra_of_plane, check_plane
from cayleyviz.geometry.cycle import Cycle, make_cycle
from cayleyviz.geometry.cycles.conditions import cycles_meeting
from cayleyviz.geometry.points import Coordinates, is_infinity, read_points
from cayleyviz.sampling.arcs import point_on, trace_chains
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Array
from cayleyviz.storage import VERSION, State, dump_scalar, load_scalar, read_version

#: A point of a path: its coordinates, or ``math.inf``.
Node: TypeAlias = Coordinates | float
#: Parameters of other points on an arc, to try when its middle point is a pole.
_SPARE_PARAMETERS = (2, 3, 4, 5)


class Path:
    """A chain of arcs of cycles, open or closed.

    Get one from `Plane.arc` or `Plane.polygon`; the constructor is not for users. ``g(path)`` is
    its image under a `Moebius`, and `plot_cycle` draws it.

    Examples
    --------
    >>> import cayleyviz as cv, math
    >>> plane = cv.Plane("elliptic")
    >>> plane.cayley()(plane.polygon([0, 1j, math.inf], closed=False))
    <Path through [(0.0, -1.0), (0.0, 0.0), (0.0, 1.0)], in the elliptic plane>
    """

    def __init__(
        self, plane: BasePlane, _points: Sequence[Node], _outside: Node | None = None
    ) -> None:
        check_plane(plane)
        if not _is_chain(_points):
            advice = "make a path with Plane.arc or Plane.polygon"
            raise wrong_type("the points of a chain of arcs", _points, advice)
        self._plane = plane
        # The vertices, with a point of each arc between them. A closed path ends where it starts.
        self._points = tuple(_points)
        # A point that tells the outside of a closed path. Maps move it too.
        self._outside = _outside

    @property
    def plane(self) -> Any:
        """The `Plane` that it lies in."""
        return self._plane

    @property
    def vertices(self) -> list[Any]:
        """The ends ``(u, v)`` of the arcs in order, each once; ``math.inf`` may be among them.

        Examples
        --------
        >>> import cayleyviz as cv, math
        >>> cv.Plane("elliptic").polygon([-1, 1, math.inf]).vertices
        [(-1.0, 0.0), (1.0, 0.0), inf]
        """
        ends = list(self._points[::2])
        is_closed = self._outside is not None
        return ends[:-1] if is_closed else ends

    @property
    def cycles(self) -> list[Cycle]:
        """The cycle that each arc lies on.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").arc(2, 2j, -2).cycles
        [<Cycle: circle about (0, 0) of radius 2, in the elliptic plane>]
        """
        algebra = algebra_of_plane(self._plane)
        cycles = []
        for arc in _arcs(self._points):
            solutions = cycles_meeting(algebra, through=read_points(algebra.backend, arc))
            cycles.append(make_cycle(self._plane, solutions[0]))
        return cycles

    def trace(self, window: Sequence[float] = (-3, 3, -3, 3), tol: float = 1e-3) -> Curve:
        """Return the points to draw, from the start to the end.

        Parameters
        ----------
        window : (left, right, bottom, top)
            The part of the plane to trace.
        tol : float
            How far the polylines may stray from the true curve.

        Returns
        -------
        Curve
            A polyline for each stretch of the path that lies in the window.

        Raises
        ------
        TypeError
            If the path has symbols.
        ValueError
            If the window or the tolerance is not valid.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> (piece,) = cv.Plane("elliptic").arc(2, 2j, -2).trace().pieces
        >>> piece[0], piece[-1]
        (array([2., 0.]), array([-2.,  0.]))
        """
        chain, _ = chain_of(self)
        (curve,) = trace_chains([self._plane.sigma], [chain], Window.read(window), tol)
        return curve

    def __eq__(self, other: object) -> bool:
        """Tell whether `other` is a path that holds the very same points.

        Paths that were made in different ways may differ in the points between their vertices.
        Compare their `vertices` and `cycles` instead.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.arc(1, 1j, -1) == plane.arc(1, 1j, -1)
        True
        """
        if not isinstance(other, Path):
            return NotImplemented
        return self._key() == other._key()

    def __hash__(self) -> int:
        return hash(self._key())

    def _key(self) -> tuple[object, ...]:
        return self._plane, self._points, self._outside

    def __repr__(self) -> str:
        return f"<Path through {self.vertices}, in the {self._plane.geometry} plane>"

    def __getstate__(self) -> State:
        """Store the chain, which has an odd number of points, and after it any point outside."""
        points = self._points if self._outside is None else (*self._points, self._outside)
        rows = [[dump_scalar(x) for x in _homogeneous(point)] for point in points]
        return {"version": VERSION, "plane": self._plane, "points": rows}

    def __setstate__(self, state: State) -> None:
        read_version(state)
        points = [_load_point(*row) for row in state["points"]]
        has_outside = len(points) % 2 == 0
        outside = points.pop() if has_outside else None
        Path.__init__(self, state["plane"], points, outside)


def _is_chain(points: object) -> bool:
    """Tell whether these are the 2n + 1 points of n arcs."""
    if not isinstance(points, (list, tuple)) or len(points) < 3 or len(points) % 2 == 0:
        return False
    return all(isinstance(point, (list, tuple)) or is_infinity(point) for point in points)


def _arcs(points: Sequence[Node]) -> list[Sequence[Node]]:
    """Give the start, the middle point and the end of each arc."""
    return [points[start : start + 3] for start in range(0, len(points) - 1, 2)]


def _homogeneous(point: Any) -> tuple[Any, ...]:
    """Write a point as `sampling.arcs` does: (u, v, 1), or (0, 0, 0) for infinity."""
    return (0, 0, 0) if is_infinity(point) else (*point, 1)


def _load_point(u: Any, v: Any, weight: int) -> Node:
    return math.inf if weight == 0 else (load_scalar(u), load_scalar(v))


def _contents(path: Path) -> tuple[tuple[Node, ...], Node | None]:
    return path._points, path._outside  # noqa: SLF001


def chain_of(path: Path) -> tuple[Array, Any]:
    """Give a path's points as `sampling.arcs` takes them; and the one outside, or None if open."""

    def row(point: Node) -> list[float]:
        return list(map(to_float, _homogeneous(point)))

    points, outside = _contents(path)
    chain = np.array([row(point) for point in points])
    return chain, (None if outside is None else np.array(row(outside)))


def image_of_path(path: Path, g: Callable[[Any], Any]) -> Path:
    """Map each point of a path."""
    sigma = path.plane.sigma
    points, outside = _contents(path)

    def image(point: Node) -> Any:
        """None stands for a pole. Only the elliptic plane has one point at infinity for all."""
        try:
            moved = g(point)
        except NoInverseError:
            return math.inf if sigma == -1 else None
        if is_infinity(moved):
            return moved
        u, v = moved
        return u + 0, v + 0  # adding 0 turns -0.0 into 0.0

    def image_of_another_point(arc: Sequence[Node]) -> Any:
        rows = [_homogeneous(point) for point in arc]
        for parameter in _SPARE_PARAMETERS:
            u, v, weight = point_on(sigma, rows, 1, parameter)
            moved = None if weight == 0 else image((u / weight, v / weight))
            if moved is not None:
                return moved
        return None

    images = [image(point) for point in points]
    for middle in range(1, len(points), 2):
        if images[middle] is None:
            images[middle] = image_of_another_point(points[middle - 1 : middle + 2])
    if None in images:
        raise pole(points[images.index(None)])
    return Path(path.plane, images, None if outside is None else image(outside))
