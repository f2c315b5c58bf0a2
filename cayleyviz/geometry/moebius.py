"""Möbius maps of a plane, as elements of a group."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, TypeVar, overload

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.multivector import Multivector, wrap
from cayleyviz.algebra.numpy_protocols import array_function, array_ufunc
from cayleyviz.errors import InvalidValueError, pole, wrong_type, wrong_value
from cayleyviz.geometry import conversions, numbers
from cayleyviz.geometry import points as reading
from cayleyviz.geometry.base import algebra_of_plane
from cayleyviz.geometry.conversions import exported, rebuilt
from cayleyviz.geometry.cycle import Cycle, moved
from cayleyviz.geometry.maps import dynamics, entries, group, second_forms, subgroups
from cayleyviz.geometry.maps.second_forms import are_same_maps, rescaled
from cayleyviz.geometry.notation import write_map
from cayleyviz.geometry.old_formats import read_old_map
from cayleyviz.geometry.path import Path, image_of
from cayleyviz.geometry.points import PointLike, are_complex, at_points, is_infinity, needs_a_list
from cayleyviz.kernels.formulas import is_zero
from cayleyviz.kernels.records import with_each
from cayleyviz.kernels.rows import shape_of_values
from cayleyviz.scalars.floats import common_shape, numeric_array, to_wide
from cayleyviz.scalars.protocol import Array, Bindings, Expr, Real, Scalar, Shape, is_integer
from cayleyviz.scalars.wide import in_proportion, narrow
from cayleyviz.storage import dump_scalar, load_coefficient, load_scalar, read_version

if TYPE_CHECKING:
    from cayleyviz.geometry.plane import Plane


#: Format 2 allows None for a determinant that is not real. Format 3 adds what `sl2` was given.
_VERSION = 3
Whole = TypeVar("Whole", Cycle, Path, Array)
Item = TypeVar("Item", Cycle, Path, float, complex)


class Moebius:
    """The map ``x ↦ (a x + b)(c x + d)⁻¹`` of a plane.

    >>> plane = cv.Plane("hyperbolic")
    >>> e0, e1 = plane.units
    >>> g = cv.Moebius(plane, [[1, e1], [0, 1]]) @ plane.subgroup("N", 2)
    >>> g([0, 0]), g.inverse()([2, 1]), (g**3)(1j)
    ([2.0, 1.0], [0.0, 0.0], (6+4j))

    `Plane.subgroup`, `Plane.sl2` and `Plane.cayley` make the usual ones. ``g @ h`` applies ``h``
    first, and ``g ** t`` is the flow through g, for a real t or an array. ``g == h`` holds if
    they are one map; on the numeric backend, to about 1e-12.

    `matrix` is ``[[a, b], [c, d]]`` over ``plane.units``: even on one diagonal, vectors on the
    other, and with ``a d* - b c*`` invertible.
    """

    __array_function__, __array_ufunc__ = array_function, array_ufunc
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, plane: Plane, matrix: Sequence[Sequence[Any]] | Array) -> None:
        if not hasattr(plane, "units"):
            raise wrong_type("a Plane", plane)
        self._plane, self._map = plane, entries.read_units(plane, matrix)
        self._shape: Shape = ()
        self._parameter: Scalar | None = None
        # On the symbolic backend, the arrays that symbols in the matrix stand for.
        self._arrays: Bindings = {}
        # What `Plane.sl2` was given. The matrix may be a multiple, whose determinant is real.
        self._given: Sequence[Any] = ()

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
    def coefficients(self) -> list[list[Scalar]]:
        """``[[a, b], [c, d]]`` as `Plane.sl2` takes them, and for its maps as it was given them."""
        if group.is_odd(self._map):
            raise wrong_value("a map that keeps orientation", self, "see .matrix")
        g = self.to("numeric") if self._arrays else self
        backend = algebra_of_plane(g.plane).backend
        export, unit = backend.export, backend.export(backend.coerce(1j))
        a, b, c, d = (export(u) + (0 if is_zero(v) else unit * export(v)) for u, v in _numbers(g))
        return [[a, b], [c, d]]

    @property
    def parameter(self) -> Real | Array | None:
        """The t of a map from `Plane.subgroup` or `iwasawa`; None for any other."""
        return self._parameter

    @property
    def shape(self) -> Shape:
        """The shape of an array of maps, as an array of parameters gives it; ``()`` for one map."""
        return self._shape

    @property
    def kind(self) -> str:
        """One of identity, elliptic, parabolic, hyperbolic and loxodromic, by the trace."""
        return dynamics.kind(self._single("a kind"))

    @property
    def fixed_points(self) -> list[tuple[Real, Real] | float]:
        """The isolated fixed points in ascending order, and then ``math.inf`` if that is fixed.

        >>> cv.Plane("elliptic").sl2([[2, 1], [0, 1]]).fixed_points
        [(-1.0, 0.0), inf]
        """
        g = self._single("fixed points")
        finite = reading.shown_points(g.algebra.backend, dynamics.fixed_points(g))
        return [*finite, *[math.inf] * group.fixes_infinity(g)]

    @overload
    def __call__(self, points: Whole) -> Whole: ...
    @overload
    def __call__(self, points: Sequence[Item]) -> list[Item]: ...
    @overload
    def __call__(self, points: Sequence[Sequence[float]]) -> Array: ...
    @overload
    def __call__(self, points: float) -> complex | list[float]: ...
    @overload
    def __call__(self, points: complex) -> complex: ...
    @overload
    def __call__(self, points: Sequence[Expr] | Expr) -> list[Expr] | Expr: ...
    def __call__(self, points: Any) -> Any:
        """Map a point, an array of points, a `Cycle`, a `Path`, or a list of cycles and paths.

        A point is ``[u, v]`` or ``u + vj``, and its image has the same form. One point raises
        ``ZeroDivisionError`` at a pole. An ``(..., 2)`` or complex array gives an array with NaN
        at poles; it broadcasts against an array of parameters. ``math.inf`` gives ``[u, v]``, or
        itself if it is fixed; among complex numbers its image is one too.
        """
        if isinstance(points, (Cycle, Path)):
            self._check_plane(points.plane)
            g = self._single("a cycle" if isinstance(points, Cycle) else "a path")
            return moved(points, g) if isinstance(points, Cycle) else image_of(points, self)
        if isinstance(points, list | tuple):
            if not points or isinstance(points[0], Cycle | Path):
                return [self(x) for x in points]
            if not self._shape and are_complex(points):
                return [self._at_infinity(0j) if is_infinity(x) else self(x) for x in points]
            if not self._shape and needs_a_list(points):
                form: Any = list if list in map(type, points) else tuple
                return [y if is_infinity(y) else form(y) for y in map(self, points)]
        elif is_infinity(points):
            return self._at_infinity([0, 0])
        images = at_points(second_forms.image, self._map, points, self._arrays, self._shape)
        is_complex = type(images) is np.ndarray and images.dtype == complex
        if is_complex and (is_far := np.isinf(numeric_array(points))).any():
            g = matrix_and_arrays(self.to("numeric"))[0]
            is_affine = sum(abs(narrow(x)) for x in g.entries[2].values) == 0
            far = at_points(group.image_of_infinity, g, np.array(0j))
            return np.where(is_far, np.where(is_affine, math.inf, far), images)
        return images

    def _at_infinity(self, origin: Any) -> Any:
        """Give the image of infinity in the form of this origin."""
        if group.fixes_infinity(self._map):
            return math.inf
        if not self._shape and numbers.squared_modulus(self._map.entries[2]) == 0:
            raise pole(math.inf)
        return at_points(group.image_of_infinity, self._map, origin, self._arrays, self._shape)

    @overload
    def jacobian(self, points: Array) -> Array: ...
    @overload
    def jacobian(self, points: Sequence[Real] | complex) -> list[list[Real]]: ...
    def jacobian(self, points: PointLike) -> list[list[Real]] | Array:
        """Return ``J[i, j] = ∂image_i / ∂x_j``: nested lists for a point, else ``(..., 2, 2)``."""
        x = at_points(group.jacobian, self._map, points, self._arrays, self._shape)
        return [x[:2], x[2:]] if isinstance(x, list) else x.reshape(*x.shape[:-1], 2, 2)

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
            return make_moebius(plane, *conversions.to_exact(self._map, algebra), given=self._given)
        from cayleyviz.kernels.evaluation import Evaluator

        formulas = conversions.formulas_of(self._map)
        values = Evaluator(formulas)(self._arrays) if self._arrays else [*map(to_wide, formulas)]
        g = rescaled(conversions.to_numeric(self._map, algebra, values))
        return make_moebius(plane, g, given=self._given)

    def subs(self, *substitutions: Any) -> Moebius:
        """Substitute for symbols, σ among them, as `Multivector.subs` does."""
        plane, substitute = conversions.substitution(self._plane, substitutions)
        if substitute is None:
            return self
        algebra, t = algebra_of_plane(plane), self._parameter
        g = rebuilt(self._map, algebra, map(substitute, exported(self._map)))
        g = entries.checked(g, substitutions, "a substitution that leaves the matrix invertible")
        t = t if t is None or self._shape else algebra.backend.export(substitute(t))
        return make_moebius(plane, g, self._arrays, t)

    def iwasawa(self) -> tuple[Moebius, Moebius, Moebius]:
        """Split a real matrix of positive determinant into its factors from A, N and K.

        >>> h = cv.Plane("elliptic", backend="symbolic").sl2([[2, 3], [5, 8]])
        >>> a, n, k = h.iwasawa()
        >>> a @ n @ k == h, a.parameter, n.parameter, k.parameter
        (True, -log(89)/2, 34, -atan(5/8))
        """
        if (factors := subgroups.iwasawa_factors(self._map)) is None:
            raise wrong_value("the map of a real matrix", self)
        a, n, k = (make_moebius(self._plane, g, self._arrays, t) for g, t in factors)
        return a, n, k

    def __matmul__(self, other: Moebius) -> Moebius:
        if not isinstance(other, Moebius):
            raise wrong_type("a Moebius to compose with", other)
        self._check_plane(other._plane)
        shape = (self._shape or other._shape) and common_shape(self._shape, other._shape)
        product = second_forms.compose(self._map, other._map)
        return make_moebius(self._plane, product, self._arrays | other._arrays, shape=shape)

    def __pow__(self, exponent: Any) -> Moebius:
        if not (is_integer(exponent) or (isinstance(exponent, float) and exponent % 1 == 0)):
            if not self._shape and dynamics.is_identity(self._map):
                return self._plane.subgroup("N", np.zeros(np.shape(exponent)))
            return self._plane.subgroup(self, exponent)
        if not (exponent := int(exponent)) and self._shape:
            return self @ self.inverse()
        return make_moebius(self._plane, second_forms.power(self._map, exponent), self._arrays)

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
        if reading.has_complex(self._given):
            return f"{self._plane}.sl2({self.coefficients})"
        try:
            return f"Moebius({self._plane}, {self.matrix})"
        except InvalidValueError:
            return f"<Moebius of {self._plane}, with entries beyond the range of floats>"

    def _latex(self, printer: object) -> str:
        return write_map(self._single("a formula"), _numbers(self))

    def _repr_latex_(self) -> str | None:
        return None if self._shape or repr(self)[0] == "<" else f"${self._latex(None)}$"

    def __getstate__(self) -> dict[str, Any]:
        g = with_each(self._map, self._map.algebra.scalars.export)
        state = {"version": _VERSION, "plane": self._plane, "determinant": dump_scalar(g.det)}
        state["entries"] = [entry.map(dump_scalar).terms for entry in g.entries]
        state["arrays"] = [tuple(map(dump_scalar, pair)) for pair in self._arrays.items()]
        state["given"] = [dump_scalar(x) for row in self._given and self.coefficients for x in row]
        return state | {"parameter": dump_scalar(self._parameter)}

    def __setstate__(self, state: dict[str, Any]) -> None:
        read_version(state, _VERSION)
        algebra, t = algebra_of_plane(state["plane"]), load_scalar(state["parameter"])
        g = Matrix(*(Element(algebra, x) for x in state["entries"]), det=state["determinant"])
        g = with_each(g, partial(load_coefficient, algebra.scalars))
        arrays = {load_scalar(symbol): load_scalar(array) for symbol, array in state["arrays"]}
        given = list(map(load_scalar, state.get("given", ())))
        vars(self).update(vars(make_moebius(state["plane"], g, arrays, t, given=given)))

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


def _numbers(g: Moebius) -> list[Any]:
    """The two parts of each of a, b, c and d."""
    given = [reading.read_complex(g._map.algebra.backend, x) for x in g._given]  # noqa: SLF001
    return given or [numbers.parts(z.tidied()) for z in group.numbers_of(g._shown())]  # noqa: SLF001


def make_moebius(
    plane: Plane, g: Matrix, arrays: Any = None, t: Any = None, shape: Any = None, given: Any = ()
) -> Moebius:
    """Wrap a matrix that is a Möbius matrix by construction."""
    h = object.__new__(Moebius)
    h._plane, h._map, h._parameter, h._arrays, h._given = plane, g, t, arrays or {}, given
    h._shape = shape_of_values([*g.values, *h._arrays.values()]) if shape is None else shape
    return h


def _restore(plane: Plane, rows: Any, arrays: Bindings, parameter: Scalar | None) -> Moebius:
    """Open a map that release 0.1 pickled. Those pickles call this function by its name."""
    g = read_old_map(plane, rows, is_from_subgroup=parameter is not None)
    return make_moebius(plane, g, arrays, parameter)


def matrix_and_arrays(g: Moebius) -> tuple[Matrix, Bindings]:
    """Undo `make_moebius`."""
    return g._map, g._arrays  # noqa: SLF001
