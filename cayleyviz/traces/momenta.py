"""Momenta, and the two SymPy scalars that are made of them."""

import math
from itertools import product
from typing import Any

import sympy
from sympy.combinatorics import Permutation

from cayleyviz.errors import wrong_value
from cayleyviz.scalars.expressions import to_expression
from cayleyviz.scalars.protocol import Expr, is_sequence


def linear_parts(p: Any) -> list[tuple[Expr, Any]] | None:
    """List the numbers and the symbols of a momentum; None if it is none."""
    if p.is_Symbol or isinstance(p, sympy.Tuple):
        return [(sympy.S.One, p)]
    terms = sympy.Add.make_args(p.expand()) if p != 0 else ()
    parts = [term.as_independent(*p.free_symbols, as_Add=False) for term in terms]
    return parts if all(symbol.is_Symbol for _, symbol in parts) else None


def read_momentum(p: object) -> Expr:
    """Read a symbol, or a sum of them with numbers as factors."""
    if linear_parts(momentum := to_expression(p)) is None:
        raise wrong_value("a momentum: a symbol, or a sum of symbols times numbers", p)
    return momentum.expand()


def read_momentum_or_components(p: Any) -> Any:
    """Read a momentum, or a list of upper components."""
    return sympy.Tuple(*map(to_expression, p)) if is_sequence(p) else read_momentum(p)


class _OfMomenta(sympy.Function):  # type: ignore[misc]
    """A real function that is linear in each argument. A tuple holds upper components."""

    is_real = is_of_momenta = True

    @classmethod
    def eval(cls, *vectors: Any) -> Any:
        parts: list[Any] = list(map(linear_parts, vectors))
        if all(isinstance(x, sympy.Tuple) for x in vectors):
            if len({len(x) for x in vectors}) > 1 or (cls is Epsilon and len(vectors[0]) != 4):
                raise wrong_value("equally many components, and four for ε", vectors)
            if cls is Epsilon:
                return -sympy.Matrix(vectors).det()
            return 2 * vectors[0][0] * vectors[1][0] - sum(map(sympy.Mul, *vectors))
        if None in parts:  # as on the way through a simultaneous `subs`
            return None
        if parts != [[(1, x)] for x in vectors]:
            choices = (zip(*choice, strict=True) for choice in product(*parts))
            return sympy.Add(*(math.prod(numbers) * cls(*symbols) for numbers, symbols in choices))
        order = sorted(range(len(vectors)), key=lambda k: vectors[k].sort_key())
        sign = Permutation(order).signature() * (len(set(vectors)) == 4) if cls is Epsilon else 1
        if sign and order == sorted(order):
            return None
        return sign and sign * cls(*(vectors[k] for k in order))


class MinkowskiDot(_OfMomenta):
    """The Minkowski product."""

    def _sympystr(self, printer: Any) -> str:
        return ".".join(map(printer.doprint, self.args))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = r"\left({} \cdot {}\right)".format(*map(printer.doprint, self.args))
        return f"{text}^{{{exp}}}" if exp else text


class Epsilon(_OfMomenta):
    """ε with a momentum on every index."""

    def _sympystr(self, printer: Any) -> str:
        return f"eps({', '.join(map(printer.doprint, self.args))})"

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = rf"\varepsilon\left({', '.join(map(printer.doprint, self.args))}\right)"
        return f"{text}^{{{exp}}}" if exp else text
