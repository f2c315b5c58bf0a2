"""The elliptic, parabolic and hyperbolic planes, and the maps and figures that they make."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from fractions import Fraction
from itertools import pairwise
from typing import Any, TypeAlias, overload

import numpy as np

from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.backends.registry import NUMERIC, get_backend
from cayleyviz.errors import InvalidValueError, NoInverseError, describe, wrong_type, wrong_value
from cayleyviz.geometry import distance
from cayleyviz.geometry.base import BasePlane, algebra_of_plane
from cayleyviz.geometry.cycle import Cycle, equation_of, image_of_cycle, make_cycle
from cayleyviz.geometry.cycles import equations, second_forms
from cayleyviz.geometry.cycles.conditions import cycles_meeting
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.maps import entries, group, subgroups, views
from cayleyviz.geometry.maps.composition import rescaled
from cayleyviz.geometry.maps.orbits import trace_orbits
from cayleyviz.geometry.maps.subgroups import Generator
from cayleyviz.geometry.moebius import Moebius, Times, flow_at, generator_of_map, make_moebius
from cayleyviz.geometry.names import read_view
from cayleyviz.geometry.numbers import Point, known_sigma
from cayleyviz.geometry.path import Path
from cayleyviz.geometry.points import (
    PointLike,
    Points,
    as_rows,
    at_points,
    is_infinity,
    is_single,
    read_point,
    read_points,
    read_reals,
    shown_point,
)
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scalars.floats import common_shape
from cayleyviz.scalars.protocol import Array, Real, is_number

#: A 2×2 matrix of numbers or expressions.
Rows: TypeAlias = Sequence[Sequence[Real | complex]] | Array
#: A subgroup's name, its generator, or a map for the flow through it.
Subgroup: TypeAlias = str | Rows | Moebius
#: The default scale of the parabolic Cayley transforms.
HALF = Fraction(1, 2)


class Plane(BasePlane):
    """The plane with the metric ``diag(-1, σ)``, whose point (u, v) is ``u e0 + v e1``.

    Its points are also the numbers ``u + vj``, where j² = σ: the complex numbers for the elliptic
    plane, the dual ones for the parabolic, and the double ones for the hyperbolic. A plane makes
    maps (`Moebius`), circles and their kin (`Cycle`), and chains of arcs (`Path`).

    Parameters
    ----------
    geometry : str, int or sympy.Symbol
        ``"elliptic"``, ``"parabolic"`` or ``"hyperbolic"``; or σ itself: -1, 0, 1, or on the
        symbolic backend a symbol that stands for any of the three.
    backend : {"numeric", "symbolic"}
        A numeric plane works in floats. A symbolic one gives exact formulas for a single point,
        and evaluates those formulas for an array.

    Raises
    ------
    ValueError
        If the geometry or the backend is none of these.
    TypeError
        If σ is a symbol and the backend is numeric.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> plane = cv.Plane("elliptic")
    >>> plane.cycle_through(1, 1j, -1)
    <Cycle: circle about (0, 0) of radius 1, in the elliptic plane>

    One formula for all three planes:

    >>> import sympy
    >>> u, v, sigma = sympy.symbols("u v sigma", real=True)
    >>> cv.Plane(sigma, backend="symbolic").vector_field("K", [u, v])
    [sigma*v**2 + u**2 + 1, 2*u*v]
    """

    # Maps

    def subgroup(self, subgroup: Subgroup, t: Times) -> Moebius:
        """Return the map ``exp(t X)`` of a one-parameter subgroup.

        Parameters
        ----------
        subgroup : str, 2×2 matrix or Moebius
            ``"A"``, ``"N"`` or ``"K"`` for the dilations, shifts and rotations; a generator X of
            trace 0; or a map, for the flow that reaches it at t = 1.
        t : real number, sympy.Expr or array_like
            The parameter.

        Returns
        -------
        Moebius
            The map, or an array of maps with the shape of `t`.

        Raises
        ------
        ValueError
            If the name is unknown, the generator is zero or has a trace, the map lies on no flow,
            or `t` is complex or so large that its rounding alone changes the map.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.subgroup("N", 2)(1j)
        (2+1j)
        >>> plane.subgroup([[0, 1], [0, 0]], [1, 2, 3])(1j)
        array([1.+1.j, 2.+1.j, 3.+1.j])
        """
        return flow_at(self, generator_of(self, subgroup), t)

    def sl2(self, matrix: Rows) -> Moebius:
        """Return the map ``z ↦ (a z + b)/(c z + d)``.

        Parameters
        ----------
        matrix : 2×2 matrix
            ``[[a, b], [c, d]]``, which must be invertible but need not have determinant 1. An entry
            ``p + qj`` is a complex, dual or double number, as the plane has them.

        Returns
        -------
        Moebius

        Raises
        ------
        ValueError
            If the matrix is not 2×2, or has no inverse. In the hyperbolic plane, also if its
            determinant ``p + qj`` has ``|q| > |p|``.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> to_disk = cv.Plane("elliptic").sl2([[1, -1j], [1, 1j]])
        >>> to_disk(3j)
        (0.5+0j)
        """
        given = read_2x2(matrix, "a matrix")
        return make_moebius(self, entries.read_numbers(self._algebra, given, matrix), given=given)

    def moebius_through(
        self, sources: Iterable[PointLike], targets: Iterable[PointLike]
    ) -> Moebius:
        """Return the map that takes three points to three points, in order.

        Parameters
        ----------
        sources, targets : three points each
            A point is ``[u, v]``, ``u + vj`` or ``math.inf``.

        Returns
        -------
        Moebius

        Raises
        ------
        ValueError
            If there are not three of each, or two of a triple coincide or are at distance zero. In
            the hyperbolic plane, also if the map would exchange spacelike and timelike.

        Examples
        --------
        >>> import cayleyviz as cv, math
        >>> g = cv.Plane("elliptic").moebius_through([0, 1j, math.inf], [-1, 0, 1])
        >>> g(3j)
        (0.5+0j)
        """
        starts, ends = self._read_points(sources), self._read_points(targets)
        if len(starts) != 3 or len(ends) != 3:
            counts = f"{len(starts)} and {len(ends)}"
            raise InvalidValueError(f"expected three sources and three targets, got {counts}")
        g = entries.map_through(self._algebra, starts, ends, given=(sources, targets))
        return make_moebius(self, g)

    def reflection(self, cycle: Cycle) -> Moebius:
        """Return the reflection in a cycle: the inversion in a circle, or the mirror in a line.

        Parameters
        ----------
        cycle : Cycle
            The mirror, whose points stay where they are.

        Returns
        -------
        Moebius
            A map that reverses orientation.

        Raises
        ------
        ValueError
            If the cycle has radius zero or lies in another plane, or this plane is parabolic or has
            a symbol for σ.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.reflection(plane.cycle_about(0, 2))([0, 1])
        [0.0, 4.0]
        """
        mirror = equation_of(cycle, self)
        if known_sigma(self._algebra, "a reflection") == 0:
            advice = "the parabolic one's metric gives a cycle no normal direction"
            raise wrong_value("the elliptic or the hyperbolic plane for a reflection", self, advice)
        if mirror.delta == 0:
            raise wrong_value("a mirror of non-zero radius", cycle)
        return make_moebius(self, rescaled(group.pruned(equations.reflection(mirror))))

    def cayley(self, view: str = "cayley", scale: Real = HALF) -> Moebius:
        """Return the Cayley transform, which takes the upper half-plane to the unit disk.

        With it as V, a map g looks like ``V @ g @ V.inverse()`` in the view.

        Parameters
        ----------
        view : {"cayley", "cayley-alt", "direct"}
            Which of the two transforms; ``"direct"`` gives the identity.
        scale : positive number
            The s of the parabolic transforms. The other two planes ignore it.

        Returns
        -------
        Moebius

        Raises
        ------
        ValueError
            If the view is unknown, or the scale is not positive.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").cayley()([0, 3])
        [0.0, 0.5]
        """
        return make_moebius(self, self._view(view, scale))

    # Flows

    @overload
    def vector_field(
        self, subgroup: Subgroup, points: Array, view: str = ..., *, scale: Real = ...
    ) -> Array: ...
    @overload
    def vector_field(
        self, subgroup: Subgroup, points: Points, view: str = ..., *, scale: Real = ...
    ) -> Any: ...
    def vector_field(
        self,
        subgroup: Subgroup,
        points: Points,
        view: str = "direct",
        *,
        scale: Real = HALF,
    ) -> Any:
        """Return the velocity of a subgroup's flow.

        Parameters
        ----------
        subgroup : str, 2×2 matrix or Moebius
            ``"A"``, ``"N"``, ``"K"``, a generator of trace 0, or a map for its flow.
        points : point or array_like
            Points of the view: ``[u, v]``, ``u + vj``, an ``(..., 2)`` array or a complex array.
        view : {"direct", "cayley", "cayley-alt"}
            The plane itself, or its image under `cayley`.
        scale : positive number
            The s of the parabolic views.

        Returns
        -------
        list, complex number or numpy.ndarray
            The velocity at each point, in the form of the points.

        Raises
        ------
        ValueError
            If the subgroup, the view or the scale is not valid, or the points have another shape.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").vector_field("A", [1, 2])
        [2.0, 4.0]
        """
        generator = self._generator_in_view(subgroup, view, scale)
        return at_points(subgroups.velocity, generator, points)

    def curvature(
        self,
        subgroup: Subgroup,
        points: Points,
        view: str = "direct",
        *,
        scale: Real = HALF,
    ) -> Any:
        """Return the curvature of the drawn orbit through each point.

        Parameters
        ----------
        subgroup : str, 2×2 matrix or Moebius
            ``"A"``, ``"N"``, ``"K"``, a generator of trace 0, or a map for its flow.
        points : point or array_like
            Points of the view: ``[u, v]``, ``u + vj``, an ``(..., 2)`` array or a complex array.
        view : {"direct", "cayley", "cayley-alt"}
            The plane itself, or its image under `cayley`.
        scale : positive number
            The s of the parabolic views.

        Returns
        -------
        float, sympy.Expr or numpy.ndarray
            Positive where the flow turns left. An array has NaN at fixed points.

        Raises
        ------
        ZeroDivisionError
            If a single point is a fixed point.
        ValueError
            If the subgroup, the view or the scale is not valid, or the points have another shape.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic", backend="symbolic").curvature("K", [0, 2])
        4/3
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
        """Trace the whole orbit of a point, in the direction of the flow.

        Parameters
        ----------
        subgroup : str, 2×2 matrix or Moebius
            ``"A"``, ``"N"``, ``"K"``, a generator of trace 0, or a map for its flow.
        start : point
            ``[u, v]`` or ``u + vj``, in the direct plane. The curve is ``V g(t) start``, where V
            is the map to the view.
        view : {"direct", "cayley", "cayley-alt"}
            The plane itself, or its image under `cayley`.
        window : (left, right, bottom, top)
            The part of the view to trace.
        tol : float
            How far the polylines may stray from the true curve.
        scale : positive number
            The s of the parabolic views.

        Returns
        -------
        Curve
            A polyline for each stretch of the orbit that lies in the window.

        Raises
        ------
        ValueError
            If an argument is not valid, the generator has symbols, or the flow is loxodromic and
            the plane is not elliptic.

        Warns
        -----
        ToleranceWarning
            If `tol` cannot be met, or a spiral is cut after 1,000 turns.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> len(cv.Plane("hyperbolic").orbit("K", (0, 2)).pieces)  # two branches
        2
        """
        starts = np.array([read_point(get_backend(NUMERIC), start)])
        generator = generator_of(self, subgroup)
        to_view = self._view(view, scale)
        (curve,) = trace_orbits(generator, to_view, starts, Window.read(window), tol)
        return curve

    def orbit_cycle(
        self,
        subgroup: Subgroup,
        start: PointLike,
        view: str = "direct",
        *,
        scale: Real = HALF,
    ) -> Cycle:
        """Return the cycle that carries the `orbit` of a point.

        Parameters
        ----------
        subgroup : str, 2×2 matrix or Moebius
            ``"A"``, ``"N"``, ``"K"``, a real generator of trace 0, or a map for its flow.
        start : point
            ``[u, v]`` or ``u + vj``, in the direct plane.
        view : {"direct", "cayley", "cayley-alt"}
            Where the cycle is wanted: in the plane itself, or in its image under `cayley`.
        scale : positive number
            The s of the parabolic views.

        Returns
        -------
        Cycle

        Raises
        ------
        ValueError
            If an argument is not valid, the generator is not real, or the start is a fixed point
            on the real axis.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").orbit_cycle("K", (0, 2))
        <Cycle: circle about (0, 1.25) of radius 0.75, in the elliptic plane>
        """
        generator = generator_of(self, subgroup)
        if not generator.is_real:
            raise wrong_value("a real generator, whose orbits are cycles", subgroup)
        direct = equations.of_orbit(generator.matrix, read_point(self._backend, start))
        if all(x == 0 for x in direct.values):
            raise wrong_value("a start that singles out a cycle, not a fixed point", start)
        return image_of_cycle(make_cycle(self, direct), self._view(view, scale))

    # Cycles

    def cycle(self, k: Real, l: Real, n: Real, m: Real) -> Cycle:
        """Return the cycle ``k (u² - σ v²) - 2 l u - 2 n v + m = 0``.

        Parameters
        ----------
        k, l, n, m : real number or sympy.Expr
            The coefficients, up to a common factor. A line has k = 0.

        Returns
        -------
        Cycle

        Raises
        ------
        ValueError
            If all four are zero, or one is not a finite real number.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").cycle(1, 2, 0, 3)
        <Cycle: circle about (2, 0) of radius 1, in the elliptic plane>
        """
        return Cycle(self, k, l, n, m)

    def cycle_about(self, centre: PointLike, radius: Real) -> Cycle:
        """Return the cycle ``(u - a)² - σ (v - b)² = radius²``.

        Parameters
        ----------
        centre : point
            ``[a, b]`` or ``a + bj``.
        radius : real number or sympy.Expr
            0 or more.

        Returns
        -------
        Cycle
            A circle; two vertical lines in the parabolic plane; a hyperbola that opens sideways in
            the hyperbolic one.

        Raises
        ------
        ValueError
            If the radius is negative, or the centre is not one finite point.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> 4 + 4j in cv.Plane("elliptic").cycle_about(1, 5)
        True
        """
        point = read_point(self._backend, centre)
        size = self._backend.real(radius)
        if self._backend.sign(size) == -1:
            raise wrong_value("a radius of 0 or more", radius)
        return make_cycle(self, equations.about(self._algebra, point, size))

    def cycle_through(self, p: PointLike, q: PointLike, r: PointLike) -> Cycle:
        """Return the cycle through three points.

        Parameters
        ----------
        p, q, r : point
            ``[u, v]`` or ``u + vj``. One may be ``math.inf``, which asks for a line.

        Returns
        -------
        Cycle

        Raises
        ------
        ValueError
            If several cycles pass through them: two of the points coincide, or all lie on one line
            of length zero.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("parabolic").cycle_through((-1, 1), (0, 0), (1, 1))
        <Cycle: parabola with vertex (0, 0) and focal length 0.25, in the parabolic plane>
        """
        if is_infinity(p) or is_infinity(q) or is_infinity(r):
            return self.cycles(through=(p, q, r))[0]
        points = [read_point(self._backend, point) for point in (p, q, r)]
        origin, second, third = second_forms.from_nearest(*points)
        local = equations.through_points(self._algebra, origin, second, third)
        is_no_curve = local.k == local.l == local.n == 0
        is_one_point = self._sigma == -1 and local.delta == 0
        if is_no_curve or is_one_point:
            advice = "two coincide, or all lie on one line of length zero"
            raise wrong_value("three points that fix one cycle", (p, q, r), advice)
        return make_cycle(self, second_forms.shifted(local, origin))

    def cycles(
        self,
        through: Iterable[PointLike] | complex = (),
        orthogonal_to: Iterable[Cycle] | Cycle = (),
        tangent_to: Iterable[Cycle] | Cycle = (),
    ) -> list[Cycle]:
        """List every real cycle that meets three conditions, in any mix.

        Parameters
        ----------
        through : list of points
            Each is ``[u, v]``, ``u + vj``, or ``math.inf``, which asks for a line.
        orthogonal_to : list of Cycle
            Cycles to cross at right angles.
        tangent_to : list of Cycle
            Cycles to touch.

        Returns
        -------
        list of Cycle
            Each solution once, perhaps none. Points and the given cycles do not count.

        Raises
        ------
        ValueError
            If there are not three conditions, a whole family of cycles meets them, a cycle lies in
            another plane, or σ is a symbol.
        TypeError
            If something other than a cycle stands for one.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.cycles(through=[1j, 2 + 1j], orthogonal_to=[plane.cycle(0, 0, 1, 0)])
        [<Cycle: circle about (1, 0) of radius 1.41421356237, in the elliptic plane>]

        The problem of Apollonius:

        >>> len(plane.cycles(tangent_to=[plane.cycle_about(z, 1) for z in (0, 5, 2 + 4j)]))
        8
        """
        points = self._read_points(through)
        orthogonal = [equation_of(cycle, self) for cycle in _as_list(orthogonal_to, "cycles")]
        tangent = [equation_of(cycle, self) for cycle in _as_list(tangent_to, "cycles")]
        count = len(points) + len(orthogonal) + len(tangent)
        if count != 3:
            raise InvalidValueError(f"expected three conditions to fix a cycle, got {count}")
        found = cycles_meeting(self._algebra, points, orthogonal, tangent)
        return [make_cycle(self, equation) for equation in found]

    # Distances and paths

    def distance(self, p: Points, q: Points, boundary: Cycle | None = None) -> Any:
        """Return the distance that maps keep, between points on one side of a boundary.

        In the elliptic plane it is Lobachevsky's.

        Parameters
        ----------
        p, q : point or array_like
            ``[u, v]``, ``u + vj`` or ``math.inf``; or ``(..., 2)`` or complex arrays, which
            broadcast.
        boundary : Cycle, optional
            By default the real axis. The unit circle gives the Poincaré disk.

        Returns
        -------
        float, sympy.Expr or numpy.ndarray
            Infinite if a point is on the boundary. In the hyperbolic plane such a point has no
            distance, and others may have an imaginary one. An array has NaN where there is none.

        Raises
        ------
        ValueError
            If two single points lie on opposite sides or no geodesic joins them, the boundary does
            not have two sides, or σ is a symbol.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> round(plane.distance(0, 0.5, plane.cycle_about(0, 1)), 4)
        1.0986
        >>> cv.Plane("elliptic", backend="symbolic").distance(1j, 4j)
        2*asinh(3/4)
        """
        edge = self._read_boundary(boundary)
        if is_single(p, stacklevel=3) and is_single(q, stacklevel=3):
            return distance.distance(edge, *read_points(self._backend, (p, q)))
        first, second = _float_rows(p), _float_rows(q)
        common_shape(first.shape, second.shape)
        edge = equation_of(make_cycle(self, edge).to(NUMERIC))
        return distance.distance(edge, _columns(first), _columns(second))

    def arc(self, start: PointLike, via: PointLike, end: PointLike) -> Path:
        """Return a part of the cycle through three points.

        Parameters
        ----------
        start, via, end : point
            The arc runs from `start` through `via` to `end`. Each is ``[u, v]``, ``u + vj`` or
            ``math.inf``.

        Returns
        -------
        Path

        Raises
        ------
        ValueError
            If the points fix no single cycle, or lie on a pair of lines.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").arc(1, 1j, -1)
        <Path through [(1.0, 0.0), (-1.0, 0.0)], in the elliptic plane>
        """
        points = read_points(self._backend, (start, via, end))
        if self.cycle_through(start, via, end).kind == "pair of lines":
            raise wrong_value("three points of one curve, not of two lines", (start, via, end))
        return Path(self, [shown_point(self._backend, point) for point in points])

    def polygon(
        self, vertices: Iterable[PointLike], boundary: Cycle | None = None, *, closed: bool = True
    ) -> Path:
        """Join vertices by geodesics, which are arcs orthogonal to a boundary.

        Only the elliptic plane has polygons.

        Parameters
        ----------
        vertices : list of points
            Each is ``[u, v]``, ``u + vj`` or ``math.inf``, on one side of the boundary or on it. If
            all are on it, the polygon lies inside a circle, or above a line.
        boundary : Cycle, optional
            By default the real axis. The unit circle gives the Poincaré disk.
        closed : bool
            Whether the last vertex is joined to the first.

        Returns
        -------
        Path

        Raises
        ------
        ValueError
            If the plane is not elliptic, there are fewer than three vertices (two if open),
            neighbours coincide, or there are vertices on both sides of the boundary.

        Examples
        --------
        >>> import cayleyviz as cv, math
        >>> triangle = cv.Plane("elliptic").polygon([-1, 1, math.inf])
        >>> [side.kind for side in triangle.cycles]
        ['circle', 'line', 'line']
        """
        edge = self._read_boundary(boundary)
        wanted = "the elliptic plane, and three vertices (two if open)"
        if self._sigma != -1:
            raise wrong_value(wanted, vertices)
        corners = self._read_points(vertices)
        if len(corners) < (3 if closed else 2):
            raise wrong_value(wanted, vertices)

        side = distance.side_of(edge, corners)
        if closed:
            corners.append(corners[0])
        points = [corners[0]]
        for p, q in pairwise(corners):
            points += [distance.on_geodesic(edge, p, q, side), q]
        chain = [shown_point(self._backend, point) for point in points]
        if not closed:
            return Path(self, chain)
        beyond_the_boundary = distance.on_geodesic(edge, corners[0], corners[1], -side)
        return Path(self, chain, shown_point(self._backend, beyond_the_boundary))

    # Reading arguments

    def _view(self, view: str, scale: Real) -> Matrix:
        (value,) = read_reals(self._backend, [scale])
        if self._backend.sign(value) in (-1, 0):
            raise wrong_value("a positive scale", scale)
        return views.cayley(self._algebra, read_view(view), value)

    def _generator_in_view(self, subgroup: Subgroup, view: str, scale: Real) -> Matrix:
        generator = generator_of(self, subgroup).matrix
        return views.generator_in_view(self._view(view, scale), generator)

    def _read_points(self, points: object) -> list[Point | None]:
        return read_points(self._backend, _as_list(points, "points"))

    def _read_boundary(self, boundary: Cycle | None) -> Equation:
        if boundary is None:
            boundary = self.cycle(0, 0, 1, 0)  # the real axis
        return equation_of(boundary, self)


def generator_of(plane: Plane, subgroup: Subgroup) -> Generator:
    """Read a subgroup that is given by its name, its generator, or a map on its flow."""
    if isinstance(subgroup, Moebius):
        return generator_of_map(plane, subgroup)
    return Generator.read(algebra_of_plane(plane), subgroup)


def _as_list(things: object, what: str) -> list[Any]:
    """Read a list of points or cycles. One cycle or one number stands for a list of one."""
    if isinstance(things, Cycle) or is_number(things):
        return [things]
    if isinstance(things, str) or not isinstance(things, Iterable):
        raise wrong_type(f"a list of {what}", things)
    return list(things)


def _float_rows(points: Any) -> Array:
    """Read one point or many as an (..., 2) array. Integers become floats, which do not wrap."""
    return as_rows(complex(points) if is_number(points) else points) * 1.0


def _columns(rows: Array) -> Point:
    return rows[..., 0], rows[..., 1]
