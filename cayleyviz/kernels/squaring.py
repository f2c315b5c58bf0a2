"""Whole powers of anything that can be multiplied."""

from collections.abc import Callable
from typing import TypeVar

Base = TypeVar("Base")


def by_squaring(base: Base, exponent: int, times: Callable[[Base, Base], Base]) -> Base:
    """Raise to a power of 1 or more."""
    result = base
    for bit in f"{exponent:b}"[1:]:
        result = times(result, result)
        result = times(result, base) if bit == "1" else result
    return result
