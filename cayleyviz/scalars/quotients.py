"""Exact arithmetic: a rational number is FLINT's `fmpq`, and anything else a `Quotient`.

>>> x = read(sympy.Symbol("x"))
>>> write(shortened((x * x - 1) / (x + 1))), write(1 / read(1 + sympy.sqrt(2)))
(x - 1, -1 + sqrt(2))
"""

from __future__ import annotations

import math
import operator
from functools import cached_property, lru_cache, partial, reduce
from itertools import compress
from typing import Any, TypeAlias

import sympy
from flint import fmpq

from cayleyviz.scalars import rings
from cayleyviz.scalars.protocol import Arithmetic, Expr
from cayleyviz.scalars.rings import Polynomial, Ring

Exact: TypeAlias = "fmpq | Quotient"

_MOST_TERMS = 2**14  # of a product; each root that is cleared from a bottom may square their number


class Quotient(Arithmetic):
    """top / bottom, with a bottom that leads with 1. Get one from `read`; `shortened` cancels."""

    def __init__(self, ring: Ring, top: Polynomial, bottom: Polynomial, shown: Expr = None) -> None:
        self.ring, self.top, self.bottom = ring, top, bottom
        #: A form of the same value that a user is to get, until it takes part in arithmetic.
        self.shown = shown
        self._copies = {ring: (top, bottom)}

    def within(self, ring: Ring) -> tuple[Polynomial, Polynomial]:
        """Give the top and the bottom in a ring that holds this one's variables."""
        if ring not in self._copies:
            places: Any = {i: ring.index[x] for x, i in self.ring.index.items()}
            move = partial(Polynomial.project_to_context, other_ctx=ring.context, mapping=places)
            bottom = ring.one if self.bottom.is_one() else move(self.bottom)
            self._copies[ring] = move(self.top), bottom
        return self._copies[ring]

    def __add__(self, other: Exact | int) -> Exact:
        if isinstance(other, fmpq | int):
            return Quotient(self.ring, self.top + self.bottom * other, self.bottom)
        if not isinstance(other, Quotient):
            return NotImplemented
        ring = rings.common_ring(self.ring, other.ring)
        (a, b), (c, d) = self.within(ring), other.within(ring)
        if b == d:
            return quotient(ring, a + c, b)
        shared = _gcd(b, d)
        return quotient(ring, a * (d / shared) + c * (b / shared), b * (d / shared))

    def __mul__(self, other: Exact | int) -> Exact:
        if isinstance(other, fmpq | int):
            return Quotient(self.ring, self.top * other, self.bottom) if other else fmpq()
        if not isinstance(other, Quotient):
            return NotImplemented
        ring = rings.common_ring(self.ring, other.ring)
        (a, b), (c, d) = self.within(ring), other.within(ring)
        return quotient(ring, a * c, b * d)

    def __neg__(self) -> Quotient:
        return Quotient(self.ring, -self.top, self.bottom)

    def __truediv__(self, other: Exact | int) -> Exact:
        return self * (fmpq(1) / other)

    def __rtruediv__(self, other: fmpq | int) -> Exact:
        return quotient(self.ring, self.bottom * other, self.top)

    def __pow__(self, exponent: int) -> Exact:
        top, bottom = (self.top, self.bottom) if exponent > 0 else (self.bottom, self.top)
        return quotient(self.ring, top ** abs(exponent), bottom ** abs(exponent))

    def __eq__(self, other: Any) -> bool:
        """Compare the polynomials. `Exacts.is_zero` finds the identities that they hide."""
        ring = isinstance(other, Quotient) and rings.common_ring(self.ring, other.ring)
        return bool(ring and self.within(ring) == other.within(ring))

    def __hash__(self) -> int:
        return hash((len(self.top), self.top.leading_coefficient(), *self.variables))

    @property
    def variables(self) -> list[Expr]:
        """Those that occur in the top, and then those in the bottom."""
        return self.ring.variables_in(self.top) + self.ring.variables_in(self.bottom)

    @cached_property
    def expression(self) -> Expr:
        """An expanded numerator, over whole powers of polynomials with integer coefficients."""
        if len(self.bottom) == 1:
            return expanded(self.ring, self.top, self.bottom.monomial(0))
        content, factors = factors_of(self.bottom, Polynomial.factor_squarefree)
        top = self.top / content
        scale = math.lcm(*(int(x.q) for x in top.coeffs()))
        powers = (_shared(Quotient(self.ring, x, self.ring.one)) ** k for x, k in factors)
        return expanded(self.ring, top * scale) / sympy.Mul(scale, *powers)


def quotient(ring: Ring, top: Polynomial, bottom: Polynomial) -> Exact:
    """Clear roots from a constant bottom, and lower their powers in the top.

    In the bottom their powers stay, so that its factors can still be found.
    """
    if ring.has_roots:
        is_constant = not bottom.is_one() and all(map(rings.is_surd, ring.variables_in(bottom)))
        top, bottom = (_rationalised if is_constant else _lowered)(ring, top, bottom)
    if (leading := bottom.leading_coefficient()) != 1:
        top, bottom = top / leading, bottom / leading
    is_rational = top.is_zero() or (top.is_constant() and bottom.is_one())
    return top.leading_coefficient() if is_rational else Quotient(ring, top, bottom)


