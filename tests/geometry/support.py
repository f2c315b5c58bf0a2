"""Maps, cycles and shorthands that the tests of the geometry share."""

import pytest
import sympy as sp

from tests.support import SYMBOLIC

UNIT_CIRCLE = SYMBOLIC.cycle_about(0, 1)
w = sp.Symbol("w", complex=True)
z = sp.Symbol("z")
START = (1, 0.5, 2, 1)
FIBONACCI = [[2, 1], [1, 1]]


def applied(g, times, thing):
    for _ in range(times):
        thing = g(thing)
    return thing


def close(expected, rel):
    return pytest.approx([float(x) for x in expected], rel=rel, abs=0)
