"""Möbius maps of a plane, as elements of a group."""

from __future__ import annotations

from functools import cached_property
from typing import TYPE_CHECKING, Any

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.algebra.moebius import Action, balanced
from cayleyviz.algebra.multivector import Multivector, meet, wrap
from cayleyviz.algebra.points import check_broadcast
from cayleyviz.backends.protocol import Bindings, Scalar
from cayleyviz.backends.rounding import Rounded
from cayleyviz.backends.scalars import read_real
from cayleyviz.errors import InvalidTypeError, InvalidValueError, describe
from cayleyviz.geometry.cycle import Cycle, cycle_image
from cayleyviz.geometry.inputs import is_single, over_points, read_plane_points
from cayleyviz.geometry.matrices import E0, E01, ONE, Matrix
from cayleyviz.geometry.subgroups import Generator

if TYPE_CHECKING:
    from cayleyviz.geometry.plane import Plane

#: Two numeric maps are equal if one, undone by the other, is this close to the identity.
_EQUAL_WITHIN = 1e-12


class Moebius:
    """The map ``x ↦ (a x + b)(c x + d)⁻¹`` of a plane.

    >>> import cayleyviz as cv
    >>> plane = cv.Plane("hyperbolic")
    >>> e0, e1 = plane.units
    >>> g = cv.Moebius(plane, [[1, e1], [0, 1]]) @ plane.subgroup("N", 2)
    >>> g([0, 0]), g.inverse()([2, 1])
    ([2.0, 1.0], [0.0, 0.0])

    `Plane.subgroup`, `Plane.sl2` and `Plane.cayley` make the usual ones. ``g @ h`` applies ``h``
    first. ``g == h`` holds if the matrices agree up to a factor; on the numeric backend, to 1e-12.

    Parameters
    ----------
    plane
        The plane that is mapped.
    matrix
        ``[[a, b], [c, d]]`` over ``plane.units``: even on one diagonal, vectors on the other,
        and with ``a d* - b c*`` a scalar that is not zero.
    """

    __hash__ = None  # type: ignore[assignment]

    def __init__(self, plane: Plane, matrix: Any) -> None:
        if not hasattr(plane, "units"):
            raise InvalidTypeError(f"expected a Plane, got {describe(plane)}")
        self._plane = plane
        self._matrix = _read_matrix(plane, matrix)
        self._bindings: Bindings = {}
        self._parameter: Scalar = None

    @property
    def plane(self) -> Plane:
        """The plane that is mapped."""
        return self._plane

    @property
    def matrix(self) -> list[list[Multivector]]:
        """The Clifford matrix ``[[a, b], [c, d]]``, which the map fixes only up to a factor."""
        a, b, c, d = map(wrap, self._matrix)
        return [[a, b], [c, d]]

    @property
    def parameter(self) -> Scalar:
        """The t of a map from `Plane.subgroup` or `iwasawa`; None for any other."""
        return self._parameter

    def __call__(self, points: Any) -> Any:
        """Map a point, an ``(..., 2)`` array of points, or a `Cycle`.

        A list gives a list, and raises ``ZeroDivisionError`` at a pole. An array gives an array
        with NaN at poles; it broadcasts against an array of parameters.
        """
        if isinstance(points, Cycle):
            self._check_plane(points.plane)
            if self._shape:
                raise InvalidValueError("expected one map for a cycle, got an array of them")
            return cycle_image(points, self._tracked)
        if is_single(points) and not self._shape:
            return over_points(self._plane._backend, self._action.image, points)
        return self._action.on_array(read_plane_points(points))

    def jacobian(self, points: Any) -> Any:
        """Return ``J[i, j] = ∂image_i / ∂x_j``: nested lists for a list, else ``(..., 2, 2)``."""
        backend = self._plane._backend
        flat = over_points(backend, self._tracked.jacobian, points, self._bindings, self._shape)
        return (
            [flat[:2], flat[2:]] if isinstance(flat, list) else flat.reshape(*flat.shape[:-1], 2, 2)
        )

    def inverse(self) -> Moebius:
        """Return the map that undoes this one."""
        return make_moebius(self._plane, self._matrix.adjugate(), self._bindings)

    def to(self, backend: str) -> Moebius:
        """Return the same map on the ``"numeric"`` or the ``"symbolic"`` backend."""
        if backend == self._plane.backend:
            return self
        plane = type(self._plane)(self._plane.sigma, backend)
        bindings: dict[Any, Any] = {}

        def convert(value: Scalar) -> Scalar:
            if self._bindings:
                value = self._plane._backend.vectorize(lambda: [value], 0, self._bindings)()[
                    0
                ].value
            value, bound = plane._backend.bind(value)
            bindings.update(bound)
            return value

        entries = (Element(plane._algebra, entry.map(convert).terms) for entry in self._matrix)
        return make_moebius(plane, Matrix(*entries), bindings)

    def iwasawa(self) -> tuple[Moebius, Moebius, Moebius]:
        """Split a real matrix of positive determinant into its factors from A, N and K.

        >>> import cayleyviz as cv
        >>> h = cv.Plane("elliptic", backend="symbolic").sl2([[2, 3], [5, 8]])
        >>> a, n, k = h.iwasawa()
        >>> a @ n @ k == h, a.parameter, n.parameter, k.parameter
        (True, -log(89)/2, 34, -atan(5/8))
        """
        backend, matrix = self._plane._backend, self._tracked
        blades = (ONE, E0, E0, ONE)
        if any(entry.strays([blade]) for entry, blade in zip(matrix, blades, strict=True)):
            raise InvalidValueError(f"expected the map of a real matrix, got {describe(self)}")
        a, b, c, d = matrix.a[ONE], matrix.b[E0], -matrix.c[E0], matrix.d[ONE]
        determinant = backend.tidy(a * d - b * c)
        if backend.sign(determinant) in (-1, 0):
            raise InvalidValueError(f"expected a positive determinant, got {determinant}")
        parameters = {
            "A": -backend.call("log", backend.tidy((c * c + d * d) / determinant)) / 2,
            "N": backend.settle((a * c + b * d) / determinant),
            "K": backend.call("atan2", -c, d),
        }
        first, second, third = (
            make_moebius(
                self._plane,
                Generator.read(matrix.a.algebra, name).exponential(t),
                self._bindings,
                t,
            )
            for name, t in parameters.items()
        )
        return first, second, third

    def __matmul__(self, other: Moebius) -> Moebius:
        if not isinstance(other, Moebius):
            raise InvalidTypeError(f"expected a Moebius to compose with, got {describe(other)}")
        self._check_plane(other._plane)
        check_broadcast(self._shape, other._shape)
        with np.errstate(all="ignore"):
            product = (self._tracked @ other._tracked).map(Element.settled)
        return make_moebius(self._plane, product, {**self._bindings, **other._bindings})

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Moebius):
            return NotImplemented
        if self._plane != other._plane:
            return False
        check_broadcast(self._shape, other._shape)
        a, b, c, d = self._tracked @ other._tracked.adjugate()
        scalar = Element(a.algebra, {ONE: a[ONE]})
        rest = [x for entry in (a - scalar, b, c, d - scalar) for x in entry.terms.values()]
        backend, bindings = self._plane._backend, {**self._bindings, **other._bindings}
        if backend.exact and not bindings:
            return all(map(backend.is_zero, rest))
        size, *gaps = backend.vectorize(lambda: [a[ONE], *rest], 0, bindings)()
        return all(_is_negligible(gap, size) for gap in gaps)

    def __repr__(self) -> str:
        return f"Moebius({self._plane}, {self.matrix})"

    def __reduce__(self) -> tuple[Any, ...]:
        return _restore, (self._plane, self.matrix, self._bindings, self._parameter)

    @cached_property
    def _action(self) -> Action:
        return Action(self._matrix, self._plane._algebra.factors[0], self._bindings)

    @cached_property
    def _tracked(self) -> Matrix:
        return Matrix(*self._action.tracked)

    @cached_property
    def _shape(self) -> tuple[int, ...]:
        return np.broadcast_shapes(*self._action.shapes)

    def _check_plane(self, other: Plane) -> None:
        if other != self._plane:
            raise InvalidValueError(f"expected an object of {self._plane}, got one of {other}")


