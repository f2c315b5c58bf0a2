"""The one way in and out for points: read them as people write them, and answer in that form."""

import cmath
import math
import warnings
from collections.abc import Iterable, Sequence
from contextlib import suppress
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.algebra.matrices import Matrix
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError, pole, wrong_value
from cayleyviz.geometry.numbers import Point
from cayleyviz.ginac.units import read_coordinates
from cayleyviz.kernels.formulas import Formula
from cayleyviz.scalars import floats
from cayleyviz.scalars.floats import PLAIN
from cayleyviz.scalars.protocol import (
    Array,
    Coefficient,
    Expr,
    Real,
    Shape,
    is_expression,
    is_number,
    is_sympy_matrix,
)
from cayleyviz.scalars.wide import fitting_floats, narrow

#: One point as users get it.
Coordinates: TypeAlias = tuple[Real, Real]
#: One point as users give it: its two coordinates, or the complex number u + vj.
PointLike: TypeAlias = Sequence[Real] | complex | Array | Expr

_ON_THE_AXIS = "for numbers that are points of the real axis, add 0j"


def at_points(
    formula: Formula[..., Any], g: Matrix, points: Any, arrays: Any = None, shape: Shape = ()
) -> Any:
    """Run a formula of a matrix and a point, at one point or at each of an array.

    One point gives a list, and raises at a pole. Many, or matrices of some `shape`, give an array.
    A formula with two results answers u + vj with u + vj.
    """
    if shape or not is_single(points):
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
    return floats.numeric_rows(array, 2, advice=_ON_THE_AXIS)


def read_point(backend: Backend, point: Any) -> Point:
    """Read the two coordinates of one point."""
    if type(point) not in (list, tuple):
        if is_number(point):
            return read_complex(backend, point)
        point = read_coordinates(point)
    if len(point) != 2:
        raise wrong_value("a point (u, v)", point, _ON_THE_AXIS)
    return read_reals(backend, point)


def read_reals(backend: Backend, values: Sequence[Any]) -> tuple[Any, ...]:
    """Read finite real numbers, or expressions that may be such."""
    if not backend.exact and PLAIN.issuperset(map(type, values)):
        try:
            if math.isfinite(sum(values)):
                return (*map(float, values),)
        except OverflowError:
            pass  # the backend explains it
    return tuple(map(backend.real, values))


def read_complex(backend: Backend, value: Any) -> Point:
    """Split u + vj."""
    if not has_complex([value]):
        return backend.real(value), backend.coerce(0)
    return read_reals(backend, _parts(value))


def _parts(value: Any) -> Sequence[Any]:
    if not is_expression(value):
        return getattr(value, "real", value), getattr(value, "imag", 0)
    from cayleyviz.scalars.expressions import real_and_imaginary

    return real_and_imaginary(value) if has_complex([value]) else (value, 0)


def has_complex(values: Sequence[Any]) -> bool:
    """Tell whether any of these is of a complex type, or is written with something complex."""
    if PLAIN.issuperset(map(type, values)):
        return False
    if expressions := list(filter(is_expression, values)):
        from cayleyviz.scalars.expressions import may_be_complex

        if any(map(may_be_complex, expressions)):
            return True
    return any(isinstance(x, complex | np.complexfloating) for x in values)


def are_complex(points: Sequence[Any]) -> bool:
    """Tell a list of points u + vj from one point, whose two coordinates may be of complex type."""
    return has_complex(points) and (
        len(points) != 2 or any(is_infinity(x) or _parts(x)[1] != 0 for x in points)
    )


def needs_a_list(points: Sequence[Any]) -> bool:
    """Tell whether these are pairs that no array can hold: with ``math.inf``, or with symbols."""
    if PLAIN.issuperset(map(type, points)):
        return len(points) != 2 and all(map(is_infinity, points))
    pairs = [x for x in points if not is_infinity(x)]
    symbols = (getattr(y, "free_symbols", 0) for x in pairs for y in x)
    return {list, tuple} >= set(map(type, pairs)) and (len(pairs) < len(points) or any(symbols))


def is_infinity(point: Any) -> bool:
    """Tell whether this is the point at infinity."""
    if isinstance(point, float | complex):
        return cmath.isinf(point)
    return is_expression(point) and bool(point.is_infinite)


def is_single(points: Any) -> bool:
    """Tell one point from many."""
    if not isinstance(points, list | tuple):
        return type(points) is not np.ndarray and (is_number(points) or is_sympy_matrix(points))
    if PLAIN.issuperset(map(type, points)):
        return True
    is_nested = any(isinstance(x, list | tuple | np.ndarray) for x in points)
    is_one = not is_nested and not are_complex(points)
    if is_one and any(map(np.iscomplexobj, points)):
        u, v = (x.real if np.iscomplexobj(x) else x for x in points)
        advice = f"write [{u}, {v}] for that, and numpy.array({list(points)}) for two points"
        warnings.warn(f"{list(points)} is read as one point; {advice}", stacklevel=4)
    return is_one


def shown_points(backend: Backend, points: Iterable[Point]) -> list[Coordinates]:
    """Hand points to a user, in ascending order unless that depends on symbols."""
    shown = [(shown_real(backend, u), shown_real(backend, v)) for u, v in points]
    if not any(getattr(x, "free_symbols", ()) for point in shown for x in point):
        with suppress(TypeError, InvalidValueError):
            return sorted(shown, key=lambda point: tuple(map(floats.to_float, point)))
    return shown


def shown_real(backend: Backend, x: Coefficient, what: str = "a coordinate") -> Real:
    """Hand one value to a user, or say that no float holds it."""
    return backend.export(backend.settle(x)) if backend.exact else fitting_floats(x, what) + 0
