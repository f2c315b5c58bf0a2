"""The group of a plane's Möbius maps. A map is a packed `Matrix`; its last value is its `det`."""

import math
from functools import lru_cache
from typing import Any

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, is_zero, pack
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.numbers import E0, E01, E1, ONE, coordinates, sigma_of, unit, vector
from cayleyviz.geometry.points import Point
from cayleyviz.scalars import wide
from cayleyviz.scalars.rounding import Result, carried, unless_swamped

_DRIFT = 48  # binary digits by which a determinant may stray from 1 before the matrix is rescaled


def real_matrix(algebra: Algebra, a: Scalar, b: Scalar, c: Scalar, d: Scalar) -> Matrix:
    """The Clifford matrix [[a, b e0], [-c e0, d]], by which a real matrix acts."""
    first, second, third, fourth = (
        Element(algebra, terms) for terms in ({ONE: a}, {E0: b}, {E0: -c}, {ONE: d})
    )
    return Matrix(first, second, third, fourth)


def translation(algebra: Algebra, u: Scalar, v: Scalar) -> Matrix:
    """The matrix that adds (u, v)."""
    one = unit(algebra, ONE)
    return Matrix(one, vector(algebra, u, v), Element(algebra, {}), one, algebra.one)


@lru_cache(maxsize=16)
def identity(algebra: Algebra) -> Packed:
    """The map that moves nothing."""
    return pruned(pack(translation(algebra, 0, 0)))


def is_odd(g: Matrix) -> bool:
    """Tell whether the vectors are on the main diagonal, so that the map reverses orientation."""
    diagonal = [*g.a.terms, *g.d.terms]
    return (diagonal[0].bit_count() if diagonal else next(iter(g.b.terms)).bit_count() + 1) % 2 == 1


def has_real_entries(g: Matrix) -> bool:
    """Tell whether e1 is absent, so that the map keeps the real axis."""
    return not any(blade & E1 for entry in g.entries for blade in entry.terms)


def pruned(g: Packed) -> Packed:
    """Leave out the terms that are zero, so that no formula spends time or digits on them."""

    def without_zeros(x: Element) -> Element:
        terms = {b: y for b, y in x.terms.items() if isinstance(y, np.ndarray) or not is_zero(y)}
        return Element(x.algebra, terms)

    return pack(g.unpacked().map(without_zeros))


def rescaled(g: Packed, drift: int = _DRIFT) -> Packed:
    """Bring the determinant back near 1 if it has drifted. A power of two changes no digit."""
    *entries, det = g.values
    if g.backend.exact or (type(det) is float and 2.0**-drift < abs(det) < 2.0**drift):
        return g
    exponent = wide.Wide(det).exponent
    half = wide.where(abs(exponent) > drift, exponent // 2, 0)
    if not np.any(half):
        return g
    scaled = [*(wide.Wide(x, -half) for x in entries), wide.Wide(det, -2 * half)]
    return Packed(g.form, tuple(map(wide.compact, scaled)))


@formula(Result.VALUES)
def with_determinant(g: Matrix) -> Matrix:
    """Start carrying the determinant."""
    return g.carrying(g.determinant()[ONE])


@formula(Result.VALUES)
def _product(g: Matrix, h: Matrix) -> Matrix:
    product = g @ h

    def recomputed(stored: Any) -> Scalar:
        return product.map(lambda entry: entry.map(stored)).determinant()[ONE]

    det = carried(g.det * h.det, recomputed)
    if sigma_of(g.algebra) == 1 and not has_real_entries(product) and not g.algebra.scalars.exact:
        # A double number p + qj is the pair p ± q, and the two halves of a word grow apart.
        row = product.c, product.d
        halves = [[x[ONE] + x[E0] + side * (x[E1] + x[E01]) for x in row] for side in (1, -1)]
        first, second = (g.algebra.backend.call("sqrt", x * x + y * y) for x, y in halves)
        det = unless_swamped(unless_swamped(det, first, second), second, first)
    return product.carrying(det)


@formula(Result.VALUES)
def inverse(g: Matrix) -> Matrix:
    """The map that undoes this one."""
    return g.adjugate()


def compose(g: Packed, h: Packed) -> Packed:
    """The map that applies h, and then g. In an array, a product lost to rounding is NaN."""
    product = _product(g, h)
    det = product.values[-1]
    if (type(det) is float and 2.0**-_DRIFT < abs(det) < 2.0**_DRIFT) or g.backend.exact:
        return product
    was_known = ~np.isnan(wide.narrow(g.values[-1])) & ~np.isnan(wide.narrow(h.values[-1]))
    is_lost = np.isnan(wide.narrow(det)) & was_known
    if not is_lost.any():
        return rescaled(product)
    if _are_identical(pruned(inverse(g)), pruned(h)):
        product = identity(g.algebra)
        return product.map(lambda x: np.full(is_lost.shape, x)) if is_lost.shape else product
    if is_lost.shape:
        return rescaled(product.map(lambda x: wide.where(is_lost, math.nan, x)))
    raise InvalidValueError(
        "expected maps whose product floats can hold, got one that is lost to rounding, as when "
        'maps nearly undo each other; shorten the word, or use backend="symbolic"'
    )


def _are_identical(g: Packed, h: Packed) -> bool:
    gaps = (wide.Wide(x - y).mantissa for x, y in zip(g.values, h.values, strict=True))
    return g.form is h.form and not any(map(np.any, gaps))


def power(g: Packed, exponent: int) -> Packed:
    """The map applied so many times."""
    if not exponent:
        return identity(g.algebra)
    base = result = g if exponent > 0 else inverse(g)
    for bit in f"{abs(exponent):b}"[1:]:
        result = compose(result, result)
        result = compose(result, base) if bit == "1" else result
    return result


@formula(Result.POINT)
def image(g: Matrix, point: Point) -> Point:
    """The image of a point."""
    return coordinates(g.image(vector(g.algebra, *point)))


@formula(Result.POINT)
def jacobian(g: Matrix, point: Point) -> list[Scalar]:
    """The Jacobian, row by row, from dw = det (D*)⁻¹ dx D⁻¹, which does not cancel."""
    reciprocal = versor_inverse(g.c * vector(g.algebra, *point) + g.d)
    left = reciprocal.star() * g.det
    columns = [left * unit(g.algebra, blade) * reciprocal for blade in (E0, E1)]
    return [column[blade] for blade in (E0, E1) for column in columns]


@formula(Result.POINT)
def image_of_infinity(g: Matrix, _: Point) -> Point:
    """The limit a c⁻¹ of the images of distant points."""
    return coordinates(g.a * versor_inverse(g.c))


def fixes_infinity(g: Packed) -> bool:
    """Tell whether the map is affine."""
    return all(map(is_zero, g.unpacked().c.terms.values()))
