"""Solve A z² + B z + C = 0 among a plane's numbers, or among the real ones."""

from collections.abc import Sequence
from contextlib import suppress

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, is_zero, pack
from cayleyviz.algebra.matrices import versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Backend, Scalar
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.geometry.numbers import ONE
from cayleyviz.geometry.points import Point
from cayleyviz.scalars.rounding import Result


@formula(Result.VALUES)
def _alignment(b: Element, radical: Element) -> list[Scalar]:
    return [(b * radical.star())[ONE]]


@formula(Result.VALUES)
def _root_over_a(a: Element, b: Element, radical: Element) -> Element:
    return (radical - b) * versor_inverse(a * 2)


@formula(Result.VALUES)
def _root_under_c(c: Element, b: Element, radical: Element) -> Element:
    return c * -2 * versor_inverse(radical + b)


def roots(a: Element, b: Element, c: Element, radicals: Sequence[Element]) -> list[Element]:
    """Give the root for each square root of the discriminant. A and B are zero or invertible."""
    first, middle, last = map(pack, (a, b, c))
    if all(map(is_zero, first.values)):
        is_constant = all(map(is_zero, middle.values))
        return [] if is_constant else [_root_under_c(last, middle, middle).unpacked()]

    def root(radical: Packed) -> Packed:
        """Take the form that does not cancel."""
        if not first.backend.exact and _alignment(middle, radical).values[0] > 0:
            return _root_under_c(last, middle, radical)
        return _root_over_a(first, middle, radical)

    return [root(pack(radical)).unpacked() for radical in radicals]


def required_sign(backend: Backend, value: Scalar) -> int:
    """Return the sign of a value on which an answer depends, or say that it has none."""
    sign = backend.sign(value)
    if sign is None:
        raise InvalidValueError(
            f"the answer depends on the sign of {describe(value)}; give its symbols assumptions "
            "such as positive=True, or numbers"
        )
    return sign


def square_roots(backend: Backend, value: Scalar) -> list[Scalar]:
    """List the real square roots. A value whose sign depends on symbols has two."""
    sign = backend.sign(value)
    if sign in (-1, 0):
        return [value] * (sign + 1)
    root = backend.call("root", value)
    return [-root, root]


def real_roots(algebra: Algebra, a: Scalar, b: Scalar, c: Scalar, disc: Scalar) -> list[Scalar]:
    """Give each real root once. Callers know the discriminant in a form that does not cancel."""
    a, b, c, *radicals = (
        Element(algebra, {ONE: x}) for x in (a, b, c, *square_roots(algebra.backend, disc))
    )
    return [root[ONE] for root in roots(a, b, c, radicals)]


def ascending(points: list[Point]) -> list[Point]:
    """Sort points, unless their order depends on symbols."""
    with suppress(TypeError):
        return sorted(points, key=lambda point: (float(point[0]), float(point[1])))
    return points
