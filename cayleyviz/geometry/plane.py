"""The elliptic, parabolic and hyperbolic planes."""

from __future__ import annotations

from fractions import Fraction
from functools import partial
from typing import Any

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.index import idx
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.algebra.multivector import Multivector, element, wrap
from cayleyviz.algebra.units import clifford_unit
from cayleyviz.backends import get_backend
from cayleyviz.backends.protocol import Scalar
from cayleyviz.backends.scalars import is_expression, numeric_array, read_real
from cayleyviz.errors import InvalidValueError, NoInverseError, describe
from cayleyviz.geometry.cycle import Cycle, cycle_of_orbit, cycle_through
from cayleyviz.geometry.inputs import over_points, read_point
from cayleyviz.geometry.matrices import E0, E1, ONE, Matrix, vector
from cayleyviz.geometry.moebius import Moebius, make_moebius
from cayleyviz.geometry.names import GEOMETRIES, read_geometry
from cayleyviz.geometry.orbits import trace_orbits
from cayleyviz.geometry.subgroups import Generator, at_three_sigmas, cayley_matrix
from cayleyviz.sampling.curves import Curve, Window

DEFAULT_SCALE = Fraction(1, 2)


class Plane:
    """The plane with the metric ``diag(-1, σ)``, whose point (u, v) is ``u e0 + v e1``.

    >>> import sympy, cayleyviz as cv
    >>> u, v, sigma = sympy.symbols("u v sigma", real=True)
    >>> cv.Plane(sigma, backend="symbolic").vector_field("K", [u, v])
    [sigma*v**2 + u**2 + 1, 2*u*v]

    Parameters
    ----------
    geometry
        ``"elliptic"``, ``"parabolic"`` or ``"hyperbolic"``; or σ itself: -1, 0, 1, or on the
        symbolic backend a symbol that stands for any of the three.
    backend
        ``"numeric"`` or ``"symbolic"``. A symbolic plane gives formulas for a single point, and
        evaluates those formulas for an array.

    Notes
    -----
    A *subgroup* is ``"A"``, ``"N"``, ``"K"`` or a traceless real 2×2 generator. A *view* is
    ``"direct"``, ``"cayley"`` or ``"cayley-alt"``, and `scale` is the s of the parabolic ones.
    *Points* are one ``[u, v]``, which gives a list, or an ``(..., 2)`` array.
    """

    def __init__(self, geometry: Any, backend: str = "numeric") -> None:
        self._backend = get_backend(backend)
        if isinstance(geometry, str):
            geometry = GEOMETRIES.index(read_geometry(geometry)) - 1
        sigma = self._backend.coerce(geometry)
        if not (is_expression(sigma) and sigma.is_Symbol):
            if np.ndim(sigma) or sigma not in (-1, 0, 1):
                raise InvalidValueError(f"expected σ = -1, 0 or 1, got {describe(geometry)}")
            sigma = int(sigma)
        self._sigma = sigma
        self._units = clifford_unit(idx("i", 2), [[-1, 0], [0, sigma]], backend=backend)
        self._algebra = element(self._units[0]).algebra

    @property
    def sigma(self) -> Any:
        """σ, the square of e1."""
        return self._sigma

    @property
    def geometry(self) -> str | None:
        """The name of the geometry; None if σ is a symbol."""
        return GEOMETRIES[self._sigma + 1] if isinstance(self._sigma, int) else None

    @property
    def backend(self) -> str:
        """The name of the backend."""
        return self._backend.name

    @property
    def units(self) -> tuple[Multivector, Multivector]:
        """The units e0 and e1."""
        return self._units[0], self._units[1]

    def subgroup(self, subgroup: Any, t: Any) -> Moebius:
        """Return ``exp(t X)`` for the subgroup's generator X. `t` may be an array or a symbol."""
        t = numeric_array(t) if isinstance(t, list | tuple) else t
        if not isinstance(t, np.ndarray) or not t.ndim:
            t = read_real(self._backend, t)
        elif t.dtype.kind == "c":
            raise InvalidValueError("expected real parameters t, got complex numbers")
        value, bindings = self._backend.bind(t)
        matrix = Generator.read(self._algebra, subgroup).exponential(value)
        return make_moebius(self, matrix, bindings, bindings[value] if bindings else value)

    def sl2(self, matrix: Any) -> Moebius:
        """Return the map ``z ↦ (a z + b)/(c z + d)`` of an invertible real matrix."""
        entries = (read_real(self._backend, x) for x in read_2x2(matrix, "a real matrix"))
        a, b, c, d = map(wrap, Matrix.from_real(self._algebra, *entries))
        return Moebius(self, [[a, b], [c, d]])

    def cayley(self, view: str = "cayley", scale: Any = DEFAULT_SCALE) -> Moebius:
        """Return the map to a view. With it as V, an operator g becomes ``V @ g @ V.inverse()``."""
        scale = read_real(self._backend, scale)
        if self._backend.sign(scale) in (-1, 0):
            raise InvalidValueError(f"expected a positive scale, got {describe(scale)}")
        sigma = self._backend.coerce(self._sigma)
        return make_moebius(self, cayley_matrix(self._algebra, sigma, view, scale))

    def vector_field(
        self, subgroup: Any, points: Any, view: str = "direct", *, scale: Any = DEFAULT_SCALE
    ) -> Any:
        """Return the velocity of the subgroup's flow at points of the view."""
        generator = self._generator_in_view(subgroup, view, scale)

        def field(u: Scalar, v: Scalar) -> list[Scalar]:
            velocity = generator.velocity(vector(self._algebra, u, v))
            return [velocity[E0], velocity[E1]]

        return over_points(self._backend, field, points)

    def curvature(
        self, subgroup: Any, points: Any, view: str = "direct", *, scale: Any = DEFAULT_SCALE
    ) -> Any:
        """Return the curvature of the drawn orbit through each point of the view.

        It is positive where the flow turns left. A fixed point counts as a pole.
        """
        generator, backend = self._generator_in_view(subgroup, view, scale), self._backend

        def curvature(u: Scalar, v: Scalar) -> list[Scalar]:
            x = vector(self._algebra, u, v)
            first, second = generator.velocity(x), generator.acceleration(x)
            speed_squared = first[E0] * first[E0] + first[E1] * first[E1]
            if backend.exact and backend.is_zero(speed_squared):
                raise NoInverseError
            turn = (first[E0] * second[E1] - first[E1] * second[E0]) / speed_squared
            return [turn, speed_squared]

        try:
            values = over_points(backend, curvature, points)
        except NoInverseError:
            problem = f"expected a point that moves, got the fixed point {describe(points)}"
            raise NoInverseError(problem) from None
        if isinstance(values, list):
            return backend.tidy(values[0] / backend.call("sqrt", values[1]))
        return values[..., 0] / np.sqrt(values[..., 1])

    def orbit(
        self,
        subgroup: Any,
        start: Any,
        view: str = "direct",
        window: Any = (-3, 3, -3, 3),
        tol: float = 1e-3,
        *,
        scale: Any = DEFAULT_SCALE,
    ) -> Curve:
        """Trace the whole orbit of a point, as `trace` would, in the direction of the flow.

        >>> import cayleyviz as cv
        >>> len(cv.Plane("hyperbolic").orbit("K", (0, 2)).pieces)  # two branches
        2

        `start` lies in the direct plane: the curve is ``V g(t) start``, with V the view's map.
        """
        starts = np.array([read_point(get_backend("numeric"), start)])
        generator, matrix = (
            Generator.read(self._algebra, subgroup),
            self.cayley(view, scale)._tracked,
        )
        return trace_orbits(generator, matrix, starts, Window.read(window), tol)[0]

    def cycle(self, k: Any, l: Any, n: Any, m: Any) -> Cycle:
        """Return the cycle ``k (u² - σ v²) - 2 l u - 2 n v + m = 0``."""
        return Cycle(self, k, l, n, m)

    def cycle_through(self, p: Any, q: Any, r: Any) -> Cycle:
        """Return the cycle through three points, or raise ``ValueError`` if there are several."""
        return cycle_through(self, p, q, r)

    def orbit_cycle(
        self, subgroup: Any, start: Any, view: str = "direct", *, scale: Any = DEFAULT_SCALE
    ) -> Cycle:
        """Return the cycle that carries `orbit` of the same arguments.

        >>> import cayleyviz as cv
        >>> circle = cv.Plane("elliptic").orbit_cycle("K", (0, 2))
        >>> circle.kind, circle.centre, circle.radius
        ('circle', (0.0, 1.25), 0.75)
        """
        direct = cycle_of_orbit(self, Generator.read(self._algebra, subgroup), start)
        image: Cycle = self.cayley(view, scale)(direct)
        return image

    def _generator_in_view(self, subgroup: Any, view: str, scale: Any) -> Matrix:
        """V X V⁻¹, the derivative of the view's operator at t = 0."""
        generator = Generator.read(self._algebra, subgroup).combination(0, self._algebra.one)
        forward = self.cayley(view, scale)._tracked
        determinant = forward.determinant()[ONE]
        product = forward @ generator.map(Element.settled) @ forward.adjugate()
        shortened = partial(at_three_sigmas, self._sigma)
        return product.map(lambda entry: (entry / determinant).map(shortened).settled().tracked())

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Plane) and self.__reduce__() == other.__reduce__()

    def __hash__(self) -> int:
        return hash(self.__reduce__())

    def __reduce__(self) -> tuple[Any, ...]:
        return Plane, (self._sigma, self.backend)

    def __repr__(self) -> str:
        return f"Plane({self.geometry or self._sigma!r}, backend={self.backend!r})"
