"""Walk broadcast arrays a block of rows at a time, so that no operation needs much memory."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import Any

import numpy as np

from cayleyviz.scalars.floats import common_shape
from cayleyviz.scalars.protocol import Array, Shape
from cayleyviz.scalars.wide import Wide

#: Few enough rows for NumPy's temporaries to stay in the cache.
BLOCK = 8_192
_SHAPED = (np.ndarray, Wide)


def blocks(start: int, stop: int, size: int = BLOCK) -> Iterator[slice]:
    """Cut a range of rows into blocks of nearly equal length, none longer than `size`."""
    length = stop - start
    count = max(1, (length + size - 1) // size)
    cuts = (start + length * k // count for k in range(count + 1))
    return (slice(first, last) for first, last in pairwise(cuts))


class Rows:
    """One input, broadcast to a shape and read a block at a time.

    Give a `width` if the last axis holds the numbers of one row, as it does for points.
    """

    def __init__(self, value: Any, shape: Shape, width: int | None = None) -> None:
        #: How many numbers a row has. A single number, which all rows share, has none.
        self.width = 0
        self._value = value
        self._exponents: Rows | None = None
        if not (isinstance(value, _SHAPED) and value.shape):
            return
        if isinstance(value, Wide):
            self._exponents = Rows(value.exponent, shape)
            value = value.mantissa

        self.width = width or 1
        whole_shape = (*shape, width) if width else shape
        whole = value if value.shape == whole_shape else np.broadcast_to(value, whole_shape)
        flattens_without_copy = whole.flags.c_contiguous or whole.ndim == 1
        self._value = whole.reshape(-1) if flattens_without_copy else whole

    def block(self, rows: slice, dtype: Any = None) -> Any:
        """Give the rows as one flat, contiguous array; or the single number."""
        if self.width == 0:
            return self._value
        flat = self._value if self._value.ndim == 1 else self._value.flat
        numbers = flat[rows.start * self.width : rows.stop * self.width]
        block = np.ascontiguousarray(numbers, dtype)
        if not block.flags.aligned:
            block = block.copy()
        if self._exponents is None:
            return block
        return Wide(block, self._exponents.block(rows, np.int64))

    def columns(self, rows: slice, dtype: Any) -> list[Any]:
        """Give the rows as an array for each of their numbers."""
        block = self.block(rows, dtype)
        if self.width <= 1:
            return [block]
        return list(block.reshape(-1, self.width).T.copy())


def shape_of_values(values: Sequence[Any]) -> Shape:
    """Give the shape that the arrays among these scalars broadcast to."""
    return common_shape(*[x.shape for x in values if isinstance(x, _SHAPED)])


def as_images(columns: Sequence[Any], points: Array) -> Array:
    """Stack the coordinates of the images of points. A row is NaN throughout, or nowhere."""
    shape = np.broadcast_shapes(points.shape[:-1], *map(np.shape, columns))
    rows = np.stack([np.broadcast_to(column, shape) for column in columns], axis=-1)
    is_defined = np.isfinite(points).all(axis=-1) & ~np.isnan(rows).any(axis=-1)
    return np.where(is_defined[..., None], rows, np.nan)
