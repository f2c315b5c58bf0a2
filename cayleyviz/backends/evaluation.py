"""Evaluate SymPy formulas on arrays, with a bound on the rounding error.

``sympy.lambdify`` gives values alone. The bound is what tells a pole from a large value.
"""

import operator
from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce
from typing import Any

import numpy as np
import sympy

from cayleyviz.backends.rounding import INPUT_ERROR, Rounded
from cayleyviz.errors import InvalidValueError, describe

# Each function with its derivative, which carries the error of its argument.
_FUNCTIONS: dict[Any, tuple[Any, Any]] = {
    sympy.exp: (np.exp, np.exp),
    sympy.log: (np.log, np.reciprocal),
    sympy.cos: (np.cos, np.sin),
    sympy.sin: (np.sin, np.cos),
    sympy.cosh: (np.cosh, np.sinh),
    sympy.sinh: (np.sinh, np.cosh),
    sympy.Abs: (np.abs, np.ones_like),
}


def evaluate(formulas: Sequence[Any], inputs: Mapping[Any, Any]) -> list[Rounded]:
    """Evaluate formulas as they stand, so that a factored denominator keeps its accuracy.

    The work is done in ``long double``, whose range spares the formulas any rescaling.
    """
    known = {symbol: Rounded.given(_widen(value)) for symbol, value in inputs.items()}

    def visit(node: Any) -> Rounded:
        if node not in known:
            # The cosine of a float near π/2 is only as good as that float.
            is_constant = node.is_number and not node.has(sympy.cos, sympy.sin)
            known[node] = _constant(node) if is_constant else _combine(node, visit)
        return known[node]

    with np.errstate(all="ignore"):
        results = [visit(formula) for formula in formulas]
        return [Rounded(_narrow(result.value), _narrow(result.error)) for result in results]


def _widen(value: Any) -> Any:
    return np.asarray(value, np.clongdouble if np.iscomplexobj(value) else np.longdouble)[()]


def _narrow(value: Any) -> Any:
    return np.asarray(value, complex if np.iscomplexobj(value) else float)[()]


@lru_cache(maxsize=1024)
def _constant(number: Any) -> Rounded:
    # Digits that evalf could not establish come back as a Float of almost no precision.
    parts = [part if part._prec > 1 else 0 for part in _float_parts(number)]
    real, imaginary = (np.longdouble(str(part)) for part in parts)
    return Rounded.given(real + 1j * imaginary if imaginary else real)


def _float_parts(number: Any) -> list[Any]:
    value = number.evalf(21)
    parts = (value, sympy.S.Zero) if value.is_Number else value.as_real_imag()
    if not all(part.is_Number and part.is_finite for part in parts):
        raise InvalidValueError(f"expected a formula with a value, got {describe(number)}")
    return [part if part.is_Float else sympy.Float(part, 21) for part in parts]


def _combine(node: Any, visit: Any) -> Rounded:
    if node.is_Symbol:
        raise InvalidValueError(
            f"an array of results needs a number for every symbol, got the free symbol {node}"
        )
    if node.is_Add or node.is_Mul:
        result: Rounded = reduce(
            operator.add if node.is_Add else operator.mul, map(visit, node.args)
        )
        return result
    if node.is_Pow and node.exp.is_Rational:
        return _power(visit(node.base), node.exp)
    if node.func in _FUNCTIONS:
        function, derivative = _FUNCTIONS[node.func]
        argument = visit(node.args[0])
        value = function(argument.value)
        return Rounded(
            value, abs(derivative(argument.value)) * argument.error + INPUT_ERROR * abs(value)
        )
    if node.is_number:
        return _constant(node)
    raise InvalidValueError(f"expected a formula that NumPy can evaluate, got {describe(node)}")


def _power(base: Rounded, exponent: Any) -> Rounded:
    if exponent < 0:
        return 1 / _power(base, -exponent)
    if exponent == 1:
        return base
    power = int(exponent) if exponent.is_Integer else _constant(exponent).value
    size = abs(base.value)
    return Rounded(base.value**power, (size + base.error) ** power - size**power)
