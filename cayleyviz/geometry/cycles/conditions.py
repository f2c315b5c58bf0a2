"""Find the cycles that meet three conditions.

Give a cycle a fifth coordinate t: ±√|Δ|, or Δ / n in the parabolic plane. Oriented cycles are then
the null vectors of Lie's quadratic form, and each condition asks a cycle to be orthogonal to some
vector in that form. Three conditions leave a plane of vectors, which has at most two null
directions. The signs of t give the cases of Apollonius.
"""

import math
from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import chain, combinations, product
from operator import mul
from typing import Any, NamedTuple

from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.conversions import exported
from cayleyviz.geometry.cycles import equations, second_forms
from cayleyviz.geometry.cycles.equations import Equation, about
from cayleyviz.geometry.cycles.second_forms import anchor, contact, differences, seen_from
from cayleyviz.geometry.numbers import Point, Row, known_sigma, sigma_of
from cayleyviz.geometry.quadratics import square_roots
from cayleyviz.kernels.formulas import figure_formula, formula
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.wide import narrow

_FAMILY = "expected three independent conditions, got ones that a whole family of cycles meets, as "
_FAMILY += "far as rounding can tell: one point twice, say, or three cycles that touch at one point"
_PAIRS = ((1, 2), (0, 2), (0, 1))  # each leaves out one condition


class _Condition(NamedTuple):
    """A vector to be orthogonal to: a cycle, and the values that its fifth coordinate may take."""

    cycle: Equation
    fifths: list[Coefficient]
    #: Its square in Lie's form, which is zero for a point or a cycle to touch.
    square: Coefficient


def _lowered(sigma: Any, sign: Any, vector: Row) -> list[Coefficient]:
    """The linear form that takes Lie's product with a vector. `sign` is that of Δ."""
    k, l, n, m, t = vector
    return [m, -2 * l, 2 * sigma * n, k, 2 * sign * t] if sigma else [m, -2 * l, t, k, n]


def _determinant(rows: Sequence[Row]) -> Coefficient:
    (a, b, c), (d, e, f), (g, h, i) = rows
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)


def _plane(cycles: Sequence[Equation], case: Row, origin: Point) -> list[list[Any]]:
    """The plane of solutions, as the antisymmetric matrix of its Plücker coordinates."""
    (*fifths, sign), sigma = case, cycles[0].sigma
    local = (seen_from(cycle, origin)[1:5] for cycle in cycles)
    rise = 2 * (1 - sigma**2) * origin[1]
    vectors = ((*x, t + rise * x[0]) for x, t in zip(local, fifths, strict=True))
    rows = [_lowered(sigma, sign, vector) for vector in vectors]
    plane: list[list[Any]] = [[0] * 5 for _ in range(5)]
    for i, j in combinations(range(5), 2):
        minor = _determinant([[x for k, x in enumerate(row) if k not in (i, j)] for row in rows])
        plane[i][j], plane[j][i] = (-1) ** (i + j) * minor, -((-1) ** (i + j)) * minor
    return plane


@figure_formula
def _discriminant(x: Equation, y: Equation, z: Equation, case: Row, known: Row) -> list[Any]:
    """The discriminant; then each row of the Gram matrix, with the minor that leaves it out.

    `case` has the three fifths and the sign of Δ, and `known` the three squares and contacts.
    """
    cycles, (*fifths, sign), sigma = (x, y, z), case, x.sigma
    gram = [[known[i]] * 3 for i in range(3)]
    for (i, j), touch in zip(_PAIRS, known[3:], strict=True):
        c, d, s, t = cycles[i], cycles[j], fifths[i], fifths[j]
        lift = 2 * sign * s * t if sigma else s * d.n + t * c.n
        gram[i][j] = gram[j][i] = second_forms.by_contact(c, d, lift, touch)
    values = [(-8 * sigma * sign if sigma else 2) * _determinant(gram)]
    for row, (i, j) in zip(gram, _PAIRS, strict=True):
        values += [*row, gram[i][i] * gram[j][j] - gram[i][j] * gram[i][j]]
    return values


@formula
def _null_vectors(x: Equation, y: Equation, z: Equation, case: Row, root: Any, at: Point) -> Row:
    """With F the plane, G Lie's form and r the root, each column of (F G + r) F is a solution."""
    plane = _plane((x, y, z), case, at)

    def column(vector: Row) -> list[Coefficient]:
        form = _lowered(x.sigma, case[3], vector)
        return [sum(map(mul, row, form)) + root * w for row, w in zip(plane, vector, strict=True)]

    columns = list(map(column, plane))
    return [*chain(*columns)] if x.algebra.scalars.exact else second_forms.clearest(columns)


@figure_formula
def _linear_solution(x: Equation, y: Equation, z: Equation, case: Row, origin: Point) -> Equation:
    return Equation.of(x.algebra, _plane((x, y, z), case, origin)[4][:4])


