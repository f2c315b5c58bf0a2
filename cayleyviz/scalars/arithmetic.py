"""What follows from sums, products and negatives."""

from collections.abc import Callable
from typing import Any, TypeVar

Base = TypeVar("Base")


class Arithmetic:
    """Completes the operators of a kind of scalar, and makes NumPy's arrays give way to them."""

    __slots__ = ()
    __array_ufunc__ = None

    def __radd__(self: Any, other: Any) -> Any:
        return self.__add__(other)

    def __rmul__(self: Any, other: Any) -> Any:
        return self.__mul__(other)

    def __sub__(self: Any, other: Any) -> Any:
        return self.__add__(-other)

    def __rsub__(self: Any, other: Any) -> Any:
        return (-self).__add__(other)


def by_squaring(base: Base, exponent: int, times: Callable[[Base, Base], Base]) -> Base:
    """Raise to a power of 1 or more."""
    result = base
    for bit in f"{exponent:b}"[1:]:
        result = times(result, result)
        result = times(result, base) if bit == "1" else result
    return result
