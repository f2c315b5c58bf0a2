import math

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import VIEWS, each_panel, floats, ginac_function, refused


def residual(cycle, points):
    k, l, n, m = coefficients = floats(cycle.coefficients)
    u, v = np.transpose(points)
    value = k * (u**2 - cycle.plane.sigma * v**2) - 2 * l * u - 2 * n * v + m
    return abs(value / (1 + u**2 + v**2)).max() / abs(coefficients).max()


KINDS = [
    ("elliptic", (1, 1, 2, 1), "circle", 1),
    ("elliptic", (1, 0.1, 0.2, 0.05), "point", 1),
    ("elliptic", (1, 0, 0, 1), "empty", 0),
    ("elliptic", (0, 1, 2, 3), "line", 1),
    ("elliptic", (0, 0, 0, 3), "empty", 0),
    ("parabolic", (2, 1, -1, 0), "parabola", 1),
    ("parabolic", (1, 1, 0, 0), "pair of lines", 2),
    ("parabolic", (1, 1, 0, 1), "line", 1),
    ("parabolic", (1, 1, 0, 2), "empty", 0),
    ("hyperbolic", (1, 1, 0.5, 0), "hyperbola", 2),
    ("hyperbolic", (1, 0, 0.5, 1), "hyperbola", 2),
    ("hyperbolic", (1, 0.5, 0.3, 0.16), "pair of lines", 2),
]


@pytest.mark.parametrize(("name", "coefficients", "kind", "pieces"), KINDS)
def test_kinds_and_their_drawings(name, coefficients, kind, pieces, backend):
    plane = cv.Plane(name, backend)
    cycle = plane.cycle(*coefficients)
    assert cycle.kind == kind
    curve = cycle.trace((-5, 5, -5, 5))
    assert len(curve.pieces) == pieces
    assert all(residual(cycle, piece) < 1e-6 for piece in curve.pieces)


@pytest.mark.parametrize("factor", [1e-200, -1, 1e200])
def test_a_common_factor_changes_nothing(factor, backend):
    plane = cv.Plane("elliptic", backend)
    cycle = plane.cycle(*(factor * z for z in (1, 1, 2, 1)))
    assert cycle == plane.cycle(1, 1, 2, 1) != plane.cycle(1, 1, 2, 1.000001)
    assert floats([*cycle.centre, cycle.radius]) == pytest.approx([1, 2, 2])
    assert plane.cayley()(cycle) == plane.cayley()(plane.cycle(1, 1, 2, 1))


def test_features_of_k_orbits_for_general_h():
    h = sp.Symbol("h", positive=True)
    circle, parabola, hyperbola = (
        cv.Plane(sigma, "symbolic").orbit_cycle("K", (0, h)) for sigma in (-1, 0, 1)
    )
    gaps = [
        circle.centre[1] - (h + 1 / h) / 2,
        circle.radius**2 - (h - 1 / h) ** 2 / 4,
        parabola.foci[0][1] - h - 1 / (4 * h),
        parabola.vertex[1] - h,
        hyperbola.foci[1][1] - (h - 1 / h) / 2 - (h + 1 / h) / sp.sqrt(2),
        hyperbola.vertices[0][1] + 1 / h,
    ]
    assert circle.radius == (h + 1) * abs(h - 1) / (2 * h)
    assert [sp.simplify(gap) for gap in gaps] == [0] * 6
    assert (circle.kind, parabola.kind, hyperbola.kind) == ("circle", "parabola", "hyperbola")


@pytest.mark.parametrize(
    ("name", "coefficients", "eccentricity"),
    [
        ("parabolic", (2, 1, -1, 0), 1),
        ("hyperbolic", (1, 1, 0.5, 0), 2**0.5),
        ("hyperbolic", (1, 1, 2, 1), 2**0.5),
    ],
)
def test_focus_and_directrix_define_the_curve(name, coefficients, eccentricity, backend):
    cycle = cv.Plane(name, backend).cycle(*coefficients)
    points = np.vstack([piece[1:-1] for piece in cycle.trace().pieces])
    for focus, directrix in zip(cycle.foci, cycle.directrices, strict=True):
        _, l, n, m = floats(directrix.coefficients)
        to_line = abs(points @ [l, n] - m / 2) / math.hypot(l, n)
        assert_allclose(np.hypot(*(points - floats(focus)).T), eccentricity * to_line)


