"""The value of an exact expression, at whatever precision it takes.

SymPy's ``evalf`` gives 0 for log(1 + exp(-100)), and its assumptions believe it. Here every step
carries a bound on its error, and the precision grows until the leading digits are certain.
"""

import math
import random
import threading
from functools import cache, lru_cache
from typing import Any, NamedTuple

import mpmath
import sympy
from sympy.core.function import Application

from cayleyviz.errors import InvalidValueError, describe

_CERTAIN = 72  # bits of a result that must lie above its error
_BITS_OF_ZERO = 6700  # 2,000 digits
_PRECISIONS = (160, 1280, 8192, 16384, 32768)
# These differ from their limits by powers of the argument. The likes of tanh and erf come closer.
_ELEMENTARY = {"exp", "log", "sin", "cos", "tan", "sinh", "cosh"}
_ELEMENTARY |= {"asin", "acos", "atan", "asinh", "acosh", "atanh"}

_computing = threading.RLock()  # mpmath's functions change their context's precision as they go


class _Estimate(NamedTuple):
    value: Any
    #: The binary logarithm of a bound on the error.
    error: float
    #: The bits between 1 and the largest or smallest number on the way to the value.
    span: float = 0


_UNKNOWN = _Estimate(0, math.inf)


def glance(expression: Any, trial: int = 0) -> Any:
    """Look briefly at one value, which differs from trial to trial; 0 if it is in any doubt.

    This is far cheaper than algebra, and often enough.
    """
    with _computing:
        value, error, _ = _estimate(expression, _PRECISIONS[0], trial)
        return value if mpmath.mag(value) > error + _CERTAIN else 0


def value_of(expression: Any, roughly: bool = False) -> Any:
    """Return an mpmath number, or None if no precision will do. Symbols take sample values.

    A real or imaginary part is zero if it cancels to 2,000 digits more than the eighth power of
    any number on the way to it could account for. With `roughly`, one certain part will do.
    """
    with _computing:
        # A sample can never prove zero, so it is not worth the digits that zero needs.
        for bits in _PRECISIONS if expression.is_number else _PRECISIONS[:2]:
            value, error, span = _estimate(expression, bits, 0)
            parts = [value.real, value.imag] if hasattr(value, "_mpc_") else [value]
            certain = [mpmath.mag(part) > error + _CERTAIN for part in parts]
            if (any if roughly else all)(certain) or error < -_BITS_OF_ZERO - 8 * span:
                real, *imaginary = (part * sure for part, sure in zip(parts, certain, strict=True))
                return _context(bits).mpc(real, *imaginary) if any(imaginary) else real
    return None


def constant(number: Any) -> Any:
    """Return the value of an expression without symbols, or raise."""
    if (value := value_of(number)) is None and (value := value_of(number, roughly=True)) is None:
        raise InvalidValueError(f"expected a number that can be evaluated, got {describe(number)}")
    return value


@cache
def _context(bits: int) -> Any:
    context = mpmath.mp.clone()
    context.prec = bits
    return context


