"""How NumPy's functions treat our objects: rightly, or not at all."""

from collections.abc import Callable
from typing import Any

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.errors import InvalidTypeError
from cayleyviz.scalars.floats import common_shape

Meeting = Callable[..., list[Element]]
# The method that answers `np.exp(x)` or `array + x`, by the name of NumPy's ufunc.
_METHODS = {"exp": "exp", "log": "log", "sqrt": "sqrt", "absolute": "__abs__", "power": "__rpow__"}
_METHODS |= {"add": "__radd__", "subtract": "__rsub__", "equal": "__eq__", "not_equal": "__ne__"}
_METHODS |= {"multiply": "__rmul__", "divide": "__rtruediv__"}
_METHODS |= {f"bitwise_{name}": f"__r{name}__" for name in ("xor", "or", "and")}
#: Functions that act on each coefficient alike, and how many arguments they may be given.
_ALIKE = dict.fromkeys(["sum", "mean", "cumsum", "flip", "stack", "concatenate"], 2)
_ALIKE |= {"reshape": 3, "roll": 3, "where": 3, "real": 1, "imag": 1, "nan_to_num": 1}
#: NumPy would take any object for a real number in these.
_OF_NUMBERS = ("real", "imag", "angle", "isreal", "iscomplex", "norm")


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
        if options:
            return ufunc(*others, boxed(x), **options)
        return getattr(x, _METHODS[ufunc.__name__])(*others)


def boxed(x: object, dtype: Any = None, copy: Any = None) -> Any:
    """An ``__array__`` that keeps an object whole, so that a matrix can have it for an entry."""
    box = np.empty((), object)
    box[()] = x
    return box.astype(dtype or object)


def array_ufunc(x: Any, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
    """An ``__array_ufunc__`` that lets NumPy handle single objects, and compare any."""
    if x.shape and ufunc not in (np.equal, np.not_equal):
        return NotImplemented
    return getattr(ufunc, method)(*(boxed(y) if y is x else y for y in inputs), **options)


def array_function(x: Any, function: Any, _: Any, args: Any, kwargs: Any) -> Any:
    """An ``__array_function__`` that tells the shape, and lets NumPy handle single objects."""
    if function in (np.shape, np.ndim, np.size) and args and hasattr(x, "shape"):
        return function(np.broadcast_to(0, x.shape), *args[1:], **kwargs)
    if _holds_array(type(x), [*args, *kwargs.values()]) or function.__name__ in _OF_NUMBERS:
        wanted = f"numpy.{function.__name__} cannot take this {type(x).__name__}"
        raise InvalidTypeError(f"{wanted}; apply it member by member, or to the coefficients")
    args = tuple(np.asarray(y) if y is x else y for y in args)
    return np.empty(0).__array_function__(function, (np.ndarray,), args, kwargs)


def _holds_array(kind: type, value: Any) -> bool:
    if isinstance(value, list | tuple):
        return any(_holds_array(kind, x) for x in value)
    return isinstance(value, kind) and bool(getattr(value, "shape", ()))


def on_coefficients(function: Any, args: Any, kwargs: Any, meet: Meeting) -> Element | None:
    """Apply a function to each coefficient at its full shape, if that is what it means."""
    name = function.__name__
    if not 0 < len(args) <= _ALIKE.get(name, 0) or kwargs.keys() - {"axis", "keepdims", "shift"}:
        return None
    joins = name in ("stack", "concatenate")
    operands = args[1:] if name == "where" else list(args[0]) if joins else args[:1]
    if not (elements := meet(*operands)):
        return None

    def of(blade: int) -> Any:
        values = [np.broadcast_to(x[blade], common_shape(*x.shapes)).copy() for x in elements]
        if name == "where":
            return function(args[0], *values)
        return function(values if joins else values[0], *args[1:], **kwargs)

    blades = [blade for x in elements for blade in x.terms] or [0]
    return Element(elements[0].algebra, {blade: of(blade) for blade in dict.fromkeys(blades)})
