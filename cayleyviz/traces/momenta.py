"""Momenta, the two SymPy scalars that are made of them, and the order of vectors.

A *vector* is a momentum, a free index or a summed index. Each can be slashed and dotted: a gamma
is a slashed index, and η is the dot of two.
"""

import math
from functools import lru_cache
from itertools import product
from typing import Any, NamedTuple, TypeAlias

import sympy

from cayleyviz.errors import wrong_value
from cayleyviz.indices.tensor import permutation_sign
from cayleyviz.scalars.expressions import to_expression
from cayleyviz.scalars.protocol import Expr, is_sequence
from cayleyviz.scalars.rings import ScalarOfMomenta

#: A free index is held as its name.
FreeIndex: TypeAlias = str
#: A summed index is held as a number, which occurs twice in a term.
SummedIndex: TypeAlias = int
#: Any other vector is a momentum, which is a SymPy expression.
AnyIndex = FreeIndex | SummedIndex
Vectors: TypeAlias = tuple[Any, ...]


def linear_parts(p: Any) -> list[tuple[Expr, Any]] | None:
    """List the (number, symbol) pairs that add up to a momentum; None if it is none."""
    if p.is_Symbol or isinstance(p, sympy.Tuple):
        return [(sympy.S.One, p)]
    if p == 0:
        return []
    terms = sympy.Add.make_args(p.expand())
    parts = [term.as_independent(*p.free_symbols, as_Add=False) for term in terms]
    return parts if all(symbol.is_Symbol for _, symbol in parts) else None


def read_momentum(p: Any) -> Expr:
    """Read a symbol, or a sum of them with numbers as factors."""
    momentum = to_expression(p)
    if linear_parts(momentum) is None:
        raise wrong_value("a momentum: a symbol, or a sum of symbols times numbers", p)
    return momentum.expand()


def read_momentum_or_components(p: Any) -> Expr:
    """Read a momentum; or a list of its upper components, which becomes a SymPy tuple."""
    return sympy.Tuple(*map(to_expression, p)) if is_sequence(p) else read_momentum(p)


class _Multilinear(ScalarOfMomenta):
    """A real function that is linear in each argument. A tuple holds upper components."""

    is_real = True
    #: Templates with a place for each argument.
    text: str
    tex: str

    @classmethod
    def of_components(cls, *vectors: Any) -> Expr:
        """Give the value at tuples of upper components."""
        raise NotImplementedError

    @classmethod
    def eval(cls, *vectors: Any) -> Any:
        """Multiply out sums and sort the symbols. To SymPy, None means that the call stays."""
        if all(isinstance(vector, sympy.Tuple) for vector in vectors):
            lengths = {len(vector) for vector in vectors}
            if len(lengths) > 1 or (cls is Epsilon and lengths != {4}):
                raise wrong_value("equally many components, and four for ε", vectors)
            return cls.of_components(*vectors)

        parts: list[Any] = list(map(linear_parts, vectors))
        if None in parts:  # as on the way through a simultaneous `subs`
            return None
        if parts != [[(1, vector)] for vector in vectors]:
            terms = []
            for choice in product(*parts):
                numbers, symbols = zip(*choice, strict=True)
                terms.append(math.prod(numbers) * cls(*symbols))
            return sympy.Add(*terms)

        ordered = in_order(vectors)
        if ordered.sign == 0:
            return sympy.S.Zero
        if ordered.vectors == vectors:
            return None
        return ordered.sign * cls(*ordered.vectors)

    def _sympystr(self, printer: Any) -> str:
        return self.text.format(*map(printer.doprint, self.args))

    def _latex(self, printer: Any, exp: str | None = None) -> str:
        text = self.tex.format(*map(printer.doprint, self.args))
        return f"{text}^{{{exp}}}" if exp else text


class MinkowskiDot(_Multilinear):
    """The product of two momenta, with η = diag(1, -1, -1, …). Get one from `dot`."""

    text = "{}.{}"
    tex = r"\left({} \cdot {}\right)"

    @classmethod
    def of_components(cls, *vectors: Any) -> Expr:
        p, q = vectors
        if len(p) == 0:
            raise wrong_value("momenta with at least one component", vectors)
        euclidean = sum(a * b for a, b in zip(p, q, strict=True))
        return 2 * p[0] * q[0] - euclidean


class Epsilon(_Multilinear):
    """The ε tensor, contracted with four momenta. Get one from `lorentz_eps`."""

    text = "eps({}, {}, {}, {})"
    tex = r"\varepsilon\left({}, {}, {}, {}\right)"

    @classmethod
    def of_components(cls, *vectors: Any) -> Expr:
        return -sympy.Matrix(vectors).det()  # upper components meet the lower ε, which is -1


class Ordered(NamedTuple):
    """A dot or an ε with its vectors in order."""

    #: Sorts dots before ε, and either kind by its vectors.
    key: tuple[Any, ...]
    vectors: Vectors
    #: What the order cost. It is 0 for an ε with a vector twice.
    sign: int


@lru_cache(maxsize=2**14)
def in_order(tensor: Vectors) -> Ordered:
    """Sort the two vectors of a dot, which is symmetric, or the four of an ε."""
    ranks = list(map(rank, tensor))
    sign = 1 if len(tensor) == 2 else permutation_sign(ranks)
    return Ordered((len(ranks), *sorted(ranks)), tuple(sorted(tensor, key=rank)), sign)


@lru_cache(maxsize=2**12)
def rank(vector: Any) -> tuple[Any, ...]:
    """Give a key that sorts summed indices first, then momenta, then free indices."""
    if isinstance(vector, SummedIndex):
        return 0, vector
    if isinstance(vector, FreeIndex):
        return 2, vector
    return 1, str(vector), hash(vector)
