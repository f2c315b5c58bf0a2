"""Substitutions into coefficients and into the metric."""

import sympy as sp

from tests.support import refused, s, t, units


def test_substituting_into_the_metric_gives_the_degenerate_algebra():
    e0, e1 = units([-1, s])
    f0, f1 = units([-1, 0])
    assert ((2 + e0 + e1) ** -1).subs(s, 0) == (2 + f0 + f1) ** -1
    assert e1.subs({s: 0}) * f1 == 0
    assert e1.subs("s", 0) == e1.subs([(s, 0)]) == e1.subs(sp.Eq(s, 0)) == f1
    with refused(ZeroDivisionError, "divides by zero"):
        (e1**-1).subs(s, 0)


def test_substitutions_are_simultaneous():
    e0, e1 = units([1, 1])
    assert (s * e0 + t * e1).subs({s: t, t: s}) == t * e0 + s * e1


def test_a_pattern_is_not_silently_ignored():
    (e0,) = units([1])
    w = sp.Wild("w")
    with refused(ValueError, "x.map"):
        (sp.sin(sp.Symbol("t")) * e0).subs(sp.sin(w), w)
