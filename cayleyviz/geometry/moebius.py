"""Möbius maps of a plane, as elements of a group."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, overload

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.multivector import Multivector, wrap
from cayleyviz.errors import InvalidTypeError, InvalidValueError, describe
from cayleyviz.geometry import conversions
from cayleyviz.geometry.conversions import exported, rebuilt
from cayleyviz.geometry.cycle import Cycle, moved
from cayleyviz.geometry.maps import dynamics, entries, group, second_forms
from cayleyviz.geometry.maps.second_forms import are_same_maps
from cayleyviz.geometry.maps.subgroups import Generator, iwasawa_parameters
from cayleyviz.geometry.notation import write_map
from cayleyviz.geometry.numbers import algebra_of_plane
from cayleyviz.geometry.points import (
    Coordinates,
    PointLike,
    at_points,
    in_order,
    is_complex_list,
    is_infinity,
    pole,
    shown_points,
)
from cayleyviz.kernels.formula import with_each
from cayleyviz.kernels.rows import shape_of_values
from cayleyviz.scalars.floats import common_shape
from cayleyviz.scalars.protocol import Array, Bindings, Expr, Real, Scalar
from cayleyviz.scalars.recognition import is_integer
from cayleyviz.scalars.wide import in_proportion
from cayleyviz.storage import dump_scalar, load_coefficient, load_scalar, up_to_date

if TYPE_CHECKING:
    from cayleyviz.geometry.plane import Plane


#: Format 2 allows None for the determinant, as an exact map has if that is not real.
_VERSION = 2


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
        and with ``a d* - b c*`` invertible.
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, plane: Plane, matrix: Sequence[Sequence[Any]] | Array) -> None:
        if not hasattr(plane, "units"):
            raise InvalidTypeError(f"expected a Plane, got {describe(plane)}")
        self._plane, self._map = plane, entries.read_units(plane, matrix)
        self._shape: tuple[int, ...] = ()
        self._parameter: Scalar | None = None
        # On the symbolic backend, the arrays that symbols in the matrix stand for.
        self._arrays: Bindings = {}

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
    def parameter(self) -> Real | Array | None:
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
    def fixed_points(self) -> list[Coordinates | float]:
        """The isolated fixed points in ascending order, and then ``math.inf`` if that is fixed.

        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").sl2([[2, 1], [0, 1]]).fixed_points
        [(-1.0, 0.0), inf]
        """
        g = self._single("fixed points")
        finite = in_order(shown_points(g.algebra.backend, dynamics.fixed_points(g)))
        return [*finite, *[math.inf] * group.fixes_infinity(g)]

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
    def __call__(self, points: Sequence[complex]) -> list[complex]: ...
    @overload
    def __call__(self, points: float) -> complex | list[float]: ...
    @overload
    def __call__(self, points: complex) -> complex: ...
    @overload
    def __call__(self, points: Sequence[Expr] | Expr) -> list[Expr] | Expr: ...
    def __call__(self, points: Any) -> Any:
        """Map a point, an array of points, a `Cycle` or a list of cycles.

        A point is ``[u, v]`` or ``u + vj``, and its image has the same form. One point raises
        ``ZeroDivisionError`` at a pole. An ``(..., 2)`` or complex array gives an array with NaN
        at poles; it broadcasts against an array of parameters. ``math.inf`` gives ``[u, v]``, or
        itself if it is fixed.
        """
        if isinstance(points, Cycle):
            self._check_plane(points.plane)
            return moved(points, self._single("a cycle"))
        if isinstance(points, list | tuple):
            is_complex = is_complex_list(points) and not self._shape
            if not points or is_complex or isinstance(points[0], Cycle):
                return [self(x) for x in points]
        elif is_infinity(points):
            return math.inf if group.fixes_infinity(self._map) else self._at_infinity()
        return at_points(second_forms.image, self._map, points, self._arrays, self._shape)

    @overload
    def jacobian(self, points: Array) -> Array: ...
    @overload
    def jacobian(self, points: Sequence[Real] | complex) -> list[list[Real]]: ...
    def jacobian(self, points: PointLike) -> list[list[Real]] | Array:
        """Return ``J[i, j] = ∂image_i / ∂x_j``: nested lists for a point, else ``(..., 2, 2)``."""
        flat: list[Real] | Array = at_points(
            group.jacobian, self._map, points, self._arrays, self._shape, gives_points=False
        )
        if isinstance(flat, list):
            return [flat[:2], flat[2:]]
        return flat.reshape(*flat.shape[:-1], 2, 2)

    def inverse(self) -> Moebius:
        """Return the map that undoes this one."""
        return make_moebius(self._plane, group.inverse(self._map), self._arrays)

    def to(self, backend: str) -> Moebius:
        """Return the same map on the ``"numeric"`` or the ``"symbolic"`` backend."""
        if backend == self._plane.backend:
            return self
        plane = type(self._plane)(self._plane.sigma, backend)
        algebra = algebra_of_plane(plane)
        if algebra.scalars.exact:
            return make_moebius(plane, *conversions.to_exact(self._map, algebra))
        g = conversions.to_numeric(entries.with_real_determinant(self._map), algebra, self._arrays)
        return make_moebius(plane, second_forms.rescaled(g))

    def subs(self, *substitutions: Any) -> Moebius:
        """Substitute for symbols, σ among them, as `Multivector.subs` does."""
        plane, substitute = conversions.substitution(self._plane, substitutions)
        if substitute is None:
            return self
        algebra, t = algebra_of_plane(plane), self._parameter
        g = rebuilt(self._map, algebra, map(substitute, exported(self._map)))
        g = entries.checked(g, "expected a substitution that leaves the matrix invertible")
        t = t if t is None or self._shape else algebra.backend.export(substitute(t))
        return make_moebius(plane, g, self._arrays, t)

    def iwasawa(self) -> tuple[Moebius, Moebius, Moebius]:
        """Split a real matrix of positive determinant into its factors from A, N and K.

        >>> import cayleyviz as cv
        >>> h = cv.Plane("elliptic", backend="symbolic").sl2([[2, 3], [5, 8]])
        >>> a, n, k = h.iwasawa()
        >>> a @ n @ k == h, a.parameter, n.parameter, k.parameter
        (True, -log(89)/2, 34, -atan(5/8))
        """
        parameters = iwasawa_parameters(self._map)
        if parameters is None:
            raise InvalidValueError(f"expected the map of a real matrix, got {describe(self)}")
        plane, algebra = self._plane, self._map.algebra
        first, second, third = (
            make_moebius(
                plane,
                Generator.read(algebra, name).exponential(t),
                self._arrays,
                algebra.backend.export(algebra.backend.tidy(t)),
            )
            for name, t in parameters.items()
        )
        return first, second, third

    def __matmul__(self, other: Moebius) -> Moebius:
        if not isinstance(other, Moebius):
            raise InvalidTypeError(f"expected a Moebius to compose with, got {describe(other)}")
        self._check_plane(other._plane)
        if self._shape or other._shape:
            common_shape(self._shape, other._shape)
            arrays = {**self._arrays, **other._arrays}
            return make_moebius(self._plane, second_forms.compose(self._map, other._map), arrays)
        return make_moebius(self._plane, second_forms.compose(self._map, other._map), shape=())

    def __pow__(self, exponent: int) -> Moebius:
        if not is_integer(exponent):
            raise InvalidTypeError(f"expected an integer exponent, got {describe(exponent)}")
        if self._shape and not exponent:
            return self @ self.inverse()
        return make_moebius(self._plane, second_forms.power(self._map, int(exponent)), self._arrays)

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Moebius):
            return NotImplemented
        if self._plane != other._plane:
            return False
        common_shape(self._shape, other._shape)
        if are_same_maps(self._map, other._map):
            return True
        # Different symbols may stand for equal arrays.
        return bool(self._arrays or other._arrays) and self.to("numeric") == other.to("numeric")

    def __repr__(self) -> str:
        try:
            return f"Moebius({self._plane}, {self.matrix})"
        except InvalidValueError:
            return f"<Moebius of {self._plane}, with entries beyond the range of floats>"

    def _repr_latex_(self) -> str | None:
        return None if self._shape or repr(self)[0] == "<" else f"${write_map(self._shown())}$"

    def __getstate__(self) -> dict[str, Any]:
        g = with_each(self._map, self._map.algebra.scalars.export)
        return {
            "version": _VERSION,
            "plane": self._plane,
            "entries": [entry.map(dump_scalar).terms for entry in g.entries],
            "determinant": dump_scalar(g.det),
            "arrays": [tuple(map(dump_scalar, pair)) for pair in self._arrays.items()],
            "parameter": dump_scalar(self._parameter),
        }

    def __setstate__(self, state: dict[str, Any]) -> None:
        state = up_to_date(Moebius, state, _VERSION)
        algebra, t = algebra_of_plane(state["plane"]), load_scalar(state["parameter"])
        a, b, c, d = (Element(algebra, terms) for terms in state["entries"])
        load = partial(load_coefficient, algebra.scalars)
        g = with_each(Matrix(a, b, c, d, state["determinant"]), load)
        arrays = {load_scalar(symbol): load_scalar(array) for symbol, array in state["arrays"]}
        vars(self).update(vars(make_moebius(state["plane"], g, arrays, t)))

    def _at_infinity(self) -> Any:
        try:
            return at_points(group.image_of_infinity, self._map, [0, 0], self._arrays, self._shape)
        except ZeroDivisionError:
            raise pole(math.inf) from None

    def _shown(self) -> Matrix:
        g = self._map.carrying(None)
        return g.form(tuple(in_proportion(g.values, "a matrix")))

    def _single(self, wanted: str) -> Matrix:
        if self._shape:
            raise InvalidValueError(f"expected one map for {wanted}, got an array of them")
        return self._map

    def _check_plane(self, other: Plane) -> None:
        if other is not self._plane and other != self._plane:
            raise InvalidValueError(f"expected an object of {self._plane}, got one of {other}")


def make_moebius(
    plane: Plane,
    g: Matrix,
    arrays: Bindings | None = None,
    parameter: Scalar | None = None,
    shape: tuple[int, ...] | None = None,
) -> Moebius:
    """Wrap a matrix that is a Möbius matrix by construction."""
    shape = shape_of_values([*g.values, *(arrays or {}).values()]) if shape is None else shape
    h = object.__new__(Moebius)
    h._plane, h._map, h._shape, h._parameter = plane, g, shape, parameter
    h._arrays = arrays or {}
    return h


def matrix_and_arrays(g: Moebius) -> tuple[Matrix, Bindings]:
    """Undo `make_moebius`."""
    return g._map, g._arrays  # noqa: SLF001
