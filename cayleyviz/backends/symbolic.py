"""The symbolic backend: exact SymPy expressions, multiplied by a ``galgebra.Ga``."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import sympy

from cayleyviz.backends import expressions
from cayleyviz.backends.evaluation import evaluate
from cayleyviz.backends.ga import ga_products
from cayleyviz.backends.protocol import (
    Array,
    Bindings,
    BladeProduct,
    Formula,
    Metric,
    Scalar,
)
from cayleyviz.backends.rounding import Rounded
from cayleyviz.backends.scalars import to_float


@cache
def _argument(position: int) -> Any:
    # The same symbols serve every formula, so that SymPy's cache can recognise its work.
    return sympy.Dummy(f"x{position}", real=True)


class SymbolicBackend:
    """See `Backend`."""

    name = "symbolic"
    exact = True

    def coerce(self, value: object) -> Scalar:
        return expressions.to_exact(value)

    def is_zero(self, value: Scalar) -> bool:
        return expressions.is_zero(sympy.S(value))

    def tidy(self, value: Scalar) -> Scalar:
        return expressions.tidy(sympy.S(value))

    def products(self, metric: Metric) -> BladeProduct:
        return ga_products(metric)

    def track(self, value: Scalar) -> Scalar:
        return value

    def settle(self, value: Scalar) -> Scalar:
        return sympy.S.Zero if self.is_zero(value) else self.tidy(value)

    def call(self, function: str, *arguments: Scalar) -> Scalar:
        if function == "sqrt":
            return sympy.sqrt(expressions.factored(sympy.S(arguments[0])))
        return getattr(sympy, function)(*arguments)

    def sign(self, value: Scalar) -> int | None:
        return expressions.sign(sympy.S(value))

    def bind(self, value: object) -> tuple[Scalar, Bindings]:
        if isinstance(value, np.ndarray) and value.ndim:
            placeholder = sympy.Dummy("t", real=True)
            return placeholder, {placeholder: to_float(value)}
        return self.coerce(value), {}

    def vectorize(
        self, formula: Formula, arity: int, bindings: Bindings
    ) -> Callable[..., list[Rounded]]:
        symbols = [_argument(position) for position in range(arity)]
        results = [sympy.S(result) for result in formula(*symbols)]

        def evaluate_on(*arrays: Array) -> list[Rounded]:
            return evaluate(results, {**bindings, **dict(zip(symbols, arrays, strict=True))})

        return evaluate_on


BACKEND = SymbolicBackend()
