"""The one quick way for numeric operations.

An operation is a generic function of elements, the same that the symbolic backend runs. It is
recorded once for each pair of layouts, and its `Program` then serves single elements and arrays.
Until recording is worth its cost, or if the function is too long for it, the function itself runs.
It does the same steps, and so gives the same bits.
"""

from __future__ import annotations

import cmath
import struct
from collections import Counter
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.coefficients import with_shape
from cayleyviz.algebra.elements import Element, Layout
from cayleyviz.algebra.packed import Packed, canonical, pack, unpack
from cayleyviz.algebra.structure import join
from cayleyviz.kernels.code import Check, Code
from cayleyviz.kernels.lazy import lazy
from cayleyviz.kernels.program import LONG_CODE, OnNumbers, Program
from cayleyviz.kernels.recording import Tape, TapeFullError
from cayleyviz.kernels.rows import shape_of_values
from cayleyviz.scalars.floats import are_floats, common_shape
from cayleyviz.scalars.wide import in_range, narrow

#: An operation is recorded for operands of so many terms together: two dense ones in 6 dimensions.
_MAX_TERMS = 128
#: Single elements have an operation recorded at this use. That costs as much as tens of uses.
USES_TO_RECORD = 8
#: A recording is given up at so many steps, which take a third of a second with compiling.
_MAX_STEPS = 20_000
#: The memory of recordings is counted in steps. All are dropped at this, which is about 100 MB.
_MAX_KEPT_STEPS = 300_000
_STEPS_OF_A_PLAN = 20
_STEPS_OF_MACHINE_CODE = 1_000

#: An operation, and the layouts of its one or two operands.
_Case: TypeAlias = tuple["Prepared", Layout, Layout | None]


class Prepared:
    """A function of one or two elements that is run on packed ones.

    It gives an element, and may branch on blades but not on values. A polynomial needs only its
    results checked. One that divides or takes roots is wrong after an underflow too, and must ask
    for `Check.INPUTS`.
    """

    def __init__(self, function: Callable[..., Any], check: Check = Check.RESULTS) -> None:
        self.function = function
        self.check = check

    def run(self, x: Packed, y: Packed | None = None) -> Packed:
        """Apply the function."""
        case: _Case
        if y is None:
            case = (self, x.layout, None)
            numbers = None if x.shape else x.values
        else:
            case = (self, x.layout, y.layout)
            numbers = None if x.shape or y.shape else x.values + y.values
        if numbers is not None:
            plan = _PLANS.get(case)
            result = plan.run_on_numbers(numbers) if plan else self._run_while_new(case, numbers)
            if result is not None:
                return result
        return self._run_in_general(x, y)

    def _run_while_new(self, case: _Case, values: tuple[Any, ...]) -> Packed | None:
        """Run single numbers for which there is no plan. Give None if they are extreme."""
        if case in _PLANS:  # too long to record
            return None
        # Unrecorded, a quotient is NumPy's, and for complex numbers Python's rounds differently.
        must_record = self.check is Check.INPUTS and not are_floats(values)
        if must_record or _PLANS.count_use(case) >= USES_TO_RECORD:
            plan = _PLANS.recorded(case)
            return plan.run_on_numbers(values) if plan else None
        # A recording knows that x - x is zero, which floats do only while they are finite.
        if not cmath.isfinite(sum(values)):
            return None
        result = self._run_unrecorded([x.without_plain_zeros() for x in _elements(case, values)])
        has_overflowed = self.check is Check.RESULTS and not cmath.isfinite(sum(result.values))
        return None if has_overflowed else result

    def _run_in_general(self, x: Packed, y: Packed | None) -> Packed:
        """Take arrays, extreme values and long elements."""
        # A zero that is only held for its place must not meet an infinity or a NaN.
        operands = [canonical(operand) for operand in (x, y) if operand is not None]
        shape = common_shape(*(operand.shape for operand in operands))
        values = tuple(value for operand in operands for value in operand.values)
        case = (self, operands[0].layout, None if y is None else operands[1].layout)

        plan = _PLANS.recorded(case)
        result = plan.run(values) if plan else self._run_unrecorded(_elements(case, values))
        return result if result.shape == shape else pack(with_shape(unpack(result), shape))

    @np.errstate(all="ignore")
    def _run_unrecorded(self, operands: list[Element]) -> Packed:
        function = self._within_range if self.check is Check.INPUTS else self.function
        return pack(in_blocks(function, *operands).without_plain_zeros())

    def _within_range(self, x: Element) -> Element:
        result: Element = in_range(lambda row: self.function(x.form(row)), x.values)
        return result.map(narrow)


