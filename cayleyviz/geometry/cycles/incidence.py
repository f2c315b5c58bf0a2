"""How cycles lie to points and to each other, and where they meet."""

from typing import Any

from cayleyviz.algebra.norms import root_of_size
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles import second_forms
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.cycles.second_forms import anchor, contact, extent, product, seen_from
from cayleyviz.geometry.numbers import Point, Row, known_sigma
from cayleyviz.geometry.quadratics import real_roots
from cayleyviz.kernels.formulas import equality_formula, figure_formula, formula
from cayleyviz.scalars.protocol import Coefficient, Real
from cayleyviz.scalars.wide import fitting_floats


@figure_formula
def value_at(cycle: Equation, point: Point) -> Any:
    """Zero if the point is on the cycle."""
    return seen_from(second_forms.with_errors(cycle), point).m


@equality_formula
def products(x: Equation, y: Equation, excess: Coefficient) -> Row:
    """⟨x, y⟩ and n ⟨x, y⟩ + Δ n', in the space of cycles whose signature is σ + excess."""
    plain = product.function(x, y) + 2 * excess * x.n * y.n
    return plain, x.n * plain + (x.delta - excess * x.n * x.n) * y.n


@formula
def pencil(x: Equation, y: Equation, t: Coefficient) -> Equation:
    """(1 - t) x + t y."""
    k, l, n, m, _ = ((1 - t) * a + t * b for a, b in zip(x.values, y.values, strict=True))
    delta = (1 - t) * ((1 - t) * x.delta - t * product.function(x, y)) + t * t * y.delta
    return Equation(x.algebra, k, l, n, m, delta)


@figure_formula
def _resultant(x: Equation, y: Equation) -> Any:
    return product.function(x, y) * product.function(x, y) - 4 * x.delta * y.delta


def is_tangent(x: Equation, y: Equation) -> bool:
    """Tell whether the drawn curves touch, perhaps at infinity."""
    # With σ = n = 0 a cycle is a pair of vertical lines. Two such touch if they share one.
    are_vertical = known_sigma(x.algebra, "tangency") == x.n == y.n == 0
    return (_resultant if are_vertical else contact).vanishes(x, y)


@figure_formula
def _squared_distance(x: Equation, y: Equation) -> Any:
    return product.function(x, y) * product.function(x, y) / (4 * x.delta * y.delta)


def inversive_distance(x: Equation, y: Equation) -> Real:
    """|⟨x, y⟩| / √|⟨x, x⟩⟨y, y⟩|."""
    if x.delta == 0 or y.delta == 0:
        wanted = "cycles with l² - σ n² - k m ≠ 0 for an inversive distance"
        raise InvalidValueError(f"expected {wanted}, got one for which it is zero, such as a point")
    backend = x.algebra.backend
    root = root_of_size(backend, _squared_distance(x, y))
    return backend.export(fitting_floats(root, "a distance"))


def _common_line(x: Equation, y: Equation, origin: Point) -> tuple[Equation, list[Any]]:
    """The first cycle, and the line a u + b v = c of the pair's pencil, as seen from an origin."""
    x, y = (seen_from(cycle, origin) for cycle in (x, y))
    return x, [y.k * x.l - x.k * y.l, y.k * x.n - x.k * y.n, (y.k * x.m - x.k * y.m) / 2]


@figure_formula
def _normal(x: Equation, y: Equation, origin: Point) -> list[Coefficient]:
    return _common_line(x, y, origin)[1][:2]


def _along(cycle: Equation, a: Any, b: Any, c: Any) -> list[Coefficient]:
    """Put the line (u, v) + s (b, -a) into the equation. Give u, v, b, -a and the quadratic."""
    u, v = (c * x / (a * a + b * b) for x in (a, b))
    _, k, l, n, m, _ = seen_from(cycle, (u, v))
    return [u, v, b, -a, k * (b * b - cycle.sigma * a * a), 2 * (n * a - l * b), m]


@figure_formula
def _curve_and_cycle(x: Equation, y: Equation, origin: Point) -> list[Coefficient]:
    cycle, line = _common_line(x, y, origin)
    return [*_along(cycle, *line), x.k * x.k * contact.function(x, y)]


@figure_formula
def _two_lines(x: Equation, y: Equation, _: Point) -> list[Coefficient]:
    *rest, slope, value = _along(x, y.l, y.n, y.m / 2)
    return [*rest, slope, value, slope * slope]


@formula
def _point_at(_: Algebra, origin: Point, line: Row, s: Coefficient) -> Point:
    u, v, du, dv = line
    return origin[0] + (u + s * du), origin[1] + (v + s * dv)


def intersection(x: Equation, y: Equation) -> list[Point]:
    """List the finite points that two cycles share."""
    algebra = x.algebra
    known_sigma(algebra, "an intersection")
    if second_forms.differences.vanishes(x, y):
        raise InvalidValueError("expected two different cycles to intersect, got coincident ones")
    # The more curved cycle is cut by the line, which keeps the crossing steep.
    if x.k == 0 or (not algebra.scalars.exact and extent(y)[0] < extent(x)[0]):
        x, y = y, x
    origin, are_lines = anchor(x, y), x.k == 0
    if (y.l == 0 and y.n == 0) if are_lines else _normal.vanishes(x, y, origin):
        return []
    *line, a, b, c, disc = (_two_lines if are_lines else _curve_and_cycle)(x, y, origin)
    if a == b == c == 0:
        raise InvalidValueError("expected cycles that meet in points, got two that share a line")
    return [_point_at(algebra, origin, tuple(line), s) for s in real_roots(algebra, a, b, c, disc)]
