"""The scalar product of momenta."""

import sympy as sp

from cayleyviz import dot
from tests.support import refused
from tests.traces.support import a, b, c, m


def test_dot_is_symmetric_and_bilinear():
    assert dot(a, b) == dot(b, a) != dot(a, a)
    assert dot(2 * a - b / 2, 0.5 * a) == dot(a, a) - dot(a, b) / 4
    assert dot(a - a, b) == 0
    assert (str(dot(b, a)), sp.latex(dot(a, b) ** 2)) == ("a.b", r"\left(a \cdot b\right)^{2}")
    assert dot(a, b).subs(a, b + c) == dot(b, b) + dot(b, c)
    assert dot(a, b).subs({a: b, b: c}, simultaneous=True) == dot(b, c)
    assert dot(a, b).subs({a: (5, 1, 0, 3), b: (1, 2, 0, 1)}) == 0 == dot([5, 3], [3, 5])
    for wrong in (m * a, a + 1, a**2):
        with refused(ValueError, "momentum"):
            dot(wrong, b)


def test_momenta_without_components_are_refused():
    with refused(ValueError, "at least one component"):
        dot([], [])
    with refused(ValueError, "at least one component"):
        dot(a, b).subs({a: (), b: ()})
