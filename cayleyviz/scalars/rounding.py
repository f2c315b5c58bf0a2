"""Values with a bound on their rounding error.

Stored values are plain. For the length of one formula each input is a `Rounded`: a value with a
bound on its error. The bounds serve only to decide. A value no larger than its bound is zero, so
every verdict scales with its input and needs no absolute epsilon.
"""

from __future__ import annotations

import math
from collections.abc import Iterable
from typing import Any

from cayleyviz.scalars.protocol import REALS, FloatLike
from cayleyviz.scalars.tolerances import INPUT_ERROR, PREFERENCE, SMALL_SINE
from cayleyviz.scalars.wide import anywhere, sqrt, where


class Rounded(FloatLike):
    """A number or array with a bound on its absolute error. Plain operands count as exact.

    >>> a, b, c = (Rounded.given(x) for x in (0.1, 0.2, 0.3))
    >>> difference = a + b - c
    >>> difference.value, difference.settled()
    (5.551115123125783e-17, 0.0)
    """

    __slots__ = ("error", "slack", "value")

    def __init__(self, value: Any, error: Any, slack: float | None = None) -> None:
        self.value = value
        self.error = error
        #: For a bare product of inputs, its error as a fraction of its value. Otherwise None.
        self.slack = slack

    @classmethod
    def given(cls, value: Any, slack: float = INPUT_ERROR) -> Rounded:
        """Wrap an input, which may have been rounded on its way here."""
        return value if isinstance(value, Rounded) else cls(value, slack * abs(value), slack)

    def settled(self) -> Any:
        """Return the value, with zero in place of noise."""
        if self.slack is not None:  # nothing has cancelled in a bare product
            return self.value
        return where(abs(self.value) < self.error, 0.0, self.value)

    def sqrt(self) -> Rounded:
        """The square root of the size."""
        root = sqrt(self.value)
        return Rounded(root, self.error / where(root > 0, root, 1.0), self.slack)

    def __neg__(self) -> Rounded:
        return Rounded(-self.value, self.error, self.slack)

    def __add__(self, other: Any) -> Rounded:
        if isinstance(other, Rounded):
            return Rounded(self.value + other.value, self.error + other.error)
        return Rounded(self.value + other, self.error + INPUT_ERROR * abs(other))

    def __mul__(self, other: Any) -> Rounded:
        if isinstance(other, Rounded):
            if self.slack is not None and other.slack is not None:
                return Rounded.given(self.value * other.value, self.slack + other.slack)
            error = (abs(self.value) + self.error) * other.error + abs(other.value) * self.error
            return Rounded(self.value * other.value, error)
        if isinstance(other, REALS) and abs(other) == 1:
            return self if other == 1 else -self
        return Rounded(self.value * other, self.error * abs(other), self.slack)

    def __truediv__(self, other: Any) -> Rounded:
        """Divide, giving NaN where the divisor cannot be told from zero."""
        if isinstance(other, REALS) and other:
            return Rounded(self.value / other, self.error / abs(other), self.slack)
        other = bounded(other)
        divisor = where(abs(other.value) > other.error, other.value, math.nan)
        quotient = self.value / divisor
        if self.slack is not None and other.slack is not None:
            return Rounded.given(quotient, self.slack + other.slack)
        return Rounded(quotient, (self.error + abs(quotient) * other.error) * (1 / abs(divisor)))

    def __rtruediv__(self, other: Any) -> Rounded:
        return Rounded(other, 0.0) / self


def periodic(value: Any, angle: Any) -> Any:
    """Settle a sine or a cosine: the float nearest to π/2 means π/2, and its cosine is zero."""
    is_small = abs(value) < SMALL_SINE
    if not anywhere(is_small):
        return value
    return where(is_small & (abs(value) <= INPUT_ERROR * abs(angle)), 0.0, value)


def bounded(value: Any) -> Rounded:
    """Take a plain constant as exact."""
    return value if isinstance(value, Rounded) else Rounded(value, 0.0)


def chosen(condition: Any, first: Iterable[Any], second: Iterable[Any]) -> list[Rounded]:
    """Take the first values where a condition holds, and the second elsewhere."""
    return [
        Rounded(where(condition, x.value, y.value), where(condition, x.error, y.error))
        for x, y in zip(map(bounded, first), map(bounded, second), strict=True)
    ]


def better_of(first: Any, second: Any) -> Rounded:
    """Of two forms of one value, take the second where its error is clearly less, and not NaN."""
    is_better = PREFERENCE * bounded(second).error < bounded(first).error
    return chosen(is_better, [second], [first])[0]


def no_better_than(value: Any, *others: Any) -> Rounded:
    """Add the errors of other values to a value's own, since it may be their difference."""
    return Rounded(bounded(value).value, sum(bounded(x).error for x in (value, *others)))
