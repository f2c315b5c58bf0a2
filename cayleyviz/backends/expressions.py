"""Exact scalars: reading them, deciding whether they vanish, and keeping them small."""

import math
import numbers
from collections.abc import Callable, Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import sympy

from cayleyviz.backends.evaluation import evaluate
from cayleyviz.backends.scalars import is_expression
from cayleyviz.errors import InvalidTypeError, InvalidValueError, NoInverseError, describe

_DIGITS_OF_ZERO = 2000  # a constant that cancels to this many digits is zero
_NOT_FINITE = (sympy.nan, sympy.oo, -sympy.oo, sympy.zoo)
_OSCILLATING = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sinh, sympy.cosh, sympy.tanh)


def to_exact(value: Any) -> Any:
    """Convert to an exact expression. A float is read as the decimal that it prints as."""
    if isinstance(value, np.ndarray):
        if value.ndim:
            raise InvalidTypeError(
                f"expected one number or expression, got an array of shape {value.shape}; "
                'array coefficients need backend="numeric"'
            )
        value = value[()]
    if is_expression(value):
        if value.is_Rational:
            return value
        if value.has(*_NOT_FINITE) or not value.is_commutative:
            raise InvalidValueError(f"expected a finite, commuting scalar, got {describe(value)}")
        return value.xreplace({number: _decimal(number) for number in value.atoms(sympy.Float)})
    if isinstance(value, np.bool_):
        value = bool(value)
    if isinstance(value, numbers.Rational):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real | Decimal):
        if not math.isfinite(value):
            raise InvalidValueError(f"expected a finite number, got {describe(value)}")
        if isinstance(value, np.floating):  # the shortest decimal in its own precision
            return sympy.Rational(np.format_float_scientific(value))
        return sympy.Rational(str(value) if isinstance(value, Decimal) else repr(float(value)))
    if isinstance(value, numbers.Complex):
        return to_exact(value.real) + sympy.I * to_exact(value.imag)
    raise InvalidTypeError(f"expected a number or a SymPy expression, got {describe(value)}")


def _decimal(number: Any) -> Any:
    is_double = number._prec <= 53 and number == sympy.Float(float(number))
    return sympy.Rational(repr(float(number)) if is_double else str(number))


def is_zero(value: Any) -> bool:
    """Decide whether an expression vanishes identically. With symbols, True is a proof."""
    if value.is_Atom:
        return bool(value == 0)
    if _has_nonzero_sample(value):
        return False
    if _expand(value) == 0:
        return True
    if value.is_number:
        # SymPy cannot prove many true identities of constants, such as 1 + ω + ω² = 0.
        parts = value.evalf(15, maxn=_DIGITS_OF_ZERO).as_real_imag()
        if all(part.is_Number for part in parts):
            return all(part == 0 or getattr(part, "_prec", 2) <= 1 for part in parts)
    numerator = _expand(sympy.numer(sympy.together(value)))
    if numerator.has(*_OSCILLATING):
        numerator = sympy.expand(
            sympy.numer(sympy.together(numerator.rewrite(_OSCILLATING, sympy.exp)))
        )
    return bool(numerator == 0 or _on_safe_atoms(sympy.simplify, numerator) == 0)


def _has_nonzero_sample(value: Any) -> bool:
    """Look at one value: far cheaper than algebra, and enough to show that it is not zero."""
    symbols = sorted(value.free_symbols, key=str)
    if any(not symbol.is_Symbol or symbol.is_integer or symbol.is_imaginary for symbol in symbols):
        return False
    point = {s: (-1 if s.is_nonpositive else 1) * math.log(2.3 + k) for k, s in enumerate(symbols)}
    try:
        (sample,) = evaluate([value], point)
    except InvalidValueError:
        return False
    return bool(abs(sample.value) > 1024 * sample.error)


def sign(value: Any) -> int | None:
    """Find the sign that an expression has wherever it does not vanish, if it has only one."""
    if is_zero(value):
        return 0
    for form in (value, factored(value)):
        if form.is_nonnegative:
            return 1
        if form.is_nonpositive:
            return -1
    return None


