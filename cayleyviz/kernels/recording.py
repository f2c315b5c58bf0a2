"""Run a formula once over recording scalars, and get it as straight-line Python.

The code is made of numbers and our own names. Repeated steps are done once; signs, zeros and
steps that no result needs are gone.

>>> tape = Tape(2)
>>> x, y = tape.inputs
>>> tape.lines([x * y - 1 * (-y) * x + 0 * x])
['x2 = (x0 * x1)', 'y0 = (x2 + x2)']
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Container, Sequence
from math import frexp, inf, nan, sqrt
from typing import Any, TypeAlias, cast

from cayleyviz.scalars.protocol import Arithmetic
from cayleyviz.scalars.rounding import Rounded

#: A function from scalars to scalars.
Steps: TypeAlias = Callable[..., Sequence[Any]]

_CHOICE = "({1} if {0} else {2})"
_QUOTIENT, _ROOT = "({} / {})", "sqrt(abs({}))"
#: Steps that turn into calls, where a function of that name is given.
_CALLS = {_CHOICE: "where", _QUOTIENT: "divide", _ROOT: "root"}
_LONGEST_EXPRESSION = 400  # characters; Python's parser limits how deeply brackets nest
_SAFE_EXPONENT = 820  # the rest of a float's range is left to error bounds and cancellation


def define(lines: Sequence[str], **functions: Any) -> Callable[..., Any]:
    """Make the function ``run`` from its first line and those of its body."""
    names = {"nan": nan, "inf": inf, "sqrt": sqrt, **functions}
    exec("\n    ".join(lines), names)
    return cast(Callable[..., Any], names["run"])


class Tape:
    """The steps of one formula. Inputs are named x0, x1, …, and results y0, y1, …"""

    def __init__(self, arity: int, zero: Any = 0.0) -> None:
        self.zero = zero
        self._constants: dict[str, Any] = {}
        self.inputs = [Recorded(self, f"x{i}") for i in range(arity)]
        self._names: dict[tuple[str, ...], str] = {}

    def record(self, template: str, *operands: str) -> Recorded:
        """Add a step, unless the same one was made before."""
        unused = f"x{len(self.inputs) + len(self._names)}"
        return Recorded(self, self._names.setdefault((template, *operands), unused))

    def name(self, value: Any) -> str:
        """Name a value without its sign. An exact constant is left out of the text."""
        if isinstance(value, Recorded):
            return value.name
        if isinstance(value, float | int):
            return repr(abs(float(value) if isinstance(self.zero, float) else value))
        self._constants[name := f"c{len(self._constants)}"] = value
        return name

    def signed(self, value: Any) -> str:
        """Name a value with its sign."""
        name = self.name(value)
        return self.record("(-{})", name).name if _is_negated(value) else name

    def lines(self, results: Sequence[Any], calls: Container[str] = ()) -> list[str]:
        """Write the assignments that compute the results."""
        ends = {f"y{i}": ("{}", self.signed(x)) for i, x in enumerate(results)}
        steps = {name: step for step, name in self._names.items()} | ends
        uses = Counter(ends.keys())
        for name, (_, *operands) in reversed(steps.items()):
            uses.update(operands if uses[name] else ())
        lines, inlined = [], dict[str, str]()
        for name, (template, *operands) in steps.items():
            if uses[name]:
                if _CALLS.get(template, "") in calls:
                    template = f"{_CALLS[template]}({', '.join(['{}'] * len(operands))})"
                text = template.format(*(inlined.get(operand, operand) for operand in operands))
                if uses[name] == 1 and len(text) < _LONGEST_EXPRESSION and name not in ends:
                    inlined[name] = text
                else:
                    lines.append(f"{name} = {text}")
        return lines

    def function(self, results: Sequence[Any], guard: str = "True", **calls: Any) -> Steps:
        """Make the function of the inputs. It gives None where the guard fails."""
        head = f"def run({', '.join(x.name for x in self.inputs)}):"
        tail = f"return ({''.join(f'y{i}, ' for i in range(len(results)))})"
        lines = [head, f"if not ({guard}): return None", *self.lines(results, calls), tail]
        return define(lines, **calls, **self._constants)

    def safe_size(self) -> float:
        """Find a size such that inputs between it and its reciprocal keep every step in range."""
        # A step's binary exponent is at most its degree times the inputs', plus the constants'.
        # Error bounds, which all start from an abs, stay within a few digits of their values.
        reach: dict[str, Any] = {x.name: (1, 0) for x in self.inputs}
        for (template, *operands), name in self._names.items():
            operands = operands[1:] if template == _CHOICE else operands
            parts = [reach[x] if x in reach else (0, abs(frexp(float(x))[1])) for x in operands]
            combine = sum if "*" in template or "/" in template else max
            is_bound = template == "abs({})" or None in parts
            reach[name] = None if is_bound else tuple(map(combine, zip(*parts, strict=True)))
        room = ((_SAFE_EXPONENT - bits) / n for n, bits in filter(None, reach.values()) if n)
        return float(2.0 ** max(min(room, default=0), 0))


class Recorded(Arithmetic):
    """A scalar that notes on a tape what is done with it."""

    __slots__ = ("name", "negated", "tape")

    def __init__(self, tape: Tape, name: str, negated: bool = False) -> None:
        self.tape, self.name, self.negated = tape, name, negated

    def __neg__(self) -> Recorded:
        return Recorded(self.tape, self.name, not self.negated)

    def __abs__(self) -> Recorded:
        return self.tape.record("abs({})", self.name)

    def __add__(self, other: Any) -> Any:
        if isinstance(other, Rounded):
            return NotImplemented
        if other == 0:
            return self
        names = self.name, self.tape.name(other)
        if self.negated == _is_negated(other):
            total = self.tape.record("({} + {})", *sorted(names))
            return -total if self.negated else total
        plus, minus = names[::-1] if self.negated else names
        return self.tape.zero if plus == minus else self.tape.record("({} - {})", plus, minus)

    def __mul__(self, other: Any) -> Any:
        if isinstance(other, Rounded):
            return NotImplemented
        if other in (0, 1, -1):
            return self.tape.zero if other == 0 else self if other == 1 else -self
        product = self.tape.record("({} * {})", *sorted([self.name, self.tape.name(other)]))
        return product if self.negated == _is_negated(other) else -product

    def __truediv__(self, other: Any) -> Any:
        if isinstance(other, Rounded):
            return NotImplemented
        return self * other if other in (1, -1) else self._quotient(self, other)

    def __rtruediv__(self, other: Any) -> Any:
        return self._quotient(other, self) if other else self.tape.zero

    def _quotient(self, top: Any, bottom: Any) -> Any:
        quotient = self.tape.record(_QUOTIENT, self.tape.name(top), self.tape.name(bottom))
        return quotient if _is_negated(top) == _is_negated(bottom) else -quotient

    def __lt__(self, other: Any) -> Recorded:
        return self.tape.record("({} < {})", self.tape.signed(self), self.tape.signed(other))

    def __gt__(self, other: Any) -> Recorded:
        return self.tape.record("({} < {})", self.tape.signed(other), self.tape.signed(self))

    def select(self, first: Any, second: Any) -> Any:
        """For a comparison: the first value where it holds, and the second elsewhere."""
        if first == second:
            return first
        return self.tape.record(_CHOICE, self.name, *map(self.tape.signed, (first, second)))

    def sqrt(self) -> Recorded:
        """The square root of the size."""
        return self.tape.record(_ROOT, self.name)


def _is_negated(value: Any) -> bool:
    return getattr(value, "negated", isinstance(value, float | int) and value < 0)
