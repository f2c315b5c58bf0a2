"""How cycles lie to points and to each other, and where they meet."""

from typing import Any

from cayleyviz.algebra.norms import root_of_size
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles import second_forms
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.cycles.second_forms import contact, product, seen_from
from cayleyviz.geometry.numbers import Point, Row, known_sigma
from cayleyviz.geometry.quadratics import real_roots
from cayleyviz.kernels.formulas import equality_formula, figure_formula, formula
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.wide import fitting_floats


@figure_formula
def value_at(cycle: Equation, point: Point) -> Any:
    """The left side of the equation, which is zero if the point is on the cycle."""
    return seen_from(second_forms.with_errors(cycle), point).m


@equality_formula
def products(x: Equation, y: Equation, excess: Coefficient) -> tuple[Any, Any]:
    """⟨x, y⟩ and the focal product n ⟨x, y⟩ + Δ n', for the signature σ + excess of cycles."""
    plain = product.function(x, y) + 2 * excess * x.n * y.n
    focal = x.n * plain + (x.delta - excess * x.n * x.n) * y.n
    return plain, focal


@formula
def pencil(x: Equation, y: Equation, t: Coefficient) -> Equation:
    """(1 - t) x + t y."""
    k, l, n, m = ((1 - t) * a + t * b for a, b in zip(x.coefficients, y.coefficients, strict=True))
    delta = (1 - t) * ((1 - t) * x.delta - t * product.function(x, y)) + t * t * y.delta
    return Equation(x.algebra, k, l, n, m, delta)


@figure_formula
def _resultant(x: Equation, y: Equation) -> Any:
    """⟨x, y⟩² - 4 Δ Δ', which is zero if two quadratics in u alone share a root."""
    inner = product.function(x, y)
    return inner * inner - 4 * x.delta * y.delta


def is_tangent(x: Equation, y: Equation) -> bool:
    """Tell whether the drawn curves touch, perhaps at infinity."""
    if known_sigma(x.algebra, "tangency") == 0 and x.n == 0 and y.n == 0:
        # Each is a pair of vertical lines. They touch if they share one.
        return _resultant.vanishes(x, y)
    return contact.vanishes(x, y)


@figure_formula
def _squared_distance(x: Equation, y: Equation) -> Any:
    inner = product.function(x, y)
    return inner * inner / (4 * x.delta * y.delta)


def inversive_distance(x: Equation, y: Equation) -> Any:
    """|⟨x, y⟩| / √|⟨x, x⟩⟨y, y⟩|, as users get it."""
    if x.delta == 0 or y.delta == 0:
        wanted = "cycles with l² - σ n² - k m ≠ 0 for an inversive distance"
        raise InvalidValueError(f"expected {wanted}, got one for which it is zero, such as a point")
    backend = x.algebra.backend
    root = root_of_size(backend, _squared_distance(x, y))
    return backend.export(fitting_floats(root, "a distance"))


def intersection(x: Equation, y: Equation) -> list[Point]:
    """List the finite points that two cycles share.

    Their pencil holds a line. Along it, the first cycle's equation is a quadratic.
    """
    algebra = x.algebra
    known_sigma(algebra, "an intersection")
    if second_forms.differences.vanishes(x, y):
        raise InvalidValueError("expected two different cycles to intersect, got coincident ones")
    if x.k == 0 or second_forms.is_more_curved(y, x):
        x, y = y, x
    origin = second_forms.anchor(x, y)

    if x.k == 0:  # both are lines
        if y.l == 0 and y.n == 0:
            return []
        *line, a, b, c, discriminant = _line_along_line(x, y)
    else:
        if _normal_of_common_line.vanishes(x, y, origin):  # they are concentric
            return []
        *line, a, b, c, discriminant = _curve_along_common_line(x, y, origin)
    if a == b == c == 0:
        raise InvalidValueError("expected cycles that meet in points, got two that share a line")
    roots = real_roots(algebra, a, b, c, discriminant)
    return [_point_of_line(algebra, origin, tuple(line), s) for s in roots]


def _common_line(x: Equation, y: Equation) -> tuple[Any, Any, Any]:
    """The a, b and c of the line a u + b v = c in the pencil of two cycles."""
    return y.k * x.l - x.k * y.l, y.k * x.n - x.k * y.n, (y.k * x.m - x.k * y.m) / 2


def _along(cycle: Equation, a: Any, b: Any, c: Any) -> tuple[Row, Row]:
    """Write the line a u + b v = c as (u, v) + s (du, dv), and put that into the equation.

    Give (u, v, du, dv), and the coefficients of the quadratic in s.
    """
    norm = a * a + b * b
    u, v = c * a / norm, c * b / norm
    k, l, n, m = seen_from(cycle, (u, v)).coefficients
    return (u, v, b, -a), (k * (b * b - cycle.sigma * a * a), 2 * (n * a - l * b), m)


@figure_formula
def _normal_of_common_line(x: Equation, y: Equation, origin: Point) -> Point:
    a, b, _ = _common_line(seen_from(x, origin), seen_from(y, origin))
    return a, b


@figure_formula
def _curve_along_common_line(x: Equation, y: Equation, origin: Point) -> Row:
    """The line and the quadratic, as seen from an origin; and the quadratic's discriminant."""
    curve = seen_from(x, origin)
    line, quadratic = _along(curve, *_common_line(curve, seen_from(y, origin)))
    return [*line, *quadratic, x.k * x.k * contact.function(x, y)]


@figure_formula
def _line_along_line(x: Equation, y: Equation) -> Row:
    """The line y, the quadratic that the line x is along it, and its discriminant."""
    line, (zero, slope, value) = _along(x, y.l, y.n, y.m / 2)
    return [*line, zero, slope, value, slope * slope]


@formula
def _point_of_line(_: Algebra, origin: Point, line: Row, s: Coefficient) -> Point:
    u, v, du, dv = line
    return origin[0] + (u + s * du), origin[1] + (v + s * dv)
