"""The functions that draw on the user's axes."""

import matplotlib
import numpy as np
import pytest
from matplotlib.figure import Figure

import cayleyviz as cv
from cayleyviz.cli import main
from tests.pictures import bulk
from tests.support import ELLIPTIC, refused


def test_pictures_of_flows(tmp_path):
    g = ELLIPTIC.sl2([[2, 1j], [1, 1]])
    for subgroup in (g, [[1j, 0], [0, -1j]], [[0, 1j], [0, 0]], [[0, 0], [1j, 0]]):
        assert len(cv.plot("elliptic", subgroup, ax=Figure().add_subplot()).lines) >= 8
        assert cv.plot_field("elliptic", subgroup, ax=Figure().add_subplot()).collections
    assert main(["plot", "e", "-i,0.5,1+i,i", "-o", str(tmp_path / "spiral.svg")]) == 0
    with pytest.warns(cv.ToleranceWarning, match="1000 turns"):
        ELLIPTIC.orbit([[1e-9 + 1j, 0], [0, -1e-9 - 1j]], 5 + 0j)
    with refused(ValueError, "elliptic plane"):
        cv.Plane("hyperbolic").orbit([[1 + 0.5j, 0], [0, -1 - 0.5j]], 1j)


PLOTS = {
    "plot": lambda ax: cv.plot("e", "K", ax=ax),
    "plot_field": lambda ax: cv.plot_field("e", "K", ax=ax),
    "plot_image": lambda ax: cv.plot_image(ELLIPTIC.cayley(), ax=ax),
    "plot_cycle": lambda ax: cv.plot_cycle(ELLIPTIC.cycle_about(5, 2), ax),
}


@pytest.mark.parametrize("draw", PLOTS.values(), ids=PLOTS)
def test_one_rule_for_the_window(draw):
    fresh, both, one, lined, earlier = Figure().subplots(5)
    own = draw(fresh).axis()
    both.axis((0, 1, 0, 1))
    one.set_xlim(-7, 8)
    lined.axhline(0)
    lined.axvline(0)
    cv.plot_cycle(ELLIPTIC.cycle_about(0, 4), earlier)
    assert draw(both).axis() == (0, 1, 0, 1)
    assert draw(one).axis() == (-7, 8, *own[2:])
    assert draw(lined).axis() == own
    assert draw(earlier).axis() == (-5, 5, -5, 5)


def test_a_list_draws_as_its_members_would():
    hyperbola, (ax, blank) = cv.Plane("hyperbolic").cycle(1, 0, 0, -1), Figure().subplots(2)
    ax.set_prop_cycle(linestyle=[":", "--"])
    assert [line.get_linestyle() for line in cv.plot_cycle(hyperbola, ax).lines] == ["-", "-"]
    assert not np.any(bulk(cv.plot_cycle([hyperbola], blank, ls="None")).get_linewidths())


def test_plot_uses_the_given_axes_and_changes_no_setting(ax, plane):
    before = dict(matplotlib.rcParams)
    assert cv.plot(plane, "n", view="cayley", ax=ax) is ax
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.get_aspect()) == ("u", "v", 1)
    assert ax.get_title() == f"N-orbits in the {plane.geometry} disk (Cayley)"
    assert dict(matplotlib.rcParams) == before


def test_a_cycle_joins_a_picture_without_disturbing_it(ax):
    cv.plot("elliptic", "K", ax=ax)
    before = ax.get_title(), ax.get_xlim(), len(ax.lines) + 1
    cv.plot_cycle(cv.Plane("elliptic").cycle(1, 0, 2, 3), ax)
    assert (ax.get_title(), ax.get_xlim(), len(ax.lines)) == before
