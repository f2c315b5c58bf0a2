"""Find the cycles that meet three conditions.

Give a cycle a fifth coordinate t: ±√|Δ|, or Δ / n in the parabolic plane. Oriented cycles are then
the null vectors of Lie's quadratic form, and each condition asks a cycle to be orthogonal to some
vector in that form. Three conditions leave a plane of vectors, which has at most two null
directions. The signs of t give the cases of Apollonius.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import partial
from itertools import combinations, product
from typing import NamedTuple

from cayleyviz.algebra.formula import Packed, formula, pack, scalars
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles import equations
from cayleyviz.geometry.cycles.conics import Conic
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.cycles.incidence import anchor, contact
from cayleyviz.geometry.equality import as_given, cycle_differences
from cayleyviz.geometry.numbers import known_sigma, sigma_of
from cayleyviz.geometry.points import Point
from cayleyviz.geometry.quadratics import square_roots
from cayleyviz.scalars.rounding import Result, clearest, either
from cayleyviz.scalars.wide import narrow

_FAMILY = (
    "expected three independent conditions, got ones that a whole family of cycles meets, "
    "as far as rounding can tell: one point twice, say, or three cycles that touch at one point"
)
_PAIRS = ((1, 2), (0, 2), (0, 1))  # each leaves out one condition


class _Condition(NamedTuple):
    """A vector to be orthogonal to: a cycle, and the values that its fifth coordinate may take."""

    cycle: Packed
    fifths: list[Scalar]
    #: Its square in Lie's form, which is zero for a point or a cycle to touch.
    square: Scalar


def _lowered(sigma: Scalar, sign: Scalar, vector: Sequence[Scalar]) -> list[Scalar]:
    """The linear form that takes Lie's product with a vector. `sign` is that of Δ."""
    k, l, n, m, t = vector
    return [m, -2 * l, 2 * sigma * n, k, 2 * sign * t] if sigma else [m, -2 * l, t, k, n]


def _determinant(rows: Sequence[Sequence[Scalar]]) -> Scalar:
    (a, b, c), (d, e, f), (g, h, i) = rows
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)


def _plane(cycles: Sequence[Equation], case: Sequence[Scalar], origin: Point) -> list[list[Scalar]]:
    """The plane of solutions, as the antisymmetric matrix of its Plücker coordinates."""
    (*fifths, sign), sigma = case, cycles[0].sigma
    local = (as_given(cycle).seen_from(*origin)[1:5] for cycle in cycles)
    rise = 2 * (1 - sigma**2) * origin[1]
    rows = [
        _lowered(sigma, sign, (*x, t + rise * x[0])) for x, t in zip(local, fifths, strict=True)
    ]
    plane: list[list[Scalar]] = [[0] * 5 for _ in range(5)]
    for i, j in combinations(range(5), 2):
        minor = _determinant([[x for k, x in enumerate(row) if k not in (i, j)] for row in rows])
        plane[i][j], plane[j][i] = (-1) ** (i + j) * minor, -((-1) ** (i + j)) * minor
    return plane


@formula(Result.FIGURE)
def _discriminant(
    x: Equation, y: Equation, z: Equation, case: Sequence[Scalar], known: Sequence[Scalar]
) -> list[Scalar]:
    """The discriminant; then each row of the Gram matrix, with the minor that leaves it out.

    `known` has the three squares; and for each pair its contact, and 1 if both are tangents.
    """
    cycles, (*fifths, sign), sigma = list(map(as_given, (x, y, z))), case, x.sigma
    gram = [[known[i]] * 3 for i in range(3)]
    for (i, j), touch, applies in zip(_PAIRS, known[3:6], known[6:], strict=True):
        c, d, s, t = cycles[i], cycles[j], fifths[i], fifths[j]
        plain, lift = c.product(d), 2 * sign * s * t if sigma else s * d.n + t * c.n
        divisor = (sigma * (plain - lift) if sigma else 4 * c.n * d.n) * applies
        gram[i][j] = gram[j][i] = either([plain + lift], partial(_quotient, touch, divisor))[0]
    values = [(-8 * sigma * sign if sigma else 2) * _determinant(gram)]
    for row, (i, j) in zip(gram, _PAIRS, strict=True):
        values += [*row, gram[i][i] * gram[j][j] - gram[i][j] * gram[i][j]]
    return values


