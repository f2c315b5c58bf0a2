"""Scenes of a subgroup's orbits and of its vector field."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import each_panel, ginac_function


def drawn(ax):
    return np.vstack([line.get_xydata() for line in ax.lines])


@each_panel
def test_arrows_follow_ginacs_field(row, ax):
    cv.plot_field(row["geometry"], row["subgroup"], row["view"], ax, window=(-2, 2, -1, 2))
    (arrows,) = (c for c in ax.collections if isinstance(c, Quiver))
    field, drawn = ginac_function(row["field"])(0, arrows.X, arrows.Y), np.c_[arrows.U, arrows.V]
    expected = field / np.hypot(*field.T)[:, None] ** (2 / 3)
    assert len(drawn) > 250
    assert_allclose(drawn / abs(drawn).max(), expected / abs(expected).max(), atol=1e-4)


def test_the_field_of_any_generator(ax):
    cv.plot_field("p", [[0, -2], [0, 0]], ax=ax)
    (arrows,) = (c for c in ax.collections if isinstance(c, Quiver))
    assert (arrows.U < 0).all()
    assert not arrows.V.any()


def test_own_starts_and_window(ax):
    cv.plot("elliptic", "K", ax=ax, starts=[(0, 2)], window=(-1, 1, 0, 3))
    assert ax.get_xlim() + ax.get_ylim() == (-1, 1, 0, 3)
    assert_allclose(np.hypot(*(drawn(ax) - (0, 1.25)).T), 0.75)


def test_hyperbolic_masks(ax):
    assert drawn(cv.plot("h", "K", ax=ax, window=(-3, 3, -3, 3)))[:, 1].min() >= 0
    u, v = drawn(cv.plot("h", "A", "cayley", Figure().add_subplot())).T
    assert (v**2 - u**2).max() <= 1.001 + 1e-12
    below = cv.plot("h", "N", ax=Figure().add_subplot(), starts=(0, -2), window=(-3, 3, -3, 3))
    assert set(drawn(below)[:, 1]) == {-2}


@pytest.mark.parametrize("generator", [[[1, 2], [3, -1]], [[1, 2], [0, -1]], [[0, 2], [0, 0]]])
def test_any_generator_gets_a_full_picture(generator, ax):
    assert len(cv.plot("elliptic", generator, "cayley", ax).lines) >= 8


def test_the_shades_of_elliptic_k_orbits_follow_their_size(ax):
    lines = cv.plot("elliptic", "K", ax=ax, window=(-20, 20, -1, 20)).lines[1:]
    assert [round(line.get_ydata().max()) for line in lines] == [16, 8, 5, 4, 3, 2, 1]
    assert all(ax.collections[0].zorder < line.zorder for line in lines)  # above the boundary
