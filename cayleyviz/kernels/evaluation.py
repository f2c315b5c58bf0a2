"""Formulas on exact values, and the values of SymPy expressions at numbers and arrays.

NumPy computes each value with a bound on its error. Those that the bound leaves in doubt are
computed again, one by one, in as many digits as they need.

>>> t = sympy.Symbol("t")
>>> Evaluator([sympy.log(1 + t) / t**2])({t: np.array([1e-20, 0])})
[array([1.e+20,    nan])]
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from contextlib import suppress
from functools import cache, lru_cache, partial, reduce
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from cayleyviz.errors import InvalidValueError
from cayleyviz.kernels.recording import Steps, Tape
from cayleyviz.kernels.rows import BLOCK, as_images
from cayleyviz.scalars import digits, exact
from cayleyviz.scalars.expressions import to_expression
from cayleyviz.scalars.floats import common_shape, to_wide
from cayleyviz.scalars.protocol import Array, Bindings, Expr, by_squaring
from cayleyviz.scalars.quotients import read, write
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.tolerances import DOUBT, FIGURE_ERROR, INPUT_ERROR
from cayleyviz.scalars.wide import Wide, narrow, within_floats

_coordinate = cache(lambda position: sympy.Dummy(f"x{position}", real=True))
_decimal = lru_cache(maxsize=2**12)(to_expression)
_lambdified = lru_cache(maxsize=2**8)(partial(sympy.lambdify, modules="numpy", dummify=True))
_NUDGE = 1e-6
# Roots and logarithms of negative numbers are complex, as they are to SymPy.
_COMPLEX: dict[Any, Any] = {sympy.Pow: np.emath.power, sympy.log: np.emath.log}


class Derivation:
    """The symbolic backend's form of a formula. See `Runnable`."""

    def __init__(self, formula: Steps, arity: int, _slack: float, width: int) -> None:
        tape, root = Tape(arity, fmpq()), partial(exact.EXACT.call, "sqrt")
        self._run = tape.function(formula(*tape.inputs), divide=exact.EXACT.divide, root=root)
        self._finish = exact.EXACT.tidy if width else exact.EXACT.settle
        self._evaluator = lru_cache(64)(lambda *values: Evaluator(list(map(write, self(values)))))

    def __call__(self, values: Sequence[Any]) -> tuple[Any, ...]:
        return tuple(map(self._finish, self._run(*values)))

    def over(self, points: Array, values: Sequence[Any], arrays: Bindings) -> Array:
        return at_rows(partial(self._evaluator, *values), points, arrays)


def at_rows(derive: Callable[..., "Evaluator"], points: Array, arrays: Bindings) -> Array:
    """Derive formulas from the exact coordinates of a general point, and evaluate them by rows."""
    columns = {_coordinate(k): points[..., k] for k in range(points.shape[-1])}
    shape = common_shape(points.shape[:-1], *(array.shape for array in arrays.values()))
    values = derive(*map(read, columns))(arrays | columns)
    return as_images([np.broadcast_to(narrow(y), shape) for y in values], points)


