"""Read numbers and points in the forms that people write them."""

import cmath
import math
import numbers
from collections.abc import Sequence
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.algebra.points import read_points
from cayleyviz.backends.protocol import Array, Backend, Scalar
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.ginac.units import read_coordinates
from cayleyviz.scalars.floats import is_expression, is_sympy_matrix, numeric_array, read_real

Point: TypeAlias = tuple[Scalar, Scalar]
#: One point: its two coordinates, or the complex number u + vj.
PointLike: TypeAlias = Sequence[Scalar] | complex | Array

_PLAIN = frozenset([float, int])


def read_reals(backend: Backend, values: Sequence[Any]) -> list[Scalar]:
    """Read finite real numbers, or expressions that may be such."""
    if not backend.exact and _PLAIN.issuperset(map(type, values)):
        try:
            if math.isfinite(sum(values)):
                return [*map(float, values)]
        except OverflowError:
            pass  # `read_real` explains it
    return [read_real(backend, x) for x in values]


def exactly(values: Sequence[Any]) -> list[int | Fraction] | None:
    """Return the values if none can have been rounded, so that what cancels in them is known."""
    whole = [
        int(x) if isinstance(x, float) and x % 1 == 0 and abs(x) < 2**53 else x for x in values
    ]
    if not all(isinstance(x, int | numbers.Rational) for x in whole):
        return None
    return [x if type(x) is int else Fraction(int(x.numerator), int(x.denominator)) for x in whole]


def is_number(value: Any) -> bool:
    """Tell a number or an expression from a list or an array."""
    return isinstance(value, numbers.Number) or is_expression(value)


def is_complex(value: Any) -> bool:
    """Tell whether a number is written with an imaginary unit."""
    if is_expression(value):
        return any(atom.is_imaginary for atom in value.atoms())
    return isinstance(value, complex | np.complexfloating)


def has_complex(values: Sequence[Any]) -> bool:
    """Tell whether any of these is written with an imaginary unit."""
    return not _PLAIN.issuperset(map(type, values)) and any(map(is_complex, values))


def is_complex_list(points: Sequence[Any]) -> bool:
    """Tell a list of points u + vj from one point, whose two coordinates may be of complex type."""
    return has_complex(points) and (len(points) != 2 or any(getattr(x, "imag", 1) for x in points))


def is_infinity(point: Any) -> bool:
    """Tell whether this is the point at infinity."""
    if is_expression(point):
        return bool(point.is_infinite)
    return isinstance(point, float | complex) and cmath.isinf(point)


def read_complex(backend: Backend, value: Any) -> Point:
    """Split u + vj. A symbol counts as real."""
    if not is_complex(value):
        return read_real(backend, value), backend.coerce(0)
    if is_expression(value):
        import sympy

        real = {s: sympy.Dummy(real=True) for s in value.free_symbols if s.is_real is None}
        back = {dummy: symbol for symbol, dummy in real.items()}
        u, v = (part.xreplace(back) for part in value.xreplace(real).as_real_imag())
    else:
        u, v = value.real, value.imag
    return read_real(backend, u), read_real(backend, v)


def read_point(backend: Backend, point: Any) -> Sequence[Scalar]:
    """Read the two coordinates of one point."""
    if type(point) not in (list, tuple):
        if is_number(point):
            return read_complex(backend, point)
        point = read_coordinates(point)
    if len(point) != 2:
        raise InvalidValueError(f"expected a point (u, v), got {describe(point)}")
    return read_reals(backend, point)


def read_plane_points(points: Any) -> Array:
    """View as a real (..., 2) array. Each entry of a complex array is a point."""
    array = numeric_array(points)
    if array.dtype.kind == "c":
        return np.asarray(array, complex, order="C")[..., None].view(float)
    return read_points(array, [2])


def is_plain(points: Any) -> bool:
    """Recognise the commonest point at once: a list or tuple of Python's floats and integers."""
    return (
        type(points) in (list, tuple) and len(points) > 0 and _PLAIN.issuperset(map(type, points))
    )


def is_single(points: Any) -> bool:
    """Tell one point from an array, or a nested list, of points."""
    if isinstance(points, list | tuple):
        is_nested = any(isinstance(x, list | tuple | np.ndarray) for x in points)
        return not is_nested and not is_complex_list(points)
    return is_number(points) or is_sympy_matrix(points)