def test_a_feature_without_meaning_is_refused(backend):
    circle = cv.Plane("elliptic", backend).cycle(1, 0, 0, -1)
    for feature in ("vertex", "vertices", "focal_length", "directrix"):
        with refused(ValueError, "got the kind 'circle'"):
            getattr(circle, feature)


def test_a_kind_that_depends_on_symbols_is_refused():
    cycle = cv.Plane("elliptic", "symbolic").cycle(1, 0, 0, sp.Symbol("m", real=True))
    with refused(ValueError, "depends on the sign"):
        _ = cycle.kind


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


def test_rounding_does_not_change_the_kind_of_an_image():
    plane = cv.Plane("elliptic")
    g = plane.subgroup("K", 0.7) @ plane.subgroup("A", 0.2)
    assert g(plane.cycle(1, 0.1, 0.2, 0.05)).kind == "point"
    assert g.inverse()(g(plane.cycle(0, 1, 2, 3))).kind == "line"


@each_panel
def test_the_cycle_of_an_orbit_holds_ginacs_nodes(row, backend):
    cycle = cv.Plane(row["geometry"], backend).orbit_cycle(row["subgroup"], (0.3, 0.8), row["view"])
    assert residual(cycle, ginac_function(row["orbit"])(np.linspace(-1, 1, 8), 0.3, 0.8)) < 1e-13


def test_orthogonality(plane):
    orbit, transversal = plane.orbit_cycle("K", (0, 0.3)), plane.cycle(1, 0.7, 0, -1)
    g = plane.sl2([[2, 3], [5, 8]])
    assert orbit.is_orthogonal(transversal)
    assert g(orbit).is_orthogonal(g(transversal))
    assert not orbit.is_orthogonal(plane.cycle(1, 0.7, 0, -1.000001))


@pytest.mark.parametrize("k", [1e-5, 1e-15])
def test_a_nearly_straight_cycle_is_drawn_whole(k, plane):
    cycle = plane.cycle(k, 0.3, 1, 1)
    (piece,) = cycle.trace().pieces
    assert sorted(piece[[0, -1], 0]) == [-3, 3]
    assert residual(cycle, piece[1:-1]) < 1e-15


def test_a_small_cycle_far_from_the_origin_keeps_its_kind():
    points = 1e5 + np.array([(1, 0), (0, 1), (-1, 0)])
    assert cv.Plane("elliptic").cycle_through(*points).radius == pytest.approx(1, 1e-5)
    crossing = cv.Plane("hyperbolic").cycle_through((0.1, 0.2), (0.2, 0.3), (0.9, 0.4))
    assert crossing.kind == "pair of lines"


def test_a_trace_passes_wherever_the_equation_changes_sign(geometry, rng):
    plane, (u, v) = cv.Plane(geometry), np.mgrid[-2.9:2.9:30j, -2.9:2.9:3000j]
    for k, l, n, m in rng.normal(size=(40, 4)) * 10.0 ** rng.choice([0, 0, -1, -6], (40, 4)):
        side = k * (u * u - plane.sigma * v * v) - 2 * l * u - 2 * n * v + m > 0
        crossings = np.stack([u, v], axis=-1)[:, 1:][side[:, 1:] != side[:, :-1]]
        pieces = plane.cycle(k, l, n, m).trace().pieces
        chords = [np.linspace(p[:-1], p[1:], 200).reshape(-1, 2) for p in pieces if len(p) > 1]
        assert all(np.hypot(*(np.vstack(chords) - x).T).min() < 4e-3 for x in crossings)
