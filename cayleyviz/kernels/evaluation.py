"""Evaluate SymPy formulas on arrays, with a bound on the rounding error.

``sympy.lambdify`` gives values alone. The bound is what tells a pole from a large value.
"""

import operator
from collections.abc import Callable, Mapping, Sequence
from functools import lru_cache, reduce
from typing import Any

import mpmath
import numpy as np
import sympy

from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.scalars.digits import constant
from cayleyviz.scalars.rounding import INPUT_ERROR, Rounded
from cayleyviz.scalars.wide import Wide, compact, in_range, narrow, where

# Each function with its derivative, up to sign, which carries the error of its argument.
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

    The work is done in ``long double``, for the extra digits that it has on some machines, and
    again on wide numbers if it leaves that range.
    """

    def run(*values: Any) -> list[Rounded]:
        known = dict(zip(inputs, map(Rounded.given, values), strict=True))

        def visit(node: Any) -> Rounded:
            if node not in known:
                known[node] = _constant(node) if node.is_number else _combine(node, visit)
            return known[node]

        return [visit(formula) for formula in formulas]

    results = in_range(run, [_long(value) for value in inputs.values()])
    with np.errstate(all="ignore"):
        return [Rounded(_double(result.value), _double(result.error)) for result in results]


def _long(value: Any) -> Any:
    if isinstance(value, Wide):
        return value
    return np.asarray(value, np.clongdouble if np.iscomplexobj(value) else np.longdouble)[()]


def _double(value: Any) -> Any:
    value = narrow(value)
    return np.asarray(value, complex if np.iscomplexobj(value) else float)[()]


@lru_cache(maxsize=1024)
def _constant(number: Any) -> Rounded:
    value = constant(number)
    error = INPUT_ERROR * abs(value)
    # The cosine of a float near π/2 is only as good as that float.
    for angle in {wave.args[0] for wave in number.atoms(sympy.cos, sympy.sin)}:
        if angle.is_Rational:
            moved = angle * (1 + sympy.Rational(INPUT_ERROR))
            other = number.xreplace({f(angle): f(moved) for f in (sympy.cos, sympy.sin)})
            error += abs(constant(other) - value)
    return Rounded(_from_mpmath(value), _from_mpmath(error))


def _from_mpmath(number: Any) -> Any:
    exponent = mpmath.mag(number) if number else 0
    parts = (mpmath.ldexp(part, -exponent) for part in (number.real, number.imag))
    real, imaginary = (np.longdouble(mpmath.nstr(part, 25)) for part in parts)
    return _long(compact(Wide(real + 1j * imaginary if imaginary else real, exponent)))


def _combine(node: Any, visit: Callable[[Any], Rounded]) -> Rounded:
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
        argument = visit(node.args[0])
        value, slope = (_apply(function, argument.value) for function in _FUNCTIONS[node.func])
        return Rounded(value, abs(slope) * argument.error + INPUT_ERROR * abs(value))
    raise InvalidValueError(f"expected a formula that NumPy can evaluate, got {describe(node)}")


def _apply(function: Any, x: Any) -> Any:
    """Apply one of NumPy's functions, to a wide number too."""
    if not isinstance(x, Wide):
        return function(x)
    if function in (np.log, np.reciprocal, np.abs):
        return x.log() if function is np.log else abs(x) if function is np.abs else 1 / x
    plain = np.asarray(narrow(x))[()]
    value = function(plain)
    if function in (np.exp, np.cosh, np.sinh):
        side = 1 if function is np.exp else np.sign(plain.real)
        far = Wide.exp(np.clip(side * plain.real, -1e15, 1e15))
        far *= np.exp(1j * side * plain.imag) if np.iscomplexobj(plain) else 1.0
        far *= 1.0 if function is np.exp else 0.5 if function is np.cosh else 0.5 * side
        value = where((abs(plain.real) > 700) & (abs(plain.real) < 1e15), far, value)
    return Wide(where(abs(x) < 1e-100, x, value) if function in (np.sin, np.sinh) else value)


def _power(base: Rounded, exponent: Any) -> Rounded:
    if exponent < 0:
        return 1 / _power(base, -exponent)
    if exponent == 1:
        return base
    value, size = _raised(base.value, exponent), abs(base.value)
    # For a small error, the difference of the two powers would cancel.
    by_slope = abs(value) * (base.error / size) * max(float(exponent), 1)
    by_difference = _raised(size + base.error, exponent) - abs(value)
    return Rounded(value, where(base.error * 2.0**20 < size, by_slope, by_difference))


def _raised(x: Any, exponent: Any) -> Any:
    power = exponent.p if exponent.is_Integer else np.longdouble(exponent.p) / exponent.q
    if not isinstance(x, Wide):
        return x**power
    whole, rest = divmod(np.where(abs(x.mantissa) > 0, x.exponent, 0) * exponent.p, exponent.q)
    return Wide(x.mantissa**power * 2 ** (rest / exponent.q), whole)
