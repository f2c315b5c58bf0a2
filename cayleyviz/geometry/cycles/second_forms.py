"""What floats need beyond `equations`: forms that avoid a cancellation, each with its reason.

Most are for a cycle that is small beside its distance from the origin. Its m is then a huge number
with the radius in its last digits, so the carried Δ has to take its place.
"""

import math
from collections.abc import Callable, Sequence
from functools import reduce
from itertools import permutations
from typing import Any, TypeAlias

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.geometry.cycles import equations
from cayleyviz.geometry.cycles.equations import Equation, cycle_product, pulled_back
from cayleyviz.geometry.maps import group, second_forms
from cayleyviz.geometry.numbers import E0, ONE, Point, Row, coordinates
from cayleyviz.kernels.formulas import equality_formula, figure_formula, stands_in_for
from cayleyviz.scalars import rounding, tolerances
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.rounding import better_of, bounded, chosen, no_better_than
from cayleyviz.scalars.wide import narrow, sqrt, where

Invariant: TypeAlias = Callable[[Equation, Equation], Coefficient]


@stands_in_for(equations.seen_from)
def seen_from(cycle: Equation, origin: Point) -> Equation:
    """Near a small, distant cycle the left side cancels, and (l² - σ n² - Δ) / k does not."""
    algebra, k, l, n, m, delta = equations.seen_from(cycle, origin)
    m = better_of(m, (l * l - cycle.sigma * n * n - delta) / k)
    return Equation(algebra, k, l, n, m, delta)


@figure_formula
def shifted(cycle: Equation, step: Point) -> Equation:
    """The cycle moved by a step."""
    return seen_from(cycle, (-step[0], -step[1]))


@stands_in_for(lambda cycle: cycle)
def with_errors(cycle: Equation) -> Equation:
    """Take l, n and m to be known only as well as the centre and the radius.

    Or a circle computed to pass through the origin, with m = 1e-17, would be seen to miss it.
    """
    (algebra, k, l, n, m, delta), sigma, root = cycle, cycle.sigma, sqrt(cycle.delta)
    squares = l * l + sigma**2 * n * n + root * root
    m = no_better_than(m, squares * k / (k * k + root * root / tolerances.STRAIGHT**2))
    l, n = no_better_than(l, n, root), no_better_than(n, l, root) if sigma else n
    return Equation(algebra, k, l, n, m, delta)


def _near_either(invariant: Invariant) -> Invariant:
    """For two small, distant cycles, compute an invariant as seen from the centre of one."""

    @stands_in_for(invariant)
    def second_form(x: Equation, y: Equation) -> Coefficient:
        x, y = with_errors(x), with_errors(y)
        centres = ((z.l / z.k, -z.sigma * z.n / z.k) for z in (x, y))
        others = (invariant(seen_from(x, centre), seen_from(y, centre)) for centre in centres)
        return reduce(better_of, others, invariant(x, y))

    return second_form


product = equality_formula(_near_either(equations.product))
contact = figure_formula(_near_either(equations.contact))


@equality_formula
@stands_in_for(equations.cycle_differences)
def differences(x: Equation, y: Equation) -> list[Coefficient]:
    """Two small, distant cycles can agree to every digit in k, l, n and m, so compare Δ too."""
    x, y = with_errors(x), with_errors(y)
    p, q = (rounding.Rounded.given(z.delta.value, tolerances.SAME_DELTA) for z in (x, y))
    # A parabola's Δ gives the height of its vertex, which is known beside its focal length.
    p, q = (no_better_than(w, (1 - z.sigma**2) * z.n * z.n) for w, z in ((p, x), (q, y)))
    squares = [a * a * q - b * b * p for a, b in zip(x.values[:4], y.values[:4], strict=True)]
    return equations.cycle_differences(x, y) + squares


