"""Traced curves are measured against true ones, in both directions."""

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.spatial import KDTree

import cayleyviz as cv
from tests.support import each_panel, ginac_function

WINDOW, TOL = (-3, 3, -3, 3), 1e-3


def inside(points, window=WINDOW, margin=0):
    low, high = np.reshape(window, (2, 2)).T
    return ((points >= low - margin) & (points <= high + margin)).all(axis=1)


def densely(f, first, last, step, window=WINDOW):
    """Sample a true curve until its points in the window are closer than `step`."""
    times = np.linspace(first, last, 20_001)
    for _ in range(8):
        with np.errstate(all="ignore"):
            points = f(times)
            near = inside(points, window, margin=100 * step)
            gaps = np.nan_to_num(np.hypot(*np.diff(points, axis=0).T), nan=np.inf)
        wide = np.flatnonzero((near[:-1] | near[1:]) & (gaps > step))
        added = np.linspace(times[wide], times[wide + 1], 9)[1:-1]
        times = np.union1d(times, added)
    return points[inside(points, window, margin=step)]


def along_chords(curve, step):
    points = []
    for piece in curve.pieces:
        lengths = np.append(0, np.cumsum(np.hypot(*np.diff(piece, axis=0).T)))
        places = np.union1d(lengths, np.arange(0, lengths[-1], step))
        points.append(np.column_stack([np.interp(places, lengths, z) for z in piece.T]))
    return np.vstack(points)


def assert_close_both_ways(curve, f, first, last, window=WINDOW, tol=TOL):
    # Sampling can only overstate a distance, so the tolerance needs no allowance for it.
    truth, drawn = densely(f, first, last, tol / 2, window), along_chords(curve, tol / 2)
    assert inside(drawn, window).all()
    assert KDTree(truth, balanced_tree=False).query(drawn)[0].max() <= tol
    assert KDTree(drawn).query(truth[inside(truth, window)])[0].max() <= tol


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


CURVES = {
    "pole between samples": (lambda t: (t, 1 / (t - 0.1234)), 2),
    "double pole": (lambda t: (t, (t - 0.1234) ** -2.0), 2),
    "faint pole": (lambda t: (t, 1e-6 / (t - 0.1234)), 2),
    "faint pole beyond the window": (lambda t: (t, 10 + 1e-4 / (t - 0.1234)), 1),
    "many poles": (lambda t: (t, np.tan(5 * t)), 7),
    "jumps": (lambda t: (t, np.floor(t)), 4),
    "small jump along the curve": (lambda t: (t + 0.003 * (t > 0.3), 0 * t), 2),
    "undefined stretch": (lambda t: (t, np.sqrt(t**2 - 1)), 2),
    "corner": (lambda t: (t, abs(t - 0.3)), 1),
    "cusp": (lambda t: (t**3 / 4, t**2 / 2), 1),
    "ripples": (lambda t: (t, 0.01 * np.sin(64 * np.pi * t)), 1),
    "brief visit": (lambda t: (1e6 * (t - 0.1234), 1 + 0 * t), 1),
    "grazes the edge": (lambda t: (t, 2.9999 + (t - 0.1234) ** 2), 1),
    "along the edge": (lambda t: (t, 3 * (np.sin(t) ** 2 + np.cos(t) ** 2)), 1),
}


@pytest.mark.parametrize("name", CURVES)
def test_hard_curves(name):
    coordinates, pieces = CURVES[name]

    def f(t):
        return np.column_stack(coordinates(t))

    curve = cv.trace(f, (-1.99, 1.99), WINDOW, TOL)
    assert len(curve.pieces) == pieces
    # The true curve is sampled around its narrow feature too, which an even grid would miss.
    stretched = np.arcsinh(np.array([-1.99 - 0.1234, 1.99 - 0.1234]) * 1e9)
    assert_close_both_ways(curve, lambda x: f(0.1234 + np.sinh(x) / 1e9), *stretched)


def test_pieces_end_on_the_edge_and_follow_the_parameter():
    (piece,) = cv.trace(lambda t: np.column_stack([t, t**3]), (5, -5)).pieces
    assert_allclose(piece[[0, -1]], [[3 ** (1 / 3), 3], [-(3 ** (1 / 3)), -3]], atol=1e-5)


def test_nothing_to_draw():
    assert cv.trace(lambda t: np.column_stack([t, t + 50]), (0, 1)).pieces == []
    assert cv.trace(lambda t: np.full((len(t), 2), np.nan), (0, 1)).pieces == []


def test_work_is_bounded_and_a_missed_tolerance_is_reported():
    sizes = []

    def f(t):
        sizes.append(len(t))
        return np.column_stack([t, np.sin(1 / t)])

    with pytest.warns(cv.ToleranceWarning, match="5000 evaluations"):
        assert cv.trace(f, (-1, 1), budget=5000).pieces
    assert sum(sizes) <= 5000 + 384
    assert len(sizes) < 30


def test_noise_below_the_tolerance_is_no_trouble(rng):
    curve = cv.trace(lambda t: np.column_stack([t, rng.normal(0, 1e-5, len(t))]), (-1, 1))
    assert [len(piece) < 1000 for piece in curve.pieces] == [True]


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
