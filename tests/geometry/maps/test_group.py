"""Möbius maps as elements of a group."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import floats, refused


def test_composition_and_inverse(plane):
    g, h = plane.sl2([[2, 3], [5, 8]]), plane.cayley("cayley-alt") @ plane.subgroup("K", 0.3)
    assert_allclose(floats((g @ h)([0.2, 0.7])), floats(g(h([0.2, 0.7]))))
    assert h @ h.inverse() == h.inverse() @ h == plane.cayley("direct")
    assert (g @ h).inverse() == h.inverse() @ g.inverse() != g.inverse() @ h.inverse()


@pytest.mark.parametrize("factor", [-1, 3, 1e-100, 1e100, 1e250])
def test_equality_is_up_to_a_factor(factor, plane):
    g = plane.sl2([[2 * factor, factor], [0, 4 * factor]])
    assert g == plane.sl2([[2, 1], [0, 4]]) != plane.sl2([[2, 1 + 1e-9], [0, 4]])
    assert_allclose(g(np.array([1, 2])), [0.75, 1])


def test_strong_dilations_are_told_apart(plane):
    assert plane.subgroup("A", 30) != plane.subgroup("A", 31)
    assert_allclose(plane.subgroup("A", 30)(np.array([1, 2])), np.exp(60) * np.array([1, 2]))


def test_a_small_shift_is_no_identity(geometry):
    plane = cv.Plane(geometry)
    assert plane.subgroup("N", 1e-20) != plane.subgroup("N", 2e-20)
    assert plane.subgroup("N", 1e-20).kind == plane.sl2([[1, 0], [1e-20, 1]]).kind == "parabolic"


def test_powers(plane):
    g = plane.sl2([[0, -1], [1, 1]])
    assert g**3 == g**0 == g**-3000 == plane.cayley("direct") != g**4 == g
    assert plane.subgroup("N", np.arange(3)) ** -2 == plane.subgroup("N", -2 * np.arange(3))
    assert (plane.subgroup("N", np.arange(3)) ** 0).shape == (3,)
    with refused(TypeError, "number"):
        g ** "2"
