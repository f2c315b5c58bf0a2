"""Points on cycles, tangency and intersections."""

import itertools
import math

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests import exact
from tests.geometry.cycles.support import each_frame, normalised
from tests.support import ELLIPTIC, floats, refused

R = sp.Rational
quarters = st.integers(-12, 12).map(lambda k: k / 4)
points = st.tuples(quarters, quarters)


@pytest.mark.parametrize("first", [0, 1e-9, 1e-3, 1])
def test_cycles_through_two_points_meet_there(geometry, first, rng):
    plane = cv.Plane(geometry)
    for p, q, r, s in rng.normal(size=(100, 4, 2)) * [[first], [1], [1], [1]]:
        cycles = plane.cycle_through(p, q, r), plane.cycle_through(p, q, s)
        found = cycles[0].intersection(cycles[1])
        assert_allclose(found, sorted([tuple(p), tuple(q)]), atol=1e-8)
        assert all(point in cycle for point in found for cycle in cycles)


@pytest.mark.parametrize("place", [0, 1000])
@pytest.mark.parametrize("gap", [2.0**-20, 2.0**-26])
def test_nearly_coincident_circles(place, gap):
    circle = ELLIPTIC.cycle_about(place, 1)
    found = circle.intersection(ELLIPTIC.cycle_about(place + gap, 1))
    assert [round(v) for _, v in found] == [-1, 1]
    for centre in (place, place + gap):
        assert_allclose([math.dist(point, (centre, 0)) for point in found], 1, rtol=1e-15)
    assert not circle.is_tangent(ELLIPTIC.cycle_about(place, 1 + gap))
    assert (
        len(ELLIPTIC.cycles([place + 5j], (), [circle, ELLIPTIC.cycle_about(place + gap, 1)])) == 2
    )


@pytest.mark.parametrize("height", [1e-7, 1e-12])
def test_a_shallow_arc_meets_its_chord(geometry, height):
    plane = cv.Plane(geometry)
    arc = plane.cycle_through(-1, height * 1j, 1)
    assert_allclose(arc.intersection(plane.cycle(0, 0, 1, 0)), [(-1, 0), (1, 0)], atol=1e-12)


@pytest.mark.parametrize("u", [1e-2, 1e-5, 1e-9])
def test_touching_near_the_origin(u):
    assert ELLIPTIC.cycle_about((u, 0.1 + 0.2), 0.3).is_tangent(ELLIPTIC.cycle(0, 0, 1, 0))


def test_worked_cases(backend):
    plane = cv.Plane("elliptic", backend)
    axis, pair = plane.cycle(0, 0, 1, 0), [(-0.25, 0.7), (1, 1)]
    assert plane.cycles(through=[*pair, math.inf]) == [plane.cycle(0, 1, R(-25, 6), R(-19, 3))]
    assert plane.cycles(pair, [axis]) == [plane.cycle(1, R(579, 1000), 0, R(-421, 500))]
    line = plane.cycle_through((-1.7, 0.7), (1, 2), math.inf)
    crossings = plane.cycle_through((-2, -1), (1, 1), (0, 2)).intersection(line)
    assert_allclose(floats(crossings), [(-2.538474, 0.296290), (0.449387, 1.734890)], atol=1e-6)
    touching = [normalised(c) for c in plane.cycles(through=floats(crossings), tangent_to=[axis])]
    expected = [(1, -4.806529, 8.828945, 23.10272), (1, -1.501163, 1.963954, 2.253491)]
    assert_allclose(touching, expected, rtol=1e-6)
    first, mirror = plane.cycle(1, -2.25, 0, 2), plane.cycle(1, 1, 0, -1)
    assert plane.reflection(mirror)(first) == plane.cycle(1, R(2, 15), 0, R(-1, 5))
    found = plane.cycles(orthogonal_to=[first, mirror, plane.cycle(1, -0.35, 2.1, 3.45)])
    assert found == [plane.cycle(1, R(-6, 13), R(119, 156), R(1, 13))]


@each_frame
@given(p=points, q=points, radii=st.tuples(*[st.integers(1, 20)] * 2))
def test_circles_meet_as_their_distance_says(place, unit, p, q, radii):
    r, s = (x / 4 for x in radii)
    assume((p, r) != (q, s))
    first, second = (
        ELLIPTIC.cycle_about(place + unit * np.array(x), unit * y) for x, y in ((p, r), (q, s))
    )
    square = (p[0] - q[0]) ** 2 + (p[1] - q[1]) ** 2
    touches = square in ((r + s) ** 2, (r - s) ** 2)
    found = first.intersection(second)
    assert first.is_tangent(second) == touches
    assert len(found) == (1 if touches else 2 * ((r - s) ** 2 < square < (r + s) ** 2))
    assert found == sorted(found)
    assert first.inversive_distance(second) == pytest.approx(
        abs(square - r * r - s * s) / (2 * r * s), abs=1e-12
    )
    for point in found:
        assert point in first
        assert point in second
        local = (np.array(point) - place) / unit
        distances = [math.dist(local, p), math.dist(local, q)]
        assert distances == pytest.approx([r, s], abs=1e-13 + 1e-15 * place / unit)