def _moved(g: Matrix, cycle: Equation) -> Equation:
    """Move a small, distant cycle from its centre. Carry n and Δ, which cancel in long words."""
    algebra, k, l, n, _, delta = cycle
    sigma, back, zero = cycle.sigma, g.adjugate(), 0 * algebra.one
    plain = pulled_back(back, cycle.values)
    centred = group.translation(algebra, -l / k, sigma * n / k) @ back
    other = pulled_back(centred, (k, zero, (1 - sigma**2) * n, -delta / k))
    first, second = (bounded(x[0]).error * bounded(x[3]).error for x in (plain, other))
    moved: list[Any] = chosen(tolerances.PREFERENCE**3 * second < first, other, plain)
    if group.has_real_entries(g) or sigma == 0:
        moved[2] = n
    if not group.has_real_entries(g) and sigma == 0:
        # Such a map bends the real axis, and adds that to every cycle.
        axis = Equation.of(algebra, pulled_back(back, (zero, zero, n, zero)))
        delta -= cycle_product(sigma, moved, axis.values) + axis.delta
    return Equation(algebra, moved[0], moved[1], moved[2], moved[3], delta)


@figure_formula
@stands_in_for(equations.image)
def image(g: Matrix, cycle: Equation) -> Equation:
    """A long word seen in a parabolic disk bends the axis by a small difference of large terms.

    Taken as a shift, an inversion and a shift, it does not.
    """
    moved, (_, _, c, d) = _moved(g, cycle), g.entries
    if cycle.sigma != 0 or group.has_real_entries(g) or not c.terms.keys() & {ONE, E0}:
        return moved
    (quotient, remainder), nothing = second_forms.long_division(g), Element(g.algebra, {})
    at_pole = seen_from(cycle, coordinates(-(versor_inverse(c) * d)))
    inverted = _moved(Matrix(nothing, remainder, c, nothing, det=g.det), at_pole)
    delta = seen_from(inverted, coordinates(-quotient)).delta
    return moved._replace(delta=better_of(moved.delta, delta))


def from_nearest(points: list[Any]) -> list[Point]:
    """Of three points put one of the two closest first: seen from afar, they would merge."""
    p, q, r = points
    is_far = type(p[0]) is float and math.dist(q, r) < min(math.dist(p, q), math.dist(p, r))
    return [q, r, p] if is_far else points


def extent(cycle: Equation) -> tuple[float, complex]:
    """Give a numeric cycle's size and place. One that is not small and distant is at the origin."""
    (_, k, l, n, _, delta), sigma = cycle, cycle.sigma
    if k == 0:
        return math.inf, 0j
    u, v, width, square = map(narrow, (l / k, -sigma * n / k, n / k, delta / k / k))
    size = math.sqrt(abs(square)) + (0 if sigma else abs(width))
    return size, complex(u, v) if 2 * size < math.hypot(u, v) < math.inf else 0j


def anchor(*cycles: Equation, fifths: Row = ()) -> Point:
    """Choose an origin among the finest details of a figure, so that its equations keep them.

    A parabola has no centre, so with the `fifths` of `conditions` the lowest vertex serves.
    """
    if (algebra := cycles[0].algebra).scalars.exact:
        return 0 * algebra.one, 0 * algebra.one
    pairs = permutations(map(extent, cycles), 2)
    # The finest detail is a small cycle with another small one close by.
    _, _, u, v = min((2 * r + abs(z - w) + s, r, z.real, z.imag) for (r, z), (s, w) in pairs)
    flat = ((x, t) for x, t in zip(cycles, fifths, strict=False) if x.sigma == 0)
    curved = ((x, t) for x, t in flat if x.k != 0 or x.n != 0)
    heights = (-t / (2 * x.k) if x.k != 0 else (x.m / 2 - x.l * u) / x.n for x, t in curved)
    return u, min(filter(math.isfinite, map(narrow, heights)), key=abs, default=v)


def by_contact(x: Equation, y: Equation, lift: Coefficient, touch: Coefficient) -> Coefficient:
    """Lie's product of two nearly coincident cycles cancels. Their contact is a multiple of it."""
    plain = product.function(x, y)
    multiple = x.sigma * (plain - lift) if x.sigma else 4 * x.n * y.n
    return plain + lift if x.algebra.scalars.exact else better_of(plain + lift, touch / multiple)


def clearest(vectors: Sequence[Row]) -> Row:
    """Of multiples of one vector, take that whose entries stand highest above their errors."""

    def scored(vector: Row) -> list[rounding.Rounded]:
        entries = list(map(bounded, vector))
        score = sum(abs(x.settled()) / where(x.error > 0, x.error, 1.0) for x in entries)
        return [bounded(score), *entries]

    return reduce(lambda x, y: chosen(x[0].value < y[0].value, y, x), map(scored, vectors))[1:]
