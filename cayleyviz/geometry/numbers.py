"""Points and numbers of a plane, as elements of its algebra.

The even elements are the complex, dual or double numbers u + ι v, with ι = e0 e1. The point of
such a number z is z e0.
"""

from collections.abc import Sequence
from typing import Any, TypeAlias

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import InvalidValueError
from cayleyviz.kernels.formulas import formula
from cayleyviz.scalars.protocol import Coefficient

Point: TypeAlias = tuple[Coefficient, Coefficient]
Row: TypeAlias = Sequence[Coefficient]

ONE, E0, E1, E01 = 0b00, 0b01, 0b10, 0b11


def sigma_of(algebra: Algebra) -> Any:
    """σ, the square of e1."""
    return algebra.scalars.coerce(algebra.factors[0].metric[1][1])


def known_sigma(algebra: Algebra, what: str) -> int:
    """σ, for something that the three planes do differently."""
    sigma = algebra.factors[0].metric[1][1]
    if sigma not in (-1, 0, 1):
        raise InvalidValueError(f"{what} needs a number for σ, got {sigma}")
    return int(sigma)


def vector(algebra: Algebra, u: Coefficient, v: Coefficient) -> Element:
    """The point (u, v)."""
    return Element(algebra, {E0: u, E1: v})


def number(algebra: Algebra, u: Coefficient, v: Coefficient) -> Element:
    """The number u + ι v."""
    return Element(algebra, {ONE: u, E01: v})


def coordinates(x: Element) -> Point:
    """Undo `vector`."""
    return x[E0], x[E1]


def parts(z: Element) -> Point:
    """Undo `number`."""
    return z[ONE], z[E01]


@formula
def squared_modulus(z: Element) -> Any:
    """z bar(z), which is u² - σ v² for a number or a point."""
    return (z * z.bar())[ONE]
