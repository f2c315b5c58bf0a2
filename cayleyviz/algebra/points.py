"""Arrays of points, and the shapes of arrays that must fit together."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from cayleyviz.backends.protocol import Array
from cayleyviz.errors import InvalidValueError
from cayleyviz.scalars.floats import numeric_array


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
