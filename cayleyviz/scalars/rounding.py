"""All that the library knows of rounding.

Stored values are plain. For the length of one formula each input is a `Rounded`: a value with a
bound on its error. The bounds serve only to decide. A value no larger than its bound is zero, so
every verdict scales with its input and needs no absolute epsilon.

The functions at the end are what a formula may say about its own terms. On exact scalars they do
nothing.
"""

from __future__ import annotations

import math
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import Enum
from functools import reduce
from itertools import chain
from typing import Any

import numpy as np

from cayleyviz.kernels.recording import Recorded
from cayleyviz.scalars import wide

#: The relative error granted to every input. It also covers the rounding of later operations,
#: because a bound never falls below this fraction of its value.
INPUT_ERROR = 2 * sys.float_info.epsilon
#: Two values of one quantity that differ by this fraction show that rounding has taken over.
LOST = 1e-6
#: Beyond this, neighbouring floats are a good part of a turn apart.
MAX_ANGLE = 0.5 / INPUT_ERROR

_NEAR_A_ROOT = 1e-9  # however large an angle is, a greater sine or cosine is left alone
_PREFERENCE = 4  # how much better a second form must be to be taken


class Result(Enum):
    """What a formula gives. That decides how far its inputs are taken to be off."""

    #: Values at a point. They stay as computed, but are NaN throughout at a pole.
    POINT = (INPUT_ERROR, False)
    #: Values to store. One that cannot be told from zero becomes zero, here and below.
    VALUES = (INPUT_ERROR, True)
    #: How figures lie to each other. Each may come from a few steps of its own.
    FIGURE = (32 * INPUT_ERROR, True)
    #: Differences between things that may have come by long and different ways.
    EQUALITY = (512 * INPUT_ERROR, True)

    def __init__(self, slack: float, settles: bool) -> None:
        self.slack, self.settles = slack, settles

    def read(self, value: Any) -> Any:
        """Take the plain value of one result."""
        if not isinstance(value, Rounded):
            return value
        return value.settled() if self.settles else value.value


class Rounded:
    """A number or array with a bound on its absolute error. Plain operands count as exact.

    >>> a, b, c = (Rounded.given(x) for x in (0.1, 0.2, 0.3))
    >>> difference = a + b - c
    >>> difference.value, difference.settled()
    (5.551115123125783e-17, 0.0)
    """

    __slots__ = ("error", "slack", "value")
    __array_ufunc__ = None

    def __init__(self, value: Any, error: Any, slack: float | None = None) -> None:
        self.value = value
        self.error = error
        #: For a bare product of inputs, whose error is this fraction of its value.
        self.slack = slack

    @classmethod
    def given(cls, value: Any, slack: float = INPUT_ERROR) -> Rounded:
        """Wrap an input, which may have been rounded on its way here."""
        return value if isinstance(value, Rounded) else cls(value, slack * abs(value), slack)

    def is_noise(self) -> Any:
        """Tell, entry by entry, whether a float or array cannot be told from zero."""
        return (abs(self.value) <= self.error) & np.isfinite(self.value)

    def settled(self) -> Any:
        """Return the value, with zero in place of noise."""
        return self.value if self.slack else _where(abs(self.value) < self.error, 0.0, self.value)

    def sqrt(self) -> Rounded:
        """The square root of the size."""
        root = self.value.sqrt() if isinstance(self.value, Recorded) else wide.sqrt(abs(self.value))
        return Rounded(root, self.error / _where(root > 0, root, 1.0), self.slack)

    def __neg__(self) -> Rounded:
        return Rounded(-self.value, self.error, self.slack)

    def __add__(self, other: Any) -> Rounded:
        if isinstance(other, Rounded):
            return Rounded(self.value + other.value, self.error + other.error)
        return Rounded(self.value + other, self.error + INPUT_ERROR * abs(other))

    __radd__ = __add__

    def __sub__(self, other: Any) -> Rounded:
        return self.__add__(-other)

    def __rsub__(self, other: Any) -> Rounded:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Rounded:
        if isinstance(other, Rounded):
            if self.slack and other.slack:
                return Rounded.given(self.value * other.value, self.slack + other.slack)
            error = (abs(self.value) + self.error) * other.error + abs(other.value) * self.error
            return Rounded(self.value * other.value, error)
        if isinstance(other, float | int) and abs(other) == 1:
            return self if other == 1 else -self
        return Rounded(self.value * other, self.error * abs(other), self.slack)

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Rounded:
        """Divide, giving NaN where the divisor cannot be told from zero."""
        if isinstance(other, float | int) and other:
            return Rounded(self.value / other, self.error / abs(other), self.slack)
        other = _bounded(other)
        divisor = _where(abs(other.value) > other.error, other.value, math.nan)
        quotient = self.value / divisor
        if self.slack and other.slack:
            return Rounded.given(quotient, self.slack + other.slack)
        return Rounded(quotient, (self.error + abs(quotient) * other.error) * (1 / abs(divisor)))

    def __rtruediv__(self, other: Any) -> Rounded:
        return Rounded(other, 0.0) / self