@lru_cache(maxsize=2**14)
def _estimate(node: Any, bits: int, trial: int) -> _Estimate:
    if isinstance(node, sympy.Sum | sympy.Product | sympy.Integral) and bits > _PRECISIONS[0]:
        return _estimate(node, _PRECISIONS[0], trial)  # SymPy can take minutes over more digits
    mp = _context(bits)
    if node.is_Symbol:
        sample = _sample(node, trial)
        return _UNKNOWN if sample is None else _estimate(sample, bits, trial)
    if node.is_Rational:
        value = mp.mpf(node.p) / node.q
        return _Estimate(value, mp.mag(value) + 2 - bits, (abs(node.p) | node.q).bit_length())
    is_step = node.is_Add or node.is_Mul or node.is_Pow or isinstance(node, Application)
    is_step = is_step and all(isinstance(argument, sympy.Expr) for argument in node.args)
    parts = [_estimate(argument, bits, trial) for argument in node.args] if is_step else []
    if any(part.error == math.inf for part in parts) or not (is_step or node.is_number):
        return _UNKNOWN
    values, span = [part.value for part in parts], max((part.span for part in parts), default=0)
    if node.is_Add:
        value, error = mp.fsum(values), max(part.error for part in parts) + math.log2(len(parts))
    elif node.is_Mul:
        sizes = [max(mp.mag(part.value), part.error) for part in parts]
        relative = max(part.error - size for part, size in zip(parts, sizes, strict=True))
        value, error = mp.fprod(values), sum(sizes) + relative + len(parts)
    else:
        try:
            value, error = _function(mp, node, parts)
        except (ArithmeticError, TypeError, ValueError):  # a pole, or something with no value
            return _UNKNOWN
        if not (node.is_Pow or node.func.__name__ in _ELEMENTARY):
            span = max([span, *(float(abs(argument) ** 2) for argument in values)])
    if not mp.isfinite(value):
        return _UNKNOWN
    size = mp.mag(value)
    if abs(size) > 2**50 and value:  # beyond what the floats of these bounds count exactly
        return _UNKNOWN
    error = max(error, size + 2 - bits) + 1
    if error < -_BITS_OF_ZERO - 8 * span and mp.mag(value.imag) <= error:
        value = value.real  # or noise would choose the side of a branch cut
    return _Estimate(value, error, max(span, abs(size)) if size > error else span)


def _function(mp: Any, node: Any, parts: list[_Estimate]) -> tuple[Any, float]:
    """Apply a function, and see how far it moves when each argument moves by its error."""
    name, values = node.func.__name__, [part.value for part in parts]
    for part in parts:
        size = mp.mag(part.value)
        is_lost = part.error > -16 and part.error > size - 16
        if is_lost or (size > mp.prec and name not in ("Pow", "log")):
            return 0, math.inf

    def apply(arguments: list[Any]) -> Any:
        if node.is_Pow or name in _ELEMENTARY:
            return getattr(mp, "power" if node.is_Pow else name)(*arguments)
        floats = (
            exact if exact.is_Integer else _as_expression(argument, mp.dps + 5)
            for exact, argument in zip(node.args, arguments, strict=False)
        )
        result = (node.func(*floats) if arguments else node).evalf(mp.dps + 5)
        if any(getattr(part, "_prec", 0) < mp.prec for part in result.atoms(sympy.Float)):
            raise ArithmeticError("SymPy could not establish these digits")
        real, imaginary = (mp.mpf(sympy.Float(x, mp.dps + 5)) for x in result.as_real_imag())
        return mp.mpc(real, imaginary) if imaginary else real

    value, moved = apply(values), 0
    for i, part in enumerate(parts):
        if not node.args[i].is_Integer or mp.mag(part.value) > mp.prec:
            step = mp.ldexp(1, math.ceil(part.error))
            for way in (1, -1, 1j, -1j) if hasattr(part.value, "_mpc_") else (1, -1):
                other = apply([*values[:i], values[i] + way * step, *values[i + 1 :]])
                moved += abs(other - value)
    is_near_pole = not moved <= max(1 / 16, abs(value) / 2**16)
    return value, math.inf if is_near_pole else float(mp.mag(moved))


def _as_expression(number: Any, digits: int) -> Any:
    return sympy.Float(number.real, digits) + sympy.I * sympy.Float(number.imag, digits)


def _sample(symbol: Any, trial: int) -> Any:
    """Choose an unremarkable value that meets the symbol's assumptions, if there is a plain one."""
    seed = random.Random(f"{sympy.srepr(symbol)} {trial}").getrandbits(32)
    fraction, whole = sympy.Rational(2**31 + seed, 2**32), sympy.Integer(11 + seed % 50)
    for size in (fraction, whole, whole + 1, fraction * sympy.I):
        for value in (-size, size) if trial and seed % 2 else (size, -size):
            if all(getattr(value, f"is_{k}") is v for k, v in symbol.assumptions0.items()):
                return value
    return None
