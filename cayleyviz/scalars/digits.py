"""The value of an exact expression, at whatever precision it takes.

SymPy's ``evalf`` gives 0 for log(1 + exp(-100)), and its assumptions believe it. FLINT's balls
carry their own errors, so here the precision grows until the leading digits are certain.
"""

import math
import random
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from types import MappingProxyType
from typing import Any

import sympy
from flint import acb, arb, ctx, fmpq
from sympy import I
from sympy.core.function import Application, AppliedUndef

from cayleyviz.scalars.protocol import Expr, is_expression
from cayleyviz.scalars.tolerances import INPUT_ERROR
from cayleyviz.scalars.wide import Wide, compact

_PRECISIONS = (128, 1024, 8192, 32768)
_CERTAIN = 60  # bits
_NUDGE = sympy.Rational(1, 10**10)  # far above rounding, so that a jump is not taken for a slope
_BITS_OF_ZERO = 6700  # 2,000 digits
#: Functions that differ from their limits by powers of the argument. tanh and erf come closer.
_ELEMENTARY = {"exp", "log", "sin", "cos", "tan", "sinh", "cosh"}
_ELEMENTARY |= {"asin", "acos", "atan", "asinh", "acosh", "atanh"}
_FLINTS = _ELEMENTARY | {"cot", "sec", "csc", "tanh", "coth", "erf", "erfc", "gamma"}

_PARTS: dict[str, Any] = {"Abs": abs, "re": lambda z: z.real, "im": lambda z: z.imag}
_precision_lock = threading.RLock()  # FLINT has one precision for the whole process


def value_of(expression: Expr, point: Mapping[Expr, Any] = MappingProxyType({})) -> Any:
    """Round to a float, complex or `Wide` number; None at a pole, or if no precision will do.

    At a point it is zero if the rounding of one coordinate could make it so.
    """
    for bits in _PRECISIONS:
        ball = _ball(expression, point, bits)
        moved = (_ball(expression, {**point, x: y + y * _NUDGE}, bits) for x, y in point.items())
        if any(abs(ball) < abs(y - ball) * (4 * INPUT_ERROR * _NUDGE.q) for y in moved):
            return 0.0
        if min(ball.real.rel_accuracy_bits(), ball.imag.rel_accuracy_bits()) > _CERTAIN:
            break
    return _nearest(ball) if ball.is_finite() and ball.rel_accuracy_bits() > _CERTAIN else None


def _nearest(ball: acb) -> Any:
    real, imaginary = _rounded(ball.real), _rounded(ball.imag)
    return compact(real + imaginary * 1j) if imaginary else real


def limit_of(expression: Expr, point: Mapping[Expr, Any]) -> Any:
    """Where there is no value at all, find the one that two unrelated approaches agree on."""
    if _ball(expression, point, _PRECISIONS[1]).is_finite():
        return None
    steps = {x: _sample(sympy.Symbol(x.name)) / 2**200 for x in point}
    near = ({x: y + steps[x] ** k * (3 - 2 * k) for x, y in point.items()} for k in (1, 2))
    first, second = (_ball(expression, x, _PRECISIONS[2]) for x in near)
    if abs(second) * 2**_CERTAIN <= abs(first):
        return 0.0
    return _nearest(second) if abs(first - second) * 2**_CERTAIN < abs(second) else None


def has_value_zero(expression: Expr) -> bool | None:
    """Decide by evaluating, if that can. Symbols take sample values, which never prove zero."""
    point = {symbol: _sample(symbol) for symbol in expression.free_symbols}
    for bits in _PRECISIONS[:2] if point else _PRECISIONS:
        if (ball := _ball(expression, point, bits)).is_zero():
            return None if point else True
        if ball.is_finite() and not ball.contains(0):
            return False
    return None


