"""The exponential, logarithm and square root of a symbolic element, where they have a formula.

Write the element as s + v, with s its scalar part. If v² is a scalar r², the eigenvalues are s ± r
and each function is a + b v for two scalars. Any other element needs all its eigenvalues.
"""

import math
from collections.abc import Callable
from itertools import combinations
from typing import Any, TypeAlias

import sympy

from cayleyviz.algebra import exterior
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.inverse.exact import characteristic_polynomial
from cayleyviz.errors import InvalidValueError, wrong_value
from cayleyviz.scalars.exact import EXACT, factored, square_root
from cayleyviz.scalars.expressions import may_be_complex
from cayleyviz.scalars.protocol import Expr
from cayleyviz.scalars.quotients import Exact, read, write

#: Takes a point and k, and gives the k-th derivative of a function there.
Derivatives: TypeAlias = Callable[[Exact, int], Exact]


def exp(x: Element) -> Element:
    """Multiply the exponentials of the parts that commute."""
    scalar, rest = _split(x)
    result = Element(x.algebra, {0: EXACT.call("exp", scalar)})
    for part in _commuting_parts(rest):
        result = (result * _exp_of_part(part)).tidied()
    return result


def _exp_of_part(v: Element) -> Element:
    """Give cosh r + v sinh(r)/r where v² = r²."""
    square = (v * v).settled()
    if not _is_scalar(square):
        return _by_interpolation(v, _exp_at)
    if not square.terms:
        return v.plus(v.algebra.one)
    r = EXACT.call("root", square[0])  # SymPy writes cosh(I*t) as cos(t)
    return (v * (EXACT.call("sinh", r) / r)).plus(EXACT.call("cosh", r))


def log(x: Element) -> Element:
    """Take the principal logarithm, or raise if there is seen to be none."""
    s, v = _split(x)
    square = (v * v).settled()
    if not _is_scalar(square):
        return _by_interpolation(x, _log_at)
    r = EXACT.call("root", square[0])
    upper = _log_at(s + r)
    lower = _log_at(s - r)
    i = read(sympy.I)
    if not square.terms:
        constant = upper
        slope = 1 / s
    elif write(EXACT.tidy(r / i)).is_real and write(s).is_real:
        # The eigenvalues are conjugate, so a modulus and an angle say it without i.
        constant = EXACT.call("log", s * s - square[0]) / 2
        slope = EXACT.call("atan2", r / i, s) * i / r
    else:
        constant = (upper + lower) / 2
        slope = (upper - lower) / (2 * r)
    return (v * slope).plus(constant)


def sqrt(x: Element) -> Element:
    """Take the principal root: h + v/2h with 2h² = s + √(s² - v²) if it can, which has no angle."""
    logarithm = log(x)  # also refuses an element that has no root
    s, v = _split(x)
    square = (v * v).settled()
    if not _is_scalar(square) or may_be_complex(write(s)) or may_be_complex(write(square[0])):
        return exp(logarithm.tidied() / 2)
    modulus = EXACT.call("sqrt", s * s - square[0]) if square.terms else s
    h = EXACT.call("sqrt", (s + modulus) / 2)
    return (v / (2 * h)).plus(h)


def _by_interpolation(x: Element, function: Derivatives) -> Element:
    """Put x into Newton's polynomial, which agrees with a function at its eigenvalues."""
    nodes = _eigenvalues([x.algebra.one, *characteristic_polynomial(x)[0]])
    differences = [function(node, 0) for node in nodes]
    total = Element(x.algebra, {})
    basis = Element.unit(x.algebra)  # the product of x - node over the nodes so far
    for order, node in enumerate(nodes, start=1):
        total = total + basis * differences[0]
        basis = (basis * x.plus(-node)).tidied()
        differences = _divided_differences(function, nodes, differences, order)
    return total


