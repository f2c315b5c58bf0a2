"""Recognise and convert users' scalars without importing either wrapped package."""

import cmath
import math
import numbers
import sys
from fractions import Fraction
from typing import Any

import numpy as np

from cayleyviz.backends import get_backend
from cayleyviz.backends.protocol import Array, Backend, Scalar
from cayleyviz.errors import InvalidTypeError, InvalidValueError, describe


def _is_sympy(value: object, class_name: str) -> bool:
    # Nobody can hold a SymPy object before SymPy is loaded, so this never imports it. While
    # another thread loads it, the module is there and the class is not.
    return isinstance(value, getattr(sys.modules.get("sympy"), class_name, ()))


def is_sympy_matrix(value: object) -> bool:
    """Tell whether this is a SymPy matrix."""
    return _is_sympy(value, "MatrixBase")


def is_expression(value: object) -> bool:
    """Tell whether this is a scalar SymPy expression."""
    return _is_sympy(value, "Expr") and not is_sympy_matrix(value)


def is_scalar(value: object) -> bool:
    """Tell whether some backend could take this as a coefficient."""
    return isinstance(value, numbers.Number | np.ndarray | np.bool_) or is_expression(value)


def is_integer(value: object) -> bool:
    """Tell whether this is a Python, NumPy or SymPy integer, and no boolean."""
    return isinstance(value, numbers.Integral) and not isinstance(value, bool)


def to_float(value: Scalar) -> Scalar:
    """Convert to a float, a complex number, or a read-only copy of an array of either."""
    if type(value) is float:
        return value
    if isinstance(value, np.ndarray):
        if value.ndim == 0:
            return to_float(value.item())
        array = numeric_array(value)
        copy = array.astype(complex if array.dtype.kind == "c" else float)
        copy.flags.writeable = False
        return copy
    if not is_scalar(value):
        raise InvalidTypeError(f"expected a number or an array of numbers, got {describe(value)}")
    try:
        number = complex(_digits(value) if is_expression(value) else value)
    except TypeError:
        raise InvalidTypeError(
            f"expected a number, got the symbolic {describe(value)}; "
            'substitute numbers for its symbols, or use backend="symbolic"'
        ) from None
    except OverflowError:
        number = complex(math.inf)
    if cmath.isinf(number) and (
        isinstance(value, numbers.Rational) or getattr(value, "is_finite", None) is True
    ):
        raise InvalidValueError(f"expected a number that fits a float, got {describe(value)}")
    return number if number.imag else number.real


def _digits(expression: Any) -> Any:
    from cayleyviz.scalars.digits import constant

    is_plain = expression.is_Atom or not expression.is_number or expression.is_finite is False
    return expression if is_plain else constant(expression)


def numeric_array(value: object) -> Array:
    """View as an array of numbers, copying only what is not one already."""
    if np.ma.isMaskedArray(value):
        value = np.where(np.ma.getmaskarray(value), np.nan, np.asarray(value))
    try:
        array = np.asarray(value)
    except ValueError:
        raise InvalidValueError(f"expected rows of equal length, got {describe(value)}") from None
    if array.dtype == object:
        array = np.array([to_float(entry) for entry in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "biufc":
        raise InvalidTypeError(f"expected an array of numbers, got {describe(value)}")
    return array


def read_real(backend: Backend, value: object) -> Scalar:
    """Read one finite real number or, on the symbolic backend, an expression that may be one."""
    scalar = backend.coerce(value)
    if is_expression(scalar):
        from cayleyviz.scalars.rings import variables_of

        # SymPy is slow to ask about a large expression, so ask about its parts first.
        has_doubt = any(variable.is_real is False for variable in variables_of(scalar))
        is_real = not has_doubt or scalar.is_real is not False
    else:
        is_real = isinstance(scalar, float) and bool(np.isfinite(scalar))
    if not is_real:
        raise InvalidValueError(f"expected a finite real number, got {describe(value)}")
    return scalar


def natural_backend(value: Scalar) -> Backend:
    """Choose a backend for a bare scalar: exact values stay exact."""
    exact = is_expression(value) or isinstance(value, numbers.Rational)
    return get_backend("symbolic" if exact else "numeric")


class Undecided:
    """Coefficients of `dirac_ONE`, which stay as they came until they meet a unit."""

    name = "undecided"
    exact = True

    def coerce(self, value: object) -> Scalar:
        if is_expression(value):
            return get_backend("symbolic").coerce(value)
        if isinstance(value, Fraction):
            return int(value) if value.denominator == 1 else value
        return int(value) if isinstance(value, numbers.Integral) else to_float(value)

    def is_zero(self, value: Scalar) -> bool:
        return get_backend("symbolic").is_zero(value) if is_expression(value) else not np.any(value)

    def tidy(self, value: Scalar) -> Scalar:
        value = self.coerce(value)
        return get_backend("symbolic").tidy(value) if is_expression(value) else value


UNDECIDED = Undecided()
