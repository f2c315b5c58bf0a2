"""Maps and cycles stay right when they are iterated, rescaled, or far from the origin."""

import functools
import math
import operator
import pickle
import random
from fractions import Fraction
from functools import reduce

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests import exact
from tests.support import closed_form, refused

FIBONACCI, START = [[2, 1], [1, 1]], (1, 0.5, 2, 1)


@pytest.fixture
def P(geometry):
    return cv.Plane(geometry)


def word(maps):
    return reduce(operator.matmul, maps)


def applied(g, times, thing):
    for _ in range(times):
        thing = g(thing)
    return thing


def close(expected, rel):
    return pytest.approx([float(x) for x in expected], rel=rel, abs=0)


@pytest.mark.parametrize("steps", [36, 999])
@pytest.mark.parametrize("start", [START, (1, 0.1, 0.7, 0), (0, 0.3, 0.7, 1.1)], ids=str)
def test_a_map_of_order_three_brings_a_cycle_back(P, start, steps):
    cycle = P.cycle(*start)
    for g in (P.sl2([[0, -1], [1, 1]]), P.subgroup("K", math.pi / 3)):
        back = applied(g, steps, cycle)
        assert (back.kind, back) == (cycle.kind, cycle)
        assert back != P.cycle(1, 5, 7, 3)
        assert not back.is_orthogonal(P.cycle(1, 5, 7, 3))


@pytest.mark.parametrize("view", ["direct", "cayley"])
@pytest.mark.parametrize("steps", [83, 1000])
def test_many_turns_of_a_cycle(P, steps, view):
    V, angle = P.cayley(view), steps * mpmath.mpf(0.3)
    cos, sin = float(mpmath.cos(angle)), float(mpmath.sin(angle))
    expected = exact.features(P.sigma, exact.cycle_image([[cos, sin], [-sin, cos]], START))
    turned = applied(V @ P.subgroup("K", 0.3) @ V.inverse(), steps, V(P.cycle(*START)))
    assert exact.features_of(V.inverse()(turned)) == close(expected, 1e-11)


@pytest.mark.parametrize("size", [1, 0.1])
@pytest.mark.parametrize("steps", [221, 540, 1000])
def test_powers_of_a_scaled_rotation(P, size, steps):
    h = word([P.sl2(size * np.array([[3, 4], [-4, 3]]))] * steps)
    rotation = P.subgroup("K", steps * math.atan2(4, 3))
    assert h == h == rotation
    angle = math.remainder(steps * math.atan2(4, 3), 2 * math.pi)
    assert [g.parameter for g in h.iwasawa()] == pytest.approx([0, 0, angle], abs=1e-12)
    assert_allclose(h.jacobian([0.2, 0.5]), rotation.jacobian([0.2, 0.5]), rtol=1e-10)
    assert_allclose(h([0.2, 0.5]), rotation([0.2, 0.5]), rtol=1e-10)


@pytest.mark.parametrize("n", [16, 17, 40, 1000])
def test_long_words_are_told_apart(P, n):
    F = P.sl2(FIBONACCI)
    g = word([F] * n)
    assert g == F**n == pickle.loads(pickle.dumps(g))
    assert g != P.subgroup("N", 1) @ g
    assert g != g @ P.subgroup("N", 1)
    assert g != g @ F
    assert g(P.cycle(*START)) != (g @ F)(P.cycle(*START))


def test_a_product_of_floats_equals_the_product_of_maps(P, rng):
    matrices = rng.normal(size=(12, 2, 2))
    assert P.sl2(reduce(np.matmul, matrices)) == word(map(P.sl2, matrices))


@pytest.mark.parametrize("matrix", [FIBONACCI, [[2.1, 0.7], [1.3, 1.1]]], ids=str)
def test_undoing_a_word_gives_the_identity_or_says_why_not(P, matrix):
    F, identity = P.cayley() @ P.sl2(matrix) @ P.cayley().inverse(), P.cayley("direct")
    for g in (f**n for f in (F, P.sl2(matrix)) for n in [*range(1, 30), 500]):
        assert g @ g.inverse() == identity == g.inverse() @ g
    with refused(ValueError, "lost to rounding"):
        word([P.sl2(matrix) ** 40] + [P.sl2(matrix).inverse()] * 40)


