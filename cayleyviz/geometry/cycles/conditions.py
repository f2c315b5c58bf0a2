"""Find the cycles that meet three conditions.

Give a cycle a fifth coordinate t: ±√|Δ|, or Δ / n in the parabolic plane. Oriented cycles are then
the null vectors of Lie's quadratic form, and each condition asks a cycle to be orthogonal to some
vector in that form. Three conditions leave a plane of vectors, which has at most two null
directions. The signs of t give the cases of Apollonius.

Throughout, x, y and z are the cycles of the three conditions, `fifths` are their coordinates t in
one case, and `sign` is the sign of Δ in the cycles to touch, which the solutions share.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, product
from typing import Any, NamedTuple

from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.conversions import exported
from cayleyviz.geometry.cycles import second_forms
from cayleyviz.geometry.cycles.equations import Equation, about, kind_of
from cayleyviz.geometry.numbers import Point, Row, known_sigma, sigma_of
from cayleyviz.geometry.quadratics import square_roots
from cayleyviz.geometry.signs import assumed_sign
from cayleyviz.kernels.formulas import figure_formula, formula
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.tolerances import ORDERING_DIGITS
from cayleyviz.scalars.wide import narrow

_WHOLE_FAMILY = (
    "expected three independent conditions, got ones that a whole family of cycles meets, as "
    "far as rounding can tell: one point twice, say, or three cycles that touch at one point"
)
#: The pairs of conditions that leave out the first, the second and the third.
_PAIRS = ((1, 2), (0, 2), (0, 1))


class _Condition(NamedTuple):
    """A vector to be orthogonal to: a cycle, and the values that its fifth coordinate may take."""

    cycle: Equation
    fifths: list[Coefficient]
    #: Its square in Lie's form, which is zero for a point or a cycle to touch.
    square: Coefficient


class _Solution(NamedTuple):
    """A cycle at an arbitrary scale, as seen from the chosen origin."""

    coefficients: Row
    #: Their product is Δ. They stay apart until the cycle has been scaled.
    factors: Row


def cycles_meeting(
    algebra: Algebra,
    through: Sequence[Point | None],
    orthogonal_to: Sequence[Equation] = (),
    tangent_to: Sequence[Equation] = (),
) -> list[Equation]:
    """List the real cycles that meet three conditions. None is the point at infinity."""
    sigma = known_sigma(algebra, "finding cycles")
    linear = [_through(algebra, point) for point in through]
    linear += [_orthogonal_to(cycle) for cycle in orthogonal_to]
    touched = []
    for cycle in tangent_to:
        if sigma != 0 and cycle.delta == 0:  # to touch a cycle of radius zero is to be orthogonal
            linear.append(_tangent_to(cycle))
        else:
            touched.append(_tangent_to(cycle))

    conditions = linear + touched
    cycles = [condition.cycle for condition in conditions]
    origin = second_forms.anchor(*cycles, fifths=_first_case(conditions))
    if touched:
        solutions = _touching_solutions(touched, linear, origin)
    else:
        solutions = [_linear_solution(linear, origin)]

    found = []
    given = (*orthogonal_to, *tangent_to)
    for coefficients, factors in solutions:
        local = _divided(algebra, coefficients, factors, _divisor(algebra.backend, coefficients))
        cycle = second_forms.shifted(local, origin)
        is_given = any(second_forms.differences.vanishes(cycle, other) for other in given)
        if kind_of(cycle, generic=True) not in ("empty", "point") and not is_given:
            found.append(cycle)
    with suppress(TypeError):  # the order of cycles with symbols is left as it is
        found.sort(key=_place_in_order)
    return found


def _through(algebra: Algebra, point: Point | None) -> _Condition:
    zero = 0 * algebra.one
    if point is None:
        infinity = Equation(algebra, zero, zero, zero, algebra.one, zero)
        return _Condition(infinity, [zero], zero)
    fifth = -2 * point[1] if sigma_of(algebra) == 0 else zero
    return _Condition(about(algebra, point, zero), [fifth], zero)


def _orthogonal_to(cycle: Equation) -> _Condition:
    zero = 0 * cycle.algebra.one
    if cycle.sigma == 0:  # n has no part in the parabolic product of cycles, but it has in Lie's
        cycle = cycle._replace(n=zero)
    return _Condition(cycle, [zero], -2 * cycle.delta)


def _tangent_to(cycle: Equation) -> _Condition:
    backend = cycle.algebra.backend
    zero = 0 * cycle.algebra.one
    if cycle.sigma != 0:
        size = cycle.delta * assumed_sign(backend, cycle.delta)
        return _Condition(cycle, square_roots(backend, size), zero)
    if cycle.n == 0:
        raise InvalidValueError("expected a parabola or sloping line to touch, got vertical lines")
    return _Condition(cycle, [cycle.delta / cycle.n], zero)


def _first_case(conditions: Sequence[_Condition]) -> Row:
    return tuple(condition.fifths[0] for condition in conditions)


def _linear_solution(conditions: list[_Condition], origin: Point) -> _Solution:
    """With nothing to touch, t is free, and the conditions fix (k, l, n, m) by themselves."""
    x, y, z = (condition.cycle for condition in conditions)
    one = x.algebra.one
    cycle = _cycle_of_minors(x, y, z, _first_case(conditions), one, origin)
    if all(value == 0 for value in cycle.coefficients):
        raise InvalidValueError(_WHOLE_FAMILY)
    return _Solution(cycle.coefficients, (cycle.delta, one))


def _touching_solutions(
    touched: list[_Condition], linear: list[_Condition], origin: Point
) -> list[_Solution]:
    """Solve every case of the signs of t, when there is at least one cycle to touch."""
    conditions = touched + linear
    cycles = [condition.cycle for condition in conditions]
    algebra = cycles[0].algebra
    sign = 1
    if sigma_of(algebra) != 0:
        signs = {assumed_sign(algebra.backend, condition.cycle.delta) for condition in touched}
        if len(signs) > 1:  # hyperbolas that open different ways have no common tangent cycle
            return []
        sign = signs.pop()

    squares = tuple(condition.square for condition in conditions)
    contacts = tuple(_contact(algebra, touched, i, j) for i, j in _PAIRS)
    first, second, third = (condition.fifths for condition in conditions)
    solutions: list[_Solution] = []
    for fifths in product(first[:1], second, third):  # negating all three gives the same cycles
        solutions += _solve_case(cycles, fifths, sign, squares, contacts, origin)
    return solutions


def _contact(algebra: Algebra, touched: list[_Condition], i: int, j: int) -> Any:
    """The contact of conditions i < j, if both are cycles to touch. Only floats have use for it."""
    if algebra.scalars.exact:
        return 0
    if j >= len(touched):
        return math.nan
    return second_forms.contact(touched[i].cycle, touched[j].cycle)


def _solve_case(
    cycles: list[Equation], fifths: Row, sign: int, squares: Row, contacts: Row, origin: Point
) -> Iterator[_Solution]:
    """Yield the null directions for one choice of the fifths, but for those of radius zero."""
    x, y, z = cycles
    signed_one = sign * x.algebra.one
    discriminant, *gram = _gram(x, y, z, fifths, signed_one, squares, contacts)

    # A given vector that is orthogonal to all three is itself the double root, and then the
    # only one unless the other two leave a null plane.
    minors = [minor for a, b, c, minor in _rows(gram, 4) if a == b == c == 0]
    if minors:
        if any(minor == 0 for minor in minors):
            raise InvalidValueError(_WHOLE_FAMILY)
        return

    for root in square_roots(x.algebra.backend, discriminant):
        vectors = _rows(_null_vectors(x, y, z, fifths, signed_one, root, origin), 5)
        k, l, n, m, t = _first_nonzero(vectors)
        if x.sigma == 0:
            if n != 0:
                yield _Solution((k, l, n, m), (t, n))
        elif t != 0:
            yield _Solution((k, l, n, m), (t, sign * t))


def _rows(values: Row, width: int) -> list[Row]:
    """Cut the flat result of a formula into rows."""
    return [values[start : start + width] for start in range(0, len(values), width)]


def _first_nonzero(vectors: list[Row]) -> Row:
    for vector in vectors:
        for entry in vector:
            if entry != 0:
                return vector
    raise InvalidValueError(_WHOLE_FAMILY)


def _lowered(sigma: Any, sign: Coefficient, vector: Row) -> list[Coefficient]:
    """The linear form that takes Lie's product with a vector."""
    k, l, n, m, t = vector
    if sigma == 0:
        return [m, -2 * l, t, k, n]
    return [m, -2 * l, 2 * sigma * n, k, 2 * sign * t]


