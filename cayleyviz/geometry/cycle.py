"""Cycles: the circles, parabolas and equilateral hyperbolas that Möbius maps permute."""

from __future__ import annotations

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, cast

import numpy as np

from cayleyviz.algebra.matrices import Matrix
from cayleyviz.errors import InvalidTypeError, InvalidValueError, wrong_type, wrong_value
from cayleyviz.geometry import conversions, notation, points, quadratics
from cayleyviz.geometry.base import algebra_of_plane
from cayleyviz.geometry.conversions import exported
from cayleyviz.geometry.cycles import incidence, second_forms
from cayleyviz.geometry.cycles.equations import Equation, from_coefficients, kind_of
from cayleyviz.geometry.old_formats import read_old_cycle
from cayleyviz.geometry.points import Coordinates, PointLike, shown_points, shown_real
from cayleyviz.sampling.conics import trace_conic
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scalars.floats import to_wide
from cayleyviz.scalars.protocol import Array, Real, is_sequence
from cayleyviz.scalars.wide import Wide, fitting_floats, in_proportion, narrow, without_rounding
from cayleyviz.storage import VERSION, dump_scalar, load_coefficient, read_version

if TYPE_CHECKING:
    from cayleyviz.geometry.plane import Plane

_NO_CYCLE = "expected a cycle, got k = l = n = m = 0"