def _quotient(top: Scalar, bottom: Scalar) -> list[Scalar]:
    return [top / bottom]


@formula(Result.VALUES)
def _null_vector(
    x: Equation, y: Equation, z: Equation, case: Sequence[Scalar], root: Scalar, origin: Point
) -> Sequence[Scalar]:
    """With F the plane, G Lie's form and r the root, each column of (F G + r) F is a solution."""
    plane = _plane((x, y, z), case, origin)

    def column(vector: Sequence[Scalar]) -> list[Scalar]:
        form = _lowered(x.sigma, case[3], vector)
        return [
            sum(f * g for f, g in zip(row, form, strict=True)) + root * entry
            for row, entry in zip(plane, vector, strict=True)
        ]

    return clearest(map(column, plane), x.algebra.backend.is_zero)


@formula(Result.FIGURE)
def _linear_solution(
    x: Equation, y: Equation, z: Equation, case: Sequence[Scalar], origin: Point
) -> Sequence[Scalar]:
    k, l, n, m, _ = _plane((x, y, z), case, origin)[4]
    return Equation.of(x.algebra, k, l, n, m)[1:]


@formula(Result.VALUES)
def _scaled(algebra: Algebra, values: Sequence[Scalar]) -> Equation:
    *others, leading = values
    if algebra.scalars.exact:
        factor = algebra.backend.call("normaliser", leading, *others[:4])
        others, leading = [x * factor for x in others], 1
    k, l, n, m, first, second = (x / leading for x in others)
    return Equation(algebra, k, l, n, m, first * second)


@formula(Result.VALUES)
def _point_cycle(algebra: Algebra, point: Point) -> Equation:
    (u, v), sigma = point, sigma_of(algebra)
    return Equation(algebra, algebra.one, u, -sigma * v, u * u - sigma * v * v, 0 * algebra.one)


def _through(algebra: Algebra, point: Point | None) -> _Condition:
    zero = 0 * algebra.one
    if point is None:
        return _Condition(
            pack(Equation(algebra, zero, zero, zero, algebra.one, zero)), [zero], zero
        )
    fifth = zero if sigma_of(algebra) else -2 * point[1]
    return _Condition(_point_cycle(pack(algebra), scalars(*point)), [fifth], zero)


def _orthogonal(cycle: Packed) -> _Condition:
    (k, l, n, m, delta), zero = cycle.values, 0 * cycle.algebra.one
    values = (k, l, n if sigma_of(cycle.algebra) else zero, m, delta)
    return _Condition(Packed(cycle.form, values), [zero], -2 * delta)


def _tangent(cycle: Packed) -> _Condition:
    (_, _, n, _, delta), backend, zero = cycle.values, cycle.backend, 0 * cycle.algebra.one
    if sigma_of(cycle.algebra):
        return _Condition(cycle, square_roots(backend, delta * (backend.sign(delta) or 1)), zero)
    if n == 0:
        raise InvalidValueError(
            "expected a parabola or a line with a slope to be tangent to, got vertical lines"
        )
    return _Condition(cycle, [delta / n], zero)


def _origin(conditions: list[_Condition]) -> Packed:
    """A point near the figure. A parabola has no centre, so there the lowest vertex serves."""
    origin, algebra = anchor([x.cycle for x in conditions]), conditions[0].cycle.algebra
    if algebra.scalars.exact or sigma_of(algebra):
        return origin
    u, heights = origin.values[0], []
    for cycle, (fifth,), _ in conditions:
        k, l, n, m, _ = cycle.values
        if k != 0 or n != 0:
            heights.append(narrow(-fifth / (2 * k) if k != 0 else (m / 2 - l * u) / n))
    return scalars(u, min(filter(math.isfinite, heights), key=abs, default=0.0))


