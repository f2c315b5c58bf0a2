"""Maps from complex and symbolic entries, and from three points."""

import functools
import math
import operator

import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from numpy.testing import assert_allclose
from sympy import I

import cayleyviz as cv
from tests import exact
from tests.geometry.maps.support import determinant, matrices, numbers
from tests.geometry.support import UNIT_CIRCLE, w
from tests.support import ELLIPTIC, HYPERBOLIC, SYMBOLIC, floats, refused


def test_a_word_of_complex_maps_has_no_root():
    plane = cv.Plane("elliptic", "symbolic")
    rows = [[[k + sp.I, 2], [1 - k * sp.I, k + 3 * sp.I]] for k in range(1, 21)]
    g = functools.reduce(operator.matmul, map(plane.sl2, rows))
    assert all(y.is_Rational for row in g.matrix for x in row for y in x.coefficients().values())
    a, b, c, d = functools.reduce(lambda x, y: (x * y).expand(), map(sp.Matrix, rows))
    assert sp.expand(g(sp.I) * (c * sp.I + d)) == sp.expand(a * sp.I + b)
    assert cv.compare_backends(lambda name: cv.Plane("elliptic", name).sl2(rows[0]) ** 2)


def test_a_determinant_that_turns_is_made_real_at_every_angle():
    t = sp.Symbol("t", real=True)
    turn = cv.lambdify(t, cv.Plane("elliptic", "symbolic").sl2([[sp.exp(sp.I * t), 0], [0, 1]]))
    assert turn([0, math.pi / 2, math.pi])(2).tolist() == pytest.approx([2, 2j, -2])


def test_the_imaginary_unit_is_a_factor_too(backend, rng):
    for sigma in (-1, 1):
        plane = cv.Plane(sigma, backend)
        assert plane.sl2([[1j, 0], [0, 1j]]).kind == "identity"
        shift = plane.moebius_through([0, 1j, math.inf], [1, 1 + 1j, math.inf])
        assert shift == plane.subgroup("N", 1)
        assert [g.parameter for g in shift.iwasawa()][:2] == [0, 1]
    for plane in (ELLIPTIC, HYPERBOLIC):
        for matrix, points in zip(
            rng.normal(size=(30, 2, 2)), rng.normal(size=(30, 3, 2)), strict=True
        ):
            g = plane.sl2(matrix)
            assert_allclose(
                plane.moebius_through(points, g(points))([0.3, 0.1]), g([0.3, 0.1]), rtol=1e-6
            )


def test_blaschke_maps_keep_the_unit_circle():
    g = SYMBOLIC.sl2([[1, -w], [-sp.conjugate(w), 1]])
    assert g(UNIT_CIRCLE) == UNIT_CIRCLE
    assert g(w) == 0
    assert g.subs(w, I / 2) == SYMBOLIC.sl2([[1, -I / 2], [I / 2, 1]])
    assert cv.lambdify(w, g)(0.3 + 0.4j)(1j) == pytest.approx((0.6j - 0.3) / (0.6 - 0.3j))
    assert SYMBOLIC.sl2([[1, -w], [-w, 1]])(UNIT_CIRCLE) != UNIT_CIRCLE


@given(matrix=matrices, z=numbers)
def test_complex_entries_are_the_planes_own_numbers(geometry, matrix, z):
    plane = cv.Plane(geometry)
    if determinant(plane.sigma, matrix).square <= 0:
        with refused(ValueError, "invertible|timelike"):
            plane.sl2(matrix)
        return
    try:
        expected = complex(*exact.image(plane.sigma, matrix, z))
    except ZeroDivisionError:
        assert np.isnan(plane.sl2(matrix)(np.array(z)))
    else:
        assert plane.sl2(matrix)(z) == pytest.approx(expected, rel=1e-11, abs=1e-13)


@pytest.mark.parametrize("infinite", [(), (0,), (1, 4), (2, 3), (5,)], ids=str)
def test_the_map_through_three_points(plane, infinite):
    points = [(0, 0), (1, 0.25), (3, 1), (1, 1), (-2, 0.5), (4, -1)]
    points = [math.inf if k in infinite else point for k, point in enumerate(points)]
    g = plane.moebius_through(points[:3], points[3:])
    for source, target in zip(points[:3], points[3:], strict=True):
        if target is math.inf and source is not math.inf:
            with refused(ZeroDivisionError, "finite"):
                g(source)
        elif plane.sigma or source is not target:
            assert floats(g(source)) == pytest.approx(floats(target), abs=1e-13)
    with refused(ValueError, "no two coincide"):
        plane.moebius_through([0, 1, 1], [0, 1, 2])
    with refused(ValueError, "three sources"):
        plane.moebius_through([0, 1], [0, 1, 2])


@pytest.mark.parametrize("goal", [0, 1e6])
def test_the_map_through_a_small_distant_triple(geometry, goal):
    sources = 1e6 + 1e-2 * np.array([(0, 0), (1, 0.25), (3, 1)])
    targets = goal + np.array([(1, 1), (-2, 0.5), (4, -1)])
    assert_allclose(cv.Plane(geometry).moebius_through(sources, targets)(sources), targets, 0, 1e-6)
