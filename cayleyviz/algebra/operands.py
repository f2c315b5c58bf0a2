"""Read what a user combines with a multivector."""

from typing import Any

import numpy as np

from cayleyviz.backends.scalars import is_integer, is_scalar, is_sympy_matrix
from cayleyviz.errors import InvalidTypeError, InvalidValueError, describe


def read_operand(other: Any) -> Any:
    """Read the other side of an operator; NotImplemented gives an unknown object its turn."""
    if is_sympy_matrix(other):
        raise InvalidTypeError(
            "expected a multivector or a scalar, got a SymPy matrix, which cannot hold "
            "multivectors; numpy.array(matrix, dtype=object) works entry by entry"
        )
    other = without_pandas(other)
    is_mistake = isinstance(other, str | list | tuple | None)  # left for `coerce` to explain
    return other if is_scalar(other) or is_mistake else NotImplemented


def without_pandas(other: Any) -> Any:
    """Take a column or a table by position, as an array."""
    is_pandas = any(kind.__module__.split(".")[0] == "pandas" for kind in type(other).__mro__)
    return np.asarray(other) if is_pandas and hasattr(other, "__array__") else other


def holds_objects(other: object, backend: str | None) -> bool:
    """Tell whether this is an object array that cannot serve as one array coefficient."""
    if not isinstance(other, np.ndarray) or other.dtype != object:
        return False
    return backend == "symbolic" or not all(map(is_scalar, other.flat))


def read_count(value: Any, what: str) -> int:
    """Read an integer of 0 or more."""
    if not is_integer(value):
        raise InvalidTypeError(f"expected {what} as an integer, got {describe(value)}")
    if value < 0:
        raise InvalidValueError(f"expected {what} of 0 or more, got {value}")
    return int(value)


def explained(error: ValueError) -> ValueError:
    """NumPy's complaint about shapes is the only plain ValueError that arithmetic can raise."""
    if isinstance(error, InvalidValueError):
        return error
    return InvalidValueError(f"expected array coefficients that broadcast together: {error}")
