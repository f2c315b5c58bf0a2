"""What is done to exact scalars as SymPy expressions: reading, simplifying and substituting."""

import math
import numbers
from collections.abc import Sequence
from contextlib import suppress
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
import sympy
from sympy.core.function import AppliedUndef

from cayleyviz.errors import NoInverseError, describe, wrong_type, wrong_value
from cayleyviz.scalars.protocol import Expr, is_expression, is_rational, is_sequence
from cayleyviz.scalars.rings import HIGHEST_POWER

_INFINITE, _ANY = (sympy.oo, -sympy.oo, sympy.zoo, sympy.nan), sympy.Dummy()
_WITH_LIMITS = (sympy.Integral, sympy.Sum, sympy.Product, sympy.Limit)


def to_expression(value: Any) -> Expr:
    """Convert to an exact expression. A float is read as the decimal that it prints as."""
    if isinstance(value, np.ndarray) and np.ndim(value := value[()]):
        raise wrong_type("one scalar", value, 'array coefficients need backend="numeric"')
    if hasattr(value, "_mpf_") and not is_expression(value):  # mpmath's, with all its digits
        value = sympy.Float(value, precision=max(value.context.prec, value.bc))
    if is_expression(value):
        if value.is_Rational or (value.is_Symbol and value.is_commutative):
            return value
        if not _is_finite(value) or not value.is_commutative:
            raise wrong_value("a finite, commuting scalar", value)
        return value.xreplace({number: _decimal(number) for number in value.atoms(sympy.Float)})
    if is_rational(value := bool(value) if isinstance(value, np.bool_) else value):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real | Decimal):
        if not math.isfinite(value):
            raise wrong_value("a finite number", value)
        # NumPy's floats get the shortest decimal in their own precision.
        text = np.format_float_scientific(value) if isinstance(value, np.floating) else str(value)
        return sympy.Rational(text)
    if isinstance(value, numbers.Complex):
        return to_expression(value.real) + sympy.I * to_expression(value.imag)
    raise wrong_type("a number or a SymPy expression", value)


def _is_finite(value: Expr) -> bool:
    if not value.has(*_INFINITE):
        return True
    return not value.xreplace(dict.fromkeys(value.atoms(*_WITH_LIMITS), _ANY)).has(*_INFINITE)


def _decimal(number: Expr) -> Expr:
    is_double = number._prec <= 53 and number == sympy.Float(float(number))  # noqa: SLF001
    return sympy.Rational(repr(float(number)) if is_double else str(number))


@lru_cache(maxsize=2**12)
def may_be_complex(value: Expr) -> bool:
    """Look for i, a constant like (-1)**(1/4), or a symbol that is declared complex."""
    for call in value.atoms(sympy.conjugate, sympy.re, sympy.im, sympy.arg):
        if plain := [x for x in call.free_symbols if x.is_complex is None]:
            advice = f'declare it, as in Symbol("{plain[0]}", complex=True) or real=True'
            raise wrong_value("a symbol that is known to be real or complex", call, advice)
    constants = (x for x in value.atoms(sympy.Pow, sympy.Function) if x.is_number)
    return any(map(_is_complex, value.atoms())) or any(x.is_real is False for x in constants)


def _is_complex(atom: Expr) -> bool:
    return bool(getattr(atom, "is_complex", False) and not atom.is_real)


@lru_cache(maxsize=2**10)
def real_and_imaginary(value: Expr) -> tuple[Expr, ...]:
    """Split into two real parts. A symbol or a function with no assumptions counts as real."""
    forth, back = {}, dict[Expr, Expr]()
    for x in value.free_symbols | value.atoms(AppliedUndef):
        if not x.is_real:
            u, v = sympy.Dummy(real=True), sympy.Dummy(real=True)
            forth[x] = u + sympy.I * v if _is_complex(x) else u
            back |= {u: sympy.re(x), v: sympy.im(x)} if _is_complex(x) else {u: x}
    return tuple(part.xreplace(back) for part in value.xreplace(forth).as_real_imag())


def simplified(value: Expr) -> Expr:
    """Simplify as hard as SymPy can, but hide the likes of exp(0.333…), a 333…-th power to it."""
    powers = ((x, k) for x in value.atoms(sympy.exp) for k in x.exp.as_coefficients_dict().values())
    hidden = {x: sympy.Dummy(positive=x.is_positive) for x, k in powers if abs(k.p) > HIGHEST_POWER}
    return sympy.simplify(value.xreplace(hidden)).xreplace({y: x for x, y in hidden.items()})


def substituted(value: Any, pairs: Sequence[tuple[Any, Any]]) -> Any:
    """Substitute all pairs at once. A string names a symbol and is never parsed."""
    value = to_expression(value)
    targets = [(target, new) for old, new in pairs for target in _targets(value, old)]
    # Components go into dot products, and nowhere else.
    dots = (x for x in value.atoms(sympy.Function) if hasattr(x, "is_of_momenta"))
    scalars = value.xreplace(dict.fromkeys(dots, _ANY)).free_symbols
    vectors = {x: y for x, y in targets if is_sequence(y) and x not in scalars}
    exact = [(x, to_expression(y)) for x, y in targets if x not in vectors]
    result = value.subs(dict(exact), simultaneous=len(exact) > 1)
    result = result.replace(sympy.Derivative, sympy.diff)
    result = _limit(value, exact) if result.has(sympy.nan) else result
    result = result.xreplace({x: sympy.Tuple(*map(to_expression, y)) for x, y in vectors.items()})
    if not _is_finite(result):
        raise NoInverseError(f"the substitution {describe(list(pairs))} divides by zero")
    return result


def _limit(value: Expr, pairs: Sequence[tuple[Expr, Expr]]) -> Expr:
    """Give 0/0 the value that it has from two unrelated directions, as sin(t)/t has at 0."""
    step, limits = sympy.Dummy(positive=True), []
    for side in (1, -1):
        near = [(x, y + step * side * (k + 2) ** (2 + side)) for k, (x, y) in enumerate(pairs)]
        with suppress(NotImplementedError, sympy.PoleError, TypeError, ValueError):
            limits.append(sympy.limit(value.subs(near, simultaneous=True), step, 0))
    is_one = len(limits) == 2 and sympy.simplify(limits[0] - limits[1]) == 0
    return limits[0] if is_one and not limits[0].has(step, sympy.AccumBounds) else sympy.nan


def derivative(value: Any, symbol: Any, order: int) -> Any:
    """Differentiate by a symbol, or by the symbol of that name."""
    value = to_expression(value)
    targets = _targets(value, symbol) or [sympy.Dummy()]
    if len(targets) > 1 or not targets[0].is_Symbol:
        raise wrong_value("one symbol to differentiate by", symbol)
    return value.diff(targets[0], order)


def _targets(value: Any, old: Any) -> list[Any]:
    if isinstance(old, str):
        return [symbol for symbol in value.free_symbols if str(symbol) == old]
    if not is_expression(old):
        raise wrong_type("a symbol or its name", old)
    if old.has(sympy.Wild):
        advice = "use x.map(lambda c: c.replace(pattern, new))"
        raise wrong_value("a symbol or an expression, not a pattern", old, advice)
    return [old]
