"""A cycle as five coefficients, and the textbook's formulas that make, move and compare cycles."""

from __future__ import annotations

from collections.abc import Callable
from functools import lru_cache
from typing import Any, NamedTuple

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix, Ratio
from cayleyviz.algebra.structure import Algebra
from cayleyviz.geometry.maps.group import has_real_entries, minors, real_entries
from cayleyviz.geometry.numbers import E0, E1, ONE, Point, Row, known_sigma, sigma_of, vector
from cayleyviz.geometry.signs import required_sign
from cayleyviz.kernels.formulas import formula
from cayleyviz.kernels.records import Record
from cayleyviz.scalars.protocol import Coefficient

#: The kind of a cycle with k ≠ 0, by σ and then by the sign of Δ. For σ = 0, n is zero too.
_KINDS = {
    -1: {-1: "empty", 0: "point", 1: "circle"},
    0: {-1: "empty", 0: "line", 1: "pair of lines"},
    1: {-1: "hyperbola", 0: "pair of lines", 1: "hyperbola"},
}


class _Fields(NamedTuple):
    """The fields of `Equation`. A named tuple can take a second base only in a subclass."""

    algebra: Algebra
    k: Any
    l: Any
    n: Any
    m: Any
    delta: Any


class Equation(_Fields, Record):
    """k (u² - σ v²) - 2 l u - 2 n v + m = 0, with Δ = l² - σ n² - k m.

    Δ is carried, because it cancels for a cycle that is small beside its distance from the origin.
    """

    __slots__ = ()

    @classmethod
    def of(cls, algebra: Algebra, coefficients: Row) -> Equation:
        """The cycle of (k, l, n, m), with the Δ that they give."""
        k, l, n, m = coefficients
        return cls(algebra, k, l, n, m, l * l - sigma_of(algebra) * n * n - k * m)

    @property
    def sigma(self) -> Any:
        return sigma_of(self.algebra)

    @property
    def coefficients(self) -> tuple[Any, ...]:
        """(k, l, n, m)."""
        return self[1:5]

    @property
    def values(self) -> tuple[Any, ...]:
        """(k, l, n, m, Δ)."""
        return self[1:]

    @property
    def form(self) -> Callable[[Any], Equation]:
        return _form_of(self.algebra)


@lru_cache(maxsize=64)
def _form_of(algebra: Algebra) -> Callable[[Any], Equation]:
    """Build equations from values. A named tuple's own constructor takes twice as long."""
    return lambda values: tuple.__new__(Equation, (algebra, *values))


from_coefficients = formula(Equation.of)


@formula
def about(algebra: Algebra, centre: Point, r: Coefficient) -> Equation:
    """The cycle (u - a)² - σ (v - b)² = r² about the centre (a, b)."""
    a, b = centre
    sigma = sigma_of(algebra)
    delta = r * r + sigma * (1 - sigma**2) * b * b
    return Equation(algebra, algebra.one, a, -sigma * b, a * a - sigma * b * b - r * r, delta)


@formula
def through_points(algebra: Algebra, p: Point, q: Point, r: Point) -> Equation:
    """The cycle through three points, with p as the origin."""
    sigma = sigma_of(algebra)

    def row(point: Point) -> Row:
        du, dv = p[0] - point[0], p[1] - point[1]
        return du * du - sigma * dv * dv, 2 * du, 2 * dv

    # There m is zero, and (k, l, n) is normal to the row of each other point.
    a, b, c = row(q)
    d, e, f = row(r)
    return Equation.of(algebra, (b * f - c * e, c * d - a * f, a * e - b * d, 0 * algebra.one))


@formula
def of_orbit(generator: Matrix, start: Point) -> Equation:
    """The cycle through a point, among those that pass through the generator's fixed points."""
    p, q, r, _ = real_entries(generator)
    u, v = start
    sigma = sigma_of(generator.algebra)
    n = (q + 2 * p * u - r * (u * u - sigma * v * v)) / 2
    delta = v * v * (p * p + q * r) - sigma * n * n
    return Equation(generator.algebra, -r * v, -p * v, n, q * v, delta)


