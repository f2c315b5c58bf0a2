"""Evaluate SymPy formulas on arrays, with a bound on the rounding error.

``sympy.lambdify`` gives values alone. The bound is what tells a pole from a large value.
"""

import operator
from collections.abc import Mapping, Sequence
from functools import lru_cache, reduce
from typing import Any

import mpmath
import numpy as np
import sympy

from cayleyviz.backends.digits import constant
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
            known[node] = _constant(node) if node.is_number else _combine(node, visit)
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
    value = constant(number)
    real, imaginary = (np.longdouble(mpmath.nstr(part, 25)) for part in (value.real, value.imag))
    result = Rounded.given(real + 1j * imaginary if imaginary else real)
    # The cosine of a float near π/2 is only as good as that float.
    waves = [wave for wave in number.atoms(sympy.cos, sympy.sin) if wave.args[0].is_Rational]
    for angle in {wave.args[0] for wave in waves}:
        moved = angle * (1 + sympy.Rational(INPUT_ERROR))
        other = number.xreplace({f(angle): f(moved) for f in (sympy.cos, sympy.sin)})
        result.error += np.longdouble(mpmath.nstr(abs(constant(other) - value)))
    return result


def _combine(node: Any, visit: Any) -> Rounded:
    if node.is_Symbol:
        raise InvalidValueError(
            f"an array of results needs a number for every symbol, got the free symbol {node}"
        )
    if node.is_Add or node.is_Mul:
        # The constants go together, since they may cancel beyond what floats can follow.
        numbers, others = sympy.sift(node.args, lambda part: part.is_number, binary=True)
        parts = [node.func(*numbers), *others] if numbers else others
        result: Rounded = reduce(operator.add if node.is_Add else operator.mul, map(visit, parts))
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
    raise InvalidValueError(f"expected a formula that NumPy can evaluate, got {describe(node)}")


def _power(base: Rounded, exponent: Any) -> Rounded:
    if exponent < 0:
        return 1 / _power(base, -exponent)
    if exponent == 1:
        return base
    power = int(exponent) if exponent.is_Integer else _constant(exponent).value
    size = abs(base.value)
    return Rounded(base.value**power, (size + base.error) ** power - size**power)
