"""Scenes of the user's own cycles, and their windows."""

import numpy as np
import pytest
import sympy as sp
from matplotlib.figure import Figure
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.pictures import HYPERBOLA
from tests.support import refused


def test_the_window_of_a_list(plane):
    cycles = [plane.cycle(1, 50, 2, 2490), plane.cycle(1, 70, 1, 4890), plane.cycle(0, 0, 1, 60)]
    ax = cv.plot_cycle(cycles, Figure().add_subplot())
    window = ax.get_xlim() + ax.get_ylim()
    assert all(cycle.trace(window).pieces for cycle in cycles)
    assert np.ptp(ax.get_xlim()) < 50
    fixed = Figure().add_subplot(xlim=(1, 2), ylim=(4, 3))
    assert cv.plot_cycle(cycles, fixed).get_ylim() == (4, 3)


def test_a_line_bent_by_rounding_is_framed_as_a_line(geometry, ax):
    (line,) = cv.plot_cycle(cv.Plane(geometry).cycle(1e-17, 1, 1, 4), ax).lines
    assert_allclose(ax.get_xlim() + ax.get_ylim(), (-2, 4, -2, 4))
    assert_allclose(line.get_xydata().sum(axis=1), 2, atol=1e-5)


def test_empty_and_wrong_lists(ax):
    assert not cv.plot_cycle([], ax).has_data()
    with refused(TypeError, "Cycle.*3"):
        cv.plot_cycle([HYPERBOLA, 3], ax)


@pytest.mark.parametrize("coefficients", [(1, 50, 2, 1), (1, 50, 0, 2500), (0, 1, 1, 90)])
def test_a_cycle_is_found_wherever_it_lies(coefficients, plane, ax):
    assert cv.plot_cycle(plane.cycle(*coefficients), ax).lines


def test_a_cycle_with_symbols_is_refused(ax):
    cycle = cv.Plane("elliptic", "symbolic").cycle(1, 0, 0, sp.Symbol("m", real=True))
    with refused(ValueError, "a cycle to draw, got one with symbols"):
        cv.plot_cycle(cycle, ax)
