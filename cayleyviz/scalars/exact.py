"""Exact coefficients, and what takes more than arithmetic: the test for zero, signs and roots."""

from __future__ import annotations

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from cayleyviz.errors import NoInverseError, describe, wrong_value
from cayleyviz.scalars import digits, expressions, floats, quotients, rings
from cayleyviz.scalars.protocol import Bindings, Expr
from cayleyviz.scalars.quotients import Exact, Quotient, expanded, read, write
from cayleyviz.scalars.wide import Wide

#: Functions whose identities become plain algebra once they are written with exp.
_TRIGONOMETRIC = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sinh, sympy.cosh, sympy.tanh)
_TRIAL_BITS = 20  # a square of a larger prime is found only if it is all that is left


class Exacts:
    """The coefficients of the symbolic backend. `Field` and `Backend` describe the methods."""

    name = "symbolic"
    exact = True

    def coerce(self, value: object) -> Exact:
        if isinstance(value, Quotient):
            return value
        if isinstance(value, fmpq) or type(value) is int:
            return fmpq(value)
        try:
            return quotients.shown_as(expressions.to_expression(value))
        except ZeroDivisionError:
            raise NoInverseError(f"expected no division by zero, got {describe(value)}") from None

    def real(self, value: object) -> Exact:
        x = self.coerce(value)
        # SymPy is slow to ask about a large expression, so ask about its variables first.
        if not isinstance(x, Quotient) or not any(map(expressions.may_be_complex, x.variables)):
            return x
        real, imaginary = map(self.coerce, expressions.real_and_imaginary(write(x)))
        if not self.is_zero(imaginary):
            raise wrong_value("a finite real number", write(x))
        return real

    def bind(self, value: object) -> tuple[Exact, Bindings]:
        if isinstance(value, np.ndarray) and value.ndim:
            placeholder = sympy.Dummy("t", real=True)
            return read(placeholder), {placeholder: floats.to_float(value)}
        return self.coerce(value), {}

    def export(self, value: Any) -> Expr:
        return write(value)

    def is_zero(self, value: Any) -> bool:
        """Tell whether a value is zero. With symbols, True is a proof."""
        if not isinstance(value, Quotient) or value.ring.is_independent:
            return bool(value == 0)
        # SymPy cannot prove many identities of constants, like 1 + ω + ω² = 0.
        verdict = digits.has_value_zero(expanded(value.ring, value.top))
        if verdict is not None:
            return verdict
        top = _top_without_squared_sines(value)
        if top.has(*_TRIGONOMETRIC):
            exponentials = sympy.expand(top.rewrite(_TRIGONOMETRIC, sympy.exp))
            top = _top_without_squared_sines(read(exponentials))
        return bool(top == 0 or expressions.simplified(top) == 0)

    def tidy(self, value: Any) -> Exact:
        return quotients.shortened(value) if isinstance(value, Quotient) else fmpq(value)

    def track(self, value: Any) -> Any:
        return value

    def settle(self, value: Any) -> Exact:
        tidied = self.tidy(value)
        return fmpq() if self.is_zero(tidied) else tidied

    def sign(self, value: Any) -> int | None:
        x = self.settle(value)
        if not isinstance(x, Quotient):
            if x == 0:
                return 0
            return 1 if x > 0 else -1
        expression = write(x)
        if expression.is_number:
            return _evident_sign(expression)
        content, factors = factored(x)
        sign = _evident_sign(sympy.Mul(write(content), *(base**k for base, k in factors)))
        if sign is None and len(factors) > 1:  # the whole may show what its factors do not
            return _evident_sign(expression)
        return sign

    def call(self, function: str, *arguments: Any) -> Exact:
        values = list(map(self.tidy, arguments))
        if function in ("sqrt", "root"):
            return square_root(values[0], principal=function == "sqrt")
        return self.coerce(getattr(sympy, function)(*map(write, values)))

    def divide(self, top: Any, bottom: Any) -> Exact:
        """Divide, or raise if the divisor is zero, however well it hides that."""
        if self.is_zero(bottom):
            raise NoInverseError("expected an invertible element, got zero or a zero divisor")
        return self.coerce(top) / self.coerce(bottom)


EXACT = Exacts()


def clearing_factor(values: Sequence[Any]) -> Any:
    """Find the least common multiple of the denominators that hold symbols."""
    factor: Any = 1
    for value in values:
        x = EXACT.tidy(value * factor)
        if isinstance(x, Quotient):
            bottom = quotients.quotient(x.ring, x.bottom, x.ring.one)
            if write(bottom).free_symbols:
                factor *= bottom
    return factor


def _top_without_squared_sines(x: Exact) -> Expr:
    """Write the numerator, with 1 - cos² for each sin²."""
    if not isinstance(x, Quotient):
        return write(x)
    return expanded(x.ring, reduce(operator.mod, x.ring.pythagoras, x.top))


def _evident_sign(value: Expr) -> int | None:
    """Find the sign that an expression has wherever it does not vanish, if SymPy sees one."""
    form = _with_plain_constants(value)
    if form.is_nonnegative:
        return 1
    if form.is_nonpositive:
        return -1
    return None


