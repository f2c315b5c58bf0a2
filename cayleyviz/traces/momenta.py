"""Momenta, and the two SymPy scalars that are made of them."""

import math
from functools import lru_cache
from itertools import combinations, product
from typing import Any

import sympy

from cayleyviz.errors import wrong_value
from cayleyviz.scalars.expressions import to_expression
from cayleyviz.scalars.protocol import Expr, is_sequence
from cayleyviz.scalars.rings import ScalarOfMomenta


def linear_parts(p: Any) -> list[tuple[Expr, Any]] | None:
    """List the numbers and the symbols of a momentum; None if it is none."""
    if p.is_Symbol or isinstance(p, sympy.Tuple):
        return [(sympy.S.One, p)]
    terms = sympy.Add.make_args(p.expand()) if p != 0 else ()
    parts = [term.as_independent(*p.free_symbols, as_Add=False) for term in terms]
    return parts if all(symbol.is_Symbol for _, symbol in parts) else None


def read_momentum(p: Any, or_components: bool = False) -> Expr:
    """Read a symbol, or a sum of them with numbers as factors."""
    if or_components and is_sequence(p):
        return sympy.Tuple(*map(to_expression, p))
    if linear_parts(momentum := to_expression(p)) is None:
        raise wrong_value("a momentum: a symbol, or a sum of symbols times numbers", p)
    return momentum.expand()


class _OfMomenta(ScalarOfMomenta):
    """A real function that is linear in each argument. A tuple holds upper components."""

    is_real = True

    @classmethod
    def eval(cls, *vectors: Any) -> Any:
        if all(isinstance(x, sympy.Tuple) for x in vectors):
            if len({len(x) for x in vectors}) > 1 or (cls is Epsilon and len(vectors[0]) != 4):
                raise wrong_value("equally many components, and four for ε", vectors)
            if cls is Epsilon:
                return -sympy.Matrix(vectors).det()
            return 2 * vectors[0][0] * vectors[1][0] - sum(map(sympy.Mul, *vectors))
        parts: list[Any] = list(map(linear_parts, vectors))
        if None in parts:  # as on the way through a simultaneous `subs`
            return None
        if parts != [[(1, x)] for x in vectors]:
            choices = (zip(*choice, strict=True) for choice in product(*parts))
            return sympy.Add(*(math.prod(numbers) * cls(*symbols) for numbers, symbols in choices))
        _, ordered, sign = in_order(vectors)
        return None if sign and ordered == vectors else sign and sign * cls(*ordered)

    def _sympystr(self, printer: Any) -> str:
        return str(self.text.format(*map(printer.doprint, self.args)))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text: str = self.tex.format(*map(printer.doprint, self.args))
        return f"{text}^{{{exp}}}" if exp else text


class MinkowskiDot(_OfMomenta):
    text, tex = "{}.{}", r"\left({} \cdot {}\right)"


class Epsilon(_OfMomenta):
    text, tex = "eps({}, {}, {}, {})", r"\varepsilon\left({}, {}, {}, {}\right)"


@lru_cache(maxsize=2**14)
def in_order(tensor: tuple[Any, ...]) -> tuple[tuple[Any, ...], tuple[Any, ...], int]:
    """Give the ranks and the vectors of a dot or an ε in order, and the sign that this costs."""
    ranks = list(map(rank, tensor))
    sign = math.prod((a < b) - (a > b) for a, b in combinations(ranks, 2)) if len(ranks) > 2 else 1
    return (len(ranks), *sorted(ranks)), tuple(sorted(tensor, key=rank)), sign


@lru_cache(maxsize=2**12)
def rank(vector: Any) -> tuple[Any, ...]:
    """Summed indices come first, then momenta, then free indices."""
    is_index = type(vector) in (int, str)
    return (2 * (type(vector) is str), vector) if is_index else (1, str(vector), hash(vector))