def tidy(value: Any) -> Any:
    """Expand a polynomial; bring a quotient to lowest terms, with its denominator kept whole."""
    if value.is_Atom:
        return value
    divisors = (power.base for power in value.atoms(sympy.Pow) if power.exp.is_negative)
    if all(divisor.is_Atom for divisor in divisors):
        return _polynomial(value)
    numerator, denominator = value.as_numer_denom()
    if denominator.could_extract_minus_sign():
        numerator, denominator = -numerator, -denominator
    numerator, expanded = _polynomial(numerator), _polynomial(denominator)
    if not expanded.is_Add:
        return _polynomial(numerator / expanded)
    if not value.is_number and _are_coprime(numerator, expanded):
        return numerator / denominator
    return _on_safe_atoms(sympy.cancel, numerator / expanded)


def _are_coprime(first: Any, second: Any) -> bool:
    """Test expanded polynomials in SymPy's sparse rings, at a fraction of what `cancel` costs."""
    pair = sympy.Tuple(first, second)
    ring, (p, q) = sympy.sring(pair.xreplace(_high_powers(pair)).args, expand=False)
    return bool(ring.domain.is_ZZ and p.gcd(q) == 1)


def _expand(value: Any) -> Any:
    return value.expand(power_base=False, power_exp=False, log=False)


def _polynomial(value: Any) -> Any:
    """Expand, and use sin² + cos² = 1 or cosh² - sinh² = 1 where that shortens the result."""
    value = _expand(value)
    for sine in value.atoms(sympy.sin, sympy.sinh):
        cosine, sign = (sympy.cos, 1) if sine.func is sympy.sin else (sympy.cosh, -1)
        square = cosine(sine.args[0]) ** 2
        if value.is_Add and value.has(square):
            other = _expand(value.xreplace({sine**2: sign * (1 - square)}))
            value = min(value, other, key=lambda form: len(sympy.Add.make_args(form)))
    return value


def factored(value: Any) -> Any:
    """Factor, which shows SymPy the squares and signs in an expression."""
    return value if value.is_Atom else _on_safe_atoms(sympy.factor, value)


def simplified(value: Any) -> Any:
    """Simplify as hard as SymPy can."""
    return _on_safe_atoms(sympy.simplify, value)


def _high_powers(value: Any) -> dict[Any, Any]:
    """Find stand-ins for the likes of exp(0.333…), which polynomials take for a 333…-th power."""
    return {
        atom: sympy.Dummy(positive=atom.is_positive)
        for atom in value.atoms(sympy.exp)
        if any(
            abs(term.as_coeff_Mul(rational=True)[0].p) > 64
            for term in sympy.Add.make_args(atom.args[0])
        )
    }


def _on_safe_atoms(transform: Callable[[Any], Any], value: Any) -> Any:
    hidden = _high_powers(value)
    result = transform(value.xreplace(hidden))
    return result.xreplace({dummy: atom for atom, dummy in hidden.items()})


def substituted(value: Any, pairs: Sequence[tuple[Any, Any]]) -> Any:
    """Substitute all pairs at once. A string names a symbol and is never parsed."""
    value = to_exact(value)
    exact = [(target, to_exact(new)) for old, new in pairs for target in _targets(value, old)]
    value = value.subs(exact, simultaneous=len(exact) > 1)
    if value.has(*_NOT_FINITE):
        raise NoInverseError(f"the substitution {describe(list(pairs))} divides by zero")
    return value


def derivative(value: Any, symbol: Any, order: int) -> Any:
    """Differentiate by a symbol, or by the symbol of that name."""
    value = to_exact(value)
    targets = _targets(value, symbol) or [sympy.Dummy()]
    if len(targets) > 1 or not targets[0].is_Symbol:
        raise InvalidValueError(f"expected one symbol to differentiate by, got {describe(symbol)}")
    return value.diff(targets[0], order)


def _targets(value: Any, old: Any) -> list[Any]:
    if isinstance(old, str):
        return [symbol for symbol in value.free_symbols if str(symbol) == old]
    if not is_expression(old):
        raise InvalidTypeError(f"expected a symbol or its name, got {describe(old)}")
    if old.has(sympy.Wild):
        raise InvalidValueError(
            f"expected a symbol or an expression, got the pattern {describe(old)}; "
            "use x.map(lambda c: c.replace(pattern, new))"
        )
    return [old]
