"""Möbius maps of a plane, as elements of a group."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import partial
from typing import Any, TypeAlias, TypeVar, overload

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.multivector import Multivector, wrap
from cayleyviz.algebra.numpy_protocols import array_function, array_ufunc
from cayleyviz.algebra.substitutions import read_substitutions
from cayleyviz.backends.registry import NUMERIC
from cayleyviz.errors import InvalidValueError, pole, wrong_type, wrong_value
from cayleyviz.geometry import conversions
from cayleyviz.geometry.base import BasePlane, algebra_of_plane, check_plane
from cayleyviz.geometry.cycle import Cycle, image_of_cycle
from cayleyviz.geometry.maps import dynamics, entries, flows, group, second_forms
from cayleyviz.geometry.maps.composition import compose, power, rescaled
from cayleyviz.geometry.maps.subgroups import Generator, iwasawa_factors
from cayleyviz.geometry.notation import write_map
from cayleyviz.geometry.numbers import Point, parts, squared_modulus
from cayleyviz.geometry.old_formats import read_old_map
from cayleyviz.geometry.path import Path, image_of_path
from cayleyviz.geometry.points import (
    Points,
    are_complex,
    at_points,
    has_complex,
    imaginary_unit,
    is_infinity,
    needs_a_list,
    read_complex,
    read_reals,
    shown_points,
)
from cayleyviz.kernels.formulas import is_zero
from cayleyviz.kernels.records import with_each
from cayleyviz.kernels.rows import shape_of_values
from cayleyviz.scalars.floats import common_shape, numeric_array, to_wide
from cayleyviz.scalars.protocol import Array, Bindings, Real, Scalar, Shape, is_integer
from cayleyviz.scalars.wide import in_proportion, narrow
from cayleyviz.storage import State, dump_scalar, load_coefficient, load_scalar, read_version

#: Format 2 allows None for a determinant that is not real. Format 3 adds what `sl2` was given.
_VERSION = 3

#: The parameter of a flow: one real number, or many.
Times: TypeAlias = Real | Sequence[Real] | Array
#: What a map takes to another of its own type.
Movable = TypeVar("Movable", bound=Cycle | Path)


class Moebius:
    """The map ``x ↦ (a x + b)(c x + d)⁻¹`` of a plane.

    `Plane.sl2`, `Plane.subgroup` and `Plane.cayley` make the usual ones. Call a map to move points,
    cycles and paths. ``g @ h`` applies h and then g, and ``g ** t`` is the flow through g.

    Parameters
    ----------
    plane : Plane
        The plane that is mapped.
    matrix : 2×2 matrix of Multivector or numbers
        ``[[a, b], [c, d]]`` over ``plane.units``: even on one diagonal, vectors on the other, and
        with ``a d* - b c*`` invertible.

    Raises
    ------
    TypeError
        If `plane` is no `Plane`, or an entry is neither a number nor a multivector.
    ValueError
        If the matrix has no inverse, or does not map the plane to itself.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> plane = cv.Plane("hyperbolic")
    >>> e0, e1 = plane.units
    >>> g = cv.Moebius(plane, [[1, e1], [0, 1]]) @ plane.subgroup("N", 2)
    >>> g([0, 0]), g.inverse()([2, 1]), (g**3)(1j)
    ([2.0, 1.0], [0.0, 0.0], (6+4j))
    """

    __array_function__ = array_function
    __array_ufunc__ = array_ufunc
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, plane: BasePlane, matrix: Sequence[Sequence[Any]] | Array) -> None:
        check_plane(plane)
        self._initialise(plane, entries.read_units(plane, matrix), {}, None, (), shape=())

    def _initialise(
        self,
        plane: BasePlane,
        g: Matrix,
        arrays: Bindings,
        parameter: Scalar | None,
        given: Sequence[Any],
        shape: Shape | None = None,
    ) -> None:
        """The rest of the constructor, which computed and unpickled maps go through too."""
        self._plane = plane
        self._map = g
        # On the symbolic backend, the arrays that symbols in the matrix stand for.
        self._arrays = arrays
        self._parameter = parameter
        # The entries that `Plane.sl2` was given. The matrix may be a multiple of real determinant.
        self._given = given
        if shape is None:
            shape = shape_of_values([*g.values, *arrays.values()])
        self._shape = shape

    @property
    def plane(self) -> Any:
        """The `Plane` that is mapped."""
        return self._plane

    @property
    def matrix(self) -> list[list[Multivector]]:
        """The Clifford matrix ``[[a, b], [c, d]]``, which the map fixes only up to a factor.

        Raises
        ------
        ValueError
            If no multiple of it fits floats, as may happen after a very long product.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic", backend="symbolic").sl2([[1, 2], [3, 7]]).matrix
        [[1, 2*e0], [-3*e0, 7]]
        """
        a, b, c, d = map(wrap, self._shown_matrix().entries)
        return [[a, b], [c, d]]

    @property
    def coefficients(self) -> list[list[Any]]:
        """The numbers ``[[a, b], [c, d]]`` of ``z ↦ (a z + b)/(c z + d)``.

        For a map from `Plane.sl2` they are those that it was given; else any multiple may come.

        Raises
        ------
        ValueError
            If the map reverses orientation. `matrix` serves for those.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").subgroup("N", 2).coefficients
        [[1.0, 2.0], [0.0, 1.0]]
        """
        if group.is_odd(self._map):
            raise wrong_value("a map that keeps orientation", self, "see .matrix")
        if self._arrays:
            return self.to(NUMERIC).coefficients
        backend = self._map.algebra.backend

        def joined(u: Any, v: Any) -> Any:
            imaginary = 0 if is_zero(v) else imaginary_unit(backend) * backend.export(v)
            return backend.export(u) + imaginary

        a, b, c, d = (joined(u, v) for u, v in self._numbers())
        return [[a, b], [c, d]]

    @property
    def parameter(self) -> Any:
        """The t of a map from `Plane.subgroup` or `iwasawa`; None for a product or any other map.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").subgroup("K", 0.5).parameter
        0.5
        """
        return self._parameter

    @property
    def shape(self) -> Shape:
        """The shape of an array of maps, as an array of parameters gives it; ``()`` for one map.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").subgroup("K", [0.1, 0.2, 0.3]).shape
        (3,)
        """
        return self._shape

    @property
    def kind(self) -> str:
        """``"identity"``, ``"elliptic"``, ``"parabolic"``, ``"hyperbolic"`` or ``"loxodromic"``.

        It goes by trace² / det: elliptic from 0 up to 4, parabolic at 4, hyperbolic above, and
        loxodromic for any other value.

        Raises
        ------
        ValueError
            For an array of maps, a map that reverses orientation, or one whose kind depends on its
            symbols or is lost to rounding.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> [plane.subgroup(name, 1).kind for name in "ANK"]
        ['hyperbolic', 'parabolic', 'elliptic']
        """
        return dynamics.kind(self._single("a kind"))

    @property
    def fixed_points(self) -> list[Any]:
        """The fixed points ``(u, v)`` in ascending order, and then ``math.inf`` if that is fixed.

        Raises
        ------
        ValueError
            For an array of maps, a map that fixes a whole curve, a symbol for σ, or an answer that
            depends on the sign of an expression.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").sl2([[2, 1], [0, 1]]).fixed_points
        [(-1.0, 0.0), inf]
        """
        g = self._single("fixed points")
        finite = shown_points(g.algebra.backend, dynamics.fixed_points(g))
        return [*finite, math.inf] if group.fixes_infinity(g) else finite

    @overload
    def __call__(self, points: Movable) -> Movable: ...
    @overload
    def __call__(self, points: Array) -> Array: ...
    @overload
    def __call__(self, points: Sequence[Movable]) -> list[Movable]: ...
    @overload
    def __call__(self, points: Points) -> Any: ...
    def __call__(self, points: Any) -> Any:
        """Map a point, an array of points, a cycle, a path, or a list of those.

        Parameters
        ----------
        points : point, array_like, Cycle, Path or list
            A point is ``[u, v]``, ``u + vj`` or ``math.inf``. Many are an ``(..., 2)`` or a complex
            array, which broadcasts against an array of maps.

        Returns
        -------
        list, complex number, numpy.ndarray, Cycle or Path
            The image, in the same form. An array has NaN at poles. ``math.inf`` gives ``[u, v]``,
            or itself if it is fixed; among complex numbers its image is one too.

        Raises
        ------
        ZeroDivisionError
            If a single point is a pole, so that its image is not finite.
        ValueError
            If the points have another shape, a cycle or a path lies in another plane, or it meets
            an array of maps.

        Examples
        --------
        >>> import cayleyviz as cv, math, numpy as np
        >>> plane = cv.Plane("elliptic")
        >>> g = plane.sl2([[1, -1j], [1, 1j]])
        >>> g(3j), g([0, 3]), g(math.inf)
        ((0.5+0j), [0.5, 0.0], [1.0, 0.0])
        >>> g(np.array([1j, -1j]))
        array([ 0. +0.j, nan+nanj])
        >>> g(plane.cycle(0, 0, 1, 0))
        <Cycle: circle about (0, 0) of radius 1, in the elliptic plane>
        """
        if isinstance(points, Cycle):
            self._check_same_plane(points.plane)
            return image_of_cycle(points, self._single("a cycle"))
        if isinstance(points, Path):
            self._check_same_plane(points.plane)
            self._single("a path")
            return image_of_path(points, self)
        if isinstance(points, (list, tuple)):
            if not points or isinstance(points[0], (Cycle, Path)):
                return [self(figure) for figure in points]
            if not self._shape and are_complex(points):
                return self._map_numbers(points)
            if not self._shape and needs_a_list(points):
                return self._map_pairs(points)
        elif is_infinity(points):
            return self._image_of_infinity(like=[0, 0])

        images = at_points(second_forms.image, self._map, points, self._arrays, self._shape)
        if type(images) is np.ndarray and images.dtype == complex:
            return self._with_images_of_infinity(images, np.isinf(numeric_array(points)))
        return images

    def _map_numbers(self, points: Sequence[Any]) -> list[Any]:
        """Map a list of points u + vj, among which ``math.inf`` may stand."""
        return [self._image_of_infinity(like=0j) if is_infinity(z) else self(z) for z in points]

    def _map_pairs(self, points: Sequence[Any]) -> list[Any]:
        """Map pairs one by one. The images are lists if any pair is a list, and else tuples."""
        pair = list if any(type(point) is list for point in points) else tuple
        return [image if is_infinity(image) else pair(image) for image in map(self, points)]

    def _image_of_infinity(self, like: Any) -> Any:
        """Give the image of infinity, in the form of a sample point."""
        if group.fixes_infinity(self._map):
            return math.inf
        _, _, c, _ = self._map.entries
        if not self._shape and squared_modulus(c) == 0:
            raise pole(math.inf)
        return at_points(group.image_of_infinity, self._map, like, self._arrays, self._shape)

    def _with_images_of_infinity(self, images: Array, is_infinite: Array) -> Array:
        """Fill in a complex array of images where the points were infinite."""
        if not is_infinite.any():
            return images
        g, _ = matrix_and_arrays(self.to(NUMERIC))
        _, _, c, _ = g.entries
        is_affine = sum(abs(narrow(x)) for x in c.values) == 0
        limit = at_points(group.image_of_infinity, g, np.array(0j))
        return np.where(is_infinite, np.where(is_affine, math.inf, limit), images)

    @overload
    def jacobian(self, points: Array) -> Array: ...
    @overload
    def jacobian(self, points: Points) -> Any: ...
    def jacobian(self, points: Points) -> Any:
        """Return the matrix of derivatives ``J[i, j] = ∂image_i / ∂x_j``.

        Parameters
        ----------
        points : point or array_like
            ``[u, v]``, ``u + vj``, an ``(..., 2)`` array or a complex array.

        Returns
        -------
        list of lists or numpy.ndarray
            Two rows for one point; else an ``(..., 2, 2)`` array, with NaN at poles.

        Raises
        ------
        ZeroDivisionError
            If a single point is a pole.
        ValueError
            If the points have another shape.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic", backend="symbolic").sl2([[2j, 0], [0, 1]]).jacobian([1, 1])
        [[0, -2], [2, 0]]
        """
        flat = at_points(group.jacobian, self._map, points, self._arrays, self._shape)
        if isinstance(flat, list):
            return [flat[:2], flat[2:]]
        return flat.reshape(*flat.shape[:-1], 2, 2)

    def inverse(self) -> Moebius:
        """Return the map that undoes this one.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").subgroup("N", 2).inverse()(3 + 1j)
        (1+1j)
        """
        return make_moebius(self._plane, group.inverse(self._map), self._arrays, shape=self._shape)

    def to(self, backend: str) -> Moebius:
        """Return the same map on another backend.

        Parameters
        ----------
        backend : {"numeric", "symbolic"}
            Floats become the decimals that they print as, and exact values are rounded.

        Returns
        -------
        Moebius

        Raises
        ------
        TypeError
            If a map with symbols is to become numeric. Use `subs` or `lambdify` for that.
        ValueError
            If there is no such backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.Plane("elliptic").subgroup("N", 0.1).to("symbolic")([0, 1])
        [1/10, 1]
        """
        if isinstance(backend, str) and backend == self._plane.backend:
            return self
        plane = self._plane._replace(backend=backend)
        algebra = algebra_of_plane(plane)
        if algebra.scalars.exact:
            g, arrays = conversions.to_exact(self._map, algebra)
            return make_moebius(plane, g, arrays, given=self._given)

        expressions = conversions.expressions_of(self._map)
        if self._arrays:
            from cayleyviz.kernels.evaluation import Evaluator

            values = Evaluator(expressions)(self._arrays)
        else:
            values = list(map(to_wide, expressions))
        g = rescaled(conversions.to_numeric(self._map, algebra, values))
        return make_moebius(plane, g, given=self._given)

    def subs(self, *substitutions: Any) -> Moebius:
        """Substitute for symbols, σ among them.

        Parameters
        ----------
        *substitutions
            As in SymPy: ``old, new``, a dictionary, or a list of pairs.

        Returns
        -------
        Moebius
            A map on the same backend. A numeric one has no symbols, and comes back as it is.

        Raises
        ------
        ValueError
            If the matrix is then singular, an entry is not real and finite, or σ is not valid.

        Examples
        --------
        >>> import cayleyviz as cv, sympy
        >>> t = sympy.Symbol("t", real=True)
        >>> cv.Plane("elliptic", backend="symbolic").subgroup("N", t).subs(t, 2)([0, 1])
        [2, 1]
        """
        pairs = read_substitutions(substitutions)
        backend = self._map.algebra.backend
        if not backend.exact:
            return self
        plane = conversions.substitute_in_plane(self._plane, pairs)
        g = conversions.substitute_in_figure(self._map, plane, pairs)
        g = entries.checked(g, substitutions, "a substitution that leaves the matrix invertible")
        parameter = self._parameter
        if parameter is not None and not self._shape:
            parameter = backend.export(conversions.substitute(backend, parameter, pairs))
        return make_moebius(plane, g, self._arrays, parameter)

    def iwasawa(self) -> tuple[Moebius, Moebius, Moebius]:
        """Split the map of a real matrix into a dilation, a shift and a rotation.

        Returns
        -------
        a, n, k : Moebius
            The maps from the subgroups A, N and K whose product ``a @ n @ k`` is this one. Each
            has its t as `parameter`.

        Raises
        ------
        ValueError
            If this is not the map of a real matrix with a positive determinant.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> g = cv.Plane("elliptic", backend="symbolic").sl2([[2, 3], [5, 8]])
        >>> a, n, k = g.iwasawa()
        >>> a @ n @ k == g, a.parameter, n.parameter, k.parameter
        (True, -log(89)/2, 34, -atan(5/8))
        """
        factors = iwasawa_factors(self._map)
        if factors is None:
            raise wrong_value("the map of a real matrix", self)
        a, n, k = (make_moebius(self._plane, g, self._arrays, t) for g, t in factors)
        return a, n, k

    def __matmul__(self, other: Moebius) -> Moebius:
        """Compose: ``g @ h`` is the map that applies h, and then g.

        Parameters
        ----------
        other : Moebius
            A map of the same plane. Arrays of maps broadcast.

        Returns
        -------
        Moebius

        Raises
        ------
        TypeError
            If `other` is no map.
        ValueError
            If the planes or the shapes do not match, or two long numeric products nearly undo each
            other, so that no digit is left. In an array, such a map is NaN instead.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> double, shift = plane.sl2([[2, 0], [0, 1]]), plane.subgroup("N", 1)
        >>> (double @ shift)(1j), (shift @ double)(1j)
        ((2+2j), (1+2j))
        """
        if not isinstance(other, Moebius):
            raise wrong_type("a Moebius to compose with", other)
        if other._plane is not self._plane:
            self._check_same_plane(other._plane)
        if not self._shape and not other._shape:
            return make_moebius(self._plane, compose(self._map, other._map), shape=())
        shape = common_shape(self._shape, other._shape)
        arrays = self._arrays | other._arrays
        return make_moebius(self._plane, compose(self._map, other._map), arrays, shape=shape)

    def __pow__(self, exponent: Times) -> Moebius:
        """Repeat the map, or follow the flow through it: ``g ** t``.

        Parameters
        ----------
        exponent : real number, sympy.Expr or array_like
            A whole number repeats the map, or its inverse. Any other t gives the map that does the
            fraction t of this one, by the shorter way round.

        Returns
        -------
        Moebius
            The power, or an array of maps with the shape of `exponent`.

        Raises
        ------
        ValueError
            If the exponent is not whole, and this is an array of maps or one that lies on no flow,
            such as a reflection.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> g = cv.Plane("elliptic").sl2([[1, 4], [0, 1]])
        >>> (g**-2)(1j), (g**0.5)(1j)
        ((-8+1j), (2+1j))
        """
        count = _whole_number(exponent)
        if count is None:
            return self._flow(exponent)
        if count == 0 and self._shape:
            return self @ self.inverse()  # identities in the same shape
        return make_moebius(self._plane, power(self._map, count), self._arrays, shape=self._shape)

    def _flow(self, t: Any) -> Moebius:
        if not self._shape and dynamics.is_identity(self._map):
            # The identity has no generator. Any subgroup at t = 0 gives it in the right shape.
            shifts = Generator.read(self._map.algebra, "N")
            return flow_at(self._plane, shifts, np.zeros(np.shape(t)))
        return flow_at(self._plane, generator_of_map(self._plane, self), t)

    def __eq__(self, other: object) -> bool:
        """Tell whether `other` is the same map of the same plane, whatever its matrix's factor.

        Numeric maps need agree only to about 1e-12. Arrays of maps broadcast, and must agree
        throughout; shapes that do not broadcast raise ``ValueError``.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> plane = cv.Plane("elliptic")
        >>> plane.sl2([[2, 6], [0, 2]]) == plane.subgroup("N", 3)
        True
        """
        if not isinstance(other, Moebius):
            return NotImplemented
        if self._plane is not other._plane and self._plane != other._plane:
            return False
        common_shape(self._shape, other._shape)
        if second_forms.are_same_maps(self._map, other._map):
            return True
        if self._arrays or other._arrays:  # different symbols may stand for equal arrays
            return self.to(NUMERIC) == other.to(NUMERIC)
        return False

    def __repr__(self) -> str:
        if has_complex(self._given):
            return f"{self._plane}.sl2({self.coefficients})"
        if self._exceeds_floats():
            return f"<Moebius of {self._plane}, with entries beyond the range of floats>"
        return f"Moebius({self._plane}, {self.matrix})"

    def _latex(self, printer: object) -> str:
        return write_map(self._single("a formula"), self._numbers())

    def _repr_latex_(self) -> str | None:
        """Give a notebook the formula of one map, if floats can hold its entries."""
        if self._shape:
            return None
        if not has_complex(self._given) and self._exceeds_floats():
            return None
        return f"${self._latex(None)}$"

    def __getstate__(self) -> State:
        g = with_each(self._map, self._map.algebra.scalars.export)
        given = [x for row in self.coefficients for x in row] if self._given else []
        return {
            "version": _VERSION,
            "plane": self._plane,
            "determinant": dump_scalar(g.det),
            "entries": [entry.map(dump_scalar).terms for entry in g.entries],
            "arrays": [(dump_scalar(symbol), dump_scalar(x)) for symbol, x in self._arrays.items()],
            "given": [dump_scalar(x) for x in given],
            "parameter": dump_scalar(self._parameter),
        }

    def __setstate__(self, state: State) -> None:
        read_version(state, _VERSION)
        algebra = algebra_of_plane(state["plane"])
        stored = [Element(algebra, terms) for terms in state["entries"]]
        load = partial(load_coefficient, algebra.scalars)
        self._initialise(
            state["plane"],
            with_each(Matrix(*stored, det=state["determinant"]), load),
            arrays={load_scalar(symbol): load_scalar(x) for symbol, x in state["arrays"]},
            parameter=load_scalar(state["parameter"]),
            given=[load_scalar(x) for x in state.get("given", ())],
        )

    def _shown_matrix(self) -> Matrix:
        """The entries alone, scaled if floats cannot hold them otherwise."""
        g = self._map.carrying(None)
        return g.form(tuple(in_proportion(g.values, "a matrix")))

    def _exceeds_floats(self) -> bool:
        """Tell whether the entries are too far apart for any multiple of them to fit floats."""
        try:
            self._shown_matrix()
        except InvalidValueError:
            return True
        return False

    def _numbers(self) -> list[Point]:
        """The two parts of each of a, b, c and d."""
        if self._given:
            return [read_complex(self._map.algebra.backend, x) for x in self._given]
        return [parts(z.tidied()) for z in group.numbers_of(self._shown_matrix())]

    def _single(self, wanted: str) -> Matrix:
        """Return the matrix, for something that an array of maps does not have."""
        if self._shape:
            raise InvalidValueError(f"expected one map for {wanted}, got an array of them")
        return self._map

    def _check_same_plane(self, other: BasePlane) -> None:
        if other is not self._plane and other != self._plane:
            raise InvalidValueError(f"expected an object of {self._plane}, got one of {other}")


def make_moebius(
    plane: BasePlane,
    g: Matrix,
    arrays: Bindings | None = None,
    parameter: Scalar | None = None,
    given: Sequence[Any] = (),
    shape: Shape | None = None,
) -> Moebius:
    """Wrap the result of a formula, which needs none of the constructor's reading and checking."""
    moebius = object.__new__(Moebius)
    moebius._initialise(plane, g, arrays or {}, parameter, given, shape)
    return moebius