def _with_plain_constants(value: Expr) -> Expr:
    """Put a symbol of the right sign for each constant, whose sign SymPy would only guess."""
    if value.is_Atom:
        return value
    if value.is_number:
        number = digits.value_of(value)
        return _symbol_of_sign(None if number is None else floats.FLOATS.sign(number))
    if value.is_Add:
        sign = _sign_of_quadratic(value)
        if sign is not None:
            return _symbol_of_sign(sign)
    if value.is_Add or value.is_Mul:
        constant, rest = value.as_independent(*value.free_symbols, as_Add=value.is_Add)
        parts = (constant, *value.func.make_args(rest))
        return value.func(*map(_with_plain_constants, parts))
    if value.is_Pow:
        return _with_plain_constants(value.base) ** value.exp
    return value


def _symbol_of_sign(sign: int | None) -> Expr:
    return sympy.Dummy() if sign is None else sign * sympy.Dummy(positive=True)


def _sign_of_quadratic(value: Expr) -> int | None:
    """Recognise ± a sum of squares that was multiplied out, such as a squared distance."""
    x = read(value)
    if not (isinstance(x, Quotient) and x.bottom.is_one() and x.top.total_degree() == 2):
        return None
    if not all(map(_is_real_coordinate, x.variables)):
        return None
    names = {variable: sympy.Dummy() for variable in x.variables}
    form = value.xreplace(names).as_poly(*names.values()).homogenize(sympy.Dummy())
    hessian = sympy.hessian(form.as_expr(), form.gens)
    for sign in (1, -1):
        # All the eigenvalues are real, so none is positive just if no coefficient is negative.
        if min((-sign * hessian).charpoly().all_coeffs()) >= 0:
            return sign
    return None


def _is_real_coordinate(variable: Expr) -> bool:
    """Tell whether this is a real symbol, or the real or imaginary part of something."""
    is_coordinate = variable.is_Symbol or variable.func in (sympy.re, sympy.im)
    return bool(is_coordinate and variable.is_real)


def factored(x: Any) -> tuple[fmpq, list[tuple[Expr, int]]]:
    """Give a rational number and irreducible factors, whose powers are negative in the bottom."""
    top_content, top_factors = quotients.factors_of(x.top)
    bottom_content, bottom_factors = quotients.factors_of(x.bottom)
    factors = top_factors + [(factor, -k) for factor, k in bottom_factors]
    return top_content / bottom_content, [(expanded(x.ring, factor), k) for factor, k in factors]


def square_root(x: Exact, principal: bool = True) -> Exact:
    """Take a square root. If either root will do, it needs no absolute value."""
    if not isinstance(x, Quotient):
        return _rational_root(x)
    if all(map(rings.is_surd, x.variables)):
        root = _denested(x)
        if root is not None:
            return root if _is_principal(root) else -root

    # a² + 2|a| + 1 is a square only in |a|, so try that as the variable.
    for modulus in x.variables:
        if isinstance(modulus, sympy.Abs):
            name = sympy.Dummy(nonnegative=True)
            renamed = write(x).subs(modulus, name).subs(modulus**2, name**2)
            if not renamed.has(*modulus.free_symbols):
                root = square_root(read(renamed), principal)
                return read(write(root).xreplace({name: modulus}))

    content, factors = factored(x)
    if principal:  # SymPy takes out the squares whose sign it knows
        outside = []
        inside = sympy.Mul(*(factor**k for factor, k in factors))
    else:
        outside = [factor ** (k // 2) for factor, k in factors]
        inside = sympy.Mul(*(factor ** (k % 2) for factor, k in factors))
    if content < 0:
        inside = -inside
    number = write(_rational_root(abs(content)))
    return quotients.shown_as(sympy.Mul(number, *outside, sympy.sqrt(inside)))


def _is_principal(root: Exact) -> bool:
    """Tell whether a constant has a positive real part, or else lies on the upper axis."""
    value = floats.to_wide(write(root))
    if isinstance(value, Wide):
        value = value.mantissa
    return bool(value.imag > 0 if value.real == 0 else value.real > 0)


def _rational_root(x: fmpq) -> Exact:
    """Take √(p/q) as √p √q / q, one prime at a time.

    SymPy's own root overflows on 3 (10⁴⁰⁰ + 1)², once it computes with FLINT's integers.
    """
    if x == 0:
        return x
    root: Exact = read(sympy.I) / int(x.q) if x < 0 else fmpq(1, x.q)
    for whole in (abs(x.p), x.q):
        for factor, power in whole.factor_smooth(_TRIAL_BITS):
            root *= int(factor) ** (power // 2)
            if power % 2 == 1:
                root *= read(sympy.sqrt(int(factor)))
    return root


def _denested(x: Exact) -> Exact | None:
    """Find a root of a + b √r as u + b √r / 2u, where 2u² = a ± √(a² - b² r) needs no √r."""
    if not isinstance(x, Quotient):
        return _rational_root(x)
    if not x.bottom.is_one():
        return None
    outermost = x.variables[0]  # √r
    inner_roots = frozenset().union(*map(rings.variables_of, x.variables)) - {outermost}
    a = quotients.quotient(x.ring, x.top.subs({x.ring.index[outermost]: 0}), x.bottom)
    surd = x - a  # b √r

    norm = _denested(a * a - surd * surd)
    if norm is None:
        return None
    if isinstance(norm, Quotient) and not inner_roots.issuperset(norm.variables):
        return None
    for u_squared in ((a + norm) / 2, (a - norm) / 2):
        u = None if u_squared == 0 else _denested(u_squared)
        if u is not None:
            root: Exact = u + surd / (2 * u)
            return root
    return None
