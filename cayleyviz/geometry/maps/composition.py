"""Products and powers of maps, which keep their entries in range however long the word grows."""

import math

import numpy as np

from cayleyviz.algebra.matrices import Matrix
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.maps import group, second_forms
from cayleyviz.kernels.records import with_each
from cayleyviz.scalars.protocol import Shape, by_squaring
from cayleyviz.scalars.wide import Wide, compact, narrow, where

#: Binary digits by which a determinant may stray from 1 before the matrix is rescaled.
_DRIFT = 48
_SMALLEST, _LARGEST = 2.0**-_DRIFT, 2.0**_DRIFT


def compose(g: Matrix, h: Matrix) -> Matrix:
    """The map that applies h, and then g. In an array, a product lost to rounding is NaN."""
    product = second_forms.product(g, h)
    det = product.values[-1]  # `product.det`, without a call on the way of every g @ h
    is_near_one = type(det) is float and _SMALLEST < abs(det) < _LARGEST
    if is_near_one or g.algebra.scalars.exact:
        return product

    is_lost = np.isnan(narrow(det)) & ~np.isnan(narrow(g.det)) & ~np.isnan(narrow(h.det))
    if not is_lost.any():
        return rescaled(product)
    if _is_the_very_inverse(g, h):
        return _identities(g, is_lost.shape)
    if is_lost.shape:
        return rescaled(with_each(product, lambda x: where(is_lost, math.nan, x)))
    problem = "expected maps whose product floats can hold, got one that is lost to rounding"
    advice = 'shorten the word, or use backend="symbolic"'
    raise InvalidValueError(f"{problem}, as when maps nearly undo each other; {advice}")


def power(g: Matrix, exponent: int) -> Matrix:
    """The map applied so many times."""
    if exponent == 0:
        return group.identity(g.algebra)
    base = g if exponent > 0 else group.inverse(g)
    return by_squaring(base, abs(exponent), compose)


def rescaled(g: Matrix, drift: int = _DRIFT) -> Matrix:
    """Bring the determinant back near 1 if it has drifted. A power of two changes no digit."""
    *entries, det = g.values
    is_near_one = type(det) is float and 2.0**-drift < abs(det) < 2.0**drift
    if is_near_one or g.algebra.scalars.exact:
        return g
    exponent = Wide(det).exponent
    half = where(abs(exponent) > drift, exponent // 2, 0)
    if not np.any(half):
        return g
    entries = [compact(Wide(x, -half)) for x in entries]
    return g.form((*entries, compact(Wide(det, -2 * half))))


def _is_the_very_inverse(g: Matrix, h: Matrix) -> bool:
    """Tell whether h is ``g.inverse()`` in every digit, so that the product is known."""
    inverse = group.inverse(g)
    gaps = [inverse.det - h.det]
    for x, y in zip(inverse.entries, h.entries, strict=True):
        gaps.extend((x - y).values)
    return not any(np.any(Wide(gap).mantissa) for gap in gaps)


def _identities(g: Matrix, shape: Shape) -> Matrix:
    """The identity of g's plane, or an array of them."""
    return with_each(group.identity(g.algebra), lambda x: narrow(np.full(shape, x)[()]))
