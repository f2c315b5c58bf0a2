"""Formulas on exact values, and the values of SymPy expressions at numbers and arrays.

NumPy computes each value with a bound on its error. Those that the bound leaves in doubt are
computed again, one by one, in as many digits as they need.

>>> t = sympy.Symbol("t")
>>> Evaluator([sympy.log(1 + t) / t**2])({t: np.array([1e-20, 0])})
[array([1.e+20,    nan])]
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache, partial, reduce
from typing import Any

import numpy as np
import sympy
from flint import fmpq
from sympy.core.function import AppliedUndef

from cayleyviz.errors import InvalidValueError
from cayleyviz.kernels.python_source import python_function
from cayleyviz.kernels.recording import Steps, Tape
from cayleyviz.kernels.rows import BLOCK, as_images
from cayleyviz.scalars import digits
from cayleyviz.scalars.exact import EXACT
from cayleyviz.scalars.expressions import to_expression
from cayleyviz.scalars.floats import common_shape, to_wide
from cayleyviz.scalars.protocol import Array, Bindings, Expr, by_squaring
from cayleyviz.scalars.quotients import read, write
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.tolerances import DOUBT, FIGURE_ERROR, FLOAT_NUDGE, INPUT_ERROR
from cayleyviz.scalars.wide import Wide, narrow, within_floats

# Roots and logarithms of negative numbers are complex, as they are to SymPy.
_COMPLEX_FUNCTIONS: dict[Any, Any] = {sympy.Pow: np.emath.power, sympy.log: np.emath.log}


class Derivation:
    """The symbolic backend's `Runnable`: a formula's steps, run on exact values."""

    def __init__(self, formula: Steps, arity: int, _slack: float, width: int) -> None:
        tape = Tape(arity, fmpq())
        code = tape.code(formula(*tape.inputs))
        self._run = python_function(code, divide=EXACT.divide, root=partial(EXACT.call, "sqrt"))
        # The coordinates of a point stay as computed. Other results are tested for zero.
        self._finish = EXACT.tidy if width else EXACT.settle
        self._evaluator = lru_cache(maxsize=64)(self._derive)

    def __call__(self, values: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(map(self._finish, self._run(values)))

    def over(self, points: Array, values: Sequence[Any], arrays: Bindings) -> Array:
        return at_rows(partial(self._evaluator, *values), points, arrays)

    def _derive(self, *values: Any) -> Evaluator:
        return Evaluator([write(result) for result in self(values)])


def at_rows(derive: Callable[..., Evaluator], points: Array, arrays: Bindings) -> Array:
    """Derive formulas from the exact coordinates of a general point, and evaluate them by rows."""
    columns = {_coordinate(k): points[..., k] for k in range(points.shape[-1])}
    shape = common_shape(points.shape[:-1], *(array.shape for array in arrays.values()))
    evaluator = derive(*map(read, columns))
    values = evaluator(arrays | columns)
    return as_images([np.broadcast_to(narrow(value), shape) for value in values], points)


@cache
def _coordinate(position: int) -> Expr:
    """The symbol for one coordinate of a general point. It is kept, so that formulas can be."""
    return sympy.Dummy(f"x{position}", real=True)


class Evaluator:
    """A function from the values of symbols to those of expressions, with NaN at poles.

    A value or a divisor is zero if the rounding of the inputs could make it so.
    """

    def __init__(self, expressions: Sequence[Expr]) -> None:
        whole = sympy.Tuple(*expressions)
        self._unknowns = whole.free_symbols | whole.atoms(AppliedUndef)

        # The cosine of a float near π/2 is only as good as that float, so it counts as an input.
        waves = [wave for wave in whole.atoms(sympy.cos, sympy.sin) if wave.args[0].is_Rational]
        names = {wave.args[0]: sympy.Dummy(real=True) for wave in waves}
        self._angles = {name: angle for angle, name in names.items()}
        self._results = whole.xreplace({wave: wave.func(names[wave.args[0]]) for wave in waves})

        # Divisors come first, so that the poles are known when their quotients are computed.
        divisors: set[Expr] = set().union(*map(_divisors, self._results))
        self._expressions = [*divisors, *self._results]

    def check(self, symbols: Iterable[Expr]) -> None:
        """Refuse to go on unless these are all the symbols."""
        if missing := sorted(self._unknowns - set(symbols), key=str):
            raise InvalidValueError(f"expected a number for every symbol, got none for {missing}")

    def __call__(self, inputs: Mapping[Expr, Any]) -> list[Any]:
        """Give arrays in the shape of the inputs in use; or numbers, which may be `Wide`."""
        self.check(inputs)
        shape = common_shape(*(np.shape(inputs[symbol]) for symbol in self._unknowns))
        columns = {
            symbol: np.broadcast_to(inputs[symbol], shape).ravel() for symbol in self._unknowns
        }

        estimates = self._in_floats(columns, 0, math.prod(shape))
        found: dict[Expr, Any] = {}
        for expression, values in zip(self._expressions, estimates, strict=True):
            divisors = [found[divisor] for divisor in _divisors(expression) if divisor in found]
            found[expression] = self._completed(expression, values, columns, divisors)

        results = [found[expression] for expression in self._results]
        if shape:
            return [np.reshape(narrow(values), shape) for values in results]
        return [value if isinstance(value, Wide) else value.item() for value in results]

    def _in_floats(self, columns: Bindings, start: int, stop: int) -> list[Array]:
        """Give NaN for the values in doubt, and for rows whose steps leave the range of floats."""
        count = stop - start
        if count <= BLOCK:
            known = self._given(columns, slice(start, stop))
            with suppress(FloatingPointError), within_floats():
                return [_trusted(_bounded(x, known), count) for x in self._expressions]
        # There are too many rows, or some of them overflow. Halve until those stand alone.
        if count <= 1:
            return [np.full(count, np.nan)] * len(self._expressions)
        middle = start + count // 2
        first = self._in_floats(columns, start, middle)
        second = self._in_floats(columns, middle, stop)
        return [np.concatenate(halves) for halves in zip(first, second, strict=True)]

    def _given(self, columns: Bindings, rows: slice) -> dict[Expr, Rounded]:
        """Give some rows of each input twice along a new first axis: as they are, and nudged."""
        known = {name: _constant(angle) for name, angle in self._angles.items()}
        for k, (symbol, column) in enumerate(columns.items(), start=1):
            nudge = FLOAT_NUDGE * math.sqrt(k)  # unlike for each, so that x - y moves too
            known[symbol] = Rounded.given(column[rows] * [[1], [1 + nudge]])
        return known

    def _completed(
        self, expression: Expr, values: Array, columns: Bindings, divisors: list[Any]
    ) -> Any:
        """Put certain digits where there is NaN, except where an input is infinite."""
        in_doubt = np.isnan(values)
        if not in_doubt.any():
            return values
        used = {symbol: column for symbol, column in columns.items() if expression.has_free(symbol)}
        for column in used.values():
            in_doubt &= np.isfinite(column)
        at_pole = np.zeros(len(values), bool)
        for divisor in divisors:
            at_pole |= np.logical_not(abs(divisor) > 0)  # zero, or NaN

        rows = np.flatnonzero(in_doubt)
        certain = []
        for row in rows:
            point = {symbol: _decimal(column[row].item()) for symbol, column in used.items()}
            evaluate = digits.limit_of if at_pole[row] else digits.value_of
            value = evaluate(expression, point | self._angles)
            certain.append(math.nan if value is None else value)

        if len(values) == len(certain) == 1 and isinstance(certain[0], Wide):
            return certain[0]  # a single number may lie outside the range of floats
        numbers = list(map(narrow, certain))
        values = values.astype(np.result_type(values, *set(map(type, numbers))))
        values[rows] = numbers
        return values


_decimal = lru_cache(maxsize=2**12)(to_expression)


def _trusted(result: Rounded, count: int) -> Array:
    """Judge values by their bounds, and by how far a nudge of the inputs moves them."""
    value, nudged = np.broadcast_to(result.value, (2, count))
    error, _ = np.broadcast_to(result.error, (2, count))
    # An error that the slope explains comes from the inputs, and more digits would not lessen it.
    is_from_inputs = error * FLOAT_NUDGE < FIGURE_ERROR * abs(nudged - value)
    is_zero = (abs(value) <= error) & is_from_inputs
    is_certain = error <= DOUBT * abs(value)
    return np.where(is_zero, 0.0, np.where(is_certain, value, np.nan))


def _bounded(node: Expr, known: dict[Expr, Rounded]) -> Rounded:
    """Evaluate with a bound on the error. `known` has the inputs, and gains each result."""
    result = known.get(node)
    if result is not None:
        return result
    if node.is_number:
        result = _constant(node)
    elif node.is_Add:
        result = reduce(operator.add, (_bounded(term, known) for term in node.args))
    elif node.is_Mul:
        result = reduce(operator.mul, (_bounded(factor, known) for factor in node.args))
    elif node.is_Pow and node.exp.is_Integer:
        power = by_squaring(_bounded(node.base, known), abs(node.exp.p), operator.mul)
        result = power if node.exp.p > 0 else 1 / power
    else:
        result = _bounded_call(node, known)
    known[node] = result
    return result


def _bounded_call(node: Expr, known: dict[Expr, Rounded]) -> Rounded:
    """Evaluate a function at its arguments; and anything else, like an integral, at its symbols."""
    is_call = node.is_Pow or digits.is_call(node)
    arguments = node.args if is_call else tuple(node.free_symbols)
    # Our own names stand for the user's, which never reach the generated code.
    names = tuple(sympy.Symbol(f"_{k}") for k in range(len(arguments)))
    if is_call:
        general = node.func(*names)
    else:
        general = node.xreplace(dict(zip(arguments, names, strict=True)))
    return _applied(general, names, [_bounded(argument, known) for argument in arguments])


@lru_cache(maxsize=2**12)
def _constant(number: Expr) -> Rounded:
    """Round a constant to a NumPy scalar; NaN if it lies outside the range of floats."""
    value = to_wide(number)
    if isinstance(value, Wide):
        value = math.nan
    return Rounded.given(np.asarray(value)[()])


def _applied(general: Expr, names: tuple[Expr, ...], arguments: list[Rounded]) -> Rounded:
    """Apply a function, and see how far it moves when each argument moves by its error."""
    values = [x.value + 0.0 for x in arguments]  # -0 would choose the wrong side of a branch cut
    try:
        function = _numpy_function(general, names)
        value = np.asarray(function(*values)) + 0.0
    except (NameError, NotImplementedError, TypeError, ValueError):  # NumPy lacks it
        return Rounded.given(np.float64(math.nan))

    error = INPUT_ERROR * abs(value)
    for i, argument in enumerate(arguments):
        step = argument.error * (1 + 1j) if np.iscomplexobj(argument.value) else argument.error
        above = function(*values[:i], values[i] + step, *values[i + 1 :])
        below = function(*values[:i], values[i] - step, *values[i + 1 :])
        error = error + np.maximum(abs(above - value), abs(below - value))
    return Rounded(value, error)


@lru_cache(maxsize=2**8)
def _numpy_function(general: Expr, names: tuple[Expr, ...]) -> Any:
    if general.func in _COMPLEX_FUNCTIONS:
        return _COMPLEX_FUNCTIONS[general.func]
    return sympy.lambdify(names, general, modules="numpy", dummify=True)


@lru_cache(maxsize=2**10)
def _divisors(expression: Expr) -> set[Expr]:
    """Find what the terms of an expression divide by."""
    divisors = set()
    for term in sympy.Add.make_args(expression):
        for factor in sympy.Mul.make_args(term):
            if factor.is_Pow and factor.exp.is_negative:
                divisors.add(factor.base)
    return divisors
