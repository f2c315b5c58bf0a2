"""The inverse of an exact element: an adjugate over a scalar."""

from fractions import Fraction
from typing import Any

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import to_wedges
from cayleyviz.errors import NoInverseError
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.wide import where


def zero_divisor() -> NoInverseError:
    """Say that a divisor is zero."""
    return NoInverseError("expected an invertible divisor, got zero")


@np.errstate(all="ignore")
def quotient(x: Element, y: Element) -> Element:
    """Give x y⁻¹, or raise."""
    if not y.shapes:  # a multiple of `dirac_ONE` may hold an array
        y = y.pruned()
    if not y.terms:
        raise zero_divisor()
    if y.terms.keys() != {0}:
        return x * exact_inverse(y)
    divisor: Coefficient = where(y[0] == 0, np.nan, y[0])
    return x / (Fraction(divisor) if type(divisor) is int else divisor)


def exact_inverse(x: Element) -> Element:
    """Invert, or raise. The conjugate serves as the adjugate if x bar(x) is a scalar."""
    adjugate = Element.unit(x.algebra) if x.terms.keys() == {0} else x.bar()
    square = x * adjugate
    divisor: Coefficient = square[0]
    if square.strays([0]):
        coefficients, adjugate = characteristic_polynomial(x.settled())
        divisor = -coefficients[-1]
    divisor = x.algebra.backend.settle(divisor)
    if divisor == 0:
        raise NoInverseError("expected an invertible element, got zero or a zero divisor")
    reciprocal = 1 / divisor
    return adjugate.map(lambda value: reciprocal * value)


def characteristic_polynomial(x: Element) -> tuple[list[Any], Element]:
    """Give c₁ … cₙ with xⁿ + Σ cₖ xⁿ⁻ᵏ = 0, and the adjugate B with x B = -cₙ.

    This is the Faddeev–LeVerrier recursion. The units in use have a faithful matrix representation
    in which the trace is the size times the scalar part. The identity is polynomial in the metric,
    so it holds for degenerate ones too.
    """
    size = x.algebra.matrix_size(x.terms)
    adjugate = Element.unit(x.algebra)
    coefficients = []
    for k in range(1, size + 1):
        raised = x * adjugate
        trace = to_wedges(raised)[0] * size
        coefficients.append(x.algebra.backend.settle(-trace / k))
        if k == size:
            break
        following = raised.plus(coefficients[-1]).settled()
        if not following.terms:  # x satisfies a polynomial of this lower degree
            break
        adjugate = following
    return coefficients, adjugate
