"""Turn SymPy expressions into a numeric `Program`.

Their arithmetic is recorded like any formula. NumPy computes the rest beforehand: each function
call or root becomes one more input.
"""

import math
import operator
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import cache, reduce
from typing import Any

import numpy as np
import sympy

from cayleyviz.backends.program import Program
from cayleyviz.backends.protocol import Scalar
from cayleyviz.backends.rounding import Result, periodic
from cayleyviz.errors import InvalidValueError, describe

# Roots and logarithms of negative numbers are complex, as they are to SymPy.
_FUNCTIONS = {
    "sqrt": np.emath.sqrt,
    "log": np.emath.log,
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
    whole = whole.xreplace(names)
    leaves = list(dict.fromkeys(leaf for x in whole for leaf in _leaves(x)))
    try:
        prepare = sympy.lambdify(list(names.values()), leaves, [_FUNCTIONS, "numpy"], cse=True)
    except NotImplementedError:
        raise InvalidValueError(
            f"expected functions that NumPy has, got {describe(leaves)}"
        ) from None

    def formula(*inputs: Scalar) -> list[Scalar]:
        known = dict(zip(leaves, inputs, strict=True))

        @cache
        def value(node: Any) -> Scalar:
            if node in known:
                return known[node]
            if node.is_Pow:
                power = math.prod([value(node.base)] * abs(int(node.exp)))
                return power if node.exp > 0 else 1 / power
            if node.is_Rational:
                return float(Fraction(node.p, node.q))
            return reduce(operator.add if node.is_Add else operator.mul, map(value, node.args))

        return list(map(value, whole))

    program = Program(formula, len(leaves), 0, Result.VALUES)

    def evaluate(*values: Scalar) -> tuple[Scalar, ...]:
        try:
            with np.errstate(all="ignore"):
                inputs = [np.asarray(x) + 0.0 for x in prepare(*map(np.asarray, values))]
        except (NameError, TypeError):
            problem = f"expected functions that NumPy has, got {describe(leaves)}"
            raise InvalidValueError(problem) from None
        return program([x if x.ndim else x.item() for x in inputs])

    return evaluate


def _leaves(node: Any) -> list[Any]:
    """List the largest parts that are not made by plain arithmetic."""
    if node.is_Add or node.is_Mul:
        return [leaf for part in node.args for leaf in _leaves(part)]
    if node.is_Pow and node.exp.is_Integer and abs(node.exp) <= 64:
        return _leaves(node.base)
    return [] if node.is_Rational else [node]
