"""Blades: ascending products of units, held as sets of bits."""

from collections.abc import Iterable
from typing import Any, TypeAlias

#: An ascending product of units, as a set of bits: 0b101 is e0 e2, and 0 is the number 1.
Blade: TypeAlias = int
#: A sum of blades, each with its coefficient.
Terms: TypeAlias = dict[Blade, Any]


def units_of(blade: Blade) -> tuple[int, ...]:
    """List the units of a blade in ascending order."""
    return tuple(i for i in range(blade.bit_length()) if blade & (1 << i))


def blade_of(units: Iterable[int]) -> Blade:
    """Pack distinct units into a blade."""
    return sum(1 << int(i) for i in units)
