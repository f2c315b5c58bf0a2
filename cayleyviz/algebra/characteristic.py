"""The characteristic polynomial of an exact element, which gives its inverse and its functions."""

from collections.abc import Iterator
from typing import Any

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.exterior import to_wedges


def characteristic_polynomial(x: Element) -> Iterator[tuple[Element, Any]]:
    """Yield B₁, c₁, … Bₙ, cₙ with (z - x) Σ Bₖ zⁿ⁻ᵏ = zⁿ + Σ cₖ zⁿ⁻ᵏ, so that x Bₙ = -cₙ.

    This is the Faddeev–LeVerrier recursion. The units in use have a faithful matrix representation
    in which the trace is the size times the scalar part. The identity is polynomial in the metric,
    so it holds for degenerate ones too.
    """
    size, term = x.algebra.matrix_size(x.terms), Element(x.algebra, {0: x.algebra.one})
    for k in range(1, size + 1):
        product = x * term
        coefficient = x.algebra.backend.settle(-to_wedges(product)[0] * size / k)
        yield term, coefficient
        if k == size or not (term := product.plus(coefficient).settled()).terms:
            return
