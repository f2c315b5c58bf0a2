"""How NumPy's functions treat our objects: rightly, or not at all."""

from collections.abc import Callable
from typing import Any, Protocol, TypeAlias

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.backends.blades import Blade
from cayleyviz.errors import InvalidTypeError
from cayleyviz.scalars.floats import common_shape
from cayleyviz.scalars.protocol import Shape

#: Takes operands into one numeric algebra. It gives an empty list if they do not fit into one.
Meeting: TypeAlias = Callable[..., list[Element]]

#: The method that answers ``np.exp(x)`` or ``array + x``, by the name of NumPy's ufunc.
_METHODS = {
    "exp": "exp",
    "log": "log",
    "sqrt": "sqrt",
    "absolute": "__abs__",
    "add": "__radd__",
    "subtract": "__rsub__",
    "multiply": "__rmul__",
    "divide": "__rtruediv__",
    "power": "__rpow__",
    "bitwise_xor": "__rxor__",
    "bitwise_or": "__ror__",
    "bitwise_and": "__rand__",
    "equal": "__eq__",
    "not_equal": "__ne__",
}
#: Functions that act on each coefficient alike, and how many positional arguments each may have.
_COEFFICIENTWISE = {
    "real": 1,
    "imag": 1,
    "nan_to_num": 1,
    "sum": 2,
    "mean": 2,
    "cumsum": 2,
    "flip": 2,
    "stack": 2,
    "concatenate": 2,
    "reshape": 3,
    "roll": 3,
    "where": 3,
}
#: The keywords that those functions may have. Others, such as ``out``, mean something else.
_COEFFICIENTWISE_KEYWORDS = {"axis", "keepdims", "shift"}
#: NumPy would take any object for a real number in these.
_OF_NUMBERS = ("real", "imag", "angle", "isreal", "iscomplex", "norm")


class Shaped(Protocol):
    """One of our objects that may stand for a whole array of its kind."""

    @property
    def shape(self) -> Shape:
        """The shape of that array; ``()`` for a single object."""


class UfuncOverride:
    """An ``__array_ufunc__`` that takes over ``array * x``, and runs ``array *= x`` by entries.

    NumPy asks the class for it. Masked arrays ask the instance, and give way only to None.
    """

    def __get__(self, instance: object, owner: type) -> Any:
        return self._answer if instance is None else None

    @staticmethod
    def _answer(x: object, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        *others, last = inputs
        if method != "__call__" or ufunc.__name__ not in _METHODS or last is not x:
            return NotImplemented
        if options:  # such as the `out` of an operator that works in place
            return ufunc(*others, boxed(x), **options)
        return getattr(x, _METHODS[ufunc.__name__])(*others)


def boxed(x: object, dtype: Any = None, copy: Any = None) -> Any:
    """An ``__array__`` that keeps an object whole, so that a matrix can have it for an entry."""
    box = np.empty((), object)
    box[()] = x
    return box.astype(dtype or object)


def array_ufunc(x: Shaped, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
    """An ``__array_ufunc__`` that lets NumPy handle single objects, and compare any."""
    if x.shape and ufunc not in (np.equal, np.not_equal):
        return NotImplemented
    operands = [boxed(operand) if operand is x else operand for operand in inputs]
    return getattr(ufunc, method)(*operands, **options)


def array_function(x: Shaped, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
    """An ``__array_function__`` that tells the shape, and lets NumPy handle single objects."""
    if function in (np.shape, np.ndim, np.size) and args:
        stand_in = np.broadcast_to(0, x.shape)
        return function(stand_in, *args[1:], **kwargs)
    if _holds_array(type(x), [*args, *kwargs.values()]):
        raise _refusal(x, function)
    return plain_array_function(x, function, types, args, kwargs)


def plain_array_function(x: object, function: Any, types: Any, args: Any, kwargs: Any) -> Any:
    """An ``__array_function__`` that leaves all to NumPy, but never passes for a real number."""
    if function.__name__ in _OF_NUMBERS:
        raise _refusal(x, function)
    args = tuple(np.asarray(argument) if argument is x else argument for argument in args)
    # An array's own hook runs NumPy's implementation without asking us again.
    return np.empty(0).__array_function__(function, (np.ndarray,), args, kwargs)


def _refusal(x: object, function: Any) -> InvalidTypeError:
    problem = f"numpy.{function.__name__} cannot take this {type(x).__name__}"
    return InvalidTypeError(f"{problem}; apply it member by member, or to the coefficients")


def _holds_array(kind: type[Shaped], value: Any) -> bool:
    """Search nested lists for an object of this kind that stands for an array."""
    if isinstance(value, list | tuple):
        return any(_holds_array(kind, item) for item in value)
    return isinstance(value, kind) and value.shape != ()


def on_coefficients(function: Any, args: Any, kwargs: Any, meet: Meeting) -> Element | None:
    """Apply a NumPy function to each coefficient at its full shape; None if it means otherwise."""
    name = function.__name__
    if not 0 < len(args) <= _COEFFICIENTWISE.get(name, 0):
        return None
    if not kwargs.keys() <= _COEFFICIENTWISE_KEYWORDS:
        return None

    takes_list = name in ("stack", "concatenate")
    if name == "where":
        elements = meet(*args[1:])
    elif takes_list:
        elements = meet(*args[0])
    else:
        elements = meet(args[0])
    if not elements:
        return None

    def result_at(blade: Blade) -> Any:
        values = [np.broadcast_to(x[blade], common_shape(*x.shapes)).copy() for x in elements]
        if name == "where":
            return function(args[0], *values)
        return function(values if takes_list else values[0], *args[1:], **kwargs)

    blades = list(dict.fromkeys(blade for x in elements for blade in x.terms))
    if not blades:  # the element is zero, and its scalar part carries the shape
        blades = [0]
    return Element(elements[0].algebra, {blade: result_at(blade) for blade in blades})
