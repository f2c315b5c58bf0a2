"""Rings of FLINT's polynomials, whose variables stand for SymPy expressions.

Whatever is not a sum, a product or a whole power is a variable: x, cos(t), √2, or i. Roots, i and
absolute values come with a relation that lowers their powers, and so do sines.
"""

from functools import cached_property, lru_cache
from typing import Any, TypeAlias

import sympy
from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz
from sympy.core.exprtools import decompose_power

from cayleyviz.scalars.protocol import Expr

Polynomial: TypeAlias = fmpq_mpoly

#: FLINT's gcd and factors go wrong, or kill the process, on huge degrees. They stop at this one.
HIGHEST_DEGREE = 10_000
#: exp(0.333…) would be a 333…-th power. Above this one, it is a variable of its own.
HIGHEST_POWER = 64


class Ring:
    """The polynomials in some variables. Get one from `ring_of`."""

    def __init__(self, variables: frozenset[Expr]) -> None:
        # A relation's own variable comes first, so that the remainder lowers its powers.
        self.variables = sorted(variables, key=_rank)
        self.context = fmpq_mpoly_ctx.get(("x", max(len(variables), 1)), "lex")
        self.one = self.context.constant(1)
        self.index = {variable: i for i, variable in enumerate(self.variables)}
        self.has_roots = any(map(radicand_of, variables))
        #: Whether no polynomial vanishes here, unless it is zero once its powers are lowered.
        self.is_independent = all(map(_is_independent, variables))

    def variables_in(self, polynomial: Polynomial) -> list[Expr]:
        """List the variables that occur, outermost roots first."""
        return [x for x, k in zip(self.variables, polynomial.degrees(), strict=False) if k > 0]

    @cached_property
    def pythagoras(self) -> list[Polynomial]:
        """sin² + cos² - 1 and sinh² - cosh² + 1, for each such pair of variables."""
        relations, gen = [], self.context.gen
        for sine, i in self.index.items():
            cosine, sign = _COSINES.get(sine.func, (None, 0))
            if sign and (j := self.index.get(cosine(*sine.args))) is not None:
                relations.append(gen(i) ** 2 + sign * (gen(j) ** 2 - 1))
        return relations


_COSINES: dict[Any, Any] = {sympy.sin: (sympy.cos, 1), sympy.sinh: (sympy.cosh, -1)}

ring_of = lru_cache(maxsize=2**10)(Ring)


@lru_cache(maxsize=2**12)
def common_ring(first: Ring, second: Ring) -> Ring:
    """Give the ring of all their variables."""
    return ring_of(frozenset(first.index | second.index))


@lru_cache(maxsize=2**14)
def variables_of(node: Expr) -> frozenset[Expr]:
    """Find the variables that an expression is a quotient in, with those under its roots."""
    if node.is_Rational:
        return frozenset()
    if node.is_Add or node.is_Mul:
        return frozenset().union(*map(variables_of, node.args))
    if (powers := as_powers(node)) != [(node, 1)]:
        return frozenset().union(*(variables_of(base) for base, _ in powers))
    root = radicand_of(node)
    return variables_of(root[0]) | {node} if root else frozenset([node])


@lru_cache(maxsize=2**12)
def as_powers(node: Expr) -> list[tuple[Expr, int]]:
    """Write what is no sum or product as whole powers of simpler things. A variable is its own."""
    if node.is_Pow and node.exp.is_Integer:
        return [(node.base, int(node.exp)) if abs(node.exp) <= HIGHEST_DEGREE else (node, 1)]
    base, power = decompose_power(node)
    if abs(power) > HIGHEST_POWER or base**power != node:
        base, power = (1 / node, -1) if power < 0 else (node, 1)
    if power != 1:
        return [(base, power)]
    if node.is_Pow and node.exp.is_Rational and node.base.is_Integer and node.base > 1:
        # √6 is √2 √3. Large factors may stay together.
        return [(int(p) ** node.exp, k) for p, k in fmpz(node.base.p).factor_smooth()]
    return [(node.expand(power_base=False, power_exp=False, log=False), 1)]


@lru_cache(maxsize=2**12)
def radicand_of(variable: Expr) -> tuple[Expr, int] | None:
    """Give r and n for a variable whose n-th power is r."""
    if variable is sympy.I or (isinstance(variable, sympy.Abs) and variable.args[0].is_real):
        return variable**2, 2
    if variable.is_Pow and variable.exp.is_Rational and variable.exp.p == 1:
        return variable.base, variable.exp.q
    return None


@lru_cache(maxsize=2**12)
def is_surd(variable: Expr) -> bool:
    """Tell whether a variable is made from rational numbers by square roots alone."""
    root = radicand_of(variable)
    return root is not None and root[1] == 2 and all(map(is_surd, variables_of(root[0])))


@lru_cache(maxsize=2**12)
def _is_independent(variable: Expr) -> bool:
    if variable.is_Pow and variable.exp is sympy.S.Half and variable.base.is_Integer:
        return bool(fmpz(variable.base.p).is_probable_prime())
    return is_free(variable) or variable in (sympy.I, sympy.pi)


def is_free(variable: Expr) -> bool:
    """Tell whether this is a symbol, or a product of abstract momenta."""
    return bool(variable.is_Symbol or hasattr(variable, "is_of_momenta"))


@lru_cache(maxsize=2**12)
def _rank(variable: Expr) -> tuple[Any, ...]:
    depth = len(variables_of(variable)) if radicand_of(variable) else 0
    return -depth, variable.func not in _COSINES, variable.sort_key(), hash(variable)
