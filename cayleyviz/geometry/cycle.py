"""Cycles: the circles, parabolas and equilateral hyperbolas that Möbius maps permute."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import combinations
from typing import TYPE_CHECKING, Any

from cayleyviz.algebra.element import RESIDUE_MARGIN, Element
from cayleyviz.backends.protocol import Scalar
from cayleyviz.backends.scalars import read_real
from cayleyviz.errors import InvalidTypeError, InvalidValueError, describe
from cayleyviz.geometry.conics import Conic, Point
from cayleyviz.geometry.inputs import read_point
from cayleyviz.geometry.matrices import E0, E1, ONE, Matrix, Ratio
from cayleyviz.geometry.subgroups import Generator
from cayleyviz.sampling.curves import Curve, Window

if TYPE_CHECKING:
    from cayleyviz.geometry.plane import Plane


class Cycle:
    """The curve ``k (u² - σ v²) - 2 l u - 2 n v + m = 0``, with (k, l, n, m) up to a factor.

    >>> import cayleyviz as cv
    >>> parabola = cv.Plane("parabolic").cycle_through((-1, 1), (0, 0), (1, 1))
    >>> parabola.kind, parabola.vertex, parabola.foci, parabola.focal_length
    ('parabola', (0.0, 0.0), [(0.0, 0.25)], 0.25)

    Make one with `Plane.cycle`, `Plane.cycle_through` or `Plane.orbit_cycle`; ``g(cycle)`` is its
    image under a `Moebius`. Its features are those of the curve as drawn, and asking for one that
    its `kind` lacks raises ``ValueError``. Symbols are taken to be in general position.
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, plane: Plane, k: Any, l: Any, n: Any, m: Any) -> None:
        backend = plane._backend
        self._plane = plane
        # Tracked, so that a computed cycle knows which of its features are rounding noise.
        self._tracked = [backend.track(read_real(backend, x)) for x in (k, l, n, m)]
        if all(backend.sign(x) == 0 for x in self._tracked):
            raise InvalidValueError("expected a cycle, got k = l = n = m = 0")

    @property
    def plane(self) -> Plane:
        """The plane that it lies in."""
        return self._plane

    @property
    def coefficients(self) -> tuple[Scalar, ...]:
        """(k, l, n, m)."""
        return tuple(map(self._plane._backend.settle, self._tracked))

    @property
    def kind(self) -> str:
        """One of circle, parabola, hyperbola, line, ``"pair of lines"``, point and empty."""
        return self._conic.kind()

    @property
    def centre(self) -> Point:
        """The centre of a circle, a hyperbola, a point or two crossing lines."""
        return self._conic.centre()

    @property
    def radius(self) -> Scalar:
        """The radius of a circle or a point; the distance from a hyperbola's centre to a vertex."""
        return self._conic.radius()

    @property
    def vertex(self) -> Point:
        """The vertex of a parabola."""
        self._conic.require("single vertex", "parabola")
        return self.vertices[0]

    @property
    def vertices(self) -> list[Point]:
        """The one vertex of a parabola, or the two of a hyperbola in ascending order."""
        return self._conic.vertices()

    @property
    def foci(self) -> list[Point]:
        """The one focus of a parabola or a circle, or the two of a hyperbola in ascending order."""
        return self._conic.foci()

    @property
    def focal_length(self) -> Scalar:
        """From a parabola's vertex up to its focus, so signed; from a hyperbola's centre to one."""
        return self._conic.focal_length()

    @property
    def directrix(self) -> Cycle:
        """The directrix of a parabola, as a line."""
        self._conic.require("single directrix", "parabola")
        return self.directrices[0]

    @property
    def directrices(self) -> list[Cycle]:
        """The directrix of each focus of a parabola or a hyperbola, as lines."""
        return [Cycle(self._plane, 0, *line) for line in self._conic.directrices()]

    def is_orthogonal(self, other: Cycle) -> bool:
        """Tell whether ``k m' + k' m - 2 l l' + 2 σ n n'`` vanishes, up to rounding."""
        if not isinstance(other, Cycle):
            raise InvalidTypeError(f"expected a Cycle, got {describe(other)}")
        if other._plane != self._plane:
            raise InvalidValueError(f"expected a cycle of {self._plane}, got one of {other._plane}")
        return self._vanishes(cycle_product(self._plane.sigma, self._scaled(), other._scaled()))

    def trace(self, window: Any = (-3, 3, -3, 3), tol: float = 1e-3) -> Curve:
        """Return the points to draw inside a window; `plot_cycle` draws them."""
        return self._conic.trace(Window.read(window), tol)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cycle):
            return NotImplemented
        pairs = combinations(zip(self._scaled(), other._scaled(), strict=True), 2)
        return self._plane == other._plane and all(
            self._vanishes(a * d - b * c) for (a, b), (c, d) in pairs
        )

    def __repr__(self) -> str:
        return f"Cycle({self._plane}, {', '.join(map(str, self.coefficients))})"

    @property
    def _conic(self) -> Conic:
        return Conic(self._plane._backend, self._plane.sigma, self._scaled())

    def _scaled(self) -> list[Scalar]:
        """The tracked coefficients, brought to a size whose products cannot overflow."""
        backend = self._plane._backend
        if backend.exact:
            return self._tracked
        factor = 2.0 ** -math.frexp(max(map(abs, self.coefficients)))[1]
        return [x * factor if backend.sign(x) else backend.track(0.0) for x in self._tracked]

    def _vanishes(self, value: Scalar) -> bool:
        if self._plane._backend.exact:
            return self._plane._backend.is_zero(value)
        return bool(abs(value.value) <= RESIDUE_MARGIN * value.error)