@formula
def reflection(mirror: Equation) -> Matrix:
    """The map x ↦ c + r² (x - c) / Q(x - c), written so that it holds for a line too."""
    algebra, k, l, n, m, delta = mirror
    centre = vector(algebra, l, -mirror.sigma * n)
    one = Element.unit(algebra)
    return Matrix(centre, one * m, one * k, -centre, det=delta)


def seen_from(cycle: Equation, origin: Point) -> Equation:
    """The equation with this point as the origin. Its m is the old one's left side there."""
    algebra, k, l, n, m, delta = cycle
    u, v = origin
    sigma = cycle.sigma
    value = u * (k * u - 2 * l) - v * (sigma * k * v + 2 * n) + m
    delta += 2 * (1 - sigma**2) * k * n * v  # only a parabola's Δ depends on the origin
    return Equation(algebra, k, l - k * u, n + sigma * k * v, value, delta)


def cycle_product(sigma: Coefficient, first: Row, second: Row) -> Coefficient:
    """k m' + k' m - 2 l l' + 2 σ n n', which is zero for orthogonal cycles."""
    k, l, n, m = first
    k2, l2, n2, m2 = second
    return k * m2 + k2 * m - 2 * l * l2 + 2 * sigma * n * n2


def product(x: Equation, y: Equation) -> Coefficient:
    """⟨x, y⟩."""
    return cycle_product(x.sigma, x.coefficients, y.coefficients)


def contact(x: Equation, y: Equation) -> Any:
    """σ (⟨x, y⟩² - 4 Δ Δ'): positive if the cycles cross, and zero if they touch, for σ = 0 too."""
    kl, kn, km, ln, lm, nm = cycle_differences(x, y)
    return x.sigma * (km * km - 4 * kl * lm) + 4 * (ln * ln + kn * nm)


def cycle_differences(x: Equation, y: Equation) -> list[Coefficient]:
    """The six minors of the two rows (k, l, n, m), which all vanish if the cycles are the same."""
    return minors(x.coefficients, y.coefficients)


def pulled_back(g: Matrix, coefficients: Row) -> list[Coefficient]:
    """Put a map into the equation, clear the denominator, and read off the new k, l, n and m."""
    a, b, c, d = g.entries
    k, l, n, m = coefficients
    det = g.algebra.one if g.det is None else g.det

    def bilinear(first: Ratio, second: Ratio) -> Any:
        """The left side of the equation, as a symmetric form in homogeneous coordinates."""
        square, point, one = first.pairing(second)
        total = k * square[ONE] - 2 * l * point[E0] - 2 * n * point[E1] + m * one[ONE]
        return total / (2 * det)

    # In those coordinates the image of (u, v) is origin + u along_u + v along_v.
    e0, e1 = Element.unit(g.algebra, E0), Element.unit(g.algebra, E1)
    origin = Ratio(b, d)
    along_u = Ratio(a * e0, c * e0)
    along_v = Ratio(a * e1, c * e1)
    return [
        bilinear(along_u, along_u),
        -bilinear(origin, along_u),
        -bilinear(origin, along_v),
        bilinear(origin, origin),
    ]


def image(g: Matrix, cycle: Equation) -> Equation:
    """The image of a cycle. A real determinant keeps Δ; for σ = 0, only with real entries."""
    moved = Equation.of(g.algebra, pulled_back(g.adjugate(), cycle.coefficients))
    keeps_delta = g.det is not None and (cycle.sigma**2 == 1 or has_real_entries(g))
    return moved._replace(delta=cycle.delta) if keeps_delta else moved


def kind_of(cycle: Equation, generic: bool = False) -> str:
    """Classify. With `generic`, a Δ of unknown sign counts as positive.

    With k = 1, a cycle is (u - l)² - σ (v + σ n)² = Δ, or for σ = 0, (u - l)² = 2 n v + Δ.
    """
    algebra, k, l, n, _, delta = cycle
    if k == 0:
        return "empty" if l == 0 and n == 0 else "line"
    sigma = known_sigma(algebra, "a cycle's shape")
    if sigma == 0 and n != 0:
        return "parabola"
    if generic or sigma == 1:  # a hyperbola is one for either sign
        sign = algebra.backend.sign(delta)
    else:
        sign = required_sign(algebra.backend, delta)
    return _KINDS[sigma][1 if sign is None else sign]