class Cycle:
    """The curve ``k (u² - σ v²) - 2 l u - 2 n v + m = 0``, with (k, l, n, m) up to a factor.

    >>> parabola = cv.Plane("parabolic").cycle_through((-1, 1), (0, 0), (1, 1))
    >>> parabola
    <Cycle: parabola with vertex (0, 0) and focal length 0.25, in the parabolic plane>
    >>> parabola.foci, (2, 4) in parabola
    ([(0.0, 0.25)], True)

    A `Plane` makes them, and ``g(cycle)`` is an image under a `Moebius`. The features are those of
    the curve as drawn, and asking for one that its `kind` lacks raises ``ValueError``. Symbols are
    taken to be in general position. Numeric verdicts allow for rounding.
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, plane: Plane, k: Real, l: Real, n: Real, m: Real) -> None:
        algebra = algebra_of_plane(plane)
        values = points.read_reals(algebra.backend, (k, l, n, m))
        cycle = from_coefficients(algebra, values)
        if not algebra.scalars.exact:  # in whole numbers, Δ cancels exactly
            sigma = plane.sigma
            delta = without_rounding(lambda k, l, n, m: l * l - sigma * n * n - k * m, (k, l, n, m))
            cycle = cycle if delta is None else cycle._replace(delta=delta)
        self._plane, self._equation = plane, checked(cycle)

    @property
    def plane(self) -> Plane:
        """The plane that it lies in."""
        return self._plane

    @property
    def coefficients(self) -> tuple[Real, ...]:
        """(k, l, n, m)."""
        return tuple(x + 0 for x in in_proportion(exported(self._equation)[:4]))

    @property
    def kind(self) -> str:
        """One of circle, parabola, hyperbola, line, ``"pair of lines"``, point and empty."""
        return kind_of(self._equation)

    @property
    def centre(self) -> Coordinates:
        """The centre of a circle, a hyperbola, a point or two crossing lines."""
        sigma = self._plane.sigma
        self._require("centre", "circle", "hyperbola", "point", *["pair of lines"] * (sigma == 1))
        algebra, k, l, n, _, _ = self._equation
        return shown_real(algebra.backend, l / k), shown_real(algebra.backend, -sigma * n / k)

    @property
    def radius(self) -> Real:
        """The radius of a circle or a point; the distance from a hyperbola's centre to a vertex."""
        kind = self._require("radius", "circle", "hyperbola", "point")
        backend, k, delta = self._equation.algebra.backend, self._equation.k, self._equation.delta
        size = delta * quadratics.required_sign(backend, delta) if kind == "hyperbola" else delta
        if backend.exact:
            return backend.export(backend.call("sqrt", size / k / k))
        return fitting_floats(Wide(backend.call("sqrt", size)) / abs(k), "a radius", True) + 0

    @property
    def vertex(self) -> Coordinates:
        """The vertex of a parabola."""
        self._require("single vertex", "parabola")
        return self.vertices[0]

    @property
    def vertices(self) -> list[Coordinates]:
        """The one vertex of a parabola, or the two of a hyperbola in ascending order."""
        kind = self._require("vertex", "parabola", "hyperbola")
        return self._on_axis(self.radius if kind == "hyperbola" else 0)

    @property
    def foci(self) -> list[Coordinates]:
        """The one focus of a parabola or a circle, or the two of a hyperbola in ascending order."""
        kind = self._require("focus", "circle", "parabola", "hyperbola")
        return [self.centre] if kind == "circle" else self._on_axis(self.focal_length)

    @property
    def focal_length(self) -> Real:
        """From a parabola's vertex up to its focus, so signed; from a hyperbola's centre to one."""
        backend, k, n = self._equation.algebra.backend, self._equation.k, self._equation.n
        if self._require("focal length", "parabola", "hyperbola") == "parabola":
            return shown_real(backend, fitting_floats(n / k / 2, "a length", relative=True))
        return shown_real(backend, backend.call("sqrt", 2) * backend.coerce(self.radius))

    @property
    def directrix(self) -> Cycle:
        """The directrix of a parabola, as a line."""
        self._require("single directrix", "parabola")
        return self.directrices[0]

    @property
    def directrices(self) -> list[Cycle]:
        """The directrix of each focus of a parabola or a hyperbola, as lines."""
        is_parabola = self._require("directrix", "parabola", "hyperbola") == "parabola"
        feet = self._on_axis(-self.focal_length if is_parabola else self.focal_length / 2)
        axis = int(is_parabola or self._equation.algebra.backend.sign(self._equation.delta) == -1)
        return [Cycle(self._plane, 0, 1 - axis, axis, 2 * foot[axis]) for foot in feet]

    def centre_for(self, sigma: int) -> Coordinates:
        """Kisil's centre ``(l/k, -τ n/k)``, where τ is this `sigma` of the space of cycles."""
        (algebra, k, l, n, _, _), tau = self._equation, self._signature(sigma)
        if k == 0:
            raise wrong_value("a cycle with k ≠ 0, for a centre or a focus", self)
        return shown_real(algebra.backend, l / k), shown_real(algebra.backend, -tau * n / k)

    def focus_for(self, sigma: int) -> Coordinates:
        """Kisil's focus ``(l/k, (k m - l² + τ n²)/(2 n k))``; for 0, a parabola's vertex."""
        (algebra, k, _, n, _, delta), (u, _) = self._equation, self.centre_for(sigma)
        if n == 0:
            raise wrong_value("a cycle with n ≠ 0, for a focus", self)
        excess = self._signature(sigma) - self._equation.sigma
        return u, shown_real(algebra.backend, (excess * n - delta / n) / k / 2)

    def product(self, other: Cycle, sigma: int | None = None) -> Real:
        """Return ``k m' + k' m - 2 l l' + 2 τ n n'``, where τ is `sigma`, or the plane's σ."""
        return shown_real(self._equation.algebra.backend, self._products(other, sigma)[0])

    def is_orthogonal(self, other: Cycle, sigma: int | None = None) -> bool:
        """Tell whether the `product` vanishes."""
        return bool(self._products(other, sigma)[0] == 0)

    def is_focal_orthogonal(self, other: Cycle, sigma: int | None = None) -> bool:
        """Tell whether the other's reflection in this one is orthogonal to the real axis."""
        return bool(self._products(other, sigma)[1] == 0)

    def pencil(self, other: Cycle, t: Real | Sequence[Real] | Array) -> Cycle | list[Any]:
        """Return the cycle of the `coefficients` ``(1 - t) self + t other``, or one for each t."""
        if is_sequence(t):
            return [self.pencil(other, x) for x in cast(Any, t)]
        x, y = self._equation, equation_of(other, self._plane)
        return make_cycle(self._plane, checked(incidence.pencil(x, y, x.algebra.backend.real(t))))

    def _signature(self, sigma: Any) -> Any:
        if sigma is not None and not getattr(sigma, "is_Symbol", False) and sigma not in (-1, 0, 1):
            raise wrong_value("sigma = -1, 0 or 1", sigma)
        return self._equation.sigma if sigma is None else self._equation.algebra.backend.real(sigma)

    def _products(self, other: Cycle, sigma: Any) -> Sequence[Any]:
        excess = self._signature(sigma) - self._equation.sigma
        return incidence.products(self._equation, equation_of(other, self._plane), excess)

    def is_tangent(self, other: Cycle) -> bool:
        """Tell whether the drawn curves touch, perhaps at infinity as parallel lines do."""
        return incidence.is_tangent(self._equation, equation_of(other, self._plane))

    def inversive_distance(self, other: Cycle) -> Real:
        """Return ``|⟨C, C'⟩| / √|⟨C, C⟩⟨C', C'⟩|``: the cosine of the angle, if circles cross."""
        return incidence.inversive_distance(self._equation, equation_of(other, self._plane))

    def intersection(self, other: Cycle) -> list[Coordinates]:
        """List the finite points that both pass through, ascending; a touching point comes once.

        >>> plane = cv.Plane("elliptic", backend="symbolic")
        >>> plane.cycle_about((0, 0), 1).intersection(plane.cycle_about((1, 0), 1))
        [(1/2, -sqrt(3)/2), (1/2, sqrt(3)/2)]

        Raises ``ValueError`` for cycles that coincide or share a line.
        """
        common = incidence.intersection(self._equation, equation_of(other, self._plane))
        return shown_points(self._equation.algebra.backend, common)

    def to(self, backend: str) -> Cycle:
        """Return the same cycle on the ``"numeric"`` or the ``"symbolic"`` backend."""
        if backend == self._plane.backend:
            return self
        plane = type(self._plane)(self._plane.sigma, backend)
        algebra = algebra_of_plane(plane)
        if algebra.scalars.exact:
            return make_cycle(plane, conversions.to_exact(self._equation, algebra)[0])
        return make_cycle(plane, Equation(algebra, *map(to_wide, exported(self._equation))))

    def subs(self, *substitutions: Any) -> Cycle:
        """Substitute for symbols, σ among them, as `Multivector.subs` does."""
        plane, substitute = conversions.substitution(self._plane, substitutions)
        if substitute is None:
            return self
        equation = Equation(algebra_of_plane(plane), *map(substitute, exported(self._equation)))
        problem = "expected a substitution that leaves a cycle, got k = l = n = m = 0"
        return make_cycle(plane, checked(equation, problem))

    def trace(self, window: Sequence[float] = (-3, 3, -3, 3), tol: float = 1e-3) -> Curve:
        """Return the points to draw inside a window; `plot_cycle` draws them."""
        box = Window.read(window)
        return trace_conic(conic_rows([self], box.centre), box, tol)

    def __contains__(self, point: PointLike) -> bool:
        if points.is_infinity(point):
            return bool(self._equation.k == 0)
        backend = self._equation.algebra.backend
        return incidence.value_at.vanishes(self._equation, points.read_point(backend, point))

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Cycle):
            return NotImplemented
        is_same_plane = self._plane == other._plane
        return is_same_plane and second_forms.differences.vanishes(self._equation, other._equation)

    def __repr__(self) -> str:
        place = self._plane.geometry or f"σ = {self._plane.sigma}"
        return f"<Cycle: {notation.write_cycle(self, self._equation)}, in the {place} plane>"

    def _latex(self, printer: object) -> str:
        return notation.write_equation(self._equation, "notebook")

    def _repr_latex_(self) -> str:
        return f"${self._latex(None)}$"

    def __getstate__(self) -> dict[str, Any]:
        values = list(map(dump_scalar, exported(self._equation)))
        return {"version": VERSION, "plane": self._plane, "values": values}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if read_version(state) == 0:
            self._plane = state["_plane"]
            self._equation = read_old_cycle(algebra_of_plane(self._plane), state["_tracked"])
            return
        self._plane, algebra = state["plane"], algebra_of_plane(state["plane"])
        values = (load_coefficient(algebra.scalars, x) for x in state["values"])
        self._equation = Equation(algebra, *values)

    def _require(self, feature: str, *kinds: str) -> str:
        """Return the kind, if it has this feature."""
        if (kind := kind_of(self._equation, generic=True)) not in kinds:
            wanted = f"a cycle with a {feature} ({', '.join(kinds)})"
            raise InvalidValueError(f"expected {wanted}, got the kind {kind!r}")
        return kind

    def _on_axis(self, distance: Real) -> list[Coordinates]:
        """List the points so far above a parabola's vertex, or from a hyperbola's centre."""
        algebra, k, l, n, _, delta = self._equation
        backend, u, x = algebra.backend, l / k, algebra.scalars.coerce(distance)
        if self._plane.sigma == 0:
            return shown_points(backend, [(u, x - delta / k / n / 2)])
        v, is_level = -n / k, quadratics.required_sign(backend, delta) > 0
        return shown_points(backend, [(u + y, v) if is_level else (u, v + y) for y in (-x, x)])


