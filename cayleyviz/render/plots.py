"""The user's own pictures. matplotlib is imported by the first call, not with this module."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, SupportsFloat, TypedDict, Unpack

from cayleyviz.errors import wrong_type
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.path import Path
from cayleyviz.geometry.plane import HALF, Plane
from cayleyviz.sampling.curves import Curve
from cayleyviz.scenes import custom, orbits
from cayleyviz.scenes.scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.typing import ColorType, LineStyleType
    from numpy.typing import ArrayLike

    from cayleyviz.scalars.protocol import Array

Figures = Cycle | Path | Iterable[Cycle | Path]
#: Makes a scene in a window, or given None in one of its own choice.
Framing = Callable[[Any], Scene]


class Paint(TypedDict, total=False):
    """The keywords of matplotlib that apply to anything drawn."""

    color: ColorType | Sequence[ColorType] | Array | None
    c: ColorType | Sequence[ColorType] | Array | None
    alpha: ArrayLike | None
    label: str | None
    zorder: float | None


class Style(Paint, total=False):
    """The keywords of matplotlib that apply to curves."""

    linewidth: ArrayLike | None
    lw: ArrayLike | None
    linestyle: LineStyleType | None
    ls: LineStyleType | None


class Filled(Style, total=False):
    """The keywords of matplotlib that apply to closed curves."""

    facecolor: ColorType | Sequence[ColorType] | Array | None


def plot(
    geometry: Plane | str | int,
    subgroup: str | ArrayLike | Moebius,
    view: str = "direct",
    ax: Axes | None = None,
    *,
    starts: ArrayLike | None = None,
    window: ArrayLike | None = None,
    tol: float | None = None,
    scale: SupportsFloat = HALF,
    **style: Unpack[Style],
) -> Axes:
    """Draw the orbits of a one-parameter subgroup, and return the axes.

    >>> plot("hyperbolic", "K", view="cayley").get_title()
    'K-orbits in the hyperbolic disk (Cayley)'

    `geometry` is a `Plane`, or what `Plane` takes. `subgroup`, `view` and `scale` are as there.
    `starts` are points of the direct plane; by default the paper's, with their transversals.
    Hyperbolic pictures keep to the half-plane or disk unless a start lies outside it.

    Without `ax`, a new pyplot figure is made. Without a `window`, ``(umin, umax, vmin, vmax)``,
    axes keep the limits that were set or that frame a picture; others are fitted to the drawing.
    The tracing tolerance `tol` is by default 1/4800 of the window's longer side.

    The style is matplotlib's ``color``, ``linewidth``, ``linestyle``, ``alpha``, ``label`` and
    ``zorder``. Colours, widths and alphas may be lists, with an entry for each curve.
    """
    scene = partial(orbits.orbit_scene, geometry, subgroup, view, starts, tol=tol, scale=scale)
    return _show(scene, window, ax, style)


def plot_field(
    geometry: Plane | str | int,
    subgroup: str | ArrayLike | Moebius,
    view: str = "direct",
    ax: Axes | None = None,
    *,
    window: ArrayLike | None = None,
    scale: SupportsFloat = HALF,
    **style: Unpack[Paint],
) -> Axes:
    """Draw the vector field of a one-parameter subgroup, and return the axes.

    >>> plot_field("parabolic", "K").get_title()
    'Vector field of K in the parabolic plane'

    The arguments are those of `plot`, without a line's width and style. An arrow's length goes
    with the cube root of the speed.
    """
    scene = partial(orbits.field_scene, geometry, subgroup, view, scale=scale)
    return _show(scene, window, ax, style, Paint)


def plot_image(
    g: Moebius,
    curve: Callable[[Any], ArrayLike] | ArrayLike | Curve | Figures | None = None,
    interval: ArrayLike | None = None,
    ax: Axes | None = None,
    *,
    grid: Sequence[ArrayLike] | Array | None = None,
    window: ArrayLike | None = None,
    tol: float | None = None,
    **style: Unpack[Filled],
) -> Axes:
    """Draw the image of a curve, or of a coordinate grid, under a map, and return the axes.

    >>> cayley = cv.Plane("elliptic").cayley()
    >>> triangle = [(0, 1), (1, 2), (-1, 2), (0, 1)]
    >>> len(cv.plot_image(cayley, triangle, window=(-1, 1, -1, 1)).lines)
    1

    `curve` is a function as `trace` takes it, with the `interval` of its parameter; the corners of
    a polyline; a `Curve`; or what `plot_cycle` takes. Without one, a grid is drawn. ``(us, vs)``
    for `grid` gives its coordinates, and ``±math.inf`` among them makes it endless. By default its
    lines are chosen to cross the window. The other arguments are those of `plot_cycle`.
    """
    if not isinstance(g, Moebius):
        raise wrong_type("a Moebius", g)
    fill = style.get("facecolor") is not None
    scene = partial(custom.image_scene, g, curve, interval, grid, tol=tol, fill=fill)
    return _show(scene, window, ax, style, Filled)


def plot_cycle(
    cycle: Figures,
    ax: Axes | None = None,
    *,
    window: ArrayLike | None = None,
    tol: float | None = None,
    **style: Unpack[Filled],
) -> Axes:
    """Draw a cycle or a path, or a list of them, and return the axes.

    >>> len(cv.plot_cycle(cv.Plane("hyperbolic").cycle(1, 0, 0, -1)).lines)
    2
    >>> circles = [cv.Plane("elliptic").cycle(1, 0, n, 0) for n in (1, 2, 3)]
    >>> ax = cv.plot_cycle(circles, color=["red", "green", "blue"])

    The other arguments are those of `plot`. A list becomes one ``LineCollection``, in which small
    circles get thinner lines unless a width is given. ``facecolor`` fills circles and closed paths.
    """
    cycles = list(cycle) if isinstance(cycle, Iterable) else cycle
    scene = partial(custom.cycle_scene, cycles, tol=tol, fill=style.get("facecolor") is not None)
    return _show(scene, window, ax, style, Filled)


def _framed(make: Framing, ax: Axes) -> Scene:
    """Make the scene in the limits that the axes have, and let it choose those that they lack."""
    has_picture = ax.has_data() and min(ax.dataLim.size) > 0  # unlike a point, or a coordinate line
    kept: list[float | None] = []
    axes = (ax.get_xlim(), ax.get_autoscalex_on()), (ax.get_ylim(), ax.get_autoscaley_on())
    for limits, is_free in axes:
        # Inverting an axis fixes its limits too, at 1 and 0.
        kept += sorted(limits) if has_picture or not (is_free or limits == (1, 0)) else [None] * 2
    if None not in kept:
        return make(kept)
    own = make(None)
    window = [x if y is None else y for x, y in zip(own.window, kept, strict=True)]
    return own if window == list(own.window) else make(window)


def _show(make: Framing, window: Any, ax: Axes | None, given: Any, keywords: type = Style) -> Axes:
    from matplotlib.axes import Axes

    from cayleyviz.render.drawing import draw_scene, read_style, setting

    style = read_style(given, list(keywords.__annotations__))
    if not isinstance(ax, Axes | None):
        raise wrong_type("matplotlib axes", ax)
    scene = _framed(make, ax) if ax and window is None else make(window)
    if ax is None:
        from matplotlib import pyplot

        size = setting("figure.figsize", (5.2, 5.2))
        ax = pyplot.figure(figsize=size, layout="constrained").add_subplot()
    draw_scene(scene, ax, style)
    return ax
