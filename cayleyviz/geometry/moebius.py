"""Möbius maps of a plane, as elements of a group."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import TYPE_CHECKING, Any, overload

from cayleyviz.algebra.formula import Formula, Packed
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.multivector import Multivector, wrap
from cayleyviz.algebra.points import check_broadcast
from cayleyviz.backends.protocol import Array, Bindings, Scalar
from cayleyviz.errors import InvalidTypeError, InvalidValueError, NoInverseError, describe
from cayleyviz.geometry import conversions, pointwise, stored
from cayleyviz.geometry.cycle import Cycle, moved
from cayleyviz.geometry.equality import are_same_maps
from cayleyviz.geometry.maps import dynamics, entries, group
from cayleyviz.geometry.maps.subgroups import Generator, iwasawa_parameters
from cayleyviz.geometry.notation import write_map
from cayleyviz.geometry.numbers import algebra_of_plane
from cayleyviz.geometry.points import Point, PointLike, is_complex_list, is_infinity, is_plain
from cayleyviz.kernels.rows import common_shape
from cayleyviz.scalars.floats import is_integer
from cayleyviz.scalars.wide import fitted

if TYPE_CHECKING:
    from cayleyviz.geometry.plane import Plane


class Moebius:
    """The map ``x ↦ (a x + b)(c x + d)⁻¹`` of a plane.

    >>> import cayleyviz as cv
    >>> plane = cv.Plane("hyperbolic")
    >>> e0, e1 = plane.units
    >>> g = cv.Moebius(plane, [[1, e1], [0, 1]]) @ plane.subgroup("N", 2)
    >>> g([0, 0]), g.inverse()([2, 1]), (g**3)(1j)
    ([2.0, 1.0], [0.0, 0.0], (6+4j))

    `Plane.subgroup`, `Plane.sl2` and `Plane.cayley` make the usual ones. ``g @ h`` applies ``h``
    first, and ``g ** n`` is an integer power. ``g == h`` holds if they are one map;
    on the numeric backend, to about 1e-12.

    Parameters
    ----------
    plane
        The plane that is mapped.
    matrix
        ``[[a, b], [c, d]]`` over ``plane.units``: even on one diagonal, vectors on the other,
        and with ``a d* - b c*`` a scalar that is not zero.
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, plane: Plane, matrix: Sequence[Sequence[Any]] | Array) -> None:
        if not hasattr(plane, "units"):
            raise InvalidTypeError(f"expected a Plane, got {describe(plane)}")
        self._plane, self._map = plane, entries.read_units(plane, matrix)
        self._shape: tuple[int, ...] = ()
        self._parameter: Scalar = None
        # On the symbolic backend, the arrays that placeholders in the matrix stand for.
        self._bindings: Bindings = {}

    @property
    def plane(self) -> Plane:
        """The plane that is mapped."""
        return self._plane

    @property
    def matrix(self) -> list[list[Multivector]]:
        """The Clifford matrix ``[[a, b], [c, d]]``, which the map fixes only up to a factor."""
        a, b, c, d = map(wrap, self._shown().entries)
        return [[a, b], [c, d]]

    @property
    def parameter(self) -> Scalar:
        """The t of a map from `Plane.subgroup` or `iwasawa`; None for any other."""
        return self._parameter

    @property
    def shape(self) -> tuple[int, ...]:
        """The shape of an array of maps, as an array of parameters gives it; ``()`` for one map."""
        return self._shape

    @property
    def kind(self) -> str:
        """One of identity, elliptic, parabolic, hyperbolic and loxodromic, by the trace."""
        return dynamics.kind(self._single("a kind"))

    @property
    def fixed_points(self) -> list[Point | float]:
        """The isolated fixed points in ascending order, and then ``math.inf`` if that is fixed.

        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").sl2([[2, 1], [0, 1]]).fixed_points
        [(-1.0, 0.0), inf]
        """
        g = self._single("fixed points")
        return [*dynamics.fixed_points(g), *[math.inf] * group.fixes_infinity(g)]

    @overload
    def __call__(self, points: Cycle) -> Cycle: ...
    @overload
    def __call__(self, points: Array) -> Array: ...
    @overload
    def __call__(self, points: Sequence[Cycle]) -> list[Cycle]: ...
    @overload
    def __call__(self, points: Sequence[float]) -> list[float]: ...
    @overload
    def __call__(self, points: Sequence[Sequence[float]]) -> Array: ...
    @overload
    def __call__(self, points: Sequence[Scalar]) -> list[Scalar]: ...
    @overload
    def __call__(self, points: float) -> complex | list[float]: ...
    @overload
    def __call__(self, points: complex) -> complex: ...
    def __call__(self, points: Any) -> Any:
        """Map a point, an array of points, a `Cycle` or a list of cycles.

        A point is ``[u, v]`` or ``u + vj``, and its image has the same form. One point raises
        ``ZeroDivisionError`` at a pole. An ``(..., 2)`` or complex array gives an array with NaN
        at poles; it broadcasts against an array of parameters. ``math.inf`` gives ``[u, v]``, or
        itself if it is fixed.
        """
        if is_plain(points) and not self._shape:
            return pointwise.at_point(group.image, self._map, points)
        if isinstance(points, Cycle):
            self._check_plane(points.plane)
            return moved(points, self._single("a cycle"))
        if isinstance(points, list | tuple):
            is_complex = is_complex_list(points) and not self._shape
            if not points or is_complex or isinstance(points[0], Cycle):
                return [self(x) for x in points]
        elif is_infinity(points):
            return math.inf if group.fixes_infinity(self._map) else self._at_infinity()
        return pointwise.in_the_form_of(points, self._over(group.image, points))

    @overload
    def jacobian(self, points: Array) -> Array: ...
    @overload
    def jacobian(self, points: Sequence[Scalar] | complex) -> list[list[Scalar]]: ...
    def jacobian(self, points: PointLike) -> list[list[Scalar]] | Array:
        """Return ``J[i, j] = ∂image_i / ∂x_j``: nested lists for a point, else ``(..., 2, 2)``."""
        flat: list[Scalar] | Array = self._over(group.jacobian, points)
        if isinstance(flat, list):
            return [flat[:2], flat[2:]]
        return flat.reshape(*flat.shape[:-1], 2, 2)

    def inverse(self) -> Moebius:
        """Return the map that undoes this one."""
        return make_moebius(self._plane, group.inverse(self._map), self._bindings)

    def to(self, backend: str) -> Moebius:
        """Return the same map on the ``"numeric"`` or the ``"symbolic"`` backend."""
        if backend == self._plane.backend:
            return self
        plane = type(self._plane)(self._plane.sigma, backend)
        algebra = algebra_of_plane(plane)
        if algebra.scalars.exact:
            return make_moebius(plane, *conversions.to_exact(self._map, algebra))
        g = conversions.to_numeric(self._map, algebra, self._bindings)
        return make_moebius(plane, group.rescaled(g))

    def subs(self, *substitutions: Any) -> Moebius:
        """Substitute for symbols, σ among them, as `Multivector.subs` does."""
        plane, substitute = conversions.substitution(self._plane, substitutions)
        if substitute is None:
            return self
        g = conversions.substituted(self._map, algebra_of_plane(plane), substitute)
        t = self._parameter
        return make_moebius(
            plane, g, self._bindings, t if t is None or self._shape else substitute(t)
        )

    def iwasawa(self) -> tuple[Moebius, Moebius, Moebius]:
        """Split a real matrix of positive determinant into its factors from A, N and K.

        >>> import cayleyviz as cv
        >>> h = cv.Plane("elliptic", backend="symbolic").sl2([[2, 3], [5, 8]])
        >>> a, n, k = h.iwasawa()
        >>> a @ n @ k == h, a.parameter, n.parameter, k.parameter
        (True, -log(89)/2, 34, -atan(5/8))
        """
        parameters = iwasawa_parameters(self._map, self._bindings)
        if parameters is None:
            raise InvalidValueError(f"expected the map of a real matrix, got {describe(self)}")
        plane, algebra = self._plane, self._map.algebra
        first, second, third = (
            make_moebius(plane, Generator.read(algebra, name).exponential(t), self._bindings, t)
            for name, t in parameters.items()
        )
        return first, second, third

    def __matmul__(self, other: Moebius) -> Moebius:
        if not isinstance(other, Moebius):
            raise InvalidTypeError(f"expected a Moebius to compose with, got {describe(other)}")
        self._check_plane(other._plane)
        if self._shape or other._shape:
            check_broadcast(self._shape, other._shape)
            bindings = {**self._bindings, **other._bindings}
            return make_moebius(self._plane, group.compose(self._map, other._map), bindings)
        return make_moebius(self._plane, group.compose(self._map, other._map), shape=())

    def __pow__(self, exponent: int) -> Moebius:
        if not is_integer(exponent):
            raise InvalidTypeError(f"expected an integer exponent, got {describe(exponent)}")
        if self._shape and not exponent:
            return self @ self.inverse()
        return make_moebius(self._plane, group.power(self._map, int(exponent)), self._bindings)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Moebius):
            return NotImplemented
        if self._plane != other._plane:
            return False
        check_broadcast(self._shape, other._shape)
        bindings = {**self._bindings, **other._bindings}
        return are_same_maps(self._map, other._map, bindings)

    def __repr__(self) -> str:
        try:
            return f"Moebius({self._plane}, {self.matrix})"
        except InvalidValueError:
            return f"<Moebius of {self._plane}, with entries beyond the range of floats>"

    def _repr_latex_(self) -> str | None:
        return None if self._shape or repr(self)[0] == "<" else f"${write_map(self._shown())}$"

    def __getstate__(self) -> dict[str, Any]:
        return stored.dump_map(self._plane, self._map, self._bindings, self._parameter)

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(vars(make_moebius(*stored.load_map(state))))

    def _over(self, formula: Formula, points: Any) -> Any:
        return pointwise.over_points(formula, self._map, points, self._bindings, self._shape)

    def _at_infinity(self) -> Any:
        try:
            return self._over(group.image_of_infinity, [0, 0])
        except NoInverseError:
            raise NoInverseError("expected a point where the result is finite, got inf") from None

    def _shown(self) -> Matrix:
        *values, det = self._map.values
        matrix: Matrix = Packed(self._map.form, (*fitted(values, "a matrix"), det)).unpacked()
        return matrix

    def _single(self, wanted: str) -> Packed:
        if self._shape:
            raise InvalidValueError(f"expected one map for {wanted}, got an array of them")
        return self._map

    def _check_plane(self, other: Plane) -> None:
        if other is not self._plane and other != self._plane:
            raise InvalidValueError(f"expected an object of {self._plane}, got one of {other}")


def make_moebius(
    plane: Plane,
    g: Packed,
    bindings: Bindings | None = None,
    parameter: Scalar = None,
    shape: tuple[int, ...] | None = None,
) -> Moebius:
    """Wrap a matrix that is a Möbius matrix by construction."""
    shape = common_shape([*g.values, *(bindings or {}).values()]) if shape is None else shape
    h = object.__new__(Moebius)
    h._plane, h._map, h._shape, h._parameter = plane, g, shape, parameter
    h._bindings = bindings or {}
    return h


def opened(g: Moebius) -> tuple[Packed, Bindings]:
    """Undo `make_moebius`."""
    return g._map, g._bindings  # noqa: SLF001


def _restore(plane: Plane, rows: Any, bindings: Bindings, parameter: Scalar) -> Moebius:
    """Pickles of release 0.1 call this."""
    return make_moebius(
        plane, stored.load_released_map(plane, rows, parameter), bindings, parameter
    )
