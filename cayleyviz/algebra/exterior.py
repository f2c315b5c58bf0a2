"""Grades, and the products and duals that rest on them.

A *wedge blade* is an outer product of units. In an oblique metric it is not their ascending
product, so each function here changes to wedge blades and back.
"""

from collections.abc import Callable
from functools import lru_cache

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.blades import Blade, Terms
from cayleyviz.errors import InvalidValueError


def from_wedges(wedges: Element) -> Element:
    """Turn coefficients of wedge blades into coefficients of ascending products."""
    algebra = wedges.algebra
    return wedges if algebra.is_orthogonal else wedges.expand(algebra.wedges)


def to_wedges(x: Element) -> Element:
    """Turn coefficients of ascending products into coefficients of wedge blades."""
    if x.algebra.is_orthogonal:
        return x

    def expansion(product: Blade) -> Terms:
        # By Wick's theorem, this differs from the way back by a sign for each contracted pair.
        terms = {}
        for blade, weight in x.algebra.wedges(product).items():
            contracted_pairs = (product.bit_count() - blade.bit_count()) // 2
            terms[blade] = weight * (-1) ** contracted_pairs
        return terms

    return x.expand(expansion)


def settled_wedges(x: Element) -> Element:
    """Change to wedge blades, and leave out zeros and the rounding residue of that change."""
    return x.pruned() if x.algebra.is_orthogonal else to_wedges(x.tracked()).settled()


def of_grades(x: Element, is_kept: Callable[[int], bool]) -> Element:
    """Project onto the wedge blades whose number of units passes a test."""
    return from_wedges(_wedges_of_grades(to_wedges(x), is_kept))


def _wedges_of_grades(wedges: Element, is_kept: Callable[[int], bool]) -> Element:
    terms = {blade: value for blade, value in wedges.terms.items() if is_kept(blade.bit_count())}
    return Element(wedges.algebra, terms)


def grade(x: Element, k: int) -> Element:
    """Project onto one grade."""
    return of_grades(x, k.__eq__)


def grades(x: Element) -> set[int]:
    """Find the grades that are present."""
    return {blade.bit_count() for blade in settled_wedges(x).terms}


def _parts_by_grade(x: Element) -> dict[int, Element]:
    wedges = settled_wedges(x)
    present = sorted({blade.bit_count() for blade in wedges.terms})
    return {k: from_wedges(_wedges_of_grades(wedges, k.__eq__)) for k in present}


def graded_product(x: Element, y: Element, kept: Callable[[int, int], int | None]) -> Element:
    """Keep the grade ``kept(r, s)`` of each product of grades r and s; nothing where it is None."""
    total = Element(x.algebra, {})
    right_parts = _parts_by_grade(y)
    for r, left in _parts_by_grade(x).items():
        for s, right in right_parts.items():
            k = kept(r, s)
            if k is not None:
                total += grade(left * right, k)
    return total


def inner_product(x: Element, y: Element) -> Element:
    """Hestenes's inner product, which is zero for a scalar factor."""
    return graded_product(x, y, lambda r, s: abs(r - s) if r > 0 and s > 0 else None)


def left_contraction(x: Element, y: Element) -> Element:
    """Contract x onto y."""
    return graded_product(x, y, lambda r, s: s - r if r <= s else None)


def right_contraction(x: Element, y: Element) -> Element:
    """Contract x by y."""
    return graded_product(x, y, lambda r, s: r - s if s <= r else None)


def scalar_product(x: Element, y: Element) -> Element:
    """Give the part of grade 0 of x y."""
    if not x.algebra.is_orthogonal:
        return grade(x * y, 0)
    total = Element(x.algebra, {})
    for blade, value in x.terms.items():
        if blade in y.terms:  # only a blade times itself is a scalar
            total += Element(x.algebra, x.algebra.multiply({blade: value}, {blade: y[blade]}))
    return total


def outer_product(x: Element, y: Element) -> Element:
    """Multiply wedge blades in the algebra whose metric is zero."""
    return from_wedges(_wedge(to_wedges(x), to_wedges(y)))


def regressive_product(x: Element, y: Element) -> Element:
    """Take the outer product of the complements, and undo the complement."""
    product = _wedge(_complement(to_wedges(x)), _complement(to_wedges(y)))
    return from_wedges(_complement(product, undo=True))


def dual(x: Element) -> Element:
    """Divide by the outer product of all units; if that has no inverse, take the complement."""
    algebra = x.algebra
    whole = _all_units(algebra)
    pseudoscalar = from_wedges(Element.unit(algebra, whole))
    square = (pseudoscalar.tracked() * pseudoscalar).settled()
    if 0 not in square.terms:
        return from_wedges(_complement(to_wedges(x)))
    n = whole.bit_count()
    return graded_product(x, pseudoscalar / square[0], lambda r, s: n - r if s == n else None)


def _wedge(first: Element, second: Element) -> Element:
    """Take the outer product of two sums of wedge blades."""
    in_order = dict(sorted(first.terms.items()))  # so that the sums always round alike
    return Element(first.algebra, _grassmann(first.algebra).multiply(in_order, second.terms))


def _complement(wedges: Element, undo: bool = False) -> Element:
    """Replace each wedge blade b by the c for which b ∧ c, or to undo it c ∧ b, holds all units."""
    algebra = wedges.algebra
    whole = _all_units(algebra)

    def image(blade: Blade) -> Terms:
        others = whole & ~blade
        first, second = (others, blade) if undo else (blade, others)
        sign = _wedge(Element.unit(algebra, first), Element.unit(algebra, second))[whole]
        return {others: sign}

    return wedges.expand(image)


def _all_units(algebra: Algebra) -> Blade:
    if not algebra.symmetric:
        raise InvalidValueError("expected an element with a metric, got a multiple of dirac_ONE")
    return sum(unit for factor in algebra.factors for unit in factor.units)


@lru_cache(maxsize=256)
def _grassmann(algebra: Algebra) -> Algebra:
    return algebra.with_metrics(lambda rows: [[0] * len(rows)] * len(rows), algebra.scalars)
