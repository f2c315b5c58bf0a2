"""Recognise users' scalars without importing SymPy or FLINT."""

import numbers
import sys

import numpy as np


def _is_from(package: str, class_name: str, value: object) -> bool:
    # Nobody can hold such an object before its package is loaded. While another thread loads it,
    # the module is there and the class is not.
    return isinstance(value, getattr(sys.modules.get(package), class_name, ()))


def is_sympy_matrix(value: object) -> bool:
    """Tell whether this is a SymPy matrix."""
    return _is_from("sympy", "MatrixBase", value)


def is_expression(value: object) -> bool:
    """Tell whether this is a scalar SymPy expression."""
    return _is_from("sympy", "Expr", value) and not is_sympy_matrix(value)


def is_integer(value: object) -> bool:
    """Tell whether this is an integer, and no boolean. ``sympy.ZZ(2)`` is one of FLINT's."""
    is_whole = isinstance(value, numbers.Integral) or _is_from("flint", "fmpz", value)
    return is_whole and not isinstance(value, bool)


def is_rational(value: object) -> bool:
    """Tell whether this has a numerator and a denominator."""
    if isinstance(value, float | int):  # at once, since abstract classes are slow to ask
        return isinstance(value, int)
    is_flints = _is_from("flint", "fmpz", value) or _is_from("flint", "fmpq", value)
    return is_flints or isinstance(value, numbers.Rational)


def is_number(value: object) -> bool:
    """Tell one number or expression from a list or an array."""
    return isinstance(value, numbers.Number) or is_expression(value) or is_rational(value)


def is_scalar(value: object) -> bool:
    """Tell whether some backend could take this as a coefficient."""
    return isinstance(value, np.ndarray | np.bool_) or is_number(value)
