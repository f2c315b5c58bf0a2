"""Pickles hold plain data, and those of every released format still open."""

import copy
import pickle
import pickletools

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.support import REFERENCE, refused, s, t, units


def samples():
    e0, e1 = units([[1, s], [0, sp.Rational(1, 2)]])
    f0, f1 = units([0.1, 0], "numeric", rl=2)
    return {
        "symbolic": sp.sqrt(2) * sp.I + sp.cos(sp.pi * t) * e0 + sp.exp(t) / (1 + s**2) * e0 * e1,
        "numeric": 1j + 0.1 * f0 + np.arange(6).reshape(2, 3) * f0 * f1,
        "labels": e0 * units([3], rl=1)[0],
        "one": cv.dirac_ONE(4) / 3,
        "family": units([-1, 1]),
    }


@pytest.mark.parametrize("name", samples())
def test_round_trip(name):
    x = samples()[name]
    for other in (pickle.loads(pickle.dumps(x)), copy.deepcopy(x)):
        assert other == x
        assert cv.latex(other) == cv.latex(x)


def test_pickles_name_nothing_but_our_two_classes():
    data = pickle.dumps(samples(), protocol=3)
    named = {argument for op, argument, _ in pickletools.genops(data) if op.name == "GLOBAL"}
    assert named - {"builtins complex"} == {
        "cayleyviz.algebra.multivector Multivector",
        "cayleyviz.indices.family Family",
    }


def test_rarer_expressions_survive_too():
    x = (sp.Function("f")(t).diff(t) + sp.Dummy("d")) * units([1])[0]
    assert copy.deepcopy(x) == x


def test_format_1_opens():
    stored = pickle.loads((REFERENCE / "format-1" / "multivectors.pickle").read_bytes())
    assert stored == samples()


def test_a_later_format_is_refused():
    x = cv.dirac_ONE()
    with refused(ValueError, "upgrade"):
        x.__setstate__(x.__getstate__() | {"version": 2})
