"""The value of an exact expression, at whatever precision it takes.

SymPy's ``evalf`` gives 0 for log(1 + exp(-100)), and its assumptions believe it. FLINT's balls
carry their own errors, so here the precision grows until the leading digits are certain.
"""

import math
import random
import threading
from collections.abc import Iterator, Mapping
from functools import lru_cache
from typing import Any

import sympy
from flint import acb, arb, ctx, fmpq
from sympy.core.function import Application, AppliedUndef

from cayleyviz.scalars.protocol import Expr
from cayleyviz.scalars.recognition import is_expression
from cayleyviz.scalars.wide import Wide, compact

_PRECISIONS = (128, 1024, 8192, 32768)
_CERTAIN = 60  # bits
_BITS_OF_ZERO = 6700  # 2,000 digits
#: Functions that differ from their limits by powers of the argument. tanh and erf come closer.
ELEMENTARY = {"exp", "log", "sin", "cos", "tan", "sinh", "cosh"}
ELEMENTARY |= {"asin", "acos", "atan", "asinh", "acosh", "atanh"}
_FLINTS = ELEMENTARY | {"cot", "sec", "csc", "tanh", "coth", "erf", "erfc", "gamma"}

_precision_lock = threading.RLock()  # FLINT has one precision for the whole process


def value_of(expression: Expr, point: Mapping[Expr, Expr] | None = None) -> Any:
    """Round to a float, complex or `Wide` number; None at a pole, or if no precision will do."""
    for ball in _balls(expression, point or {}, _PRECISIONS):
        certain = [part.rel_accuracy_bits() > _CERTAIN for part in (ball.real, ball.imag)]
        if all(certain):
            break
    if not ball.is_finite() or ball.rel_accuracy_bits() <= _CERTAIN:
        return None
    real, imaginary = (
        _rounded(x) if sure else 0.0
        for x, sure in zip((ball.real, ball.imag), certain, strict=True)
    )
    return compact(real + imaginary * 1j) if imaginary else real


def has_value_zero(expression: Expr) -> bool | None:
    """Decide by evaluating, if that can. Symbols take sample values, which never prove zero."""
    point = {symbol: _sample(symbol) for symbol in expression.free_symbols}
    for ball in _balls(expression, point, _PRECISIONS[:2] if point else _PRECISIONS):
        if ball.is_zero():
            return None if point else True
        if ball.is_finite() and not ball.contains(0):
            return False
    return None


def _balls(
    expression: Expr, point: Mapping[Expr, Expr], precisions: tuple[int, ...]
) -> Iterator[acb]:
    for bits in precisions:
        with _precision_lock, ctx.workprec(bits):
            ball = _Evaluation(point, bits).of(expression)
        yield ball


class _Evaluation:
    """One pass over an expression, at one precision."""

    def __init__(self, point: Mapping[Expr, Expr], bits: int) -> None:
        self._point, self._bits, self._known = point, bits, dict[Expr, acb]()
        #: The bits between 1 and the largest or smallest number so far.
        self._span = 0.0

    def of(self, node: Expr) -> acb:
        if (ball := self._known.get(node)) is None:
            ball = self._step(self._point.get(node, node))
            if self._bits > _BITS_OF_ZERO and ball.is_finite():
                ball = acb(self._settled(ball.real), self._settled(ball.imag))
            self._known[node] = ball
        return ball

    def _settled(self, part: arb) -> arb:
        """Take for zero what cancels to 2,000 digits more than any number on the way explains."""
        if not part.contains(0):
            self._span = max(self._span, abs(_exponent(part.mid())))
        elif _exponent(part.rad()) < -_BITS_OF_ZERO - 8 * self._span:
            return arb(0)
        return part

    def _step(self, node: Expr) -> acb:
        if node.is_Rational:
            self._span = max(self._span, (abs(node.p) | node.q).bit_length())
            return acb(fmpq(node.p, node.q))
        if node.is_Add:
            return sum(map(self.of, node.args), acb(0))
        if node.is_Mul:
            return math.prod(map(self.of, node.args), start=acb(1))
        if node.is_Pow:
            power = fmpq(node.exp.p, node.exp.q) if node.exp.is_Rational else self.of(node.exp)
            return self.of(node.base) ** power
        if node in (sympy.I, sympy.pi, sympy.E):
            return acb(1j) if node is sympy.I else acb.pi() if node is sympy.pi else acb(1).exp()
        name, arguments = node.func.__name__, list(map(self.of, node.args if is_call(node) else ()))
        if name == "Abs":
            return acb(abs(arguments[0]))
        if name not in ELEMENTARY:
            self._span = max([self._span, *(float(abs(x) ** 2) for x in arguments)])
        if name in _FLINTS and node.func is getattr(sympy, name):
            return getattr(arguments[0], name)()  # type: ignore[no-any-return]
        try:
            return self._by_sympy(node, arguments, -1).union(self._by_sympy(node, arguments, 1))
        except (ArithmeticError, TypeError, ValueError):  # a pole, or something with no value
            return acb(math.nan)

    def _by_sympy(self, node: Expr, arguments: list[acb], side: int) -> acb:
        """Evaluate what FLINT lacks at one end of its arguments' balls, trusting SymPy's digits."""
        digits = min(self._bits // 3, 300) if arguments else 30  # an integral can take minutes
        if node.has(AppliedUndef) or not all(abs(x) < 2**1024 for x in arguments):
            raise ArithmeticError
        ends = (
            exact
            if exact.is_Rational
            else _end(x.real, side, digits) + sympy.I * _end(x.imag, side, digits)
            for exact, x in zip(node.args, arguments, strict=False)
        )
        value = (node.func(*ends) if arguments else node.subs(self._point)).evalf(
            digits, strict=True
        )
        real, imaginary = (self.of(sympy.Rational(x)).real for x in value.as_real_imag())
        return acb(real, imaginary) * arb(1, fmpq(1, 10 ** (digits - 5)))


def is_call(node: Expr) -> bool:
    """Tell whether this is a function applied to scalars, unlike an integral or a `Piecewise`."""
    return isinstance(node, Application) and all(map(is_expression, node.args))


def _exponent(x: arb) -> int:
    mantissa, exponent = x.man_exp()
    return int(mantissa.bit_length() + exponent)


def _rounded(x: arb) -> Any:
    mantissa = int(x.mid().man_exp()[0])
    return compact(Wide(mantissa / 2 ** mantissa.bit_length(), _exponent(x.mid())))


def _end(x: arb, side: int, digits: int) -> Expr:
    mantissa, exponent = (x.lower() if side < 0 else x.upper()).man_exp()
    return sympy.Float(int(mantissa), digits) * sympy.Float(2, digits) ** int(exponent)


@lru_cache(maxsize=2**10)
def _sample(symbol: Expr) -> Expr:
    """Choose an unremarkable value that meets the symbol's assumptions, if there is a plain one."""
    seed = random.Random(f"{symbol.sort_key()}").getrandbits(32)
    fraction, whole = sympy.Rational(2**31 + seed, 2**32), sympy.Integer(11 + seed % 50)
    values = (
        side * size for size in (fraction, whole, whole + 1, fraction * sympy.I) for side in (1, -1)
    )
    facts = symbol.assumptions0.items()
    return next((x for x in values if all(getattr(x, f"is_{k}") is v for k, v in facts)), symbol)
