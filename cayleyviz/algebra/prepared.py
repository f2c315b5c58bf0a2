"""The one quick way for numeric operations.

An operation is a generic function of elements, the same that the symbolic backend runs. It is
recorded once for each pair of layouts, and its `Program` then serves single elements and arrays.
One that is too long to record runs as it is written.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, cast

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.coefficients import with_shape
from cayleyviz.algebra.elements import Element, Layout
from cayleyviz.algebra.packed import Packed, pack, unpack, without_zeros
from cayleyviz.algebra.structure import join
from cayleyviz.kernels.code import Check, Code
from cayleyviz.kernels.program import OnNumbers, Program
from cayleyviz.kernels.recording import Tape, TapeFullError
from cayleyviz.kernels.rows import shape_of_values
from cayleyviz.scalars.floats import common_shape
from cayleyviz.scalars.wide import in_range, narrow

#: An operation is recorded for operands of so many terms together: two dense ones in 6 dimensions.
MAX_RECORDED_TERMS = 128
#: A recording is given up at so many steps, which take a third of a second with compiling.
_MAX_STEPS = 20_000
#: All recordings are dropped when they hold so many steps together, which is some 50 MB.
_MAX_KEPT_STEPS = 250_000
_STEPS_OF_A_PLAN = 100  # what an empty recording weighs

_NO_OPERAND = Packed(cast(Layout, None), ())


class Prepared:
    """A function of one or two elements that is run on packed ones.

    It gives an element or a tuple of scalars, and may branch on blades but not on values. A
    polynomial needs only its results checked. One that divides or takes roots is wrong after an
    underflow too, and must ask for `Check.INPUTS`.
    """

    def __init__(self, function: Callable[..., Any], check: Check = Check.RESULTS) -> None:
        self.function = function
        self.check = check

    def run(self, x: Packed, y: Packed = _NO_OPERAND) -> Packed:
        """Apply a function that gives an element."""
        if not (x.shape or y.shape):
            plan = _PLANS[self, x.layout, y.layout]
            if plan is not None:
                values = plan.run_quickly(x.values + y.values)
                if values is not None:
                    return Packed(plan.layout, values)
        return self._run_in_general(x, y)

    def scalars(self, x: Packed) -> Sequence[Any]:
        """Apply a function that gives a tuple of scalars."""
        plan = _PLANS[self, x.layout, None]
        if plan is None:
            return list(map(narrow, in_range(lambda row: self.function(x.layout(row)), x.values)))
        values = None if x.shape else plan.run_quickly(x.values)
        return list(map(narrow, plan.program(x.values))) if values is None else values

    def _run_in_general(self, x: Packed, y: Packed) -> Packed:
        """Take arrays, extreme values and long elements."""
        shape = common_shape(x.shape, y.shape)
        # A zero that is only held for its place must not meet an infinity or a NaN.
        x = without_zeros(x)
        y = without_zeros(y)
        plan = _PLANS[self, x.layout, y.layout]
        if plan is None:
            result = self._run_unrecorded(x, y)
        else:
            values = tuple(map(narrow, plan.program(x.values + y.values)))
            result = Packed(plan.layout, values, shape_of_values(values))
        if result.shape == shape:
            return result
        return pack(with_shape(unpack(result), shape))

    def _run_unrecorded(self, x: Packed, y: Packed) -> Packed:
        operands = _elements(x.layout, y.layout, x.values + y.values)
        with np.errstate(all="ignore"):
            function = self._within_range if self.check is Check.INPUTS else self.function
            return pack(in_blocks(function, *operands).without_plain_zeros())

    def _within_range(self, x: Element) -> Element:
        result: Element = in_range(lambda row: self.function(x.form(row)), x.values)
        return result.map(narrow)


class _Plan:
    """An operation as it was recorded for certain layouts."""

    def __init__(self, code: Code, layout: Layout, check: Check) -> None:
        self.program = Program(code)
        #: The layout of the result, if that is an element.
        self.layout = layout
        # Sums overflow alike in every way of running them.
        self._check = check if check is Check.INPUTS or code.multiplies else None

    def run_quickly(self, values: tuple[Any, ...]) -> tuple[Any, ...] | None:
        """Run on single numbers. Give None if they are extreme."""
        try:
            return self._on_floats(values)
        except (TypeError, struct.error):  # complex numbers, which have no order and no C type
            return None if self._check is Check.INPUTS else self._on_complex(values)

    @cached_property
    def _on_floats(self) -> OnNumbers:
        return self.program.on_floats(self._check)

    @cached_property
    def _on_complex(self) -> OnNumbers:
        return self.program.on_complex(self._check)


class _Plans(dict[tuple[Prepared, Layout, Layout | None], _Plan | None]):
    """Records each plan when it is first asked for. None stands for one that is too long."""

    kept_steps = 0

    def __missing__(self, key: tuple[Prepared, Layout, Layout | None]) -> _Plan | None:
        plan = _record(*key)
        steps = _STEPS_OF_A_PLAN + (len(plan.program.code.steps) if plan else 0)
        if self.kept_steps + steps > _MAX_KEPT_STEPS:
            self.clear()
            self.kept_steps = 0
        self.kept_steps += steps
        self[key] = plan
        return plan


_PLANS = _Plans()


def _record(operation: Prepared, first: Layout, second: Layout | None) -> _Plan | None:
    arity = len(first.blades) + (len(second.blades) if second else 0)
    if arity > MAX_RECORDED_TERMS:
        return None
    tape = Tape(arity, capacity=_MAX_STEPS)
    try:
        result = operation.function(*_elements(first, second, tape.inputs))
    except TapeFullError:
        return None
    if not isinstance(result, Element):
        return _Plan(tape.code(result), first, operation.check)
    packed = pack(result.without_plain_zeros())
    return _Plan(tape.code(packed.values), packed.layout, operation.check)


def _elements(first: Layout, second: Layout | None, values: Sequence[Any]) -> list[Element]:
    """Build the operands from one row of values, in an algebra that holds them both."""
    x = first(values)
    if second is None:
        return [x]
    y = second(values[len(first.blades) :])
    algebra = x.algebra if x.algebra is y.algebra else join(x.algebra, y.algebra)
    return [Element(algebra, x.terms), Element(algebra, y.terms)]
