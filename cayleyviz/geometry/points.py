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
from cayleyviz.scalars.floats import PLAIN, numeric_array, numeric_rows, to_float
from cayleyviz.scalars.protocol import (
    Array,
    Bindings,
    Coefficient,
    Expr,
    Real,
    Shape,
    is_expression,
    is_number,
    is_sympy_matrix,
)
from cayleyviz.scalars.wide import fitting_floats, narrow

#: One point as users get it: two floats, or on the symbolic backend two expressions.
Coordinates: TypeAlias = tuple[Any, Any]
#: One point as users give it: its two coordinates, or the complex number u + vj.
PointLike: TypeAlias = Sequence[Real] | Real | complex | Array | Expr
#: One point, or a list or an array of them.
Points: TypeAlias = PointLike | Sequence[PointLike]

_SEQUENCES = (list, tuple)
_COMPLEX = (complex, np.complexfloating)
_ON_THE_AXIS = "for numbers that are points of the real axis, add 0j"


def at_points(
    formula: Formula[..., Any],
    g: Matrix,
    points: Any,
    arrays: Bindings | None = None,
    shape: Shape = (),
) -> Any:
    """Run a formula of a matrix and a point, at one point or at each of an array.

    One point gives a list, and raises at a pole. Many, or matrices of some `shape`, give an array.
    A formula with two results answers u + vj with u + vj.
    """
    if shape or not is_single(points, stacklevel=4):
        return _at_array(formula, g, points, arrays)

    backend = g.algebra.backend
    export = backend.export if backend.exact else narrow
    try:
        results = list(map(export, formula(g, read_point(backend, points))))
    except ZeroDivisionError:
        raise pole(points) from None
    for x in results:
        if type(x) is float and not math.isfinite(x):
            raise pole(points, "is finite" if math.isnan(x) else "fits a float")

    if type(points) not in _SEQUENCES and is_number(points) and len(results) == 2:
        u, v = results
        return u + imaginary_unit(backend) * v
    return results


def _at_array(formula: Formula[..., Any], g: Matrix, points: Any, arrays: Bindings | None) -> Array:
    array = numeric_array(complex(points) if is_expression(points) else points)
    if array.ndim == 0 and is_number(points):
        array = array + 0j  # a real number is a point of the real axis
    rows = formula.over(as_rows(array), g, arrays=arrays)
    if array.dtype.kind == "c" and rows.shape[-1] == 2:
        return rows.view(complex)[..., 0]
    return rows


def as_rows(points: object) -> Array:
    """View as a real (..., 2) array. Each entry of a complex array is a point."""
    array = numeric_array(points)
    if array.dtype.kind == "c":
        return np.asarray(array, complex, order="C")[..., None].view(float)
    return numeric_rows(array, 2, advice=_ON_THE_AXIS)


def read_point(backend: Backend, point: Any) -> Point:
    """Read the two coordinates of one point."""
    if type(point) not in _SEQUENCES:
        if is_number(point):
            return read_complex(backend, point)
        point = read_coordinates(point)
    if len(point) != 2:
        raise wrong_value("a point (u, v)", point, _ON_THE_AXIS)
    return read_reals(backend, point)


def read_points(backend: Backend, points: Iterable[Any]) -> list[Point | None]:
    """Read several points, with None for the point at infinity."""
    return [None if is_infinity(point) else read_point(backend, point) for point in points]


def read_reals(backend: Backend, values: Sequence[Any]) -> tuple[Any, ...]:
    """Read finite real numbers, or expressions that may be such."""
    if not backend.exact and PLAIN.issuperset(map(type, values)):
        try:
            if math.isfinite(sum(values)):  # one test for all of them
                return (*map(float, values),)
        except OverflowError:
            pass  # the backend explains it
    return tuple(map(backend.real, values))


def read_complex(backend: Backend, value: Any) -> Point:
    """Read the u and v of a number u + vj."""
    if not has_complex([value]):
        return backend.real(value), backend.coerce(0)
    return read_reals(backend, _real_and_imaginary(value))


