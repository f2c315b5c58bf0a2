"""What floats need beyond `group`: forms that avoid a cancellation, each with its reason."""

import math
from collections.abc import Iterable, Sequence
from typing import Any

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.backends.protocol import Backend
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.numbers import (
    E0,
    E01,
    E1,
    ONE,
    Point,
    coordinates,
    nothing,
    number,
    sigma_of,
    squared_modulus,
    vector,
)
from cayleyviz.kernels.formulas import equality_formula, formula, point_formula, stands_in_for
from cayleyviz.kernels.records import with_each
from cayleyviz.scalars.protocol import Array, Coefficient
from cayleyviz.scalars.rounding import Rounded, better_of, bounded, chosen, no_better_than
from cayleyviz.scalars.tolerances import (
    INPUT_ERROR,
    LOST,
    NEARLY_PARABOLIC,
    PREFERENCE,
    SAME_DETERMINANT,
)
from cayleyviz.scalars.wide import sqrt, where, without_rounding


def with_unrounded_determinant(g: Matrix, given: Sequence[Any]) -> Matrix:
    """Start carrying the determinant of a real matrix.

    If a user's a, b, c and d are whole numbers or fractions, let it cancel exactly in those.
    """
    g = group.with_determinant(g)
    if g.algebra.scalars.exact:
        return g
    det = without_rounding(lambda a, b, c, d: a * d - b * c, given)
    if det is None:
        return g
    *entries, _ = g.values
    return g.form((*entries, det))


def long_division(g: Matrix) -> tuple[Element, Element]:
    """Find q and r with (a x + b)(c x + d)⁻¹ = q + r (c x + d)⁻¹."""
    a, _, c, _ = g.entries
    reciprocal = versor_inverse(c)
    return a * reciprocal, reciprocal.star() * -g.det


@stands_in_for(Matrix.image)
def _image_by_division(g: Matrix, x: Element) -> Element:
    """Where a d - b c cancels, as for a map between small, distant figures, so does a x + b.

    Long division avoids that: the image is a c⁻¹ - det (c*)⁻¹ (c x + d)⁻¹.
    """
    a, b, c, d = g.entries
    if not b.terms or not c.terms:
        return g.image(x)
    # Compare |det| with |b c|. The modulus of c is small near the light cone, where c⁻¹ is no help.
    det = _size([g.det])
    norm = _size([squared_modulus.function(c)])
    cancels = PREFERENCE**2 * det * _size(c.values) < _size(b.values) * norm

    def where_it_cancels(divided: Element, plain: Element) -> Element:
        blades = list(divided.terms | plain.terms)
        values = chosen(cancels, [divided[k] for k in blades], [plain[k] for k in blades])
        return Element(g.algebra, dict(zip(blades, values, strict=True)))

    quotient, remainder = long_division(g)
    zero = nothing(g.algebra)
    rest = Matrix(where_it_cancels(zero, a), where_it_cancels(remainder, b), c, d)
    return where_it_cancels(quotient, zero) + rest.image(x)


def _size(values: Iterable[Any]) -> Any:
    return sum(abs(bounded(x).value) for x in values)


@point_formula
def image(g: Matrix, point: Point) -> Point:
    """The image of a point. With real entries its v is det v / |c z + d|², which cannot cancel."""
    x = vector(g.algebra, *point)
    u, v = coordinates(_image_by_division(g, x))
    if group.is_real_matrix(g) and not g.algebra.scalars.exact:
        det = better_of(g.determinant()[ONE], g.det)  # which an old pickle may have lost
        v = det * point[1] / squared_modulus.function(g.ratio(x).bottom)
    return u, v


@formula
@stands_in_for(Matrix.__matmul__)
def product(g: Matrix, h: Matrix) -> Matrix:
    """Compare the carried determinant with that of the entries, and carry NaN if they disagree.

    Then the maps nearly undid each other, and the entries have no digits left.
    """
    result = g @ h
    carried = bounded(g.det * h.det).value
    as_stored = with_each(result, lambda x: Rounded.given(bounded(x).settled()))
    computed = bounded(as_stored.determinant()[ONE])
    size = computed.error * (0.5 / INPUT_ERROR)  # |a d| + |b c|, from the bound on its error
    det = where(abs(computed.value - carried) < LOST * size, carried, math.nan)

    if sigma_of(g.algebra) == 1 and not group.has_real_entries(result):
        # A double number p + qj is the pair p ± q, and the two halves of a word grow apart.
        plus, minus = _size_of_half(result, 1), _size_of_half(result, -1)
        det = where(plus * (INPUT_ERROR / LOST) < minus, det, math.nan)
        det = where(minus * (INPUT_ERROR / LOST) < plus, det, math.nan)
    return result.carrying(det)


