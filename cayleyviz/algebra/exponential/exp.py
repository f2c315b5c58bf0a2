"""The exponential of a numeric element: a closed form, or a series that is scaled and squared."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np

from cayleyviz.algebra.coefficients import chosen_members
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exponential.spectrum import (
    MAX_STEPS,
    scalar_and_root,
    spectral_bound,
    split_scalar,
)
from cayleyviz.algebra.packed import Packed, canonical, pack, pack_scalar, unpack
from cayleyviz.algebra.prepared import Prepared
from cayleyviz.algebra.products import add, multiply, product
from cayleyviz.scalars.floats import has_complex_type
from cayleyviz.scalars.wide import anywhere, where

#: Beyond this, cosh and sinh are half an exponential to every digit.
_LARGE = 20.0
#: 1/k! is below rounding from here on. A nilpotent part may need a matrix's size more terms.
_DEGREE = 17


def exponential(x: Packed) -> Packed:
    """Give exp(x), or what is not finite if floats cannot hold it."""
    x = canonical(x)
    scalar, root = scalar_and_root(x)
    if root is None:
        return _by_series(scalar, canonical(_without_scalar(x)))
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


def _by_series(scalar: Any, rest: Packed) -> Packed:
    """Halve the element until its eigenvalues are below 1, sum the series, and square back."""
    squarings = np.ceil(np.log2(spectral_bound(rest)))
    squarings = where(squarings < 0, 0.0, where(squarings < MAX_STEPS, squarings, math.nan))
    scale = 2.0**-squarings

    algebra = rest.layout.algebra
    series = _series_of_product(rest, pack_scalar(algebra, scale))
    result = multiply(series, pack_scalar(algebra, np.exp(scalar * scale)))
    while anywhere(squarings > 0):
        square = multiply(result, result)
        if anywhere(squarings <= 0):  # some members are done
            square = pack(chosen_members(squarings > 0, unpack(square), unpack(result)))
        result = square
        squarings = squarings - 1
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


_without_scalar = Prepared(lambda x: split_scalar(x)[1]).run
_scaled_rest = Prepared(lambda x, factor: split_scalar(x)[1] * factor).run
_series_of_product = Prepared(lambda x, factor: _taylor_series(x * factor)).run
