"""Maps and cycles of the elliptic plane, against the same jobs done by hand in a peer."""

import math
from functools import partial

import clifford
import numpy as np
from numpy.testing import assert_allclose

import cayleyviz as cv
from benchmarks.tables import COMPARISON, print_comparison, start_table
from benchmarks.timing import race

PLANE = cv.Plane("elliptic")
MATRIX = [[2, 3], [5, 8]]


def run(settings):
    def compare(work, ours, peer, theirs):
        our_seconds, their_seconds = race(settings, ours, theirs)
        print_comparison(work, our_seconds, peer, their_seconds)

    start_table("Geometry", COMPARISON)
    for work, ours, theirs in with_matrices():
        compare(work, ours, "`clifford`, with 2×2 matrices", theirs)
    for work, ours, theirs in with_conformal_model():
        compare(work, ours, "`clifford`, in Cl(3, 1)", theirs)
    for work, ours, theirs in with_complex_arrays(settings.size(10**6)):
        compare(work, ours, "NumPy's complex numbers", theirs)


# Each function below checks a job's answers, and yields its name, our call and the peer's.


def with_matrices():
    g = PLANE.sl2(MATRIX)
    h = PLANE.cayley() @ PLANE.subgroup("K", 0.3)
    e0, e1 = (unit.native for unit in PLANE.units)
    (a, b), (c, d) = native_entries(g)
    (p, q), (r, s) = native_entries(h)

    def image():
        v = 0.3 * e0 + 0.4 * e1
        return ((a * v + b) * (c * v + d).inv()).value[1:3]

    assert_allclose(g([0.3, 0.4]), image())
    yield "`g([u, v])`", lambda: g([0.3, 0.4]), image

    def product():
        return [[a * p + b * r, a * q + b * s], [c * p + d * r, c * q + d * s]]

    assert g @ h == cv.Moebius(PLANE, [[cv.from_native(x) for x in row] for row in product()])
    yield "`g @ h`", lambda: g @ h, product


def native_entries(g):
    zero = 0 * PLANE.units[0]  # puts a scalar entry into the plane's algebra
    return [[(entry + zero).native for entry in row] for row in g.matrix]


def with_conformal_model():
    """There a cycle is the vector k o + l e1 + n e2 + m ∞/2, and a map is a rotor."""
    e1, e2, plus, minus = (1.0 * e for e in clifford.Layout([1, 1, 1, -1]).basis_vectors_lst)
    infinity = minus + plus
    origin = (minus - plus) / 2
    generator_of_k = plus * e1

    def as_cycle(vector):
        k = -(vector | infinity)[()]
        l, n = vector.value[1:3]
        m = -2 * (vector | origin)[()]
        return PLANE.cycle(k, l, n, m)

    def assert_same_cycle(ours, vector):
        found = np.array(ours.coefficients)
        expected = np.array(as_cycle(vector).coefficients)
        assert_allclose(found / found[0], expected / expected[0])

    cycle = PLANE.cycle(1, 0.5, 2, 1)
    vector = origin + 0.5 * e1 + 2 * e2 + infinity / 2

    def turn(t):
        return math.cos(t) + math.sin(t) * generator_of_k

    assert_same_cycle(PLANE.subgroup("K", 0.3)(cycle), turn(0.3) * vector * ~turn(0.3))
    yield "`plane.subgroup`", lambda: PLANE.subgroup("K", 0.3), lambda: turn(0.3)

    g = PLANE.subgroup("N", 3) @ PLANE.subgroup("K", 0.3)
    rotor = (1 + 3 * infinity * e1 / 2) * turn(0.3)
    assert_same_cycle(g(cycle), rotor * vector * ~rotor)
    yield "`g(cycle)`", lambda: g(cycle), lambda: rotor * vector * ~rotor

    corners = (0, 1), (2, 0.5), (3, 7)

    def through_corners():
        a, b, c = (u * e1 + v * e2 + (u * u + v * v) / 2 * infinity + origin for u, v in corners)
        return (a ^ b ^ c).dual()

    assert_same_cycle(PLANE.cycle_through(*corners), through_corners())
    yield "`plane.cycle_through`", lambda: PLANE.cycle_through(*corners), through_corners

    def centre():
        return vector.value[1:3] / -(vector | infinity)[()]

    assert_allclose(cycle.centre, centre())
    yield "`cycle.centre`", lambda: cycle.centre, centre


def with_complex_arrays(rows):
    rng = np.random.default_rng(0)
    points = rng.normal(size=(rows, 2))
    times = rng.normal(size=rows)
    z = points.view(complex)[:, 0]

    def assert_same_points(pairs, numbers):
        assert_allclose(pairs @ [1, 1j], numbers, rtol=1e-9)

    def our_turned():
        return PLANE.subgroup("K", times)(points)

    def turned():
        cos, sin = np.cos(times), np.sin(times)
        return (cos * z + sin) / (cos - sin * z)

    assert_same_points(our_turned(), turned())
    yield "An array of 10⁶ K maps", our_turned, turned

    def derivative():
        return 1 / (5 * z + 8) ** 2

    jacobian = partial(PLANE.sl2(MATRIX).jacobian, points)
    assert_same_points(jacobian()[..., 0], derivative())
    yield "`g.jacobian`, 10⁶ points", jacobian, derivative

    def field():
        return 1 + z * z

    our_field = partial(PLANE.vector_field, "K", points)
    assert_same_points(our_field(), field())
    yield "`vector_field`, 10⁶ points", our_field, field