@formula
def _divided(algebra: Algebra, values: Row, divisor: Coefficient) -> Equation:
    k, l, n, m, first, second = (x / divisor for x in values)
    return Equation(algebra, k, l, n, m, first * second)


def _through(algebra: Algebra, point: Point | None) -> _Condition:
    zero = 0 * algebra.one
    if point is None:
        return _Condition(Equation(algebra, zero, zero, zero, algebra.one, zero), [zero], zero)
    fifth = zero if sigma_of(algebra) else -2 * point[1]
    return _Condition(about(algebra, point, zero), [fifth], zero)


def _orthogonal(cycle: Equation) -> _Condition:
    zero = 0 * cycle.algebra.one
    return _Condition(cycle if cycle.sigma else cycle._replace(n=zero), [zero], -2 * cycle.delta)


def _tangent(cycle: Equation) -> _Condition:
    backend, delta, zero = cycle.algebra.backend, cycle.delta, 0 * cycle.algebra.one
    if cycle.sigma:
        return _Condition(cycle, square_roots(backend, delta * (backend.sign(delta) or 1)), zero)
    if cycle.n == 0:
        raise InvalidValueError("expected a parabola or sloping line to touch, got vertical lines")
    return _Condition(cycle, [delta / cycle.n], zero)


def _solutions(
    others: list[_Condition], touched: list[_Condition], sign: int, origin: Point
) -> Iterator[tuple[Any, ...]]:
    """Yield (k, l, n, m) about the origin, and two factors of Δ."""
    cycles, options, squares = zip(*touched, *others, strict=True)
    x, y, z = cycles
    backend, sigma = x.algebra.backend, x.sigma
    count, unknown = (0, 0) if backend.exact else (len(touched), math.nan)  # only floats use them
    contacts = (contact(cycles[i], cycles[j]) if j < count else unknown for i, j in _PAIRS)
    known = (*squares, *contacts)
    for fifths in product(options[0][:1], *options[1:]):  # -X is the same cycle as X
        case = (*fifths, sign * x.algebra.one)
        disc, *gram = _discriminant(x, y, z, case, known)
        # A given vector that is orthogonal to all three is itself the double root, and then the
        # only one unless the other two leave a null plane.
        minors = [gram[i + 3] for i in (0, 4, 8) if gram[i] == gram[i + 1] == gram[i + 2] == 0]
        if any(minor == 0 for minor in minors):
            raise InvalidValueError(_FAMILY)
        for root in [] if minors else square_roots(backend, disc):
            values = _null_vectors(x, y, z, case, root, origin)
            if (first := next((i for i, w in enumerate(values) if w != 0), None)) is None:
                raise InvalidValueError(_FAMILY)
            k, l, n, m, t = values[first - first % 5 :][:5]
            if (t if sigma else n) != 0:
                yield k, l, n, m, t, sign * t if sigma else n


def cycles_meeting(
    algebra: Algebra, through: list[Any], orthogonal_to: list[Equation], tangent_to: list[Equation]
) -> list[Equation]:
    """List the real cycles that meet three conditions. None is the point at infinity."""
    backend, sigma = algebra.backend, known_sigma(algebra, "finding cycles")
    others = [_through(algebra, x) for x in through] + list(map(_orthogonal, orthogonal_to))
    touched: list[_Condition] = []
    for cycle in tangent_to:  # to touch a cycle of radius zero is to be orthogonal to it
        (others if sigma and cycle.delta == 0 else touched).append(_tangent(cycle))
    (x, y, z), options, _ = zip(*others, *touched, strict=True)
    fifths = [option[0] for option in options]
    origin = anchor(x, y, z, fifths=fifths)
    signs = {backend.sign(x.cycle.delta) or 1 if sigma else 1 for x in touched}
    if len(signs) > 1:  # hyperbolas that open different ways have no common tangent cycle
        return []
    if signs:
        solutions = list(_solutions(others, touched, signs.pop(), origin))
    else:
        only = _linear_solution(x, y, z, (*fifths, algebra.one), origin)
        if all(value == 0 for value in only.values[:4]):
            raise InvalidValueError(_FAMILY)
        solutions = [(*only.values, algebra.one)]

    found = []
    for values in solutions:
        local = _divided(algebra, values, _divisor(backend, values[:4]))
        cycle = second_forms.shifted(local, origin)
        is_given = any(differences.vanishes(cycle, x) for x in (*orthogonal_to, *tangent_to))
        if equations.kind_of(cycle, generic=True) not in ("empty", "point") and not is_given:
            found.append(cycle)
    with suppress(TypeError):  # the order of cycles with symbols is left as it is
        found.sort(key=lambda x: [float(f"{to_float(narrow(y)):.9g}") for y in exported(x)])
    return found


def _divisor(backend: Backend, values: Row) -> Any:
    """The first value that is not zero, less any symbols that it would put in a denominator."""
    leading = next((x for x in values if x != 0), backend.coerce(1))
    if not backend.exact:
        return leading
    from cayleyviz.scalars.exact import clearing_factor

    return leading / clearing_factor([x / leading for x in values])
