"""Find the cycles that meet three conditions.

Give a cycle a fifth coordinate t: ±√|Δ|, or Δ / n in the parabolic plane. Oriented cycles are then
the null vectors of Lie's quadratic form, and each condition asks a cycle to be orthogonal to some
vector in that form. Three conditions leave a plane of vectors, which has at most two null
directions. The signs of t give the cases of Apollonius.
"""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from itertools import combinations, product
from typing import NamedTuple

from cayleyviz.algebra.formula import Packed, formula, pack, scalars
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar
from cayleyviz.backends.rounding import Result, clearest
from cayleyviz.backends.wide import narrow
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry import equations
from cayleyviz.geometry.conics import Conic
from cayleyviz.geometry.equality import cycle_differences
from cayleyviz.geometry.equations import Equation
from cayleyviz.geometry.incidence import anchor, as_given
from cayleyviz.geometry.inputs import Point
from cayleyviz.geometry.points import known_sigma, sigma_of
from cayleyviz.geometry.quadratics import square_roots

_FAMILY = (
    "expected three independent conditions, got ones that a whole family of cycles meets, "
    "as far as rounding can tell: one point twice, say, or three cycles that touch at one point"
)


class _Problem(NamedTuple):
    """Three vectors to be orthogonal to, and the sign of Δ that the solutions have."""

    cycles: tuple[Equation, ...]
    fifths: tuple[Scalar, ...]
    sign: Scalar

    def lowered(self, k: Scalar, l: Scalar, n: Scalar, m: Scalar, t: Scalar) -> list[Scalar]:
        """The linear form that takes Lie's product with this vector."""
        sigma = self.cycles[0].sigma
        return [m, -2 * l, 2 * sigma * n, k, 2 * self.sign * t] if sigma else [m, -2 * l, t, k, n]

    def gram(self, i: int, j: int) -> Scalar:
        """Lie's product of two of the vectors."""
        x, y, s, t = (
            as_given(self.cycles[i]),
            as_given(self.cycles[j]),
            *(self.fifths[k] for k in (i, j)),
        )
        plain = -2 * x.delta if i == j else x.product(y)
        return plain + (2 * self.sign * s * t if x.sigma else s * y.n + t * x.n)

    def plane(self, origin: Point) -> list[list[Scalar]]:
        """The plane of solutions, as the antisymmetric matrix of its Plücker coordinates."""
        local = (as_given(cycle).seen_from(*origin)[1:5] for cycle in self.cycles)
        rows = [self.lowered(*x, t) for x, t in zip(local, self.fifths, strict=True)]
        plane: list[list[Scalar]] = [[0] * 5 for _ in range(5)]
        for i, j in combinations(range(5), 2):
            minor = _determinant(
                [[x for k, x in enumerate(row) if k not in (i, j)] for row in rows]
            )
            plane[i][j], plane[j][i] = (-1) ** (i + j) * minor, -((-1) ** (i + j)) * minor
        return plane


def _determinant(rows: Sequence[Sequence[Scalar]]) -> Scalar:
    (a, b, c), (d, e, f), (g, h, i) = rows
    return a * (e * i - f * h) - b * (d * i - f * g) + c * (d * h - e * g)


def _problem(cycles: Sequence[Equation], rest: Sequence[Scalar]) -> _Problem:
    return _Problem(tuple(cycles), tuple(rest[:3]), rest[3])


@formula(Result.FIGURE)
def _discriminant(x: Equation, y: Equation, z: Equation, rest: Sequence[Scalar]) -> list[Scalar]:
    """The discriminant; then each row of the Gram matrix, with the minor that leaves it out."""
    problem = _problem((x, y, z), rest)
    gram = [[problem.gram(*sorted((i, j))) for j in range(3)] for i in range(3)]
    values = [(-8 * x.sigma * problem.sign if x.sigma else 2) * _determinant(gram)]
    for row, i, j in zip(gram, (1, 0, 0), (2, 2, 1), strict=True):
        values += [*row, gram[i][i] * gram[j][j] - gram[i][j] * gram[i][j]]
    return values