@pytest.mark.parametrize("t", [10, 100])
@pytest.mark.parametrize("generator", [[[1, 2], [3, -1]], [[1, 1e-9], [1e-9, -1]]], ids=str)
def test_after_a_long_flow(P, generator, t):
    g, (u, v) = P.subgroup(generator, t), map(mpmath.mpf, (0.3, 0.9))
    with mpmath.workdps(300):
        matrix = (a, b), (c, d) = mpmath.expm(t * mpmath.matrix(generator)).tolist()
        slope = [
            mpmath.diff(lambda x, k=k: closed_form(P.sigma, matrix, x, v)[k], u) for k in (0, 1)
        ]
        point, parameters = closed_form(P.sigma, matrix, u, v), [-mpmath.log(c * c + d * d) / 2]
        parameters += [a * c + b * d, mpmath.atan2(-c, d)]
        fractions = [[Fraction(str(x)) for x in row] for row in matrix]
    assert g([0.3, 0.9]) == close(point, 1e-12)
    assert [row[0] for row in g.jacobian([0.3, 0.9])] == close(slope, 1e-12)
    assert [factor.parameter for factor in g.iwasawa()] == close(parameters, 1e-12)
    expected = exact.features(P.sigma, exact.cycle_image(fractions, START))
    assert exact.features_of(g(P.cycle(*START))) == close(expected, 1e-11)


@pytest.mark.parametrize("t", [400, -400, 5000, np.array([1, 400, -900])], ids=str)
def test_dilations_beyond_the_range_of_floats(P, t):
    assert_allclose(P.subgroup("A", t).iwasawa()[0].parameter, t, rtol=1e-14)
    assert_allclose((P.subgroup("A", t) @ P.subgroup("A", 1 - t))([1, 1]), math.exp(2), rtol=1e-12)


def test_what_floats_cannot_hold_is_said(P):
    for t in (1e16, np.array([1, -1e16])):
        with refused(ValueError, "parameter t"):
            P.subgroup("K", t)
    with refused(ZeroDivisionError, "fits a float"):
        P.subgroup("A", 400)([1, 1])
    with refused(ValueError, "fits a float"):
        exact.features_of((P.sl2(FIBONACCI) ** 1000)(P.cycle(*START)))
    with refused(ValueError, "fits a float"):
        _ = P.subgroup("A", 5000).matrix


@pytest.mark.parametrize(("place", "size"), [(1e6, 1), (1e5, 0.01), (5e6, 0.1), (1e-9, 1e-15)])
def test_small_cycles_far_from_the_origin(P, place, size):
    def points(scale):
        return place + scale * size * np.array([(1, 0), (0.2, 0.5), (-1, 0.1)])

    cycle, truth = P.cycle_through(*points(1)), exact.through(P.sigma, points(1))
    assert exact.features_of(cycle) == close(exact.features(P.sigma, truth), 1e-14)
    assert cycle == P.cycle_through(*points(1)[::-1]) != P.cycle_through(*points(2))
    # Brought home by a shift, or blown up by an inversion beside it, it has lost nothing more.
    for matrix in ([[1, -place], [0, 1]], [[0, 1], [1, -place - 3 * size]]):
        expected = exact.features(P.sigma, exact.cycle_image(matrix, truth))
        found = exact.features_of(P.sl2(matrix)(cycle))
        assert found == close(expected, 100 * 2**-52 * place / size)


def test_concentric_circles_far_away_differ():
    P = cv.Plane("elliptic")
    first, second = (
        P.cycle_through(*(1e6 + r * np.array([(1, 0), (0, 1), (-1, 0)]))) for r in (1, 2)
    )
    assert (first.radius, second.radius) == (1, 2)
    assert P.cycle_about((1e6, 1e6), 1) == first != second


@pytest.mark.parametrize("n", [10, 30])
def test_a_ford_circle(n):
    P, (a, b, d) = cv.Plane("elliptic"), (int(sp.fibonacci(2 * n + k)) for k in (1, 0, -1))
    assert P.sl2([[a, b], [b, d]])(P.cycle(0, 0, 1, 2)).radius == pytest.approx(
        1 / (2 * b * b), 1e-15, 0
    )


LETTERS = [[[1, 1], [0, 1]], [[1, 0], [1, 1]], [[1.5, 0.25], [0.125, 0.75]], [[0, 1], [1, 0.5]]]
TURNS = [[[3, 4], [-4, 3]], [[0.5, -1.25], [1.25, 0.5]], [[0, -1], [1, 0]]]


