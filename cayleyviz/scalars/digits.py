"""The value of an exact expression, at whatever precision it takes.

SymPy's ``evalf`` gives 0 for log(1 + exp(-100)), and its assumptions believe it. FLINT's balls
carry their own errors, so here the precision grows until the leading digits are certain.
"""

import math
import random
import sys
import threading
from collections.abc import Callable, Mapping
from contextlib import suppress
from functools import lru_cache
from types import MappingProxyType
from typing import Any, TypeAlias

import sympy
from flint import acb, arb, ctx, fmpq
from sympy.core.function import Application, AppliedUndef

from cayleyviz.scalars.protocol import Expr, is_expression
from cayleyviz.scalars.tolerances import BALL_INPUT_ERROR, BALL_NUDGE, BITS_OF_ZERO, CERTAIN_BITS
from cayleyviz.scalars.wide import Wide, compact

#: An exact value for each symbol.
Point: TypeAlias = Mapping[Expr, Any]
#: Picks the lower or the upper end of a real ball.
End: TypeAlias = Callable[[arb], arb]

#: The working precisions in bits, in the order in which they are tried.
_PRECISIONS = (128, 1024, 8192, 32768)
#: A limit is read off at a distance of 2 to the minus this, and at its square.
_APPROACH_BITS = 200
_NUDGE = sympy.Rational(BALL_NUDGE)
_BEYOND_FLOATS = 2**sys.float_info.max_exp

#: Functions that differ from their limits by powers of the argument. tanh and erf come closer.
_ELEMENTARY = {
    "exp",
    "log",
    "sin",
    "cos",
    "tan",
    "sinh",
    "cosh",
    "asin",
    "acos",
    "atan",
    "asinh",
    "acosh",
    "atanh",
}
#: SymPy's functions that are methods of a ball, under the same name.
_BALL_METHODS = _ELEMENTARY | {"cot", "sec", "csc", "tanh", "coth", "erf", "erfc", "gamma"}
_REAL_PARTS: dict[str, Callable[[acb], arb]] = {
    "Abs": abs,
    "re": lambda z: z.real,
    "im": lambda z: z.imag,
}

_precision_lock = threading.RLock()  # FLINT has one precision for the whole process


def value_of(expression: Expr, point: Point = MappingProxyType({})) -> Any:
    """Round to a float, complex or `Wide` number; None at a pole, or if no precision will do.

    At a point it is zero if the rounding of one coordinate could make it so.
    """
    for bits in _PRECISIONS:
        ball = _ball(expression, point, bits)
        if _is_within_rounding(ball, expression, point, bits):
            return 0.0
        if _is_certain(ball.real) and _is_certain(ball.imag):
            break
    return _nearest(ball) if ball.is_finite() and _is_certain(ball) else None


def _is_within_rounding(ball: acb, expression: Expr, point: Point, bits: int) -> bool:
    """Tell whether the slope along one coordinate, times its error, outweighs the value."""
    error_in_nudges = BALL_INPUT_ERROR * BALL_NUDGE.denominator
    for symbol, value in point.items():
        nudged = _ball(expression, {**point, symbol: value + value * _NUDGE}, bits)
        if abs(ball) < abs(nudged - ball) * error_in_nudges:
            return True
    return False


def limit_of(expression: Expr, point: Point) -> Any:
    """Where there is no value at all, find the one that two unrelated approaches agree on."""
    _, modest_bits, ample_bits, _ = _PRECISIONS
    if _ball(expression, point, modest_bits).is_finite():
        return None
    steps = {x: _sample(sympy.Symbol(x.name)) / 2**_APPROACH_BITS for x in point}
    near = _ball(expression, {x: point[x] + steps[x] for x in point}, ample_bits)
    nearer = _ball(expression, {x: point[x] - steps[x] ** 2 for x in point}, ample_bits)
    if abs(nearer) * 2**CERTAIN_BITS <= abs(near):
        return 0.0
    if abs(near - nearer) * 2**CERTAIN_BITS < abs(nearer):
        return _nearest(nearer)
    return None


def has_value_zero(expression: Expr) -> bool | None:
    """Decide by evaluating, if that can. Symbols take sample values, which never prove zero."""
    point = {symbol: _sample(symbol) for symbol in expression.free_symbols}
    precisions = _PRECISIONS[:2] if point else _PRECISIONS
    for bits in precisions:
        ball = _ball(expression, point, bits)
        if ball.is_zero():
            return None if point else True
        if ball.is_finite() and not ball.contains(0):
            return False
    return None


@lru_cache(maxsize=2**10)
def _sample(symbol: Expr) -> Expr:
    """Choose an unremarkable value that meets the symbol's assumptions, if there is a plain one."""
    seed = random.Random(f"{symbol.sort_key()}").getrandbits(32)
    fraction = sympy.Rational(2**31 + seed, 2**32)  # between 1/2 and 3/2
    whole = sympy.Integer(11 + seed % 50)

    candidates = [fraction + sympy.I / whole] if symbol.is_complex else []
    for value in (fraction, whole, whole + 1, fraction * sympy.I):
        candidates += [value, -value]
    for value in candidates:
        facts = symbol.assumptions0.items()
        if all(getattr(value, f"is_{fact}") is holds for fact, holds in facts):
            return value
    return symbol


