"""Cycles stay right when they are small, far from the origin, or moved many times."""

import math

import mpmath
import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests import exact
from tests.geometry.support import START, applied, close


def test_rounding_does_not_change_the_kind_of_an_image():
    plane = cv.Plane("elliptic")
    g = plane.subgroup("K", 0.7) @ plane.subgroup("A", 0.2)
    assert g(plane.cycle(1, 0.1, 0.2, 0.05)).kind == "point"
    assert g.inverse()(g(plane.cycle(0, 1, 2, 3))).kind == "line"


def test_a_small_cycle_far_from_the_origin_keeps_its_kind():
    points = 1e5 + np.array([(1, 0), (0, 1), (-1, 0)])
    assert cv.Plane("elliptic").cycle_through(*points).radius == pytest.approx(1, 1e-5)
    crossing = cv.Plane("hyperbolic").cycle_through((0.1, 0.2), (0.2, 0.3), (0.9, 0.4))
    assert crossing.kind == "pair of lines"


@pytest.mark.parametrize("steps", [36, 999])
@pytest.mark.parametrize("start", [START, (1, 0.1, 0.7, 0), (0, 0.3, 0.7, 1.1)], ids=str)
def test_a_map_of_order_three_brings_a_cycle_back(numeric_plane, start, steps):
    cycle = numeric_plane.cycle(*start)
    for g in (numeric_plane.sl2([[0, -1], [1, 1]]), numeric_plane.subgroup("K", math.pi / 3)):
        back = applied(g, steps, cycle)
        assert (back.kind, back) == (cycle.kind, cycle)
        assert back != numeric_plane.cycle(1, 5, 7, 3)
        assert not back.is_orthogonal(numeric_plane.cycle(1, 5, 7, 3))


@pytest.mark.parametrize("view", ["direct", "cayley"])
@pytest.mark.parametrize("steps", [83, 1000])
def test_many_turns_of_a_cycle(numeric_plane, steps, view):
    V, angle = numeric_plane.cayley(view), steps * mpmath.mpf(0.3)
    cos, sin = float(mpmath.cos(angle)), float(mpmath.sin(angle))
    expected = exact.features(
        numeric_plane.sigma, exact.cycle_image([[cos, sin], [-sin, cos]], START)
    )
    turned = applied(
        V @ numeric_plane.subgroup("K", 0.3) @ V.inverse(), steps, V(numeric_plane.cycle(*START))
    )
    assert exact.features_of(V.inverse()(turned)) == close(expected, 1e-11)


@pytest.mark.parametrize(("place", "size"), [(1e6, 1), (1e5, 0.01), (5e6, 0.1), (1e-9, 1e-15)])
def test_small_cycles_far_from_the_origin(numeric_plane, place, size):
    def points(scale):
        return place + scale * size * np.array([(1, 0), (0.2, 0.5), (-1, 0.1)])

    cycle, truth = (
        numeric_plane.cycle_through(*points(1)),
        exact.through(numeric_plane.sigma, points(1)),
    )
    assert exact.features_of(cycle) == close(exact.features(numeric_plane.sigma, truth), 1e-14)
    assert (
        cycle
        == numeric_plane.cycle_through(*points(1)[::-1])
        != numeric_plane.cycle_through(*points(2))
    )
    # Brought home by a shift, or blown up by an inversion beside it, it has lost nothing more.
    for matrix in ([[1, -place], [0, 1]], [[0, 1], [1, -place - 3 * size]]):
        expected = exact.features(numeric_plane.sigma, exact.cycle_image(matrix, truth))
        found = exact.features_of(numeric_plane.sl2(matrix)(cycle))
        assert found == close(expected, 100 * 2**-52 * place / size)


def test_concentric_circles_far_away_differ():
    P = cv.Plane("elliptic")
    first, second = (
        P.cycle_through(*(1e6 + r * np.array([(1, 0), (0, 1), (-1, 0)]))) for r in (1, 2)
    )
    assert (first.radius, second.radius) == (1, 2)
    assert P.cycle_about((1e6, 1e6), 1) == first != second


@pytest.mark.parametrize("n", [10, 30])
def test_a_ford_circle(n):
    P, (a, b, d) = cv.Plane("elliptic"), (int(sp.fibonacci(2 * n + k)) for k in (1, 0, -1))
    assert P.sl2([[a, b], [b, d]])(P.cycle(0, 0, 1, 2)).radius == pytest.approx(
        1 / (2 * b * b), 1e-15, 0
    )


def test_any_three_points_of_a_parabola_give_it(rng):
    plane = cv.Plane("parabolic")
    for u in rng.normal(size=(400, 3)):
        assert plane.cycle_through(*zip(u, u * u, strict=True)) == plane.cycle(1, 0, 0.5, 0)