def matrix_and_arrays(g: Moebius) -> tuple[Matrix, Bindings]:
    """Give a map's matrix, and the arrays that symbols in it stand for."""
    return g._map, g._arrays  # noqa: SLF001


def generator_of_map(plane: BasePlane, g: Moebius) -> Generator:
    """Find the generator of the flow that reaches a map at t = 1, on the plane's backend."""
    if g.plane.sigma != plane.sigma or g.shape:
        raise wrong_value(f"one map of {plane} for a flow", g)
    matrix, _ = matrix_and_arrays(g.to(plane.backend))
    return Generator.of(flows.logarithm(matrix))


def flow_at(plane: BasePlane, generator: Generator, t: Times) -> Moebius:
    """Make the map exp(t X), or an array of them."""
    backend = generator.matrix.algebra.backend
    if isinstance(t, (list, tuple)):
        t = numeric_array(t)
    if not isinstance(t, np.ndarray) or t.ndim == 0:
        (value,) = read_reals(backend, [t])
        return make_moebius(plane, generator.exponential(value), parameter=backend.export(value))

    if t.dtype.kind == "c":
        raise InvalidValueError("expected real parameters t, got complex numbers")
    value, arrays = backend.bind(t)
    parameter = backend.export(value)
    if arrays:  # a symbol stands for the array
        parameter = arrays[parameter]
    return make_moebius(plane, generator.exponential(value, arrays), arrays, parameter)


def _whole_number(exponent: Any) -> int | None:
    """Read an integer, or a float that is one. Anything else gives None."""
    if is_integer(exponent) or (isinstance(exponent, float) and exponent.is_integer()):
        return int(exponent)
    return None


def _restore(
    plane: BasePlane, rows: list[list[Multivector]], arrays: Bindings, parameter: Scalar | None
) -> Moebius:
    """Open a map that release 0.1 pickled. Those pickles call this function by its name."""
    g = read_old_map(plane, rows, is_from_subgroup=parameter is not None)
    return make_moebius(plane, g, arrays, parameter)