def is_call(node: Expr) -> bool:
    """Tell whether this is a function applied to scalars, unlike an integral or a `Piecewise`."""
    return isinstance(node, Application) and all(map(is_expression, node.args))


def _ball(expression: Expr, point: Point, bits: int) -> acb:
    """Evaluate at one precision. The ball is not finite where there is no value."""
    with _precision_lock, ctx.workprec(bits):
        return _Evaluation(point, bits).ball(expression)


class _Evaluation:
    """One walk over an expression, at one point and precision."""

    def __init__(self, point: Point, bits: int) -> None:
        self.point = point
        self.bits = bits
        self.known: dict[Expr, acb] = {}
        #: The bits between 1 and the largest or smallest number so far.
        self.span = 0.0

    def ball(self, node: Expr) -> acb:
        """Evaluate a part of the expression, once."""
        ball = self.known.get(node)
        if ball is None:
            ball = self._step(self.point.get(node, node))
            if self.bits > BITS_OF_ZERO and ball.is_finite():
                ball = acb(self._settled(ball.real), self._settled(ball.imag))
            self.known[node] = ball
        return ball

    def _settled(self, part: arb) -> arb:
        """Take for zero what cancels to 2,000 digits more than any number on the way explains."""
        if part.contains(0):
            explained = 8 * self.span  # as if such a number came to the eighth power
            return arb(0) if _exponent(part.rad()) < -BITS_OF_ZERO - explained else part
        self.span = max(self.span, abs(_exponent(part.mid())))
        return part

    def _step(self, node: Expr) -> Any:
        if node.is_Rational:
            self.span = max(self.span, node.p.bit_length(), node.q.bit_length())
            return acb(fmpq(node.p, node.q))
        if node.is_Add:
            return sum(map(self.ball, node.args))
        if node.is_Mul:
            return math.prod(map(self.ball, node.args))
        if node.is_Pow:
            power = fmpq(node.exp.p, node.exp.q) if node.exp.is_Rational else self.ball(node.exp)
            return self.ball(node.base) ** power
        if node is sympy.I:
            return acb(1j)
        if node is sympy.pi:
            return acb.pi()
        if node is sympy.E:
            return acb(1).exp()
        return self._function(node)

    def _function(self, node: Expr) -> Any:
        """Evaluate whatever is no arithmetic: with FLINT if it can, and otherwise with SymPy."""
        name = node.func.__name__
        arguments = list(map(self.ball, node.args)) if is_call(node) else []
        if name in _REAL_PARTS:
            return acb(_REAL_PARTS[name](arguments[0]))
        if name not in _ELEMENTARY:
            for argument in arguments:  # erf(x) is within about exp(-x²) of its limit
                self.span = max(self.span, float(abs(argument) ** 2))
        if name in _BALL_METHODS and node.func is getattr(sympy, name):
            return getattr(arguments[0], name)()
        if not node.has(AppliedUndef) and all(abs(x) < _BEYOND_FLOATS for x in arguments):
            with suppress(ArithmeticError, TypeError, ValueError):  # a pole, or no value at all
                return self._by_sympy(node, arb.lower).union(self._by_sympy(node, arb.upper))
        return acb(math.nan)

    def _by_sympy(self, node: Expr, end: End) -> acb:
        """Evaluate at one end of the arguments' balls, trusting all but SymPy's last digits."""
        if is_call(node):
            digits = min(self.bits // 3, 300)
            ends = [x if x.is_Rational else _float(self.ball(x), end, digits) for x in node.args]
            constant = node.func(*ends)
        else:
            digits = 30  # an integral can take minutes
            constant = node.subs(self.point)
        parts = constant.evalf(digits, strict=True).as_real_imag()
        real, imaginary = (self.ball(sympy.Rational(part)).real for part in parts)
        about_one = arb(1, fmpq(1, 10 ** (digits - 5)))
        return acb(real, imaginary) * about_one


def _is_certain(ball: arb | acb) -> bool:
    return ball.rel_accuracy_bits() > CERTAIN_BITS


def _exponent(x: arb) -> int:
    """Give the k with 2ᵏ⁻¹ ≤ |x| < 2ᵏ, for an exact x."""
    mantissa, exponent = x.man_exp()
    return int(mantissa.bit_length() + exponent)


def _nearest(ball: acb) -> Any:
    """Round to a float, complex or `Wide` number."""
    real, imaginary = _nearest_real(ball.real), _nearest_real(ball.imag)
    return compact(real + imaginary * 1j) if imaginary else real


def _nearest_real(x: arb) -> Any:
    """Round one part of a ball. A part that is not certain is noise beside the other one."""
    mantissa = int(x.mid().man_exp()[0]) if _is_certain(x) else 0
    fraction = mantissa / 2 ** mantissa.bit_length()
    return compact(Wide(fraction, _exponent(x.mid())))


def _float(z: acb, end: End, digits: int) -> Expr:
    """Write a corner of a complex ball in SymPy's floats."""
    two = sympy.Float(2, digits)

    def part(x: arb) -> Expr:
        mantissa, exponent = end(x).man_exp()
        return int(mantissa) * two ** int(exponent)

    return part(z.real) + sympy.I * part(z.imag)
