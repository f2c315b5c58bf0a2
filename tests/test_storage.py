"""Pickles hold plain data, and those of every released format still open."""

import copy
import pickle
import pickletools

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.gammas import ETA, low, mu, nu
from tests.support import REFERENCE, refused, s, t, units


def stored_families():
    return {
        "lower": cv.dirac_gamma(low(mu)),
        "sum": cv.dirac_gamma(mu, backend="numeric") + 1,
        "scalars": s * cv.lorentz_g(mu, nu, pos_sig=True),
        "index": low(mu),
        "metric": cv.minkmetric(True),
    }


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


def test_equal_algebras_mix_after_pickle_and_deepcopy(backend):
    x = 1 + units([-1, 0], backend)[0]
    other = units([-1, 0], backend)[0]
    assert pickle.loads(pickle.dumps(x)) + copy.deepcopy(x) - 2 * other == 2


def test_stored_families_still_lower():
    released = (REFERENCE / "format-2" / "families.pickle").read_bytes()
    for data in (released, pickle.dumps(stored_families())):
        stored = pickle.loads(data)
        assert stored == stored_families()
        assert repr(stored["lower"].subs(mu, nu) * stored["lower"]) == "e~nu*e.mu"
        assert stored["lower"].subs(mu, mu) * stored["lower"] == 4
        assert stored["sum"].subs(mu, low(mu)) == stored["lower"].to("numeric") + 1
        assert stored["scalars"].subs(nu, low(mu)) == 4 * s


def test_pickles_are_plain_and_versioned():
    data = pickle.dumps(stored_families(), protocol=3)
    named = [argument for op, argument, _ in pickletools.genops(data) if op.name == "GLOBAL"]
    classes = {"Family", "Multivector", "Index", "MinkowskiMetric"}
    assert {name.split()[1] for name in named} == classes
    for x in stored_families().values():
        with refused(ValueError, "upgrade"):
            x.__setstate__(x.__getstate__() | {"version": 3})


def test_a_family_of_format_1_stands_as_if_its_metric_were_a_matrix():
    stored = pickle.loads((REFERENCE / "release-0.1" / "objects.pickle").read_bytes())["family"]
    assert stored * cv.dirac_gamma(low(mu)) == 4
    assert stored.subs(mu, low(nu)) == cv.clifford_unit(low(nu), ETA)


def test_maps_and_cycles_survive_pickling(plane):
    g, cycle = plane.cayley() @ plane.subgroup("K", np.array([0.1, 2])), plane.cycle(1, 2, 3, 4)
    g(np.ones(2))
    assert pickle.loads(pickle.dumps([plane, g, cycle])) == [plane, g, cycle]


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