@formula(Result.VALUES)
def _null_vector(
    x: Equation, y: Equation, z: Equation, rest: Sequence[Scalar], origin: Point
) -> Sequence[Scalar]:
    """With F the plane, G Lie's form and r the root, each column of (F G + r) F is a solution."""
    problem, root = _problem((x, y, z), rest), rest[4]
    plane = problem.plane(origin)

    def columns() -> Iterator[list[Scalar]]:
        for vector in plane:
            form = problem.lowered(*vector)
            yield [
                sum(f * g for f, g in zip(row, form, strict=True)) + root * entry
                for row, entry in zip(plane, vector, strict=True)
            ]

    return clearest(columns(), x.algebra.backend.is_zero)


@formula(Result.FIGURE)
def _linear_solution(
    x: Equation, y: Equation, z: Equation, rest: Sequence[Scalar], origin: Point
) -> Sequence[Scalar]:
    k, l, n, m, _ = _problem((x, y, z), rest).plane(origin)[4]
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


def _conditions(
    algebra: Algebra,
    through: Sequence[Point | None],
    orthogonal_to: Sequence[Packed],
    tangent_to: Sequence[Packed],
) -> list[tuple[Packed, list[Scalar]]]:
    """Give each condition's cycle, with the values that its fifth coordinate may take."""
    backend, sigma, zero = algebra.backend, sigma_of(algebra), 0 * algebra.one
    infinity = pack(Equation(algebra, zero, zero, zero, algebra.one, zero))
    conditions = [
        (
            _point_cycle(pack(algebra), scalars(*x)) if x else infinity,
            [-2 * x[1] if x and not sigma else zero],
        )
        for x in through
    ]
    for cycle in orthogonal_to:
        k, l, n, m, delta = cycle.values
        conditions.append((Packed(cycle.form, (k, l, n if sigma else zero, m, delta)), [zero]))
    for cycle in tangent_to:
        _, _, n, _, delta = cycle.values
        if sigma == n == 0:
            raise InvalidValueError(
                "expected a parabola or a line with a slope to be tangent to, got vertical lines"
            )
        fifths = square_roots(backend, delta * (backend.sign(delta) or 1)) if sigma else [delta / n]
        is_first = not any(options != [zero] for _, options in conditions)
        conditions.append((cycle, fifths[:1] if is_first else fifths))  # -X is the same cycle as X
    return conditions


def _solutions(
    conditions: list[tuple[Packed, list[Scalar]]], sign: int, origin: Packed
) -> Iterator[Sequence[Scalar]]:
    """Yield (k, l, n, m) about the origin, and two factors of Δ."""
    cycles, options = zip(*conditions, strict=True)
    backend, sigma = cycles[0].backend, sigma_of(cycles[0].algebra)
    for fifths in product(*options):
        rest = (*fifths, backend.coerce(sign))
        disc, *gram = _discriminant(*cycles, scalars(*rest)).values
        # A given vector that is orthogonal to all three is itself the double root, and then the
        # only one unless the other two leave a null plane.
        minors = [gram[i + 3] for i in (0, 4, 8) if gram[i] == gram[i + 1] == gram[i + 2] == 0]
        if any(minor == 0 for minor in minors):
            raise InvalidValueError(_FAMILY)
        for root in [] if minors else square_roots(backend, disc):
            k, l, n, m, t = vector = _null_vector(*cycles, scalars(*rest, root), origin).values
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
    conditions = _conditions(algebra, through, orthogonal_to, tangent_to)
    cycles = [cycle for cycle, _ in conditions]
    origin = anchor(cycles)
    curves = [cycle for cycle in tangent_to if not sigma or cycle.values[-1] != 0]
    signs = {backend.sign(cycle.values[-1]) or 1 if sigma else 1 for cycle in curves}
    if len(signs) > 1:  # hyperbolas that open different ways have no common tangent cycle
        return []
    if signs:
        solutions = list(_solutions(conditions, signs.pop(), origin))
    else:
        rest = scalars(*(options[0] for _, options in conditions), algebra.one)
        solutions = [(*_linear_solution(*cycles, rest, origin).values, algebra.one)]
        if all(x == 0 for x in solutions[0][:4]):
            raise InvalidValueError(_FAMILY)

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
