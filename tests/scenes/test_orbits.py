"""The scene of a subgroup's orbits."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import cayleyviz as cv


def drawn(ax):
    return np.vstack([line.get_xydata() for line in ax.lines])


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
