"""Exact coefficients, and what takes more than arithmetic: the test for zero, signs and roots."""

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

_OSCILLATING = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sinh, sympy.cosh, sympy.tanh)
_TRIAL_BITS = 20  # a square of a larger prime is found only if it is all that is left


class Exacts:
    """The coefficients of the symbolic backend. See `Field` and `Backend`."""

    name = "symbolic"
    exact = True

    def coerce(self, value: object) -> Exact:
        if isinstance(value, fmpq | Quotient) or type(value) is int:
            return value if isinstance(value, Quotient) else fmpq(value)
        try:
            return quotients.shown_as(expressions.to_expression(value))
        except ZeroDivisionError:
            raise NoInverseError(f"expected no division by zero, got {describe(value)}") from None

    def real(self, value: object) -> Exact:
        x = self.coerce(value)
        # SymPy is slow to ask about a large expression, so ask about its variables first.
        if not (isinstance(x, Quotient) and any(map(expressions.may_be_complex, x.variables))):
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
        """With symbols, True is a proof."""
        if not isinstance(value, Quotient) or value.ring.is_independent:
            return bool(value == 0)
        if (verdict := digits.has_value_zero(expanded(value.ring, value.top))) is not None:
            return verdict  # SymPy cannot prove many identities of constants, like 1 + ω + ω² = 0
        top = _without_squared_sines(value)
        if top.has(*_OSCILLATING):
            other = read(sympy.expand(top.rewrite(_OSCILLATING, sympy.exp)))
            top = _without_squared_sines(other) if isinstance(other, Quotient) else write(other)
        return bool(top == 0 or expressions.simplified(top) == 0)

    def tidy(self, value: Any) -> Exact:
        return quotients.shortened(value) if isinstance(value, Quotient) else fmpq(value)

    def track(self, value: Any) -> Any:
        return value

    def settle(self, value: Any) -> Exact:
        return fmpq() if self.is_zero(x := self.tidy(value)) else x

    def sign(self, value: Any) -> int | None:
        if not isinstance(value := self.settle(value), Quotient):
            return (value > 0) - (value < 0)
        if (expression := write(value)).is_number:
            return _evident_sign(expression)
        content, factors = factored(value)
        product = sympy.Mul(write(content), *(x**k for x, k in factors))
        return _evident_sign(product) or (_evident_sign(expression) if len(factors) > 1 else None)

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
        if isinstance(x := EXACT.tidy(value * factor), Quotient):
            bottom = quotients.quotient(x.ring, x.bottom, x.ring.one)
            factor *= bottom if write(bottom).free_symbols else 1
    return factor


def _without_squared_sines(x: Quotient) -> Expr:
    return expanded(x.ring, reduce(operator.mod, x.ring.pythagoras, x.top))


def _evident_sign(value: Expr) -> int | None:
    """Find the sign that an expression has wherever it does not vanish, if SymPy sees one."""
    form = _with_plain_constants(value)
    return 1 if form.is_nonnegative else -1 if form.is_nonpositive else None


def _with_plain_constants(value: Expr) -> Expr:
    """Put a symbol of the right sign for each constant, whose sign SymPy would only guess."""
    if value.is_Atom:
        return value
    if value.is_number:
        number = digits.value_of(value)
        sign = floats.FLOATS.sign(number) if number is not None else None
        return sympy.Dummy() if sign is None else sign * sympy.Dummy(positive=True)
    if value.is_Add and (side := _side_of_quadratic(value)):
        return side * sympy.Dummy(positive=True)  # where it does not vanish
    if value.is_Add or value.is_Mul:
        constant, rest = value.as_independent(*value.free_symbols, as_Add=value.is_Add)
        return value.func(*map(_with_plain_constants, (constant, *value.func.make_args(rest))))
    return _with_plain_constants(value.base) ** value.exp if value.is_Pow else value


def _side_of_quadratic(value: Expr) -> int:
    """Recognise ± a sum of squares that was multiplied out, such as a squared distance."""
    x: Any = read(value)
    if not (isinstance(x, Quotient) and x.bottom.is_one() and x.top.total_degree() == 2):
        return 0
    if not all(y.is_real and (y.is_Symbol or y.func in (sympy.re, sympy.im)) for y in x.variables):
        return 0
    names = {y: sympy.Dummy() for y in x.variables}
    form = value.xreplace(names).as_poly(*names.values()).homogenize(sympy.Dummy())
    form = sympy.hessian(form.as_expr(), form.gens)
    # All the roots are real, so none is positive just if no coefficient is negative.
    return next((s for s in (1, -1) if min((-s * form).charpoly().all_coeffs()) >= 0), 0)


def factored(x: Any) -> tuple[fmpq, list[tuple[Expr, int]]]:
    """Give a rational number and irreducible factors, whose powers are negative in the bottom."""
    (above, top), (below, bottom) = quotients.factors_of(x.top), quotients.factors_of(x.bottom)
    factors = top + [(factor, -k) for factor, k in bottom]
    return above / below, [(expanded(x.ring, factor), k) for factor, k in factors]


def square_root(x: Exact, principal: bool = True) -> Exact:
    """Take a square root. If either root will do, it needs no absolute value."""
    if not isinstance(x, Quotient):
        return _rational_root(x)
    if all(map(rings.is_surd, x.variables)) and (root := _denested(x)) is not None:
        value = floats.to_wide(write(root))
        leading = value.mantissa if isinstance(value, Wide) else value
        return root if (leading.real or leading.imag) > 0 else -root
    for size in (y for y in x.variables if isinstance(y, sympy.Abs)):
        name = sympy.Dummy(nonnegative=True)  # a² + 2|a| + 1 is a square only in |a|
        if not (plain := write(x).subs(size, name).subs(size**2, name**2)).has(*size.free_symbols):
            return read(write(square_root(read(plain), principal)).xreplace({name: size}))
    content, factors = factored(x)
    outside = [] if principal else [factor ** (k // 2) for factor, k in factors]
    inside = sympy.Mul(*(factor ** (k if principal else k % 2) for factor, k in factors))
    number = write(_rational_root(abs(content)))
    form = sympy.Mul(number, *outside, sympy.sqrt(inside if content > 0 else -inside))
    return quotients.shown_as(form)


def _rational_root(x: fmpq) -> Exact:
    """SymPy's own overflows on 3 (10⁴⁰⁰ + 1)², once it computes with FLINT's integers."""
    root = read(sympy.I) / int(x.q) if x < 0 else fmpq(1, x.q)
    for whole in (abs(x.p), x.q):
        for factor, k in whole.factor_smooth(_TRIAL_BITS):
            root *= int(factor) ** (k // 2) * (read(sympy.sqrt(int(factor))) if k % 2 else 1)
    return root if x else x


def _denested(x: Exact) -> "Exact | None":
    """Find a root of a + b √r as u + b √r / 2u, where 2u² = a ± √(a² - b² r) needs no √r."""
    if not isinstance(x, Quotient):
        return _rational_root(x)
    if not x.bottom.is_one():
        return None
    inner = frozenset().union(*map(rings.variables_of, x.variables)) - {x.variables[0]}
    a = quotients.quotient(x.ring, x.top.subs({x.ring.index[x.variables[0]]: 0}), x.bottom)
    norm = _denested(a * a - (x - a) * (x - a))
    if norm is None or (isinstance(norm, Quotient) and not inner.issuperset(norm.variables)):
        return None
    halves = (_denested(half) for half in ((a + norm) / 2, (a - norm) / 2) if half != 0)
    return next((u + (x - a) / (2 * u) for u in halves if u is not None), None)
