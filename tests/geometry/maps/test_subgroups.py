"""One-parameter subgroups, their fields, and Iwasawa's factors."""

import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import VIEWS, closed_form, floats, refused, t, x, y

GENERATORS = [[[1, 2], [3, -1]], [[1, -2], [3, -1]], [[2, -4], [1, -2]], [[-0.5, 0], [3, 0.5]]]


@pytest.mark.parametrize("generator", GENERATORS)
def test_any_generator_gives_its_matrix_exponential(generator, plane):
    g = plane.subgroup(generator, 1 / 3)
    expected = closed_form(plane.sigma, scipy.linalg.expm(np.array(generator) / 3), 0.3, 0.9)
    assert_allclose(floats(g([0.3, 0.9])), expected, rtol=1e-12)
    assert plane.subgroup(generator, 0.25) @ plane.subgroup(generator, 0.5) == plane.subgroup(
        generator, 0.75
    )


@pytest.mark.parametrize("view", VIEWS)
def test_field_of_a_generator_is_the_derivative_of_its_operator(view, geometry):
    plane = cv.Plane(geometry, "symbolic")
    to_view = plane.cayley(view, scale=2)
    action = (to_view @ plane.subgroup(GENERATORS[2], t) @ to_view.inverse())([x, y])
    field = plane.vector_field(GENERATORS[2], [x, y], view, scale=2)
    assert [sp.expand(part.diff(t).subs(t, 0)) for part in action] == field


@pytest.mark.parametrize(
    "matrix", [[[2, 3], [5, 8]], [[-1, 0], [0, -1]], [[0, -3], [2, 0]], [[1, 0], [7, 1]]]
)
def test_iwasawa_factors_multiply_back(matrix, plane):
    a, n, k = plane.sl2(matrix).iwasawa()
    assert a @ n @ k == plane.sl2(matrix)
    assert [a, n, k] == [
        plane.subgroup(name, g.parameter) for name, g in zip("ANK", (a, n, k), strict=True)
    ]


def test_iwasawa_recovers_the_parameters(geometry):
    plane, times = cv.Plane(geometry), np.array([[0.3, -2], [1.5, 0], [-2.5, 3]])
    a, n, k = (plane.subgroup(name, row) for name, row in zip("ANK", times, strict=True))
    assert_allclose([g.parameter for g in (a @ n @ k).iwasawa()], times, atol=1e-14)


def test_a_quarter_turn_has_a_pole_at_the_origin(plane):
    assert np.isnan(plane.subgroup("K", np.array([np.pi / 2]))([0, 0])).all()
    quarter = sp.pi / 2 if plane.backend == "symbolic" else np.pi / 2
    with refused(ZeroDivisionError, "finite"):
        plane.subgroup("K", quarter)([0, 0])


def test_parameters_broadcast_against_points(plane):
    g = plane.subgroup("N", np.arange(3)[:, None])
    assert g(np.zeros((4, 2)))[..., 0].tolist() == [[0] * 4, [1] * 4, [2] * 4]
    assert g.jacobian([1, 1]).shape == (3, 1, 2, 2)
    assert g.to("symbolic").to("numeric") == cv.Plane(plane.geometry).subgroup("N", g.parameter)
