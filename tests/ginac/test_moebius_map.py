"""`clifford_moebius_map` in any dimension."""

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose, assert_array_equal

import cayleyviz as cv
from tests.support import floats, refused, units, x, y


def test_complex_entries_on_arrays(backend):
    e = units([-1, -1], backend)
    image = cv.clifford_moebius_map([[1, sp.cbrt(-1) * e[0]], [0, 1]], np.array([[1.0, 2]]), e)
    assert image == pytest.approx(np.array([[1.5 + 0.75**0.5 * 1j, 2]]))


@pytest.mark.parametrize("n", [1, 2, 3, 6, 10])
def test_inversion_in_the_unit_sphere(n, backend):
    point = np.arange(1, n + 1)
    image = cv.clifford_moebius_map(0, 1, 1, 0, point.tolist(), np.eye(n), backend=backend)
    assert_allclose(floats(image), point / (point @ point), rtol=1e-15)


def test_the_result_has_the_form_of_the_point(backend):
    e = units([-1, 1], backend, rl=2)
    shift = [[1, e[0]], [0, cv.dirac_ONE(2)]]
    assert cv.clifford_moebius_map(shift, (3, 4), e) == [4, 4]
    assert cv.clifford_moebius_map(M=shift, v=[3, 4], G=e.get_metric(), rl=2) == [4, 4]
    assert cv.clifford_moebius_map(shift, sp.Matrix([3, 4]), e).shape == (2, 1)
    assert cv.clifford_moebius_map(shift, sp.Matrix([[3, 4]]), list(e)).shape == (1, 2)
    assert_array_equal(cv.clifford_moebius_map(shift, np.ones((2, 1, 2), int), e), [[[2, 1]]] * 2)


def test_symbolic_point_with_a_bare_metric():
    image = cv.clifford_moebius_map(sp.Matrix([[0, 1], [1, 0]]), [x, y], cv.minkmetric())
    assert image == [x / (x**2 - y**2), y / (x**2 - y**2)]


def test_paravectors_as_in_ginac(backend):
    e = units([-1, 3], backend)
    shift = [[1, e[0]], [0, 1]]
    assert cv.clifford_moebius_map(shift, [1, 2, 3], e) == [1, 3, 3]
    assert cv.clifford_moebius_map(shift, [0, 2, 3], e) == [3, 3]
    assert cv.clifford_moebius_map(1, 1, 0, 1, [2, 3], e) == [1, 2, 3]
    assert_array_equal(cv.clifford_moebius_map(shift, np.array([[0, 2, 3]]), e), [[0, 3, 3]])


def test_one_unit_gives_complex_numbers(backend):
    z = (2 * (1 + 2j) + 1j) / ((1 + 2j) + 3)
    (i,) = e = units([-1], backend)
    assert floats(cv.clifford_moebius_map(2, i, 1, 3, [1, 2], e)) == pytest.approx([z.real, z.imag])


def test_poles(backend):
    e = units([1, -1], backend)
    with refused(ZeroDivisionError, "finite"):
        cv.clifford_moebius_map(0, 1, 1, 0, [2, 2], e)
    images = cv.clifford_moebius_map(0, 1, 1, 0, np.array([[2, 2], [2, 0], [np.inf, 0]]), e)
    assert_array_equal(images, [[np.nan] * 2, [0.5, 0], [np.nan] * 2])
    assert np.isnan(cv.clifford_moebius_map(1, 0, 0, 0, np.ones((1, 2)), e)).all()


@pytest.mark.parametrize("factor", [1e-100, 1, 1e100])
@pytest.mark.parametrize("count", [5, 5000])
def test_a_common_factor_and_rounding_residue_change_nothing(factor, count, rng):
    metric = rng.normal(size=(4, 4))
    e, points = units(metric.tolist(), "numeric"), rng.normal(size=(count, 4))
    p, q = rng.normal(size=(2, 4))
    first, second = cv.lst_to_clifford(p, e), cv.lst_to_clifford(q, e)
    matrix = [factor * entry for entry in (second, second * first + 1, 1, first)]
    shifted = points + p
    expected = q + shifted / np.einsum("ni,ij,nj->n", shifted, metric, shifted)[:, None]
    assert_allclose(cv.clifford_moebius_map(*matrix, points, e), expected, rtol=1e-8)
    assert_allclose(cv.clifford_moebius_map(*matrix, points[0].tolist(), e), expected[0], rtol=1e-8)


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_points_of_any_size(size, backend):
    image = cv.clifford_moebius_map(0, 1, 1, 0, np.array([3, 4]) * size, np.eye(2), backend=backend)
    assert_allclose(image, np.array([3, 4]) / 25 / size, rtol=1e-15)


@pytest.mark.parametrize(
    "points", [[1, 2], np.ones((3, 2)), np.ones((5000, 2))], ids=["one", "few", "many"]
)
def test_an_image_that_is_no_vector(points, backend):
    e = units([1, 1], backend)
    with refused(ValueError, "maps the point to a vector"):
        cv.clifford_moebius_map(1, e[0] * e[1], 0, 1, points, e)


@pytest.mark.parametrize(
    ("factor", "point"), [(1e100, [1e210, 1]), (1e-100, [1e-230, 1]), (1, [1, 1e13, 0])]
)
def test_the_identity_keeps_every_coordinate(factor, point):
    e = units([-1, -1], "numeric")
    for points in (point, np.tile(point, (3, 1)), np.tile(point, (3000, 1))):
        assert_allclose(cv.clifford_moebius_map(factor, 0, 0, factor, points, e), points, 1e-15)


def test_the_papers_signatures(backend):
    e, i, j = units([-1, 1], backend), cv.idx("i", 2), cv.idx("j", 2)
    metric = cv.indexed([[-1, 0], [0, 1]], i, j)
    assert cv.clifford_moebius_map([[1, e[0]], [0, 1]], [3, 4], metric, 0, True) == [4, 4]
    assert cv.clifford_moebius_map(1, e[0], 0, 1, [3, 4], metric, 0, True) == [4, 4]
    assert cv.clifford_moebius_map([[1, e[0]], [0, 1]], [3, 4], e, anticommuting=False) == [4, 4]
    lowered = cv.dirac_gamma(cv.varidx("mu", 3, True), backend=backend)
    assert cv.clifford_moebius_map(1, lowered[1], 0, 1, [1, 2, 3], lowered) == [1, 3, 3]


@pytest.mark.parametrize("count", [1, 2, 3])
def test_minkmetric_takes_its_dimension_from_the_points_not_their_number(count):
    images = cv.clifford_moebius_map(0, 1, 1, 0, [[1, 2]] * count, cv.minkmetric())
    assert_allclose(images, [[-1 / 3, -2 / 3]] * count)


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda e: cv.clifford_moebius_map(np.eye(3), [1, 2], e), ValueError, "2×2"),
        (lambda e: cv.clifford_moebius_map(np.eye(2), [1, 2, 3, 4], e), ValueError, "coordinates"),
        (lambda e: cv.clifford_moebius_map(np.eye(2), np.ones((2, 5)), e), ValueError, "shape"),
        (lambda e: cv.clifford_moebius_map(np.eye(2), [1, 2]), TypeError, "arguments"),
    ],
)
def test_bad_input_is_refused(call, kind, message, backend):
    e = units([1, 1], backend)
    with refused(kind, message):
        call(e)
