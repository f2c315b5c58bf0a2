"""Running error analysis: floating-point values that know how far off they may be.

This is the library's one test for zero in floating point. A value counts as zero when it is no
larger than its own error bound, so the test scales with the input and needs no absolute epsilon.
"""

from __future__ import annotations

import sys
from typing import Any

import numpy as np

#: The relative error granted to every input. It also covers the rounding of later operations,
#: because a bound never falls below this fraction of its value.
INPUT_ERROR = 2 * sys.float_info.epsilon


class Rounded:
    """A number or array with a bound on its absolute error. Plain operands count as exact.

    >>> a, b, c = (Rounded.given(x) for x in (0.1, 0.2, 0.3))
    >>> difference = a + b - c
    >>> difference.value, float(difference.settled())
    (5.551115123125783e-17, 0.0)
    """

    __slots__ = ("error", "value")
    __array_ufunc__ = None

    def __init__(self, value: Any, error: Any) -> None:
        self.value = value
        self.error = error

    @classmethod
    def given(cls, value: Any) -> Rounded:
        """Wrap an input, which may have been rounded on its way here."""
        return value if isinstance(value, Rounded) else cls(value, INPUT_ERROR * abs(value))

    def is_noise(self) -> Any:
        """Tell, entry by entry, whether the value cannot be told from zero."""
        return (abs(self.value) <= self.error) & np.isfinite(self.value)

    def settled(self) -> Any:
        """Return the value, with zero in place of noise."""
        return np.where(self.is_noise(), 0, self.value)[()]

    def otherwise(self, fallback: Rounded) -> Rounded:
        """Keep this value where it is finite, and take the fallback elsewhere."""
        keep = np.isfinite(self.value)
        value = np.where(keep, self.value, fallback.value)[()]
        return Rounded(value, np.where(keep, self.error, fallback.error)[()])

    def __neg__(self) -> Rounded:
        return Rounded(-self.value, self.error)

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
            error = (abs(self.value) + self.error) * other.error + abs(other.value) * self.error
            return Rounded(self.value * other.value, error)
        if isinstance(other, float | int) and abs(other) == 1:
            return self if other == 1 else -self
        return Rounded(self.value * other, self.error * abs(other))

    __rmul__ = __mul__

    def __truediv__(self, other: Any) -> Rounded:
        """Divide, giving NaN where the divisor cannot be told from zero."""
        if not isinstance(other, Rounded):
            other = Rounded(other, 0.0)
        divisor = np.where(other.is_noise(), np.nan, other.value)[()]
        quotient = self.value / divisor
        return Rounded(quotient, (self.error + abs(quotient) * other.error) / abs(divisor))

    def __rtruediv__(self, other: Any) -> Rounded:
        return Rounded(other, 0.0) / self
