"""Styles reach what is drawn, and the user's axes stay theirs."""

import matplotlib.path
import matplotlib.style
import pytest
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.figure import Figure
from numpy.testing import assert_array_equal

import cayleyviz as cv
from tests.pictures import HYPERBOLA, bulk
from tests.support import ELLIPTIC, refused

CALLS = {
    "orbits": lambda ax, **style: cv.plot("h", "K", ax=ax, **style),
    "grid": lambda ax, **style: cv.plot_image(ELLIPTIC.cayley(), ax=ax, **style),
    "cycle": lambda ax, **style: cv.plot_cycle(HYPERBOLA, ax, **style),
    "cycles": lambda ax, **style: cv.plot_cycle([HYPERBOLA] * 2, ax, **style),
    "field": lambda ax, **style: cv.plot_field("e", "K", ax=ax, **style),
}
DISK = ELLIPTIC.cycle_about(0, 1)


@pytest.mark.parametrize("call", ["orbits", "grid", "cycle"])
def test_style_reaches_every_line(call, ax):
    CALLS[call](ax, c="red", lw=3, ls=":", alpha=0.5, zorder=7)
    styles = {
        (x.get_color(), x.get_linewidth(), x.get_linestyle(), x.get_alpha(), x.get_zorder())
        for x in ax.lines
    }
    assert styles == {("red", 3, ":", 0.5, 7)}


@pytest.mark.parametrize("call", CALLS)
def test_the_users_axes_stay_theirs(call, ax):
    ax.set(xlabel="x", ylabel="y", xticks=[0, 0.5])
    ax.set_title("Mine", loc="left")
    ax.invert_yaxis()
    CALLS[call](ax, label="one")
    assert (ax.get_xlabel(), ax.get_ylabel(), ax.yaxis.label.get_rotation()) == ("x", "y", 90)
    assert (ax.get_title("left"), ax.get_title()) == ("Mine", "")
    assert (ax.xaxis_inverted(), ax.yaxis_inverted()) == (False, True)
    assert list(ax.get_xticks()) == [0, 0.5]
    assert [text.get_text() for text in ax.legend().get_texts()] == ["one"]


@pytest.mark.parametrize(
    ("style", "kind", "message"),
    [
        ({"colour": "red"}, TypeError, "color.*colour="),
        ({"lw": 1, "linewidth": 2}, TypeError, "both"),
        ({"color": ["red", "rad"]}, ValueError, "color.*'rad'"),
        ({"color": []}, ValueError, "color"),
        ({"ls": "wavy"}, ValueError, "linestyle"),
        ({"alpha": 2}, ValueError, "alpha"),
    ],
)
def test_a_bad_style_draws_nothing(style, kind, message, ax):
    with refused(kind, message):
        CALLS["cycles"](ax, **style)
    assert not ax.has_data()


def test_a_dark_style_is_followed_and_readable():
    with matplotlib.style.context(["dark_background", {"lines.linewidth": 4}]):
        ax = CALLS["orbits"](Figure().add_subplot())
    assert {line.get_linewidth() for line in ax.lines} == {4}
    assert to_rgba(ax.spines["left"].get_edgecolor()) == to_rgba("white")
    assert max(ax.patches[0].get_facecolor()[:3]) < 0.2
    strokes = [line.get_color() for line in ax.lines]
    strokes += [c.get_color()[0] for c in ax.collections if isinstance(c, LineCollection)]
    assert (to_rgba_array(strokes)[:, :3] @ [0.3, 0.59, 0.11]).min() > 0.35


def test_each_cycle_keeps_its_own_style(ax):
    unseen, point = ELLIPTIC.cycle(1, 90, 0, 8099), ELLIPTIC.cycle(1, 0, 0, 0)
    cycles = iter([unseen, HYPERBOLA, point, ELLIPTIC.cycle(0, 1, 1, 0)])
    cv.plot_cycle(cycles, ax, window=(-3, 3, -3, 3), color=list("krgb"), lw=[1, 2, 3, 4], alpha=0.5)
    assert_array_equal(bulk(ax).get_color(), to_rgba_array(list("rrb"), 0.5))
    assert list(bulk(ax).get_linewidth()) == [2, 2, 4]
    assert_array_equal(ax.collections[-1].get_facecolor(), to_rgba_array("g", 0.5))


def test_one_colour_each():
    things = [
        DISK,
        ELLIPTIC.cycle(0, 0, 1, 0),
        ELLIPTIC.polygon([1j, 2, 3]),
        ELLIPTIC.arc(0, 1j, 1),
    ]
    ax = cv.plot_cycle(things, Figure().add_subplot(), facecolor=["r", "k", "b", "k"], alpha=0.5)
    fills = ax.collections[0]
    assert fills.get_facecolor().tolist() == [[1, 0, 0, 0.5], [0, 0, 1, 0.5]]
    assert matplotlib.path.Path.contains_point(fills.get_paths()[0], (0.1, 0.2))
    assert ax.get_xlim()[0] < -1 < 3 < ax.get_xlim()[1] < 4
