"""Grades, and the products and duals that rest on them.

In an oblique metric, wedge blades are not ascending products.
"""

from collections.abc import Callable
from functools import lru_cache, partial

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.blades import Blade, Terms
from cayleyviz.errors import InvalidValueError


def from_wedges(wedges: Element) -> Element:
    """Turn coefficients of wedge blades into coefficients of ascending products."""
    algebra = wedges.algebra
    return wedges if algebra.is_orthogonal else wedges.expand(algebra.wedges)


def to_wedges(x: Element) -> Element:
    """Undo `from_wedges`. By Wick's theorem they differ by a sign for each contracted pair."""

    def expansion(a: Blade) -> Terms:
        return {b: y * (-1) ** ((a ^ b).bit_count() // 2) for b, y in x.algebra.wedges(a).items()}

    return x if x.algebra.is_orthogonal else x.expand(expansion)


def of_grades(x: Element, is_kept: Callable[[int], bool]) -> Element:
    """Project onto the wedge blades whose number of units passes a test."""
    terms = {blade: y for blade, y in to_wedges(x).terms.items() if is_kept(blade.bit_count())}
    return from_wedges(Element(x.algebra, terms))


def grade(x: Element, k: int) -> Element:
    """Project onto one grade."""
    return of_grades(x, k.__eq__)


def grades(x: Element) -> list[int]:
    """List the grades present, but for the rounding of the change to wedge blades."""
    wedges = x.pruned() if x.algebra.is_orthogonal else to_wedges(x.tracked()).settled()
    return sorted({blade.bit_count() for blade in wedges.terms})


def outer_product(x: Element, y: Element) -> Element:
    """Multiply wedge blades in the algebra whose metric is zero."""
    terms = _grassmann(x.algebra).multiply(to_wedges(x).terms, to_wedges(y).terms)
    return from_wedges(Element(x.algebra, terms))


def graded_product(x: Element, y: Element, kept: Callable[[int, int], int]) -> Element:
    """Keep the grade kept(r, s) of each product of grades r and s."""
    total = Element(x.algebra, {})
    right_parts = {s: grade(y, s) for s in grades(y)}
    for r in grades(x):
        left = grade(x, r)
        for s, right in right_parts.items():
            if kept(r, s) >= 0:
                total += grade(left * right, kept(r, s))
    return total


inner_product = partial(graded_product, kept=lambda r, s: abs(r - s) if r and s else -1)
left_contraction = partial(graded_product, kept=lambda r, s: s - r)
right_contraction = partial(graded_product, kept=lambda r, s: r - s)


def regressive_product(x: Element, y: Element) -> Element:
    """Take the outer product of the complements, and undo the complement."""
    first, second = (_complement(to_wedges(factor)).terms for factor in (x, y))
    product = Element(x.algebra, _grassmann(x.algebra).multiply(first, second))
    return from_wedges(_complement(product, undo=True))


def dual(x: Element) -> Element:
    """Divide by the outer product of all units; if that has no inverse, take the complement."""
    algebra = x.algebra
    pseudoscalar = from_wedges(Element(algebra, {_all_units(algebra): algebra.one}))
    square = (pseudoscalar.tracked() * pseudoscalar).settled()
    if 0 not in square.terms:
        return from_wedges(_complement(to_wedges(x)))
    reciprocal, n = pseudoscalar / square[0], _all_units(algebra).bit_count()
    return graded_product(x, reciprocal, lambda r, s: n - r if s == n else -1)


def _complement(wedges: Element, undo: bool = False) -> Element:
    """Replace each wedge blade b by the c for which b ∧ c, or to undo it c ∧ b, holds all units."""
    algebra = wedges.algebra
    whole, wedge = _all_units(algebra), _grassmann(algebra).multiply

    def image(blade: Blade) -> Terms:
        pair = {blade: algebra.one}, {whole ^ blade: algebra.one}
        return {whole ^ blade: wedge(*(pair[::-1] if undo else pair))[whole]}

    return wedges.expand(image)


def _all_units(algebra: Algebra) -> Blade:
    if not algebra.symmetric:
        raise InvalidValueError("expected an element with a metric, got a multiple of dirac_ONE")
    return sum(unit for factor in algebra.factors for unit in factor.units)


@lru_cache(maxsize=256)
def _grassmann(algebra: Algebra) -> Algebra:
    return algebra.with_metrics(lambda rows: [[0] * len(rows)] * len(rows), algebra.scalars)
