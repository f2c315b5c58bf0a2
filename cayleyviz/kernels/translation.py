"""Turn SymPy expressions into a function of numbers and arrays.

Their arithmetic is recorded like any formula, and NumPy computes each function call or root
beforehand. An expanded expression may cancel where its value is harmless, so the few values that
floats leave in doubt are computed again, exactly.
"""

import math
import operator
from collections.abc import Callable, Sequence
from contextlib import suppress
from functools import cache, reduce
from typing import Any

import mpmath
import numpy as np
import sympy

from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.kernels.program import Program
from cayleyviz.scalars import digits
from cayleyviz.scalars.expressions import factored, to_exact
from cayleyviz.scalars.rounding import Rounded, periodic
from cayleyviz.scalars.wide import Wide, compact, narrow

_DOUBT = 1e-10  # of a value: a larger bound on its error sends it back
_MOST_TO_FACTOR = 200  # operations
# Roots and logarithms of negative numbers are complex, as they are to SymPy.
_FUNCTIONS = {
    "sqrt": np.emath.sqrt,
    "log": np.emath.log,
    "exp": lambda x: np.where(np.exp(x) == 0, np.nan, np.exp(x)),  # an underflow is in doubt too
    "cos": lambda x: periodic(np.cos(x), x),
    "sin": lambda x: periodic(np.sin(x), x),
}


def translated(
    symbols: Sequence[Any], expressions: Sequence[Any]
) -> Callable[..., tuple[Scalar, ...]]:
    """Return a function from the symbols' values to those of the expressions."""
    # Our own names stand for the user's, which never reach the generated code.
    names = {x: sympy.Symbol(f"x{k}", **x.assumptions0) for k, x in enumerate(symbols)}
    whole = sympy.Tuple(*expressions)
    if unknown := whole.free_symbols - names.keys() | whole.atoms(sympy.core.function.AppliedUndef):
        missing = describe(sorted(unknown, key=str))
        raise InvalidValueError(f"expected an argument for every symbol, got none for {missing}")
    forms = [factored(x) if x.count_ops() < _MOST_TO_FACTOR else x for x in whole.xreplace(names)]
    leaves = list(dict.fromkeys(leaf for x in forms for leaf in _leaves(x)))
    program = Program(
        lambda *inputs: _with_bounds(forms, dict(zip(leaves, inputs, strict=True))),
        len(leaves),
        0,
        None,
    )
    unsupported = InvalidValueError(f"expected functions that NumPy has, got {describe(leaves)}")
    try:
        prepare = sympy.lambdify(list(names.values()), leaves, [_FUNCTIONS, "numpy"], cse=True)
    except NotImplementedError:
        raise unsupported from None

    def evaluate(*values: Scalar) -> tuple[Scalar, ...]:
        arrays = list(map(np.asarray, values))
        with np.errstate(all="ignore"):
            try:
                inputs = [np.asarray(x) + 0.0 for x in prepare(*arrays)]
            except (NameError, TypeError):
                raise unsupported from None
            results = program([x if x.ndim else x.item() for x in inputs])
            point = dict(zip(names.values(), arrays, strict=True))
            return tuple(map(_reviewed, forms, results[::2], results[1::2], [point] * len(forms)))

    return evaluate


def _leaves(node: Any) -> list[Any]:
    """List the largest parts that are not made by plain arithmetic."""
    if node.is_Add or node.is_Mul:
        return [leaf for part in node.args for leaf in _leaves(part)]
    if node.is_Pow and node.exp.is_Integer and abs(node.exp) <= 64:
        return _leaves(node.base)
    return [] if node.is_Rational else [node]


def _with_bounds(forms: Sequence[Any], leaves: dict[Any, Scalar]) -> list[Scalar]:
    """Give each value, followed by the bound on its error."""

    @cache
    def value(node: Any) -> Any:
        if node in leaves:
            return Rounded.given(leaves[node])
        if node.is_Rational:
            return Rounded(float(node) or (math.nan if node else 0.0), 0.0)
        if node.is_Pow:
            power = math.prod([value(node.base)] * abs(int(node.exp)))
            return power if node.exp > 0 else 1 / power
        return reduce(operator.add if node.is_Add else operator.mul, map(value, node.args))

    return [part for x in map(value, forms) for part in (x.value, x.error)]


def _reviewed(form: Any, value: Scalar, error: Scalar, point: dict[Any, Any]) -> Scalar:
    point = {x: array for x, array in point.items() if form.has(x)}
    point = dict(zip(point, np.broadcast_arrays(*point.values()), strict=True))
    floats, shape = narrow(value), np.broadcast_shapes(*map(np.shape, point.values()))
    is_sure = (narrow(error) <= _DOUBT * abs(floats)) & np.isfinite(floats)
    is_defined = reduce(np.logical_and, map(np.isfinite, point.values()), True)
    doubtful = np.argwhere(np.broadcast_to(is_defined & ~is_sure, shape))
    if not len(doubtful):
        return value
    again = [_exactly(form, {x: array[tuple(at)] for x, array in point.items()}) for at in doubtful]
    if not shape:
        return again[0]
    floats = np.array(np.broadcast_to(floats, shape), np.result_type(floats, *map(narrow, again)))
    floats[tuple(doubtful.T)] = list(map(narrow, again))
    return floats


def _exactly(form: Any, point: dict[Any, Any]) -> Scalar:
    with suppress(InvalidValueError):  # at a pole
        number = digits.constant(
            to_exact(form.xreplace({x: to_exact(y) for x, y in point.items()}))
        )
        if number.imag:
            return complex(number)
        mantissa, exponent = mpmath.frexp(number.real)
        return compact(Wide(float(mantissa), int(exponent)))
    return math.nan
