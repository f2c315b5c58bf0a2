"""The exponential, logarithm and square root of a symbolic element, where they have a formula."""

import math
from collections.abc import Callable
from functools import reduce
from itertools import combinations, pairwise
from typing import Any

import sympy

from cayleyviz.algebra import exterior, inverse
from cayleyviz.algebra.elements import Element
from cayleyviz.errors import InvalidValueError, wrong_value
from cayleyviz.scalars.exact import EXACT, factored, square_root
from cayleyviz.scalars.expressions import may_be_complex
from cayleyviz.scalars.protocol import Expr
from cayleyviz.scalars.quotients import Exact, read, write


def exp(x: Element) -> Element:
    """Multiply the exponentials of the parts that commute."""
    scalar, rest = _split(x)
    result = Element(x.algebra, {0: EXACT.call("exp", scalar)})
    for part in _commuting_parts(rest):
        square = (part * part).settled()
        if square.terms.keys() - {0}:
            factor = _by_interpolation(part, _exp_of_root)
        elif not square.terms:
            factor = part.plus(x.algebra.one)
        else:
            root = EXACT.call("root", square[0])  # SymPy writes cosh(I*t) as cos(t)
            factor = (part * (EXACT.call("sinh", root) / root)).plus(EXACT.call("cosh", root))
        result = (result * factor).tidied()
    return result


def log(x: Element) -> Element:
    """Take the principal logarithm, or raise if there is seen to be none."""
    scalar, rest = _split(x)
    square = (rest * rest).settled()
    if square.terms.keys() - {0}:
        return _by_interpolation(x, _log_of_root)
    root, imaginary = EXACT.call("root", square[0]), read(sympy.I)
    upper, lower = _log_of_root(scalar + root), _log_of_root(scalar - root)
    if not square.terms:
        size, slope = upper, 1 / scalar
    elif write(EXACT.tidy(root / imaginary)).is_real and write(scalar).is_real:
        size = EXACT.call("log", scalar * scalar - square[0]) / 2
        slope = EXACT.call("atan2", root / imaginary, scalar) * imaginary / root
    else:
        size, slope = (upper + lower) / 2, (upper - lower) / (2 * root)
    return (rest * slope).plus(size)


def sqrt(x: Element) -> Element:
    """Take the principal root: as in `quick_roots` if it can, which needs no angle."""
    (scalar, rest), logarithm = _split(x), log(x)  # which refuses an element that has none
    square = (rest * rest).settled()
    if square.terms.keys() - {0} or any(may_be_complex(write(y)) for y in (scalar, square[0])):
        return exp(logarithm.tidied() / 2)
    size = EXACT.call("sqrt", scalar * scalar - square[0]) if square.terms else scalar
    half = EXACT.call("sqrt", (scalar + size) / 2)
    return (rest / (2 * half)).plus(half)


def _by_interpolation(x: Element, function: Callable[[Exact, int], Exact]) -> Element:
    """Put x into Newton's polynomial, which agrees with a function at its eigenvalues."""
    nodes = _eigenvalues([x.algebra.one, *inverse.characteristic_polynomial(x)[0]])
    total, basis = Element(x.algebra, {}), Element.unit(x.algebra)
    differences = [function(z, 0) for z in nodes]
    for k, node in enumerate(nodes, start=1):
        total, basis = total + basis * differences[0], (basis * x.plus(-node)).tidied()
        differences = [
            EXACT.tidy(function(a, k) / math.factorial(k) if a is b else (q - p) / (b - a))
            for a, b, (p, q) in zip(nodes, nodes[k:], pairwise(differences), strict=False)
        ]
    return total


def _eigenvalues(coefficients: list[Exact]) -> list[Exact]:
    """Find the roots of a polynomial. A multiple one is the same object several times over."""
    z = sympy.Dummy("z")
    polynomial: Any = reduce(lambda total, c: total * read(z) + c, coefficients)
    roots: list[Exact] = []
    for factor, count in factored(EXACT.tidy(polynomial))[1]:
        found = sympy.roots(factor, z, cubics=False, quartics=False) if factor.has(z) else {}
        for root, n in found.items():
            roots += [read(root.replace(sympy.Pow, _denested_power))] * n * count
    gaps = (a - b for a, b in combinations(roots, 2) if a is not b)
    if len(roots) < len(coefficients) - 1 or any(map(EXACT.is_zero, gaps)):
        wanted = "a closed form, with eigenvalues that SymPy can write in square roots"
        raise InvalidValueError(f'expected {wanted}, got none; convert with .to("numeric")')
    return roots


def _denested_power(base: Expr, exponent: Expr) -> Expr:
    is_root = base.is_number and exponent.is_Rational and exponent.q == 2
    return write(square_root(read(base))) ** exponent.p if is_root else base**exponent


def _exp_of_root(root: Exact, derivative: int = 0) -> Exact:
    # In cosh and sinh, opposite roots meet and imaginary ones become cos and sin.
    terms = sympy.Add.make_args(sympy.expand(write(root)))
    factors = (sympy.exp(t) if t.is_real else sympy.cosh(t) + sympy.sinh(t) for t in terms)
    return read(sympy.Mul(*factors))


def _log_of_root(root: Exact, derivative: int = 0) -> Exact:
    if EXACT.sign(root) in (-1, 0):
        wanted = "a principal logarithm or root, and so no eigenvalue of 0 or less"
        raise wrong_value(f"an element with {wanted}", write(root))
    if derivative:
        return -math.factorial(derivative - 1) / (-root) ** derivative
    if not write(root).is_number:
        return EXACT.call("log", root)
    x, y = map(read, write(root).as_real_imag())
    size = x * (EXACT.sign(x) or 0) or 1  # SymPy knows more angles by their tangent
    angle = EXACT.call("atan2", y / size, x / size)
    return EXACT.call("log", x * x + y * y) / 2 + read(sympy.I) * angle


def _commuting_parts(x: Element) -> list[Element]:
    """Group the wedge blades so that different groups commute."""
    groups: list[list[Element]] = []
    for blade, value in exterior.to_wedges(x).settled().terms.items():
        term = exterior.from_wedges(Element(x.algebra, {blade: value}))
        linked = [g for g in groups if any((term * y - y * term).strays([]) for y in g)]
        groups = [g for g in groups if g not in linked] + [[term, *(y for g in linked for y in g)]]
    return [sum(group[1:], group[0]) for group in groups]


def _split(x: Element) -> tuple[Exact, Element]:
    scalar = EXACT.settle(exterior.to_wedges(x)[0])
    return scalar, x.plus(-scalar).settled()
