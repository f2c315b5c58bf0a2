"""What is done to exact scalars as SymPy expressions: reading, simplifying and substituting."""

import math
import numbers
import sys
from collections.abc import Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
import sympy
from mpmath.ctx_mp_python import mpnumeric
from sympy.core.function import AppliedUndef

from cayleyviz.errors import NoInverseError, describe, wrong_type, wrong_value
from cayleyviz.scalars.protocol import Expr, is_expression, is_rational, is_sequence
from cayleyviz.scalars.rings import HIGHEST_POWER, ScalarOfMomenta

_INFINITE = (sympy.oo, -sympy.oo, sympy.zoo, sympy.nan)
#: These may have an infinite limit, and still be finite.
_WITH_LIMITS = (sympy.Integral, sympy.Sum, sympy.Product, sympy.Limit)
_PLACEHOLDER = sympy.Dummy()


def to_expression(value: Any) -> Expr:
    """Convert to an exact expression. A float is read as the decimal that it prints as."""
    if is_expression(value):
        return _without_floats(value)
    if isinstance(value, np.ndarray):
        entry = value[()]
        if np.ndim(entry) > 0:
            raise wrong_type("one scalar", entry, 'array coefficients need backend="numeric"')
        return _without_floats(entry) if is_expression(entry) else _of_number(entry)
    return _of_number(value)


def _of_number(value: Any) -> Expr:
    """Convert a number of Python, NumPy, FLINT or mpmath."""
    if isinstance(value, np.bool_):
        value = bool(value)
    if is_rational(value):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real | Decimal):
        if isinstance(value, mpnumeric):
            all_bits = max(value.context.prec, value.bc)
            return _without_floats(sympy.Float(value, precision=all_bits))
        if not math.isfinite(value):
            raise wrong_value("a finite number", value)
        # NumPy's floats get the shortest decimal in their own precision.
        text = np.format_float_scientific(value) if isinstance(value, np.floating) else str(value)
        return sympy.Rational(text)
    if isinstance(value, numbers.Complex):
        return to_expression(value.real) + sympy.I * to_expression(value.imag)
    raise wrong_type("a number or a SymPy expression", value)


def _without_floats(value: Expr) -> Expr:
    """Put decimals for the floats of an expression, and refuse one that is no finite scalar."""
    if value.is_Rational or (value.is_Symbol and value.is_commutative):
        return value
    if not _is_finite(value) or not value.is_commutative:
        raise wrong_value("a finite, commuting scalar", value)
    return value.xreplace({number: _decimal(number) for number in value.atoms(sympy.Float)})


def _is_finite(value: Expr) -> bool:
    if not value.has(*_INFINITE):
        return True
    return not _hiding(value, *_WITH_LIMITS).has(*_INFINITE)


def _hiding(value: Expr, *classes: type) -> Expr:
    """Put a placeholder for every part of these classes, so as to look only at the rest."""
    return value.xreplace(dict.fromkeys(value.atoms(*classes), _PLACEHOLDER))


def _decimal(number: Expr) -> Expr:
    """Read one of SymPy's floats as Python prints it, unless it has more digits or range."""
    bits = number._prec  # noqa: SLF001
    is_double = bits <= sys.float_info.mant_dig and number == sympy.Float(float(number))
    return sympy.Rational(repr(float(number)) if is_double else str(number))


@lru_cache(maxsize=2**12)
def may_be_complex(value: Expr) -> bool:
    """Look for i, a constant like (-1)**(1/4), or a symbol that is declared complex."""
    for call in value.atoms(sympy.conjugate, sympy.re, sympy.im, sympy.arg):
        undeclared = [symbol for symbol in call.free_symbols if symbol.is_complex is None]
        if undeclared:
            advice = f'declare it, as in Symbol("{undeclared[0]}", complex=True) or real=True'
            raise wrong_value("a symbol that is known to be real or complex", call, advice)
    if any(map(_is_complex, value.atoms())):
        return True
    parts = value.atoms(sympy.Pow, sympy.Function)
    return any(part.is_number and part.is_real is False for part in parts)


def _is_complex(atom: Expr) -> bool:
    """Tell whether this is declared complex. To SymPy, what is real is complex too."""
    return bool(atom.is_complex and not atom.is_real)


