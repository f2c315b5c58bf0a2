"""Long division of a Möbius map: (a v + b) D⁻¹ = a c⁻¹ + (b - a c⁻¹ d) D⁻¹, where D = c v + d.

For a distant point, the left side finds some coordinates as a small difference of large products:
for a real matrix, the height v (ad - bc) / |D|². The right side gives every coordinate that the
quotient a c⁻¹ lacks with no subtraction at all.
"""

from typing import NamedTuple

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.inverse import inverse
from cayleyviz.backends.protocol import Blade


class Remainder(NamedTuple):
    """The tracked constant b - a c⁻¹ d, which is NaN wherever c has no inverse."""

    top: Element
    #: The blades of the quotient, for which the remainder is of no use.
    taken: set[Blade]


def remainder(a: Element, b: Element, c: Element, d: Element) -> Remainder | None:
    """Divide tracked numeric entries. An affine map needs no division."""
    if not c.terms:
        return None
    with np.errstate(all="ignore"):
        reciprocal = inverse(c)
        quotient = a * reciprocal
        # Products with a null unit vanish, and would take a NaN with them.
        zero_or_nan = 0 * next(iter(reciprocal.terms.values()))
        top = (b - quotient * d).map(lambda value: value + zero_or_nan)
    return Remainder(top, set(quotient.terms))
