"""A formula as straight-line code, and the ways to run it: on floats, in NumPy, in numba.

All ways do the same steps. The quick ones, Python's floats and numba, cannot notice an overflow, so
they hand any input of an extreme size to NumPy, which can, and which then turns to `Wide` numbers.
"""

import math
import time
from collections.abc import Callable, Sequence
from functools import cached_property, partial
from operator import attrgetter
from typing import Any

import numpy as np

from cayleyviz.kernels.recording import Recorded, Steps, Tape
from cayleyviz.kernels.rows import BLOCK, Rows, blocks, shape_of_values
from cayleyviz.scalars import wide
from cayleyviz.scalars.floats import common_shape
from cayleyviz.scalars.protocol import Array, Bindings, Shape
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.wide import Wide

#: Rows from which a compiled loop is worth calling, and from which one call pays for compiling.
LARGE, HUGE = 100_000, 50_000_000
#: About what compiling costs, for up to 32 inputs. It waits until NumPy has taken as long.
SECONDS_TO_COMPILE = 2.0

_JUST_FLOAT = frozenset([float])


class Program:
    """The numeric backend's form of a formula. See `Runnable`. No `slack` means no error bounds."""

    def __init__(self, formula: Steps, arity: int, slack: float = 0.0, width: int = 0) -> None:
        self._tape = tape = Tape(arity)
        results = formula(*(Rounded.given(x, slack) if slack else x for x in tape.inputs))
        finish = attrgetter("value") if width else Rounded.settled
        self._results = [finish(y) if isinstance(y, Rounded) else y for y in results]
        if width:  # a NaN in the point or in one result spreads to all
            names = {x.name for x in (*tape.inputs[-width:], *self._results) if type(x) is Recorded}
            nan = sum(Recorded(tape, name) for name in sorted(names))
            self._results = [y + tape.record("({} * 0.0)", tape.name(nan)) for y in self._results]
        self._largest, self._seconds_in_numpy = tape.safe_size(), 0.0
        self._loops: dict[tuple[Any, ...], Callable[..., int]] = {}

    def __call__(self, values: Sequence[Any]) -> Sequence[Any]:
        if _JUST_FLOAT.issuperset(map(type, values)) and (results := self._on_floats(*values)):
            return results
        shape = shape_of_values(values)
        if math.prod(shape) > BLOCK and not any(isinstance(x, Wide) for x in values):
            columns = list(np.empty((len(self._results), *shape), np.result_type(*values, float)))
            if self._fill(columns, values, None, shape):
                return tuple(columns)
        return tuple(map(wide.compact, wide.in_range(self._on_anything, values)))

    def over(self, points: Array, values: Sequence[Any], arrays: Bindings) -> Array:
        kinds = [x.mantissa if isinstance(x, Wide) else x for x in values if type(x) is not float]
        shape = common_shape(points.shape[:-1], *map(np.shape, kinds))
        is_complex = any(map(np.iscomplexobj, (points, *kinds)))
        out = np.empty((*shape, len(self._results)), complex if is_complex else float)
        if points.size > points.shape[-1] and math.prod(shape) > BLOCK:
            self._fill([out], values, points, shape)
            return out
        points = points.astype(out.dtype, copy=False)
        columns = [points[..., k] for k in range(points.shape[-1])]
        run = self if math.prod(shape) > BLOCK else partial(wide.in_range, self._on_anything)
        for k, y in enumerate(run([*values, *columns])):
            out[..., k] = wide.narrow(y)
        return out

    @cached_property
    def unguarded(self) -> Steps:
        """The bare steps, which overflow as Python's floats or NumPy's arrays do."""
        return self._tape.function(self._results)

    @cached_property
    def _on_floats(self) -> Steps:
        fits = "({1!r} < {0} < {2!r} or not {0} or -{2!r} < {0} < -{1!r})"
        tests = (fits.format(x.name, 1 / self._largest, self._largest) for x in self._tape.inputs)
        return self._tape.function(self._results, " and ".join(tests) or "True")

    @cached_property
    def _on_anything(self) -> Steps:
        return self._tape.function(self._results, root=wide.sqrt, where=wide.where)

    def _fill(self, outs: list[Array], values: Sequence[Any], points: Any, shape: Shape) -> bool:
        """Compute block by block, and tell whether every result fits a float."""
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

        suits_numba = count >= LARGE and dtype.kind == "f" and all(map(self._suits_numba, values))
        has_paid = self._seconds_in_numpy >= SECONDS_TO_COMPILE * max(1, len(values) / 32) ** 2
        if not (suits_numba and (has_paid or count >= HUGE)):
            start = time.perf_counter()
            with_numpy(0, count)
            self._seconds_in_numpy += time.perf_counter() - start if suits_numba else 0
            return not any(overflows)

        from cayleyviz.kernels import loops

        widths = tuple(source.width for source in sources), tuple(x.shape[1] for x in targets)
        if widths not in self._loops:
            body = self._tape.lines(self._results)
            self._loops[widths] = loops.compiled_loop(body, *widths, self._largest)

        def with_numba(rows: slice) -> None:
            arguments = [source.block(rows, dtype) for source in sources]
            arguments += [target[rows].ravel() for target in targets]
            if self._loops[widths](rows.stop - rows.start, *arguments):
                with_numpy(rows.start, rows.stop)

        loops.in_threads(with_numba, count)
        return not any(overflows)

    def _suits_numba(self, x: Any) -> bool:
        is_plain = isinstance(x, float) and (not x or 1 / self._largest < abs(x) < self._largest)
        return is_plain or isinstance(x, np.ndarray)
