"""Maps in the views that the Cayley transforms give."""

import pytest
import sympy as sp

import cayleyviz as cv
from tests import exact
from tests.geometry.support import FIBONACCI, START
from tests.support import x, y


@pytest.mark.parametrize(("view", "sign"), [("cayley", 1), ("cayley-alt", -1)])
def test_parabolic_scale(view, sign):
    scale = sp.Symbol("s", positive=True)
    image = cv.Plane("parabolic", "symbolic").cayley(view, scale=scale)([x, y])
    assert image == [x, y - scale + sign * scale * x**2]


@pytest.mark.parametrize("n", [1, 12, 25])
def test_a_long_word_seen_in_a_disk(numeric_plane, n):
    g, V = numeric_plane.sl2(FIBONACCI) ** n, numeric_plane.cayley()
    cycle = g(numeric_plane.cycle(*START))
    assert exact.features_of((V @ g)(numeric_plane.cycle(*START))) == pytest.approx(
        exact.features_of(V(cycle)), 1e-9
    )


def test_a_map_comes_back_from_a_view(geometry, rng):
    plane = cv.Plane(geometry)
    view = plane.cayley()
    for s, t in rng.uniform(-1, 1, (400, 2)):
        g = plane.subgroup("K", s) @ plane.subgroup("N", t)
        assert view.inverse() @ (view @ g @ view.inverse()) @ view == g
