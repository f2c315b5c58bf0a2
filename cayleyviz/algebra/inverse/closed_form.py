"""A numeric inverse by formula, where x bar(x) = s + w for a scalar s and a root w of a scalar.

The inverse is then bar(x) (s - w) / (s² - w²). In up to four dimensions x always has that form.
Beyond them it still does if it is a product of vectors, for which w is zero.
"""

import math
from itertools import combinations

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import from_wedges, grades, scalar_product, to_wedges
from cayleyviz.algebra.norms import count_strays
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.blades import Blade
from cayleyviz.scalars.rounding import Rounded, bounded
from cayleyviz.scalars.tolerances import CLOSED_INVERSE_LOSS, MAX_CONDITION
from cayleyviz.scalars.wide import where

_MAX_TERMS = 48  # of x; a product of two vectors has 46 in ten dimensions


def inverse_by_formula(x: Element) -> Element:
    """Invert, or give NaN where the formula does not apply or would lose digits."""
    nothing = Element(x.algebra, {0: math.nan})
    if len(x.terms) > _MAX_TERMS:
        return nothing
    adjugate, determinant = _adjugate_and_determinant(x)

    # No method escapes the rounding of the terms of x times its adjugate. If the determinant is far
    # less certain than that, the formula has cancelled where elimination need not.
    unavoidable = bounded(scalar_product(x.tracked(), adjugate.tracked())[0]).error
    is_regular = MAX_CONDITION * determinant.error < abs(determinant.value)
    divisor = where(is_regular, determinant.value, math.nan)
    divisor = where(determinant.error > CLOSED_INVERSE_LOSS * unavoidable, math.nan, divisor)

    inverse: Element = adjugate.without_plain_zeros() / divisor
    return inverse if inverse.terms else nothing


def _adjugate_and_determinant(x: Element) -> tuple[Element, Rounded]:
    square = to_wedges(x.tracked() * x.tracked().bar())
    s = Rounded.given(square[0])
    # The square is its own conjugate, so the blades that change their sign have cancelled.
    blades = [blade for blade in square.terms if blade != 0 and _is_own_conjugate(x.algebra, blade)]
    wedges = Element(x.algebra, {blade: square[blade] for blade in blades})
    if not wedges.terms:
        return x.bar(), s
    if not _has_scalar_square(wedges):
        return x.bar(), Rounded(where(count_strays(wedges) > 0, math.nan, s.value), s.error)

    w = from_wedges(wedges)
    s_minus_w = Element(x.algebra, {0: s.value}) - w.tidied()
    return x.bar() * s_minus_w, s * s - scalar_product(w, w)[0]


def _is_own_conjugate(algebra: Algebra, wedge_blade: Blade) -> bool:
    return bool(Element.unit(algebra, wedge_blade).bar()[wedge_blade] > 0)


def _has_scalar_square(wedges: Element) -> bool:
    """Tell whether every sum of these wedge blades squares to a scalar."""
    units = [from_wedges(Element.unit(wedges.algebra, blade)).tracked() for blade in wedges.terms]
    return all(grades((a * b + b * a).settled()) <= {0} for a, b in combinations(units, 2))
