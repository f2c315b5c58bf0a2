"""2×2 matrices over the Clifford algebra of a plane, and the formulas of their action.

Everything here is bare arithmetic on tracked elements, so it runs unchanged on floats, arrays and
symbols. Derivatives come from the product rule inside the algebra.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import NamedTuple

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.inverse import inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar

ONE, E0, E1, E01 = 0b00, 0b01, 0b10, 0b11


def vector(algebra: Algebra, u: Scalar, v: Scalar) -> Element:
    """The point (u, v)."""
    return Element(algebra, {E0: u, E1: v})


class Ratio(NamedTuple):
    """A point as numerator and denominator: w = N D⁻¹."""

    top: Element
    bottom: Element

    def pairing(self, other: Ratio) -> list[Scalar]:
        """The symmetric bilinear form whose value on (w, w) is 2 D bar(D) (u² - σv², u, v, 1)."""
        mixed = self.top * other.bottom.bar() + other.top * self.bottom.bar()
        tops, bottoms = self.top * other.top.bar(), self.bottom * other.bottom.bar()
        return [2 * tops[ONE], mixed[E0], mixed[E1], 2 * bottoms[ONE]]


class Matrix(NamedTuple):
    """The matrix [[a, b], [c, d]]."""

    a: Element
    b: Element
    c: Element
    d: Element

    @classmethod
    def from_real(cls, algebra: Algebra, a: Scalar, b: Scalar, c: Scalar, d: Scalar) -> Matrix:
        """The Clifford matrix [[a, b e0], [-c e0, d]], by which a real matrix acts."""
        terms = ({ONE: a}, {E0: b}, {E0: -c}, {ONE: d})
        return cls(*(Element(algebra, entry) for entry in terms))

    def map(self, function: Callable[[Element], Element]) -> Matrix:
        """Apply a function to every entry."""
        return Matrix(*map(function, self))

    def __matmul__(self, other: Matrix) -> Matrix:
        a, b, c, d = self
        return Matrix(
            a * other.a + b * other.c,
            a * other.b + b * other.d,
            c * other.a + d * other.c,
            c * other.b + d * other.d,
        )

    def adjugate(self) -> Matrix:
        """The inverse times `determinant`, which is the inverse map."""
        return Matrix(self.d.star(), -self.b.star(), -self.c.star(), self.a.star())

    def determinant(self) -> Element:
        """Ahlfors's pseudodeterminant: a scalar for every Möbius map."""
        return self.a * self.d.star() - self.b * self.c.star()

    def ratio(self, x: Element) -> Ratio:
        """The image of a point, before the division."""
        return Ratio(self.a * x + self.b, self.c * x + self.d)

    def image(self, u: Scalar, v: Scalar) -> list[Scalar]:
        """The image of a point."""
        top, bottom = self.ratio(vector(self.a.algebra, u, v))
        image = top * inverse(bottom)
        return [image[E0], image[E1]]

    def jacobian(self, u: Scalar, v: Scalar) -> list[Scalar]:
        """The Jacobian, row by row, from dw = Δ (D*)⁻¹ dx D⁻¹, which does not cancel."""
        algebra = self.a.algebra
        reciprocal = inverse(self.c * vector(algebra, u, v) + self.d)
        left = reciprocal.star() * self.determinant()[ONE]
        columns = [left * Element(algebra, {unit: algebra.one}) * reciprocal for unit in (E0, E1)]
        return [column[unit] for unit in (E0, E1) for column in columns]

    def velocity(self, x: Element) -> Element:
        """For a generator X: the derivative of exp(t X) x at t = 0."""
        return self.a * x + self.b - x * (self.c * x + self.d)

    def acceleration(self, x: Element) -> Element:
        """For a generator X: the second derivative of exp(t X) x at t = 0."""
        velocity = self.velocity(x)
        return (self.a - x * self.c) * velocity - velocity * (self.c * x + self.d)