class Evaluator:
    """A function from the values of symbols to those of expressions, with NaN at poles.

    A value or a divisor is zero if the rounding of the inputs could make it so.
    """

    def __init__(self, expressions: Sequence[Expr]) -> None:
        whole = sympy.Tuple(*expressions)
        self._unknowns = whole.free_symbols | whole.atoms(sympy.core.function.AppliedUndef)
        # The cosine of a float near π/2 is only as good as that float, so it counts as an input.
        waves = [wave for wave in whole.atoms(sympy.cos, sympy.sin) if wave.args[0].is_Rational]
        names = {wave.args[0]: sympy.Dummy(real=True) for wave in waves}
        self._angles = {name: angle for angle, name in names.items()}
        self._results = whole.xreplace({x: x.func(names[x.args[0]]) for x in waves})
        # Divisors come first, so that nothing more is asked at a pole.
        self._expressions = [*set().union(*map(_divisors, self._results)), *self._results]

    def check(self, symbols: Iterable[Expr]) -> None:
        """Refuse to go on unless these are all the symbols."""
        if missing := sorted(self._unknowns - set(symbols), key=str):
            raise InvalidValueError(f"expected a number for every symbol, got none for {missing}")

    def __call__(self, inputs: Mapping[Expr, Any]) -> list[Any]:
        """Give arrays in the shape of the inputs in use; or numbers, which may be `Wide`."""
        self.check(inputs)
        shape = common_shape(*(np.shape(inputs[x]) for x in self._unknowns))
        columns = {x: np.broadcast_to(inputs[x], shape).ravel() for x in self._unknowns}
        rows, found = self._in_floats(columns, 0, math.prod(shape)), dict[Expr, Any]()
        for expression, values in zip(self._expressions, rows, strict=True):
            poles = (np.logical_not(abs(found[x]) > 0) for x in _divisors(expression) if x in found)
            found[expression] = self._completed(columns, expression, values, sum(poles))
        results = map(found.__getitem__, self._results)
        if shape:
            return [np.reshape(narrow(y), shape) for y in results]
        return [y if isinstance(y, Wide) else y.item() for y in results]

    def _in_floats(self, columns: Mapping[Expr, Array], start: int, stop: int) -> list[Array]:
        """Give NaN for the values in doubt, and for rows whose steps leave the range of floats."""
        count = stop - start
        if count <= BLOCK:
            steps = ([[1], [1 + _NUDGE * math.sqrt(k + 1)]] for k in range(len(columns)))
            known = {x: Rounded.given(y[start:stop] * next(steps)) for x, y in columns.items()}
            known |= {x: _constant(angle) for x, angle in self._angles.items()}
            with suppress(FloatingPointError), within_floats():
                return [_trusted(_bounded(x, known), count) for x in self._expressions]
        if count <= 1:
            return [np.full(count, np.nan)] * len(self._expressions)
        middle = start + count // 2
        halves = self._in_floats(columns, start, middle), self._in_floats(columns, middle, stop)
        return list(map(np.concatenate, zip(*halves, strict=True)))

    def _completed(self, columns: Bindings, expression: Expr, values: Array, poles: Any) -> Any:
        """Put certain digits where there is NaN, except where an input is infinite."""
        if not (in_doubt := np.isnan(values)).any():
            return values
        columns = {x: column for x, column in columns.items() if expression.has_free(x)}
        rows = np.flatnonzero(reduce(np.logical_and, map(np.isfinite, columns.values()), in_doubt))
        points = ({x: _decimal(y[k].item()) for x, y in columns.items()} for k in rows)
        ways = (digits.limit_of if k else digits.value_of for k in (in_doubt * poles)[rows])
        certain = (way(expression, x | self._angles) for way, x in zip(ways, points, strict=True))
        again = [math.nan if y is None else y for y in certain]
        values = values.astype(np.result_type(values, *{type(narrow(y)) for y in again}))
        values[rows] = list(map(narrow, again))
        return again[0] if len(values) == len(again) == 1 and isinstance(again[0], Wide) else values


def _trusted(y: Rounded, count: int) -> Array:
    """Judge values by their bounds, and by how far a nudge of the inputs moves them."""
    (value, nudged), (error, _) = (np.broadcast_to(z, (2, count)) for z in (y.value, y.error))
    is_zero = (abs(value) <= error) & (error * _NUDGE < FIGURE_ERROR * abs(nudged - value))
    return np.where(is_zero, 0.0, np.where(error <= DOUBT * abs(value), value, np.nan))


def _bounded(node: Expr, known: dict[Expr, Rounded]) -> Rounded:
    if (result := known.get(node)) is not None:
        return result
    if node.is_number:
        result = _constant(node)
    elif node.is_Add or node.is_Mul:
        parts = (_bounded(part, known) for part in node.args)
        result = reduce(operator.add if node.is_Add else operator.mul, parts)
    elif node.is_Pow and node.exp.is_Integer:
        result = by_squaring(_bounded(node.base, known), abs(node.exp.p), operator.mul)
        result = result if node.exp.p > 0 else 1 / result
    else:
        arguments = node.args if node.is_Pow or digits.is_call(node) else list(node.free_symbols)
        # Our own names stand for the user's, which never reach the generated code.
        names = tuple(sympy.Symbol(f"_{k}") for k in range(len(arguments)))
        pairs = dict(zip(arguments, names, strict=True))
        general = node.func(*names) if arguments == node.args else node.xreplace(pairs)
        result = _applied(general, names, [_bounded(x, known) for x in arguments])
    known[node] = result
    return result


@lru_cache(maxsize=2**12)
def _constant(number: Expr) -> Rounded:
    value = to_wide(number)
    return Rounded.given(np.asarray(math.nan if isinstance(value, Wide) else value)[()])


def _applied(general: Expr, names: tuple[Expr, ...], arguments: list[Rounded]) -> Rounded:
    """Apply a function, and see how far it moves when each argument moves by its error."""
    values = [x.value + 0.0 for x in arguments]  # -0 would choose the wrong side of a branch cut
    try:
        function = _COMPLEX.get(general.func) or _lambdified(names, general)
        value = np.asarray(function(*values)) + 0.0
    except (NameError, NotImplementedError, TypeError, ValueError):  # NumPy lacks it
        return Rounded.given(np.float64(math.nan))
    error = INPUT_ERROR * abs(value)
    for i, x in enumerate(arguments):
        step = x.error * (1 + 1j if np.iscomplexobj(x.value) else 1)
        moved = (function(*values[:i], values[i] + way, *values[i + 1 :]) for way in (step, -step))
        error = error + np.maximum(*(abs(other - value) for other in moved))
    return Rounded(value, error)


@lru_cache(maxsize=2**10)
def _divisors(expression: Expr) -> set[Expr]:
    factors = (x for term in sympy.Add.make_args(expression) for x in sympy.Mul.make_args(term))
    return {x.base for x in factors if x.is_Pow and x.exp.is_negative}
