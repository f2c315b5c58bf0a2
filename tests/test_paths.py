"""Distances, arcs, geodesic polygons and their fills, and the space of cycles."""

import math
import pickle

import matplotlib.path
import mpmath
import numpy as np
import pytest
import sympy as sp
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import cayleyviz as cv
from tests.support import refused

P = cv.Plane("elliptic")
DISK = P.cycle_about(0, 1)


@pytest.mark.parametrize(
    ("p", "q"),
    [(0.3 + 0.4j, 0.3 + 1e-12 + 0.4j), (1e-12j, 2 + 1e-12j), (1e-200j, 1e-200 + 2e-200j)],
)
def test_distances_in_the_half_plane(p, q):
    with mpmath.workdps(60):
        expected = mpmath.acosh(1 + abs(mpmath.mpc(p) - q) ** 2 / 2 / p.imag / q.imag)
    assert P.distance(p, q) == pytest.approx(float(expected), rel=1e-14, abs=0)


def test_distances_in_the_disk(backend):
    plane = cv.Plane("elliptic", backend)
    disk, r = plane.cycle_about(0, 1), 1 - sp.Rational(1, 2**40)
    assert float(plane.distance(0, r, disk)) == pytest.approx(math.log(2**41 - 1), rel=1e-13)
    assert plane.distance(0, 1j, disk) == plane.distance(1j, math.inf) == math.inf
    assert float(plane.distance(2, math.inf, disk)) == pytest.approx(math.log(3))
    assert plane.distance(1, 1, disk) == 0
    lengths = plane.distance(0, np.array([0.5j, 1, 2]), disk)
    np.testing.assert_allclose(lengths, [math.log(3), math.inf, math.nan])
    with refused(ValueError, "one side"):
        plane.distance(0, 2, disk)
    with refused(ValueError, "two sides"):
        plane.distance(1, 2, plane.cycle_about(0, 0))


def test_points_on_opposite_sides_have_no_distance_even_along_a_null_line(plane):
    p, q = [0, 1], [2 * plane.sigma, -1]
    with refused(ValueError, "one side"):
        plane.distance(p, q)
    np.testing.assert_array_equal(plane.distance(np.array([p, q]), p), [0, math.nan])
    for k in (1, -1):
        assert plane.distance(math.inf, math.inf, plane.cycle(k, 0, 2, 1)) == 0


def test_distances_are_kept_by_maps(plane):
    p, q, axis = [0.25, 1], [1, 1.5], plane.cycle(0, 0, 1, 0)
    root = math.sqrt((0.75**2 - plane.sigma * 0.25) / 6)
    expected = 2 * [math.asinh(root), root, math.asin(root)][plane.sigma + 1]
    for g in (plane.subgroup("N", 1), plane.cayley("cayley-alt") @ plane.sl2([[2, 3], [0.3, 1]])):
        assert float(plane.distance(g(p), g(q), g(axis))) == pytest.approx(expected)


def test_distances_in_the_hyperbolic_plane(backend):
    plane = cv.Plane("hyperbolic", backend)
    assert complex(plane.distance([0, 1], [0, 2])) == pytest.approx(1j * math.log(2))
    with refused(ValueError, "geodesic"):
        plane.distance([0, 1], [5, 1])
    lengths = plane.distance([0, 1], [[0, 2], [5, 1], [1, 2], [2, 1]])
    np.testing.assert_allclose(lengths, [1j * math.log(2), math.nan, 0, math.pi])


def test_a_symbolic_distance():
    h = sp.Symbol("h", positive=True)
    length = cv.Plane("elliptic", "symbolic").distance([0, 1], [0, h])
    assert float(length.subs(h, 3)) == pytest.approx(math.log(3))


def test_an_arc_holds_its_middle_point(plane):
    arc = plane.arc((-1, 1), (0, 1.5), (1, 1))
    (piece,) = arc.trace().pieces
    assert arc.vertices == [(-1, 1), (1, 1)] == list(map(tuple, piece[[0, -1]]))
    assert arc.cycles == [plane.cycle_through((-1, 1), (0, 1.5), (1, 1))]
    assert all(tuple(x) in arc.cycles[0].to("numeric") for x in piece)
    assert piece[:, 1].min() == 1
    assert pickle.loads(pickle.dumps(arc)) == arc
    rest = plane.arc((0, 1.5), (-1, 1), (1, 1)).trace()
    assert np.vstack(rest.pieces)[:, 1].min() < 1
    with refused(ValueError, "three points"):
        plane.arc(0, 0, 1)


