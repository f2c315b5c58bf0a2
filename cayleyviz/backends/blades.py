"""Blades: ascending products of units, held as sets of bits."""

import operator
from collections.abc import Iterable
from functools import reduce
from typing import Any, TypeAlias

#: An ascending product of units, as a set of bits: 0b101 is e0 e2, and 0 is the number 1.
Blade: TypeAlias = int
#: A sum of blades, each with its coefficient.
Terms: TypeAlias = dict[Blade, Any]


def units_of(blade: Blade) -> tuple[int, ...]:
    """List the units of a blade in ascending order."""
    return tuple(i for i in range(blade.bit_length()) if blade & (1 << i))


def union_of(blades: Iterable[Blade]) -> Blade:
    """Give the blade of all units that occur in any of these."""
    return reduce(operator.or_, blades, 0)


def lowest_unit(blade: Blade) -> Blade:
    """Give the first unit of a blade; or 0, for the number 1."""
    return blade & -blade  # the negative of an integer shares only its lowest bit


def highest_unit(blade: Blade) -> Blade:
    """Give the last unit of a blade that has one."""
    return 1 << (blade.bit_length() - 1)


def blade_of(units: Iterable[int]) -> Blade:
    """Pack distinct units into a blade."""
    return sum(1 << int(i) for i in units)
