"""Expand and cancel in SymPy's sparse rings, at a fraction of what its expressions cost.

Whatever is not a sum, a product or a whole power, such as x, cos(t) or sqrt(2), is a variable.
"""

import math
import operator
import random
from collections import Counter
from functools import cache, lru_cache, reduce
from typing import Any, NamedTuple, TypeAlias

import sympy
from sympy.core.exprtools import decompose_power
from sympy.polys.galoistools import gf_gcd, gf_strip
from sympy.polys.polyutils import dict_from_expr

from cayleyviz.errors import NoInverseError, describe

Polynomial: TypeAlias = Any
Variables: TypeAlias = tuple[Any, ...]

#: A polynomial would take exp(0.333…) for a 333…-th power. Above this one, it is a variable.
HIGHEST_POWER = 64
_HIGHEST_SINE = 8  # nobody reads more, and iterated rotations pile up factors of sin² + cos²
_PRIME = 2**61 - 1


class _Quotient(NamedTuple):
    """top / (scale × the product of the factors) in lowest terms. Each factor leads with a plus."""

    top: Polynomial
    scale: int
    factors: Counter[Polynomial]


def expanded(value: Any) -> Any:
    """Multiply out, inside functions too, but leave powers of products and logarithms whole."""
    variables = _variables(value)
    top, scale, factors = _read(value, variables)
    if any(len(factor) > 1 for factor in factors):
        return _expand(value)
    top = _lower_roots(top, variables)
    top = min(top, _lower_sines(top, variables, _HIGHEST_SINE), key=len)
    return _write(top, variables, scale, _product(factors, top.ring).LM)


def lowest_terms(value: Any, denominator: Any = None) -> tuple[Any, Any]:
    """Cancel as ``sympy.cancel`` does, but keep this very denominator if it is the lowest."""
    variables = _variables(value, *[denominator] if denominator else [])
    top, scale, factors = _read(value, variables)
    if denominator:
        given = _read(1 / denominator, variables)
        if (scale, factors) == given[1:] and given.top in (1, -1):
            return _write(top * given.top, variables), denominator
    bottom = _write(_product(factors, top.ring) * scale, variables)
    if bottom.is_Add and max(dict_from_expr(bottom, expand=False)[0].items())[1] < 0:
        top, bottom = -top, -bottom
    return _write(top, variables), bottom


def numerator(value: Any) -> Any:
    """Bring to one denominator, and return the numerator with no sine or sinh squared."""
    variables = _variables(value)
    top = _lower_roots(_read(value, variables).top, variables)
    return _write(_lower_sines(top, variables, 1), variables)


def _lower_sines(top: Polynomial, variables: Variables, highest: int) -> Polynomial:
    """Write the squares of a sine with its cosine, if it has a power above the highest."""
    for i, sine in enumerate(variables):
        cosine, sign = cosine_of(sine)
        if cosine in variables and top.degree(i) > highest:
            top = _lower(top, i, 2, sign * (1 - top.ring.gens[variables.index(cosine)] ** 2))
    return top


def _lower_roots(top: Polynomial, variables: Variables) -> Polynomial:
    """Multiply out the powers of roots, outermost first. `_write` would too, but slowly."""
    for root in sorted(filter(_is_root, variables), key=lambda root: -len(variables_of(root))):
        radicand, scale, factors = _read(root.base, variables)
        if scale == 1 and not factors:
            top = _lower(top, variables.index(root), root.exp.q, radicand)
    return top


def _is_root(variable: Any) -> bool:
    return bool(variable.is_Pow and variable.exp.is_Rational and variable.exp.p == 1)


