"""Read users' points and real matrices, and run a formula over points."""

from typing import Any

import numpy as np

from cayleyviz.algebra.points import at_point, broadcast_points, read_points, split, stack
from cayleyviz.algebra.units import read_coordinates
from cayleyviz.backends.protocol import Array, Backend, Bindings, Formula, Scalar
from cayleyviz.backends.scalars import is_sympy_matrix, read_real
from cayleyviz.errors import InvalidValueError, describe


def is_single(points: Any) -> bool:
    """Tell a list of coordinates from an array, or a nested list, of points."""
    if isinstance(points, list | tuple):
        return not any(isinstance(x, list | tuple | np.ndarray) for x in points)
    return is_sympy_matrix(points)


def read_point(backend: Backend, point: Any) -> list[Scalar]:
    """Read the two coordinates of one point."""
    coordinates = read_coordinates(point)
    if len(coordinates) != 2:
        raise InvalidValueError(f"expected a point (u, v), got {describe(point)}")
    return [read_real(backend, x) for x in coordinates]


def read_plane_points(points: Any) -> Array:
    """View as a real (..., 2) array."""
    array = read_points(points, [2])
    if array.dtype.kind == "c":
        raise InvalidValueError("expected real points (u, v), got complex numbers")
    return array


def over_points(
    backend: Backend,
    formula: Formula,
    points: Any,
    bindings: Bindings | None = None,
    shape: tuple[int, ...] = (),
) -> Any:
    """Give a list for a single point and an array for many, or for parameters of some shape."""
    if is_single(points) and not shape:
        return at_point(backend, formula, read_point(backend, points))
    array = broadcast_points(read_plane_points(points), shape)
    return stack(backend.vectorize(formula, 2, bindings or {})(*split(array)), array)
