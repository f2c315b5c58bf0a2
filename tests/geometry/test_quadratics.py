"""Roots of quadratics with symbols in them."""

import sympy as sp

from tests.support import SYMBOLIC

a = sp.Symbol("a", real=True)


def test_absolute_values_under_roots():
    root = sp.sqrt(abs(a))
    assert set(SYMBOLIC.sl2([[1, abs(a)], [1, 1]]).fixed_points) == {(-root, 0), (root, 0)}
    crossings = SYMBOLIC.cycle_about(0, 1 + abs(a)).intersection(SYMBOLIC.cycle(0, 0, 1, 0))
    assert set(crossings) == {(-1 - abs(a), 0), (1 + abs(a), 0)}