def _determinant(rows: Sequence[Row]) -> Coefficient:
    (a, b, c), (d, e, f), (g, h, i) = rows
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)


def _plane_of_solutions(
    cycles: Sequence[Equation], fifths: Row, sign: Coefficient, origin: Point
) -> list[list[Any]]:
    """The vectors orthogonal to all three, as the antisymmetric matrix of Plücker coordinates."""
    sigma = cycles[0].sigma
    rise = 2 * (1 - sigma**2) * origin[1]  # in the parabolic plane, t depends on the origin
    forms = []
    for cycle, t in zip(cycles, fifths, strict=True):
        k, l, n, m = second_forms.seen_from(cycle, origin).coefficients
        forms.append(_lowered(sigma, sign, (k, l, n, m, t + rise * k)))

    plane: list[list[Any]] = [[0] * 5 for _ in range(5)]
    for i, j in combinations(range(5), 2):
        others = [column for column in range(5) if column not in (i, j)]
        minor = _determinant([[form[column] for column in others] for form in forms])
        plane[i][j] = (-1) ** (i + j) * minor
        plane[j][i] = -plane[i][j]
    return plane


@figure_formula
def _cycle_of_minors(
    x: Equation, y: Equation, z: Equation, fifths: Row, sign: Coefficient, origin: Point
) -> Equation:
    """The vector with t = 0 in the plane of solutions."""
    plane = _plane_of_solutions((x, y, z), fifths, sign, origin)
    return Equation.of(x.algebra, plane[4][:4])


