"""Floats, complex numbers and arrays of them, as coefficients."""

import cmath
import math
from collections.abc import Callable, Iterable, Sequence
from typing import Any

import numpy as np

from cayleyviz.errors import InvalidValueError, wrong_type, wrong_value
from cayleyviz.scalars.protocol import (
    REALS,
    Array,
    Bindings,
    FloatLike,
    Shape,
    is_expression,
    is_rational,
    is_scalar,
)
from cayleyviz.scalars.rounding import Rounded, periodic
from cayleyviz.scalars.wide import Wide, compact, in_proportion, narrow

#: The types of number that need no reading.
PLAIN = frozenset([float, int])
_JUST_FLOAT = frozenset([float])
#: SymPy's names of functions, where NumPy's differ or its function will not do as it is.
_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": lambda x: np.emath.sqrt(x + 0j if np.iscomplexobj(x) else x),  # -0j is 0j
    "cos": lambda x: periodic(np.cos(x), x),
    "sin": lambda x: periodic(np.sin(x), x),
    "atan2": np.arctan2,
    "acos": np.arccos,
    "acosh": np.arccosh,
    "Abs": np.abs,
}
#: The same for one finite float, which is far quicker without the care that arrays need.
_FUNCTIONS_OF_A_FLOAT: dict[str, Callable[[float], Any]] = {
    "sqrt": lambda x: math.sqrt(x) if x >= 0 else cmath.sqrt(x),
    "cos": lambda x: periodic(math.cos(x), x),
    "sin": lambda x: periodic(math.sin(x), x),
    "log": lambda x: float(np.log(x)),  # NumPy's, whose last bit may differ from that of `math`
}


def to_float(value: Any) -> Any:
    """Convert to a float, a complex number, or a read-only copy of an array of either."""
    if isinstance(value, REALS):
        try:
            return float(value)
        except OverflowError:
            raise wrong_value("a number that fits a float", value) from None
    if isinstance(value, np.ndarray):
        return _frozen_copy(value) if value.ndim else to_float(_unmasked(value).item())
    number = value if type(value) is complex else _to_complex(value)
    return number if number.imag else number.real


def _frozen_copy(value: Array) -> Array:
    array = numeric_array(value)
    copy = array.astype(complex if array.dtype.kind == "c" else float)
    copy.flags.writeable = False
    return copy


def _to_complex(value: Any) -> complex:
    if not is_scalar(value):
        raise wrong_type("a number or an array of numbers", value)
    is_constant = is_expression(value) and value.is_number and value.is_finite is not False
    is_compound = is_constant and bool(value.args)  # SymPy's own evaluation may lose its digits
    try:
        number = complex(narrow(to_wide(value)) if is_compound else value)
    except TypeError:
        advice = 'substitute numbers for its symbols, or use backend="symbolic"'
        raise wrong_type("a number, not a symbolic expression", value, advice) from None
    except OverflowError:
        number = complex(math.inf)
    if cmath.isinf(number) and (is_constant or is_rational(value)):
        raise wrong_value("a number that fits a float", value)
    return number


def to_wide(expression: Any) -> Any:
    """Round an expression to a float, a complex number or, beyond their range, a `Wide`."""
    if not (is_expression(expression) and expression.is_number):
        return to_float(expression)  # which explains it, if there are symbols
    from cayleyviz.scalars.digits import value_of

    value = value_of(expression)
    if value is None:
        raise wrong_value("a number that can be evaluated", expression)
    return value


def numeric_array(value: object) -> Array:
    """View as an array of numbers, copying only what is not one already."""
    try:
        array = np.asarray(_unmasked(value))
    except ValueError:
        raise wrong_value("rows of equal length", value) from None
    if array.dtype == object:
        array = np.array([to_float(entry) for entry in array.flat]).reshape(array.shape)
    if array.dtype.kind not in "biufc":
        raise wrong_type("an array of numbers", value)
    return array


