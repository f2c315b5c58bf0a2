"""Factors and square roots of exact values.

>>> write(square_root(read(5 + 2 * sympy.sqrt(6))))
sqrt(2) + sqrt(3)
"""

from typing import Any

import sympy
from flint import fmpq

from cayleyviz.scalars import quotients
from cayleyviz.scalars.floats import to_wide
from cayleyviz.scalars.protocol import Expr
from cayleyviz.scalars.quotients import Exact, Quotient, read, write
from cayleyviz.scalars.rings import is_surd, variables_of
from cayleyviz.scalars.wide import Wide

_TRIAL_BITS = 20  # a square of a larger prime is found only if it is all that is left


def factored(x: Any) -> tuple[fmpq, list[tuple[Expr, int]]]:
    """Give a rational number and irreducible factors, whose powers are negative in the bottom."""
    (above, top), (below, bottom) = quotients.factors_of(x.top), quotients.factors_of(x.bottom)
    factors = top + [(factor, -k) for factor, k in bottom]
    return above / below, [(quotients.expanded(x.ring, factor), k) for factor, k in factors]


def square_root(x: Exact, principal: bool = True) -> Exact:
    """Take a square root. If either root will do, it needs no absolute value."""
    if not isinstance(x, Quotient):
        return _rational_root(x)
    if all(map(is_surd, x.variables)) and (root := _denested(x)) is not None:
        value = to_wide(write(root))
        leading = value.mantissa if isinstance(value, Wide) else value
        return root if (leading.real or leading.imag) > 0 else -root
    content, factors = factored(x)
    outside = [] if principal else [factor ** (k // 2) for factor, k in factors]
    inside = sympy.Mul(*(factor ** (k if principal else k % 2) for factor, k in factors))
    number = write(_rational_root(abs(content)))
    form = sympy.Mul(number, *outside, sympy.sqrt(inside if content > 0 else -inside))
    return quotients.shown_as(form)


def _rational_root(x: fmpq) -> Exact:
    """SymPy's own overflows on 3 (10⁴⁰⁰ + 1)², once it computes with FLINT's integers."""
    root = read(sympy.I) / int(x.q) if x < 0 else fmpq(1, x.q)
    for whole in (abs(x.p), x.q):
        for factor, k in whole.factor_smooth(_TRIAL_BITS):
            root *= int(factor) ** (k // 2) * (read(sympy.sqrt(int(factor))) if k % 2 else 1)
    return root if x else x


def _denested(x: Exact) -> "Exact | None":
    """Find a root of a + b √r as u + b √r / 2u, where 2u² = a ± √(a² - b² r) needs no √r."""
    if not isinstance(x, Quotient):
        return _rational_root(x)
    if not x.bottom.is_one():
        return None
    inner = frozenset().union(*map(variables_of, x.variables)) - {x.variables[0]}
    a = quotients.normalised(x.ring, x.top.subs({x.ring.index[x.variables[0]]: 0}), x.bottom)
    norm = _denested(a * a - (x - a) * (x - a))
    if norm is None or (isinstance(norm, Quotient) and not inner.issuperset(norm.variables)):
        return None
    halves = (_denested(half) for half in ((a + norm) / 2, (a - norm) / 2) if half != 0)
    return next((u + (x - a) / (2 * u) for u in halves if u is not None), None)
