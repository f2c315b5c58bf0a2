"""Exact arithmetic: a rational number is FLINT's `fmpq`, and anything else a `Quotient`.

>>> x = read(sympy.Symbol("x"))
>>> write((x * x - 1) / (x + 1)), write(1 / read(1 + sympy.sqrt(2)))
(x - 1, -1 + sqrt(2))
"""

from __future__ import annotations

import math
import operator
from functools import cached_property, lru_cache, reduce
from typing import Any, TypeAlias

import sympy
from flint import fmpq

from cayleyviz.errors import NoInverseError
from cayleyviz.scalars.protocol import Expr
from cayleyviz.scalars.rings import (
    HIGHEST_DEGREE,
    Polynomial,
    Ring,
    as_powers,
    common_ring,
    is_surd,
    radicand_of,
    ring_of,
    variables_of,
)

Exact: TypeAlias = "fmpq | Quotient"

_RATIONALS = (fmpq, int)
_LONGEST_NORM = 256  # terms; each root that is cleared from a denominator may square their number


class Quotient:
    """top / bottom in lowest terms, with a bottom that leads with 1. Get one from `read`."""

    def __init__(self, ring: Ring, top: Polynomial, bottom: Polynomial, shown: Expr = None) -> None:
        self.ring, self.top, self.bottom = ring, top, bottom
        #: A form of the same value that a user is to get, until it takes part in arithmetic.
        self.shown = shown

    def __add__(self, other: Exact | int) -> Exact:
        if isinstance(other, _RATIONALS):
            return Quotient(self.ring, self.top + self.bottom * other, self.bottom)
        if not isinstance(other, Quotient):
            return NotImplemented
        ring, a, b, c, d = _in_one_ring(self, other)
        if b == d:
            return lowest_terms(ring, a + c, b)
        shared = _gcd(b, d)
        return quotient(ring, a * (d / shared) + c * (b / shared), b * (d / shared))

    def __mul__(self, other: Exact | int) -> Exact:
        if isinstance(other, _RATIONALS):
            return Quotient(self.ring, self.top * other, self.bottom) if other else fmpq()
        if not isinstance(other, Quotient):
            return NotImplemented
        ring, a, b, c, d = _in_one_ring(self, other)
        return quotient(ring, a * c, b * d)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> Quotient:
        return Quotient(self.ring, -self.top, self.bottom)

    def __sub__(self, other: Exact | int) -> Exact:
        return self + -other

    def __rsub__(self, other: fmpq | int) -> Exact:
        return -self + other

    def __truediv__(self, other: Exact | int) -> Exact:
        return self * (fmpq(1) / other)

    def __rtruediv__(self, other: fmpq | int) -> Exact:
        return quotient(self.ring, self.bottom * other, self.top)

    def __pow__(self, exponent: int) -> Exact:
        top, bottom = (self.top, self.bottom) if exponent > 0 else (self.bottom, self.top)
        return quotient(self.ring, top ** abs(exponent), bottom ** abs(exponent))

    def __eq__(self, other: object) -> bool:
        """Compare the polynomials. `Exacts.is_zero` finds the identities that they hide."""
        if not isinstance(other, Quotient):
            return False
        _, a, b, c, d = _in_one_ring(self, other)
        return a == c and b == d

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
        content, factors = factors_of(self.bottom, square_free=True)
        top = self.top / content
        scale = math.lcm(*(int(x.q) for x in top.coeffs()))
        powers = (expanded(self.ring, factor) ** k for factor, k in factors)
        return expanded(self.ring, top * scale) / sympy.Mul(scale, *powers)


def _in_one_ring(
    x: Quotient, y: Quotient
) -> tuple[Ring, Polynomial, Polynomial, Polynomial, Polynomial]:
    if x.ring is y.ring:
        return x.ring, x.top, x.bottom, y.top, y.bottom
    ring, left, right = common_ring(x.ring, y.ring)
    a, b, c, d = (
        part if z.ring is ring else part.project_to_context(ring.context, places)
        for z, places in ((x, left), (y, right))
        for part in (z.top, z.bottom)
    )
    return ring, a, b, c, d


def quotient(ring: Ring, top: Polynomial, bottom: Polynomial) -> Exact:
    """Lower the powers of roots, clear them from a constant denominator, and cancel."""
    if ring.has_roots:
        top, bottom = _rationalised(ring, *_lowered(ring, top, bottom))
    return lowest_terms(ring, top, bottom)


def lowest_terms(ring: Ring, top: Polynomial, bottom: Polynomial) -> Exact:
    """Cancel, as if all variables were independent."""
    if not bottom.is_one():
        if bottom.is_zero():
            raise NoInverseError("expected a divisor that is not zero, got zero in disguise")
        shared = _gcd(top, bottom) * bottom.leading_coefficient()
        top, bottom = top / shared, bottom / shared
    if top.is_constant() and bottom.is_one():
        return top.leading_coefficient()
    return Quotient(ring, top, bottom)


