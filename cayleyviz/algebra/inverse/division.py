"""Division. A numeric inverse is sought by formula, then by elimination, then with error bounds.

The first two check their own accuracy, and pass on the members that they cannot vouch for.
"""

import cmath
import math

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.inverse.bounded import bounded_inverse
from cayleyviz.algebra.inverse.closed_form import inverse_by_formula
from cayleyviz.algebra.inverse.elimination import inverse_by_elimination
from cayleyviz.algebra.inverse.exact import exact_inverse, zero_divisor
from cayleyviz.algebra.notation import brief
from cayleyviz.algebra.packed import (
    Packed,
    by_blocks,
    canonical,
    operands_in_one_algebra,
    pack,
    pack_scalar,
    unpack,
    with_fallback,
)
from cayleyviz.algebra.prepared import Prepared
from cayleyviz.algebra.products import multiply
from cayleyviz.errors import NoInverseError
from cayleyviz.kernels.code import Check

_by_formula = Prepared(inverse_by_formula, Check.INPUTS).run
_divide_by_scalar = Prepared(lambda x, divisor: x / divisor[0]).run


def divide(x: Packed, y: Packed) -> Packed:
    """Give x y⁻¹. Where y has no inverse, a single element raises and a member is NaN."""
    if x.layout.algebra is not y.layout.algebra:
        x, y = map(pack, operands_in_one_algebra(x, y))
    y = canonical(y)
    if y.shape:
        return _divide_by_array(x, y)
    if not y.values:
        raise zero_divisor()
    if y.layout.blades == (0,):
        return _divide_by_scalar(x, y)
    inverse = _invert(y)
    if cmath.isnan(inverse.values[0]):
        problem = f"expected an element invertible beyond rounding, got {brief(unpack(y))}"
        raise NoInverseError(problem)
    return _times(x, inverse)


def reciprocal(x: Element) -> Element:
    """Invert. Failing that, the symbolic backend raises, and the numeric one gives NaN."""
    if x.algebra.scalars.exact:
        return exact_inverse(x)
    return unpack(_invert(pack(x)))


def _divide_by_array(x: Packed, y: Packed) -> Packed:
    if not canonical(x).values:  # zero needs a term, to be NaN where y has no inverse
        x = pack_scalar(x.layout.algebra, 0.0, y.shape)
    if y.layout.blades == (0,):
        (divisor,) = y.values
        return _divide_by_scalar(
            x, pack_scalar(y.layout.algebra, np.where(divisor == 0, math.nan, divisor))
        )
    return by_blocks(lambda x, y: _times(x, _invert(y)), x, y)


def _times(x: Packed, inverse: Packed) -> Packed:
    """Multiply, but spare 1 / y a copy."""
    is_one = not x.shape and x.values == (1.0,) and x.layout.blades == (0,)
    return inverse if is_one else multiply(x, inverse)


def _invert(x: Packed) -> Packed:
    return with_fallback(x, _by_formula, _by_linear_algebra)


def _by_linear_algebra(x: Packed) -> Packed:
    return with_fallback(x, inverse_by_elimination, _with_bounds)


@np.errstate(all="ignore")
def _with_bounds(x: Packed) -> Packed:
    return pack(bounded_inverse(unpack(x).tracked()))
