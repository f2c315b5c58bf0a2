"""Exact scalars: reading them, deciding whether they vanish, and keeping them small."""

import math
import numbers
from collections.abc import Callable, Sequence
from decimal import Decimal
from functools import lru_cache
from typing import Any

import numpy as np
import sympy

from cayleyviz.errors import InvalidTypeError, InvalidValueError, NoInverseError, describe
from cayleyviz.scalars import rings
from cayleyviz.scalars.digits import glance, value_of
from cayleyviz.scalars.floats import is_expression

_FEW_TERMS = 12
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
    is_double = number._prec <= 53 and number == sympy.Float(float(number))  # noqa: SLF001
    return sympy.Rational(repr(float(number)) if is_double else str(number))


def is_zero(value: Any) -> bool:
    """Decide whether an expression vanishes identically. With symbols, True is a proof."""
    if value.is_Atom:
        return bool(value == 0)
    if glance(value):
        return False
    numerator = rings.numerator(value)
    if numerator == 0:
        return True
    sample = value_of(numerator, roughly=True)
    if sample is not None and (sample or numerator.is_number):
        # SymPy cannot prove many true identities of constants, such as 1 + ω + ω² = 0.
        return not sample
    if numerator.has(*_OSCILLATING):
        numerator = rings.numerator(sympy.expand(numerator.rewrite(_OSCILLATING, sympy.exp)))
    return bool(numerator == 0 or simplified(numerator) == 0)


def sign(value: Any) -> int | None:
    """Find the sign that an expression has wherever it does not vanish, if it has only one."""
    if is_zero(value):
        return 0
    if value.is_number:
        return _evident_sign(value)
    samples = [x.real for x in (glance(value, trial) for trial in range(6)) if not x.imag]
    if samples and min(samples) < 0 < max(samples):
        return None  # and factoring would be slow to find nothing
    return _evident_sign(value) or _evident_sign(factored(value))


def _evident_sign(value: Any) -> int | None:
    form = _with_plain_constants(value)
    return 1 if form.is_nonnegative else -1 if form.is_nonpositive else None


def _with_plain_constants(value: Any) -> Any:
    """Put a symbol of the right sign for each constant, whose sign SymPy would only guess."""
    if value.is_Atom:
        return value
    if value.is_number:
        number = value_of(value)
        if number is None or number.imag:
            return sympy.Dummy()
        return sympy.Dummy(positive=True) * ((number > 0) - (number < 0))
    if value.is_Add and (side := _side_of_quadratic(value)):
        return side * sympy.Dummy(positive=True)  # where it does not vanish
    if (value.is_Add or value.is_Mul) and value.free_symbols:
        constant, rest = value.as_independent(*value.free_symbols, as_Add=value.is_Add)
        return value.func(*map(_with_plain_constants, (constant, *value.func.make_args(rest))))
    if value.is_Pow:
        return _with_plain_constants(value.base) ** value.exp
    return value


def _side_of_quadratic(value: Any) -> int:
    """Recognise ± a sum of squares that was multiplied out, such as a squared distance."""
    symbols, one = list(rings.variables_of(value)), sympy.Dummy()
    if not symbols or not all(x.is_Symbol and x.is_real for x in symbols):
        return 0
    is_short = len(value.args) <= math.comb(len(symbols) + 2, 2)
    polynomial = value.as_poly(*symbols) if is_short else None
    if polynomial is None or polynomial.total_degree() != 2:
        return 0
    form = sympy.hessian(polynomial.homogenize(one).as_expr(), [*symbols, one])
    # All the roots are real, so none is positive just if no coefficient is negative.
    return next((s for s in (1, -1) if min((-s * form).charpoly().all_coeffs()) >= 0), 0)


@lru_cache(maxsize=2**10)
def tidy(value: Any) -> Any:
    """Expand a polynomial; bring a quotient to lowest terms, with its denominator kept whole."""
    if value.is_Atom:
        return value
    if not _has_compound_divisor(value):
        return _polynomial(value)
    numerator, denominator = value.as_numer_denom()
    if denominator.could_extract_minus_sign():
        numerator, denominator = -numerator, -denominator
    variables = rings.variables_of(value)
    if all(variable.is_Symbol for variable in variables):
        top, bottom = rings.lowest_terms(value, denominator)
        return top / bottom
    # Squares of roots and sines turn into other terms, and only then can we look for factors.
    numerator, expanded = _polynomial(numerator), _polynomial(denominator)
    if not expanded.is_Add:
        return _polynomial(numerator / expanded)
    top, bottom = rings.lowest_terms(numerator / expanded, None if value.is_number else expanded)
    if bottom == expanded and not (value.is_number or sympy.I in variables):
        return top / denominator
    if sympy.I in variables or len(top.args) + len(bottom.args) <= _FEW_TERMS:
        return _on_safe_atoms(sympy.cancel, top / bottom)  # it also finds √2 in √6, and 1 + i in 2
    return top / bottom


@lru_cache(maxsize=2**14)
def _has_compound_divisor(value: Any) -> bool:
    if value.is_Pow and value.exp.is_negative and not value.base.is_Atom:
        return True
    return any(map(_has_compound_divisor, value.args))


def _polynomial(value: Any) -> Any:
    """Expand, and use sin² + cos² = 1 or cosh² - sinh² = 1 where that shortens the result."""
    value = rings.expanded(value)
    for sine in sorted(rings.variables_of(value), key=sympy.default_sort_key):
        cosine, sign = rings.cosine_of(sine)
        if sign and value.is_Add and value.has(cosine**2):
            other = rings.expanded(value.xreplace({sine**2: sign * (1 - cosine**2)}))
            value = min(value, other, key=lambda form: len(sympy.Add.make_args(form)))
    return value


@lru_cache(maxsize=2**8)
def factored(value: Any) -> Any:
    """Factor, which shows SymPy the squares and signs in an expression."""
    value = tidy(value) if value.is_Add else value
    return value if value.is_Atom else _on_safe_atoms(sympy.factor, value)


def normaliser(leading: Any, *values: Any) -> Any:
    """Find a factor that makes the leading value 1, or else leaves no symbol in a denominator."""
    reciprocal = sympy.radsimp(1 / leading, symbolic=False) if leading.is_number else 1 / leading
    bottoms = [sympy.denom(tidy(value * reciprocal)) for value in values]
    return reciprocal * sympy.lcm_list([x for x in bottoms if x.free_symbols])


def simplified(value: Any) -> Any:
    """Simplify as hard as SymPy can."""
    return _on_safe_atoms(sympy.simplify, value)


def _high_powers(value: Any) -> dict[Any, Any]:
    """Find stand-ins for the likes of exp(0.333…), which polynomials take for a 333…-th power."""
    return {
        atom: sympy.Dummy(positive=atom.is_positive)
        for atom in value.atoms(sympy.exp)
        if any(
            abs(term.as_coeff_Mul(rational=True)[0].p) > rings.HIGHEST_POWER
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
