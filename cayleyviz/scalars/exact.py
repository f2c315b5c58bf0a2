"""Exact coefficients, and the two questions that take more than arithmetic: zero, and sign."""

import operator
from collections.abc import Sequence
from functools import reduce
from typing import Any

import numpy as np
import sympy
from flint import fmpq

from cayleyviz.errors import NoInverseError, describe, wrong_value
from cayleyviz.scalars import quotients
from cayleyviz.scalars.digits import has_value_zero, value_of
from cayleyviz.scalars.expressions import simplified, to_expression
from cayleyviz.scalars.floats import FLOATS, to_float
from cayleyviz.scalars.protocol import Bindings, Expr
from cayleyviz.scalars.quotients import Exact, Quotient, expanded, read, write
from cayleyviz.scalars.radicals import factored, square_root

_OSCILLATING = (sympy.sin, sympy.cos, sympy.tan, sympy.cot, sympy.sinh, sympy.cosh, sympy.tanh)


class Exacts:
    """The coefficients of the symbolic backend. See `Field` and `Backend`."""

    name = "symbolic"
    exact = True

    def coerce(self, value: object) -> Exact:
        if type(value) is int:
            return fmpq(value)
        if isinstance(value, fmpq | Quotient):
            return value
        try:
            return quotients.shown_as(to_expression(value))
        except ZeroDivisionError:
            raise NoInverseError(f"expected no division by zero, got {describe(value)}") from None

    def real(self, value: object) -> Exact:
        x = self.coerce(value)
        # SymPy is slow to ask about a large expression, so ask about its variables first.
        has_doubt = isinstance(x, Quotient) and any(y.is_real is False for y in x.variables)
        if has_doubt and write(x).is_real is False:
            raise wrong_value("a finite real number", write(x))
        return x

    def bind(self, value: object) -> tuple[Exact, Bindings]:
        if isinstance(value, np.ndarray) and value.ndim:
            placeholder = sympy.Dummy("t", real=True)
            return read(placeholder), {placeholder: to_float(value)}
        return self.coerce(value), {}

    def export(self, value: Any) -> Expr:
        return write(value)

    def is_zero(self, value: Any) -> bool:
        """With symbols, True is a proof."""
        if not isinstance(value, Quotient) or value.ring.is_independent:
            return bool(value == 0)
        if (verdict := has_value_zero(expanded(value.ring, value.top))) is not None:
            return verdict  # SymPy cannot prove many identities of constants, like 1 + ω + ω² = 0
        top = _without_squared_sines(value)
        if top.has(*_OSCILLATING):
            other = read(sympy.expand(top.rewrite(_OSCILLATING, sympy.exp)))
            top = _without_squared_sines(other) if isinstance(other, Quotient) else write(other)
        return bool(top == 0 or simplified(top) == 0)

    def tidy(self, value: Any) -> Exact:
        return quotients.shortened(value) if isinstance(value, Quotient) else fmpq(value)

    def track(self, value: Any) -> Any:
        return value

    def settle(self, value: Any) -> Exact:
        if not isinstance(value, Quotient):
            return fmpq(value)
        return fmpq() if self.is_zero(value := quotients.shortened(value)) else value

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
            bottom = quotients.normalised(x.ring, x.bottom, x.ring.one)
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
        number = value_of(value)
        sign = FLOATS.sign(number) if number is not None else None
        return sympy.Dummy() if sign is None else sign * sympy.Dummy(positive=True)
    if value.is_Add and (side := _side_of_quadratic(value)):
        return side * sympy.Dummy(positive=True)  # where it does not vanish
    if value.is_Add or value.is_Mul:
        constant, rest = value.as_independent(*value.free_symbols, as_Add=value.is_Add)
        return value.func(*map(_with_plain_constants, (constant, *value.func.make_args(rest))))
    return _with_plain_constants(value.base) ** value.exp if value.is_Pow else value


def _side_of_quadratic(value: Expr) -> int:
    """Recognise ± a sum of squares that was multiplied out, such as a squared distance."""
    x, one = read(value), sympy.Dummy()
    if not (isinstance(x, Quotient) and x.bottom.is_one() and x.top.total_degree() == 2):
        return 0
    if not all(symbol.is_Symbol and symbol.is_real for symbol in x.variables):
        return 0
    form = value.as_poly(*x.variables).homogenize(one)
    form = sympy.hessian(form.as_expr(), form.gens)
    # All the roots are real, so none is positive just if no coefficient is negative.
    return next((s for s in (1, -1) if min((-s * form).charpoly().all_coeffs()) >= 0), 0)