def prepared_scalars(
    function: Callable[[Element], Sequence[Any]], check: Check = Check.RESULTS
) -> Callable[[Packed, int], Sequence[Any]]:
    """Prepare a function that gives a row of scalars. Its caller says how many it expects."""
    # The scalars travel as the terms of an element, numbered as if they were blades.
    prepared = Prepared(lambda x: Element(x.algebra, dict(enumerate(function(x)))), check)

    def run(x: Packed, count: int) -> Sequence[Any]:
        result = prepared.run(x)
        if len(result.values) == count:  # none was left out as zero
            return result.values
        scalars = result.layout(result.values)
        return [scalars[place] for place in range(count)]

    return run


class _Plan:
    """An operation as it was recorded for certain layouts."""

    def __init__(self, code: Code, result_layout: Layout, check: Check) -> None:
        self._program = Program(code)
        self._layout = result_layout
        # Sums overflow alike in every way of running them.
        self._check = check if check is Check.INPUTS or code.multiplies else None
        #: About how much memory it takes, in steps.
        self.weight = len(code.steps)
        if len(code.steps) >= LONG_CODE:
            self.weight += _STEPS_OF_MACHINE_CODE

    def run(self, values: tuple[Any, ...]) -> Packed:
        """Run on any numbers and arrays."""
        results = tuple(map(narrow, self._program(values)))
        return Packed(self._layout, results, shape_of_values(results))

    def run_on_numbers(self, values: tuple[Any, ...]) -> Packed | None:
        """Run quickly on single numbers. Give None if they are extreme."""
        try:
            results = self._on_floats(values)
        except struct.error:
            # Some are complex. To ask beforehand would take as long as most operations do.
            results = self._on_complex(values)
        return None if results is None else Packed(self._layout, results)

    @lazy
    def _on_floats(self) -> OnNumbers:
        return self._program.on_floats(self._check)

    @lazy
    def _on_complex(self) -> OnNumbers:
        return self._program.on_complex(self._check)


class _Plans(dict[_Case, _Plan | None]):
    """The plans, with None for a case that is too long; and the uses of cases not yet recorded."""

    def __init__(self) -> None:
        self._uses: Counter[_Case] = Counter()
        self._weight = 0

    def count_use(self, case: _Case) -> int:
        """Note one more use of a case that has no plan yet, and tell how many it has had."""
        if case not in self._uses:
            self._make_room(_STEPS_OF_A_PLAN)
        self._uses[case] += 1
        return self._uses[case]

    def recorded(self, case: _Case) -> _Plan | None:
        """Give the plan of a case, and record it first if need be."""
        try:
            return self[case]
        except KeyError:
            plan = _record(case)
        self._make_room(_STEPS_OF_A_PLAN + (plan.weight if plan else 0))
        self[case] = plan
        return plan

    def _make_room(self, weight: int) -> None:
        if self._weight + weight > _MAX_KEPT_STEPS:
            self.clear()
            self._uses.clear()
            self._weight = 0
        self._weight += weight


_PLANS = _Plans()


def _record(case: _Case) -> _Plan | None:
    operation, first, second = case
    arity = len(first.blades) + (len(second.blades) if second else 0)
    if arity > _MAX_TERMS:
        return None
    tape = Tape(arity, capacity=_MAX_STEPS)
    try:
        result = pack(operation.function(*_elements(case, tape.inputs)).without_plain_zeros())
    except TapeFullError:
        return None
    return _Plan(tape.code(result.values), result.layout, operation.check)


def _elements(case: _Case, values: Sequence[Any]) -> list[Element]:
    """Build the operands from one row of values, in an algebra that holds them both."""
    _, first, second = case
    x = first(values)
    if second is None:
        return [x]
    y = second(values[len(first.blades) :])
    algebra = x.algebra if x.algebra is y.algebra else join(x.algebra, y.algebra)
    return [Element(algebra, x.terms), Element(algebra, y.terms)]
