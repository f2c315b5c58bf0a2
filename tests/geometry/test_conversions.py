"""Maps and cycles on the other backend, and after substitutions."""

import numpy as np
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests import exact
from tests.geometry.support import FIBONACCI, START, close
from tests.support import ELLIPTIC, SYMBOLIC, refused, t


def test_a_rounded_map_becomes_an_exact_one(geometry):
    g = cv.Plane(geometry).sl2([[4 + 1j, 2], [3, 7 + 0.5j]]).to("symbolic")
    assert (g @ g.inverse()).kind == "identity"


def test_a_symbolic_rotation_takes_every_angle():
    g = SYMBOLIC.sl2([[sp.exp(sp.I * t), 0], [0, 1]])
    assert g.subs(t, sp.pi)(1) == -1
    assert_allclose(cv.lambdify(t, g)([1, np.pi])(1), np.exp([1j, np.pi * 1j]), atol=1e-15)


def test_conversion_keeps_what_is_carried(numeric_plane):
    g = numeric_plane.sl2(FIBONACCI) ** 40
    cycle = g(numeric_plane.cycle(*START))
    assert_allclose(np.array(g.to("symbolic").jacobian([0, 0.5]), float), g.jacobian([0, 0.5]))
    assert exact.features_of(cycle.to("symbolic")) == close(exact.features_of(cycle), 1e-14)
    assert cycle.to("symbolic").to("numeric") == cycle
    assert (
        numeric_plane.sl2([[0.1, 0.2], [0.3, 0.4]]).to("symbolic").matrix[0][1]
        == sp.S(1) / 5 * cv.Plane(numeric_plane.sigma, "symbolic").units[0]
    )


def test_an_array_is_no_name_of_a_backend():
    for figure in (ELLIPTIC.subgroup("N", 1), ELLIPTIC.cycle_about(0, 1)):
        with refused(ValueError, "a backend"):
            figure.to(np.array([1, 2]))
