"""A cycle as plain values, and the formulas that make, move and compare such values."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations
from typing import NamedTuple

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, scalars
from cayleyviz.algebra.matrices import Matrix, Ratio, versor_inverse
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar
from cayleyviz.geometry.maps.group import has_real_entries, translation
from cayleyviz.geometry.numbers import E0, E1, ONE, coordinates, sigma_of, unit, vector
from cayleyviz.geometry.points import Point
from cayleyviz.scalars.rounding import Result, all_of_either, either, provided


class Equation(NamedTuple):
    """k (u² - σ v²) - 2 l u - 2 n v + m = 0, with Δ = l² - σ n² - k m.

    Δ is carried, because it cancels for a cycle that is small beside its distance from the origin.
    """

    algebra: Algebra
    k: Scalar
    l: Scalar
    n: Scalar
    m: Scalar
    delta: Scalar

    @classmethod
    def of(cls, algebra: Algebra, k: Scalar, l: Scalar, n: Scalar, m: Scalar) -> Equation:
        """Start carrying Δ."""
        return cls(algebra, k, l, n, m, l * l - sigma_of(algebra) * n * n - k * m)

    @property
    def sigma(self) -> Scalar:
        return sigma_of(self.algebra)

    def seen_from(self, u: Scalar, v: Scalar) -> Equation:
        """The equation with this point as the origin. Its m is the old one's value there."""
        algebra, k, l, n, m, delta = self
        sigma = self.sigma
        value = u * (k * u - 2 * l) - v * (sigma * k * v + 2 * n) + m
        delta += 2 * (1 - sigma**2) * k * n * v
        l, n = l - k * u, n + sigma * k * v
        (m,) = either([value], lambda: [(l * l - sigma * n * n - delta) / k])
        return Equation(algebra, k, l, n, m, delta)

    def product(self, other: Equation) -> Scalar:
        """The invariant product, which is zero for orthogonal cycles."""
        (_, k, l, n, _, delta), (_, k2, l2, n2, _, delta2) = self, other

        def by_centres() -> list[Scalar]:
            u, v = k * l2 - k2 * l, k * n2 - k2 * n
            return [(u * u - self.sigma * v * v - k2 * k2 * delta - k * k * delta2) / (k * k2)]

        return either([cycle_product(self.sigma, self[1:5], other[1:5])], by_centres)[0]

    def contact(self, other: Equation) -> Scalar:
        """Positive if the cycles cross, zero if they touch, and negative if they do not meet."""
        sigma = self.sigma

        def about(origin: Equation | None) -> list[Scalar]:
            x, y = (
                c.seen_from(origin.l / origin.k, -sigma * origin.n / origin.k) if origin else c
                for c in (self, other)
            )
            return [_contact(x, y)]

        return either(either(about(None), lambda: about(self)), lambda: about(other))[0]


def _contact(x: Equation, y: Equation) -> Scalar:
    """σ (⟨x, y⟩² - 4 Δ Δ'), from minors, which are small if the cycles are nearly the same."""
    kl, kn, km, ln, lm, nm = (
        a * d - b * c for (a, b), (c, d) in combinations(zip(x[1:5], y[1:5], strict=True), 2)
    )
    return x.sigma * (km * km - 4 * kl * lm) + 4 * (ln * ln + kn * nm)


def cycle_product(sigma: Scalar, first: Sequence[Scalar], second: Sequence[Scalar]) -> Scalar:
    """k m' + k' m - 2 l l' + 2 σ n n'."""
    (k, l, n, m), (k2, l2, n2, m2) = first, second
    return k * m2 + k2 * m - 2 * l * l2 + 2 * sigma * n * n2


@formula(Result.VALUES)
def from_coefficients(algebra: Algebra, coefficients: Sequence[Scalar]) -> Equation:
    """The cycle (k, l, n, m)."""
    return Equation.of(algebra, *coefficients)


@formula(Result.VALUES)
def about(algebra: Algebra, values: Sequence[Scalar]) -> Equation:
    """The cycle (u - a)² - σ (v - b)² = r², given (a, b, r)."""
    (a, b, r), sigma = values, sigma_of(algebra)
    delta = r * r + sigma * (1 - sigma**2) * b * b
    return Equation(algebra, algebra.one, a, -sigma * b, a * a - sigma * b * b - r * r, delta)


@formula(Result.VALUES)
def _through_origin(algebra: Algebra, points: Sequence[Scalar]) -> Equation:
    """The cycle through three points, as seen from the first."""
    (u, v, *others), sigma = points, sigma_of(algebra)
    # There m is zero, and (k, l, n) is normal to a row for each other point.
    (a, b, c), (d, e, f) = (
        ((x - u) * (x - u) - sigma * (y - v) * (y - v), 2 * (u - x), 2 * (v - y))
        for x, y in (others[:2], others[2:])
    )
    return Equation.of(algebra, b * f - c * e, c * d - a * f, a * e - b * d, 0 * algebra.one)


