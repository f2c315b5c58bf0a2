import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import cayleyviz as cv


@pytest.fixture
def ax():
    return Figure().add_subplot()


def drawn(ax):
    return np.vstack([line.get_xydata() for line in ax.lines])


def test_plot_uses_the_given_axes_and_changes_no_setting(ax, plane):
    before = dict(matplotlib.rcParams)
    assert cv.plot(plane, "n", view="cayley", ax=ax) is ax
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_aspect()) == ("u", "v", 1)
    assert ax.get_title() == f"N-orbits in the {plane.geometry} disk (Cayley)"
    assert dict(matplotlib.rcParams) == before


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


@pytest.mark.parametrize("kind", ["function", "polyline", "curve", "cycle"])
def test_image_of_the_users_curve(kind, ax):
    plane = cv.Plane("elliptic")
    line = plane.cycle(0, 0, 1, 2)  # v = 1, whose Cayley image is a circle about (0, 1/2)
    arguments = {
        "function": (lambda t: np.column_stack([t, 1 + 0 * t]), (-9, 9)),
        "polyline": ([(-9, 1), (9, 1)],),
        "curve": (line.trace((-9, 9, 0, 2)),),
        "cycle": (line,),
    }[kind]
    (piece,) = (
        line.get_xydata() for line in cv.plot_image(plane.cayley(), *arguments, ax=ax).lines
    )
    assert_allclose(np.hypot(*(piece - (0, 0.5)).T), 0.5)
    assert np.hypot(*((piece[1:] + piece[:-1]) / 2 - (0, 0.5)).T).min() > 0.5 - 6 / 4800


def test_image_of_a_grid(ax, plane):
    cv.plot_image(plane.subgroup("N", 1), grid=([0, 1], [0, 1, 2]), ax=ax)
    ends = [line.get_xydata()[[0, -1]].ravel().tolist() for line in ax.lines]
    assert ends == [[1, 0, 1, 2], [2, 0, 2, 2], [1, 0, 2, 0], [1, 1, 2, 1], [1, 2, 2, 2]]
    assert len(cv.plot_image(plane.cayley(), ax=Figure().add_subplot()).lines) >= 20


@pytest.mark.parametrize("coefficients", [(1, 50, 2, 1), (1, 50, 0, 2500), (0, 1, 1, 90)])
def test_a_cycle_is_found_wherever_it_lies(coefficients, plane, ax):
    assert cv.plot_cycle(plane.cycle(*coefficients), ax).lines


def test_a_cycle_joins_a_picture_without_disturbing_it(ax):
    cv.plot("elliptic", "K", ax=ax)
    before = ax.get_title(), ax.get_xlim(), len(ax.lines) + 1
    cv.plot_cycle(cv.Plane("elliptic").cycle(1, 0, 2, 3), ax)
    assert (ax.get_title(), ax.get_xlim(), len(ax.lines)) == before


def test_the_default_grid_follows_the_map(ax):
    cv.plot_image(cv.Plane("elliptic").subgroup("N", 100), ax=ax)
    assert sum(np.ptp(line.get_xdata()) == 0 for line in ax.lines) >= 10


def test_the_shades_of_elliptic_k_orbits_follow_their_size(ax):
    lines = cv.plot("elliptic", "K", ax=ax, window=(-20, 20, -1, 20)).lines[1:]
    assert [round(line.get_ydata().max()) for line in lines] == [16, 8, 5, 4, 3, 2, 1]
    assert all(ax.collections[0].zorder < line.zorder for line in lines)  # above the boundary
