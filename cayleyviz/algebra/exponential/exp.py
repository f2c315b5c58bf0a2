"""The exponential of a numeric element: a closed form, or a series that is scaled and squared."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cayleyviz.algebra.coefficients import chosen_members
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exponential.spectrum import MAX_STEPS, scalar_and_root, split_scalar, spread
from cayleyviz.algebra.packed import Packed, canonical, pack, pack_scalar, unpack
from cayleyviz.algebra.prepared import Prepared
from cayleyviz.algebra.products import add, multiply, product
from cayleyviz.scalars.floats import has_complex_type
from cayleyviz.scalars.wide import anywhere, where

#: Beyond this, cosh and sinh are half an exponential to every digit.
_LARGE = 20.0
#: 1/k! is below rounding from here on. A nilpotent part may need a matrix's size more terms.
_DEGREE = 17
#: With larger eigenvalues, squaring back would leave no digit.
_LARGEST_BOUND = 2.0 ** (MAX_STEPS - 1)


def exponential(x: Packed) -> Packed:
    """Give exp(x), or what is not finite if floats cannot hold it."""
    x = canonical(x)
    scalar, root = scalar_and_root(x)
    if root is None:
        return _by_series(scalar, x)
    return _by_formula(scalar, root, x)


def _by_formula(scalar: Any, root: Any, x: Packed) -> Packed:
    """Use exp(s + v) = exp(s) (cosh r + v sinh r / r), where r² = v²."""
    # What r has beyond `_LARGE` goes into the exponential, where it may cancel against s.
    near = where(root.real > _LARGE, _LARGE + 1j * root.imag, root)
    size = np.exp(scalar + (root - near))
    even = size * np.cosh(near)
    odd = size * where(root == 0, 1.0, np.sinh(near) / root)
    if not has_complex_type(x.values):
        even, odd = even.real, odd.real

    algebra = x.layout.algebra
    return add(_scaled_rest(x, pack_scalar(algebra, odd)), pack_scalar(algebra, even))


def _by_series(scalar: Any, x: Packed) -> Packed:
    """Halve s + v until the eigenvalues of v are below 1, sum its series, and square back."""
    bound = spread(x)
    scale = where(bound <= _LARGEST_BOUND, 1.0, math.nan)
    while anywhere(is_large := bound * scale > 1):
        scale = where(is_large, scale / 2, scale)

    algebra = x.layout.algebra
    series = _series_of_scaled_rest(x, pack_scalar(algebra, scale))
    result = multiply(series, pack_scalar(algebra, np.exp(scalar * scale)))
    while anywhere(scale < 1):
        square = multiply(result, result)
        if anywhere(scale >= 1):  # some members are done
            square = pack(chosen_members(scale < 1, unpack(square), unpack(result)))
        result = square
        scale = 2 * scale
    return result


def _taylor_series(x: Element) -> Element:
    degree = _DEGREE + x.algebra.matrix_size(x.terms)
    return _polynomial([1 / math.factorial(k) for k in range(degree + 1)], x)


def _polynomial(coefficients: Sequence[float], x: Element) -> Element:
    """Give Σ cₖ xᵏ with about 2 √n products, by Paterson and Stockmeyer's rule.

    That is Horner's rule in a power of x, whose coefficients are short polynomials in x.
    """
    stride = math.isqrt(len(coefficients))
    powers = [Element.unit(x.algebra), x]
    while len(powers) <= stride:
        powers.append(product(powers[-1], x))

    total = Element(x.algebra, {})
    for start in reversed(range(0, len(coefficients), stride)):
        total = product(total, powers[stride])
        for k in reversed(range(start, min(start + stride, len(coefficients)))):
            total += powers[k - start] * coefficients[k]
    return total


def _rest_times(x: Element, factor: Element) -> Element:
    _, rest = split_scalar(x)
    return rest * factor


_scaled_rest = Prepared(_rest_times).run
_series_of_scaled_rest = Prepared(lambda x, factor: _taylor_series(_rest_times(x, factor))).run