def _divided_differences(
    function: Derivatives, nodes: list[Exact], previous: list[Exact], order: int
) -> list[Exact]:
    """Give the divided differences of one order, from those of the order before."""
    differences = []
    for i in range(len(nodes) - order):
        first, last = nodes[i], nodes[i + order]
        if first is last:  # a multiple eigenvalue
            difference = function(first, order) / math.factorial(order)
        else:
            difference = (previous[i + 1] - previous[i]) / (last - first)
        differences.append(EXACT.tidy(difference))
    return differences


def _eigenvalues(coefficients: list[Exact]) -> list[Exact]:
    """Find the roots of a polynomial. A multiple one is the same object several times in a row."""
    z = sympy.Dummy("z")
    polynomial: Any = coefficients[0]
    for coefficient in coefficients[1:]:
        polynomial = polynomial * read(z) + coefficient

    roots: list[Exact] = []
    _, factors = factored(EXACT.tidy(polynomial))
    for factor, power in factors:
        if not factor.has(z):
            continue
        for root, multiplicity in sympy.roots(factor, z, cubics=False, quartics=False).items():
            denested = read(root.replace(sympy.Pow, _denested_power))
            roots += [denested] * (multiplicity * power)

    degree = len(coefficients) - 1
    gaps = (a - b for a, b in combinations(roots, 2) if a is not b)
    if len(roots) < degree or any(map(EXACT.is_zero, gaps)):
        wanted = "a closed form, with eigenvalues that SymPy can write in square roots"
        raise InvalidValueError(f'expected {wanted}, got none; convert with .to("numeric")')
    return roots


def _denested_power(base: Expr, exponent: Expr) -> Expr:
    """Raise to a power, taking the square root of a number in its simplest form."""
    if base.is_number and exponent.is_Rational and exponent.q == 2:
        return write(square_root(read(base))) ** exponent.p
    return base**exponent


def _exp_at(z: Exact, derivative: int = 0) -> Exact:
    """Give exp z, which is also each of its derivatives."""
    # In cosh and sinh, opposite eigenvalues meet and imaginary ones become cos and sin.
    terms = sympy.Add.make_args(sympy.expand(write(z)))
    factors = (sympy.exp(t) if t.is_real else sympy.cosh(t) + sympy.sinh(t) for t in terms)
    return read(sympy.Mul(*factors))


def _log_at(z: Exact, derivative: int = 0) -> Exact:
    """Give the principal log z or one of its derivatives, and refuse a z on the branch cut."""
    if EXACT.sign(z) in (-1, 0):
        wanted = "a principal logarithm or root, and so no eigenvalue of 0 or less"
        raise wrong_value(f"an element with {wanted}", write(z))
    if derivative > 0:
        return -math.factorial(derivative - 1) / (-z) ** derivative
    if not write(z).is_number:
        return EXACT.call("log", z)
    x, y = map(read, write(z).as_real_imag())
    # SymPy knows more angles by their tangent, so divide both sides by |x| if that can be done.
    sign = EXACT.sign(x)
    scale = x * sign if sign in (1, -1) else 1
    angle = EXACT.call("atan2", y / scale, x / scale)
    return EXACT.call("log", x * x + y * y) / 2 + read(sympy.I) * angle


def _commuting_parts(x: Element) -> list[Element]:
    """Group the wedge blades so that different groups commute, and give the sum of each group."""
    groups: list[list[Element]] = []
    for blade, value in exterior.to_wedges(x).settled().terms.items():
        term = exterior.from_wedges(Element(x.algebra, {blade: value}))
        linked = [term]
        apart = []
        for group in groups:
            if all(_commute(term, other) for other in group):
                apart.append(group)
            else:
                linked += group
        groups = [*apart, linked]
    return [sum(group[1:], start=group[0]) for group in groups]


def _commute(x: Element, y: Element) -> bool:
    return not (x * y - y * x).pruned().terms


def _is_scalar(x: Element) -> bool:
    return x.terms.keys() <= {0}


def _split(x: Element) -> tuple[Exact, Element]:
    """Give the part of grade 0, and the rest."""
    scalar = EXACT.settle(exterior.to_wedges(x)[0])
    return scalar, x.plus(-scalar).settled()