@figure_formula
def _gram(
    x: Equation,
    y: Equation,
    z: Equation,
    fifths: Row,
    sign: Coefficient,
    squares: Row,
    contacts: Row,
) -> list[Coefficient]:
    """The discriminant; then each row of the Gram matrix, with the minor that leaves it out."""
    cycles = (x, y, z)
    sigma = x.sigma
    gram = [[square] * 3 for square in squares]  # the loop replaces all but the diagonal
    for (i, j), contact in zip(_PAIRS, contacts, strict=True):
        if sigma == 0:
            lift = fifths[i] * cycles[j].n + fifths[j] * cycles[i].n
        else:
            lift = 2 * sign * fifths[i] * fifths[j]
        gram[i][j] = gram[j][i] = second_forms.lie_product(cycles[i], cycles[j], lift, contact)

    factor = 2 if sigma == 0 else -8 * sigma * sign
    values = [factor * _determinant(gram)]
    for row, (i, j) in zip(gram, _PAIRS, strict=True):
        minor = gram[i][i] * gram[j][j] - gram[i][j] * gram[i][j]
        values += [*row, minor]
    return values


@formula
def _null_vectors(
    x: Equation,
    y: Equation,
    z: Equation,
    fifths: Row,
    sign: Coefficient,
    root: Coefficient,
    origin: Point,
) -> Row:
    """With F the plane, G Lie's form and r the root, each column of (F G + r) F is a solution.

    Some columns may be zero. Exact values give all five in a row, and floats the clearest one.
    """
    plane = _plane_of_solutions((x, y, z), fifths, sign, origin)
    columns = []
    for vector in plane:
        form = _lowered(x.sigma, sign, vector)
        image = [sum(a * b for a, b in zip(row, form, strict=True)) for row in plane]
        columns.append([a + root * b for a, b in zip(image, vector, strict=True)])
    if x.algebra.scalars.exact:
        return [entry for column in columns for entry in column]
    return second_forms.clearest(columns)


@formula
def _divided(algebra: Algebra, coefficients: Row, factors: Row, divisor: Coefficient) -> Equation:
    k, l, n, m = (x / divisor for x in coefficients)
    first, second = (x / divisor for x in factors)
    return Equation(algebra, k, l, n, m, first * second)


def _divisor(backend: Backend, coefficients: Row) -> Any:
    """The first that is not zero, less any symbols that it would put in a denominator."""
    leading = next((x for x in coefficients if x != 0), backend.coerce(1))
    if not backend.exact:
        return leading
    from cayleyviz.scalars.exact import clearing_factor

    return leading / clearing_factor([x / leading for x in coefficients])


def _place_in_order(cycle: Equation) -> list[float]:
    return [float(f"{to_float(narrow(x)):.{ORDERING_DIGITS}g}") for x in exported(cycle)]