def _solutions(
    others: list[_Condition], touched: list[_Condition], sign: int, origin: Packed
) -> Iterator[Sequence[Scalar]]:
    """Yield (k, l, n, m) about the origin, and two factors of Δ."""
    cycles, options, squares = map(list, zip(*touched, *others, strict=True))
    options[0] = options[0][:1]  # -X is the same cycle as X
    backend, sigma, one = cycles[0].backend, sigma_of(cycles[0].algebra), cycles[0].algebra.one
    applies = [j < len(touched) and not backend.exact for _, j in _PAIRS]
    contacts = [
        contact(cycles[i], cycles[j]).values[0] if is_needed else 0 * one
        for (i, j), is_needed in zip(_PAIRS, applies, strict=True)
    ]
    known = scalars(*squares, *contacts, *(one * int(x) for x in applies))
    for fifths in product(*options):
        case = scalars(*fifths, sign * one)
        disc, *gram = _discriminant(*cycles, case, known).values
        # A given vector that is orthogonal to all three is itself the double root, and then the
        # only one unless the other two leave a null plane.
        minors = [gram[i + 3] for i in (0, 4, 8) if gram[i] == gram[i + 1] == gram[i + 2] == 0]
        if any(minor == 0 for minor in minors):
            raise InvalidValueError(_FAMILY)
        for root in [] if minors else square_roots(backend, disc):
            k, l, n, m, t = vector = _null_vector(*cycles, case, pack(root), origin).values
            if all(x == 0 for x in vector):
                raise InvalidValueError(_FAMILY)
            if (t if sigma else n) != 0:
                yield k, l, n, m, t, sign * t if sigma else n


def cycles_meeting(
    algebra: Algebra,
    through: Sequence[Point | None],
    orthogonal_to: Sequence[Packed],
    tangent_to: Sequence[Packed],
) -> list[Packed]:
    """List the real cycles that meet three conditions. None is the point at infinity."""
    backend, sigma = algebra.backend, known_sigma(algebra, "finding cycles")
    others = [_through(algebra, x) for x in through] + list(map(_orthogonal, orthogonal_to))
    touched: list[_Condition] = []
    for cycle in tangent_to:  # to touch a cycle of radius zero is to be orthogonal to it
        (others if sigma and cycle.values[-1] == 0 else touched).append(_tangent(cycle))
    origin = _origin(others + touched)
    signs = {backend.sign(x.cycle.values[-1]) or 1 if sigma else 1 for x in touched}
    if len(signs) > 1:  # hyperbolas that open different ways have no common tangent cycle
        return []
    if signs:
        solutions = list(_solutions(others, touched, signs.pop(), origin))
    else:
        case = scalars(*(x.fifths[0] for x in others), algebra.one)
        only = _linear_solution(*(x.cycle for x in others), case, origin).values
        if all(x == 0 for x in only[:4]):
            raise InvalidValueError(_FAMILY)
        solutions = [(*only, algebra.one)]

    found = []
    for values in solutions:
        leading = next(x for x in values if x != 0)
        cycle = equations.shifted(_scaled(pack(algebra), scalars(*values, leading)), origin)
        is_given = any(cycle_differences.vanishes(cycle, x) for x in (*orthogonal_to, *tangent_to))
        if Conic(cycle).kind(generic=True) not in ("empty", "point") and not is_given:
            found.append(cycle)
    with suppress(TypeError):  # the order of cycles with symbols is left as it is
        found.sort(key=lambda cycle: [float(f"{float(narrow(x)):.9g}") for x in cycle.values])
    return found