@given(
    letters=st.sampled_from([LETTERS, TURNS]),
    length=st.integers(1, 1000),
    seed=st.integers(0, 2**32),
    unit=st.integers(-200, 200).map(lambda k: 2.0**k),
)
def test_random_words_against_fractions(geometry, letters, length, seed, unit):
    """The unit of length is anything: each matrix is conjugated by a dilation."""
    P = cv.Plane(geometry)
    scaled = [[[a, b * unit], [c / unit, d]] for (a, b), (c, d) in letters]
    maps, picks = (
        list(map(P.sl2, scaled)),
        random.Random(seed).choices(range(len(letters)), k=length),
    )
    whole = reduce(exact.times, ([[int(8 * x) for x in row] for row in letters[k]] for k in picks))
    (a, b), (c, d), scale = *whole, Fraction(unit)
    matrix, g = [[a, b * scale], [c / scale, d]], word(maps[k] for k in picks)
    point, start = [0.3 * unit, 0.1 * unit], (1 / unit, 0.5, 0.25, -2 * unit)
    cycle = P.cycle(*start)
    for k in reversed(picks):
        cycle = maps[k](cycle)
    assert cycle == g(P.cycle(*start))

    truth = [exact.real(x) for x in exact.image(P.sigma, matrix, point)]
    features = exact.features(P.sigma, exact.cycle_image(matrix, start))
    # Rotations may end near a pole, which magnifies the rounding that their steps gathered.
    rel = 1e-15 * length * (10 + float(max(map(abs, [*truth, *features])) / unit) ** 2)
    floor = 1e-300 if letters is LETTERS else rel * unit
    assert g(point) == pytest.approx([float(x) for x in truth], rel=rel, abs=floor)
    if abs(features[2]) > 1e-300:
        assert exact.features_of(cycle) == pytest.approx(
            [float(x) for x in features], rel=rel, abs=floor
        )


@pytest.mark.parametrize("n", [1, 12, 25])
def test_a_long_word_seen_in_a_disk(P, n):
    g, V = P.sl2(FIBONACCI) ** n, P.cayley()
    cycle = g(P.cycle(*START))
    assert exact.features_of((V @ g)(P.cycle(*START))) == pytest.approx(
        exact.features_of(V(cycle)), 1e-9
    )


def test_conversion_keeps_what_is_carried(P):
    g = P.sl2(FIBONACCI) ** 40
    cycle = g(P.cycle(*START))
    assert_allclose(np.array(g.to("symbolic").jacobian([0, 0.5]), float), g.jacobian([0, 0.5]))
    assert exact.features_of(cycle.to("symbolic")) == close(exact.features_of(cycle), 1e-14)
    assert cycle.to("symbolic").to("numeric") == cycle
    assert (
        P.sl2([[0.1, 0.2], [0.3, 0.4]]).to("symbolic").matrix[0][1]
        == sp.S(1) / 5 * cv.Plane(P.sigma, "symbolic").units[0]
    )


def test_the_kind_of_a_cycle_after_symbolic_turns(geometry):
    P = cv.Plane(geometry, "symbolic")
    assert applied(P.subgroup("K", 0.3), 15, P.cycle(*START)).kind == P.cycle(*START).kind


def test_a_swamped_verdict_is_refused(geometry):
    plane = cv.Plane(geometry)
    long = plane.sl2([[2, 1], [1, 1]]) ** 20
    g = long @ plane.sl2([[0, -1], [1, 0]]) @ long.inverse()
    for verdict in ("kind", "fixed_points"):
        with refused(ValueError, 'backend="symbolic"'):
            getattr(g, verdict)


def test_conjugates_of_long_words_keep_their_kind_or_are_refused(plane, rng):
    letters = [[[1, 1], [0, 1]], [[1, 0], [1, 1]], [[2, 1], [1, 1]], [[0, -1], [1, 0]]]
    kinds = {"parabolic": letters[0], "hyperbolic": letters[2], "elliptic": letters[3]}
    refusals = 0
    for _ in range(300):
        word = [letters[k] for k in rng.integers(0, 4, rng.integers(1, 41))]
        kind = rng.choice(list(kinds))
        (a, b), (c, d) = whole = functools.reduce(np.matmul, (np.array(x, object) for x in word))
        conjugate = whole @ kinds[kind] @ np.array([[d, -b], [-c, a]], object)
        h, model = functools.reduce(operator.matmul, map(plane.sl2, word)), plane.sl2(kinds[kind])
        try:
            g = h @ model @ h.inverse()
            assert g.kind == kind
            if kind != "parabolic" or plane.sigma:  # else a whole vertical line is fixed
                exact = cv.Plane(plane.sigma, "symbolic").sl2(conjugate)
                assert len(g.fixed_points) == len(exact.fixed_points)
        except cv.CayleyvizError as error:
            refusals += 1
            assert abs(conjugate).max() >= 1e4, error  # noqa: PT017
            assert 'backend="symbolic"' in str(error)  # noqa: PT017
    assert 0 < refusals < 150 if plane.backend == "numeric" else not refusals


def test_a_map_comes_back_from_a_view(geometry, rng):
    plane = cv.Plane(geometry)
    view = plane.cayley()
    for s, t in rng.uniform(-1, 1, (400, 2)):
        g = plane.subgroup("K", s) @ plane.subgroup("N", t)
        assert view.inverse() @ (view @ g @ view.inverse()) @ view == g


def test_any_three_points_of_a_parabola_give_it(rng):
    plane = cv.Plane("parabolic")
    for u in rng.normal(size=(400, 3)):
        assert plane.cycle_through(*zip(u, u * u, strict=True)) == plane.cycle(1, 0, 0.5, 0)
