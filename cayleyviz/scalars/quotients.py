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
from typing import Any, NamedTuple, TypeAlias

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
        self.ring = ring
        self.top = top
        self.bottom = bottom
        #: A form of the same value that a user is to get, until it takes part in arithmetic.
        self.shown = shown
        #: The top and the bottom in each ring that has been asked for.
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
        if not isinstance(other, Quotient):
            return False
        ring = rings.common_ring(self.ring, other.ring)
        return self.within(ring) == other.within(ring)

    def __hash__(self) -> int:
        # Equal values may lie in different rings, so this uses nothing that depends on the ring.
        return hash((len(self.top), self.top.leading_coefficient(), *self.variables))

    @property
    def variables(self) -> list[Expr]:
        """Those that occur in the top, and then those in the bottom."""
        return self.ring.variables_in(self.top) + self.ring.variables_in(self.bottom)

    @cached_property
    def expression(self) -> Expr:
        """An expanded numerator, over whole powers of polynomials with integer coefficients."""
        if len(self.bottom) == 1:  # a monomial, which divides each term
            return expanded(self.ring, self.top, self.bottom.monomial(0))
        content, factors = factors_of(self.bottom, Polynomial.factor_squarefree)
        top = self.top / content
        scale = math.lcm(*(int(coefficient.q) for coefficient in top.coeffs()))
        powers = [
            _write_cached(Quotient(self.ring, factor, self.ring.one)) ** k for factor, k in factors
        ]
        return expanded(self.ring, top * scale) / sympy.Mul(scale, *powers)


def quotient(ring: Ring, top: Polynomial, bottom: Polynomial) -> Exact:
    """Clear roots from a constant bottom, and lower their powers in the top.

    In the bottom their powers stay, so that its factors can still be found.
    """
    if ring.has_roots:
        if not bottom.is_one() and all(map(rings.is_surd, ring.variables_in(bottom))):
            top, bottom = _rationalised(ring, top, bottom)
        else:
            top, bottom = _lowered(ring, top, bottom)
    leading = bottom.leading_coefficient()
    if leading != 1:
        top, bottom = top / leading, bottom / leading
    is_rational = top.is_zero() or (top.is_constant() and bottom.is_one())
    return top.leading_coefficient() if is_rational else Quotient(ring, top, bottom)


def _gcd(x: Polynomial, y: Polynomial) -> Polynomial:
    """Give the greatest common divisor, or 1 where the degree is too high to look for it."""
    if max(x.total_degree(), y.total_degree()) > rings.HIGHEST_DEGREE:
        return x.context().constant(1)
    return x.gcd(y)


def factors_of(x: Polynomial, method: Any = Polynomial.factor) -> tuple[fmpq, list[Any]]:
    """Give the content, and the factors with their powers. A huge degree stays one factor."""
    if x.total_degree() > rings.HIGHEST_DEGREE:
        return fmpq(1), [(x, 1)]
    content, factors = method(x)
    return content, factors


class _Root(NamedTuple):
    """A variable x of a ring, with xⁿ = p / q."""

    place: int
    degree: int  # n
    relation: Polynomial  # q xⁿ - p
    denominator: Polynomial  # q


@lru_cache(maxsize=2**10)
def _roots_in(ring: Ring) -> list[_Root]:
    """List the variables that are roots, the outermost first."""
    roots = []
    for variable, place in ring.index.items():
        radicand = rings.radicand_of(variable)
        if radicand is None:
            continue
        value = read(radicand.value)
        p, q = value.within(ring) if isinstance(value, Quotient) else (value, ring.one)
        relation = q * ring.context.gen(place) ** radicand.degree - p
        roots.append(_Root(place, radicand.degree, relation, q))
    return roots