def periodic(value: Any, angle: Any) -> Any:
    """Settle a sine or a cosine: the float nearest to π/2 means π/2, and its cosine is zero."""
    is_small = abs(value) < _NEAR_A_ROOT
    if not (is_small.any() if isinstance(is_small, np.ndarray) else is_small):
        return value
    return wide.where(is_small & (abs(value) <= INPUT_ERROR * abs(angle)), 0.0, value)


def _where(condition: Any, first: Any, second: Any) -> Any:
    if isinstance(condition, Recorded):
        return condition.choose(first, second)
    return wide.where(condition, first, second)


def _bounded(value: Any) -> Rounded:
    return value if isinstance(value, Rounded) else Rounded(value, 0.0)


def _chosen(condition: Any, first: Iterable[Any], second: Iterable[Any]) -> list[Rounded]:
    return [
        Rounded(_where(condition, x.value, y.value), _where(condition, x.error, y.error))
        for x, y in zip(map(_bounded, first), map(_bounded, second), strict=True)
    ]


def _rounds(values: Iterable[Any]) -> bool:
    return any(isinstance(value, Rounded) for value in values)


def either(first: Sequence[Any], second: Callable[[], Sequence[Any]]) -> Sequence[Any]:
    """Offer a second form of the same values, for where the first cancels.

    Each value takes the form that suits it. The second may divide by zero.
    """
    if not _rounds(first):
        return first
    pairs = zip(map(_bounded, first), map(_bounded, second()), strict=True)
    return [_chosen(_PREFERENCE * y.error < x.error, [y], [x])[0] for x, y in pairs]


def all_of_either(first: Sequence[Any], second: Callable[[], Sequence[Any]]) -> Sequence[Any]:
    """Like `either`, for values that must come from one form. The first and last decide."""
    if not _rounds(first):
        return first
    other = second()
    x, y = (_bounded(form[0]).error * _bounded(form[-1]).error for form in (first, other))
    return _chosen(_PREFERENCE**3 * y < x, other, first)


def clearest(vectors: Iterator[Sequence[Any]], is_zero: Callable[[Any], bool]) -> Sequence[Any]:
    """Of multiples of one vector, take that whose entries stand highest above their bounds."""
    first = next(vectors)
    if not _rounds(first):
        return next((x for x in chain([first], vectors) if not all(map(is_zero, x))), first)

    def scored(vector: Sequence[Rounded]) -> list[Rounded]:
        entries = list(map(_bounded, vector))
        score = sum(abs(x.settled()) / _where(x.error > 0, x.error, 1.0) for x in entries)
        return [Rounded(score, 0.0), *entries]

    best = reduce(
        lambda x, y: _chosen(x[0].value < y[0].value, y, x), map(scored, [first, *vectors])
    )
    return best[1:]


def beside(value: Any, *others: Any) -> Any:
    """Say that a value is known only as well as these others, in whose company it came."""
    if not _rounds([value, *others]):
        return value
    return Rounded(_bounded(value).value, sum(_bounded(x).error for x in (value, *others)))


def afresh(value: Any) -> Any:
    """Take a value as it stands, because it will be divided out again."""
    return Rounded.given(value.value) if isinstance(value, Rounded) else value


def provided(value: Any, witness: Any) -> Any:
    """Say that a second form holds only where another value, which it may not use, is defined."""
    if not isinstance(witness, Rounded):
        return value
    x = witness.value
    undefined = x.zero_or_nan() if isinstance(x, Recorded) else 0 * abs(x)
    return Rounded(_bounded(value).value, _bounded(value).error + undefined)


def least(first: Any, second: Any) -> Any:
    """Of two values to give to `beside`, the one that is better known."""
    if not _rounds([first, second]):
        return first
    return _chosen(_bounded(first).error < _bounded(second).error, [first], [second])[0]


def unless_swamped(value: Any, small: Any, large: Any) -> Any:
    """Give NaN where a size has lost its digits, by being stored in a sum with a larger."""
    if not isinstance(value, Rounded):
        return value
    is_intact = _bounded(large).value * (INPUT_ERROR / LOST) < _bounded(small).value
    return Rounded(_where(is_intact, value.value, math.nan), value.error, value.slack)


def carried(law: Any, recompute: Callable[[Callable[[Any], Any]], Any]) -> Any:
    """Carry a quantity by its law, since computing it from the other results may cancel.

    `recompute` does that nonetheless, with its argument applied to each result. Where it does not
    cancel it is taken, so the two cannot drift apart. Where they contradict each other, the
    results have lost their digits, and the quantity is NaN.
    """
    if not isinstance(law, Rounded):
        return law
    computed = _bounded(recompute(lambda x: Rounded.given(_bounded(x).settled())))
    size = computed.error * (0.5 / INPUT_ERROR)
    best = _where(size < _PREFERENCE * abs(law.value), computed.value, law.value)
    return Rounded.given(_where(abs(computed.value - law.value) < LOST * size, best, math.nan))
