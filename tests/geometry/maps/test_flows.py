"""Real powers of maps, and generators that are not real."""

import numpy as np
import pytest
import scipy.linalg
import sympy as sp

import cayleyviz as cv
from tests.support import ELLIPTIC, refused, t

MATRICES = {
    "elliptic": [[1, -2], [1, 0]],
    "half turn": [[0, -1], [1, 0]],
    "parabolic": [[-1, 0], [3, -1]],
    "hyperbolic": [[-2, 1], [1, -1]],
    "stretch": [[10**12, 1], [0, 1]],
    "identity": [[2, 0], [0, 2]],
    "loxodromic": [[2, 0.5j], [1, 1]],
    "a real trace": [[2 + 0.5j, 1.25], [-1, 2 - 0.5j]],
    "a real trace of 2 and more": [[1 + 0.5j, 1], [0.5j, 1]],
    **{f"{x} off": [[1, 1], [x, 1 + x]] for x in (1e-7, -1e-7, 1e-14, -1e-14, 1e-9j, 1e-9 + 0.1j)},
}


@pytest.mark.parametrize("matrix", MATRICES.values(), ids=MATRICES)
def test_powers_form_a_flow(geometry, matrix):
    g = cv.Plane(geometry).sl2(matrix)
    points = np.array([[0.3, 0.1], [-2.5, 0.7]])
    for first, second in [(0.25, 0.75), (-0.3, 2.3), (0.1, 0.25)]:
        together = (g**first @ g**second)(points)
        assert together == pytest.approx((g ** (first + second))(points), rel=2e-11)
    assert (g ** np.array([[0, 0.5, 1]]))(points[0])[0, 2] == pytest.approx(g(points[0]), rel=2e-11)


@pytest.mark.parametrize("name", ["elliptic", "parabolic", "hyperbolic", "loxodromic", "half turn"])
def test_exact_powers(geometry, name):
    matrix = [[3 + 4j, 1], [0, 5]] if name == "loxodromic" and geometry == "elliptic" else None
    g = cv.Plane(geometry, "symbolic").sl2(matrix or MATRICES[name])
    assert (g**t).subs(t, 1) == g
    assert cv.compare_backends(lambda backend: g.to(backend) ** 0.3)


def test_the_shorter_way_round(backend):
    plane, pi = cv.Plane("elliptic", backend), sp.pi
    assert plane.subgroup("K", 3 * pi / 4) ** 0.5 == plane.subgroup("K", -pi / 8)
    assert plane.sl2([[0, -1], [1, 0]]) ** 0.5 == plane.sl2([[0, 2], [-2, 0]]) ** 0.5
    assert (plane.sl2([[-4, 0], [0, 1]]) ** 0.5) in [plane.sl2([[z, 0], [0, 1]]) for z in (2j, -2j)]
    mirror = plane.reflection(plane.cycle_about(0, 1))
    assert mirror**3.0 == mirror
    for g in (mirror, cv.Plane("parabolic", backend).sl2([[-1, 0], [0, 1]])):
        with refused(ValueError, "mirrors"):
            g**0.5


def test_complex_generators_against_scipy(backend):
    plane, generator = cv.Plane("elliptic", backend), np.array([[0.2 + 1j, 1], [0.5j, -0.2 - 1j]])
    (a, b), (c, d) = scipy.linalg.expm(0.7 * generator)
    assert complex(plane.subgroup(generator, 0.7)(2j)) == pytest.approx((2j * a + b) / (2j * c + d))
    (p, q), (r, _) = generator
    assert complex(plane.vector_field(generator, 2j)) == pytest.approx(q + 4j * p + 4 * r)
    with refused(ValueError, "real generator"):
        plane.orbit_cycle(generator, 1j)


@pytest.mark.parametrize("time", [30, -30, 300])
def test_a_long_spiral(time):
    expected = np.exp(2 * (1 + 3j) * time)
    assert ELLIPTIC.subgroup([[1 + 3j, 0], [0, -1 - 3j]], time)(1 + 0j) == pytest.approx(
        expected, rel=1e-11, abs=0
    )


def test_a_spiral_is_smooth_and_ends_at_the_fixed_points(backend):
    plane = cv.Plane("elliptic", backend)
    view = plane.sl2([[1, 1], [-1, 1]])
    g = view @ plane.sl2([[1.2 + 1j, 0], [0, 1]]) @ view.inverse()
    pieces = plane.orbit(g, 0.5j, window=(-4, 4, -4, 4)).pieces
    assert [*pieces[0][0], *pieces[-1][-1]] == pytest.approx([1, 0, -1, 0], abs=1e-3)
    middles = np.vstack([(piece[1:] + piece[:-1]) / 2 for piece in pieces]) @ [1, 1j]
    times = np.linspace(-30, 30, 200_001)
    w = (0.5j - 1) / (0.5j + 1) * (1.2 + 1j) ** times
    truth = (w + 1) / (1 - w)
    assert max(abs(truth - z).min() for z in middles[abs(middles) < 2]) < 1.2e-3
