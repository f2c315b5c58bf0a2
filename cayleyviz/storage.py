"""Stored forms: built-in types and a version, so that a pickle outlives any refactoring."""

from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.errors import wrong_value
from cayleyviz.scalars.protocol import Expr, Field, is_expression
from cayleyviz.scalars.wide import Wide

#: The format of every class whose stored form has never changed.
VERSION = 1
State: TypeAlias = dict[str, Any]


def read_version(state: State, newest: int = VERSION) -> int:
    """Return the format of a stored state, and refuse one that a later release wrote.

    Release 0.1 mostly wrote no version. That counts as format 0.
    """
    version: int = state.get("version", 0)
    if version > newest:
        raise wrong_value(f"a pickle of format {newest} or older", version, "upgrade cayleyviz")
    return version


class PlainFields:
    """Makes a dataclass pickle as a dictionary of built-in types, with a version."""

    def __getstate__(self) -> State:
        return {"version": VERSION, **_plain(vars(self))}

    def __setstate__(self, state: State) -> None:
        read_version(state)
        fields = {name: value for name, value in state.items() if name != "version"}
        type(self).__init__(self, **fields)


def _plain(value: Any) -> Any:
    """Replace NumPy's arrays and numbers by Python's lists and numbers, at any depth."""
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list):
        return [_plain(item) for item in value]
    if isinstance(value, tuple):
        return tuple(_plain(item) for item in value)
    if isinstance(value, np.generic | np.ndarray):
        return value.tolist()
    return value


def dump_scalar(value: object) -> Any:
    """Describe a number, an array or an expression in plain data.

    Python's own numbers stand for themselves. Anything else is a tuple that starts with a tag.
    """
    if isinstance(value, Wide):
        return ("wide", dump_scalar(value.mantissa), np.asarray(value.exponent).tolist())
    if isinstance(value, np.ndarray):
        dtype = "<c16" if np.iscomplexobj(value) else "<f8"
        return ("array", dtype, value.shape, value.astype(dtype).tobytes())
    if isinstance(value, np.generic):
        return value.item()
    if isinstance(value, Fraction):
        return ("fraction", value.numerator, value.denominator)
    if is_expression(value):
        return _dump_expression(value)
    return value


def _dump_expression(value: Expr) -> tuple[Any, ...]:
    import sympy

    name = type(value).__name__
    if value.is_Rational:
        return ("rational", int(value.p), int(value.q))
    if type(value) is sympy.Symbol:
        return ("symbol", value.name, value.assumptions0)
    if type(value) is sympy.Dummy:
        return ("dummy", value.name, value.dummy_index, value.assumptions0)
    if value.is_Atom and getattr(sympy.S, name, None) is value:
        return ("constant", name)
    is_call = value.is_Add or value.is_Mul or value.is_Pow or value.is_Function
    is_found_by_name = vars(sympy).get(name) is type(value)
    if is_call and is_found_by_name and all(map(is_expression, value.args)):
        return ("call", name, [_dump_expression(argument) for argument in value.args])
    return ("sympy", value)  # something rarer, which SymPy knows how to pickle


def load_scalar(data: Any) -> Any:
    """Rebuild the number, array or expression that `dump_scalar` described."""
    if not isinstance(data, tuple):
        return data
    match data:
        case ("wide", mantissa, exponent):
            return Wide(load_scalar(mantissa), np.asarray(exponent))
        case ("array", dtype, shape, buffer):
            return np.frombuffer(buffer, dtype).reshape(shape)
        case ("fraction", numerator, denominator):
            return Fraction(numerator, denominator)
    return _load_expression(data)


def _load_expression(data: tuple[Any, ...]) -> Any:
    import sympy

    match data:
        case ("rational", numerator, denominator):
            return sympy.Rational(numerator, denominator)
        case ("symbol", name, assumptions):
            return sympy.Symbol(name, **assumptions)
        case ("dummy", name, index, assumptions):
            return sympy.Dummy(name, index, **assumptions)
        case ("constant", name):
            return getattr(sympy.S, name)
        case ("call", name, arguments):
            return getattr(sympy, name)(*map(load_scalar, arguments))
        case ("sympy", expression):
            return expression
    raise wrong_value("a stored scalar", data)


def load_coefficient(field: Field, data: Any) -> Any:
    """Rebuild a scalar that `dump_scalar` described, as a coefficient of this field."""
    value = load_scalar(data)
    return value if isinstance(value, Wide) else field.coerce(value)
