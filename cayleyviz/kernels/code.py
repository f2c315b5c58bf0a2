"""Straight-line code: what is left of a formula once it has been recorded."""

import math
from collections.abc import Iterable
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from cayleyviz.kernels.lazy import lazy

# The kinds of step.
ADD = "add"
SUBTRACT = "subtract"
MULTIPLY = "multiply"
DIVIDE = "divide"
NEGATE = "negate"
SIZE = "size"  # the absolute value
ROOT = "root"  # the square root of the absolute value
LESS = "less"
WHERE = "where"  # the second operand where the first holds, and the third elsewhere

_SAFE_EXPONENT = 820  # the rest of a float's range is left to error bounds and cancellation


class Check(Enum):
    """How code that runs on bare floats notices that they will not do."""

    #: Refuse an input beyond `Code.safe_size`, so that no step overflows or underflows.
    INPUTS = auto()
    #: Refuse a result that is not finite. That costs less, and lets a step underflow.
    RESULTS = auto()


class Step(NamedTuple):
    """One assignment. An operand is a name, or a number as Python writes it."""

    name: str
    kind: str
    operands: tuple[str, ...]


class _Growth(NamedTuple):
    """A value's binary exponent is at most `degree` times that of the inputs, plus `bits`."""

    degree: int
    bits: int


@dataclass
class Code:
    """The steps that lead from some inputs to some results, with none to spare."""

    inputs: list[str]
    steps: list[Step]
    results: list[str]
    #: The exact numbers that the steps call by name.
    constants: dict[str, Any]

    @lazy
    def multiplies(self) -> bool:
        """Whether any step is a product or a quotient."""
        return any(step.kind in (MULTIPLY, DIVIDE) for step in self.steps)

    def split(self, varying_inputs: Iterable[str]) -> tuple[list[Step], list[Step]]:
        """Sort the steps into those that do not depend on these inputs, and those that do."""
        varying = set(varying_inputs)
        for name, _, operands in self.steps:
            if not varying.isdisjoint(operands):
                varying.add(name)
        fixed_steps = [step for step in self.steps if step.name not in varying]
        return fixed_steps, [step for step in self.steps if step.name in varying]

    @lazy
    def safe_size(self) -> float:
        """A size such that inputs between it and its reciprocal keep every step in range."""
        growths = dict.fromkeys(self.inputs, _Growth(degree=1, bits=0))
        # Error bounds all start from a size, and stay within a few digits of their values.
        bounds: set[str] = set()
        for name, kind, operands in self.steps:
            values = operands[1:] if kind == WHERE else operands
            if kind == SIZE or not bounds.isdisjoint(values):
                bounds.add(name)
                continue
            parts = [growths.get(value) or _growth_of_number(value) for value in values]
            degrees, bits = zip(*parts, strict=True)
            combine = sum if kind in (MULTIPLY, DIVIDE) else max
            growths[name] = _Growth(combine(degrees), combine(bits))

        room = [(_SAFE_EXPONENT - bits) / degree for degree, bits in growths.values() if degree]
        return float(2.0 ** max(min(room, default=0), 0))


def _growth_of_number(text: str) -> _Growth:
    _, exponent = math.frexp(float(text))
    return _Growth(degree=0, bits=abs(exponent))
