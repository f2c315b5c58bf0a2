"""What floats need beyond `group`: forms that avoid a cancellation, each with its reason."""

import math
from functools import reduce

import numpy as np

from cayleyviz.algebra.elements import Element, layout_of
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry import numbers
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.numbers import E0, E01, E1, ONE, Point
from cayleyviz.kernels.formulas import equality_formula, formula, point_formula, stands_in_for
from cayleyviz.kernels.records import with_each
from cayleyviz.scalars import rounding
from cayleyviz.scalars.protocol import Coefficient, by_squaring
from cayleyviz.scalars.rounding import Rounded, better_of, bounded
from cayleyviz.scalars.tolerances import INPUT_ERROR, LOST, PREFERENCE, SAME_DETERMINANT
from cayleyviz.scalars.wide import Wide, compact, narrow, sqrt, where

_DRIFT = 48  # binary digits by which a determinant may stray from 1 before the matrix is rescaled


@stands_in_for(Matrix.image)
def _image_by_division(g: Matrix, x: Element) -> Element:
    """Where a d - b c cancels, as for a map between small, distant figures, so does a x + b.

    Long division avoids that: the image is a c⁻¹ - det (c*)⁻¹ (c x + d)⁻¹.
    """
    (a, b, c, d), nothing = g.entries, Element(g.algebra, {})
    if not (b.terms and c.terms):
        return g.image(x)
    rows = b.values, c.values, [numbers.squared_modulus.function(c)], [g.det]
    size_b, size_c, norm, det = (sum(abs(bounded(y).value) for y in row) for row in rows)
    cancels = PREFERENCE**2 * det * size_c < size_b * norm

    def divided(new: Element, old: Element) -> Element:
        blades = list(new.terms | old.terms)
        values = rounding.chosen(cancels, [new[k] for k in blades], [old[k] for k in blades])
        return layout_of(g.algebra, tuple(blades))(values)

    quotient, remainder = long_division(g)
    rest = Matrix(divided(nothing, a), divided(remainder, b), c, d)
    return divided(quotient, nothing) + rest.image(x)


def long_division(g: Matrix) -> tuple[Element, Element]:
    """Find q and r with (a x + b)(c x + d)⁻¹ = q + r (c x + d)⁻¹."""
    a, _, c, _ = g.entries
    return a * versor_inverse(c), versor_inverse(c).star() * -g.det


@point_formula
def image(g: Matrix, point: Point) -> Point:
    """The image of a point. With real entries its v is det v / |c z + d|², which cannot cancel."""
    x = numbers.vector(g.algebra, *point)
    u, v = numbers.coordinates(_image_by_division(g, x))
    if group.has_real_entries(g) and not group.is_odd(g) and not g.algebra.scalars.exact:
        det = better_of(g.determinant()[ONE], g.det)  # which an old pickle may have lost
        v = det * point[1] / numbers.squared_modulus.function(g.ratio(x).bottom)
    return u, v


@formula
@stands_in_for(Matrix.__matmul__)
def _checked_product(g: Matrix, h: Matrix) -> Matrix:
    """Compare the carried determinant with that of the entries, and give NaN if they disagree.

    Then the maps nearly undid each other, and the entries have no digits left.
    """
    product, law = g @ h, bounded(g.det * h.det).value
    stored = with_each(product, lambda x: Rounded.given(bounded(x).settled()))
    computed = bounded(stored.determinant()[ONE])
    size = computed.error * (0.5 / INPUT_ERROR)
    is_intact = [abs(computed.value - law) < LOST * size]
    if numbers.sigma_of(g.algebra) == 1 and not group.has_real_entries(product):
        # A double number p + qj is the pair p ± q, and the two halves of a word grow apart.
        row = product.entries[2:]
        halves = [[x[ONE] + x[E0] + side * (x[E1] + x[E01]) for x in row] for side in (1, -1)]
        first, second = (bounded(sqrt(x * x + y * y)).value for x, y in halves)
        is_intact += [x * (INPUT_ERROR / LOST) < y for x, y in ((first, second), (second, first))]
    return product.carrying(reduce(lambda x, holds: where(holds, x, math.nan), is_intact, law))


