"""What floats need beyond `equations`: forms that avoid a cancellation, each with its reason.

Most are for a cycle that is small beside its distance from the origin. Its m is then a huge number
with the radius in its last digits, so the carried Δ has to take its place.
"""

import math
from collections.abc import Callable, Sequence
from itertools import permutations
from typing import Any, TypeAlias

from cayleyviz.algebra.matrices import Matrix, versor_inverse
from cayleyviz.geometry.cycles import equations
from cayleyviz.geometry.cycles.equations import Equation, cycle_product, pulled_back
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.maps.second_forms import long_division
from cayleyviz.geometry.numbers import E0, ONE, Point, Row, coordinates, nothing
from cayleyviz.kernels.formulas import equality_formula, figure_formula, stands_in_for
from cayleyviz.scalars.protocol import Coefficient, Real
from cayleyviz.scalars.rounding import Rounded, better_of, bounded, chosen, no_better_than
from cayleyviz.scalars.tolerances import PREFERENCE, SAME_DELTA, STRAIGHT
from cayleyviz.scalars.wide import narrow, sqrt, where, without_rounding

#: A function of two cycles that a shift of the origin leaves as it is.
Invariant: TypeAlias = Callable[[Equation, Equation], Coefficient]


def with_unrounded_delta(cycle: Equation, given: Sequence[Real]) -> Equation:
    """If a user's (k, l, n, m) are whole numbers or fractions, let Δ cancel exactly in those."""
    algebra, k, l, n, m, _ = cycle
    if algebra.scalars.exact:
        return cycle
    sigma = int(cycle.sigma)
    delta = without_rounding(lambda k, l, n, m: l * l - sigma * n * n - k * m, given)
    return cycle if delta is None else Equation(algebra, k, l, n, m, delta)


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
    algebra, k, l, n, m, delta = cycle
    sigma = cycle.sigma
    root = sqrt(delta)
    # m is the difference of such squares, over k. The divisor leaves a near line its own m.
    squares = l * l + sigma**2 * n * n + root * root
    loose_m = no_better_than(m, squares * k / (k * k + root * root / STRAIGHT**2))
    loose_l = no_better_than(l, n, root)
    loose_n = n if sigma == 0 else no_better_than(n, l, root)
    return Equation(algebra, k, loose_l, loose_n, loose_m, delta)


def _near_either(invariant: Invariant) -> Invariant:
    """For two small, distant cycles, compute an invariant as seen from the centre of one."""

    @stands_in_for(invariant)
    def second_form(x: Equation, y: Equation) -> Coefficient:
        x, y = with_errors(x), with_errors(y)
        best = invariant(x, y)
        for cycle in (x, y):
            centre = (cycle.l / cycle.k, -cycle.sigma * cycle.n / cycle.k)
            best = better_of(best, invariant(seen_from(x, centre), seen_from(y, centre)))
        return best

    return second_form


product = equality_formula(_near_either(equations.product))
contact = figure_formula(_near_either(equations.contact))


@equality_formula
@stands_in_for(equations.cycle_differences)
def differences(x: Equation, y: Equation) -> list[Coefficient]:
    """Two small, distant cycles can agree to every digit in k, l, n and m, so compare Δ too."""
    x, y = with_errors(x), with_errors(y)
    delta_x, delta_y = _loose_delta(x), _loose_delta(y)
    # Δ scales as the square of each coefficient.
    pairs = zip(x.coefficients, y.coefficients, strict=True)
    squares = [a * a * delta_y - b * b * delta_x for a, b in pairs]
    return equations.cycle_differences(x, y) + squares


def _loose_delta(cycle: Equation) -> Rounded:
    """Δ, with the error that it may have in two computations of one cycle."""
    delta = Rounded.given(cycle.delta.value, SAME_DELTA)
    # A parabola's Δ gives the height of its vertex, which is known beside its focal length.
    return no_better_than(delta, (1 - cycle.sigma**2) * cycle.n * cycle.n)


def _moved(g: Matrix, cycle: Equation) -> Equation:
    """Move a small, distant cycle from its centre. Carry n and Δ, which cancel in long words."""
    algebra, k, l, n, _, delta = cycle
    sigma = cycle.sigma
    zero = 0 * algebra.one
    back = g.adjugate()

    plain = pulled_back(back, cycle.coefficients)
    back_to_centre = group.translation(algebra, -l / k, sigma * n / k) @ back
    centred = pulled_back(back_to_centre, (k, zero, (1 - sigma**2) * n, -delta / k))
    is_better = PREFERENCE**3 * _error_of_k_and_m(centred) < _error_of_k_and_m(plain)
    new_k, new_l, new_n, new_m = chosen(is_better, centred, plain)

    if group.has_real_entries(g):
        return Equation(algebra, new_k, new_l, n, new_m, delta)
    if sigma != 0:
        return Equation(algebra, new_k, new_l, new_n, new_m, delta)
    # Such a map of the parabolic plane bends the real axis, and adds that to every cycle.
    axis = Equation.of(algebra, pulled_back(back, (zero, zero, n, zero)))
    delta -= cycle_product(sigma, (new_k, new_l, n, new_m), axis.coefficients) + axis.delta
    return Equation(algebra, new_k, new_l, n, new_m, delta)


