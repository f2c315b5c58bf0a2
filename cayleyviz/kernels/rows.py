"""Walk broadcast arrays a block of rows at a time, so that no operation needs much memory."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from cayleyviz.scalars.protocol import Array, Shape
from cayleyviz.scalars.wide import Wide

#: Few enough rows for NumPy's temporaries to stay in the cache.
BLOCK = 8_192


def blocks(start: int, stop: int, size: int = BLOCK) -> Iterator[slice]:
    """Cut a range of rows into blocks."""
    return (slice(first, min(first + size, stop)) for first in range(start, stop, size))


class Rows:
    """One input, read a block at a time. It has `width` numbers a row; a constant has none."""

    def __init__(self, value: Any, shape: Shape, width: int | None = None) -> None:
        self.width = (width or 1) if np.shape(value) else 0
        self._exponents = None
        if self.width and isinstance(value, Wide):
            value, self._exponents = value.mantissa, Rows(value.exponent, shape)
        if self.width:
            whole = np.broadcast_to(value, (*shape, width) if width else shape)
            value = whole.reshape(-1) if whole.flags.c_contiguous or whole.ndim == 1 else whole
        self._value = value

    def block(self, rows: slice, dtype: Any = None) -> Any:
        """The rows as one flat, contiguous array."""
        if not self.width:
            return self._value
        flat = self._value if self._value.ndim == 1 else self._value.flat
        part = flat[rows.start * self.width : rows.stop * self.width]
        block = np.require(part, dtype, ["C", "A"])
        return Wide(block, self._exponents.block(rows, np.int64)) if self._exponents else block

    def columns(self, rows: slice, dtype: Any) -> list[Any]:
        """The rows as an array for each of their numbers."""
        block = self.block(rows, dtype)
        return list(block.reshape(-1, self.width).T.copy()) if self.width > 1 else [block]


def shape_of_values(values: Sequence[Any]) -> Shape:
    """The shape that the arrays among these scalars broadcast to."""
    shapes = [x.shape for x in values if isinstance(x, np.ndarray | Wide)]
    return np.broadcast_shapes(*shapes) if any(shapes) else ()


def as_images(columns: Sequence[Any], points: Array) -> Array:
    """Stack the coordinates of the images of points. A row is NaN throughout, or nowhere."""
    rows = np.stack(np.broadcast_arrays(*columns, np.empty(points.shape[:-1]))[:-1], axis=-1)
    is_defined = np.isfinite(points).all(axis=-1) & ~np.isnan(rows).any(axis=-1)
    return np.where(is_defined[..., None], rows, np.nan)