def make_cycle(plane: Plane, equation: Equation) -> Cycle:
    """Wrap the result of a formula."""
    cycle = object.__new__(Cycle)
    cycle._plane, cycle._equation = plane, equation
    return cycle


def equation_of(cycle: Cycle, plane: Plane | None = None) -> Equation:
    """Undo `make_cycle`, for what must be a cycle of the given plane."""
    if not isinstance(cycle, Cycle):
        raise wrong_type("a Cycle", cycle)
    if plane is not None and cycle.plane != plane:
        raise InvalidValueError(f"expected a cycle of {plane}, got one of {cycle.plane}")
    return cycle._equation  # noqa: SLF001


def conic_rows(cycles: Sequence[Cycle], origin: Any = (0, 0)) -> Array:
    """List σ, k, l, n, m and Δ of each cycle, in floats, as seen from an origin."""
    rows, step = [], (-float(origin[0]), -float(origin[1]))
    for cycle in cycles:
        try:
            equation = equation_of(cycle.to("numeric"))
        except InvalidTypeError:
            raise InvalidValueError("expected a cycle to draw, got one with symbols") from None
        *local, delta = (second_forms.shifted(equation, step) if any(step) else equation).values
        size = max(map(abs, local))
        rows += [cycle.plane.sigma, *[narrow(x / size) for x in (*local, delta / size)]]
    return np.reshape(rows, (-1, 6))


def checked(equation: Equation, problem: str = _NO_CYCLE) -> Equation:
    """Refuse what is no cycle: NaN, all zeros, or a Δ that nothing else accounts for."""
    _, k, l, n, m, delta = equation
    if k != k or (k == 0 and l == 0 and n == 0 and (m == 0 or delta != 0)):
        raise InvalidValueError(problem)
    return equation


def moved(cycle: Cycle, g: Matrix) -> Cycle:
    """The image under a map of the same plane."""
    lost = "expected an image that floats can hold, got a cycle that is lost to rounding"
    return make_cycle(cycle.plane, checked(second_forms.image(g, equation_of(cycle)), lost))
