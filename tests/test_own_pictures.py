"""Style, lists of cycles, vector fields, and curves as people write them."""

import cmath
import math

import matplotlib.style
import numpy as np
import pytest
from matplotlib.collections import LineCollection
from matplotlib.colors import to_rgba, to_rgba_array
from matplotlib.figure import Figure
from matplotlib.quiver import Quiver
from numpy.testing import assert_allclose, assert_array_equal
from scipy.spatial import KDTree

import cayleyviz as cv
from tests.support import each_panel, ginac_function, refused
from tests.test_tracing import along_chords, inside

ELLIPTIC = cv.Plane("elliptic")
HYPERBOLA = cv.Plane("hyperbolic").cycle(1, 0, 0, -1)
CALLS = {
    "orbits": lambda ax, **style: cv.plot("h", "K", ax=ax, **style),
    "grid": lambda ax, **style: cv.plot_image(ELLIPTIC.cayley(), ax=ax, **style),
    "cycle": lambda ax, **style: cv.plot_cycle(HYPERBOLA, ax, **style),
    "cycles": lambda ax, **style: cv.plot_cycle([HYPERBOLA] * 2, ax, **style),
    "field": lambda ax, **style: cv.plot_field("e", "K", ax=ax, **style),
}


@pytest.fixture
def ax():
    return Figure().add_subplot()


def bulk(ax):
    return [c for c in ax.collections if isinstance(c, LineCollection)][-1]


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


@pytest.mark.parametrize(("shift", "unit"), [(0, 1), (1000, 1), (0, 1e-9)])
def test_a_list_draws_the_curves_that_the_tracer_finds(geometry, shift, unit, rng):
    plane, tol = cv.Plane(geometry), 0.01 * unit
    rows = [*rng.normal(size=(8, 4)), (0, 1, 2, 1), (1, 0, 0, -1), (1, 0, 0, 0), (1, 0, 0, 1)]
    rows += [(1e-4, 1, 2, 1), (1e-15, 1, 2, 1), (1, 0, 1e-5, -1), (1, 0, -0.1, -2), (1, 0, 3, 1)]
    move = plane.sl2([[unit, shift], [0, 1]])
    window = np.array([-3, 3, -2, 2]) * unit + [shift, shift, 0, 0]
    for cycle in (move(plane.cycle(*row)) for row in rows):
        ax = cv.plot_cycle([cycle], Figure().add_subplot(), window=window, tol=tol)
        pieces = bulk(ax).get_segments() or [c.get_offsets() for c in ax.collections[-1:]]
        truth = cycle.trace(window + np.array([-1, 1, -1, 1]) * 2 * tol, tol / 20)
        if not truth.pieces:
            assert not any(inside(p, window).any() for p in bulk(ax).get_segments())
            continue
        drawn, truth = along_chords(cv.Curve(pieces), tol / 4), along_chords(truth, tol / 4)
        for points, others in [(drawn, truth), (truth, drawn)]:
            assert (KDTree(others).query(points[inside(points, window)])[0] <= tol).all(), cycle


def test_tiny_circles_are_round_closed_and_thin(ax):
    cv.plot_cycle([ELLIPTIC.cycle(1, 0, 0, -(r**2)) for r in (1, 1e-5)], ax)
    large, tiny = bulk(ax).get_segments()
    assert_allclose(np.hypot(*((tiny[1:] + tiny[:-1]) / 2).T), 1e-5, rtol=0.01)
    assert_allclose(tiny[0], tiny[-1], atol=1e-18)
    assert bulk(ax).get_linewidth()[1] < bulk(ax).get_linewidth()[0] / 4
    assert inside(large, ax.get_xlim() + ax.get_ylim()).all()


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


CIRCLES = {
    "pair": lambda t: (np.cos(t), np.sin(t)),
    "rows": lambda t: np.array([np.cos(t), np.sin(t)]),
    "complex": lambda t: np.exp(1j * t),
    "math": lambda t: [math.cos(t), math.sin(t)],
    "cmath": lambda t: cmath.exp(1j * t),
    "if": lambda t: (np.cos(t), np.sin(t) if t > 0 else -np.sin(-t)),
}


@pytest.mark.parametrize("name", CIRCLES)
def test_a_curve_as_people_write_it(name, ax):
    (piece,) = cv.trace(CIRCLES[name], (-3, 3)).pieces
    assert_allclose(np.hypot(*piece.T), 1)
    assert_allclose(piece[-1], [math.cos(3), math.sin(3)])
    (line,) = cv.plot_image(ELLIPTIC.subgroup("N", 1), CIRCLES[name], (-3, 3), ax).lines
    assert_allclose(np.hypot(*(line.get_xydata() - (1, 0)).T), 1)


@pytest.mark.parametrize(
    ("f", "ends"),
    [
        (lambda t: (t, 1), [[-1, 1], [1, 1]]),
        (lambda t: (t, np.linalg.norm([t, t])), [[-1, 2**0.5], [1, 2**0.5]]),
        (lambda t: np.sum([t, 2j * t]), [[-1, -2], [1, 2]]),
        (lambda t: (t, math.sqrt(t)), [[0, 0], [1, 1]]),
        (lambda t: t if t < 0 else 1j * t, [[-1, 0], [0, 1]]),
    ],
)
def test_constants_reductions_and_domains(f, ends):
    (piece,) = cv.trace(f, (-1, 1)).pieces
    assert_allclose(piece[[0, -1]], ends, atol=1e-6)


def test_a_fault_in_the_function_is_not_swallowed():
    with pytest.raises(ValueError, match=r"math domain error|expected a nonnegative"):
        cv.trace(lambda t: (t, math.sqrt(-1)), (0, 1))
    with refused(ValueError, "pair"):
        cv.trace(lambda t: (t, t, t), (0, 1))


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


ELLIPTIC = cv.Plane("elliptic")
FAR = ELLIPTIC.subgroup("N", 100)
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


@pytest.mark.parametrize("curve", [ELLIPTIC.cycle_about(0, 1), [-1j, 1, 1j, -1]])
def test_a_distant_image_is_framed(curve):
    umin, umax, vmin, vmax = cv.plot_image(FAR, curve, ax=Figure().add_subplot()).axis()
    assert 98 < umin < 99 < 101 < umax < 102
    assert -2 < vmin < -1 < 1 < vmax < 2


def test_a_list_draws_as_its_members_would():
    hyperbola, (ax, blank) = cv.Plane("hyperbolic").cycle(1, 0, 0, -1), Figure().subplots(2)
    ax.set_prop_cycle(linestyle=[":", "--"])
    assert [line.get_linestyle() for line in cv.plot_cycle(hyperbola, ax).lines] == ["-", "-"]
    assert not np.any(bulk(cv.plot_cycle([hyperbola], blank, ls="None")).get_linewidths())
