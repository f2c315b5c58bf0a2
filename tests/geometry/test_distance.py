"""The invariant distance."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.support import ELLIPTIC, refused


@pytest.mark.parametrize(
    ("p", "q"),
    [(0.3 + 0.4j, 0.3 + 1e-12 + 0.4j), (1e-12j, 2 + 1e-12j), (1e-200j, 1e-200 + 2e-200j)],
)
def test_distances_in_the_half_plane(p, q):
    with mpmath.workdps(60):
        expected = mpmath.acosh(1 + abs(mpmath.mpc(p) - q) ** 2 / 2 / p.imag / q.imag)
    assert ELLIPTIC.distance(p, q) == pytest.approx(float(expected), rel=1e-14, abs=0)


def test_distances_in_the_disk(backend):
    plane = cv.Plane("elliptic", backend)
    disk, r = plane.cycle_about(0, 1), 1 - sp.Rational(1, 2**40)
    assert float(plane.distance(0, r, disk)) == pytest.approx(math.log(2**41 - 1), rel=1e-13)
    assert plane.distance(0, 1j, disk) == plane.distance(1j, math.inf) == math.inf
    assert float(plane.distance(2, math.inf, disk)) == pytest.approx(math.log(3))
    assert plane.distance(1, 1, disk) == 0
    lengths = plane.distance(0, np.array([0.5j, 1, 2]), disk)
    np.testing.assert_allclose(lengths, [math.log(3), math.inf, math.nan])
    with refused(ValueError, "one side"):
        plane.distance(0, 2, disk)
    with refused(ValueError, "two sides"):
        plane.distance(1, 2, plane.cycle_about(0, 0))


def test_points_on_opposite_sides_have_no_distance_even_along_a_null_line(plane):
    p, q = [0, 1], [2 * plane.sigma, -1]
    with refused(ValueError, "one side"):
        plane.distance(p, q)
    np.testing.assert_array_equal(plane.distance(np.array([p, q]), p), [0, math.nan])
    for k in (1, -1):
        assert plane.distance(math.inf, math.inf, plane.cycle(k, 0, 2, 1)) == 0


def test_distances_are_kept_by_maps(plane):
    p, q, axis = [0.25, 1], [1, 1.5], plane.cycle(0, 0, 1, 0)
    root = math.sqrt((0.75**2 - plane.sigma * 0.25) / 6)
    expected = 2 * [math.asinh(root), root, math.asin(root)][plane.sigma + 1]
    for g in (plane.subgroup("N", 1), plane.cayley("cayley-alt") @ plane.sl2([[2, 3], [0.3, 1]])):
        assert float(plane.distance(g(p), g(q), g(axis))) == pytest.approx(expected)


def test_distances_in_the_hyperbolic_plane(backend):
    plane = cv.Plane("hyperbolic", backend)
    assert complex(plane.distance([0, 1], [0, 2])) == pytest.approx(1j * math.log(2))
    with refused(ValueError, "geodesic"):
        plane.distance([0, 1], [5, 1])
    lengths = plane.distance([0, 1], [[0, 2], [5, 1], [1, 2], [2, 1]])
    np.testing.assert_allclose(lengths, [1j * math.log(2), math.nan, 0, math.pi])


def test_a_symbolic_distance():
    h = sp.Symbol("h", positive=True)
    length = cv.Plane("elliptic", "symbolic").distance([0, 1], [0, h])
    assert float(length.subs(h, 3)) == pytest.approx(math.log(3))
