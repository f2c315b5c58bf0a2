"""The exponential and the principal logarithm of a symbolic element, where they have a formula."""

import math
from collections.abc import Callable

import sympy

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.exterior import from_wedges, to_wedges
from cayleyviz.algebra.formula import is_zero
from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.scalars.expressions import factored, sign


def exp(x: Element) -> Element:
    """Multiply the exponentials of the parts that commute."""
    scalar, rest = _split(x)
    result = _scalar(x, sympy.exp(scalar))
    for part in _commuting_parts(rest):
        square = part * part
        if square.strays([0]):
            factor = _by_residues(part, _exp_of_root)
        elif is_zero(square[0]):
            factor = _scalar(x, 1) + part
        else:
            root = _root(square[0])  # SymPy writes cosh(I*t) as cos(t)
            factor = _scalar(x, sympy.cosh(root)) + part * (sympy.sinh(root) / root)
        result = (result * factor).tidied()
    return result


def log(x: Element) -> Element:
    """Take the principal logarithm, or raise if there is seen to be none."""
    scalar, rest = _split(x)
    square = (rest * rest).settled()
    if square.terms.keys() - {0}:
        return _by_residues(x, _log_of_root)
    root = _root(square[0])
    upper, lower = _log_of_root(scalar + root), _log_of_root(scalar - root)
    if not square.terms:
        size, slope = upper, 1 / scalar
    elif (root / sympy.I).is_real and scalar.is_real:
        size = sympy.log(x.algebra.scalars.tidy(scalar**2 - square[0])) / 2
        slope = sympy.atan2(root / sympy.I, scalar) * sympy.I / root
    else:
        size, slope = (upper + lower) / 2, (upper - lower) / (2 * root)
    return _scalar(x, size) + _scalar(x, slope) * rest


def _by_residues(x: Element, function: Callable[[Scalar, int], Scalar]) -> Element:
    """Use Cauchy's formula, with the resolvent from the Faddeev–LeVerrier recursion."""
    size, z = x.algebra.matrix_size(x.terms), sympy.Dummy("z")
    adjugate, polynomial, term = [], [sympy.S.One], _scalar(x, 1)
    while term.terms:
        adjugate.append(term)
        term = x * term
        polynomial.append(x.algebra.scalars.tidy(-to_wedges(term)[0] * size / len(adjugate)))
        term = (term + _scalar(x, polynomial[-1])).settled()
    roots = sympy.roots(sympy.Poly(polynomial, z), cubics=False, quartics=False)
    gaps = [a - b for a in roots for b in roots if a is not b]
    if sum(roots.values()) < len(adjugate) or any(map(is_zero, gaps)):
        raise InvalidValueError(
            "expected an element with a closed form, got one whose eigenvalues SymPy cannot "
            'write in square roots; convert it with .to("numeric")'
        )
    total = Element(x.algebra, {})
    for root, count in roots.items():
        others = math.prod((z - other) ** n for other, n in roots.items() if other != root)
        for power, term in enumerate(reversed(adjugate)):
            for k in range(count):
                weight = sympy.diff(z**power / others, z, count - 1 - k).subs(z, root)
                weight /= math.factorial(k) * math.factorial(count - 1 - k)
                total += term * (sympy.radsimp(weight) * function(root, k))
    return total


def _exp_of_root(root: Scalar, derivative: int = 0) -> Scalar:
    # In cosh and sinh, opposite roots meet and imaginary ones become cos and sin.
    terms = sympy.Add.make_args(sympy.expand(root))
    return math.prod(sympy.exp(t) if t.is_real else sympy.cosh(t) + sympy.sinh(t) for t in terms)


def _log_of_root(root: Scalar, derivative: int = 0) -> Scalar:
    if sign(root) in (-1, 0):
        raise InvalidValueError(
            "expected an element with a principal logarithm, and so no eigenvalue of 0 or less, "
            f"got the eigenvalue {describe(root)}"
        )
    if derivative:
        return -math.factorial(derivative - 1) / (-root) ** derivative
    return sympy.expand_complex(sympy.log(root)) if root.is_number else sympy.log(root)


def _commuting_parts(x: Element) -> list[Element]:
    """Group the wedge blades so that different groups commute."""
    groups: list[list[Element]] = []
    for blade, value in to_wedges(x).settled().terms.items():
        term = from_wedges(Element(x.algebra, {blade: value}))
        linked = [g for g in groups if any((term * y - y * term).strays([]) for y in g)]
        groups = [g for g in groups if g not in linked] + [[term, *(y for g in linked for y in g)]]
    return [sum(group[1:], group[0]) for group in groups]


def _root(square: Scalar) -> Scalar:
    """Find either root, with no absolute values: the formulas are even in it."""
    number, factors = factored(square).as_coeff_mul()
    powers = [factor.as_base_exp() for factor in factors]
    outside = sympy.Mul(*(base ** (n // 2) for base, n in powers if n.is_Integer))
    inside = number * sympy.Mul(*factors) / outside**2
    return outside * (sympy.I * sympy.sqrt(-inside) if sign(inside) == -1 else sympy.sqrt(inside))


def _split(x: Element) -> tuple[Scalar, Element]:
    scalar = x.algebra.backend.settle(to_wedges(x)[0])
    return scalar, (x - _scalar(x, scalar)).settled()


def _scalar(x: Element, value: Scalar) -> Element:
    return Element(x.algebra, {0: sympy.S(value)})
