"""The principal logarithm of a numeric element: a closed form, or a series after square roots."""

from typing import Any

import numpy as np

from cayleyviz.algebra.coefficients import chosen_members
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exponential.roots import iterated_root
from cayleyviz.algebra.exponential.spectrum import scalar_and_root, split_scalar, spread
from cayleyviz.algebra.inverse.division import reciprocal
from cayleyviz.algebra.packed import Packed, canonical, pack, unpack
from cayleyviz.algebra.products import product
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.floats import has_complex_type
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.wide import where

#: The series of atanh is below rounding from this power on, for eigenvalues up to 1/3.
_DEGREE = 35


def logarithm(x: Packed) -> Packed:
    """Give log(x), or NaN where there is none."""
    x = canonical(x)
    scalar, root = scalar_and_root(x)
    if has_complex_type(x.values):
        return pack(_by_roots(unpack(x)))
    if root is None:
        return pack(_by_roots(unpack(x)).map(np.real))
    _, rest = split_scalar(unpack(x))
    return pack(_by_formula(np.asarray(scalar)[()], root, rest))


def _by_formula(scalar: Any, root: Any, rest: Element) -> Element:
    """Take the logarithm of a real s + v, with the eigenvalues s ± r. r is real or imaginary."""
    is_turn = root.imag != 0
    imaginary = abs(root.imag)
    real = root.real
    is_positive = scalar - real > 2 * tolerances.INPUT_ERROR * real
    positive = np.where(is_positive, scalar, np.nan)

    tanh = real / positive
    log_size_of_boost = np.log(positive) + (np.log1p(tanh) + np.log1p(-tanh)) / 2
    log_size = np.where(is_turn, np.log(np.hypot(scalar, imaginary)), log_size_of_boost)
    angle = np.where(is_turn, np.arctan2(imaginary, scalar), np.arctanh(tanh))

    # For a small angle, r over the angle is s.
    is_small = abs(root) < tolerances.SMALL_ANGLE * positive
    return (rest / np.where(is_small, positive, abs(root) / angle)).plus(log_size)


def _by_roots(x: Element) -> Element:
    """Take square roots until x = s (1 + w) with a small w, and sum 2 atanh(w / (2 + w))."""
    power: Coefficient = 1.0
    while True:
        scalar, rest = split_scalar(x)
        small = rest / np.where(scalar == 0, 1, scalar)
        is_far = _is_far_from_one(scalar, spread(pack(small)))
        if not np.any(is_far):
            break
        x = chosen_members(is_far, iterated_root(x), x)
        power = where(is_far, 2 * power, power)

    ratio = product(small, reciprocal(small.plus(2.0)))
    square = product(ratio, ratio)
    series = Element(x.algebra, {})
    for k in range(_DEGREE + 2 * x.algebra.matrix_size(x.terms), 0, -2):
        series = product(square, series).plus(2 / k)
    return product(ratio, series).plus(np.log(scalar)) * power


def _is_far_from_one(scalar: Any, radius: Any) -> Any:
    """Tell where w is too large for the series, or an eigenvalue may be across the cut."""
    may_cross_cut = abs(np.angle(scalar)) + 2 * radius >= np.pi
    has_overflowed = np.isfinite(scalar) & np.isnan(radius)
    return (scalar == 0) | (radius > 0.5) | may_cross_cut | has_overflowed