def _lowered(ring: Ring, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Bring each root's power in the top below its degree, keeping the value of top / bottom."""
    for place, degree, relation, denominator in _roots_in(ring):
        times = top.degrees()[place] // degree
        if times > 0:
            scale = denominator**times
            top, bottom = top * scale % relation, bottom * scale
    return top, bottom


def _rationalised(ring: Ring, top: Polynomial, bottom: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Clear square roots from the bottom with its conjugates, unless one of them vanishes."""
    # `_lowered` works on its first polynomial, so the quotient goes in upside down.
    new_bottom, new_top = _lowered(ring, bottom, top)
    for root in _roots_in(ring):
        occurs = root.degree == 2 and new_bottom.degrees()[root.place] > 0
        if occurs and len(new_top) * len(new_bottom) <= _MOST_TERMS:
            conjugate = 2 * new_bottom.subs({root.place: 0}) - new_bottom  # a - b √r for a + b √r
            new_bottom, new_top = _lowered(ring, new_bottom * conjugate, new_top * conjugate)
    if new_bottom.is_zero():
        return _lowered(ring, top, bottom)
    return _lowered(ring, new_top, new_bottom)


def shortened(x: Quotient) -> Exact:
    """Cancel, also what roots hide as in x/√x, and use sin² + cos² = 1 where it saves terms."""
    ring = x.ring
    shared = _gcd(x.top, x.bottom)
    if not (ring.pythagoras or ring.has_roots):
        if shared.is_one() and x.shown is None:
            return x
        return quotient(ring, x.top / shared, x.bottom / shared)

    content, factors = factors_of(x.bottom / shared)
    top = _fewest_terms(ring, x.top / shared) / content
    bottom = ring.one
    for factor, power in factors:
        factor = _fewest_terms(ring, factor)
        for _ in range(power):
            dividend, divisor = _rationalised(ring, top, factor)
            whole, remainder = divmod(dividend, divisor)
            if remainder.is_zero():
                top = whole
            else:
                bottom = bottom * factor
    return quotient(ring, top, bottom)


def _fewest_terms(ring: Ring, polynomial: Polynomial) -> Polynomial:
    """Put 1 - cos² for sin² where that saves terms: for one angle, or for all up to that one."""
    best = all_lowered = polynomial
    for relation in ring.pythagoras:
        all_lowered = all_lowered % relation
        best = min(best, best % relation, all_lowered, key=len)
    return best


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
    if node.is_Mul:
        return reduce(operator.mul, [read_in(factor, ring) for factor in node.args])
    powers = []
    for base, k in rings.as_powers(node):
        x = read_in(base, ring)
        powers.append(x if k == 1 else x**k)
    return reduce(operator.mul, powers)


def write(x: Exact) -> Expr:
    """Give the SymPy expression of an exact value."""
    if isinstance(x, Quotient):
        return x.expression if x.shown is None else x.shown
    return sympy.Rational(int(x.numerator), int(x.denominator))


_write_cached = lru_cache(maxsize=64)(write)  # for the denominator of many coefficients


def expanded(ring: Ring, polynomial: Polynomial, divisor: tuple[Any, ...] = ()) -> Expr:
    """Write a polynomial term by term, over the monomial that has the powers in `divisor`."""
    # Symbols that stand in SymPy's own order need not be sorted again in each term.
    in_sympys_order = sympy.Mul(*filter(rings.is_free, ring.variables)).args
    is_sorted = list(in_sympys_order) == ring.variables
    has_divisor = any(divisor)

    terms = []
    for exponents, coefficient in polynomial.terms():
        if has_divisor:
            exponents = tuple(map(operator.sub, exponents, divisor))
        # A term of a long trace has few of the ring's variables. This skips the others quickly.
        present = zip(compress(ring.variables, exponents), filter(None, exponents), strict=True)
        factors = [variable if k == 1 else variable ** int(k) for variable, k in present]
        is_canonical = is_sorted and not any(factor.is_Pow for factor in factors)
        if coefficient != 1:
            factors.insert(0, write(coefficient))
        terms.append(sympy.Mul(*factors, evaluate=not is_canonical))
    return sympy.Add(*terms)


def shown_as(expression: Expr) -> Exact:
    """Read an expression, and keep it, so that `write` gives this very form back."""
    x = read(expression)
    return Quotient(x.ring, x.top, x.bottom, expression) if isinstance(x, Quotient) else x
