"""Norms, and the size of an element. No verdict here depends on its scale or on that of a unit."""

import cmath
import math
from functools import reduce
from typing import Any

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import scalar_product
from cayleyviz.algebra.packed import Packed, by_blocks, pack, pack_scalar, unpack
from cayleyviz.algebra.prepared import Prepared, prepared_scalars
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError, NoInverseError
from cayleyviz.kernels.code import Check
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.floats import FLOATS, has_complex_type
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.wide import anywhere, compact, sqrt, where

_LARGEST_SHIFT = 1000  # a power of two that is still a float
#: Binary exponents to which `unit_scale` magnifies an element. Their squares cover all floats.
_MAGNIFICATIONS = (960, 480)
_NO_MAGNITUDE = "expected an element whose x * ~x has a scalar part, got none"


def magnitude(x: Element) -> Element:
    """Give the root of the size of the scalar part of x ~x."""
    backend = x.algebra.backend
    x = x.tracked()
    square = backend.settle(scalar_product(x, x.star())[0])
    return Element(x.algebra, {0: root_of_size(backend, square)})


def normalized(x: Element) -> Element:
    """Divide by the `magnitude`. Where that is zero, exact values raise and floats give NaN."""
    size = magnitude(x)[0]
    if x.algebra.scalars.exact and size == 0:
        raise NoInverseError(_NO_MAGNITUDE)
    divisor: Coefficient = size if x.algebra.scalars.exact else where(size > 0, size, math.nan)
    return x / divisor


packed_magnitude = Prepared(magnitude, Check.INPUTS).run
_normalized = Prepared(normalized, Check.INPUTS).run


def packed_normalized(x: Packed) -> Packed:
    """Divide by the `magnitude`. Where that is zero, one element raises and a member is NaN."""
    result = _normalized(x)
    has_failed = not x.shape and (not result.values or cmath.isnan(result.values[0]))
    if has_failed and not any(packed_magnitude(x).values):
        raise NoInverseError(_NO_MAGNITUDE)
    return result


@np.errstate(all="ignore")
def norm(x: Element) -> Element:
    """Give the scalar √(x bar(x)). Other grades in that product may be no more than residue."""
    backend = x.algebra.backend
    scale = unit_scale(x)
    x = x.tracked() * scale
    square = x * x.bar()
    if square.strays([0]):
        raise InvalidValueError("the norm needs x * bar(x) to be a scalar, but it has other grades")
    return Element(x.algebra, {0: backend.call("sqrt", backend.settle(square[0])) / scale})


def packed_norm(x: Packed) -> Packed:
    """Give the `norm`: quickly if x is real, and x bar(x) is a scalar beyond doubt."""
    return by_blocks(_norm_of_block, x)


def _norm_of_block(x: Packed) -> Packed:
    size, phase, strays = _parts_of_norm(x, 3)
    if anywhere(strays > 0) or has_complex_type(x.values):
        return pack(norm(unpack(x)))
    return pack_scalar(x.layout.algebra, size * FLOATS.call("sqrt", phase), x.shape)


def root_of_scalar(square: Element) -> tuple[Any, Any, Any]:
    """Take the root of a tracked element that should be a scalar, in real arithmetic.

    The root is the first result times the root of the second, which is a sign or a complex phase.
    The third is `count_strays`.
    """
    scalar = FLOATS.settle(square[0])
    phase = scalar / where(abs(scalar) > 0, abs(scalar), 1.0)
    return sqrt(scalar), phase, count_strays(square)


def count_strays(x: Element) -> Any:
    """Count the terms of a tracked element, besides the scalar, that exceed their bounds."""
    others = (term for blade, term in x.terms.items() if blade != 0)
    return sum(where(abs(term.value) > term.error, 1.0, 0.0) for term in others)


_parts_of_norm = prepared_scalars(
    lambda x: root_of_scalar(x.tracked() * x.tracked().bar()), Check.INPUTS
)


def root_of_size(backend: Backend, value: Coefficient) -> Coefficient:
    """Give √|value|, with no absolute value in an expression whose sign is known."""
    if not backend.exact:
        root: Coefficient = compact(sqrt(backend.tidy(value)))
        return root
    sign = backend.sign(value)
    size = backend.call("Abs", value) if sign in (None, 0) else sign * value
    return backend.call("sqrt", size)


def largest_term(x: Element) -> Any:
    """Give the size of the largest term of a numeric element, with the lengths of its units."""
    sizes = (abs(value) * x.algebra.sizes(blade) for blade, value in x.terms.items())
    return reduce(np.maximum, sizes, 0.0)


@np.errstate(all="ignore")
def unit_scale(x: Element) -> Any:
    """Find the power of two that brings x to about unit size, so that its square stays in range."""
    if x.algebra.scalars.exact:
        return x.algebra.one
    x = x.tidied()
    _, exponent = np.frexp(largest_term(x))
    if not x.algebra.is_orthogonal:
        exponent = _exponent_of_root_of_square(x, exponent)
    return np.ldexp(1.0, np.minimum(-exponent, _LARGEST_SHIFT))


def _exponent_of_root_of_square(x: Element, exponent_of_x: Any) -> Any:
    """Measure x by its square, since in a null basis a large coefficient may add nothing to that.

    The square's error bound serves as its size, because nothing cancels in a bound.
    """
    exponent = exponent_of_x
    for magnification in _MAGNIFICATIONS:
        shift = np.minimum(magnification - exponent_of_x, _LARGEST_SHIFT)
        large = (x * np.ldexp(1.0, shift)).tracked()
        size = Rounded.given(scalar_product(large, large)[0]).error / tolerances.INPUT_ERROR
        is_known = (size > 0) & np.isfinite(size)
        exponent = np.where(is_known, np.frexp(size)[1] // 2 - shift, exponent)
    return exponent