def _gcd(x: Polynomial, y: Polynomial) -> Polynomial:
    is_safe = max(x.total_degree(), y.total_degree()) <= rings.HIGHEST_DEGREE
    return x.gcd(y) if is_safe else x**0


def factors_of(x: Polynomial, how: Any = Polynomial.factor) -> tuple[fmpq, list[Any]]:
    """Give the content, and the factors with their powers."""
    return how(x) if x.total_degree() <= rings.HIGHEST_DEGREE else (fmpq(1), [(x, 1)])


@lru_cache(maxsize=2**10)
def _relations(ring: Ring) -> list[tuple[int, int, Polynomial, Polynomial]]:
    """For each root x whose n-th power is p / q: its place, n, q xⁿ - p, and q."""
    relations = []
    for variable, i in ring.index.items():
        if root := rings.radicand_of(variable):
            p, q = x.within(ring) if isinstance(x := read(root[0]), Quotient) else (x, ring.one)
            relations.append((i, root[1], q * ring.context.gen(i) ** root[1] - p, q))
    return relations


def _lowered(ring: Ring, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    for i, n, relation, divisor in _relations(ring):
        if (times := top.degrees()[i] // n) > 0:
            top, bottom = top * divisor**times % relation, bottom * divisor**times
    return top, bottom


def _rationalised(ring: Ring, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Clear square roots from the bottom with its conjugates, unless one of them vanishes."""
    y, x = _lowered(ring, bottom, top)
    for i, n, _, _ in _relations(ring):
        if n == 2 and y.degrees()[i] > 0 and len(x) * len(y) <= _MOST_TERMS:
            conjugate = 2 * y.subs({i: 0}) - y
            y, x = _lowered(ring, y * conjugate, x * conjugate)
    return _lowered(ring, top, bottom) if y.is_zero() else _lowered(ring, x, y)


def shortened(x: Quotient) -> Exact:
    """Cancel, also what roots hide as in x/√x, and use sin² + cos² = 1 where it saves terms."""
    ring, shared = x.ring, _gcd(x.top, x.bottom)
    if not (ring.pythagoras or ring.has_roots):
        is_short = shared.is_one() and x.shown is None
        return x if is_short else quotient(ring, x.top / shared, x.bottom / shared)

    def shortest(polynomial: Polynomial) -> Polynomial:
        lowered = polynomial
        for relation in ring.pythagoras:
            lowered %= relation
            polynomial = min(polynomial, polynomial % relation, lowered, key=len)
        return polynomial

    content, factors = factors_of(x.bottom / shared)
    top, bottom = shortest(x.top / shared) / content, ring.one
    for factor in (shortest(factor) for factor, k in factors for _ in range(k)):
        whole, rest = Polynomial.__divmod__(*_rationalised(ring, top, factor))
        top, bottom = (whole, bottom) if rest.is_zero() else (top, bottom * factor)
    return quotient(ring, top, bottom)


@lru_cache(maxsize=2**10)
def read(expression: Expr) -> Exact:
    """Convert a finite expression that holds no float."""
    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    x = read_in(expression, rings.ring_of(rings.variables_of(expression)))
    return shortened(x) if isinstance(x, Quotient) else x


def total(parts: list[Exact]) -> Exact:
    """Add in pairs, since each sum copies both its terms."""
    while len(parts) > 1:
        parts = [reduce(operator.add, parts[i : i + 2]) for i in range(0, len(parts), 2)]
    return parts[0]


def read_in(node: Expr, ring: Ring) -> Exact:
    """Convert within a ring that has the expression's variables."""
    if node.is_Rational:
        return fmpq(node.p, node.q)
    if node in ring.index:
        return Quotient(ring, ring.context.gen(ring.index[node]), ring.one)
    if node.is_Add:
        return total([read_in(term, ring) for term in node.args])
    powers = [(factor, 1) for factor in node.args] if node.is_Mul else rings.as_powers(node)
    factors = (read_in(base, ring) if k == 1 else read_in(base, ring) ** k for base, k in powers)
    return reduce(operator.mul, factors)


def write(x: Exact) -> Expr:
    """Undo `read`."""
    if isinstance(x, Quotient):
        return x.expression if x.shown is None else x.shown
    return sympy.Rational(int(x.numerator), int(x.denominator))


def expanded(ring: Ring, polynomial: Polynomial, divisor: tuple[Any, ...] = ()) -> Expr:
    """Write a polynomial term by term, over the monomial that has the powers in `divisor`."""
    # Symbols that stand in SymPy's own order need not be sorted again in each term.
    is_sorted = [*sympy.Mul(*filter(rings.is_free, ring.variables)).args] == ring.variables
    terms = []
    for powers, c in polynomial.terms():
        exponents = tuple(map(operator.sub, powers, divisor)) if any(divisor) else powers
        pairs = zip(compress(ring.variables, exponents), filter(None, exponents), strict=True)
        factors = [x if k == 1 else x ** int(k) for x, k in pairs]
        is_done = is_sorted and not any(x.is_Pow for x in factors)
        terms.append(sympy.Mul(*[write(c)] * (c != 1), *factors, evaluate=not is_done))
    return sympy.Add(*terms)


_shared = lru_cache(maxsize=64)(write)  # for the denominator of many coefficients


def shown_as(expression: Expr) -> Exact:
    """Like `read`, but `write` gives this very expression back."""
    x = read(expression)
    return Quotient(x.ring, x.top, x.bottom, expression) if isinstance(x, Quotient) else x
