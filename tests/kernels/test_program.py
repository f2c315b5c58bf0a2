"""A formula gives the same on floats, in NumPy, in machine code and on wide numbers, accurately."""

import contextlib
import os

import mpmath
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal

import cayleyviz as cv
from tests.support import ELLIPTIC, closed_form, run_python, units

MATRIX = [[2, 3], [5, 8]]
each_path = pytest.mark.parametrize(
    "count", [1, 20_000, 300_000], ids=["few", "one-thread", "threads"]
)


def mapped_among(count, g, points):
    """Map points in an array long enough for some path, and return its last copy of them."""
    return g(np.tile(points, (count // len(points) + 1, 1)))[-len(points) :]


def one_by_one(g, points):
    images = np.full(points.shape, np.nan)
    for k, point in enumerate(points.tolist()):
        with contextlib.suppress(cv.CayleyvizError):
            images[k] = g(point)
    return images


def test_compiled_loops_change_no_result(rng):
    v = cv.lst_to_clifford(rng.normal(size=(200_000, 2)), units([1, 1], "numeric"))
    assert (v * v).grades() == (0,)
    assert (ELLIPTIC.subgroup("N", 1)(np.ones((200_000, 2), np.longdouble)) == [2, 1]).all()


@pytest.mark.parametrize("what", ["image", "jacobian", "field", "curvature", "maps"])
def test_every_way_gives_the_same(what, rng):
    """One extreme point sends its whole block to wide numbers; a pole alone sends none."""
    plane = cv.Plane("hyperbolic")
    g, K = plane.cayley() @ plane.sl2(MATRIX), plane.subgroup
    function = {
        "image": g,
        "jacobian": g.jacobian,
        "field": lambda x: plane.vector_field("K", x, "cayley"),
        "curvature": lambda x: plane.curvature("K", x),
        "maps": lambda x: (g @ K("K", np.array(x)[..., 0]))(x),
    }[what]
    points = rng.normal(size=(40, 2))
    floats = np.array([function(point) for point in points.tolist()])
    assert_allclose(function(points), floats, rtol=1e-13 if what == "maps" else 0)
    assert_array_equal(function(np.vstack([points, [1e-300, 1e-310]]))[:-1], function(points))
    assert_array_equal(mapped_among(300_000, function, points), function(points))


@each_path
def test_poles_and_non_finite_input(count, geometry):
    plane = cv.Plane(geometry)
    special = [0, 1, -1, 0.5, -1.6, -0.6, 1e-200, 1e200, -1e155, np.nan, np.inf, -np.inf]
    points = np.array([(u, v) for u in special for v in special])
    maps = [plane.sl2(MATRIX), plane.sl2([[0, -1], [1, 0]]), plane.subgroup("N", 2)]
    for g in (*maps, plane.cayley("cayley-alt")):
        plain, fast = g(points), mapped_among(count, g, points)
        assert_array_equal(np.isnan(fast), np.isnan(plain))
        finite = np.isfinite(plain).all(axis=1)
        assert_array_equal(one_by_one(g, points)[finite], plain[finite])
        size = np.maximum(abs(plain[finite]).max(axis=1, keepdims=True), 1e-300)
        assert abs((fast[finite] - plain[finite]) / size).max() < 1e-13
    assert np.isnan(maps[0](np.array([-1.6, 0]))).all()


@each_path
def test_error_is_rounding_times_the_condition_number(count, geometry, rng):
    plane = cv.Plane(geometry)
    near = 10.0 ** rng.uniform(-12, 0, 60)
    v = rng.normal(size=60) * (near if geometry == "elliptic" else 1)
    u = -1.6 + near + (v if geometry == "hyperbolic" else 0)
    points = np.vstack([np.column_stack([u, v]), 10 ** rng.uniform(-9, 9, (60, 2))])
    images = mapped_among(count, plane.sl2(MATRIX), points)

    def exact(a, b, c, d, u, v):
        return mpmath.matrix(closed_form(plane.sigma, [[a, b], [c, d]], u, v))

    with mpmath.workdps(50):
        for point, image in zip(points.tolist(), images.tolist(), strict=True):
            inputs = [mpmath.mpf(z) for z in (2, 3, 5, 8, *point)]
            truth, step = exact(*inputs), mpmath.mpf(10) ** -30
            nudged = ([z * (1 + step * (i == k)) for i, z in enumerate(inputs)] for k in range(6))
            sensitivity = sum(mpmath.norm(exact(*other) - truth) for other in nudged) / step
            # Eight roundings, of half an epsilon each, lie between an input and the result.
            assert mpmath.norm(mpmath.matrix(image) - truth) <= 4 * 2**-52 * sensitivity


@each_path
@pytest.mark.parametrize(
    "prepare",
    [
        lambda a: a,
        lambda a: a.astype(np.float32),
        lambda a: a.astype(">f8"),
        lambda a: np.repeat(a.astype(float), 2, axis=1)[::-1, ::2],
        lambda a: np.asfortranarray(a, float),
        lambda a: a.astype(float)[None, :, None],
        lambda a: a[:0],
    ],
    ids=["integer", "float32", "big-endian", "strided", "fortran", "nested", "empty"],
)
def test_kinds_of_array(count, prepare, rng):
    points = prepare(rng.integers(-50, 50, (count, 2)))
    points.flags.writeable = False
    before = points.copy()
    images = cv.Plane("elliptic").sl2(MATRIX)(points)
    assert (images.shape, images.dtype) == (points.shape, np.float64)
    expected = np.stack(closed_form(-1, MATRIX, *np.moveaxis(points.astype(float), -1, 0)), -1)
    assert_allclose(images, expected, rtol=1e-11, atol=1e-15)
    assert_array_equal(points, before)


@each_path
@pytest.mark.parametrize("metric", [[[0, 1], [1, 0]], [[2, 0], [0, 0.5]], [[1, 1], [0, 3]]])
def test_other_metrics_of_the_plane(count, metric, rng):
    points = rng.uniform(1, 2, (50, 2))
    e = units(metric, "numeric")
    images = mapped_among(count, lambda a: cv.clifford_moebius_map(0, 1, 1, 0, a, e), points)
    assert_allclose(images, points / np.einsum("ni,ij,nj->n", points, metric, points)[:, None])


def test_nowhere_to_keep_compiled_code():
    # Left with NUMBA_CACHE_DIR alone, and that unset, numba is where a read-only system puts it.
    code = """
from numba.core import caching
caching.CacheImpl._locator_classes = [
    locator for locator in caching.CacheImpl._locator_classes if "UserProvided" in locator.__name__
]
import numpy as np, cayleyviz as cv
g = cv.Plane("elliptic").subgroup("N", 2)
print(g(g(np.ones((1_000_000, 2)))).mean(axis=0))
"""
    environment = {key: value for key, value in os.environ.items() if key != "NUMBA_CACHE_DIR"}
    assert run_python("-c", code, env=environment) == "[5. 1.]\n"