def _ball(expression: Expr, point: Mapping[Expr, Any], bits: int) -> acb:
    """Evaluate at one precision."""
    span = 0.0  # the bits between 1 and the largest or smallest number so far
    known: dict[Expr, acb] = {}

    def of(node: Expr) -> acb:
        if (ball := known.get(node)) is None:
            known[node] = ball = step(point.get(node, node))
            if bits > _BITS_OF_ZERO and ball.is_finite():
                known[node] = ball = acb(settled(ball.real), settled(ball.imag))
        return ball

    def settled(part: arb) -> arb:
        """Take for zero what cancels to 2,000 digits more than any number on the way explains."""
        nonlocal span
        if part.contains(0):
            return arb(0) if _exponent(part.rad()) < -_BITS_OF_ZERO - 8 * span else part
        span = max(span, abs(_exponent(part.mid())))
        return part

    def step(node: Expr) -> Any:
        nonlocal span
        if node.is_Rational:
            span = max(span, (abs(node.p) | node.q).bit_length())
            return acb(fmpq(node.p, node.q))
        if node.is_Add or node.is_Mul:
            return (sum if node.is_Add else math.prod)(map(of, node.args))
        if node.is_Pow:
            power = fmpq(node.exp.p, node.exp.q) if node.exp.is_Rational else of(node.exp)
            return of(node.base) ** power
        if node.is_Atom and node in (I, sympy.pi, sympy.E):
            return acb(1j) if node is I else acb.pi() if node is sympy.pi else acb(1).exp()
        name, arguments = node.func.__name__, list(map(of, node.args if is_call(node) else ()))
        if name in _PARTS:
            return acb(_PARTS[name](arguments[0]))
        if name not in _ELEMENTARY:
            span = max([span, *(float(abs(x) ** 2) for x in arguments)])
        if name in _FLINTS and node.func is getattr(sympy, name):
            return getattr(arguments[0], name)()
        if not node.has(AppliedUndef) and all(abs(x) < 2**1024 for x in arguments):
            with suppress(ArithmeticError, TypeError, ValueError):  # a pole, or no value at all
                return by_sympy(node, arb.lower).union(by_sympy(node, arb.upper))
        return acb(math.nan)

    def by_sympy(node: Expr, end: Callable[[arb], arb]) -> acb:
        """Evaluate what FLINT lacks at one end of its arguments' balls, trusting SymPy's digits."""
        digits = min(bits // 3, 300) if is_call(node) else 30  # an integral can take minutes
        ends = (x if x.is_Rational else _float(of(x), end, digits) for x in node.args)
        value = (node.func(*ends) if is_call(node) else node.subs(point)).evalf(digits, strict=True)
        real, imaginary = (of(sympy.Rational(x)).real for x in value.as_real_imag())
        return acb(real, imaginary) * arb(1, fmpq(1, 10 ** (digits - 5)))

    with _precision_lock, ctx.workprec(bits):
        return of(expression)


def is_call(node: Expr) -> bool:
    """Tell whether this is a function applied to scalars, unlike an integral or a `Piecewise`."""
    return isinstance(node, Application) and all(map(is_expression, node.args))


def _exponent(x: arb) -> int:
    mantissa, exponent = x.man_exp()
    return int(mantissa.bit_length() + exponent)


def _rounded(x: arb) -> Any:
    mantissa = int(x.mid().man_exp()[0]) if x.rel_accuracy_bits() > _CERTAIN else 0
    return compact(Wide(mantissa / 2 ** mantissa.bit_length(), _exponent(x.mid())))


@lru_cache(maxsize=2**10)
def _sample(symbol: Expr) -> Expr:
    """Choose an unremarkable value that meets the symbol's assumptions, if there is a plain one."""
    seed = random.Random(f"{symbol.sort_key()}").getrandbits(32)
    fraction, whole = sympy.Rational(2**31 + seed, 2**32), sympy.Integer(11 + seed % 50)
    values = [x * side for x in (fraction, whole, whole + 1, fraction * I) for side in (1, -1)]
    values = [fraction + I / whole, *values] if symbol.is_complex else values
    facts = symbol.assumptions0.items()
    return next((x for x in values if all(getattr(x, f"is_{k}") is v for k, v in facts)), symbol)


def _float(z: acb, end: Callable[[arb], arb], digits: int) -> Expr:
    (u, i), (v, j), two = end(z.real).man_exp(), end(z.imag).man_exp(), sympy.Float(2, digits)
    return int(u) * two ** int(i) + I * int(v) * two ** int(j)
