"""A numeric inverse by formula, where x bar(x) = s + w for a scalar s and a root w of a scalar.

That always holds in up to four dimensions. The inverse is then bar(x) (s - w) / (s² - w²).
"""

import math
from itertools import combinations

from cayleyviz.algebra.elements import Element
from cayleyviz.backends.blades import Blade
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.tolerances import CLOSED_INVERSE_ERROR, MAX_CONDITION
from cayleyviz.scalars.wide import where

_MAX_TERMS = 16  # of x


def inverse_by_formula(x: Element) -> Element:
    """Invert, or give NaN where the formula does not apply or would lose digits."""
    blades = _blades_of_w(x)
    if blades is None:
        return Element(x.algebra, {0: math.nan})
    adjugate, determinant = _adjugate_and_determinant(x, blades)
    size = abs(determinant.value)

    # The determinant may be off by as much as its own condition number, Σ |x_b y_b b²| for y = x⁻¹,
    # makes unavoidable. Beyond that the formula has cancelled, where elimination need not.
    weights = x.algebra.sizes
    sensitivity = sum(abs(x[blade] * weights(blade) ** 2 * adjugate[blade]) for blade in x.terms)
    divisor = where(MAX_CONDITION * determinant.error < size, determinant.value, math.nan)
    divisor = where(determinant.error > CLOSED_INVERSE_ERROR * sensitivity, math.nan, divisor)

    inverse = adjugate.without_plain_zeros() / divisor
    return inverse if inverse.terms else Element(x.algebra, {0: math.nan})


def _blades_of_w(x: Element) -> list[Blade] | None:
    """List the blades of w; or None, unless w² is a scalar whatever the coefficients are."""
    algebra = x.algebra
    if len(x.terms) > _MAX_TERMS or not algebra.is_orthogonal:
        return None
    ones = x.map(lambda _: 1.0)
    reached = [Element.unit(algebra, blade) for blade in (ones * ones).terms if blade != 0]
    # x bar(x) is its own conjugate, so the blades that are not cancel.
    kept = [unit for unit in reached if unit.bar().terms == unit.terms]
    anticommutators = (a * b + b * a for a, b in combinations(kept, 2))
    if any(total.pruned().terms for total in anticommutators):
        return None
    return [blade for unit in kept for blade in unit.terms]


def _adjugate_and_determinant(x: Element, blades_of_w: list[Blade]) -> tuple[Element, Rounded]:
    square = x.tracked() * x.tracked().bar()
    s = Rounded.given(square[0])
    if not blades_of_w:
        return x.bar(), s
    w = Element(x.algebra, {blade: square[blade] for blade in blades_of_w})
    s_minus_w = Element(x.algebra, {0: s.value}) - w.tidied()
    return x.bar() * s_minus_w, s * s - (w * w)[0]
