"""One of every public object, as each release pickled it, opens and works."""

import copy
import pickle
import pickletools

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import REFERENCE, refused, t

PLANE = cv.Plane("hyperbolic")
h = sp.Symbol("h", positive=True)
EXACT = cv.Plane("parabolic", "symbolic")


def load(release, name="objects"):
    return pickle.loads((REFERENCE / release / f"{name}.pickle").read_bytes())


@pytest.fixture(scope="module", params=["release-0.1", "release-0.2", "stored again"])
def stored(request):
    if request.param == "stored again":
        return pickle.loads(pickle.dumps(load("release-0.1")))
    return load(request.param)


def test_numeric_maps_and_cycles(stored):
    g = PLANE.cayley() @ PLANE.sl2([[2, 3], [5, 8]])
    assert (stored["plane"], stored["map"]) == (PLANE, g)
    assert_allclose(stored["map"].jacobian([0.3, 0.4]), g.jacobian([0.3, 0.4]))
    assert stored["map"].inverse()(stored["cycle"]) == PLANE.cycle(1, 0.5, 2, 1)
    assert stored["cycle"].kind == "hyperbola"
    assert stored["maps"] == PLANE.subgroup("K", np.array([0.1, 0.2, 0.3]))
    assert stored["maps"].parameter.tolist() == [0.1, 0.2, 0.3]


def test_symbolic_maps_and_cycles(stored):
    assert stored["symbolic map"] == EXACT.subgroup("K", t)
    assert stored["symbolic map"].parameter == t
    assert_allclose(stored["symbolic maps"]([1, 1]), np.exp([[1, 1], [2, 2]]))
    assert stored["symbolic cycle"].vertex == (0, h)


def test_new_pickles_name_nothing_but_public_classes(stored):
    data = pickle.dumps([stored, PLANE.sl2([[2, 1], [1, 1]]) ** 1000], protocol=3)
    named = {argument for op, argument, _ in pickletools.genops(data) if op.name == "GLOBAL"}
    classes = [getattr(cv, name) for name in cv.__all__] + [type(cv.minkmetric())]
    assert named <= {f"{x.__module__} {x.__name__}" for x in classes}


@pytest.mark.parametrize("name", ["plane", "map", "cycle", "curve", "comparison", "report"])
def test_a_later_format_is_refused(stored, name):
    with refused(ValueError, "upgrade"):
        copy.copy(stored[name]).__setstate__(stored[name].__getstate__() | {"version": 99})


def test_the_other_objects(stored):
    mu = cv.varidx("mu", 4)
    assert (stored["index"], stored["metric"]) == (mu.toggle_variance(), cv.minkmetric())
    assert list(stored["family"]) == list(cv.clifford_unit(mu, cv.minkmetric()))
    u, v = np.vstack(stored["curve"].pieces).T
    assert_allclose(u**2 - v**2 + 1.5 * v + 1, 0, atol=1e-3)
    assert (stored["comparison"].ok, stored["comparison"].compared) == (True, 1)
    assert "agree" in str(stored["comparison"])
    assert repr(stored["report"]) == "<Report: 81 of 81 checks passed>"
    assert stored["report"]["K-parabola"].details["proved"]


@pytest.mark.parametrize(("release", "power"), [("release-0.1", 25), ("release-0.2", 1000)])
def test_long_words(release, power):
    """Release 0.1 stored no determinant, and that of the flow cannot be had from its entries."""
    plane = cv.Plane("elliptic")
    word, flow = load(release, "long-words")
    assert word == plane.sl2([[2, 1], [1, 1]]) ** power
    again = plane.subgroup("K", 1) @ plane.subgroup("A", 30) @ plane.subgroup("K", 1)
    assert (flow, flow @ flow) == (again, again @ again)
    assert_allclose(flow([0.3, 0.4]), again([0.3, 0.4]), atol=1e-15)


def test_the_objects_that_release_0_3_added():
    stored = load("release-0.3", "new-objects")
    p, q, m, D = sp.symbols("p q m D")
    mu, plane = cv.varidx("mu", D), cv.Plane("elliptic")
    line = (cv.dirac_slash(p, D) + m * cv.dot(p, q)) * cv.dirac_gamma(mu)
    assert (stored["index"], stored["words"]) == (mu, line * cv.dirac_slash(q, D, 1))
    assert stored["chiral"] == cv.dirac_gammaL() * cv.dirac_slash(p, 4)
    assert stored["trace"] == 4 * cv.dot(p, q)
    assert repr(stored["map"]) == repr(plane.sl2([[2, 1j], [1, 1]]))
    assert_allclose(stored["map"](1j), 3j / (1 + 1j))
    assert stored["triangle"] == plane.polygon([0, 1, np.inf])
    assert stored["arc"].vertices == [(0, 1), (sp.Rational(1, 3), sp.sqrt(2))]
