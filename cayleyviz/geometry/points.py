"""The one way in and out for points: read them as people write them, and answer in that form."""

import cmath
import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.algebra import Matrix
from cayleyviz.backends import Backend
from cayleyviz.errors import InvalidValueError, pole, wrong_value
from cayleyviz.geometry.numbers import Point
from cayleyviz.ginac.units import read_coordinates
from cayleyviz.kernels.formulas import Formula
from cayleyviz.scalars import Array, Coefficient, fitting_floats, floats, narrow
from cayleyviz.scalars.protocol import Expr, Real, Shape, is_expression, is_number, is_sympy_matrix

#: One point as users get it.
Coordinates: TypeAlias = tuple[Real, Real]
#: One point as users give it: its two coordinates, or the complex number u + vj.
PointLike: TypeAlias = Sequence[Real] | complex | Array | Expr

_PLAIN = frozenset([float, int])


def at_points(
    formula: Formula[..., Any], g: Matrix, points: Any, arrays: Any = None, shape: Shape = ()
) -> Any:
    """Run a formula of a matrix and a point, at one point or at each of an array.

    One point gives a list, and raises at a pole. Many, or matrices of some `shape`, give an array.
    A formula with two results answers u + vj with u + vj.
    """
    if shape or not _is_single(points):
        array = floats.numeric_array(complex(points) if is_expression(points) else points)
        array = array + 0j if not array.ndim and is_number(points) else array
        rows = formula.over(as_rows(array), g, arrays=arrays)
        is_complex = array.dtype.kind == "c" and rows.shape[-1] == 2
        return rows.view(complex)[..., 0] if is_complex else rows
    backend = g.algebra.backend
    try:
        results = formula(g, read_point(backend, points))
        results = [*map(backend.export if backend.exact else narrow, results)]
    except ZeroDivisionError:
        results = [math.nan]
    for x in results:
        if type(x) is float and x - x != 0:
            raise pole(points, "is finite" if x != x else "fits a float")
    if type(points) not in (list, tuple) and is_number(points) and len(results) == 2:
        return results[0] + backend.export(backend.coerce(1j)) * results[1]
    return results


def as_rows(points: object) -> Array:
    """View as a real (..., 2) array. Each entry of a complex array is a point."""
    array = floats.numeric_array(points)
    if array.dtype.kind == "c":
        return np.asarray(array, complex, order="C")[..., None].view(float)
    return floats.numeric_rows(array, 2)


def read_point(backend: Backend, point: Any) -> Point:
    """Read the two coordinates of one point."""
    if type(point) not in (list, tuple):
        if is_number(point):
            return read_complex(backend, point)
        point = read_coordinates(point)
    if len(point) != 2:
        raise wrong_value("a point (u, v)", point)
    return read_reals(backend, point)


def read_reals(backend: Backend, values: Sequence[Any]) -> tuple[Any, ...]:
    """Read finite real numbers, or expressions that may be such."""
    if not backend.exact and _PLAIN.issuperset(map(type, values)):
        try:
            if math.isfinite(sum(values)):
                return (*map(float, values),)
        except OverflowError:
            pass  # the backend explains it
    return tuple(map(backend.real, values))


def read_complex(backend: Backend, value: Any) -> Point:
    """Split u + vj. A symbol counts as real."""
    if not has_complex([value]):
        return backend.real(value), backend.coerce(0)
    if not is_expression(value):
        return read_reals(backend, (value.real, value.imag))
    import sympy

    real = {s: sympy.Dummy(real=True) for s in value.free_symbols if s.is_real is None}
    back = {dummy: symbol for symbol, dummy in real.items()}
    return read_reals(backend, [x.xreplace(back) for x in value.xreplace(real).as_real_imag()])


def has_complex(values: Sequence[Any]) -> bool:
    """Tell whether any of these is written with an imaginary unit."""
    return not _PLAIN.issuperset(map(type, values)) and any(
        any(atom.is_imaginary for atom in x.atoms())
        if is_expression(x)
        else isinstance(x, complex | np.complexfloating)
        for x in values
    )


def are_complex(points: Sequence[Any]) -> bool:
    """Tell a list of points u + vj from one point, whose two coordinates may be of complex type."""
    return has_complex(points) and (len(points) != 2 or any(getattr(x, "imag", 1) for x in points))


def is_infinity(point: Any) -> bool:
    """Tell whether this is the point at infinity."""
    if isinstance(point, float | complex):
        return cmath.isinf(point)
    return is_expression(point) and bool(point.is_infinite)


def _is_single(points: Any) -> bool:
    if not isinstance(points, list | tuple):
        return type(points) is not np.ndarray and (is_number(points) or is_sympy_matrix(points))
    if _PLAIN.issuperset(map(type, points)):
        return True
    is_nested = any(isinstance(x, list | tuple | np.ndarray) for x in points)
    return not is_nested and not are_complex(points)


def shown_points(backend: Backend, points: Iterable[Point]) -> list[Coordinates]:
    """Hand points to a user, in ascending order unless that depends on symbols."""
    shown = [(shown_real(backend, u), shown_real(backend, v)) for u, v in points]
    has_symbols = any(getattr(x, "free_symbols", ()) for point in shown for x in point)
    with suppress(TypeError, InvalidValueError):
        return (
            shown
            if has_symbols
            else sorted(shown, key=lambda point: tuple(map(floats.to_float, point)))
        )
    return shown


def shown_real(backend: Backend, x: Coefficient, what: str = "a coordinate") -> Real:
    """Hand one value to a user, or say that no float holds it."""
    return backend.export(backend.settle(x)) if backend.exact else fitting_floats(x, what) + 0