def _gcd(x: Polynomial, y: Polynomial) -> Polynomial:
    is_safe = max(x.total_degree(), y.total_degree()) <= HIGHEST_DEGREE
    return x.gcd(y) if is_safe or x.is_zero() else x.context().constant(1)


def factors_of(
    x: Polynomial, square_free: bool = False
) -> tuple[fmpq, list[tuple[Polynomial, int]]]:
    """Give the content and the factors with their powers; with `square_free`, only the evident."""
    if x.total_degree() > HIGHEST_DEGREE:
        return fmpq(1), [(x, 1)]
    return x.factor_squarefree() if square_free else x.factor()


@lru_cache(maxsize=2**10)
def _relations(ring: Ring) -> list[tuple[int, int, Polynomial, Polynomial]]:
    """For each root x whose n-th power is p / q: its place, n, q xⁿ - p, and q."""
    relations = []
    for variable, i in ring.index.items():
        if root := radicand_of(variable):
            one, radicand = ring.context.constant(1), read(root[0])
            if isinstance(radicand, Quotient):
                _, p, q, _, _ = _in_one_ring(radicand, Quotient(ring, one, one))
            else:
                p, q = one * radicand, one
            relations.append((i, root[1], q * ring.context.gen(i) ** root[1] - p, q))
    return relations


def _lowered(ring: Ring, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    for i, n, relation, divisor in _relations(ring):
        if (times := max(top.degrees()[i], bottom.degrees()[i]) // n) > 0:
            top, bottom = (x * divisor**times % relation for x in (top, bottom))
    return top, bottom


def _rationalised(ring: Ring, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Multiply by conjugates. With symbols they would bring in poles, so those are left alone."""
    x, y = top, bottom
    while not y.is_constant():
        roots = ring.variables_in(y)
        if len(y) > _LONGEST_NORM or not all(map(is_surd, roots)):
            return top, bottom
        conjugate = 2 * y.subs({ring.index[roots[0]]: 0}) - y
        x, y = _lowered(ring, x * conjugate, y * conjugate)
    return (top, bottom) if y.is_zero() else (x, y)  # a conjugate vanishes if roots are dependent


def shortened(x: Quotient) -> Exact:
    """Use sin² + cos² = 1 and cosh² - sinh² = 1 wherever they save terms."""

    def shortest(polynomial: Polynomial) -> Polynomial:
        lowered = polynomial
        for relation in x.ring.pythagoras:
            lowered %= relation
            polynomial = min(polynomial, polynomial % relation, lowered, key=len)
        return polynomial

    if x.ring.pythagoras:
        return quotient(x.ring, shortest(x.top), shortest(x.bottom))
    return x if x.shown is None else Quotient(x.ring, x.top, x.bottom)


@lru_cache(maxsize=2**10)
def read(expression: Expr) -> Exact:
    """Convert a finite expression that holds no float."""
    if expression.is_Rational:
        return fmpq(expression.p, expression.q)
    return _read(expression, ring_of(variables_of(expression)))


def _read(node: Expr, ring: Ring) -> Exact:
    if node.is_Rational:
        return fmpq(node.p, node.q)
    if node in ring.index:
        return Quotient(ring, ring.context.gen(ring.index[node]), ring.context.constant(1))
    if node.is_Add:
        parts = [_read(term, ring) for term in node.args]
        while len(parts) > 1:  # in pairs, since each sum copies both its terms
            parts = [reduce(operator.add, parts[i : i + 2]) for i in range(0, len(parts), 2)]
        return parts[0]
    powers = [(factor, 1) for factor in node.args] if node.is_Mul else as_powers(node)
    factors = (_read(base, ring) if k == 1 else _read(base, ring) ** k for base, k in powers)
    return reduce(operator.mul, factors)


def write(x: Exact) -> Expr:
    """Undo `read`."""
    if isinstance(x, Quotient):
        return x.expression if x.shown is None else x.shown
    return sympy.Rational(int(x.numerator), int(x.denominator))


def expanded(ring: Ring, polynomial: Polynomial, divisor: tuple[Any, ...] = ()) -> Expr:
    """Write a polynomial term by term, over the monomial that has the powers in `divisor`."""
    terms = []
    for powers, coefficient in polynomial.terms():
        exponents = map(operator.sub, powers, divisor) if any(divisor) else powers
        pairs = zip(ring.variables, exponents, strict=False)
        factors = (x if k == 1 else x ** int(k) for x, k in pairs if k)
        terms.append(sympy.Mul(write(coefficient), *factors))
    return sympy.Add(*terms)


def shown_as(expression: Expr) -> Exact:
    """Like `read`, but `write` gives this very expression back."""
    x = read(expression)
    return Quotient(x.ring, x.top, x.bottom, expression) if isinstance(x, Quotient) else x
