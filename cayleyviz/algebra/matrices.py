"""2×2 matrices of elements, and the Möbius map that such a matrix gives in any dimension."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from cayleyviz.algebra.elements import Element, Layout
from cayleyviz.algebra.structure import Algebra
from cayleyviz.kernels.records import Record
from cayleyviz.scalars.protocol import Coefficient


def versor_inverse(x: Element) -> Element:
    """Invert an element for which x bar(x) is a scalar."""
    return x.bar() / x.algebra.backend.track((x * x.bar())[0])


class Matrix(Record):
    """The matrix [[a, b], [c, d]], as a `Record`.

    That of a map carries its determinant as `det`, if it is real: rounded entries do not give it
    back once they are large.
    """

    __slots__ = ("form", "values")
    form: _Form
    values: tuple[Any, ...]

    def __init__(self, *entries: Element, det: Coefficient | None = None) -> None:
        self.form = _form_of(tuple(x.form for x in entries), det is not None)
        self.values = tuple(value for x in entries for value in x.terms.values())
        if det is not None:
            self.values += (det,)

    @property
    def algebra(self) -> Algebra:
        """The algebra of the entries."""
        return self.form.algebra

    @property
    def entries(self) -> list[Element]:
        """a, b, c and d."""
        supply = iter(self.values)
        return [layout(supply) for layout in self.form.layouts]

    @property
    def det(self) -> Any:
        """The determinant, or None if it is not carried."""
        return self.values[-1] if self.form.has_det else None

    def map(self, function: Callable[[Element], Element]) -> Matrix:
        """Apply a function to every entry."""
        return Matrix(*map(function, self.entries), det=self.det)

    def carrying(self, det: Coefficient | None) -> Matrix:
        """The same entries with this `det`."""
        return Matrix(*self.entries, det=det)

    def __matmul__(self, other: Matrix) -> Matrix:
        a, b, c, d = self.entries
        p, q, r, s = other.entries
        det = None if self.det is None or other.det is None else self.det * other.det
        return Matrix(a * p + b * r, a * q + b * s, c * p + d * r, c * q + d * s, det=det)

    def adjugate(self) -> Matrix:
        """The inverse times the determinant, which is the inverse map."""
        a, b, c, d = self.entries
        return Matrix(d.star(), -b.star(), -c.star(), a.star(), det=self.det)

    def determinant(self) -> Element:
        """Ahlfors's pseudodeterminant a d* - b c*, from the entries."""
        a, b, c, d = self.entries
        return a * d.star() - b * c.star()

    def ratio(self, x: Element) -> Ratio:
        """The image of a point, before the division."""
        a, b, c, d = self.entries
        return Ratio(a * x + b, c * x + d)

    def image(self, x: Element) -> Element:
        """(a x + b)(c x + d)⁻¹, where the denominator times its conjugate is a scalar."""
        top, bottom = self.ratio(x)
        return top * bottom.bar() / x.algebra.backend.track((bottom * bottom.bar())[0])


class _Form:
    """The blades of each entry of a matrix."""

    def __init__(self, layouts: tuple[Layout, ...], has_det: bool) -> None:
        self.layouts = layouts
        self.has_det = has_det
        self.algebra = layouts[0].algebra

    def __call__(self, values: tuple[Any, ...]) -> Matrix:
        # This is how every formula gives its result, so it does not go by way of the entries.
        matrix = object.__new__(Matrix)
        matrix.form = self
        matrix.values = values
        return matrix


_form_of = lru_cache(maxsize=4096)(_Form)


class Ratio(NamedTuple):
    """A point as numerator and denominator: w = N D⁻¹."""

    top: Element
    bottom: Element

    def pairing(self, other: Ratio) -> list[Element]:
        """The bilinear forms whose values on (w, w) are twice N bar(N), N bar(D) and D bar(D)."""
        top, bottom = self
        return [
            top * other.top.bar() + other.top * top.bar(),
            top * other.bottom.bar() + other.top * bottom.bar(),
            bottom * other.bottom.bar() + other.bottom * bottom.bar(),
        ]
