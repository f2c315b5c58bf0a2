"""Points and numbers of a plane, as elements of its algebra.

The even elements are the complex, dual or double numbers u + ι v, with ι = e0 e1. The point of
such a number z is z e0.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Any, TypeAlias

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import InvalidValueError
from cayleyviz.kernels.formulas import formula
from cayleyviz.scalars.protocol import Coefficient

#: The coordinates (u, v) of a point, or the parts of the number u + ι v.
Point: TypeAlias = tuple[Coefficient, Coefficient]
Row: TypeAlias = Sequence[Coefficient]

#: The blades 1, e0, e1 and e0 e1. Bit i of a blade tells whether it holds the unit e_i.
ONE, E0, E1, E01 = 0b00, 0b01, 0b10, 0b11
BLADES = (ONE, E0, E1, E01)


@lru_cache(maxsize=64)
def sigma_of(algebra: Algebra) -> Any:
    """σ, the square of e1, as a coefficient."""
    return algebra.scalars.coerce(algebra.factors[0].metric[1][1])


@lru_cache(maxsize=256)
def known_sigma(algebra: Algebra, what: str) -> int:
    """σ as an integer, for something that the three planes do differently. `what` names that."""
    sigma = algebra.factors[0].metric[1][1]
    if sigma not in (-1, 0, 1):
        raise InvalidValueError(f"{what} needs a number for σ, got {sigma}")
    return int(sigma)


def vector(algebra: Algebra, u: Coefficient, v: Coefficient) -> Element:
    """The point u e0 + v e1."""
    return Element(algebra, {E0: u, E1: v})


def number(algebra: Algebra, u: Coefficient, v: Coefficient) -> Element:
    """The number u + ι v."""
    return Element(algebra, {ONE: u, E01: v})


def nothing(algebra: Algebra) -> Element:
    """Zero as an element with no terms, which therefore leaves no steps in a formula."""
    return Element(algebra, {})


def coordinates(x: Element) -> Point:
    """The u and v of the point u e0 + v e1."""
    return x[E0], x[E1]


def parts(z: Element) -> Point:
    """The u and v of the number u + ι v."""
    return z[ONE], z[E01]


@formula
def squared_modulus(z: Element) -> Any:
    """z bar(z), which is u² - σ v² for a number or a point."""
    return (z * z.bar())[ONE]
