"""How cycles lie to points and to each other, and where they meet."""

import math
from collections.abc import Sequence
from typing import NamedTuple

from cayleyviz.algebra.formula import Packed, formula, pack, scalars
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.equality import as_given, cycle_differences
from cayleyviz.geometry.numbers import known_sigma, sigma_of
from cayleyviz.geometry.points import Point
from cayleyviz.geometry.quadratics import ascending, real_roots
from cayleyviz.scalars.rounding import Result, beside
from cayleyviz.scalars.wide import held, narrow


class Extent(NamedTuple):
    """Roughly where a numeric cycle is, and how large."""

    u: float
    v: float
    size: float

    @classmethod
    def of(cls, cycle: Packed) -> "Extent":
        """A cycle that is not small beside its distance from the origin counts as being there."""
        k, l, n, _, delta = cycle.values
        if k == 0:
            return cls(0.0, 0.0, math.inf)
        sigma = sigma_of(cycle.algebra)
        u, v, width, square = map(narrow, (l / k, -sigma * n / k, n / k, delta / k / k))
        size = math.sqrt(abs(square)) + (0 if sigma else abs(width))
        return cls(u, v, size) if 2 * size < math.hypot(u, v) < math.inf else cls(0.0, 0.0, size)


def anchor(cycles: Sequence[Packed]) -> Packed:
    """Choose an origin among the finest details of a figure, so that its equations keep them."""
    if cycles[0].backend.exact:
        return scalars(*[0 * cycles[0].algebra.one] * 2)
    extents = list(map(Extent.of, cycles))

    def coarseness(x: Extent) -> tuple[float, float]:
        reach = min(math.hypot(x.u - y.u, x.v - y.v) + y.size for y in extents if y is not x)
        return 2 * x.size + reach, x.size

    return scalars(*min(extents, key=coarseness)[:2])


@formula(Result.FIGURE)
def value_at(cycle: Equation, point: Point) -> list[Scalar]:
    """Zero if the point is on the cycle."""
    u, v = point
    u, v = beside(u, v) if cycle.sigma else u, beside(v, u)
    # The first factor is for a cycle whose m is better known than its radius, as when m is zero.
    return [cycle.seen_from(u, v).m * as_given(cycle).seen_from(u, v).m]


@formula(Result.EQUALITY)
def product(first: Equation, second: Equation) -> list[Scalar]:
    """Zero if the cycles are orthogonal."""
    return [as_given(first).product(as_given(second))]


@formula(Result.FIGURE)
def contact(first: Equation, second: Equation) -> list[Scalar]:
    """Positive if the cycles cross, zero if they touch, and negative if they do not meet."""
    return [as_given(first).contact(as_given(second))]


@formula(Result.FIGURE)
def _resultant(first: Equation, second: Equation) -> list[Scalar]:
    product = first.product(second)
    return [product * product - 4 * first.delta * second.delta]


def is_tangent(first: Packed, second: Packed) -> bool:
    """Tell whether the drawn curves touch, perhaps at infinity."""
    sigma = known_sigma(first.algebra, "tangency")
    # With σ = n = 0 a cycle is a pair of vertical lines. Two such touch if they share one.
    are_vertical = sigma == first.values[2] == second.values[2] == 0
    return (_resultant if are_vertical else contact).vanishes(first, second)


@formula(Result.FIGURE)
def _squared_distance(first: Equation, second: Equation) -> list[Scalar]:
    product = first.product(second)
    return [product * product / (4 * first.delta * second.delta)]


def inversive_distance(first: Packed, second: Packed) -> Scalar:
    """|⟨C, C'⟩| / √|⟨C, C⟩⟨C', C'⟩|."""
    if first.values[-1] == 0 or second.values[-1] == 0:
        raise InvalidValueError(
            "expected cycles with l² - σ n² - k m ≠ 0 for an inversive distance, got one for "
            "which it is zero, such as a point"
        )
    backend, (square,) = first.backend, _squared_distance(first, second).values
    signs = [backend.sign(cycle.values[-1]) for cycle in (first, second)]
    size = abs(square) if None in signs else square * signs[0] * signs[1]
    return held(backend.call("sqrt", size), "a distance")


def _common_line(first: Equation, second: Equation, origin: Point) -> tuple[Equation, list[Scalar]]:
    """The first cycle, and the line a u + b v = c of the pair's pencil, as seen from an origin."""
    x, y = (as_given(cycle).seen_from(*origin) for cycle in (first, second))
    return x, [y.k * x.l - x.k * y.l, y.k * x.n - x.k * y.n, (y.k * x.m - x.k * y.m) / 2]


@formula(Result.FIGURE)
def _normal(first: Equation, second: Equation, origin: Point) -> list[Scalar]:
    return _common_line(first, second, origin)[1][:2]


def _along(cycle: Equation, a: Scalar, b: Scalar, c: Scalar) -> list[Scalar]:
    """Put the line (u, v) + s (b, -a) into the equation. Give u, v, b, -a and the quadratic."""
    u, v = (c * x / (a * a + b * b) for x in (a, b))
    _, k, l, n, m, _ = cycle.seen_from(u, v)
    return [u, v, b, -a, k * (b * b - cycle.sigma * a * a), 2 * (n * a - l * b), m]


@formula(Result.FIGURE)
def _curve_and_cycle(first: Equation, second: Equation, origin: Point) -> list[Scalar]:
    cycle, line = _common_line(first, second, origin)
    return [*_along(cycle, *line), first.k * first.k * contact.function(first, second)[0]]


@formula(Result.FIGURE)
def _two_lines(first: Equation, second: Equation, _: Point) -> list[Scalar]:
    *rest, slope, value = _along(as_given(first), second.l, second.n, second.m / 2)
    return [*rest, slope, value, slope * slope]


@formula(Result.VALUES)
def _point_at(_: Algebra, values: Sequence[Scalar]) -> Point:
    s, origin_u, origin_v, u, v, du, dv = values
    return origin_u + (u + s * du), origin_v + (v + s * dv)


def intersection(first: Packed, second: Packed) -> list[Point]:
    """List the finite points that two cycles share, in ascending order."""
    algebra = first.algebra
    known_sigma(algebra, "an intersection")
    if cycle_differences.vanishes(first, second):
        raise InvalidValueError(
            "expected two different cycles, got coincident ones, which share all their points"
        )
    if algebra.scalars.exact:
        swap = first.values[0] == 0
    else:  # the more curved cycle is cut by the line, which keeps the crossing steep
        swap = first.values[0] == 0 or Extent.of(second).size < Extent.of(first).size
    first, second = (second, first) if swap else (first, second)
    origin, are_lines = anchor([first, second]), first.values[0] == 0
    if not any(
        x != 0 for x in (second.values[1:3] if are_lines else _normal(first, second, origin).values)
    ):
        return []
    *line, a, b, c, disc = (_two_lines if are_lines else _curve_and_cycle)(
        first, second, origin
    ).values
    if a == b == c == 0:
        raise InvalidValueError("expected cycles that meet in points, got two that share a line")
    found = (
        _point_at(pack(algebra), scalars(s, *origin.values, *line)).values
        for s in real_roots(algebra, a, b, c, disc)
    )
    return ascending([(held(u, "u") + 0, held(v, "v") + 0) for u, v in found])