def cycle_product(sigma: Scalar, first: Sequence[Scalar], second: Sequence[Scalar]) -> Scalar:
    """The invariant product of two cycles, which is zero for orthogonal ones."""
    (k, l, n, m), (k2, l2, n2, m2) = first, second
    return k * m2 + k2 * m - 2 * l * l2 + 2 * sigma * n * n2


def _computed(plane: Plane, tracked: Sequence[Scalar], problem: str) -> Cycle:
    backend = plane._backend
    if all(backend.sign(x) == 0 for x in tracked):
        raise InvalidValueError(problem)
    cycle = Cycle(plane, *map(backend.settle, tracked))
    if not backend.exact:
        cycle._tracked = [backend.track(x) for x in tracked]
    return cycle


def _read_tracked(plane: Plane, point: Any) -> list[Scalar]:
    return [plane._backend.track(x) for x in read_point(plane._backend, point)]


def cycle_through(plane: Plane, *points: Any) -> Cycle:
    """Find the cycle through three points."""
    sigma = plane.sigma
    (u, v), *others = (_read_tracked(plane, point) for point in points)
    # Seen from the first point m is zero, and (k, l, n) is normal to a row for each other point.
    (a, b, c), (d, e, f) = (
        ((x - u) * (x - u) - sigma * (y - v) * (y - v), 2 * (u - x), 2 * (v - y)) for x, y in others
    )
    k, l, n = b * f - c * e, c * d - a * f, a * e - b * d
    m = k * (u * u - sigma * v * v) + 2 * l * u + 2 * n * v
    cycle = _computed(
        plane,
        [k, l + k * u, n - sigma * k * v, m],
        f"expected three points that fix one cycle, got {describe(points)}: "
        "two coincide, or all lie on one line of length zero",
    )
    # Far from the origin the error bounds would swallow a small cycle's radius, so keep them
    # only if it has none as seen from the first point.
    if plane._backend.exact or plane._backend.sign(l * l - sigma * n * n) == 0:
        return cycle
    return Cycle(plane, *cycle.coefficients)


def cycle_of_orbit(plane: Plane, generator: Generator, start: Any) -> Cycle:
    """Find the cycle through a point among those that pass through the generator's fixed points."""
    p, q, r = map(plane._backend.track, (generator.p, generator.q, generator.r))
    u, v = _read_tracked(plane, start)
    n = q + 2 * p * u - r * (u * u - plane.sigma * v * v)
    return _computed(
        plane,
        [-r * v, -p * v, n / 2, q * v],
        f"expected a start that singles out a cycle, got the fixed point {describe(start)}",
    )


def cycle_image(cycle: Cycle, matrix: Matrix) -> Cycle:
    """Put the inverse map into the cycle's equation, clear the denominator, and read it off."""
    plane, back = cycle.plane, matrix.adjugate()
    algebra, backend = plane._algebra, plane._backend
    k, l, n, m = cycle._tracked
    determinant = backend.settle(matrix.determinant()[ONE])
    lost = "expected a map that floats can tell from a singular one; the cycle is lost to rounding"
    if backend.is_zero(determinant):
        raise InvalidValueError(lost)

    def form(first: Ratio, second: Ratio) -> Scalar:
        square, u, v, one = first.pairing(second)
        return (k * square - 2 * l * u - 2 * n * v + m * one) / (2 * determinant)

    constant = Ratio(back.b, back.d)
    units = (Element(algebra, {unit: algebra.one}) for unit in (E0, E1))
    along_u, along_v = (Ratio(back.a * unit, back.c * unit) for unit in units)
    tracked = [
        form(along_u, along_u),
        -form(constant, along_u),
        -form(constant, along_v),
        form(constant, constant),
    ]
    return _computed(plane, tracked, lost)
