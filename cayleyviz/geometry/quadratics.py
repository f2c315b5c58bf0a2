"""Solve a z² + b z + c = 0 among a plane's numbers, or among the real ones.

A *radical* is a square root r of the discriminant. Its root is (r - b) / 2a, or -2c / (r + b).
"""

from collections.abc import Sequence
from typing import Any

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Backend
from cayleyviz.geometry.numbers import ONE
from cayleyviz.kernels.formulas import formula, is_zero
from cayleyviz.scalars.protocol import Coefficient


@formula
def _alignment(b: Element, radical: Element) -> Any:
    """Positive if the two point the same way, so that their difference cancels."""
    return (b * radical.star())[ONE]


@formula
def _root_over_a(a: Element, b: Element, radical: Element) -> Element:
    return (radical - b) * versor_inverse(a * 2)


@formula
def _root_under_c(c: Element, b: Element, radical: Element) -> Element:
    return c * -2 * versor_inverse(radical + b)


def roots(a: Element, b: Element, c: Element, radicals: Sequence[Element]) -> list[Element]:
    """Give the root for each radical, in the form that does not cancel.

    Each of a and b must be zero or invertible.
    """
    if all(map(is_zero, a.values)):
        if all(map(is_zero, b.values)):
            return []
        return [_root_under_c(c, b, b)]  # -c / b

    def root(radical: Element) -> Element:
        if not a.algebra.scalars.exact and _alignment(b, radical) > 0:
            return _root_under_c(c, b, radical)
        return _root_over_a(a, b, radical)

    return [root(radical) for radical in radicals]


def square_roots(backend: Backend, value: Coefficient) -> list[Coefficient]:
    """List the real square roots. A value whose sign depends on symbols has two."""
    sign = backend.sign(value)
    if sign == -1:
        return []
    if sign == 0:
        return [value]
    root = backend.call("root", value)
    return [-root, root]


def real_roots(
    algebra: Algebra, a: Coefficient, b: Coefficient, c: Coefficient, discriminant: Coefficient
) -> list[Coefficient]:
    """Give each real root once. The caller knows a better discriminant than b² - 4ac would be."""
    square, linear, constant = (Element(algebra, {ONE: x}) for x in (a, b, c))
    radicals = [Element(algebra, {ONE: x}) for x in square_roots(algebra.backend, discriminant)]
    return [root[ONE] for root in roots(square, linear, constant, radicals)]
