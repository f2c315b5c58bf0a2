"""The numeric backend: floats and arrays, multiplied by ``clifford.Layout.gmt``.

Only the table is used. ``clifford``'s own arithmetic compiles for seconds on first use, overflows
on integers and compares against an absolute epsilon.
"""

import math
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np

from cayleyviz.backends.layouts import blade_table
from cayleyviz.backends.protocol import (
    Bindings,
    Blade,
    BladeProduct,
    Formula,
    Metric,
    Scalar,
    Terms,
    is_diagonal,
    units_of,
)
from cayleyviz.kernels.program import Program
from cayleyviz.kernels.recording import Recorded
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.rounding import Result, Rounded, periodic
from cayleyviz.scalars.wide import Wide, compact, fitted

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    "sqrt": lambda x: np.emath.sqrt(x + 0j if np.iscomplexobj(x) else x),  # -0j is 0j
    "exp": np.exp,
    "log": np.log,
    "cos": np.cos,
    "sin": np.sin,
    "cosh": np.cosh,
    "sinh": np.sinh,
    "atan2": np.arctan2,
}
_PERIODIC = ("cos", "sin")


def _diagonal_products(squares: list[float]) -> BladeProduct:
    table = blade_table(tuple(int(np.sign(square)) for square in squares))

    @cache
    def stretch(repeated: Blade) -> float:
        return math.prod((abs(squares[i]) for i in units_of(repeated)), start=1.0)

    def product(left: Blade, right: Blade) -> Terms:
        blade, sign = table(left, right)
        return {blade: sign * stretch(left & right)} if sign else {}

    return product


def _oblique_products(metric: Metric) -> BladeProduct:
    """Multiply by a unit with Chevalley's construction, which needs no change of basis.

    In a Euclidean layout a unit f_j times a blade is their outer product if the blade lacks f_j,
    and their contraction if it has it. Let e_i act as the first for j = i, plus the second for
    every j <= i, weighted by 2 B[i, j] and B[i, i]. The e_i then obey the defining relation, and
    their ascending products are the layout's blades. No entry of the metric is rounded.
    """
    table = blade_table((1,) * len(metric))

    def product(unit: Blade, right: Blade) -> Terms:
        (i,) = units_of(unit)
        weights = {j: 2 * metric[i][j] for j in units_of(right) if j < i}
        weights[i] = metric[i][i] if right & unit else 1.0
        terms = {}
        for j, weight in weights.items():
            blade, sign = table(1 << j, right)
            if weight:
                terms[blade] = sign * weight
        return terms

    return product


class NumericBackend:
    """See `Backend`."""

    name = "numeric"
    exact = False

    def coerce(self, value: object) -> Scalar:
        return to_float(value)

    def is_zero(self, value: Scalar) -> bool:
        return not (value.any() if isinstance(value, np.ndarray) else value)

    def tidy(self, value: Scalar) -> Scalar:
        if isinstance(value, float):
            return float(value)
        if isinstance(value, Rounded):
            value = value.value
        return value if np.ndim(value) else to_float(value)

    def products(self, metric: Metric) -> BladeProduct:
        if is_diagonal(metric):
            return _diagonal_products([row[i] for i, row in enumerate(metric)])
        return _oblique_products(metric)

    def track(self, value: Scalar) -> Scalar:
        return Rounded.given(value)

    def settle(self, value: Scalar) -> Scalar:
        return self.tidy(Rounded.given(value).settled())

    def call(self, function: str, *arguments: Scalar) -> Scalar:
        x, function = arguments[0], "sqrt" if function == "root" else function
        if isinstance(x, Rounded) and isinstance(x.value, Recorded):
            return x.sqrt()  # the one function that a formula may call
        if isinstance(x, Wide) and function != "atan2":
            return compact(getattr(x, function)())
        values = list(map(self.tidy, fitted(arguments)))
        if type(x) is float and (
            0 <= x < math.inf if function == "sqrt" else function in _PERIODIC and x - x == 0
        ):
            result = getattr(math, function)(x)
        else:
            with np.errstate(invalid="ignore"):
                result = self.tidy(_FUNCTIONS[function](*values))
        return periodic(result, values[0]) if function in _PERIODIC else result

    def sign(self, value: Scalar) -> int | None:
        value = value.mantissa if isinstance(value, Wide) else value
        if isinstance(value, float):
            return 1 if value > 0 else -1 if value < 0 else 0 if value == 0 else None
        signs = np.unique(np.sign(self.settle(value)))
        return int(signs[0].real) if len(signs) == 1 and signs[0] in (-1, 0, 1) else None

    def bind(self, value: object) -> tuple[Scalar, Bindings]:
        return to_float(value), {}

    def prepare(self, formula: Formula, arity: int, width: int, result: Result) -> Program:
        return Program(formula, arity, width, result)


BACKEND = NumericBackend()
