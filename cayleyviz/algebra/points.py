"""Run one formula on a single point or on an array of points, on either backend."""

from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from cayleyviz.backends.protocol import Array, Backend, Formula, Scalar
from cayleyviz.backends.rounding import Rounded
from cayleyviz.backends.scalars import numeric_array
from cayleyviz.errors import InvalidValueError, NoInverseError, describe


def at_point(backend: Backend, formula: Formula, point: Sequence[Any]) -> list[Scalar]:
    """Evaluate on coordinates that the backend takes as they are. A lone pole is an error."""
    coordinates = [backend.coerce(x) for x in point]
    if any(isinstance(x, float | complex) and not np.isfinite(x) for x in coordinates):
        raise InvalidValueError(f"expected a finite point, got {describe(point)}")
    with suppress(NoInverseError), np.errstate(all="ignore"):
        values = [backend.tidy(x) for x in formula(*map(backend.track, coordinates))]
        if not any(isinstance(x, float | complex) and np.isnan(x) for x in values):
            return values
    raise NoInverseError(f"expected a point where the result is finite, got {describe(point)}")


def read_points(points: Any, widths: Sequence[int]) -> Array:
    """View as an array whose last axis has one of these lengths."""
    array = numeric_array(points)
    if not array.ndim or array.shape[-1] not in widths:
        shapes = " or ".join(f"(..., {width})" for width in widths)
        raise InvalidValueError(f"expected points of shape {shapes}, got shape {array.shape}")
    return array


def check_broadcast(*shapes: tuple[int, ...]) -> tuple[int, ...]:
    """Return the common shape, or refuse arrays that do not fit together."""
    try:
        return np.broadcast_shapes(*shapes)
    except ValueError:
        shown = " and ".join(str(shape) for shape in dict.fromkeys(shapes) if shape)
        raise InvalidValueError(f"expected arrays whose shapes broadcast, got {shown}") from None


def broadcast_points(points: Array, *shapes: tuple[int, ...]) -> Array:
    """View the points as one for each entry of parameters of these shapes."""
    return np.broadcast_to(points, (*check_broadcast(*shapes, points.shape[:-1]), points.shape[-1]))


def split(points: Array) -> list[Array]:
    """Split points into one array of doubles for each coordinate."""
    dtype = complex if points.dtype.kind == "c" else float
    return [points[..., i].astype(dtype) for i in range(points.shape[-1])]


def stack(values: Sequence[Rounded], points: Array) -> Array:
    """Join results along a last axis. A point is NaN throughout if any of it or its input is."""
    *columns, finite = np.broadcast_arrays(
        *(value.value for value in values), np.isfinite(points).all(axis=-1)
    )
    result: Array = np.stack(columns, axis=-1)
    result[~finite | np.isnan(result).any(axis=-1)] = np.nan
    return result
