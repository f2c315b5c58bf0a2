"""Long words of maps stay right, or are refused."""

import math
import operator
import pickle
import random
from fractions import Fraction
from functools import reduce

import mpmath
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests import exact
from tests.geometry.support import FIBONACCI, START, close
from tests.support import HYPERBOLIC, closed_form, refused

LETTERS = [[[1, 1], [0, 1]], [[1, 0], [1, 1]], [[1.5, 0.25], [0.125, 0.75]], [[0, 1], [1, 0.5]]]
TURNS = [[[3, 4], [-4, 3]], [[0.5, -1.25], [1.25, 0.5]], [[0, -1], [1, 0]]]


def word(maps):
    return reduce(operator.matmul, maps)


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
    g, word, point = HYPERBOLIC.sl2(matrix), HYPERBOLIC.cayley("direct"), (0.3, 0.4)

    def go_on():
        nonlocal word, point
        for _ in range(60):
            word, point = word @ g, exact.image(1, matrix, point)
            assert_allclose(word([0.3, 0.4]), np.array(point, float), rtol=1e-5)

    with refused(ValueError, "lost to rounding"):
        go_on()


@pytest.mark.parametrize("size", [1, 0.1])
@pytest.mark.parametrize("steps", [221, 540, 1000])
def test_powers_of_a_scaled_rotation(numeric_plane, size, steps):
    h = word([numeric_plane.sl2(size * np.array([[3, 4], [-4, 3]]))] * steps)
    rotation = numeric_plane.subgroup("K", steps * math.atan2(4, 3))
    assert h == h == rotation
    angle = math.remainder(steps * math.atan2(4, 3), 2 * math.pi)
    assert [g.parameter for g in h.iwasawa()] == pytest.approx([0, 0, angle], abs=1e-12)
    assert_allclose(h.jacobian([0.2, 0.5]), rotation.jacobian([0.2, 0.5]), rtol=1e-10)
    assert_allclose(h([0.2, 0.5]), rotation([0.2, 0.5]), rtol=1e-10)


@pytest.mark.parametrize("n", [16, 17, 40, 1000])
def test_long_words_are_told_apart(numeric_plane, n):
    F = numeric_plane.sl2(FIBONACCI)
    g = word([F] * n)
    assert g == F**n == pickle.loads(pickle.dumps(g))
    assert g != numeric_plane.subgroup("N", 1) @ g
    assert g != g @ numeric_plane.subgroup("N", 1)
    assert g != g @ F
    assert g(numeric_plane.cycle(*START)) != (g @ F)(numeric_plane.cycle(*START))


def test_a_product_of_floats_equals_the_product_of_maps(numeric_plane, rng):
    matrices = rng.normal(size=(12, 2, 2))
    assert numeric_plane.sl2(reduce(np.matmul, matrices)) == word(map(numeric_plane.sl2, matrices))


@pytest.mark.parametrize("matrix", [FIBONACCI, [[2.1, 0.7], [1.3, 1.1]]], ids=str)
def test_undoing_a_word_gives_the_identity_or_says_why_not(numeric_plane, matrix):
    F, identity = (
        numeric_plane.cayley() @ numeric_plane.sl2(matrix) @ numeric_plane.cayley().inverse(),
        numeric_plane.cayley("direct"),
    )
    for g in (f**n for f in (F, numeric_plane.sl2(matrix)) for n in [*range(1, 30), 500]):
        assert g @ g.inverse() == identity == g.inverse() @ g
    with refused(ValueError, "lost to rounding"):
        word([numeric_plane.sl2(matrix) ** 40] + [numeric_plane.sl2(matrix).inverse()] * 40)


@pytest.mark.parametrize("t", [10, 100])
@pytest.mark.parametrize("generator", [[[1, 2], [3, -1]], [[1, 1e-9], [1e-9, -1]]], ids=str)
def test_after_a_long_flow(numeric_plane, generator, t):
    g, (u, v) = numeric_plane.subgroup(generator, t), map(mpmath.mpf, (0.3, 0.9))
    with mpmath.workdps(300):
        matrix = (a, b), (c, d) = mpmath.expm(t * mpmath.matrix(generator)).tolist()
        slope = [
            mpmath.diff(lambda x, k=k: closed_form(numeric_plane.sigma, matrix, x, v)[k], u)
            for k in (0, 1)
        ]
        point, parameters = (
            closed_form(numeric_plane.sigma, matrix, u, v),
            [-mpmath.log(c * c + d * d) / 2],
        )
        parameters += [a * c + b * d, mpmath.atan2(-c, d)]
        fractions = [[Fraction(str(x)) for x in row] for row in matrix]
    assert g([0.3, 0.9]) == close(point, 1e-12)
    assert [row[0] for row in g.jacobian([0.3, 0.9])] == close(slope, 1e-12)
    assert [factor.parameter for factor in g.iwasawa()] == close(parameters, 1e-12)
    expected = exact.features(numeric_plane.sigma, exact.cycle_image(fractions, START))
    assert exact.features_of(g(numeric_plane.cycle(*START))) == close(expected, 1e-11)


@pytest.mark.parametrize("t", [400, -400, 5000, np.array([1, 400, -900])], ids=str)
def test_dilations_beyond_the_range_of_floats(numeric_plane, t):
    assert_allclose(numeric_plane.subgroup("A", t).iwasawa()[0].parameter, t, rtol=1e-14)
    assert_allclose(
        (numeric_plane.subgroup("A", t) @ numeric_plane.subgroup("A", 1 - t))([1, 1]),
        math.exp(2),
        rtol=1e-12,
    )


def test_what_floats_cannot_hold_is_said(numeric_plane):
    for t in (1e16, np.array([1, -1e16])):
        with refused(ValueError, "parameter t"):
            numeric_plane.subgroup("K", t)
    with refused(ZeroDivisionError, "fits a float"):
        numeric_plane.subgroup("A", 400)([1, 1])
    with refused(ValueError, "fits a float"):
        exact.features_of((numeric_plane.sl2(FIBONACCI) ** 1000)(numeric_plane.cycle(*START)))
    with refused(ValueError, "fits a float"):
        _ = numeric_plane.subgroup("A", 5000).matrix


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


def test_a_swamped_verdict_is_refused(geometry):
    plane = cv.Plane(geometry)
    long = plane.sl2([[2, 1], [1, 1]]) ** 20
    g = long @ plane.sl2([[0, -1], [1, 0]]) @ long.inverse()
    for verdict in ("kind", "fixed_points"):
        with refused(ValueError, 'backend="symbolic"'):
            getattr(g, verdict)
