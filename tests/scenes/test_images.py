"""Scenes of what a map makes of curves and grids."""

import numpy as np
import pytest
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import ELLIPTIC, refused

FAR = ELLIPTIC.subgroup("N", 100)


def test_a_smith_chart_reaches_its_open_circuit(ax):
    resistances, reactances = [0, 1, 3, np.inf], [-np.inf, -1, 2, np.inf]
    cv.plot_image(ELLIPTIC.sl2([[1, -1], [1, 1]]), grid=(resistances, reactances), ax=ax)
    pieces = [line.get_xydata() @ [1, 1j] for line in ax.lines]
    circles = [(r / (1 + r), 1 / (1 + r)) for r in (0, 1, 3)] + [(1 - 1j, 1), (1 + 0.5j, 0.5)]
    for piece, (centre, radius) in zip(pieces, circles, strict=True):
        assert_allclose(abs(piece - centre), radius)
        assert abs(piece[-1] - 1) < 1e-6
    assert_allclose([abs(piece[0]) for piece in pieces], 1, atol=1e-6)
    with refused(ValueError, "NaN"):
        cv.plot_image(ELLIPTIC.cayley(), grid=([0, np.nan], [1]))


@pytest.mark.parametrize("curve", [ELLIPTIC.cycle_about(0, 1), [-1j, 1, 1j, -1]])
def test_a_distant_image_is_framed(curve):
    umin, umax, vmin, vmax = cv.plot_image(FAR, curve, ax=Figure().add_subplot()).axis()
    assert 98 < umin < 99 < 101 < umax < 102
    assert -2 < vmin < -1 < 1 < vmax < 2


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


def test_the_default_grid_follows_the_map(ax):
    cv.plot_image(cv.Plane("elliptic").subgroup("N", 100), ax=ax)
    assert sum(np.ptp(line.get_xdata()) == 0 for line in ax.lines) >= 10
