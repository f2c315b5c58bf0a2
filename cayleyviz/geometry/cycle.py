"""Cycles: the circles, parabolas and equilateral hyperbolas that Möbius maps permute."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, overload

import numpy as np

from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.substitutions import read_substitutions
from cayleyviz.backends.registry import NUMERIC
from cayleyviz.errors import InvalidTypeError, InvalidValueError, wrong_type, wrong_value
from cayleyviz.geometry import conversions, notation
from cayleyviz.geometry.base import BasePlane, algebra_of_plane, check_plane, is_sigma
from cayleyviz.geometry.conversions import exported
from cayleyviz.geometry.cycles import features, incidence, second_forms
from cayleyviz.geometry.cycles.equations import Equation, from_coefficients, kind_of
from cayleyviz.geometry.old_formats import read_old_cycle
from cayleyviz.geometry.points import (
    Coordinates,
    PointLike,
    is_infinity,
    read_point,
    read_reals,
    shown_points,
    shown_real,
)
from cayleyviz.sampling.conics import trace_conic
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scalars.floats import to_wide
from cayleyviz.scalars.protocol import Array, Real, is_sequence
from cayleyviz.scalars.wide import narrow
from cayleyviz.storage import VERSION, State, dump_scalar, load_coefficient, read_version

_NO_CYCLE = "expected a cycle, got k = l = n = m = 0"


class Cycle:
    """The curve ``k (u² - σ v²) - 2 l u - 2 n v + m = 0``: a circle, parabola, hyperbola or line.

    `Plane.cycle_about`, `Plane.cycle_through` and `Plane.cycles` make the usual ones, and
    ``g(cycle)`` is an image under a `Moebius`. Features such as `centre` and `foci` are those of
    the curve as drawn. They are floats or SymPy expressions, as the plane's backend has them.
    Symbols are taken to be in general position, and numeric verdicts allow for rounding.

    Parameters
    ----------
    plane : Plane
        The plane that it lies in, which gives σ.
    k, l, n, m : real number or sympy.Expr
        The coefficients, up to a common factor.

    Raises
    ------
    TypeError
        If `plane` is no `Plane`, or a coefficient is no number that its backend takes.
    ValueError
        If all four are zero, or one is not real and finite.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> parabola = cv.Cycle(cv.Plane("parabolic"), 2, 0, 1, 0)
    >>> parabola
    <Cycle: parabola with vertex (0, 0) and focal length 0.25, in the parabolic plane>
    >>> parabola.foci, (2, 4) in parabola
    ([(0.0, 0.25)], True)
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, plane: BasePlane, k: Real, l: Real, n: Real, m: Real) -> None:
        check_plane(plane)
        algebra = algebra_of_plane(plane)
        given = (k, l, n, m)
        equation = from_coefficients(algebra, read_reals(algebra.backend, given))
        self._initialise(plane, checked(second_forms.with_unrounded_delta(equation, given)))

    def _initialise(self, plane: BasePlane, equation: Equation) -> None:
        """The rest of the constructor, which computed and unpickled cycles go through too."""
        self._plane = plane
        self._equation = equation

    @property
    def plane(self) -> Any:
        """The `Plane` that it lies in."""
        return self._plane

    @property
    def coefficients(self) -> tuple[Any, ...]:
        """``(k, l, n, m)``, which the curve fixes only up to a factor.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").cycle_about((1, 2), 3).coefficients
        (1.0, 1.0, 2.0, -4.0)
        """
        return features.coefficients(self._equation)

    @property
    def kind(self) -> str:
        """What the curve is.

        One of ``"circle"``, ``"parabola"``, ``"hyperbola"``, ``"line"``, ``"pair of lines"``,
        ``"point"`` and ``"empty"``.

        Raises
        ------
        ValueError
            If that depends on symbols.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> [cv.Plane(sigma).cycle(1, 0, 2, 0).kind for sigma in (-1, 0, 1)]
        ['circle', 'parabola', 'hyperbola']
        """
        return kind_of(self._equation)

    # Features of the drawn curve

    @property
    def centre(self) -> Coordinates:
        """The centre ``(u, v)`` of a circle, a hyperbola, a point or two crossing lines.

        Raises
        ------
        ValueError
            For any other `kind`.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").cycle_through(0, 2, 4j).centre
        (1.0, 2.0)
        """
        return features.centre(self._equation)

    @property
    def radius(self) -> Any:
        """The radius of a circle or a point; the distance from a hyperbola's centre to a vertex.

        Raises
        ------
        ValueError
            For any other `kind`.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic", backend="symbolic").cycle_through(0, 2, 4j).radius
        sqrt(5)
        """
        return features.radius(self._equation)

    @property
    def vertex(self) -> Coordinates:
        """The vertex ``(u, v)`` of a parabola.

        Raises
        ------
        ValueError
            For any other `kind`.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("parabolic").cycle_through((0, 3), (1, 2), (2, 3)).vertex
        (1.0, 2.0)
        """
        return features.vertex(self._equation)

    @property
    def vertices(self) -> list[Coordinates]:
        """The one vertex of a parabola, or the two of a hyperbola in ascending order.

        Raises
        ------
        ValueError
            For any other `kind`.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("hyperbolic").cycle_about(0, 2).vertices
        [(-2.0, 0.0), (2.0, 0.0)]
        """
        return features.vertices(self._equation)

    @property
    def foci(self) -> list[Coordinates]:
        """The one focus of a parabola or a circle, or the two of a hyperbola in ascending order.

        Raises
        ------
        ValueError
            For any other `kind`.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("hyperbolic", backend="symbolic").cycle_about(0, 1).foci
        [(-sqrt(2), 0), (sqrt(2), 0)]
        """
        return features.foci(self._equation)

    @property
    def focal_length(self) -> Any:
        """The height of a parabola's focus above its vertex, or half a hyperbola's focal distance.

        It is negative for a parabola that opens downwards.

        Raises
        ------
        ValueError
            For any other `kind`.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("parabolic").cycle_through((-1, -1), (0, 0), (1, -1)).focal_length
        -0.25
        """
        return features.focal_length(self._equation)

    @property
    def directrix(self) -> Cycle:
        """The directrix of a parabola, as a cycle that is a line.

        Raises
        ------
        ValueError
            For any other `kind`.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> parabola = cv.Plane("parabolic").cycle_through((-1, 1), (0, 0), (1, 1))
        >>> (7, -0.25) in parabola.directrix
        True
        """
        return Cycle(self._plane, *features.directrix(self._equation))

    @property
    def directrices(self) -> list[Cycle]:
        """The directrix of each of the `foci` of a parabola or a hyperbola, as lines.

        Raises
        ------
        ValueError
            For any other `kind`.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> hyperbola = cv.Plane("hyperbolic", backend="symbolic").cycle_about(0, 1)
        >>> [line.coefficients for line in hyperbola.directrices]
        [(0, 1, 0, -sqrt(2)), (0, 1, 0, sqrt(2))]
        """
        return [Cycle(self._plane, *line) for line in features.directrices(self._equation)]

    # The space of cycles

    def centre_for(self, sigma: int) -> Coordinates:
        """Return one of Kisil's three centres, ``(l/k, -τ n/k)``.

        Parameters
        ----------
        sigma : {-1, 0, 1}
            The signature τ of the space of cycles, which need not be the plane's σ.

        Returns
        -------
        (u, v)

        Raises
        ------
        ValueError
            If k = 0, or `sigma` is another number.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> circle = cv.Plane("elliptic").cycle_about((1, 2), 3)
        >>> [circle.centre_for(sigma) for sigma in (-1, 0, 1)]
        [(1.0, 2.0), (1.0, 0.0), (1.0, -2.0)]
        """
        tau = self._read_signature(sigma)
        algebra, k, l, n, _, _ = self._equation
        if k == 0:
            raise wrong_value("a cycle with k ≠ 0, for a centre or a focus", self)
        return shown_real(algebra.backend, l / k), shown_real(algebra.backend, -tau * n / k)

    def focus_for(self, sigma: int) -> Coordinates:
        """Return one of Kisil's three foci, ``(l/k, (k m - l² + τ n²)/(2 n k))``.

        Parameters
        ----------
        sigma : {-1, 0, 1}
            The signature τ of the space of cycles. For a parabola, 1 gives its focus, 0 its vertex,
            and -1 the foot of its directrix.

        Returns
        -------
        (u, v)

        Raises
        ------
        ValueError
            If k = 0 or n = 0, or `sigma` is another number.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> parabola = cv.Plane("parabolic").cycle_through((-1, 1), (0, 0), (1, 1))
        >>> [parabola.focus_for(sigma) for sigma in (1, 0, -1)]
        [(0.0, 0.25), (0.0, 0.0), (0.0, -0.25)]
        """
        u, _ = self.centre_for(sigma)
        algebra, k, _, n, _, delta = self._equation
        if n == 0:
            raise wrong_value("a cycle with n ≠ 0, for a focus", self)
        excess = self._read_signature(sigma) - self._equation.sigma
        return u, shown_real(algebra.backend, (excess * n - delta / n) / k / 2)

    def product(self, other: Cycle, sigma: int | None = None) -> Any:
        """Return the product ``k m' + k' m - 2 l l' + 2 τ n n'`` of two cycles' `coefficients`.

        Parameters
        ----------
        other : Cycle
            A cycle of the same plane.
        sigma : {-1, 0, 1}, optional
            The signature τ of the space of cycles. By default it is the plane's σ.

        Returns
        -------
        float or sympy.Expr

        Raises
        ------
        TypeError
            If `other` is no cycle.
        ValueError
            If it lies in another plane, or `sigma` is another number.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.cycle_about(0, 5).product(plane.cycle_about(0, 1))
        -26.0
        """
        plain, _ = self._products(other, sigma)
        return shown_real(self._equation.algebra.backend, plain)

    def is_orthogonal(self, other: Cycle, sigma: int | None = None) -> bool:
        """Tell whether the `product` vanishes, as it does for circles that cross at right angles.

        Parameters
        ----------
        other : Cycle
            A cycle of the same plane.
        sigma : {-1, 0, 1}, optional
            The signature of the space of cycles. By default it is the plane's σ.

        Returns
        -------
        bool

        Raises
        ------
        TypeError
            If `other` is no cycle.
        ValueError
            If it lies in another plane, or `sigma` is another number.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.cycle_about(0, 3).is_orthogonal(plane.cycle_about(5, 4))
        True
        """
        plain, _ = self._products(other, sigma)
        return bool(plain == 0)

    def is_focal_orthogonal(self, other: Cycle, sigma: int | None = None) -> bool:
        """Tell whether the other's reflection in this cycle is orthogonal to the real axis.

        The relation is not symmetric.

        Parameters
        ----------
        other : Cycle
            A cycle of the same plane.
        sigma : {-1, 0, 1}, optional
            The signature of the space of cycles. By default it is the plane's σ.

        Returns
        -------
        bool

        Raises
        ------
        TypeError
            If `other` is no cycle.
        ValueError
            If it lies in another plane, or `sigma` is another number.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.cycle_about(0, 1).is_focal_orthogonal(plane.cycle_about(3, 1))
        True
        """
        _, focal = self._products(other, sigma)
        return bool(focal == 0)

    @overload
    def pencil(self, other: Cycle, t: float) -> Cycle: ...
    @overload
    def pencil(self, other: Cycle, t: Sequence[Real]) -> list[Cycle]: ...
    @overload
    def pencil(self, other: Cycle, t: Array) -> list[Any]: ...
    @overload
    def pencil(self, other: Cycle, t: Real) -> Cycle: ...
    def pencil(self, other: Cycle, t: Any) -> Any:
        """Return the cycle whose `coefficients` are ``(1 - t) self + t other``.

        It passes through every point that the two share.

        Parameters
        ----------
        other : Cycle
            A cycle of the same plane.
        t : real number, sympy.Expr or array_like
            0 gives this cycle, and 1 the other.

        Returns
        -------
        Cycle or list of Cycle
            One for each t, nested as `t` is.

        Raises
        ------
        TypeError
            If `other` is no cycle.
        ValueError
            If it lies in another plane, or all four coefficients come out as zero.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.cycle_about(-3, 5).pencil(plane.cycle_about(3, 5), 0.5)
        <Cycle: circle about (0, 0) of radius 4, in the elliptic plane>
        """
        if is_sequence(t):
            return [self.pencil(other, each) for each in t]
        second = equation_of(other, self._plane)
        weight = second.algebra.backend.real(t)
        return make_cycle(self._plane, checked(incidence.pencil(self._equation, second, weight)))

    def _read_signature(self, sigma: Any) -> Any:
        """Read the τ of the space of cycles as a coefficient. None stands for the plane's σ."""
        if sigma is None:
            return self._equation.sigma
        if not is_sigma(sigma):
            raise wrong_value("sigma = -1, 0 or 1", sigma)
        return self._equation.algebra.backend.real(sigma)

    def _products(self, other: Cycle, sigma: int | None) -> tuple[Any, Any]:
        excess = self._read_signature(sigma) - self._equation.sigma
        return incidence.products(self._equation, equation_of(other, self._plane), excess)

    # How two cycles lie

    def is_tangent(self, other: Cycle) -> bool:
        """Tell whether the drawn curves touch, perhaps at infinity as parallel lines do.

        Parameters
        ----------
        other : Cycle
            A cycle of the same plane.

        Returns
        -------
        bool

        Raises
        ------
        TypeError
            If `other` is no cycle.
        ValueError
            If it lies in another plane, or σ is a symbol.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.cycle_about(0, 2).is_tangent(plane.cycle_about(3 + 4j, 3))
        True
        """
        return incidence.is_tangent(self._equation, equation_of(other, self._plane))

    def inversive_distance(self, other: Cycle) -> Any:
        """Return ``|⟨C, C'⟩| / √|⟨C, C⟩⟨C', C'⟩|``, where ⟨ , ⟩ is the `product`. Maps keep it.

        Parameters
        ----------
        other : Cycle
            A cycle of the same plane.

        Returns
        -------
        float or sympy.Expr
            For circles: the cosine of their angle if they cross, 1 if they touch, and more if they
            do not meet.

        Raises
        ------
        TypeError
            If `other` is no cycle.
        ValueError
            If it lies in another plane, or either has radius zero.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.cycle_about(0, 1).inversive_distance(plane.cycle_about(1, 1))
        0.5
        """
        return incidence.inversive_distance(self._equation, equation_of(other, self._plane))

    def intersection(self, other: Cycle) -> list[Coordinates]:
        """List the finite points that both cycles pass through.

        Parameters
        ----------
        other : Cycle
            A cycle of the same plane.

        Returns
        -------
        list of (u, v)
            Up to two, in ascending order. A touching point comes once.

        Raises
        ------
        TypeError
            If `other` is no cycle.
        ValueError
            If it lies in another plane, the two coincide or share a line, or σ is a symbol.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic", backend="symbolic")
        >>> plane.cycle_about((0, 0), 1).intersection(plane.cycle_about((1, 0), 1))
        [(1/2, -sqrt(3)/2), (1/2, sqrt(3)/2)]
        """
        common = incidence.intersection(self._equation, equation_of(other, self._plane))
        return shown_points(self._equation.algebra.backend, common)

    # Other forms

    def to(self, backend: str) -> Cycle:
        """Return the same cycle on another backend.

        Parameters
        ----------
        backend : {"numeric", "symbolic"}
            Floats become the decimals that they print as, and exact values are rounded.

        Returns
        -------
        Cycle

        Raises
        ------
        TypeError
            If a cycle with symbols is to become numeric. Use `subs` or `lambdify` for that.
        ValueError
            If there is no such backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").cycle_about(0, 0.5).to("symbolic").radius
        1/2
        """
        if isinstance(backend, str) and backend == self._plane.backend:
            return self
        plane = self._plane._replace(backend=backend)
        algebra = algebra_of_plane(plane)
        if algebra.scalars.exact:
            equation, _ = conversions.to_exact(self._equation, algebra)
        else:
            equation = Equation(algebra, *map(to_wide, exported(self._equation)))
        return make_cycle(plane, equation)

    def subs(self, *substitutions: Any) -> Cycle:
        """Substitute for symbols, σ among them.

        Parameters
        ----------
        *substitutions
            As in SymPy: ``old, new``, a dictionary, or a list of pairs.

        Returns
        -------
        Cycle
            A cycle on the same backend. A numeric one has no symbols, and comes back as it is.

        Raises
        ------
        ValueError
            If the coefficients are then all zero, one is not real and finite, or σ is not valid.

        Examples
        --------
        >>> import cayleyviz as cv, sympy
        >>> r = sympy.Symbol("r", positive=True)
        >>> cv.Plane("elliptic", backend="symbolic").cycle_about(0, r).subs(r, 2)
        <Cycle: circle about (0, 0) of radius 2, in the elliptic plane>
        """
        pairs = read_substitutions(substitutions)
        if not self._equation.algebra.scalars.exact:
            return self
        plane = conversions.substitute_in_plane(self._plane, pairs)
        equation = conversions.substitute_in_figure(self._equation, plane, pairs)
        problem = "expected a substitution that leaves a cycle, got k = l = n = m = 0"
        return make_cycle(plane, checked(equation, problem))

    def trace(self, window: Sequence[float] = (-3, 3, -3, 3), tol: float = 1e-3) -> Curve:
        """Return the points to draw. `plot_cycle` draws them for you.

        Parameters
        ----------
        window : (left, right, bottom, top)
            The part of the plane to trace.
        tol : float
            How far the polylines may stray from the true curve.

        Returns
        -------
        Curve
            A polyline for each stretch of the cycle that lies in the window.

        Raises
        ------
        ValueError
            If the cycle has symbols, or the window or the tolerance is not valid.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> len(cv.Plane("hyperbolic").cycle_about(0, 1).trace().pieces)  # two branches
        2
        """
        box = Window.read(window)
        return trace_conic(conic_rows([self], box.centre), box, tol)

    def __contains__(self, point: PointLike) -> bool:
        """Tell whether a point lies on the curve: ``point in cycle``.

        Parameters
        ----------
        point : point
            ``[u, v]``, ``u + vj``, or ``math.inf``, which lies on every line.

        Returns
        -------
        bool

        Raises
        ------
        ValueError
            If that is not one point.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> circle = cv.Plane("elliptic").cycle_about(0, 5)
        >>> 3 + 4j in circle, (0, 0) in circle
        (True, False)
        """
        cycle = self._equation
        if is_infinity(point):
            return bool(cycle.k == 0)
        return incidence.value_at.vanishes(cycle, read_point(cycle.algebra.backend, point))

    def __eq__(self, other: object) -> bool:
        """Tell whether `other` has the same plane, and the same coefficients up to a factor.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.cycle_through(1, 1j, -1) == plane.cycle_about(0, 1)
        True
        """
        if not isinstance(other, Cycle):
            return NotImplemented
        if self._plane is not other._plane and self._plane != other._plane:
            return False
        return second_forms.differences.vanishes(self._equation, other._equation)

    def __repr__(self) -> str:
        place = self._plane.geometry
        if place is None:
            place = f"σ = {self._plane.sigma}"
        return f"<Cycle: {notation.write_cycle(self._equation)}, in the {place} plane>"

    def _latex(self, printer: object) -> str:
        return notation.write_equation(self._equation, "notebook")

    def _repr_latex_(self) -> str:
        return f"${self._latex(None)}$"

    def __getstate__(self) -> State:
        values = list(map(dump_scalar, exported(self._equation)))
        return {"version": VERSION, "plane": self._plane, "values": values}

    def __setstate__(self, state: State) -> None:
        if read_version(state) == 0:
            plane = state["_plane"]
            equation = read_old_cycle(algebra_of_plane(plane), state["_tracked"])
        else:
            plane = state["plane"]
            algebra = algebra_of_plane(plane)
            values = [load_coefficient(algebra.scalars, x) for x in state["values"]]
            equation = Equation(algebra, *values)
        self._initialise(plane, equation)


