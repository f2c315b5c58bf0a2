"""Solve A z² + B z + C = 0 among a plane's numbers, or among the real ones."""

from collections.abc import Sequence
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.geometry.numbers import ONE
from cayleyviz.kernels.formulas import formula, is_zero
from cayleyviz.scalars.protocol import Coefficient


@formula
def _alignment(b: Element, radical: Element) -> Any:
    return (b * radical.star())[ONE]


@formula
def _root_over_a(a: Element, b: Element, radical: Element) -> Element:
    return (radical - b) * versor_inverse(a * 2)


@formula
def _root_under_c(c: Element, b: Element, radical: Element) -> Element:
    return c * -2 * versor_inverse(radical + b)


def roots(a: Element, b: Element, c: Element, radicals: Sequence[Element]) -> list[Element]:
    """Give the root for each square root of the discriminant, in the form that does not cancel.

    A and B are zero or invertible.
    """
    if all(map(is_zero, a.values)):
        return [] if all(map(is_zero, b.values)) else [_root_under_c(c, b, b)]
    cancels = (not a.algebra.scalars.exact and _alignment(b, x) > 0 for x in radicals)
    pairs = zip(radicals, cancels, strict=True)
    return [_root_under_c(c, b, x) if bad else _root_over_a(a, b, x) for x, bad in pairs]


def required_sign(backend: Backend, value: Coefficient) -> int:
    """Return the sign of a value on which an answer depends, or say that it has none."""
    if (sign := backend.sign(value)) is None:
        advice = "give its symbols assumptions such as positive=True, or numbers"
        shown = describe(backend.export(value))
        raise InvalidValueError(f"the answer depends on the sign of {shown}; {advice}")
    return sign


def square_roots(backend: Backend, value: Coefficient) -> list[Coefficient]:
    """List the real square roots. A value whose sign depends on symbols has two."""
    sign = backend.sign(value)
    if sign in (-1, 0):
        return [value] * (sign + 1)
    root = backend.call("root", value)
    return [-root, root]


def real_roots(algebra: Algebra, *equation: Coefficient) -> list[Coefficient]:
    """Give each real root once, from A, B, C and the discriminant, which might cancel here."""
    values = (*equation[:3], *square_roots(algebra.backend, equation[3]))
    a, b, c, *radicals = (Element(algebra, {ONE: x}) for x in values)
    return [root[ONE] for root in roots(a, b, c, radicals)]