def test_an_image_through_infinity(plane):
    arc = plane.arc((-1, 0), (0, 0), (2, 0))
    image = plane.sl2([[0, -1], [1, 0]])(arc)
    ends = [piece[[0, -1], 0] for piece in image.trace().pieces]
    assert np.ravel(ends) == pytest.approx([1, 3, -3, -0.5])
    assert image.cycles[0].kind == "line"


def test_geodesic_polygons(backend):
    plane = cv.Plane("elliptic", backend)
    ideal = plane.polygon([-1, 1, math.inf])
    assert ideal.vertices == [(-1, 0), (1, 0), math.inf]
    assert ideal.cycles == [
        plane.cycle_about(0, 1),
        plane.cycle(0, 1, 0, 2),
        plane.cycle(0, 1, 0, -2),
    ]
    assert np.vstack(ideal.trace().pieces)[:, 1].min() == 0
    disk, corners = plane.cycle_about(0, 1), [0, 0.5, 0.25 + 0.5j]
    triangle = plane.polygon(corners, disk)
    assert all(side.is_orthogonal(disk) for side in triangle.cycles)
    assert [side.kind for side in triangle.cycles] == ["line", "circle", "line"]
    (piece,) = triangle.trace().pieces
    assert abs(piece @ [1, 1j]).max() < 0.56
    assert pickle.loads(pickle.dumps(ideal)).vertices == ideal.vertices
    for vertices, message in (
        ([1j, -1j, 2j], "one side"),
        ([1j, 1j, 2], "differ"),
        ([1j, 2], "three"),
    ):
        with refused(ValueError, message):
            plane.polygon(vertices)


def test_the_backends_agree_on_a_path():
    def tile(backend):
        plane = cv.Plane("elliptic", backend)
        return plane.cayley()([plane.polygon([1j, 2 + 1j, math.inf])])

    assert cv.compare_backends(tile)


def painted(draw, points):
    """Tell which points of the window ±3 come out red."""
    figure = Figure(figsize=(3, 3), dpi=100)
    draw(ax=figure.add_axes((0, 0, 1, 1)), window=(-3, 3, -3, 3), facecolor="red", lw=0)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    rows, columns = (150 - 50 * points.imag).astype(int), (150 + 50 * points.real).astype(int)
    return np.asarray(canvas.buffer_rgba())[rows, columns, 1] < 128


MAPS = {
    "itself": P.subgroup("N", 0),
    "to the disk": P.cayley(),
    "inside out": P.sl2([[0, 1], [1, -2j]]),
    "a side through infinity": P.sl2([[0, 1], [1, -1 - 1j]]),
    "a vertex to infinity": P.sl2([[0, 1], [1, -1]]),
    "reflected": P.reflection(P.cycle_about(0.3 + 1.5j, 1)),
    "mirrored": P.reflection(P.cycle(0, 1, 1, 0)),
    "over the window": P.sl2([[100, -300j], [0, 1]]),
    "beside the window": P.subgroup("N", 100),
}


@pytest.mark.parametrize("g", MAPS.values(), ids=MAPS)
@pytest.mark.parametrize("order", [1, -1])
def test_a_fill_goes_with_the_inside(g, order, rng):
    points = rng.uniform(-2.9, 2.9, (400, 2)) @ [1, 1j]
    near = g.inverse()(points + 0.04 * np.array([[0], [1], [-1], [1j], [-1j]]))
    triangle, circle = P.polygon([-1, 1, math.inf][::order]), P.cycle_about(1.5j, 1)
    for figure, inside in [
        (triangle, (abs(near) > 1) & (abs(near.real) < 1) & (near.imag > 0)),
        (circle, abs(near - 1.5j) < 1),
    ]:
        red = painted(lambda x=figure, **style: cv.plot_image(g, x, **style), points)
        assert red[inside.all(axis=0)].all()
        assert not red[~inside.any(axis=0)].any()


def test_one_colour_each():
    things = [DISK, P.cycle(0, 0, 1, 0), P.polygon([1j, 2, 3]), P.arc(0, 1j, 1)]
    ax = cv.plot_cycle(things, Figure().add_subplot(), facecolor=["r", "k", "b", "k"], alpha=0.5)
    fills = ax.collections[0]
    assert fills.get_facecolor().tolist() == [[1, 0, 0, 0.5], [0, 0, 1, 0.5]]
    assert matplotlib.path.Path.contains_point(fills.get_paths()[0], (0.1, 0.2))
    assert ax.get_xlim()[0] < -1 < 3 < ax.get_xlim()[1] < 4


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
