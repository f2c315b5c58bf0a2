"""A formula as straight-line code, and the ways to run it: on floats, in NumPy, in numba.

All ways do the same steps. The quick ones, Python's floats and numba, cannot notice an overflow, so
they hand any input of an extreme size to NumPy, which can, and which then turns to `Wide` numbers.
"""

import math
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any

import numpy as np

from cayleyviz.backends.protocol import Array, Bindings, Scalar
from cayleyviz.kernels.recording import Recorded, Tape
from cayleyviz.kernels.rows import BLOCK, Rows, blocks, common_shape
from cayleyviz.scalars import wide
from cayleyviz.scalars.rounding import Result, Rounded
from cayleyviz.scalars.wide import Wide

#: Compiling takes a second or more. So it waits for a large array that follows others with so many
#: numbers in their results, or for one that is huge.
LARGE, NUMBERS_BEFORE, ROWS_AT_ONCE = 100_000, 2_000_000, 20_000_000

_JUST_FLOAT = frozenset([float])


class Program:
    """The numeric backend's form of a formula. See `Runnable`.

    With no `result` it is bare arithmetic, which carries no error bounds.
    """

    def __init__(
        self,
        formula: Callable[..., Sequence[Scalar]],
        arity: int,
        width: int,
        result: Result | None,
    ) -> None:
        self._tape = Tape(arity)
        inputs = self._tape.inputs
        outputs = formula(*(Rounded.given(x, result.slack) if result else x for x in inputs))
        self._results = [result.read(y) if result else y for y in outputs]
        if result is Result.POINT:
            names = {
                x.name for x in (*inputs[arity - width :], *self._results) if type(x) is Recorded
            }
            varying = [Recorded(self._tape, name) for name in sorted(names)]
            undefined = sum(varying[1:], varying[0]).zero_or_nan() if varying else 0
            self._results = [y + undefined for y in self._results]
        self._largest = self._tape.safe_size()
        self._numbers_so_far = 0
        self._loops: dict[tuple[Any, ...], Callable[..., int]] = {}

    def __call__(self, values: Sequence[Scalar]) -> tuple[Scalar, ...]:
        if _JUST_FLOAT.issuperset(map(type, values)) and (results := self._on_floats(*values)):
            return results
        shape = common_shape(values)
        if math.prod(shape) > BLOCK and not any(isinstance(x, Wide) for x in values):
            columns = list(np.empty((len(self._results), *shape), np.result_type(*values, float)))
            if self._fill(columns, values, None, shape):
                return tuple(columns)
        return tuple(map(wide.compact, wide.in_range(self._on_anything, values)))

    def over(self, points: Array, values: Sequence[Scalar], bindings: Bindings) -> Array:
        shape = np.broadcast_shapes(common_shape(values), points.shape[:-1])
        kinds = (x.mantissa if isinstance(x, Wide) else x for x in values)
        out = np.empty((*shape, len(self._results)), np.result_type(float, points, *kinds))
        if points.size == points.shape[-1]:
            self._fill([out], [*values, *points.astype(out.dtype).ravel().tolist()], None, shape)
        else:
            self._fill([out], values, points, shape)
        return out

    @cached_property
    def _on_floats(self) -> Callable[..., tuple[Scalar, ...]]:
        fits = "({1!r} < {0} < {2!r} or not {0} or -{2!r} < {0} < -{1!r})"
        tests = (fits.format(x.name, 1 / self._largest, self._largest) for x in self._tape.inputs)
        return self._tape.function(self._results, " and ".join(tests) or "True")

    @cached_property
    def _on_anything(self) -> Callable[..., tuple[Scalar, ...]]:
        return self._tape.function(self._results, sqrt=wide.sqrt, where=wide.where)

    def _fill(
        self,
        outs: list[Array],
        values: Sequence[Scalar],
        points: Array | None,
        shape: tuple[int, ...],
    ) -> bool:
        """Compute block by block, and tell whether every result fitted a float."""
        count, dtype = math.prod(shape), outs[0].dtype
        sources = [Rows(x, shape) for x in values]
        sources += [] if points is None else [Rows(points, shape, points.shape[-1])]
        targets = [out.reshape(count, math.prod(out.shape[len(shape) :])) for out in outs]
        overflows = []

        def with_numpy(start: int, stop: int) -> None:
            for rows in blocks(start, stop):
                arguments = [x for source in sources for x in source.columns(rows, dtype)]
                columns = (column for target in targets for column in target[rows].T)
                results = wide.in_range(self._on_anything, arguments)
                for column, y in zip(columns, results, strict=True):
                    overflows.append(isinstance(wide.compact(y), Wide))
                    column[:] = wide.narrow(y)

        pays = count >= ROWS_AT_ONCE or (count >= LARGE and self._numbers_so_far >= NUMBERS_BEFORE)
        self._numbers_so_far += count * len(self._results) if count >= LARGE else 0
        if not (pays and dtype.kind == "f" and all(map(self._suits_numba, values))):
            with_numpy(0, count)
            return not any(overflows)

        from cayleyviz.kernels import loops

        widths = tuple(source.width for source in sources), tuple(x.shape[1] for x in targets)
        if widths not in self._loops:
            lines = loops.loop_source(self._tape.lines(self._results), *widths, self._largest)
            self._loops[widths] = loops.compiled(lines, *widths)

        def with_numba(rows: slice) -> None:
            arguments = [source.block(rows, dtype) for source in sources]
            arguments += [target[rows].ravel() for target in targets]
            if self._loops[widths](rows.stop - rows.start, *arguments):
                with_numpy(rows.start, rows.stop)

        loops.in_threads(with_numba, count)
        return not any(overflows)

    def _suits_numba(self, value: Scalar) -> bool:
        if isinstance(value, float):
            return not value or 1 / self._largest < abs(value) < self._largest
        return isinstance(value, np.ndarray)
