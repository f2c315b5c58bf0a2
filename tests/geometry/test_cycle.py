"""The kinds and features of cycles, and the space that they form."""

import math

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.curves import residual
from tests.geometry.support import START, applied
from tests.support import floats, refused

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


def test_a_cycle_needs_a_plane_and_not_its_name():
    with refused(TypeError, "expected a Plane, got 'elliptic'"):
        cv.Cycle("elliptic", 1, 0, 0, -1)


def test_a_signature_is_one_number(plane):
    with refused(ValueError, "sigma = -1, 0 or 1"):
        plane.cycle(1, 0, 1, 0).centre_for(np.array([0, 1]))


def test_a_kind_that_depends_on_symbols_is_refused():
    cycle = cv.Plane("elliptic", "symbolic").cycle(1, 0, 0, sp.Symbol("m", real=True))
    with refused(ValueError, "depends on the sign"):
        _ = cycle.kind


def test_the_kind_of_a_cycle_after_symbolic_turns(geometry):
    P = cv.Plane(geometry, "symbolic")
    assert applied(P.subgroup("K", 0.3), 15, P.cycle(*START)).kind == P.cycle(*START).kind


@pytest.mark.parametrize("tau", [-1, 0, 1])
def test_kisils_three_facts(geometry, tau):
    plane = cv.Plane(geometry, "symbolic")
    k, l, n, m, a, b, c = sp.symbols("k l n m a b c", real=True)
    cycle, line = plane.cycle(k, l, n, m), plane.cycle(0, a, b, c)

    # A line is orthogonal to a cycle just if it passes through the centre.
    u, v = cycle.centre_for(tau)
    assert sp.expand(cycle.product(line, tau) - k * (c - 2 * a * u - 2 * b * v)) == 0
    assert cycle.is_orthogonal(plane.cycle(0, a, b, 2 * a * u + 2 * b * v), tau)

    # Focal orthogonality, by its definition; and lines through the focus.
    other = plane.cycle(*sp.symbols("K L N M", real=True))
    weights = 2 * other.product(cycle, tau), -cycle.product(cycle, tau)
    height = weights[0] * n + weights[1] * other.coefficients[2]
    (solved,) = sp.solve(height, other.coefficients[3])
    assert cycle.is_focal_orthogonal(other.subs(other.coefficients[3], solved), tau)
    assert not cycle.is_focal_orthogonal(other, tau)
    u, v = cycle.focus_for(-tau)
    assert cycle.is_focal_orthogonal(plane.cycle(0, a, b, 2 * a * u + 2 * b * v), tau)
    assert not cycle.is_focal_orthogonal(plane.cycle(0, a, b, 2 * a * u + 2 * b * v + 1), tau)

    g = plane.sl2([[a, b], [c, (1 + b * c) / a]])
    assert sp.expand(g(cycle).product(g(other), tau) - cycle.product(other, tau)) == 0


def test_the_three_foci_of_a_parabola():
    parabola = cv.Plane("parabolic", "symbolic").cycle(*sp.symbols("k l n m", real=True))
    (focus,), vertex = parabola.foci, parabola.vertex
    foot = vertex[0], 2 * vertex[1] - focus[1]
    for tau, point in (1, focus), (0, vertex), (-1, foot):
        assert sp.simplify(sp.Matrix(parabola.focus_for(tau)) - sp.Matrix(point)).is_zero_matrix
    assert foot in parabola.directrix


def test_products_and_pencils(plane):
    first, second = plane.cycle(1, 2, 3, 4), plane.cycle(2, 0, -1, 5)
    assert [first.product(second, tau) for tau in (-1, 0, 1)] == [19, 13, 7]
    assert first.product(second) == 13 - 6 * plane.sigma
    assert first.pencil(second, 0.5).coefficients == plane.cycle(1.5, 1, 1, 4.5).coefficients
    assert first.pencil(second, np.array([0, 1, 2])) == [first, second, plane.cycle(3, -2, -5, 6)]
    for attempt in (
        lambda: first.product(second, 2),
        lambda: plane.cycle(0, 1, 1, 1).centre_for(1),
    ):
        with refused(ValueError, "expected"):
            attempt()
