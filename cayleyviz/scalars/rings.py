"""Rings of FLINT's polynomials, whose variables stand for SymPy expressions.

Whatever is not a sum, a product or a whole power is a variable: x, cos(t), √2, or i. Roots, i and
absolute values come with a relation that lowers their powers, and so do sines.
"""

from functools import cached_property, lru_cache
from typing import Any, NamedTuple, TypeAlias

import sympy
from flint import fmpq_mpoly, fmpq_mpoly_ctx, fmpz
from sympy.core.exprtools import decompose_power

from cayleyviz.scalars.protocol import Expr

Polynomial: TypeAlias = fmpq_mpoly

#: FLINT's gcd and factors go wrong, or kill the process, on huge degrees. They stop at this one.
HIGHEST_DEGREE = 10_000
#: exp(0.333…) would be a 333…-th power. Above this one, it is a variable of its own.
HIGHEST_POWER = 64

#: For each sine s, its cosine c and the k with s² + k (c² - 1) = 0.
_COSINES: dict[Any, tuple[Any, int]] = {sympy.sin: (sympy.cos, 1), sympy.sinh: (sympy.cosh, -1)}


class ScalarOfMomenta(sympy.Function):  # type: ignore[misc]
    """Base of the products of abstract momenta. Like symbols, they obey no relation."""


class Radicand(NamedTuple):
    """What a root is a root of: its power of this `degree` is `value`."""

    value: Expr
    degree: int


class Ring:
    """The polynomials in some variables. Get one from `ring_of`."""

    def __init__(self, variables: frozenset[Expr]) -> None:
        # A relation's own variable comes first, so that the remainder lowers its powers.
        self.variables = sorted(variables, key=_rank)
        count = max(len(variables), 1)  # a ring of constants still gets a variable, unused
        self.context = fmpq_mpoly_ctx.get(("x", count), "lex")
        self.one = self.context.constant(1)
        self.index = {variable: i for i, variable in enumerate(self.variables)}
        self.has_roots = any(radicand_of(variable) is not None for variable in variables)
        #: Whether no polynomial vanishes here, unless it is zero once its powers are lowered.
        self.is_independent = all(map(_is_independent, variables))

    def variables_in(self, polynomial: Polynomial) -> list[Expr]:
        """List the variables that occur, outermost roots first."""
        return [x for x, k in zip(self.variables, polynomial.degrees(), strict=False) if k > 0]

    @cached_property
    def pythagoras(self) -> list[Polynomial]:
        """sin² + cos² - 1 and sinh² - cosh² + 1, for each such pair of variables."""
        relations = []
        for sine, i in self.index.items():
            if sine.func not in _COSINES:
                continue
            cosine, sign = _COSINES[sine.func]
            j = self.index.get(cosine(*sine.args))
            if j is not None:
                s, c = self.context.gen(i), self.context.gen(j)
                relations.append(s**2 + sign * (c**2 - 1))
        return relations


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
    powers = as_powers(node)
    if powers != [(node, 1)]:
        return frozenset().union(*(variables_of(base) for base, _ in powers))
    radicand = radicand_of(node)
    if radicand is None:
        return frozenset([node])
    return variables_of(radicand.value) | {node}


@lru_cache(maxsize=2**12)
def as_powers(node: Expr) -> list[tuple[Expr, int]]:
    """Write what is no sum or product as whole powers of simpler things. A variable is its own."""
    if node.is_Pow and node.exp.is_Integer:
        if abs(node.exp) > HIGHEST_DEGREE:
            return [(node, 1)]
        return [(node.base, int(node.exp))]

    base, power = decompose_power(node)  # exp(3 t) is the cube of exp(t)
    is_usable = abs(power) <= HIGHEST_POWER and base**power == node
    if is_usable and power != 1:
        return [(base, power)]
    if not is_usable and power < 0:
        return [(1 / node, -1)]

    if node.is_Pow and node.exp.is_Rational and node.base.is_Integer and node.base > 1:
        # √6 is √2 √3. Large factors may stay together.
        return [(int(p) ** node.exp, k) for p, k in fmpz(node.base.p).factor_smooth()]
    # Arguments are multiplied out, so that equal ones give the same variable.
    return [(node.expand(power_base=False, power_exp=False, log=False), 1)]


@lru_cache(maxsize=2**12)
def radicand_of(variable: Expr) -> Radicand | None:
    """Tell what a variable is a root of, if it is one. So are i and the modulus of a real."""
    if variable is sympy.I or (isinstance(variable, sympy.Abs) and variable.args[0].is_real):
        return Radicand(variable**2, 2)
    if variable.is_Pow and variable.exp.is_Rational and variable.exp.p == 1:
        return Radicand(variable.base, variable.exp.q)
    return None


@lru_cache(maxsize=2**12)
def is_surd(variable: Expr) -> bool:
    """Tell whether a variable is made from rational numbers by square roots alone."""
    radicand = radicand_of(variable)
    if radicand is None or radicand.degree != 2:
        return False
    return all(map(is_surd, variables_of(radicand.value)))


@lru_cache(maxsize=2**12)
def _is_independent(variable: Expr) -> bool:
    """Tell whether a variable is known to obey no relation but that which lowers its powers."""
    if variable.is_Pow and variable.exp is sympy.S.Half and variable.base.is_Integer:
        return bool(fmpz(variable.base.p).is_probable_prime())
    return is_free(variable) or variable in (sympy.I, sympy.pi)


def is_free(variable: Expr) -> bool:
    """Tell whether this is a symbol, or a product of abstract momenta."""
    return bool(variable.is_Symbol) or isinstance(variable, ScalarOfMomenta)


@lru_cache(maxsize=2**12)
def _rank(variable: Expr) -> tuple[Any, ...]:
    """Sort roots first, the outermost before those under them; then sines; then the rest."""
    depth = 0 if radicand_of(variable) is None else len(variables_of(variable))
    is_sine = variable.func in _COSINES
    # Two symbols of one name may differ in their assumptions, and then only in their hash.
    return -depth, not is_sine, variable.sort_key(), hash(variable)