def _size_of_half(g: Matrix, side: int) -> Any:
    """The length of the row (c, d), when each double number p + qj is read as p + side q."""
    _, _, c, d = g.entries
    x, y = (z[ONE] + z[E0] + side * (z[E1] + z[E01]) for z in (c, d))
    return bounded(sqrt(x * x + y * y)).value


@equality_formula
@stands_in_for(group.map_differences)
def _differences(g: Matrix, h: Matrix) -> list[Coefficient]:
    """The entries of F**40 and F**41 are proportional to every digit, so compare det too."""
    of_g = [_as_a_whole(z) for z in group.numbers_of(g)]
    of_h = [_as_a_whole(z) for z in group.numbers_of(h)]
    det_g = Rounded.given(bounded(g.det).value, SAME_DETERMINANT / 2)
    det_h = Rounded.given(bounded(h.det).value, SAME_DETERMINANT / 2)
    # The determinant scales as the square of each entry.
    squares = [x * x * det_h - y * y * det_g for x, y in zip(of_g, of_h, strict=True)]
    return [value for z in group.minors(of_g, of_h) + squares for value in z.values]


def _as_a_whole(z: Element) -> Element:
    """Either part of a number may be residue of the other, as after a view and its inverse."""
    return number(z.algebra, no_better_than(z[ONE], *z.values), no_better_than(z[E01], *z.values))


def are_same_maps(g: Matrix, h: Matrix) -> bool:
    """Tell whether two matrices give one map."""
    if group.is_odd(g) != group.is_odd(h):
        return False
    if _is_nan(g.det) or _is_nan(h.det):  # lost in an old pickle, so the entries alone decide
        g, h = g.carrying(0.0), h.carrying(0.0)
    return _differences.vanishes(g, h)


def _is_nan(det: object) -> bool:
    return isinstance(det, float) and math.isnan(det)


@stands_in_for(group.fixed_point_equation)
def fixed_point_equation(g: Matrix) -> tuple[Element, Element, Element, Element]:
    """For a map that acts far from the origin (d - a)² + 4 b c cancels, and trace² - 4 det not."""
    square, linear, constant, plain = group.fixed_point_equation(g)
    by_trace = group.squared_trace(g).plus(-4 * g.det)
    x, y = (better_of(plain[blade], by_trace[blade]) for blade in (ONE, E01))
    return square, linear, constant, number(g.algebra, x, y)


@formula
@stands_in_for(group.flow_of_numbers)
def flow_of_numbers(generator: Matrix, x: Element, y: Element) -> Matrix:
    """In a long flow, cosh - sinh cancels in one corner. Then a d = 1 + b c gives it."""
    algebra = generator.algebra
    p, b, c, _ = (y * z for z in group.numbers_of(generator))
    a, d = x + p, x - p

    def better_corner(corner: Element, opposite: Element) -> Element:
        other = (b * c).plus(algebra.one) * versor_inverse(opposite)
        return Element(algebra, {k: better_of(corner[k], other[k]) for k in corner.terms})

    g = group.matrix_of_numbers(better_corner(a, d), b, c, better_corner(d, a))
    return group.pruned(g).carrying(algebra.one)


def quotient_or_series(backend: Backend, top: Any, bottom: Any, series: Any, small: Any) -> Any:
    """Give top / bottom, or the start of its series in something so `small` that the top cancels.

    At a zero of the bottom, the series is the limit.
    """
    if bottom == 0:
        return series
    if backend.exact:
        return top / bottom
    return where(abs(small) < NEARLY_PARABOLIC, series, top / bottom)


def orbit_denominator(s: Array, quadratic: Array, near: Array, far: Array, norms: Array) -> Array:
    """Evaluate D bar(D) for D = near + s far, with NaN where it cannot be told from zero.

    `quadratic` is twice that, by power of s, and `norms` are the squared moduli of the blades. The
    expanded form cancels near a double root, and the factored one along a light cone. Each point
    takes the form that sums smaller terms.
    """
    constant, linear, square = quadratic
    expanded = constant + s * (linear + s * square)
    expanded_terms = abs(constant) + s * (abs(linear) + s * abs(square))

    bottom = near + s * far
    factored = norms @ bottom**2
    factored_terms = abs(norms) @ (abs(bottom) * (abs(near) + s * abs(far)))

    denominator: Array = np.where(factored_terms < expanded_terms, factored, expanded / 2)
    error = 4 * INPUT_ERROR * np.minimum(factored_terms, expanded_terms)
    denominator[abs(denominator) <= error] = np.nan
    return denominator
