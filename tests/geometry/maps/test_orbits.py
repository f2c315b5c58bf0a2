"""Whole orbits, measured against true ones in both directions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import KDTree

import cayleyviz as cv
from tests.curves import TOL, WINDOW, along_chords, assert_close_both_ways, residual
from tests.support import each_panel, ginac_function


@each_panel
def test_the_cycle_of_an_orbit_holds_ginacs_nodes(row, backend):
    cycle = cv.Plane(row["geometry"], backend).orbit_cycle(row["subgroup"], (0.3, 0.8), row["view"])
    assert residual(cycle, ginac_function(row["orbit"])(np.linspace(-1, 1, 8), 0.3, 0.8)) < 1e-13


@each_panel
@pytest.mark.parametrize("start", [(0.3, 0.8), (0, 2), (-1.25, 0.125)], ids=str)
def test_orbits_against_ginacs_formulas(row, start, backend):
    curve = cv.Plane(row["geometry"], backend).orbit(
        row["subgroup"], start, row["view"], WINDOW, TOL
    )
    formula = ginac_function(row["orbit"])
    time = {"A": lambda x: 5 * x, "N": lambda x: np.sinh(12 * x), "K": lambda x: np.pi / 2 * x}
    assert_close_both_ways(curve, lambda x: formula(time[row["subgroup"]](x), *start), -1, 1)
    assert sum(map(len, curve.pieces)) < 1000


def test_orbits_are_whole(backend):
    plane = cv.Plane("elliptic", backend)
    (horocycle,) = plane.orbit("N", (0, 1), "cayley").pieces
    assert_allclose(horocycle[[0, -1]], [[0, 1], [0, 1]], atol=1e-12)
    (arc,) = plane.orbit("A", (1, 1), "cayley").pieces
    assert_allclose(arc[[0, -1]], [[0, -1], [0, 1]], atol=1e-12)
    assert len(plane.orbit("K", (0, 0.1), window=(-3, 3, 5, 12)).pieces) == 1


@pytest.mark.parametrize(
    ("name", "subgroup", "start", "view", "point"),
    [
        ("elliptic", "K", (0, 1), "cayley", (0, 0)),
        ("hyperbolic", "A", (0, 0), "direct", (0, 0)),
        ("parabolic", [[1, 1], [1, -1]], (1 - 2**0.5, 0), "direct", (1 - 2**0.5, 0)),
    ],
)
def test_a_fixed_point_is_a_point(name, subgroup, start, view, point, backend):
    (piece,) = cv.Plane(name, backend).orbit(subgroup, start, view).pieces
    assert_allclose(piece, [point], atol=1e-15)


@pytest.mark.parametrize(
    ("name", "subgroup", "start", "same_orbit"),
    [
        ("elliptic", "N", (1e9, 1), (0, 1)),
        ("elliptic", "A", (1e-30, 2e-30), (1, 2)),
        ("parabolic", "A", (1e40, 2e40), (1, 2)),
        ("elliptic", [[0, 1e-9], [0, 0]], (0, 1), (0, 1)),
    ],
)
def test_a_distant_start_gives_the_same_orbit(name, subgroup, start, same_orbit, backend):
    plane = cv.Plane(name, backend)
    first = along_chords(plane.orbit(subgroup, start, "cayley"), TOL / 2)
    second = along_chords(
        plane.orbit(subgroup if subgroup == "A" else "N", same_orbit, "cayley"), TOL / 2
    )
    assert max(KDTree(a).query(b)[0].max() for a, b in [(first, second), (second, first)]) < TOL


def test_an_orbit_along_the_light_cone_stays_straight(backend):
    (piece,) = cv.Plane("hyperbolic", backend).orbit("A", (1, 1), "cayley").pieces
    assert_allclose(piece[:, 1] - piece[:, 0], -1, atol=1e-12)
    assert_allclose(piece[-1], [1, 0], atol=1e-12)


@pytest.mark.parametrize("generator", [[[1, 2], [3, -1]], [[1, -2], [3, -1]], [[2, -4], [1, -2]]])
def test_orbits_of_any_generator(generator, geometry):
    plane = cv.Plane(geometry)
    curve = plane.orbit(generator, (0.2, 0.6))
    reach = {7: 2.2, -5: 1.2, 0: 12}[generator[0][0] ** 2 + generator[0][1] * generator[1][0]]
    assert_close_both_ways(
        curve, lambda x: plane.subgroup(generator, np.sinh(x))([0.2, 0.6]), -reach, reach
    )


@pytest.mark.parametrize("name", ["elliptic", "parabolic"])
@pytest.mark.parametrize("u", [1e4, 1e8])
def test_the_real_axis_is_whole_near_its_double_pole(name, u, backend):
    (piece,) = (
        cv.Plane(name, backend).orbit("K", (2, 0), window=(u, 2 * u, -u, u), tol=u / 1e4).pieces
    )
    assert_allclose(piece[[0, -1]], [[u, 0], [2 * u, 0]])


def test_an_orbit_beyond_the_precision_of_floats_is_reported():
    with pytest.warns(cv.ToleranceWarning, match="precision of floats"):
        cv.Plane("elliptic").orbit("N", (1e13, 2))