@lru_cache(maxsize=2**10)
def real_and_imaginary(value: Expr) -> tuple[Expr, ...]:
    """Split into two real parts. A symbol or a function with no assumptions counts as real."""
    to_real: dict[Expr, Expr] = {}
    back: dict[Expr, Expr] = {}
    for unknown in value.free_symbols | value.atoms(AppliedUndef):
        if unknown.is_real:
            continue
        u, v = sympy.Dummy(real=True), sympy.Dummy(real=True)
        if _is_complex(unknown):
            to_real[unknown] = u + sympy.I * v
            back[u], back[v] = sympy.re(unknown), sympy.im(unknown)
        else:
            to_real[unknown] = u
            back[u] = unknown
    return tuple(part.xreplace(back) for part in value.xreplace(to_real).as_real_imag())


def simplified(value: Expr) -> Expr:
    """Simplify as hard as SymPy can, but hide the likes of exp(0.333…), a 333…-th power to it."""
    names = {}
    for power in value.atoms(sympy.exp):
        multiples = power.exp.as_coefficients_dict().values()
        if any(abs(multiple.p) > HIGHEST_POWER for multiple in multiples):
            names[power] = sympy.Dummy(positive=power.is_positive)
    back = {name: power for power, name in names.items()}
    return sympy.simplify(value.xreplace(names)).xreplace(back)


def substituted(value: Any, pairs: Sequence[tuple[Any, Any]]) -> Any:
    """Substitute all (old, new) pairs at once. A string names a symbol and is never parsed."""
    value = to_expression(value)
    targets = [(target, new) for old, new in pairs for target in _targets(value, old)]
    # Components go into dot products, and nowhere else.
    scalar_symbols = _hiding(value, ScalarOfMomenta).free_symbols
    momenta = {old: new for old, new in targets if is_sequence(new) and old not in scalar_symbols}
    scalars = [(old, to_expression(new)) for old, new in targets if old not in momenta]

    result = value.subs(dict(scalars), simultaneous=len(scalars) > 1)
    result = result.replace(sympy.Derivative, sympy.diff)  # of a function that is known now
    if result.has(sympy.nan):
        result = _limit(value, scalars)
    components = {old: sympy.Tuple(*map(to_expression, new)) for old, new in momenta.items()}
    result = result.xreplace(components)
    if not _is_finite(result):
        raise NoInverseError(f"the substitution {describe(list(pairs))} divides by zero")
    return result


def _limit(value: Expr, pairs: Sequence[tuple[Expr, Expr]]) -> Expr:
    """Give 0/0 the value that it has from two unrelated directions, as sin(t)/t has at 0."""
    step = sympy.Dummy(positive=True)
    from_above = [(old, new + k**3 * step) for k, (old, new) in enumerate(pairs, start=2)]
    from_below = [(old, new - k * step) for k, (old, new) in enumerate(pairs, start=2)]
    try:
        first = sympy.limit(value.subs(from_above, simultaneous=True), step, 0)
        second = sympy.limit(value.subs(from_below, simultaneous=True), step, 0)
    except (NotImplementedError, sympy.PoleError, TypeError, ValueError):
        return sympy.nan
    if sympy.simplify(first - second) != 0 or first.has(step, sympy.AccumBounds):
        return sympy.nan
    return first


def derivative(value: Any, symbol: Any, order: int) -> Any:
    """Differentiate by a symbol, or by the symbol of that name."""
    value = to_expression(value)
    targets = _targets(value, symbol)
    if not targets:  # the value has no symbol of that name
        targets = [sympy.Dummy()]
    if len(targets) > 1 or not targets[0].is_Symbol:
        raise wrong_value("one symbol to differentiate by", symbol)
    return value.diff(targets[0], order)


def _targets(value: Any, old: Any) -> list[Any]:
    """List what `old` stands for: an expression for itself, and a name for symbols of the value."""
    if isinstance(old, str):
        return [symbol for symbol in value.free_symbols if str(symbol) == old]
    if not is_expression(old):
        raise wrong_type("a symbol or its name", old)
    if old.has(sympy.Wild):
        advice = "use x.map(lambda c: c.replace(pattern, new))"
        raise wrong_value("a symbol or an expression, not a pattern", old, advice)
    return [old]
