"""Grades and the outer product. In an oblique metric, wedge blades are not ascending products."""

from cayleyviz.algebra.element import Element
from cayleyviz.backends.protocol import Blade, Metric, Terms


def from_wedges(wedges: Element) -> Element:
    """Turn coefficients of wedge blades into coefficients of ascending products."""
    algebra = wedges.algebra
    return wedges if algebra.is_orthogonal else wedges.expand(algebra.wedges.__getitem__)


def to_wedges(x: Element) -> Element:
    """Undo `from_wedges`."""

    def expansion(blade: Blade) -> Terms:
        # By Wick's theorem the two expansions differ by one sign for each contracted pair.
        return {
            part: value * (-1) ** ((blade ^ part).bit_count() // 2)
            for part, value in x.algebra.wedges[blade].items()
        }

    return x if x.algebra.is_orthogonal else x.expand(expansion)


def grade(x: Element, k: int) -> Element:
    """Project onto the wedge blades of k units."""
    terms = {blade: value for blade, value in to_wedges(x).terms.items() if blade.bit_count() == k}
    return from_wedges(Element(x.algebra, terms))


def outer_product(x: Element, y: Element) -> Element:
    """Multiply wedge blades in the algebra whose metric is zero."""
    algebra = x.algebra

    def zero(metric: Metric) -> Metric:
        return tuple((0 * algebra.one,) * len(metric) for _ in metric)

    grassmann = algebra.with_metrics(zero, algebra.scalars)
    return from_wedges(Element(algebra, grassmann.multiply(to_wedges(x).terms, to_wedges(y).terms)))