@given(
    corners=st.tuples(*[points] * 4),
    matrix=st.tuples(*[st.builds(complex, quarters, quarters)] * 4),
)
def test_incidence_is_kept_by_a_map(geometry, corners, matrix):
    plane, (p, q, r, s), matrix = cv.Plane(geometry), corners, [matrix[:2], matrix[2:]]
    numbers = [exact.Number(plane.sigma, *x) for x in corners]
    assume(all((x - y).square for x, y in itertools.combinations(numbers, 2)))
    try:
        g, images = (
            plane.sl2(matrix),
            [floats(exact.image(plane.sigma, matrix, x)) for x in corners],
        )
    except (ValueError, ZeroDivisionError):
        assume(False)
    # Four points lie on a cycle if their cross-ratio is real.
    a, b, c, d = numbers
    is_one_cycle = ((a - c) * (b - d) / ((a - d) * (b - c))).v == 0
    first, second = plane.cycle_through(p, q, r), plane.cycle_through(p, q, s)
    assert (s in first) == (images[3] in g(first)) == (first == second) == is_one_cycle
    assume(not is_one_cycle)
    assert_allclose(
        sorted(np.round(first.intersection(second), 9).tolist()), sorted([p, q]), atol=1e-9
    )
    found = g(first).intersection(g(second))
    assert all(min(math.dist(x, y) for y in found) < 1e-9 * (1 + x @ x) for x in images[:2])
    assert not first.is_tangent(second)
    assert not g(first).is_tangent(g(second))

    (touching,) = plane.cycles(through=[p, s], tangent_to=[first])
    assert touching.is_tangent(first)
    assert g(touching).is_tangent(g(first))
    assert_allclose(touching.intersection(first), [p], atol=1e-9)
    assert_allclose(g(touching).intersection(g(first)), [images[0]], rtol=1e-8, atol=1e-8)


@each_frame
@pytest.mark.parametrize("gap", [-(2.0**-14), 0, 2.0**-14])
def test_nearly_touching(geometry, place, unit, gap):
    """Two cycles with vertices at (0, 0) and (0, gap), which open away from each other."""
    plane, height = cv.Plane(geometry), {"elliptic": 1, "parabolic": 0.5, "hyperbolic": 1}[geometry]
    du = {"elliptic": 1, "parabolic": 1, "hyperbolic": 3**0.5}[geometry]
    up, down = (plane.cycle(1, 0, side, 0) for side in (1, -1))
    frame = plane.sl2([[unit, place + place * 1j], [0, 1]])
    up, down = frame(plane.sl2([[1, gap * 1j], [0, 1]])(up)), frame(down)
    assert (place + unit * du, place + unit * (height + gap)) in up
    assert up.is_tangent(down) == (gap == 0)
    assert len(up.intersection(down)) == (2 if gap < 0 else 1 if gap == 0 else 0)


def test_a_gap_of_a_few_hundred_roundings_is_seen():
    first = ELLIPTIC.cycle_about(0, 1)
    assert [
        len(first.intersection(ELLIPTIC.cycle_about(2 + gap, 1))) for gap in (-1e-12, 0, 1e-12)
    ] == [
        2,
        1,
        0,
    ]
    assert [(1 + gap, 0) in first for gap in (-1e-12, 1e-16, 1e-12)] == [False, True, False]


@pytest.mark.parametrize("k", [1e-6, 1e-12, 1e-18])
def test_nearly_straight_cycles(geometry, k):
    plane, exact_plane = cv.Plane(geometry), cv.Plane(geometry, "symbolic")
    for pair in [[(k, 0.25, 1, 1), (-2 * k, 1, 0.5, -3)], [(k, 0.25, 1, 1), (1, 0.5, 0.125, -9)]]:
        found, truth = (
            p.cycle(*pair[0]).intersection(p.cycle(*pair[1])) for p in (plane, exact_plane)
        )
        assert_allclose(found, [[float(x.evalf(60)) for x in point] for point in truth], rtol=1e-12)
    assert plane.cycle(k, 0.25, 1, 1) != plane.cycle(k, 0.25, 1, 2)


def test_lines_and_shared_points(plane):
    line = plane.cycle(0, 1, 2, 3)
    assert line.intersection(plane.cycle(0, 1, 2, 5)) == []
    assert line.is_tangent(plane.cycle(0, 1, 2, 5))
    assert_allclose(floats(line.intersection(plane.cycle(0, 0, 1, 1))), [(0.5, 0.5)])
    assert (math.inf in line, math.inf in plane.cycle(1, 0, 1, 0), 0.5 + 0.5j in line) == (
        True,
        False,
        True,
    )
    with refused(ValueError, "coincident"):
        line.intersection(plane.cycle(0, 2, 4, 6))
    with refused(TypeError, "Cycle"):
        line.is_tangent((0, 1))
    with refused(ValueError, "such as a point"):
        line.inversive_distance(plane.cycle(1, 0, 0, 0))
    if plane.sigma >= 0:  # a pair of lines, and one of them
        with refused(ValueError, "share a line"):
            plane.cycle(1, 1, plane.sigma, 0).intersection(plane.cycle(0, 1, plane.sigma, 0))
