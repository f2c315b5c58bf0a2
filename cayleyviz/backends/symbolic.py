"""The symbolic backend: exact SymPy expressions, multiplied by a ``galgebra.Ga``."""

import builtins
import contextlib
import io
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
import sympy
from sympy.printing.defaults import Printable

from cayleyviz.backends import expressions
from cayleyviz.backends.evaluation import evaluate
from cayleyviz.backends.protocol import (
    Array,
    Bindings,
    Blade,
    BladeProduct,
    Formula,
    Metric,
    Scalar,
    Terms,
    blade_of,
    units_of,
)
from cayleyviz.backends.rounding import Rounded
from cayleyviz.backends.scalars import to_float


@cache
def _galgebra() -> Any:
    """Import ``galgebra``, and take back its changes to ``print`` and to SymPy's ``repr``."""
    print_before, repr_before = builtins.print, Printable.__repr__
    try:
        import galgebra.ga
    finally:
        builtins.print, Printable.__repr__ = print_before, repr_before
    return galgebra


def _ga(metric: Metric, **options: Any) -> Any:
    # The trailing comma is how galgebra spells a list of one unit.
    names = ",".join(f"e{i}" for i in range(len(metric))) + ("," if len(metric) == 1 else "")
    return _galgebra().ga.Ga(names, g=sympy.Matrix(metric), **options)


def _read_blades(ga: Any, expression: Any) -> Terms:
    """Split one of galgebra's expressions into the coefficients of its blades."""
    words = ga.indexes_to_blades_dict.inverse
    terms: Terms = {}
    for term in sympy.Add.make_args(expression):
        scalars, blades = term.args_cnc()
        blade = blade_of(words[blades[0]]) if blades else 0
        terms[blade] = terms.get(blade, 0) + sympy.Mul(*scalars)
    return {blade: value for blade, value in terms.items() if value != 0}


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
        # With `gsym`, Ga does not square its pseudoscalar. That step prints a warning for a
        # degenerate metric, and fills a table of 4^n entries for an oblique one.
        ga = _ga(metric, gsym=True)
        symbols = ga.indexes_to_blades_dict

        def product(left: Blade, right: Blade) -> Terms:
            first, second = units_of(left), units_of(right)
            if ga.is_ortho:
                return _read_blades(ga, ga.mul.of_basis_blades(symbols[first], symbols[second]))
            pairs = zip(*ga.reduce_basis(first + second), strict=True)
            return {blade_of(word): sympy.S(value) for value, word in pairs if value != 0}

        return product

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

    def native_algebra(self, metric: Metric) -> Any:
        with contextlib.redirect_stdout(io.StringIO()):
            return _ga(metric)

    def to_native(self, algebra: Any, metric: Metric, wedges: Terms) -> Any:
        symbols = algebra.indexes_to_blades_dict
        terms = (value * symbols[units_of(blade)] for blade, value in wedges.items())
        return algebra.mv(sympy.Add(*terms))

    def algebra_of_native(self, native: Any) -> tuple[Any, Metric]:
        # galgebra reads only the upper triangle of the matrix that it was given.
        g, size = native.Ga.g, range(native.Ga.n)
        rows = tuple(tuple(self.coerce(g[min(i, j), max(i, j)]) for j in size) for i in size)
        return native.Ga, rows

    def from_native(self, native: Any, metric: Metric) -> Terms:
        expression = sympy.S(native.obj)
        if not native.is_blade_rep:
            expression = native.Ga.base_to_blade_rep(expression)
        terms = _read_blades(native.Ga, sympy.expand(expression))
        return {blade: self.coerce(value) for blade, value in terms.items()}


BACKEND = SymbolicBackend()