def _real_and_imaginary(value: Any) -> Sequence[Any]:
    if isinstance(value, _COMPLEX):
        return value.real, value.imag
    if not has_complex([value]):
        return value, 0
    from cayleyviz.scalars.expressions import real_and_imaginary

    return real_and_imaginary(value)


def has_complex(values: Sequence[Any]) -> bool:
    """Tell whether any of these is of a complex type, or is written with something complex."""
    if PLAIN.issuperset(map(type, values)):
        return False
    expressions = list(filter(is_expression, values))
    if expressions:
        from cayleyviz.scalars.expressions import may_be_complex

        if any(map(may_be_complex, expressions)):
            return True
    return any(isinstance(x, _COMPLEX) for x in values)


def has_symbols(values: Sequence[Any]) -> bool:
    """Tell whether any of these is an expression with a symbol in it."""
    if PLAIN.issuperset(map(type, values)):
        return False
    return any(x.free_symbols for x in values if is_expression(x))


def are_complex(points: Sequence[Any]) -> bool:
    """Tell a list of points u + vj from one point, whose two coordinates may be of complex type."""
    if not has_complex(points):
        return False
    if len(points) != 2:
        return True
    return not all(map(_could_be_a_coordinate, points))


def _could_be_a_coordinate(value: Any) -> bool:
    if is_infinity(value):
        return False
    _, imaginary = _real_and_imaginary(value)
    return bool(imaginary == 0)


def needs_a_list(points: Sequence[Any]) -> bool:
    """Tell whether these are pairs that no array can hold: with ``math.inf``, or with symbols."""
    if PLAIN.issuperset(map(type, points)):
        return len(points) != 2 and all(map(is_infinity, points))
    finite = [point for point in points if not is_infinity(point)]
    if not all(type(point) in _SEQUENCES for point in finite):
        return False
    has_infinity = len(finite) < len(points)
    return has_infinity or has_symbols([x for point in finite for x in point])


def is_infinity(point: Any) -> bool:
    """Tell whether this is the point at infinity."""
    if isinstance(point, (float, complex)):
        return cmath.isinf(point)
    return is_expression(point) and bool(point.is_infinite)


def is_single(points: Any, stacklevel: int) -> bool:
    """Tell one point from many. Warn of two complex numbers that are read as one point.

    The warning names the user's line, which is `stacklevel` frames up, counting this one.
    """
    if type(points) is np.ndarray:
        return False
    if not isinstance(points, _SEQUENCES):
        return is_number(points) or is_sympy_matrix(points)
    if PLAIN.issuperset(map(type, points)):
        return True
    is_nested = any(isinstance(x, (list, tuple, np.ndarray)) for x in points)
    if is_nested or are_complex(points):
        return False
    if any(map(np.iscomplexobj, points)):
        u, v = (x.real if np.iscomplexobj(x) else x for x in points)
        advice = f"write [{u}, {v}] for that, and numpy.array({list(points)}) for two points"
        warnings.warn(f"{list(points)} is read as one point; {advice}", stacklevel=stacklevel)
    return True


def imaginary_unit(backend: Backend) -> Any:
    """Give ``1j``, or SymPy's ``I``."""
    return backend.export(backend.coerce(1j))


def shown_real(backend: Backend, x: Coefficient) -> Any:
    """Hand one value to a user, or say that no float holds it."""
    if backend.exact:
        return backend.export(backend.settle(x))
    return fitting_floats(x, "a coordinate") + 0  # adding 0 turns -0.0 into 0.0


def shown_point(backend: Backend, point: Point | None) -> Coordinates | float:
    """Hand one point to a user, with ``math.inf`` for None."""
    if point is None:
        return math.inf
    u, v = point
    return shown_real(backend, u), shown_real(backend, v)


def shown_points(backend: Backend, points: Iterable[Point]) -> list[Coordinates]:
    """Hand finite points to a user, in ascending order unless that depends on symbols."""
    shown = [(shown_real(backend, u), shown_real(backend, v)) for u, v in points]
    if not any(map(has_symbols, shown)):
        with suppress(TypeError, InvalidValueError):  # an exact value may have no real float
            return sorted(shown, key=lambda point: tuple(map(to_float, point)))
    return shown
