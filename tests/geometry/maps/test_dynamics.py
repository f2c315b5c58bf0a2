"""The kinds of maps, and their fixed points."""

import functools
import math
import operator

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests import exact
from tests.geometry.maps.support import determinant, matrices
from tests.support import floats, refused, s, t


def test_a_trace_that_is_zero_up_to_rounding(plane):
    g = plane.subgroup([[0.1 + 0.2, 0], [0, -0.3]], 1)
    assert_allclose(g(np.ones(2)), np.exp(0.6))


def test_conjugates_of_long_words_keep_their_kind_or_are_refused(plane, rng):
    letters = [[[1, 1], [0, 1]], [[1, 0], [1, 1]], [[2, 1], [1, 1]], [[0, -1], [1, 0]]]
    kinds = {"parabolic": letters[0], "hyperbolic": letters[2], "elliptic": letters[3]}
    refusals = 0
    for _ in range(300):
        word = [letters[k] for k in rng.integers(0, 4, rng.integers(1, 41))]
        kind = rng.choice(list(kinds))
        (a, b), (c, d) = whole = functools.reduce(np.matmul, (np.array(x, object) for x in word))
        conjugate = whole @ kinds[kind] @ np.array([[d, -b], [-c, a]], object)
        h, model = functools.reduce(operator.matmul, map(plane.sl2, word)), plane.sl2(kinds[kind])
        try:
            g = h @ model @ h.inverse()
            assert g.kind == kind
            if kind != "parabolic" or plane.sigma:  # else a whole vertical line is fixed
                exact = cv.Plane(plane.sigma, "symbolic").sl2(conjugate)
                assert len(g.fixed_points) == len(exact.fixed_points)
        except cv.CayleyvizError as error:
            refusals += 1
            assert abs(conjugate).max() >= 1e4, error  # noqa: PT017
            assert 'backend="symbolic"' in str(error)  # noqa: PT017
    assert 0 < refusals < 150 if plane.backend == "numeric" else not refusals


KINDS = [
    ([[-2, 0], [0, -2]], "identity"),
    ([[0, -1], [1, 1]], "elliptic"),
    ([[0, 1], [1, 0]], "elliptic"),
    ([[0.3, 0.1], [0, 0.3]], "parabolic"),
    ([[2, 1], [1, 1]], "hyperbolic"),
    ([[-2, 0], [0, 1]], "loxodromic"),
    ([[2 + 1j, 0], [0, 1]], "loxodromic"),
]


@pytest.mark.parametrize(("matrix", "kind"), KINDS)
def test_a_kind_is_kept_by_conjugation(plane, matrix, kind):
    g, h = plane.sl2(matrix), plane.cayley("cayley-alt") @ plane.sl2([[2.1, 3], [5, 8.3]])
    assert g.kind == (h @ g @ h.inverse()).kind == kind


def test_kinds_of_subgroups(geometry):
    kinds = ["hyperbolic", "parabolic", "elliptic"]
    for plane, time in [
        (cv.Plane(geometry, "symbolic"), t),
        *((cv.Plane(geometry), x) for x in (1e-9, 500)),
    ]:
        assert [plane.subgroup(name, time).kind for name in "ANK"] == kinds
    with refused(ValueError, "depends on the sign"):
        _ = cv.Plane(geometry, "symbolic").sl2([[s, 1], [-1, 0]]).kind


def test_fixed_points_in_closed_form():
    e, p, h = (cv.Plane(sigma, "symbolic") for sigma in (-1, 0, 1))
    low, high, half = (1 - sp.sqrt(5)) / 2, (1 + sp.sqrt(5)) / 2, sp.S.Half
    F = [[2, 1], [1, 1]]
    assert e.sl2(F).fixed_points == p.sl2(F).fixed_points == [(low, 0), (high, 0)]
    assert h.sl2(F).fixed_points == [(low, 0), (half, low - half), (half, high - half), (high, 0)]
    assert [x.subgroup("K", t).fixed_points for x in (e, p, h)] == [[(0, -1), (0, 1)], [], []]
    for plane in (e, p, h):
        assert plane.subgroup("A", t).fixed_points == [(0, 0), math.inf]
        assert plane.subgroup("N", t).fixed_points == [math.inf]


@given(matrix=matrices)
def test_fixed_points_stay_where_they_are(geometry, matrix):
    plane = cv.Plane(geometry)
    assume(determinant(plane.sigma, matrix).square > 0)
    try:
        points = plane.sl2(matrix).fixed_points
    except ValueError:
        with refused(ValueError, "isolated"):
            _ = cv.Plane(geometry, "symbolic").sl2(matrix).fixed_points
        return
    finite = [point for point in points if point != math.inf]
    assert (math.inf in points, finite) == (matrix[1][0] == 0, sorted(set(finite)))
    assert plane.sigma > -1 or len(points) == 1 + (plane.sl2(matrix).kind != "parabolic")
    for point in finite:
        assert floats(exact.image(plane.sigma, matrix, point)) == pytest.approx(point, 1e-9, 1e-9)


def test_fixed_points_far_away_and_of_long_words():
    plane = cv.Plane("elliptic")
    far = plane.subgroup("N", 1e6) @ plane.subgroup("K", 1) @ plane.subgroup("N", -1e6)
    assert_allclose(far.fixed_points, [(1e6, -1), (1e6, 1)], rtol=1e-9)
    golden = [((1 - 5**0.5) / 2, 0), ((1 + 5**0.5) / 2, 0)]
    assert_allclose((plane.sl2([[2, 1], [1, 1]]) ** 1000).fixed_points, golden)


def test_fixed_points_that_are_not_isolated(backend):
    e, p, h = (cv.Plane(sigma, backend) for sigma in (-1, 0, 1))
    mirror = e.reflection(e.cycle(0, 0, 1, 0))
    for g in (
        e.cayley("direct"),
        mirror,
        p.sl2([[1, 0], [1, 1]]),
        p.cayley(),
        h.sl2([[3 + 1j, 0], [0, 2]]),
    ):
        with refused(ValueError, "isolated"):
            _ = g.fixed_points
    assert (mirror @ e.subgroup("A", 1)).fixed_points == [(0, 0), math.inf]
    assert (e.reflection(e.cycle(1, 0, 0, -1)) @ e.sl2([[1 + 1j, 0], [0, 1]])).fixed_points == []
    assert e.reflection(e.cycle(1, 0, 0, 1)).fixed_points == []
    with refused(ValueError, "orientation"):
        _ = mirror.kind
