"""The inverse of any element.

An exact one is an adjugate over a scalar. A numeric one comes from `quick` where that can vouch
for it, and otherwise from `careful`.
"""

from fractions import Fraction

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.characteristic import characteristic_polynomial
from cayleyviz.algebra.element import Element
from cayleyviz.algebra.inverse.careful import bounded_inverse
from cayleyviz.algebra.inverse.quick import Method, flat_inverse, methods
from cayleyviz.algebra.notation import brief
from cayleyviz.algebra.products import flatten, product, split, terms_of
from cayleyviz.errors import NoInverseError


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
            is_one = not x.shapes and x.terms == {0: 1}
            return in_blocks(
                lambda x, y: reciprocal(y) if is_one else product(x, reciprocal(y)), x, y
            )
        inverted = reciprocal(y)
    if any(isinstance(v, float | complex) and v != v for v in inverted.terms.values()):
        raise NoInverseError(
            f"expected an element that is invertible beyond rounding, got {brief(y)}"
        )
    return product(x, inverted)


def reciprocal(x: Element) -> Element:
    """Invert. Failing that, the symbolic backend raises, and the numeric one gives NaN."""
    if x.algebra.scalars.exact:
        return _exact_inverse(x)
    if x.shapes:
        shape = np.broadcast_shapes(*x.shapes)
        rows = x.map(lambda value: np.broadcast_to(value, shape).ravel())
        result = _reciprocal_of_rows(rows, list(methods(split(x)[0])))
        return result.map(lambda value: value.reshape(shape))
    flat = flatten(x)
    quick = flat and flat_inverse(*flat)
    return Element(x.algebra, terms_of(quick)) if quick else bounded_inverse(x.tracked()).tidied()


def _reciprocal_of_rows(x: Element, ways: list[Method]) -> Element:
    """Try the first way, and hand the rows where it does not hold to the others."""
    if not ways:
        return bounded_inverse(x.tracked()).tidied()
    layout, width, method = ways[0]

    def attempt(x: Element) -> Element:
        numbers, holds = method(split(x)[1])
        if np.all(holds):
            return layout(numbers)
        if not np.any(holds):
            return _reciprocal_of_rows(x, ways[1:])
        result, failed = layout(numbers), np.flatnonzero(~holds)
        rest = _reciprocal_of_rows(x.map(lambda value: value[failed]), ways[1:])
        zero_or_nan = 0 * next(iter(rest.terms.values()))
        for blade in result.terms | rest.terms:
            column = result.terms[blade] = result[blade] + np.zeros(len(holds), zero_or_nan.dtype)
            column[failed] = rest.terms.get(blade, zero_or_nan)
        return result

    return in_blocks(attempt, x, width=width)


def _exact_inverse(x: Element) -> Element:
    adjugate = x.bar() if x.terms.keys() != {0} else Element(x.algebra, {0: x.algebra.one})
    product = x * adjugate
    divisor = product[0]
    if product.strays([0]):
        *_, (adjugate, constant) = characteristic_polynomial(x.settled())
        divisor = -constant
    if (divisor := x.algebra.backend.settle(divisor)) == 0:
        raise NoInverseError("expected an invertible element, got zero or a zero divisor")
    return adjugate * (1 / divisor)
