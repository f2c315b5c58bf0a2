"""Run a formula once over scalars that note what is done with them, and get it as `Code`.

Repeated steps are done once. Signs, zeros and steps that no result needs are gone.

>>> tape = Tape(2)
>>> x, y = tape.inputs
>>> for step in tape.code([x * y - 1 * (-y) * x + 0 * x]).steps:
...     print(*step)
x2 multiply ('x0', 'x1')
x3 add ('x2', 'x2')
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from typing import Any, TypeAlias

from cayleyviz.kernels.code import (
    ADD,
    DIVIDE,
    LESS,
    MULTIPLY,
    NEGATE,
    ROOT,
    SIZE,
    SUBTRACT,
    WHERE,
    Code,
    Step,
)
from cayleyviz.scalars.protocol import REALS, Deferred
from cayleyviz.scalars.rounding import Rounded

#: A function from scalars to scalars.
Steps: TypeAlias = Callable[..., Sequence[Any]]


class TapeFullError(Exception):
    """A formula has more steps than its tape may hold."""


class Tape:
    """The steps of one formula. Its inputs and then its steps are named x0, x1, …"""

    def __init__(self, arity: int, zero: Any = 0.0, capacity: float = math.inf) -> None:
        self.zero = zero
        self.inputs = [Recorded(self, f"x{i}") for i in range(arity)]
        self.capacity = capacity
        self._constants: dict[str, Any] = {}
        self._names: dict[tuple[str, tuple[str, ...]], str] = {}

    def record(self, kind: str, *operands: str) -> Recorded:
        """Add a step, unless the same one was made before."""
        if len(self._names) > self.capacity:
            raise TapeFullError
        unused_name = f"x{len(self.inputs) + len(self._names)}"
        return Recorded(self, self._names.setdefault((kind, operands), unused_name))

    def unsigned(self, value: Any) -> str:
        """Name a value, leaving out the sign that `_is_negated` tells."""
        if isinstance(value, Recorded):
            return value.name
        if isinstance(value, REALS):
            in_floats = isinstance(self.zero, float)
            return repr(abs(float(value) if in_floats else value))
        name = f"c{len(self._constants)}"
        self._constants[name] = value
        return name

    def signed(self, value: Any) -> str:
        """Name a value with its sign."""
        name = self.unsigned(value)
        return self.record(NEGATE, name).name if _is_negated(value) else name

    def code(self, results: Sequence[Any]) -> Code:
        """Give the steps that these results need."""
        result_names = [self.signed(result) for result in results]
        needed = set(result_names)
        steps = []
        for (kind, operands), name in reversed(self._names.items()):
            if name in needed:
                needed.update(operands)
                steps.append(Step(name, kind, operands))
        steps.reverse()
        return Code([x.name for x in self.inputs], steps, result_names, self._constants)


class Recorded(Deferred):
    """A scalar that notes on a tape what is done with it.

    Its sign is kept beside its name, so that a minus costs no step. A `Rounded` operand is left to
    do the arithmetic itself, on its value and its error.
    """

    __slots__ = ("name", "negated", "tape")

    def __init__(self, tape: Tape, name: str, negated: bool = False) -> None:
        self.tape = tape
        self.name = name
        self.negated = negated

    def __neg__(self) -> Recorded:
        return Recorded(self.tape, self.name, not self.negated)

    def __abs__(self) -> Recorded:
        return self.tape.record(SIZE, self.name)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Rounded):
            return NotImplemented
        if other == 0:
            return self
        other_name = self.tape.unsigned(other)
        if self.negated == _is_negated(other):
            total = self.tape.record(ADD, *sorted([self.name, other_name]))
            return -total if self.negated else total
        if self.name == other_name:
            return self.tape.zero
        if self.negated:
            return self.tape.record(SUBTRACT, other_name, self.name)
        return self.tape.record(SUBTRACT, self.name, other_name)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Rounded):
            return NotImplemented
        if other == 1:
            return self
        if other == -1:
            return -self
        if other == 0:
            return self.tape.zero
        product = self.tape.record(MULTIPLY, *sorted([self.name, self.tape.unsigned(other)]))
        return product if self.negated == _is_negated(other) else -product

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, Rounded):
            return NotImplemented
        return self * other if other in (1, -1) else self._quotient(self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return self.tape.zero if other == 0 else self._quotient(other, self)

    def _quotient(self, top: Any, bottom: Any) -> Recorded:
        quotient = self.tape.record(DIVIDE, self.tape.unsigned(top), self.tape.unsigned(bottom))
        return quotient if _is_negated(top) == _is_negated(bottom) else -quotient

    def __lt__(self, other: Any) -> Recorded:
        return self.tape.record(LESS, self.tape.signed(self), self.tape.signed(other))

    def __gt__(self, other: Any) -> Recorded:
        return self.tape.record(LESS, self.tape.signed(other), self.tape.signed(self))

    def select(self, first: Any, second: Any) -> Any:
        """For a comparison: the first value where it holds, and the second elsewhere."""
        if first == second:
            return first
        return self.tape.record(WHERE, self.name, self.tape.signed(first), self.tape.signed(second))

    def expect_long_product(self) -> None:
        """Give up at once, if the tape has any limit."""
        if self.tape.capacity < math.inf:
            raise TapeFullError

    def sqrt(self) -> Recorded:
        """The square root of the size."""
        return self.tape.record(ROOT, self.name)


def _is_negated(value: Any) -> bool:
    if isinstance(value, Recorded):
        return value.negated
    # Ordering a NaN would raise a flag, which NumPy's loops over objects turn into a warning.
    return isinstance(value, REALS) and not math.isnan(value) and value < 0


def nan_or_zero(values: Sequence[Any]) -> Any:
    """Give NaN where any value is not finite, and zero elsewhere."""
    recorded = {value.name: value.tape for value in values if isinstance(value, Recorded)}
    total = sum(Recorded(tape, name) for name, tape in sorted(recorded.items()))
    if not isinstance(total, Recorded):
        return sum(values) * 0.0
    return total.tape.record(MULTIPLY, total.name, "0.0")  # `total * 0` would be left out
