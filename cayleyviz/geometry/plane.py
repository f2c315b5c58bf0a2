"""The elliptic, parabolic and hyperbolic planes."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias, TypeVar, cast

import numpy as np

from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.backends.registry import get_backend
from cayleyviz.errors import InvalidValueError, NoInverseError, describe, wrong_type, wrong_value
from cayleyviz.geometry import cycle, distance, names
from cayleyviz.geometry import points as reading
from cayleyviz.geometry.base import BasePlane, algebra_of_plane
from cayleyviz.geometry.cycle import Cycle, equation_of, make_cycle
from cayleyviz.geometry.cycles import conditions, equations, second_forms
from cayleyviz.geometry.maps import entries, flows, group, orbits, subgroups, views
from cayleyviz.geometry.maps.second_forms import rescaled
from cayleyviz.geometry.maps.subgroups import Generator
from cayleyviz.geometry.moebius import Moebius, make_moebius, matrix_and_arrays
from cayleyviz.geometry.numbers import Point, known_sigma
from cayleyviz.geometry.path import Path
from cayleyviz.geometry.points import PointLike, at_points, is_infinity, read_point, read_reals
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scalars.floats import common_shape, numeric_array
from cayleyviz.scalars.protocol import Array, Bindings, Real, Scalar, is_number

#: A 2×2 matrix of numbers or expressions.
Rows: TypeAlias = Sequence[Sequence[Real | complex]] | Array
#: A subgroup's name, its generator, or a map for the flow through it.
Subgroup: TypeAlias = str | Rows | Moebius
Triple: TypeAlias = Iterable[PointLike]
Cycles: TypeAlias = Iterable[Cycle]
Points = TypeVar("Points", Array, complex, Sequence[Real], Sequence[Sequence[Real]])
#: The default scale of the parabolic Cayley transforms.
HALF = Fraction(1, 2)


class Plane(BasePlane):
    """The plane with the metric ``diag(-1, σ)``, whose point (u, v) is ``u e0 + v e1``.

    >>> u, v, sigma = sympy.symbols("u v sigma", real=True)
    >>> cv.Plane(sigma, backend="symbolic").vector_field("K", [u, v])
    [sigma*v**2 + u**2 + 1, 2*u*v]

    `geometry` is ``"elliptic"``, ``"parabolic"`` or ``"hyperbolic"``; or σ itself: -1, 0, 1, or on
    the ``"symbolic"`` `backend` a symbol that stands for any of the three. A symbolic plane gives
    formulas for a single point, and evaluates those formulas for an array.

    A *subgroup* is ``"A"``, ``"N"``, ``"K"``, a traceless 2×2 generator, or a map for its flow.
    A *view* is ``"direct"``, ``"cayley"`` or ``"cayley-alt"``; `scale` is the parabolic ones' s.
    A *point* is ``[u, v]`` or ``u + vj``; *points* may also be an ``(..., 2)`` or a complex array.
    """

    # The test of the API page looks for members in the class itself.
    sigma: Any = BasePlane.sigma
    geometry: Any = BasePlane.geometry
    backend: Any = BasePlane.backend
    units: Any = BasePlane.units

    def subgroup(self, subgroup: Subgroup, t: Real | Sequence[float] | Array) -> Moebius:
        """Return ``exp(t X)`` for the subgroup's generator X. `t` may be an array or a symbol."""
        t = numeric_array(t) if isinstance(t, list | tuple) else t
        arrays: Bindings = {}
        if not isinstance(t, np.ndarray) or not t.ndim:
            (value,) = read_reals(self._backend, [t])
        elif t.dtype.kind == "c":
            raise InvalidValueError("expected real parameters t, got complex numbers")
        else:
            value, arrays = self._backend.bind(t)
        g = generator_of(self, subgroup).exponential(value, arrays)
        return make_moebius(self, g, arrays, *arrays.values() or [self._backend.export(value)])

    def sl2(self, matrix: Rows) -> Moebius:
        """Return the map ``z ↦ (a z + b)/(c z + d)`` of an invertible matrix.

        >>> cv.Plane("elliptic").sl2([[1, -1j], [1, 1j]])(1j)
        0j

        An entry ``p + qj`` is a complex, dual or double number, as the plane has them.
        """
        given = read_2x2(matrix, "a matrix")
        return make_moebius(self, entries.read_numbers(self._algebra, given, matrix), given=given)

    def moebius_through(self, sources: Triple, targets: Triple) -> Moebius:
        """Return the map that takes three points to three points, ``math.inf`` among them."""
        triples = [self._read_points(points) for points in (sources, targets)]
        if any(len(triple) != 3 for triple in triples):
            counts = " and ".join(str(len(triple)) for triple in triples)
            raise InvalidValueError(f"expected three sources and three targets, got {counts}")
        return make_moebius(self, entries.map_through(self._algebra, triples, (sources, targets)))

    def reflection(self, cycle: Cycle) -> Moebius:
        """Return the reflection in a cycle: the inversion in a circle, or the mirror in a line."""
        mirror = equation_of(cycle, self)
        if known_sigma(self._algebra, "a reflection") == 0:
            advice = "the parabolic one's metric gives a cycle no normal direction"
            raise wrong_value("the elliptic or the hyperbolic plane for a reflection", self, advice)
        if mirror.delta == 0:
            raise wrong_value("a mirror of non-zero radius", cycle)
        return make_moebius(self, rescaled(group.pruned(equations.reflection(mirror))))

    def cayley(self, view: str = "cayley", scale: Real = HALF) -> Moebius:
        """Return the map to a view. With it as V, an operator g becomes ``V @ g @ V.inverse()``."""
        return make_moebius(self, self._view(view, scale))

    def vector_field(
        self, subgroup: Subgroup, points: Points, view: str = "direct", *, scale: Real = HALF
    ) -> Points:
        """Return the velocity of the subgroup's flow at points of the view, in their own form."""
        generator = self._generator_in_view(subgroup, view, scale)
        return cast(Points, at_points(subgroups.velocity, generator, points))

    def curvature(
        self, subgroup: Subgroup, points: PointLike, view: str = "direct", *, scale: Real = HALF
    ) -> Real | Array:
        """Return the curvature of the drawn orbit through each point of the view.

        It is positive where the flow turns left. A fixed point counts as a pole.
        """
        generator = self._generator_in_view(subgroup, view, scale)
        try:
            values = at_points(subgroups.curvature, generator, points)
        except NoInverseError:
            problem = f"expected a point that moves, got the fixed point {describe(points)}"
            raise NoInverseError(problem) from None
        return values[0] if isinstance(values, list) else values[..., 0]

    def orbit(
        self,
        subgroup: Subgroup,
        start: PointLike,
        view: str = "direct",
        window: Sequence[float] = (-3, 3, -3, 3),
        tol: float = 1e-3,
        *,
        scale: Real = HALF,
    ) -> Curve:
        """Trace the whole orbit of a point, as `trace` would, in the direction of the flow.

        >>> len(cv.Plane("hyperbolic").orbit("K", (0, 2)).pieces)  # two branches
        2

        `start` lies in the direct plane: the curve is ``V g(t) start``, with V the view's map.
        """
        starts = np.array([read_point(get_backend("numeric"), start)])
        generator, to_view = generator_of(self, subgroup), self._view(view, scale)
        return orbits.trace_orbits(generator, to_view, starts, Window.read(window), tol)[0]

    def cycle(self, k: Real, l: Real, n: Real, m: Real) -> Cycle:
        """Return the cycle ``k (u² - σ v²) - 2 l u - 2 n v + m = 0``."""
        return Cycle(self, k, l, n, m)

    def cycle_about(self, centre: PointLike, radius: Real) -> Cycle:
        """Return the cycle ``(u - a)² - σ (v - b)² = radius²`` about the centre (a, b)."""
        point, size = read_point(self._backend, centre), self._backend.real(radius)
        if self._backend.sign(size) == -1:
            raise wrong_value("a radius of 0 or more", radius)
        return make_cycle(self, equations.about(self._algebra, point, size))

    def cycle_through(self, p: PointLike, q: PointLike, r: PointLike) -> Cycle:
        """Return the cycle through three points, or raise ``ValueError`` if there are several."""
        if is_infinity(p) or is_infinity(q) or is_infinity(r):
            return self.cycles(through=(p, q, r))[0]
        points = second_forms.from_nearest([read_point(self._backend, x) for x in (p, q, r)])
        _, k, l, n, _, delta = local = equations.through_points(self._algebra, *points)
        if k == l == n == 0 or (delta == 0 and self._sigma == -1):
            advice = "two coincide, or all lie on one line of length zero"
            raise wrong_value("three points that fix one cycle", (p, q, r), advice)
        return make_cycle(self, second_forms.shifted(local, points[0]))

    def cycles(
        self, through: Iterable[PointLike] = (), orthogonal_to: Cycles = (), tangent_to: Cycles = ()
    ) -> list[Cycle]:
        """List every real cycle that meets three conditions, each once, and none of the given ones.

        >>> plane = cv.Plane("elliptic")
        >>> plane.cycles(through=[1j, 2 + 1j], orthogonal_to=[plane.cycle(0, 0, 1, 0)])
        [<Cycle: circle about (1, 0) of radius 1.41421356237, in the elliptic plane>]

        `through` may hold ``math.inf``, which asks for a line. A point is no solution. Conditions
        that a whole family meets raise ``ValueError``.
        """
        points = self._read_points(through)
        orthogonal = [equation_of(x, self) for x in _listed(orthogonal_to, "cycles")]
        tangent = [equation_of(x, self) for x in _listed(tangent_to, "cycles")]
        if (count := len(points) + len(orthogonal) + len(tangent)) != 3:
            raise InvalidValueError(f"expected three conditions to fix a cycle, got {count}")
        found = conditions.cycles_meeting(self._algebra, points, orthogonal, tangent)
        return [make_cycle(self, equation) for equation in found]

    def orbit_cycle(
        self, subgroup: Subgroup, start: PointLike, view: str = "direct", *, scale: Real = HALF
    ) -> Cycle:
        """Return the cycle that carries `orbit` of the same arguments.

        >>> circle = cv.Plane("elliptic").orbit_cycle("K", (0, 2))
        >>> circle.kind, circle.centre, circle.radius
        ('circle', (0.0, 1.25), 0.75)
        """
        if not (generator := generator_of(self, subgroup)).is_real:
            raise wrong_value("a real generator, whose orbits are cycles", subgroup)
        direct = equations.of_orbit(generator.matrix, read_point(self._backend, start))
        if all(x == 0 for x in direct.values):
            raise wrong_value("a start that singles out a cycle, not a fixed point", start)
        return cycle.moved(make_cycle(self, direct), self._view(view, scale))

    def distance(self, p: PointLike, q: PointLike, boundary: Cycle | None = None) -> Scalar:
        """Return the invariant distance on one side of a boundary, by default the real axis.

        >>> cv.Plane("elliptic", "symbolic").distance(1j, 4j)
        2*asinh(3/4)

        In the elliptic plane it is Lobachevsky's. Points on opposite sides raise ``ValueError``, as
        do hyperbolic ones that no geodesic joins. Arrays of points broadcast, and have NaN there.
        """
        edge = equation_of(self.cycle(0, 0, 1, 0) if boundary is None else boundary, self)
        if reading.is_single(p) and reading.is_single(q):
            return cast(Scalar, distance.distance(edge, *self._read_points([p, q])))
        rows = [reading.as_rows(complex(cast(Any, x)) if is_number(x) else x) * 1.0 for x in (p, q)]
        common_shape(*(x.shape for x in rows))
        edge = equation_of(make_cycle(self, edge).to("numeric"))
        return cast(Scalar, distance.distance(edge, *((x[..., 0], x[..., 1]) for x in rows)))

    def arc(self, start: PointLike, via: PointLike, end: PointLike) -> Path:
        """Return the part of the cycle through three points that holds `via`."""
        points = self._read_points([start, via, end])
        if self.cycle_through(start, via, end).kind == "pair of lines":
            raise wrong_value("three points of one curve, not of two lines", (start, via, end))
        return Path(self, tuple(map(self._shown, points)))

    def polygon(
        self, vertices: Iterable[PointLike], boundary: Cycle | None = None, *, closed: bool = True
    ) -> Path:
        """Join vertices by the geodesics of the elliptic plane, which are orthogonal to a boundary.

        That is the real axis by default. Vertices may lie on it, or be ``math.inf``. If all do,
        the polygon lies inside a circle, or above a line.
        """
        edge = equation_of(self.cycle(0, 0, 1, 0) if boundary is None else boundary, self)
        if self._sigma != -1 or len(corners := self._read_points(vertices)) < 2 + bool(closed):
            raise wrong_value("the elliptic plane, and three vertices (two if open)", vertices)
        side, points = distance.side_of(edge, corners), corners[:1]
        for p, q in pairwise(corners + points * bool(closed)):
            points = [*points, distance.on_geodesic(edge, p, q, side), q]
        outside = self._shown(distance.on_geodesic(edge, corners[0], corners[1], -side))
        return Path(self, tuple(map(self._shown, points)), outside if closed else None)

    def _shown(self, point: Point | None) -> Any:
        return reading.shown_points(self._backend, [point])[0] if point else math.inf

    def _view(self, view: str, scale: Real) -> Matrix:
        (value,) = read_reals(self._backend, [scale])
        if self._backend.sign(value) in (-1, 0):
            raise wrong_value("a positive scale", scale)
        return views.cayley(self._algebra, names.read_view(view), value)

    def _generator_in_view(self, subgroup: Subgroup, view: str, scale: Real) -> Matrix:
        generator = generator_of(self, subgroup).matrix
        return views.generator_in_view(self._view(view, scale), generator)

    def _read_points(self, points: Iterable[PointLike]) -> list[Point | None]:
        """Read a list of points, with None for the point at infinity."""
        listed = _listed(points, "points")
        return [None if is_infinity(x) else read_point(self._backend, x) for x in listed]


def generator_of(plane: Plane, subgroup: Subgroup) -> Generator:
    """Read a subgroup."""
    if not isinstance(subgroup, Moebius):
        return Generator.read(algebra_of_plane(plane), subgroup)
    if subgroup.plane.sigma != plane.sigma or subgroup.shape:
        raise wrong_value(f"one map of {plane} for a flow", subgroup)
    return Generator.of(flows.logarithm(matrix_and_arrays(subgroup.to(plane.backend))[0]))


def _listed(things: Any, what: str) -> list[Any]:
    if isinstance(things, Cycle) or is_number(things):
        return [things]
    if isinstance(things, str) or not isinstance(things, Iterable):
        raise wrong_type(f"a list of {what}", things)
    return list(things)