def _unmasked(value: Any) -> Any:
    """Put NaN for masked entries, whose hidden values NumPy would hand over."""
    if isinstance(value, list | tuple):
        return value if PLAIN.issuperset(map(type, value)) else list(map(_unmasked, value))
    if type(value) is not np.ndarray and np.ma.isMaskedArray(value):
        return np.where(np.ma.getmaskarray(value), np.nan, np.asarray(value))
    return value


def numeric_rows(points: object, *widths: int, advice: str = "") -> Array:
    """View as an array whose last axis has one of these lengths."""
    array = numeric_array(points)
    if not array.ndim or array.shape[-1] not in widths:
        shapes = " or ".join(f"(..., {width})" for width in widths)
        problem = f"expected points of shape {shapes}, got shape {array.shape}"
        raise InvalidValueError(f"{problem}; {advice}" if advice else problem)
    return array


def common_shape(*shapes: Shape) -> Shape:
    """Return the shape that these broadcast to, or refuse arrays that do not fit together."""
    distinct = set(shapes) - {()}
    if len(distinct) <= 1:
        return distinct.pop() if distinct else ()
    try:
        return np.broadcast_shapes(*distinct)
    except ValueError:
        shown = " and ".join(str(shape) for shape in dict.fromkeys(shapes) if shape)
        raise InvalidValueError(f"expected arrays whose shapes broadcast, got {shown}") from None


def are_floats(values: Iterable[Any]) -> bool:
    """Tell whether all of these are Python's own floats."""
    return _JUST_FLOAT.issuperset(map(type, values))


def has_complex_type(values: Sequence[Any]) -> bool:
    """Tell whether any of these numbers, arrays or wide numbers is of a complex type."""
    if are_floats(values):
        return False
    return any(np.iscomplexobj(x.mantissa if isinstance(x, Wide) else x) for x in values)


class Floats:
    """The coefficients of the numeric backend. See `Field` and `Backend`."""

    name = "numeric"
    exact = False

    def coerce(self, value: object) -> Any:
        return to_float(value)

    def real(self, value: object) -> float:
        number = to_float(value)
        if type(number) is not float or not math.isfinite(number):
            raise wrong_value("a finite real number", value)
        return number

    def bind(self, value: object) -> tuple[Any, Bindings]:
        return to_float(value), {}

    def export(self, value: Any) -> Any:
        return value.copy() if isinstance(value, np.ndarray) else value

    def is_zero(self, value: Any) -> bool:
        return not (value.any() if isinstance(value, np.ndarray) else value)

    def tidy(self, value: Any) -> Any:
        if isinstance(value, float):
            return float(value)
        if type(value) is complex:  # at once, since `np.ndim` is slow to ask
            return to_float(value)
        if isinstance(value, Rounded):
            value = value.value
        if isinstance(value, FloatLike) or np.ndim(value):
            return value
        return to_float(value)

    def track(self, value: Any) -> Rounded:
        return Rounded.given(value)

    def settle(self, value: Any) -> Any:
        return self.tidy(Rounded.given(value).settled())

    def sign(self, value: Any) -> int | None:
        if isinstance(value, Wide):
            value = value.mantissa
        if isinstance(value, float):
            if math.isnan(value):
                return None
            return 0 if value == 0 else int(math.copysign(1, value))
        signs = np.unique(np.sign(self.settle(value)))
        has_one_sign = len(signs) == 1 and signs[0] in (-1, 0, 1)
        return int(signs[0].real) if has_one_sign else None

    def call(self, function: str, *arguments: Any) -> Any:
        if function == "root":
            function = "sqrt"
        x = arguments[0]
        if type(x) is float and function in _FUNCTIONS_OF_A_FLOAT and math.isfinite(x):
            return _FUNCTIONS_OF_A_FLOAT[function](x)
        if isinstance(x, Wide) and function != "atan2":
            return compact(abs(x) if function == "Abs" else getattr(x, function)())
        apply = _FUNCTIONS.get(function) or getattr(np, function)
        with np.errstate(invalid="ignore"):
            return self.tidy(apply(*map(self.tidy, in_proportion(arguments))))


FLOATS = Floats()
