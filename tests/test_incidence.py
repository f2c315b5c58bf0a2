"""Points on cycles, tangency, intersections, and cycles from conditions."""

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
from tests.support import floats, refused

E, R = cv.Plane("elliptic"), sp.Rational
quarters = st.integers(-12, 12).map(lambda k: k / 4)
points = st.tuples(quarters, quarters)
#: Figures are put at some place and scale. Powers of two keep small ones exact.
FRAMES = [(0, 1), (0, 2.0**-100), (0, 2.0**100), (2.0**20, 1), (2.0**20, 2.0**-7)]
each_frame = pytest.mark.parametrize(("place", "unit"), FRAMES)


def normalised(cycle):
    values = floats(cycle.coefficients)
    return values / next(x for x in values if x)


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
        E.cycle_about(place + unit * np.array(x), unit * y) for x, y in ((p, r), (q, s))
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
    first = E.cycle_about(0, 1)
    assert [len(first.intersection(E.cycle_about(2 + gap, 1))) for gap in (-1e-12, 0, 1e-12)] == [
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


def objects(plane, place=0, unit=1):
    def at(u, v):
        return place + unit * u, place + unit * v

    circles = [((0, 0), 1), ((5, 0.5), 1.5), ((2, 4), 0.75)]
    sides = [((-9, -5), (9, -6)), ((12, -6), (5, 13)), ((-9, -5), (-1, 14))]
    return {
        "P": [at(2, -2), at(3, 1.75), at(-1, 2.5)],
        "L": [plane.cycle_through(at(*p), at(*q), math.inf) for p, q in sides],
        "C": [plane.cycle_about(at(*centre), unit * radius) for centre, radius in circles],
    }


APOLLONIUS = {
    "PPP": 1,
    "PPL": 2,
    "PLL": 2,
    "LLL": 4,
    "PPC": 2,
    "PLC": 4,
    "LLC": 4,
    "PCC": 4,
    "LCC": 8,
    "CCC": 8,
}


def solve(plane, problem, *frame):
    given = {kind: things[: problem.count(kind)] for kind, things in objects(plane, *frame).items()}
    return given, plane.cycles(through=given["P"], tangent_to=given["L"] + given["C"])


@each_frame
@pytest.mark.parametrize("problem", APOLLONIUS)
def test_the_ten_problems_of_apollonius(problem, place, unit):
    given, found = solve(E, problem, place, unit)
    assert len(found) == APOLLONIUS[problem]
    assert all(a != b for a, b in itertools.combinations(found, 2))
    for circle in found:
        centre, r = circle.centre, circle.radius
        gaps = [math.dist(centre, point) - r for point in given["P"]]
        gaps += [
            abs(l * centre[0] + n * centre[1] - m / 2) / math.hypot(l, n) - r
            for _, l, n, m in (line.coefficients for line in given["L"])
        ]
        gaps += [
            min(abs(math.dist(centre, c.centre) - abs(r + side * c.radius)) for side in (1, -1))
            for c in given["C"]
        ]
        assert max(map(abs, gaps)) < 1e-13 * (r + unit) + 1e-14 * place
        assert all(circle.is_tangent(other) for other in given["L"] + given["C"])


@pytest.mark.parametrize("problem", ["PPC", "PCC", "CCC", "PLC"])
def test_the_backends_solve_alike(geometry, problem):
    def solutions(backend):
        plane = cv.Plane(geometry, backend)
        cycles = [
            plane.cycle(1, 0, 0.5, -0.75),
            plane.cycle(1, 5, -1, 22.75),
            plane.cycle(-1, 2, 3, 9),
        ]
        if plane.sigma:
            cycles = objects(plane)["C"]
        tangent_to = cycles[: problem.count("C")] + [plane.cycle(0, 0, 1, -9)] * ("L" in problem)
        if plane.sigma == 1 and "L" in problem:
            tangent_to[-1] = plane.cycle(0, 1, 0, -9)
        found = plane.cycles([(2, -1.5), (3, 1.75)][: problem.count("P")], (), tangent_to)
        return [normalised(cycle) for cycle in found]

    assert_allclose(solutions("numeric"), solutions("symbolic"), rtol=1e-10)


@pytest.mark.parametrize("size", [1, 1e-3, 1e-6])
def test_three_touching_circles_give_descartes_two(size, backend):
    plane, r = cv.Plane("elliptic", backend), R(str(size))
    height = sp.sqrt(r * (r + 2))
    circles = [plane.cycle_about(*x) for x in [((-1, 0), 1), ((1, 0), 1), ((0, height), r)]]
    root = 2 * math.sqrt(1 + 2 / size)
    expected = sorted(1 / abs(2 + 1 / size + side * root) for side in (1, -1))
    assert sorted(float(c.radius) for c in plane.cycles(tangent_to=circles)) == pytest.approx(
        expected, 1e-9
    )


def test_a_chain_of_circles_into_a_cusp():
    """The n-th circle between two unit circles has the radius 1 / (2 n (n + 1))."""
    walls, circle = [E.cycle_about((side, 1), 1) for side in (-1, 1)], E.cycle_about(0.25j, 0.25)
    for _ in range(2, 1001):
        found = E.cycles(tangent_to=[*walls, circle])
        assert len(found) == 2
        circle = min((c for c in found if c.kind == "circle"), key=lambda c: c.radius)
    assert circle.radius == pytest.approx(1 / (2 * 1000 * 1001), rel=1e-9, abs=0)


def test_exact_input_gives_exact_cycles():
    plane, (a, b) = cv.Plane("elliptic", "symbolic"), sp.symbols("a b", positive=True)
    sides = [plane.cycle(0, 1, 0, 0), plane.cycle(0, 0, 1, 0), plane.cycle(0, 3, 4, 24)]
    assert sorted(c.radius for c in plane.cycles(tangent_to=sides)) == [1, 2, 3, 6]
    (geodesic,) = plane.cycles([(0, 1), (a, b)], orthogonal_to=[sides[1]])
    assert sp.expand(geodesic.centre[0] - (a * a + b * b - 1) / (2 * a)) == 0
    touching = plane.cycles([(0, 1), (0, a**2)], tangent_to=[sides[1]])
    assert {c.centre[0] for c in touching} == {a, -a}


def test_no_solution_and_no_single_one(backend):
    plane = cv.Plane("elliptic", backend)
    rings = [plane.cycle_about(0, r) for r in (1, 2, 3)]
    assert plane.cycles(tangent_to=rings) == plane.cycles([0, 5], (), rings[:1]) == []
    assert plane.cycles(orthogonal_to=[plane.cycle_about(z, 5) for z in (0, 1, 1j)]) == []
    horocycles = [plane.cycle_about(r * 1j, r) for r in (1, 2, 3)]
    for conditions in [
        {"through": [0, 1, 1]},
        {"through": [0], "tangent_to": [rings[1]] * 2},
        {"tangent_to": horocycles},
        {"orthogonal_to": rings},
        {"through": [1, -1], "orthogonal_to": [plane.cycle(0, 1, 0, 0)]},
    ]:
        with refused(ValueError, "family"):
            plane.cycles(**conditions)
    for count in (2, 4):
        with refused(ValueError, f"three conditions to fix a cycle, got {count}"):
            plane.cycles(through=range(count))
    with refused(TypeError, "Cycle"):
        plane.cycles([0, 1], [2])


def test_lines_among_the_solutions():
    row = [E.cycle_about((0.3 * k, 0.1 * k), 0.1) for k in range(3)]
    assert [c.kind for c in E.cycles(tangent_to=row)].count("line") == 2
    assert [c.kind for c in E.cycles([math.inf], (), row[:2])] == ["line"] * 4
