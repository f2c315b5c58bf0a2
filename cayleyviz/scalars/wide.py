"""Floats with an unlimited exponent, for the few calculations that leave the range of floats."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from contextlib import suppress
from fractions import Fraction
from functools import partial, reduce
from typing import Any, TypeVar

import numpy as np

from cayleyviz.errors import InvalidValueError
from cayleyviz.scalars.protocol import REALS, Deferred, FloatLike, Shape, as_fraction, is_rational

Outcome = TypeVar("Outcome")

_EXPONENT_OF_ZERO = -(2**60)  # so that zero gives way in every sum
_RANGE = 1020  # exponents that a float holds with all its digits


class Wide(FloatLike):
    """The number or array ``value * 2**exponent``. It rounds exactly as floats do.

    >>> huge = Wide(1e300) * 1e300
    >>> narrow(huge), narrow((huge + huge) / huge)
    (inf, 2.0)
    """

    __slots__ = ("exponent", "mantissa")

    def __init__(self, value: Any, exponent: Any = 0) -> None:
        self.mantissa: Any
        self.exponent: Any
        if isinstance(value, Wide):
            exponent = value.exponent + exponent
            value = value.mantissa
        if isinstance(value, REALS) and isinstance(exponent, int):
            self.mantissa, shift = math.frexp(value)
            self.exponent = exponent + shift if value else _EXPONENT_OF_ZERO
        else:
            larger_part = np.maximum(abs(value.real), abs(value.imag))
            shift = np.frexp(larger_part)[1].astype(np.int64)
            total = np.where(value == 0, _EXPONENT_OF_ZERO, exponent + shift)
            self.mantissa = np.broadcast_to(_shifted(value, -shift), total.shape)[()]
            self.exponent = total if total.ndim else int(total)

    def log(self) -> Any:
        """The logarithm, as a float or array."""
        return np.log(self.mantissa) + self.exponent * math.log(2)

    def sqrt(self) -> Wide:
        """The square root of the size."""
        half, odd_part = divmod(self.exponent, 2)
        return Wide(np.sqrt(abs(self.mantissa) * 2**odd_part), half)

    @property
    def shape(self) -> Shape:
        return tuple(np.shape(self.mantissa))

    def __getitem__(self, key: Any) -> Wide:
        return Wide(self.mantissa[key], self.exponent[key])

    def __neg__(self) -> Wide:
        return Wide(-self.mantissa, self.exponent)

    def __abs__(self) -> Wide:
        return Wide(abs(self.mantissa), self.exponent)

    def __add__(self, other: Any) -> Wide:
        other = _widened(other)
        exponent = where(self.exponent < other.exponent, other.exponent, self.exponent)
        first = _shifted(self.mantissa, self.exponent - exponent)
        second = _shifted(other.mantissa, other.exponent - exponent)
        return Wide(first + second, exponent)

    def __mul__(self, other: Any) -> Wide:
        other = _widened(other)
        return Wide(self.mantissa * other.mantissa, self.exponent + other.exponent)

    def __truediv__(self, other: Any) -> Wide:
        other = _widened(other)
        return Wide(np.divide(self.mantissa, other.mantissa), self.exponent - other.exponent)

    def __rtruediv__(self, other: Any) -> Wide:
        return _widened(other) / self

    def __lt__(self, other: Any) -> Any:
        return (self - other).mantissa < 0

    def __gt__(self, other: Any) -> Any:
        return (self - other).mantissa > 0


def has_wide(values: Sequence[Any]) -> bool:
    """Tell whether any of these is a wide number."""
    return Wide in map(type, values)


def _widened(value: Any) -> Wide:
    return value if isinstance(value, Wide) else Wide(value)


def _shifted(value: Any, places: Any) -> Any:
    """Multiply by ``2**places``, giving infinity or zero beyond the range of floats."""
    if isinstance(value, float) and isinstance(places, int) and places < _RANGE:
        return math.ldexp(value, places)
    places = np.clip(places, -4 * _RANGE, 4 * _RANGE).astype(np.int32)
    with np.errstate(all="ignore"):
        if np.iscomplexobj(value):
            # Multiplying an infinite part by 1j would put NaN in the other.
            shifted = np.array(np.ldexp(value.real, places), complex)
            shifted.imag = np.ldexp(value.imag, places)
            return shifted[()]
        return np.ldexp(value, places)


def where(condition: Any, first: Any, second: Any) -> Any:
    """``numpy.where``, for wide and recorded numbers too."""
    if isinstance(condition, Deferred):
        return condition.select(first, second)
    if not isinstance(condition, np.ndarray):
        return first if condition else second
    if not (isinstance(first, Wide) or isinstance(second, Wide)):
        return np.where(condition, first, second)
    x, y = _widened(first), _widened(second)
    return Wide(where(condition, x.mantissa, y.mantissa), where(condition, x.exponent, y.exponent))


def anywhere(condition: Any) -> bool:
    """``numpy.any``, but quick for a single truth value."""
    return bool(condition.any() if isinstance(condition, np.ndarray) else condition)


def sqrt(value: Any) -> Any:
    """The square root of the size, the one function that a formula may call."""
    return value.sqrt() if isinstance(value, FloatLike) else np.sqrt(abs(value))


def narrow(value: Any) -> Any:
    """Return the nearest Python number or array, which may be zero or infinite."""
    if type(value) in (float, np.ndarray):
        return value
    if isinstance(value, Wide):
        value = _shifted(value.mantissa, value.exponent)
    return value.item() if isinstance(value, np.generic) else value


def compact(value: Any) -> Any:
    """Convert a wide number to floats if they can hold it."""
    if isinstance(value, Wide):
        is_beyond = (abs(value.exponent) > _RANGE) & (abs(value.mantissa) > 0)
        if anywhere(is_beyond):
            return value
    return narrow(value)


def without_rounding(function: Callable[..., Any], row: Sequence[Any]) -> Any:
    """Apply a function in fractions and round once; None if a value may be rounded already."""
    given = [int(x) if _is_whole_float(x) else x for x in row]
    if not all(map(is_rational, given)):
        return None
    exact = function(*map(as_fraction, given))
    if type(exact) is int and exact.bit_length() < _RANGE:
        return float(exact)
    exponent = exact.numerator.bit_length() - exact.denominator.bit_length()
    return compact(Wide(float(exact / Fraction(2) ** exponent), exponent))


def _is_whole_float(value: Any) -> bool:
    """Tell whether this float is an integer, and too small to have been rounded to one."""
    return isinstance(value, float) and abs(value) < 2**53 and value % 1 == 0


def fitting_floats(value: Any, what: str, relative: bool = False) -> Any:
    """Convert a result to floats, or raise if it overflows; with `relative`, if it underflows."""
    result = narrow(value)
    if type(result) is float and 0 < abs(result) < math.inf:
        return result
    if isinstance(value, Wide):
        is_lost = np.isinf(result)
        if relative:
            is_lost |= (result == 0) & (value.mantissa != 0)
    else:
        is_lost = isinstance(result, float) and math.isinf(result)
    if anywhere(is_lost):
        raise InvalidValueError(f"expected {what} that fits a float, got one beyond their range")
    return result


def in_proportion(values: Sequence[Any], what: str | None = None) -> list[Any]:
    """Scale values by one factor so that they fit floats. If `what` names them, none may vanish."""
    if not has_wide(values):
        return list(values)
    widened = [_widened(value) for value in values]
    shift = reduce(np.maximum, (x.exponent for x in widened)) - _RANGE // 2
    scaled = [Wide(x, -shift) for x in widened]
    if what is None:
        return [narrow(x) for x in scaled]
    return [fitting_floats(x, what, relative=True) for x in scaled]


#: Makes NumPy raise where a value leaves the range of floats.
within_floats = partial(np.errstate, all="ignore", over="raise", under="raise")


def in_range(function: Callable[[Sequence[Any]], Outcome], values: Sequence[Any]) -> Outcome:
    """Run a function of a row of floats, and again on wide numbers if a step leaves their range."""
    if not has_wide(values):
        # NumPy's scalars report what Python's floats let pass.
        numbers = [x if type(x) is np.ndarray and x.ndim else np.asarray(x)[()] for x in values]
        with suppress(FloatingPointError), within_floats():
            return function(numbers)
    with np.errstate(all="ignore"):
        return function(list(map(_widened, values)))