@formula(Result.FIGURE)
def shifted(cycle: Equation, step: Point) -> Equation:
    """The cycle moved by a step."""
    return cycle.seen_from(-step[0], -step[1])


def through(algebra: Packed, points: Sequence[Sequence[Scalar]]) -> Packed | None:
    """The cycle through three points; None if there are several."""
    p, q, r = points
    if not algebra.backend.exact and math.dist(q, r) < min(math.dist(p, q), math.dist(p, r)):
        p, q, r = q, r, p  # from afar, two close points would merge
    local = _through_origin(algebra, scalars(*p, *q, *r))
    k, l, n, _, delta = local.values
    if k == l == n == 0 or (delta == 0 and sigma_of(algebra.algebra) == -1):
        return None
    return shifted(local, scalars(*p))


@formula(Result.VALUES)
def of_orbit(generator: Matrix, start: Point) -> Equation:
    """The cycle through a point, among those that pass through the generator's fixed points."""
    algebra, (u, v) = generator.algebra, start
    p, q, r, sigma = generator.a[ONE], generator.b[E0], -generator.c[E0], sigma_of(algebra)
    n = (q + 2 * p * u - r * (u * u - sigma * v * v)) / 2
    return Equation(algebra, -r * v, -p * v, n, q * v, v * v * (p * p + q * r) - sigma * n * n)


@formula(Result.VALUES)
def reflection(mirror: Equation) -> Matrix:
    """The map x ↦ c + r² (x - c) / Q(x - c), written so that it holds for a line too."""
    algebra, k, l, n, m, delta = mirror
    centre, one = vector(algebra, l, -mirror.sigma * n), unit(algebra, ONE)
    return Matrix(centre, one * m, one * k, -centre, delta)


def _pulled_back(back: Matrix, k: Scalar, l: Scalar, n: Scalar, m: Scalar) -> list[Scalar]:
    """Put a map into the equation, clear the denominator, and read off the new coefficients."""

    def form(first: Ratio, second: Ratio) -> Scalar:
        square, point, one = first.pairing(second)
        total = k * square[ONE] - 2 * l * point[E0] - 2 * n * point[E1] + m * one[ONE]
        return total / (2 * back.det)

    constant, e0, e1 = Ratio(back.b, back.d), unit(back.algebra, E0), unit(back.algebra, E1)
    along_u, along_v = Ratio(back.a * e0, back.c * e0), Ratio(back.a * e1, back.c * e1)
    return [
        form(along_u, along_u),
        -form(constant, along_u),
        -form(constant, along_v),
        form(constant, constant),
    ]


def _moved(g: Matrix, cycle: Equation) -> Equation:
    algebra, k, l, n, m, delta = cycle
    sigma, back, zero = cycle.sigma, g.adjugate(), 0 * algebra.one

    def from_its_centre() -> list[Scalar]:
        centred = (translation(algebra, -l / k, sigma * n / k) @ back).carrying(g.det)
        return _pulled_back(centred, k, zero, (1 - sigma**2) * n, -delta / k)

    k2, l2, n2, m2 = all_of_either(_pulled_back(back, k, l, n, m), from_its_centre)
    is_real = has_real_entries(g)
    if is_real or sigma == 0:  # then n is only multiplied by the determinant, which may cancel
        n2 = n
    if not is_real and sigma**2 != 1:
        # A parabolic map that is not real bends the real axis, and adds that to every cycle.
        axis = Equation.of(algebra, *_pulled_back(back, zero, zero, n, zero))
        change = -cycle_product(sigma, (k2, l2, n2, m2), axis[1:5]) - axis.delta + sigma * n * n
        delta += (1 - sigma**2) * change
    return Equation(algebra, k2, l2, n2, m2, delta)


@formula(Result.FIGURE)
def image(g: Matrix, cycle: Equation) -> Equation:
    """The image of a cycle."""
    moved = _moved(g, cycle)
    if cycle.sigma != 0 or has_real_entries(g) or not g.c.terms.keys() & {ONE, E0}:
        return moved

    def by_division() -> list[Scalar]:
        """For a long word, which bends the axis by a small difference of large terms."""
        quotient, remainder = g.divided()
        nothing, pole = Element(g.algebra, {}), -(versor_inverse(g.c) * g.d)
        inversion = Matrix(nothing, remainder, g.c, nothing, g.det)
        inverted = _moved(inversion, cycle.seen_from(*coordinates(pole)))
        return [
            provided(inverted.seen_from(*coordinates(-quotient)).delta, 1 / (g.c * g.c.bar())[ONE])
        ]

    return Equation(*moved[:5], *either([moved.delta], by_division))
