"""Run code on numbers and arrays, in whichever way is quickest. All ways give the same bits.

| Input | Short code | Long code |
|---|---|---|
| Floats | Python | Machine code |
| Real arrays longer than a block | A compiled loop | A compiled loop |
| Anything else | NumPy | NumPy |

Only NumPy notices that a step leaves the range of floats. So the other ways hand any extreme input
to NumPy, which then turns to `Wide` numbers if it must.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.kernels.code import Check, Code
from cayleyviz.kernels.complex_code import in_real_parts
from cayleyviz.kernels.lazy import lazy
from cayleyviz.kernels.machine_code import compile_loop, compile_row
from cayleyviz.kernels.python_source import python_function
from cayleyviz.kernels.recording import Steps, Tape, nan_or_zero
from cayleyviz.kernels.rows import BLOCK, Rows, blocks, shape_of_values
from cayleyviz.kernels.threads import in_threads
from cayleyviz.scalars import wide
from cayleyviz.scalars.floats import are_floats, common_shape, has_complex_type
from cayleyviz.scalars.protocol import Array, Bindings, Shape
from cayleyviz.scalars.rounding import Rounded, bounded
from cayleyviz.scalars.wide import Wide

#: Gives the results for single numbers, or None where its `Check` fails.
OnNumbers: TypeAlias = Callable[[Sequence[Any]], tuple[Any, ...] | None]

#: From so many steps on, machine code saves more than it costs to hand it the numbers.
LONG_CODE = 100
#: Complex code has four times the steps. From more than these, compiling it would be felt.
_LONGEST_COMPLEX = 2_500
#: How many numbers a thread reads and writes at a time.
_NUMBERS_PER_TURN = 2**20


def record_program(formula: Steps, arity: int, slack: float, width: int) -> "Program":
    """Record a formula whose inputs are off by `slack`, and whose last `width` are a point."""
    tape = Tape(arity)
    results = map(bounded, formula(*(Rounded.given(x, slack) for x in tape.inputs)))
    if width == 0:
        return Program(tape.code([y.settled() for y in results]))
    # An image stays as it was computed. A NaN in the point, or in one result, spreads to all.
    values = [y.value for y in results]
    spoiler = nan_or_zero([*tape.inputs[-width:], *values])
    return Program(tape.code([y + spoiler for y in values]))


class Program:
    """The numeric backend's form of a formula. See `Runnable`."""

    def __init__(self, code: Code) -> None:
        self.code = code
        self._loop_for = lru_cache(maxsize=8)(partial(compile_loop, code))

    def __call__(self, values: Sequence[Any]) -> Sequence[Any]:
        if are_floats(values):
            results = self._checking_inputs(values)
            if results is not None:
                return results

        shape = shape_of_values(values)
        if self._gains_by_blocks(values, shape):
            dtype = complex if has_complex_type(values) else float
            columns = np.empty((len(self.code.results), *shape), dtype)
            sources = [Rows(value, shape) for value in values]
            targets = [column.reshape(-1, 1) for column in columns]
            if self._fill(targets, sources, values):
                return self._real_where_they_should_be(columns, values)
        return tuple(map(wide.compact, self._in_numpy(values)))

    def over(self, points: Array, values: Sequence[Any], arrays: Bindings) -> Array:
        width = points.shape[-1]
        shape = common_shape(points.shape[:-1], shape_of_values(values))
        dtype = complex if has_complex_type([points, *values]) else float
        images = np.empty((*shape, len(self.code.results)), dtype)

        if math.prod(shape) > BLOCK:
            sources = [Rows(value, shape) for value in values]
            if points.size == width:  # one point, which all rows share
                sources += [Rows(coordinate, shape) for coordinate in points.astype(dtype).flat]
            else:
                sources.append(Rows(points, shape, width))
            self._fill([images.reshape(-1, images.shape[-1])], sources, values)
            return images

        points = points.astype(dtype, copy=False)
        coordinates = [points[..., k] for k in range(width)]
        for k, column in enumerate(self._in_numpy([*values, *coordinates])):
            images[..., k] = wide.narrow(column)
        return images

    def on_floats(self, check: Check | None) -> OnNumbers:
        """Make the quickest function of single floats."""
        if len(self.code.steps) < LONG_CODE:
            return python_function(self.code, check)
        return compile_row(self.code, check) or python_function(self.code, check)

    def on_complex(self, check: Check | None) -> OnNumbers:
        """Make the quickest function of single complex numbers."""
        is_worth_compiling = LONG_CODE <= len(self.code.steps) <= _LONGEST_COMPLEX
        code = in_real_parts(self.code) if is_worth_compiling else None
        on_parts = compile_row(code, check) if code else None
        if on_parts is None:
            return python_function(self.code, check)

        def run(values: Sequence[Any]) -> tuple[Any, ...] | None:
            parts = on_parts(np.array(values, complex).view(float).tolist())
            return None if parts is None else tuple(map(complex, parts[::2], parts[1::2]))

        return run

    @lazy
    def _checking_inputs(self) -> OnNumbers:
        return self.on_floats(Check.INPUTS)

    @lazy
    def _on_anything(self) -> Callable[[Sequence[Any]], Sequence[Any]]:
        return python_function(self.code, root=wide.sqrt, where=wide.where)

    def _in_numpy(self, values: Sequence[Any]) -> Sequence[Any]:
        return wide.in_range(self._on_anything, values)

    def _real_where_they_should_be(self, columns: Array, values: Sequence[Any]) -> Sequence[Any]:
        """Complex inputs make whole blocks complex. One row tells which results are real."""
        if columns.dtype.kind == "f":
            return tuple(columns)
        trial = self._in_numpy([np.asarray(value).flat[0] for value in values])
        pairs = zip(columns, trial, strict=True)
        return tuple(column if has_complex_type([y]) else column.real for column, y in pairs)

    def _gains_by_blocks(self, values: Sequence[Any], shape: Shape) -> bool:
        # With a step and a sign for each result there are no temporaries to save, and a result
        # that is one of the inputs is better left uncopied.
        has_temporaries = len(self.code.steps) > 2 * len(self.code.results)
        is_long = math.prod(shape) > BLOCK
        return is_long and has_temporaries and not wide.has_wide(values)

    def _fill(self, targets: list[Array], sources: list[Rows], values: Sequence[Any]) -> bool:
        """Compute the rows of the targets, and tell whether every result fits a float."""
        count = len(targets[0])
        dtype = targets[0].dtype
        overflows = []

        def with_numpy(rows: slice) -> None:
            for block in blocks(rows.start, rows.stop):
                inputs = [column for source in sources for column in source.columns(block, dtype)]
                columns = [column for target in targets for column in target[block].T]
                for column, result in zip(columns, self._in_numpy(inputs), strict=True):
                    overflows.append(isinstance(wide.compact(result), Wide))
                    column[:] = wide.narrow(result)

        source_widths = tuple(source.width for source in sources)
        target_widths = tuple(target.shape[1] for target in targets)
        are_real = dtype.kind == "f" and not wide.has_wide(values)
        loop = self._loop_for(source_widths, target_widths) if are_real else None
        if loop is None:
            with_numpy(slice(0, count))
            return not any(overflows)

        def with_loop(rows: slice) -> None:
            arrays = [np.asarray(source.block(rows, float), float) for source in sources]
            arrays += [target[rows] for target in targets]
            if not loop(rows.stop - rows.start, arrays):
                with_numpy(rows)

        numbers_per_row = sum(source_widths + target_widths)
        rows_per_turn = max(2 * BLOCK, _NUMBERS_PER_TURN // numbers_per_row)
        in_threads(with_loop, list(blocks(0, count, rows_per_turn)))
        return not any(overflows)
