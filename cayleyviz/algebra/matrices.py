"""2×2 matrices of elements, and the one formula for the image of a point, in any dimension."""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple, TypeAlias

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import NoInverseError
from cayleyviz.scalars.rounding import afresh, either, provided

#: Gives the inverse of an element as another element over a scalar.
Inversion: TypeAlias = Callable[[Element], tuple[Element, Scalar]]


def conjugate_and_norm(x: Element) -> tuple[Element, Scalar]:
    """The `Inversion` of an element for which x bar(x) is a scalar."""
    norm, backend = (x * x.bar())[0], x.algebra.backend
    if backend.exact and backend.is_zero(norm):
        raise NoInverseError("expected an invertible element, got zero or a zero divisor")
    return x.bar(), backend.track(norm)


def versor_inverse(x: Element) -> Element:
    """Invert an element for which x bar(x) is a scalar."""
    conjugate, norm = conjugate_and_norm(x)
    return conjugate.map(lambda value: value / norm)


def either_element(first: Element, second: Callable[[], Element]) -> Element:
    """`either`, for two forms of an element."""

    def coefficients() -> list[Scalar]:
        other = second()
        return [other.terms.get(blade, x) for blade, x in first.terms.items()]

    return Element.of(
        first.algebra, list(first.terms), either([*first.terms.values()], coefficients)
    )


class Ratio(NamedTuple):
    """A point as numerator and denominator: w = N D⁻¹."""

    top: Element
    bottom: Element

    def pairing(self, other: Ratio) -> tuple[Element, Element, Element]:
        """The bilinear forms whose values on (w, w) are twice N bar(N), N bar(D) and D bar(D)."""
        (n, d), (n2, d2) = self, other
        pairs = (((n, n2), (n2, n)), ((n, d2), (n2, d)), ((d, d2), (d2, d)))
        tops, mixed, bottoms = (w * x.bar() + y * z.bar() for (w, x), (y, z) in pairs)
        return tops, mixed, bottoms


class Matrix(NamedTuple):
    """The matrix [[a, b], [c, d]]. That of a map carries `determinant` as `det`."""

    a: Element
    b: Element
    c: Element
    d: Element
    #: Rounded entries do not give it back once they are large, but it follows a simple law.
    det: Scalar = None

    @property
    def algebra(self) -> Algebra:
        return self.a.algebra

    @property
    def entries(self) -> tuple[Element, Element, Element, Element]:
        return self.a, self.b, self.c, self.d

    def map(self, function: Callable[[Element], Element]) -> Matrix:
        """Apply a function to every entry."""
        a, b, c, d = map(function, self.entries)
        return Matrix(a, b, c, d, self.det)

    def carrying(self, det: Scalar) -> Matrix:
        """The same entries with this `det`."""
        return Matrix(*self.entries, det)

    def __matmul__(self, other: Matrix) -> Matrix:
        a, b, c, d = self.entries
        return Matrix(
            a * other.a + b * other.c,
            a * other.b + b * other.d,
            c * other.a + d * other.c,
            c * other.b + d * other.d,
        )

    def adjugate(self) -> Matrix:
        """The inverse times the determinant, which is the inverse map."""
        return Matrix(self.d.star(), -self.b.star(), -self.c.star(), self.a.star(), self.det)

    def determinant(self) -> Element:
        """Ahlfors's pseudodeterminant: a scalar for every Möbius map."""
        return self.a * self.d.star() - self.b * self.c.star()

    def ratio(self, x: Element) -> Ratio:
        """The image of a point, before the division."""
        return Ratio(self.a * x + self.b, self.c * x + self.d)

    def divided(self, invert: Inversion = conjugate_and_norm) -> tuple[Element, Element]:
        """Find q and r with (a x + b)(c x + d)⁻¹ = q + r (c x + d)⁻¹, by long division."""
        conjugate, norm = invert(self.c)
        reciprocal = conjugate / norm
        quotient = self.a * reciprocal
        if self.det is not None:
            return quotient, reciprocal.star() * -self.det
        witness = next(iter(reciprocal.terms.values()))
        return quotient, (self.b - quotient * self.d).map(lambda x: provided(x, witness))

    def image(self, x: Element, invert: Inversion = conjugate_and_norm) -> Element:
        """The image of a point.

        For a distant point or a long word, the plain quotient finds some coordinates as small
        differences of large products. After long division they need no subtraction at all.
        """
        top, bottom = self.ratio(x)
        conjugate, norm = invert(bottom)

        def by_division() -> Element:
            quotient, remainder = self.divided(invert)
            return quotient.map(lambda x: x * afresh(norm)) + remainder * conjugate

        numerator = top * conjugate
        numerator = either_element(numerator, by_division) if self.c.terms else numerator
        return numerator.map(lambda value: value / norm)