def make_cycle(plane: BasePlane, equation: Equation) -> Cycle:
    """Wrap the result of a formula, whose Δ the constructor could not find again."""
    cycle = object.__new__(Cycle)
    cycle._initialise(plane, equation)
    return cycle


def equation_of(cycle: Cycle, plane: BasePlane | None = None) -> Equation:
    """Give the equation of an argument that must be a cycle, and of this plane if one is given."""
    if not isinstance(cycle, Cycle):
        raise wrong_type("a Cycle", cycle)
    if plane is not None and cycle.plane is not plane and cycle.plane != plane:
        raise InvalidValueError(f"expected a cycle of {plane}, got one of {cycle.plane}")
    return cycle._equation  # noqa: SLF001


def checked(equation: Equation, problem: str = _NO_CYCLE) -> Equation:
    """Refuse what is no cycle: NaN, all zeros, or a Δ that nothing else accounts for."""
    _, k, l, n, m, delta = equation
    is_nan = k != k  # unlike isnan, this takes exact values too
    is_constant = k == 0 and l == 0 and n == 0
    if is_nan or (is_constant and (m == 0 or delta != 0)):
        raise InvalidValueError(problem)
    return equation


def image_of_cycle(cycle: Cycle, g: Matrix) -> Cycle:
    """Move a cycle by a map of the same plane."""
    lost = "expected an image that floats can hold, got a cycle that is lost to rounding"
    image = second_forms.image(g, cycle._equation)  # noqa: SLF001
    return make_cycle(cycle.plane, checked(image, lost))


def conic_rows(cycles: Sequence[Cycle], origin: Any = (0, 0)) -> Array:
    """Give a row of floats (σ, k, l, n, m, Δ) for each cycle, as seen from an origin.

    Each cycle is scaled so that its largest coefficient has size 1.
    """
    step = (-float(origin[0]), -float(origin[1]))
    values = []
    for cycle in cycles:
        try:
            equation = equation_of(cycle.to(NUMERIC))
        except InvalidTypeError:
            raise InvalidValueError("expected a cycle to draw, got one with symbols") from None
        if step != (0, 0):
            equation = second_forms.shifted(equation, step)
        *coefficients, delta = equation.values
        size = max(map(abs, coefficients))
        values.append(cycle.plane.sigma)
        values += [narrow(x / size) for x in coefficients]
        values.append(narrow(delta / size / size))
    return np.reshape(values, (-1, 6))
