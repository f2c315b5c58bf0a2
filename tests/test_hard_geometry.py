"""Cases in which a plain formula cancels, or a map has more than one matrix."""

import math

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests import exact
from tests.support import refused, t, x, y

E, H, S = cv.Plane("elliptic"), cv.Plane("hyperbolic"), cv.Plane("elliptic", "symbolic")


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
    circle = E.cycle_about(place, 1)
    found = circle.intersection(E.cycle_about(place + gap, 1))
    assert [round(v) for _, v in found] == [-1, 1]
    for centre in (place, place + gap):
        assert_allclose([math.dist(point, (centre, 0)) for point in found], 1, rtol=1e-15)
    assert not circle.is_tangent(E.cycle_about(place, 1 + gap))
    assert len(E.cycles([place + 5j], (), [circle, E.cycle_about(place + gap, 1)])) == 2


@pytest.mark.parametrize("height", [1e-7, 1e-12])
def test_a_shallow_arc_meets_its_chord(geometry, height):
    plane = cv.Plane(geometry)
    arc = plane.cycle_through(-1, height * 1j, 1)
    assert_allclose(arc.intersection(plane.cycle(0, 0, 1, 0)), [(-1, 0), (1, 0)], atol=1e-12)


@pytest.mark.parametrize("u", [1e-2, 1e-5, 1e-9])
def test_touching_near_the_origin(u):
    assert E.cycle_about((u, 0.1 + 0.2), 0.3).is_tangent(E.cycle(0, 0, 1, 0))


def test_two_distant_points_and_a_tangent():
    line, circle = E.cycles(through=[1j, 1e7 + 1j], tangent_to=[E.cycle(0, 0, 1, 0)])
    assert (line, circle.radius) == (E.cycle(0, 0, 1, 2), pytest.approx((25e12 + 1) / 2))


@pytest.mark.parametrize("place", [1e3, 1e6, 1e8])
def test_apollonius_far_away(geometry, place):
    plane = cv.Plane(geometry)
    triples = np.array([[-2, 1j, 2], [3 + 1j, 5 + 2j, 7 + 1.5j], [-7 - 1j, -4, -1 - 1.5j]])
    near, far = ([plane.cycle_through(*x) for x in triples + z] for z in (0, place + place * 1j))
    solutions = plane.cycles(tangent_to=far)
    assert len(solutions) == len(plane.cycles(tangent_to=near)) > 0
    assert all(x.is_tangent(y) for x in solutions for y in far)


def test_the_imaginary_unit_is_a_factor_too(backend, rng):
    for sigma in (-1, 1):
        plane = cv.Plane(sigma, backend)
        assert plane.sl2([[1j, 0], [0, 1j]]).kind == "identity"
        shift = plane.moebius_through([0, 1j, math.inf], [1, 1 + 1j, math.inf])
        assert shift == plane.subgroup("N", 1)
        assert [g.parameter for g in shift.iwasawa()][:2] == [0, 1]
    for plane in (E, H):
        for matrix, points in zip(
            rng.normal(size=(30, 2, 2)), rng.normal(size=(30, 3, 2)), strict=True
        ):
            g = plane.sl2(matrix)
            assert_allclose(
                plane.moebius_through(points, g(points))([0.3, 0.1]), g([0.3, 0.1]), rtol=1e-6
            )


def test_a_small_shift_is_no_identity(geometry):
    plane = cv.Plane(geometry)
    assert plane.subgroup("N", 1e-20) != plane.subgroup("N", 2e-20)
    assert plane.subgroup("N", 1e-20).kind == plane.sl2([[1, 0], [1e-20, 1]]).kind == "parabolic"


def test_undoing_two_maps_in_turn(geometry, rng):
    plane = cv.Plane(geometry)
    for shape in ([[1, 1], [1, 1]], [[1, 1], [0, 1]]):
        for g, h in (
            (plane.sl2(m * shape + 3 * np.eye(2)) for m in pair)
            for pair in rng.uniform(-1, 1, (100, 2, 2, 2))
        ):
            assert (g @ h) @ (h.inverse() @ g.inverse()) == plane.cayley("direct")


@pytest.mark.parametrize(
    "matrix", [[[-1 - 0.9j, -1.4 - 0.9j], [-1.1 - 0.1j, -1.9 + 1.7j]], [[1.25 + 0.75j, 0], [0, 1]]]
)
def test_a_word_in_double_numbers_is_right_or_refused(matrix):
    g, word, point = H.sl2(matrix), H.cayley("direct"), (0.3, 0.4)

    def go_on():
        nonlocal word, point
        for _ in range(60):
            word, point = word @ g, exact.image(1, matrix, point)
            assert_allclose(word([0.3, 0.4]), np.array(point, float), rtol=1e-5)

    with refused(ValueError, "lost to rounding"):
        go_on()


def test_a_rounded_map_becomes_an_exact_one(geometry):
    g = cv.Plane(geometry).sl2([[4 + 1j, 2], [3, 7 + 0.5j]]).to("symbolic")
    assert (g @ g.inverse()).kind == "identity"


def test_a_symbolic_rotation_takes_every_angle():
    g = S.sl2([[sp.exp(sp.I * t), 0], [0, 1]])
    assert g.subs(t, sp.pi)(1) == -1
    assert_allclose(cv.lambdify(t, g)([1, np.pi])(1), np.exp([1j, np.pi * 1j]), atol=1e-15)


def test_lambdify_does_not_cancel():
    e0, circle = S.units[0], S.cycle_through((x, 0), (y, 0), (x, 1))
    assert cv.lambdify([x, y], circle)(3000.1, 3001.1).radius == pytest.approx(0.5**0.5, 1e-9)
    function = cv.lambdify(t, ((t - 1000) ** 6 + t) * e0)
    assert_allclose(function([1001, 2]).coefficients()[(0,)], [1002, 998.0**6 + 2], rtol=1e-10)
    assert cv.lambdify(t, S.subgroup("A", t))(800) == E.subgroup("A", 800)
    assert cv.lambdify(t, 10**400 * t**2 * e0)(1e-200).isclose(E.units[0])


def test_what_the_first_release_took_keeps_its_meaning():
    g = E.sl2([[2, 1], [1, 1]])
    with pytest.warns(UserWarning, match="one point"):
        assert g([1 + 0j, 2 + 0j]) == g([1, 2])
    assert E.sl2([[2e10, 0], [0, 3e10]]).matrix == [[2e10, 0], [0, 3e10]]
    assert E.sl2([[10**9 + 1 + 0j, 10**9], [10**9, 10**9 - 1]]).jacobian(0)[0][0] < 0
