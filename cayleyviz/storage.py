"""Stored forms: built-in types and a version, so that a pickle outlives any refactoring."""

from collections.abc import Callable
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.errors import wrong_value
from cayleyviz.scalars.protocol import Field, is_expression
from cayleyviz.scalars.wide import Wide

VERSION = 1
State: TypeAlias = dict[str, Any]


#: For a class and an old format, the function that gives the newest. `old_pickles` fills it.
UPGRADES: dict[tuple[type, int], Callable[[State], State]] = {}


def up_to_date(kind: type, state: State, newest: int = VERSION) -> State:
    """Upgrade what an earlier release stored, and refuse what a later one did."""
    if (version := state.get("version", 0)) > newest:  # release 0.1 mostly wrote no version
        raise wrong_value(f"a pickle of format {newest} or older", version, "upgrade cayleyviz")
    return UPGRADES[kind, version](state) if (kind, version) in UPGRADES else state


class PlainFields:
    """Makes a dataclass pickle as a dictionary of built-in types, with a version."""

    def __getstate__(self) -> State:
        return {"version": VERSION, **_plain(vars(self))}

    def __setstate__(self, state: State) -> None:
        state = up_to_date(type(self), state)
        vars(self).update({key: value for key, value in state.items() if key != "version"})


def _plain(value: Any) -> Any:
    if isinstance(value, dict):
        return {key: _plain(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return (list if isinstance(value, list) else tuple)(map(_plain, value))
    return value.tolist() if isinstance(value, np.generic | np.ndarray) else value


def dump_scalar(value: object) -> Any:
    """Describe a number, an array or an expression in plain data."""
    if isinstance(value, Wide):
        return ("wide", dump_scalar(value.mantissa), np.asarray(value.exponent).tolist())
    if isinstance(value, np.ndarray):
        dtype = "<c16" if np.iscomplexobj(value) else "<f8"
        return ("array", dtype, value.shape, value.astype(dtype).tobytes())
    if isinstance(value, Fraction):
        return ("fraction", value.numerator, value.denominator)
    if is_expression(value):
        return _dump_expression(value)
    return value.item() if isinstance(value, np.generic) else value


def _dump_expression(value: Any) -> Any:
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
    if is_call and vars(sympy).get(name) is type(value) and all(map(is_expression, value.args)):
        return ("call", name, [_dump_expression(argument) for argument in value.args])
    return ("sympy", value)  # something rarer, which SymPy knows how to pickle


def load_scalar(data: Any) -> Any:
    """Undo `dump_scalar`."""
    if not isinstance(data, tuple):
        return data
    kind, *parts = data
    if kind == "array":
        return np.frombuffer(parts[2], parts[0]).reshape(parts[1])
    if kind == "wide":
        return Wide(load_scalar(parts[0]), np.asarray(parts[1]))
    if kind == "fraction":
        return Fraction(*parts)
    import sympy

    makers: dict[str, Any] = {
        "rational": sympy.Rational,
        "symbol": lambda name, facts: sympy.Symbol(name, **facts),
        "dummy": lambda name, index, facts: sympy.Dummy(name, index, **facts),
        "constant": lambda name: getattr(sympy.S, name),
        "call": lambda name, arguments: getattr(sympy, name)(*map(load_scalar, arguments)),
    }
    return makers[kind](*parts) if kind in makers else parts[0]


def load_coefficient(field: Field, data: Any) -> Any:
    """Undo `dump_scalar`, for a coefficient of this field."""
    value = load_scalar(data)
    return value if isinstance(value, Wide) else field.coerce(value)