def make_moebius(
    plane: Plane, matrix: Matrix, bindings: Bindings | None = None, parameter: Scalar = None
) -> Moebius:
    """Wrap a matrix that is a Möbius matrix by construction."""
    result = object.__new__(Moebius)
    result._plane, result._matrix = plane, matrix
    result._bindings, result._parameter = bindings or {}, parameter
    return result


def _restore(plane: Plane, rows: Any, bindings: Bindings, parameter: Scalar) -> Moebius:
    matrix = Matrix(*meet(plane.units[0], *rows[0], *rows[1])[1:])
    return make_moebius(plane, matrix, bindings, parameter)


def _is_negligible(gap: Rounded, size: Rounded) -> bool:
    return bool(np.all(abs(gap.value) <= 64 * gap.error + _EQUAL_WITHIN * abs(size.value)))


def _read_matrix(plane: Plane, rows: Any) -> Matrix:
    algebra, backend = plane._algebra, plane._backend
    entries = meet(plane.units[0], *read_2x2(rows, "a matrix"))[1:]
    for entry in entries:
        entry.map(lambda value: read_real(backend, value))
    if any(blade > E01 for entry in entries for blade in entry.terms):
        raise InvalidValueError(f"expected entries made of plane.units, got {describe(rows)}")
    matrix = Matrix(*balanced([Element(algebra, entry.pruned().terms) for entry in entries]))
    parities = {
        (blade.bit_count() + off_diagonal) % 2
        for entry, off_diagonal in zip(matrix, (0, 1, 1, 0), strict=True)
        for blade in entry.terms
    }
    determinant = matrix.map(Element.tracked).determinant()
    if len(parities) > 1 or determinant.strays([ONE]):
        raise InvalidValueError(
            "expected a matrix that maps the plane to itself (even on one diagonal, vectors on "
            f"the other, and a d* - b c* a scalar), got {describe(rows)}"
        )
    if backend.sign(determinant[ONE]) == 0:
        raise InvalidValueError(f"expected an invertible matrix, got {describe(rows)}")
    return matrix
