"""The fill of a closed chain of arcs."""

import math

import numpy as np
import pytest
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure

import cayleyviz as cv
from tests.support import ELLIPTIC


def painted(draw, points):
    """Tell which points of the window ±3 come out red."""
    figure = Figure(figsize=(3, 3), dpi=100)
    draw(ax=figure.add_axes((0, 0, 1, 1)), window=(-3, 3, -3, 3), facecolor="red", lw=0)
    canvas = FigureCanvasAgg(figure)
    canvas.draw()
    rows, columns = (150 - 50 * points.imag).astype(int), (150 + 50 * points.real).astype(int)
    return np.asarray(canvas.buffer_rgba())[rows, columns, 1] < 128


MAPS = {
    "itself": ELLIPTIC.subgroup("N", 0),
    "to the disk": ELLIPTIC.cayley(),
    "inside out": ELLIPTIC.sl2([[0, 1], [1, -2j]]),
    "a side through infinity": ELLIPTIC.sl2([[0, 1], [1, -1 - 1j]]),
    "a vertex to infinity": ELLIPTIC.sl2([[0, 1], [1, -1]]),
    "reflected": ELLIPTIC.reflection(ELLIPTIC.cycle_about(0.3 + 1.5j, 1)),
    "mirrored": ELLIPTIC.reflection(ELLIPTIC.cycle(0, 1, 1, 0)),
    "over the window": ELLIPTIC.sl2([[100, -300j], [0, 1]]),
    "beside the window": ELLIPTIC.subgroup("N", 100),
}


@pytest.mark.parametrize("g", MAPS.values(), ids=MAPS)
@pytest.mark.parametrize("order", [1, -1])
def test_a_fill_goes_with_the_inside(g, order, rng):
    points = rng.uniform(-2.9, 2.9, (400, 2)) @ [1, 1j]
    near = g.inverse()(points + 0.04 * np.array([[0], [1], [-1], [1j], [-1j]]))
    triangle, circle = ELLIPTIC.polygon([-1, 1, math.inf][::order]), ELLIPTIC.cycle_about(1.5j, 1)
    for figure, inside in [
        (triangle, (abs(near) > 1) & (abs(near.real) < 1) & (near.imag > 0)),
        (circle, abs(near - 1.5j) < 1),
    ]:
        red = painted(lambda x=figure, **style: cv.plot_image(g, x, **style), points)
        assert red[inside.all(axis=0)].all()
        assert not red[~inside.any(axis=0)].any()
