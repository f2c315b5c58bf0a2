"""The scene of a subgroup's vector field."""

import numpy as np
from matplotlib.quiver import Quiver
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import each_panel, ginac_function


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
