"""Cycles through points, their images, and orthogonality."""

import pytest

import cayleyviz as cv
from tests.curves import residual
from tests.support import VIEWS, refused


def test_through_three_points(plane, rng):
    points = rng.normal(size=(3, 2))
    assert residual(plane.cycle_through(*points), points) < 1e-14
    assert plane.cycle_through((0.1, 0.1), (0.2, 0.4), (0.3, 0.7)).kind == "line"


@pytest.mark.parametrize(
    ("name", "points"),
    [
        ("elliptic", [(1, 2), (1, 2), (3, 4)]),
        ("parabolic", [(1, 0), (1, 2), (1, 5)]),
        ("hyperbolic", [(0.1, 0.2), (0.2, 0.3), (0.7, 0.8)]),
    ],
)
def test_points_that_fix_no_single_cycle(name, points, backend):
    with refused(ValueError, "three points that fix one cycle"):
        cv.Plane(name, backend).cycle_through(*points)


@pytest.mark.parametrize("view", VIEWS)
def test_the_image_of_a_cycle_holds_the_images_of_its_points(view, plane, rng):
    g, points = plane.cayley(view) @ plane.sl2([[2, 3], [5, 8]]), rng.normal(size=(3, 2))
    cycle = plane.cycle_through(*points)
    assert residual(g(cycle), g(points)) < 1e-13
    assert g.inverse()(g(cycle)) == cycle


def test_orthogonality(plane):
    orbit, transversal = plane.orbit_cycle("K", (0, 0.3)), plane.cycle(1, 0.7, 0, -1)
    g = plane.sl2([[2, 3], [5, 8]])
    assert orbit.is_orthogonal(transversal)
    assert g(orbit).is_orthogonal(g(transversal))
    assert not orbit.is_orthogonal(plane.cycle(1, 0.7, 0, -1.000001))