def _lower(top: Polynomial, i: int, degree: int, value: Polynomial) -> Polynomial:
    """Put a value for a power of one variable."""
    parts = (
        top.coeff_wrt(i, k) * top.ring.gens[i] ** (k % degree) * value ** (k // degree)
        for k in {powers[i] for powers in top}
    )
    return sum(parts, top.ring.zero) if top.degree(i) >= degree else top


def cosine_of(sine: Any) -> tuple[Any, int]:
    """Return c and s such that sine² = s (1 - c²), or None and 0 if this is no sine or sinh."""
    if isinstance(sine, sympy.sin):
        return sympy.cos(*sine.args), 1
    return (sympy.cosh(*sine.args), -1) if isinstance(sine, sympy.sinh) else (None, 0)


@lru_cache(maxsize=2**14)
def variables_of(node: Any) -> frozenset[Any]:
    """Find the variables that an expression is a rational function of."""
    if node.is_Add or node.is_Mul:
        return frozenset().union(*map(variables_of, node.args))
    if node.is_Rational:
        return frozenset()
    base, _ = _as_power(node)
    if base != node:
        return variables_of(base)
    return frozenset([node, *(variables_of(node.base) if _is_root(node) else ())])


def _variables(*values: Any) -> Variables:
    return tuple(sorted(frozenset().union(*map(variables_of, values)), key=sympy.default_sort_key))


def _expand(value: Any) -> Any:
    return value.expand(power_base=False, power_exp=False, log=False)


@lru_cache(maxsize=2**12)
def _as_power(node: Any) -> tuple[Any, int]:
    if node.is_Pow and node.exp.is_Integer:
        return node.base, int(node.exp)
    base, exponent = decompose_power(node)
    if abs(exponent) > HIGHEST_POWER or base**exponent != node:
        base, exponent = (1 / node, -1) if exponent < 0 else (node, 1)
    return (_expand(node), 1) if exponent == 1 else (base, exponent)


@cache
def _ring(size: int) -> Any:
    return sympy.ring([f"x{i}" for i in range(max(size, 1))], sympy.ZZ)[0]


def _product(factors: Counter[Polynomial], ring: Any) -> Polynomial:
    return math.prod((factor**power for factor, power in factors.items()), start=ring.one)


@lru_cache(maxsize=2**12)
def _read(node: Any, variables: Variables) -> _Quotient:
    ring = _ring(len(variables))
    if node.is_Rational:
        return _Quotient(ring(node.p), node.q, Counter())
    if node.is_Add or node.is_Mul:
        parts = [_read(argument, variables) for argument in node.args]
        return _sum(parts, ring) if node.is_Add else _times(parts)
    base, power = _as_power(node)
    if base == node:
        return _Quotient(ring.gens[variables.index(node)], 1, Counter())
    top, scale, factors = _read(base, variables)
    if power < 0:
        if not top:
            raise NoInverseError(f"expected a divisor that is not zero, got {describe(base)}")
        top, scale, factors = _reciprocal(_Quotient(top, scale, factors))
    power = abs(power)
    return _Quotient(top**power, scale**power, Counter({f: k * power for f, k in factors.items()}))


def _times(parts: list[_Quotient]) -> _Quotient:
    scale, factors = math.prod(part.scale for part in parts), Counter[Polynomial]()
    for part in parts:
        factors.update(part.factors)
    tops = []
    for part in parts:  # cancel first, while they are small
        top, scale, factors = _cancelled(part.top, scale, factors)
        tops.append(top)
    return _Quotient(reduce(operator.mul, sorted(tops, key=len)), scale, factors)


def _sum(parts: list[_Quotient], ring: Any) -> _Quotient:
    scale = math.lcm(*(part.scale for part in parts))
    groups: dict[frozenset[tuple[Polynomial, int]], dict[Any, int]] = {}
    for part in parts:
        terms, weight = groups.setdefault(frozenset(part.factors.items()), {}), scale // part.scale
        for powers, coefficient in part.top.items():
            terms[powers] = terms.get(powers, 0) + weight * coefficient
    factors: Counter[Polynomial] = Counter()
    for own in groups:
        factors |= dict(own)
    tops = (
        ring.dtype({powers: c for powers, c in terms.items() if c})
        * _product(factors - Counter(dict(own)), ring)
        for own, terms in groups.items()
    )
    return _cancelled(sum(tops, ring.zero), scale, factors)


def _reciprocal(quotient: _Quotient) -> _Quotient:
    top, scale, factors = quotient
    ring, sign = top.ring, 1 if top.LC > 0 else -1
    content, shared = math.gcd(*top.values()), tuple(map(min, zip(*top, strict=True)))
    rest = top.quo_term((shared, sign * content))
    divisors = +Counter(dict(zip(ring.gens, shared, strict=True)) | {rest: int(rest != 1)})
    return _Quotient(_product(factors, ring) * (sign * scale), content, divisors)


def _cancelled(top: Polynomial, scale: int, factors: Counter[Polynomial]) -> _Quotient:
    if scale == 1 and not factors:
        return _Quotient(top, scale, factors)
    kept = Counter[Polynomial]()
    for factor in sorted(factors.elements(), key=len):
        if top and factor not in kept and not _are_coprime(top, factor):
            top, factor = _cofactors(top, factor)
        if top and factor != 1:
            kept[factor] += 1
    content = math.gcd(scale, *top.values())
    return _Quotient(top.quo_ground(content), scale // content, kept)


def _cofactors(top: Polynomial, factor: Polynomial) -> tuple[Polynomial, Polynomial]:
    """Divide both by their common factor, which is mostly all of one of them."""
    quotient, remainder = top.div(factor)
    if not remainder:
        return quotient, top.ring.one
    _, top, factor = top.cofactors(factor)
    return (top, factor) if factor.LC > 0 else (-top, -factor)


def _are_coprime(first: Polynomial, second: Polynomial) -> bool:
    """Look for a common factor along each variable, modulo a prime. True is a proof."""
    return first.is_ground or all(
        len(q) < 2 or (q[0] != 0 and len(gf_gcd(gf_strip(p), q, _PRIME, sympy.ZZ)) == 1)
        for p, q in zip(_sections(first), _sections(second), strict=True)
    )


@lru_cache(maxsize=64)
def _sections(polynomial: Polynomial) -> list[list[int]]:
    """For each variable, fix all the others, and list the coefficients from the highest down."""
    point = random.Random(0).sample(range(2, _PRIME), polynomial.ring.ngens)
    sections = [[0] * (degree + 1) for degree in polynomial.degrees()]
    for powers, term in polynomial.items():
        for x, power in zip(point, powers, strict=True):
            if power:
                term = term * pow(x, power, _PRIME) % _PRIME
        for section, power in zip(sections, powers, strict=True):
            section[~power] += term
    return [[term % _PRIME for term in section] for section in sections]


def _write(top: Polynomial, variables: Variables, scale: int = 1, below: Any = None) -> Any:
    """Turn top / (scale × the monomial with the powers `below`) into an expression."""
    terms = (
        sympy.Rational(c, scale)
        * _monomial(variables, top.ring.monomial_ldiv(powers, below) if below else powers)
        for powers, c in top.items()
    )
    return sympy.Add(*terms)


@lru_cache(maxsize=2**12)
def _monomial(variables: Variables, powers: tuple[int, ...]) -> Any:
    term = sympy.Mul(*(x**power for x, power in zip(variables, powers, strict=False) if power))
    # The square of a root, or of an absolute value, can be a sum again.
    has_sum = any(factor.as_base_exp()[0].is_Add for factor in sympy.Mul.make_args(term))
    return _expand(term) if has_sum else term
