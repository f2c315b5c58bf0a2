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
Real: TypeAlias = float | Fraction | Expr
#: Any scalar that users give and get.
Scalar: TypeAlias = float | complex | Fraction | Array | Expr
#: The arrays that symbols stand for, in a symbolic array of maps.
Bindings: TypeAlias = dict[Expr, Array]

#: Python's own real numbers, for `isinstance`. NumPy's float64 is one of them.
REALS = (float, int)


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


def is_from_pandas(value: object) -> bool:
    """Tell whether this is a column, a table or an index of pandas."""
    is_labelled = any(_is_from("pandas", name, value) for name in ("Series", "DataFrame", "Index"))
    return is_labelled or _is_from("pandas.api.extensions", "ExtensionArray", value)


def is_sequence(value: object) -> bool:
    """Tell whether this is a list, a tuple, an array with an axis, or a SymPy matrix."""
    is_array = isinstance(value, np.ndarray) and value.ndim > 0
    return is_array or isinstance(value, list | tuple) or is_sympy_matrix(value)


def is_integer(value: object) -> bool:
    """Tell whether this is an integer, and no boolean. ``sympy.ZZ(2)`` is one of FLINT's."""
    if type(value) is int:  # at once, since abstract classes are slow to ask
        return True
    is_whole = isinstance(value, numbers.Integral) or _is_from("flint", "fmpz", value)
    return is_whole and not isinstance(value, bool)


def is_rational(value: object) -> bool:
    """Tell whether this has a numerator and a denominator."""
    if isinstance(value, REALS):
        return isinstance(value, int)
    is_flints = _is_from("flint", "fmpz", value) or _is_from("flint", "fmpq", value)
    return is_flints or isinstance(value, numbers.Rational)


def is_number(value: object) -> bool:
    """Tell one number or expression from a list or an array."""
    if isinstance(value, REALS):
        return True
    return isinstance(value, numbers.Number) or is_expression(value) or is_rational(value)


def is_scalar(value: object) -> bool:
    """Tell whether some backend could take this as a coefficient."""
    return is_number(value) or isinstance(value, np.ndarray | np.bool_)


def as_fraction(value: Any) -> int | Fraction:
    """Convert anything that `is_rational` to Python's own type."""
    top = int(value.numerator)
    bottom = int(value.denominator)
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


class FloatLike(Arithmetic):
    """Stands in for floats inside a formula: with an error bound, a wide exponent, or on a tape."""

    __slots__ = ()

    def sqrt(self) -> FloatLike:
        """The square root of the size."""
        raise NotImplementedError


class Deferred(FloatLike):
    """A float whose value comes later. A comparison of such is deferred too, so `if` cannot ask."""

    __slots__ = ()

    def select(self, first: Any, second: Any) -> Any:
        """For a comparison: the first value where it holds, and the second elsewhere."""
        raise NotImplementedError

    def expect_long_product(self) -> None:
        """Learn of a product that plain numbers would have done by BLAS, with other rounding."""


def by_squaring(base: Base, exponent: int, times: Callable[[Base, Base], Base]) -> Base:
    """Raise to a power of 1 or more."""
    result = base
    for binary_digit in f"{exponent:b}"[1:]:
        result = times(result, result)
        if binary_digit == "1":
            result = times(result, base)
    return result