def compose(g: Matrix, h: Matrix) -> Matrix:
    """The map that applies h, and then g. In an array, a product lost to rounding is NaN."""
    product = _checked_product(g, h)
    det = product.values[-1]
    if (type(det) is float and 2.0**-_DRIFT < abs(det) < 2.0**_DRIFT) or g.algebra.scalars.exact:
        return product
    is_lost = np.isnan(narrow(det)) & ~np.isnan(narrow(g.det)) & ~np.isnan(narrow(h.det))
    if not is_lost.any():
        return rescaled(product)
    back, h = group.pruned(group.inverse(g)), group.pruned(h)
    gaps = (Wide(x - y).mantissa for x, y in zip(back.values, h.values, strict=True))
    if back.form is h.form and not any(map(np.any, gaps)):
        return with_each(group.identity(g.algebra), lambda x: narrow(np.full(is_lost.shape, x)[()]))
    if is_lost.shape:
        return rescaled(with_each(product, lambda x: where(is_lost, math.nan, x)))
    problem = "expected maps whose product floats can hold, got one that is lost to rounding"
    advice = 'shorten the word, or use backend="symbolic"'
    raise InvalidValueError(f"{problem}, as when maps nearly undo each other; {advice}")


def power(g: Matrix, exponent: int) -> Matrix:
    """The map applied so many times."""
    if not exponent:
        return group.identity(g.algebra)
    return by_squaring(g if exponent > 0 else group.inverse(g), abs(exponent), compose)


def rescaled(g: Matrix, drift: int = _DRIFT) -> Matrix:
    """Bring the determinant back near 1 if it has drifted. A power of two changes no digit."""
    *entries, det = g.values
    if g.algebra.scalars.exact or (type(det) is float and 2.0**-drift < abs(det) < 2.0**drift):
        return g
    exponent = Wide(det).exponent
    half = where(abs(exponent) > drift, exponent // 2, 0)
    if not np.any(half):
        return g
    return g.form(tuple(map(compact, [*(Wide(x, -half) for x in entries), Wide(det, -2 * half)])))


@equality_formula
@stands_in_for(group.map_differences)
def _differences(g: Matrix, h: Matrix) -> list[Coefficient]:
    """The entries of F**40 and F**41 are proportional to every digit, so compare det too."""
    first, second = (list(map(_as_a_whole, group.numbers_of(x))) for x in (g, h))
    p, q = (Rounded.given(bounded(x.det).value, SAME_DETERMINANT / 2) for x in (g, h))
    squares = [x * x * q - y * y * p for x, y in zip(first, second, strict=True)]
    return [value for z in group.minors(first, second) + squares for value in z.values]


def _as_a_whole(z: Element) -> Element:
    """Either part of a number may be residue of the other, as after a view and its inverse."""
    return Element(z.algebra, {k: rounding.no_better_than(z[k], *z.values) for k in (ONE, E01)})


def are_same_maps(g: Matrix, h: Matrix) -> bool:
    """Tell whether two matrices give one map."""
    if any(isinstance(x.det, float) and math.isnan(x.det) for x in (g, h)):  # lost in a pickle
        g, h = g.carrying(0.0), h.carrying(0.0)
    return group.is_odd(g) == group.is_odd(h) and _differences.vanishes(g, h)


@stands_in_for(group.fixed_point_equation)
def equation_by_trace(g: Matrix) -> tuple[Element, Element, Element, Element]:
    """For a map that acts far from the origin (d - a)² + 4 b c cancels, and trace² - 4 det not."""
    a, b, c, disc = group.fixed_point_equation(g)
    other = group.squared_trace(g).plus(-4 * g.det)
    return a, b, c, numbers.number(g.algebra, *(better_of(disc[k], other[k]) for k in (ONE, E01)))
