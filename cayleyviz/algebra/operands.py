"""Read what a user combines with a multivector."""

import math
from typing import Any

import numpy as np

from cayleyviz.errors import InvalidIndexError, InvalidTypeError, InvalidValueError, wrong_type
from cayleyviz.scalars.protocol import is_from_pandas, is_integer, is_scalar, is_sympy_matrix


def read_operand(other: Any) -> Any:
    """Read the other side of an operator; NotImplemented gives an unknown object its turn."""
    if is_sympy_matrix(other):
        advice = "numpy.array(matrix, dtype=object) can hold multivectors, and works entry by entry"
        raise InvalidTypeError(f"expected a multivector or a scalar, got a SymPy matrix; {advice}")
    other = without_pandas(other)
    is_mistake = isinstance(other, str | list | tuple | None)  # left for `coerce` to explain
    return other if is_scalar(other) or is_mistake else NotImplemented


def without_pandas(other: Any) -> Any:
    """Take a column or a table by position, as an array."""
    return np.asarray(other) if is_from_pandas(other) else other


def holds_objects(other: object, backend: str | None) -> bool:
    """Tell whether this is an object array that cannot serve as one array coefficient."""
    if not isinstance(other, np.ndarray) or other.dtype != object:
        return False
    return backend == "symbolic" or not all(map(is_scalar, other.flat))


def read_integer(x: Any, what: str, least: float = -math.inf, most: float = math.inf) -> int:
    """Read an integer between two bounds."""
    is_index = what == "index"
    if not is_integer(x):
        raise wrong_type("an index or an integer" if is_index else f"an integer {what}", x)
    if not least <= int(x) <= most:
        error = InvalidIndexError if is_index else InvalidValueError
        bounds = f"from {least} to {most}" if most < math.inf else f"of {least} or more"
        raise error(f"expected an integer {what} {bounds}, got {x}")
    return int(x)


def read_position(value: Any, dimension: int) -> int:
    """Read the value that an index takes."""
    return read_integer(value, "index", 0, dimension - 1)
