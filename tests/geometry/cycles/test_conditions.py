"""Cycles from three conditions, as in the problems of Apollonius."""

import itertools
import math

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.geometry.cycles.support import each_frame, normalised
from tests.support import ELLIPTIC, refused

R = sp.Rational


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


def solve(plane, problem, *frame):
    given = {kind: things[: problem.count(kind)] for kind, things in objects(plane, *frame).items()}
    return given, plane.cycles(through=given["P"], tangent_to=given["L"] + given["C"])


def test_a_chain_of_kissing_circles_obeys_descartes_with_no_nested_root():
    plane = cv.Plane("elliptic", "symbolic")
    chain = [plane.cycle_about(z, 1) for z in [(-1, 0), (1, 0), (0, sp.sqrt(3))]]
    for _ in range(8):
        circles = (x for x in plane.cycles(tangent_to=chain[-3:]) if x.kind == "circle")
        chain.append(min(circles, key=lambda circle: float(circle.radius)))
        assert chain[-1].radius.atoms(sp.Pow) == {sp.sqrt(3)}
        bends = [sp.radsimp(1 / circle.radius) for circle in chain[-4:]]
        assert sp.expand(sum(bends) ** 2 - 2 * sum(k**2 for k in bends)) == 0


def test_a_cycle_found_with_symbols_may_become_a_line():
    plane, t = cv.Plane("elliptic", "symbolic"), sp.Symbol("t", real=True)
    (cycle,) = plane.cycles(through=[(-1, 0), (1, 0), (0, t)])
    assert cycle.subs(t, 0) == plane.cycle(0, 0, 1, 0)


def test_two_distant_points_and_a_tangent():
    line, circle = ELLIPTIC.cycles(through=[1j, 1e7 + 1j], tangent_to=[ELLIPTIC.cycle(0, 0, 1, 0)])
    assert (line, circle.radius) == (ELLIPTIC.cycle(0, 0, 1, 2), pytest.approx((25e12 + 1) / 2))


@pytest.mark.parametrize("place", [1e3, 1e6, 1e8])
def test_apollonius_far_away(geometry, place):
    plane = cv.Plane(geometry)
    triples = np.array([[-2, 1j, 2], [3 + 1j, 5 + 2j, 7 + 1.5j], [-7 - 1j, -4, -1 - 1.5j]])
    near, far = ([plane.cycle_through(*x) for x in triples + z] for z in (0, place + place * 1j))
    solutions = plane.cycles(tangent_to=far)
    assert len(solutions) == len(plane.cycles(tangent_to=near)) > 0
    assert all(x.is_tangent(y) for x in solutions for y in far)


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


@each_frame
@pytest.mark.parametrize("problem", APOLLONIUS)
def test_the_ten_problems_of_apollonius(problem, place, unit):
    given, found = solve(ELLIPTIC, problem, place, unit)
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
    walls, circle = (
        [ELLIPTIC.cycle_about((side, 1), 1) for side in (-1, 1)],
        ELLIPTIC.cycle_about(0.25j, 0.25),
    )
    for _ in range(2, 1001):
        found = ELLIPTIC.cycles(tangent_to=[*walls, circle])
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
    row = [ELLIPTIC.cycle_about((0.3 * k, 0.1 * k), 0.1) for k in range(3)]
    assert [c.kind for c in ELLIPTIC.cycles(tangent_to=row)].count("line") == 2
    assert [c.kind for c in ELLIPTIC.cycles([math.inf], (), row[:2])] == ["line"] * 4
