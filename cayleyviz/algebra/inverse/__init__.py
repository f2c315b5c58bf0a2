"""The inverse of any element.

An exact one is an adjugate over a scalar. A numeric one comes from `quick` where that can vouch
for it, and otherwise from `careful`.
"""

import operator
from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from cayleyviz.algebra import blockwise, exterior
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.inverse.careful import bounded_inverse
from cayleyviz.algebra.inverse.quick import flat_inverse, quick_method
from cayleyviz.algebra.notation import brief
from cayleyviz.algebra.products import flatten, product, split, terms_of
from cayleyviz.errors import NoInverseError
from cayleyviz.scalars import Coefficient


def quotient(x: Element, y: Element) -> Element:
    """Return x y⁻¹. Where y has no inverse an array gives NaN, and a single element raises."""
    y = y if y.shapes else y.pruned()
    if not y.terms:
        raise NoInverseError("expected an invertible divisor, got zero")
    with np.errstate(all="ignore"):
        if y.terms.keys() == {0}:
            divisor = y[0]
            if isinstance(divisor, np.ndarray):
                divisor = np.where(divisor == 0, np.nan, divisor)
            return x / (Fraction(divisor) if type(divisor) is int else divisor)
        if y.shapes:
            if not x.shapes and x.terms == {0: 1}:
                return blockwise.in_blocks(reciprocal, y)
            return blockwise.in_blocks(lambda x, y: product(x, reciprocal(y)), x, y)
        inverted = reciprocal(y)
    if any(isinstance(v, float | complex) and v != v for v in inverted.terms.values()):
        raise NoInverseError(f"expected an element invertible beyond rounding, got {brief(y)}")
    return product(x, inverted)


def reciprocal(x: Element) -> Element:
    """Invert. Failing that, the symbolic backend raises, and the numeric one gives NaN."""
    if x.algebra.scalars.exact:
        return _exact_inverse(x)
    if x.shapes:
        shape = np.broadcast_shapes(*x.shapes)
        rows = x.map(lambda value: np.broadcast_to(value, shape).ravel())
        method = quick_method(split(x)[0])
        result = blockwise.in_blocks(_reciprocal_of_rows, rows, width=method[1] if method else 0)
        return result.map(lambda value: value.reshape(shape))
    flat = flatten(x)
    quick = flat and flat_inverse(*flat)
    return Element(x.algebra, terms_of(quick)) if quick else bounded_inverse(x.tracked()).tidied()


def _reciprocal_of_rows(x: Element) -> Element:
    """Invert quickly, and again with care in the rows where that does not hold."""
    layout, values = split(x)
    numbers, holds = method[2](values) if (method := quick_method(layout)) else ([], False)
    if not method or not np.any(holds):
        return bounded_inverse(x.tracked()).tidied()
    result = method[0](numbers)
    if (failed := np.flatnonzero(~holds)).size:
        rest = bounded_inverse(x.map(lambda value: value[failed]).tracked()).tidied()
        zero_or_nan = 0 * rest.values[0]
        for blade in result.terms | rest.terms:
            column = result.terms[blade] = result[blade] + np.zeros(
                np.shape(holds), zero_or_nan.dtype
            )
            column[failed] = rest.terms.get(blade, zero_or_nan)
    return result


def _exact_inverse(x: Element) -> Element:
    adjugate = x.bar() if x.terms.keys() != {0} else Element.unit(x.algebra)
    product = x * adjugate
    divisor: Coefficient = product[0]
    if product.strays([0]):
        coefficients, adjugate = characteristic_polynomial(x.settled())
        divisor = -coefficients[-1]
    if (divisor := x.algebra.backend.settle(divisor)) == 0:
        raise NoInverseError("expected an invertible element, got zero or a zero divisor")
    return adjugate.map(partial(operator.mul, 1 / divisor))


def characteristic_polynomial(x: Element) -> tuple[list[Any], Element]:
    """Give c₁ … cₙ with xⁿ + Σ cₖ xⁿ⁻ᵏ = 0, and the adjugate B with x B = -cₙ, for an exact x.

    This is the Faddeev–LeVerrier recursion. The units in use have a faithful matrix representation
    in which the trace is the size times the scalar part. The identity is polynomial in the metric,
    so it holds for degenerate ones too.
    """
    size, term = x.algebra.matrix_size(x.terms), Element.unit(x.algebra)
    coefficients = []
    for k in range(1, size + 1):
        adjugate, product = term, x * term
        coefficients.append(x.algebra.backend.settle(-exterior.to_wedges(product)[0] * size / k))
        if k == size or not (term := product.plus(coefficients[-1]).settled()).terms:
            break
    return coefficients, adjugate
