"""The symbolic backend: exact SymPy expressions, multiplied by a ``galgebra.Ga``."""

from collections.abc import Sequence
from functools import cache, lru_cache
from typing import Any

import numpy as np
import sympy

from cayleyviz.backends.ga import ga_products
from cayleyviz.backends.protocol import (
    Array,
    Bindings,
    BladeProduct,
    Formula,
    Metric,
    Scalar,
)
from cayleyviz.kernels.evaluation import evaluate
from cayleyviz.kernels.rows import Rows, blocks, common_shape
from cayleyviz.scalars import expressions
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.rounding import INPUT_ERROR, Result, Rounded


@cache
def _argument(position: int) -> Any:
    # The same symbols serve every formula, so that SymPy's cache can recognise its work.
    return sympy.Dummy(f"x{position}", real=True)


class Derivation:
    """The symbolic backend's form of a formula. See `Runnable`."""

    def __init__(self, formula: Formula, result: Result) -> None:
        self._formula, self._result = formula, result
        self._untidied = lru_cache(maxsize=64)(lambda *values: sympy.S(list(formula(*values))))

    def __call__(self, values: Sequence[Scalar]) -> tuple[Scalar, ...]:
        finish = BACKEND.settle if self._result.settles else BACKEND.tidy
        return tuple(map(finish, self._formula(*values)))

    def over(self, points: Array, values: Sequence[Scalar], bindings: Bindings) -> Array:
        """Derive formulas once, and evaluate them with their denominators still factored."""
        coordinates = {_argument(k): points[..., k] for k in range(points.shape[-1])}
        formulas = self._untidied(*values, *coordinates)
        shape = common_shape([*bindings.values(), *coordinates.values()])
        sources = {symbol: Rows(x, shape) for symbol, x in {**bindings, **coordinates}.items()}
        is_complex = points.dtype.kind == "c" or any(x.has(sympy.I) for x in formulas)
        out = np.empty((*shape, len(formulas)), complex if is_complex else float)
        flat, margin = out.reshape(-1, len(formulas)), self._result.slack / INPUT_ERROR
        dtype = np.result_type(points, float)
        for rows in blocks(0, len(flat)):
            inputs = {symbol: source.block(rows, dtype) for symbol, source in sources.items()}
            for k, y in enumerate(evaluate(formulas, inputs)):
                flat[rows, k] = self._result.read(Rounded(y.value, margin * y.error))
            if self._result is Result.POINT:
                flat[rows][np.isnan(flat[rows]).any(axis=1)] = np.nan
        if self._result is Result.POINT:
            out[np.broadcast_to(~np.isfinite(points).all(axis=-1), shape)] = np.nan
        return out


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
        if function == "root":
            return self.call("sqrt", *arguments).replace(sympy.Abs, lambda x: x)
        if function == "normaliser":
            return expressions.normaliser(*arguments)
        return getattr(sympy, function)(*arguments)

    def sign(self, value: Scalar) -> int | None:
        return expressions.sign(sympy.S(value))

    def bind(self, value: object) -> tuple[Scalar, Bindings]:
        if isinstance(value, np.ndarray) and value.ndim:
            placeholder = sympy.Dummy("t", real=True)
            return placeholder, {placeholder: to_float(value)}
        return self.coerce(value), {}

    def prepare(self, formula: Formula, arity: int, width: int, result: Result) -> Derivation:
        return Derivation(formula, result)


BACKEND = SymbolicBackend()