def _error_of_k_and_m(coefficients: Row) -> Any:
    k, _, _, m = coefficients
    return bounded(k).error * bounded(m).error


@figure_formula
@stands_in_for(equations.image)
def image(g: Matrix, cycle: Equation) -> Equation:
    """A long word seen in a parabolic disk bends the axis by a small difference of large terms.

    Taken as a shift, an inversion and a shift, it does not.
    """
    moved = _moved(g, cycle)
    _, _, c, d = g.entries
    bends_the_axis = cycle.sigma == 0 and not group.has_real_entries(g)
    has_a_pole = ONE in c.terms or E0 in c.terms  # for σ = 0, the other blades have no inverse
    if not (bends_the_axis and has_a_pole):
        return moved

    quotient, remainder = long_division(g)
    inversion = Matrix(nothing(g.algebra), remainder, c, nothing(g.algebra), det=g.det)
    pole = coordinates(-(versor_inverse(c) * d))
    inverted = _moved(inversion, seen_from(cycle, pole))
    delta = seen_from(inverted, coordinates(-quotient)).delta
    return moved._replace(delta=better_of(moved.delta, delta))


def from_nearest(p: Any, q: Any, r: Any) -> tuple[Point, Point, Point]:
    """Of three points put one of the two closest first: seen from afar, they would merge."""
    are_floats = type(p[0]) is float
    if are_floats and math.dist(q, r) < min(math.dist(p, q), math.dist(p, r)):
        return q, r, p
    return p, q, r


def _size_and_place(cycle: Equation) -> tuple[float, complex]:
    """Measure a numeric cycle. One that is not small and distant counts as at the origin."""
    _, k, l, n, _, delta = cycle
    if k == 0:
        return math.inf, 0j
    sigma = cycle.sigma
    size = math.sqrt(abs(narrow(delta / k / k)))
    if sigma == 0:
        size += abs(narrow(n / k))  # the width of a parabola
    u, v = narrow(l / k), narrow(-sigma * n / k)
    is_distant = 2 * size < math.hypot(u, v) < math.inf
    return size, (complex(u, v) if is_distant else 0j)


def is_more_curved(x: Equation, y: Equation) -> bool:
    """Tell whether floats should cut x rather than y with a line, to keep the crossing steep."""
    if x.algebra.scalars.exact:
        return False
    size_of_x, _ = _size_and_place(x)
    size_of_y, _ = _size_and_place(y)
    return size_of_x < size_of_y


def anchor(*cycles: Equation, fifths: Row = ()) -> Point:
    """Choose an origin among the finest details of a figure, so that its equations keep them.

    A parabola has no centre, so with the `fifths` of `conditions` the lowest vertex serves.
    """
    algebra = cycles[0].algebra
    if algebra.scalars.exact:
        return 0 * algebra.one, 0 * algebra.one

    # The finest detail is a small cycle with another small one close by.
    details = []
    for (size, place), (other_size, other_place) in permutations(map(_size_and_place, cycles), 2):
        span = 2 * size + abs(place - other_place) + other_size
        details.append((span, size, place.real, place.imag))
    _, _, u, v = min(details)
    if cycles[0].sigma != 0:
        return u, v

    heights = []
    for cycle, t in zip(cycles, fifths, strict=False):
        if cycle.k != 0:
            heights.append(narrow(-t / (2 * cycle.k)))  # of a parabola's vertex, or of a point
        elif cycle.n != 0:
            heights.append(narrow((cycle.m / 2 - cycle.l * u) / cycle.n))  # of a line, at u
    return u, min(filter(math.isfinite, heights), key=abs, default=v)


def lie_product(x: Equation, y: Equation, lift: Coefficient, contact: Coefficient) -> Coefficient:
    """⟨x, y⟩ plus the `lift`, which is what the fifth coordinates add.

    For two nearly coincident cycles that sum cancels. Their `contact` is a multiple of it.
    """
    plain = product.function(x, y)
    if x.algebra.scalars.exact:
        return plain + lift
    multiple = 4 * x.n * y.n if x.sigma == 0 else x.sigma * (plain - lift)
    return better_of(plain + lift, contact / multiple)


def clearest(vectors: Sequence[Row]) -> Row:
    """Of multiples of one vector, take that whose entries stand highest above their errors."""
    best = vectors[0]
    best_score = _clarity(best)
    for vector in vectors[1:]:
        score = _clarity(vector)
        is_clearer = best_score < score
        best = chosen(is_clearer, vector, best)
        best_score = where(is_clearer, score, best_score)
    return best


def _clarity(vector: Row) -> Any:
    entries = map(bounded, vector)
    return sum(abs(x.settled()) / where(x.error > 0, x.error, 1.0) for x in entries)
