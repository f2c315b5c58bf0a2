"""What is done to exact scalars as SymPy expressions: reading, simplifying and substituting."""

import math
import numbers
from collections.abc import Sequence
from decimal import Decimal
from typing import Any

import numpy as np
import sympy

from cayleyviz.errors import InvalidTypeError, InvalidValueError, NoInverseError, describe
from cayleyviz.scalars.protocol import Expr
from cayleyviz.scalars.recognition import is_expression, is_rational
from cayleyviz.scalars.rings import HIGHEST_POWER

_INFINITE = (sympy.oo, -sympy.oo)
_WITH_LIMITS = (sympy.Integral, sympy.Sum, sympy.Product, sympy.Limit)


def to_expression(value: Any) -> Expr:
    """Convert to an exact expression. A float is read as the decimal that it prints as."""
    if isinstance(value, np.ndarray):
        if value.ndim:
            raise InvalidTypeError(
                f"expected one number or expression, got an array of shape {value.shape}; "
                'array coefficients need backend="numeric"'
            )
        value = value[()]
    if hasattr(value, "_mpf_") and not is_expression(value):  # mpmath's, with all its digits
        value = sympy.Float(value, precision=max(value.context.prec, value.bc))
    if is_expression(value):
        if value.is_Rational or (value.is_Symbol and value.is_commutative):
            return value
        if not _is_finite(value) or not value.is_commutative:
            raise InvalidValueError(f"expected a finite, commuting scalar, got {describe(value)}")
        return value.xreplace({number: _decimal(number) for number in value.atoms(sympy.Float)})
    if is_rational(value := bool(value) if isinstance(value, np.bool_) else value):
        return sympy.Rational(int(value.numerator), int(value.denominator))
    if isinstance(value, numbers.Real | Decimal):
        if not math.isfinite(value):
            raise InvalidValueError(f"expected a finite number, got {describe(value)}")
        if isinstance(value, np.floating):  # the shortest decimal in its own precision
            return sympy.Rational(np.format_float_scientific(value))
        return sympy.Rational(str(value) if isinstance(value, Decimal) else repr(float(value)))
    if isinstance(value, numbers.Complex):
        return to_expression(value.real) + sympy.I * to_expression(value.imag)
    raise InvalidTypeError(f"expected a number or a SymPy expression, got {describe(value)}")


def _is_finite(value: Expr) -> bool:
    if not value.has(sympy.nan, sympy.zoo, *_INFINITE):
        return True
    bare = value.xreplace({x: sympy.Dummy() for x in value.atoms(*_WITH_LIMITS)})
    return not (value.has(sympy.nan, sympy.zoo) or bare.has(*_INFINITE))


def _decimal(number: Expr) -> Expr:
    is_double = number._prec <= 53 and number == sympy.Float(float(number))  # noqa: SLF001
    return sympy.Rational(repr(float(number)) if is_double else str(number))


def simplified(value: Expr) -> Expr:
    """Simplify as hard as SymPy can, but hide the likes of exp(0.333…), a 333…-th power to it."""
    hidden = {
        atom: sympy.Dummy(positive=atom.is_positive)
        for atom in value.atoms(sympy.exp)
        if any(
            abs(term.as_coeff_Mul(rational=True)[0].p) > HIGHEST_POWER
            for term in sympy.Add.make_args(atom.args[0])
        )
    }
    return sympy.simplify(value.xreplace(hidden)).xreplace({y: x for x, y in hidden.items()})


def substituted(value: Any, pairs: Sequence[tuple[Any, Any]]) -> Any:
    """Substitute all pairs at once. A string names a symbol and is never parsed."""
    value = to_expression(value)
    exact = [(target, to_expression(new)) for old, new in pairs for target in _targets(value, old)]
    value = value.subs(exact, simultaneous=len(exact) > 1)
    if not _is_finite(value):
        raise NoInverseError(f"the substitution {describe(list(pairs))} divides by zero")
    return value


def derivative(value: Any, symbol: Any, order: int) -> Any:
    """Differentiate by a symbol, or by the symbol of that name."""
    value = to_expression(value)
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
