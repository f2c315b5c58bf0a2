"""The types of scalars, how each is told without importing SymPy, and what each must do."""

from __future__ import annotations

import numbers
import sys
from collections.abc import Callable
from fractions import Fraction
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias, TypeGuard, TypeVar

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from sympy import Expr as Expr
else:

    class Expr:
        """Stands for ``sympy.Expr`` in annotations, so that they need not import SymPy."""


Base = TypeVar("Base")
Array: TypeAlias = NDArray[Any]
Shape: TypeAlias = tuple[int, ...]
#: One real number, as users give and get it: a float, or on the symbolic backend an expression.
Real: TypeAlias = float | Expr
#: Any scalar that users give and get.
Scalar: TypeAlias = float | complex | Array | Expr
#: The arrays that symbols stand for, in a symbolic array of maps.
Bindings: TypeAlias = dict[Expr, Array]


class Coefficient(Protocol):
    """A scalar as formulas see it: whatever its backend, it has these operations and no others."""

    def __neg__(self) -> Coefficient: ...
    def __add__(self, other: Any, /) -> Coefficient: ...
    def __sub__(self, other: Any, /) -> Coefficient: ...
    def __mul__(self, other: Any, /) -> Coefficient: ...
    def __truediv__(self, other: Any, /) -> Coefficient: ...
    def __radd__(self, other: Any, /) -> Coefficient: ...
    def __rsub__(self, other: Any, /) -> Coefficient: ...
    def __rmul__(self, other: Any, /) -> Coefficient: ...
    def __rtruediv__(self, other: Any, /) -> Coefficient: ...


class Field(Protocol):
    """A kind of coefficient. Only the field itself knows their type."""

    name: str
    #: True if arithmetic never rounds.
    exact: bool

    def __hash__(self) -> int: ...

    def coerce(self, value: object) -> Any:
        """Convert a user's scalar to a coefficient, or raise."""

    def export(self, value: Coefficient) -> Any:
        """Convert a coefficient to the scalar that a user gets."""

    def is_zero(self, value: Coefficient) -> bool:
        """Tell whether a coefficient is zero, with no tolerance."""

    def tidy(self, value: Coefficient) -> Any:
        """Bring the result of arithmetic to the form in which it is stored."""


def normal_form(field: Field, value: object) -> Any:
    """Give a user's scalar back as the field would show it after arithmetic."""
    return field.export(field.tidy(field.coerce(value)))


def _is_from(package: str, class_name: str, value: object) -> bool:
    # Nobody can hold such an object before its package is loaded. While another thread loads it,
    # the module is there and the class is not.
    return isinstance(value, getattr(sys.modules.get(package), class_name, ()))


def is_sympy_matrix(value: object) -> bool:
    """Tell whether this is a SymPy matrix."""
    return _is_from("sympy", "MatrixBase", value)


def is_expression(value: object) -> TypeGuard[Expr]:
    """Tell whether this is a scalar SymPy expression."""
    return _is_from("sympy", "Expr", value) and not is_sympy_matrix(value)


def is_relation(value: object) -> bool:
    """Tell whether this is a SymPy equation or inequality."""
    return _is_from("sympy", "Rel", value)


def is_sequence(value: object) -> bool:
    """Tell whether this is a list, a tuple, an array with an axis, or a SymPy matrix."""
    is_array = isinstance(value, np.ndarray) and value.ndim > 0
    return is_array or isinstance(value, list | tuple) or is_sympy_matrix(value)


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


def as_fraction(value: Any) -> int | Fraction:
    """Convert anything that `is_rational` to Python's own type."""
    top, bottom = int(value.numerator), int(value.denominator)
    return top if bottom == 1 else Fraction(top, bottom)


class Arithmetic:
    """Completes the operators of a kind of scalar, and makes NumPy's arrays give way to them."""

    __slots__ = ()
    __array_ufunc__ = None

    def __radd__(self: Any, other: Any) -> Any:
        return self.__add__(other)

    def __rmul__(self: Any, other: Any) -> Any:
        return self.__mul__(other)

    def __sub__(self: Any, other: Any) -> Any:
        return self.__add__(-other)

    def __rsub__(self: Any, other: Any) -> Any:
        return (-self).__add__(other)


def by_squaring(base: Base, exponent: int, times: Callable[[Base, Base], Base]) -> Base:
    """Raise to a power of 1 or more."""
    result = base
    for bit in f"{exponent:b}"[1:]:
        result = times(result, result)
        result = times(result, base) if bit == "1" else result
    return result
