"""The user's own pictures. matplotlib is imported by the first call, not with this module."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping, Sequence
from functools import partial
from typing import TYPE_CHECKING, Any, SupportsFloat, TypeAlias, TypedDict, Unpack

from cayleyviz.errors import wrong_type
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.path import Path
from cayleyviz.geometry.plane import HALF, Plane
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scenes.cycles import cycle_scene
from cayleyviz.scenes.fields import field_scene
from cayleyviz.scenes.flows import Flow
from cayleyviz.scenes.images import image_scene
from cayleyviz.scenes.orbits import orbit_scene
from cayleyviz.scenes.scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.typing import ColorType, LineStyleType
    from numpy.typing import ArrayLike

    from cayleyviz.scalars.protocol import Array

Figures: TypeAlias = Cycle | Path | Iterable[Cycle | Path]

_FIGURE_SIZE = (5.2, 5.2)  # in inches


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
    """Draw the orbits of a one-parameter subgroup.

    Parameters
    ----------
    geometry : Plane, str or int
        A `Plane`, or its name or σ.
    subgroup : str, 2×2 matrix or Moebius
        ``"A"``, ``"N"`` or ``"K"``; a generator of trace 0; or a map, which stands for the flow
        that reaches it at time 1.
    view : str
        ``"direct"``, ``"cayley"`` or ``"cayley-alt"``. See `Plane.cayley`.
    ax : matplotlib Axes, optional
        Where to draw. By default a new pyplot figure is made.
    starts : array of shape (n, 2), optional
        Points of the direct plane whose orbits to draw; complex numbers work too. By default
        they are the paper's, with their transversals. A hyperbolic picture keeps to the half-plane
        or the disk unless a start lies outside it.
    window : (umin, umax, vmin, vmax), optional
        What to show. By default the axes keep limits that were set or that frame a picture, and
        any others are fitted to the drawing.
    tol : float, optional
        The greatest distance between a curve and its drawing. By default it is 1/4800 of the
        window's longer side.
    scale : float
        The scale of the parabolic Cayley transforms.
    **style
        matplotlib's ``color``, ``linewidth``, ``linestyle``, ``alpha``, ``label`` and ``zorder``,
        or ``c``, ``lw`` and ``ls``. Colours, widths and alphas may be lists, with an entry for
        each curve.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `ax` is no axes, or a keyword is unknown or is given in both its forms.
    ValueError
        If a name or the value of a style is unknown, σ is a symbol, the generator has a trace, a
        start is not finite, the window is empty, or `tol` is not positive.

    Warns
    -----
    ToleranceWarning
        If an orbit could not be traced to `tol`.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> ax = cv.plot("hyperbolic", "K", view="cayley")
    >>> ax.get_title()
    'K-orbits in the hyperbolic disk (Cayley)'
    >>> ax = cv.plot("elliptic", [[1, 2], [-1, -1]], starts=[(0, 1), (0, 2)], color="black")
    """
    flow = Flow.read(geometry, subgroup, view, scale)
    return _show(partial(orbit_scene, flow, starts=starts, tol=tol), window, ax, style, Style)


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
    """Draw the vector field of a one-parameter subgroup.

    An arrow's length goes with the cube root of the speed, and a dot marks a speed of zero.

    Parameters
    ----------
    geometry : Plane, str or int
        A `Plane`, or its name or σ.
    subgroup : str, 2×2 matrix or Moebius
        ``"A"``, ``"N"`` or ``"K"``; a generator of trace 0; or a map, which stands for the flow
        that reaches it at time 1.
    view : str
        ``"direct"``, ``"cayley"`` or ``"cayley-alt"``. See `Plane.cayley`.
    ax : matplotlib Axes, optional
        Where to draw. By default a new pyplot figure is made.
    window : (umin, umax, vmin, vmax), optional
        What to show. By default the axes keep limits that were set or that frame a picture, and
        any others are fitted to the drawing.
    scale : float
        The scale of the parabolic Cayley transforms.
    **style
        matplotlib's ``color`` or ``c``, ``alpha``, ``label`` and ``zorder``.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `ax` is no axes, or a keyword is unknown or is given in both its forms.
    ValueError
        If a name or the value of a style is unknown, σ is a symbol, the generator has a trace, or
        the window is empty.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.plot_field("parabolic", "K").get_title()
    'Vector field of K in the parabolic plane'
    """
    flow = Flow.read(geometry, subgroup, view, scale)
    return _show(partial(field_scene, flow), window, ax, style, Paint)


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
    """Draw the image of a curve, or of a coordinate grid, under a map.

    Parameters
    ----------
    g : Moebius
        One map.
    curve : optional
        A function as `trace` takes it, the ``(n, 2)`` corners of a polyline, a `Curve`, or what
        `plot_cycle` takes. Without one, a grid is drawn.
    interval : (t0, t1), optional
        The range of the parameter, if `curve` is a function.
    ax : matplotlib Axes, optional
        Where to draw. By default a new pyplot figure is made.
    grid : (us, vs), optional
        The coordinates of the grid's lines. ``±math.inf`` among them makes it endless. By default
        they are chosen so that the images cross the window.
    window : (umin, umax, vmin, vmax), optional
        What to show. By default the axes keep limits that were set or that frame a picture, and
        any others are fitted to the drawing.
    tol : float, optional
        The greatest distance between a curve and its drawing. By default it is 1/4800 of the
        window's longer side.
    **style
        As for `plot`, and ``facecolor``, which fills circles and closed paths.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `g` is no `Moebius`, `ax` is no axes, or a keyword is unknown.
    ValueError
        If `g` is an array of maps, both `curve` and `grid` are given or either has the wrong
        shape, a function has no `interval`, the window is empty, or `tol` is not positive.

    Warns
    -----
    ToleranceWarning
        If an image could not be traced to `tol`.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cayley = cv.Plane("elliptic").cayley()
    >>> triangle = [(0, 1), (1, 2), (-1, 2), (0, 1)]
    >>> ax = cv.plot_image(cayley, triangle, window=(-1, 1, -1, 1))
    >>> len(ax.lines)
    1
    >>> ax = cv.plot_image(cayley, grid=([-1, 0, 1], [0, 1, 2]), ax=ax, color="grey")
    """
    if not isinstance(g, Moebius):
        raise wrong_type("a Moebius", g)
    fill = style.get("facecolor") is not None
    make = partial(image_scene, g, curve, interval, grid, tol=tol, fill=fill)
    return _show(make, window, ax, style, Filled)


def plot_cycle(
    cycle: Figures,
    ax: Axes | None = None,
    *,
    window: ArrayLike | None = None,
    tol: float | None = None,
    **style: Unpack[Filled],
) -> Axes:
    """Draw a cycle or a path, or a list of them.

    Parameters
    ----------
    cycle : Cycle, Path, or an iterable of them
        A list becomes one ``LineCollection``, which suits many thousands. In it, small circles get
        thinner lines unless a width is given.
    ax : matplotlib Axes, optional
        Where to draw. By default a new pyplot figure is made.
    window : (umin, umax, vmin, vmax), optional
        What to show. By default the axes keep limits that were set or that frame a picture, and
        any others are fitted to the drawing.
    tol : float, optional
        The greatest distance between a curve and its drawing. By default it is 1/4800 of the
        window's longer side.
    **style
        As for `plot`, and ``facecolor``, which fills circles and closed paths.

    Returns
    -------
    matplotlib Axes
        The axes that were drawn on.

    Raises
    ------
    TypeError
        If `cycle` is or holds something else, `ax` is no axes, or a keyword is unknown.
    ValueError
        If a cycle has symbols, the value of a style is unknown, the window is empty, or `tol` is
        not positive.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> hyperbola = cv.Plane("hyperbolic").cycle(1, 0, 0, -1)
    >>> len(cv.plot_cycle(hyperbola).lines)
    2
    >>> circles = [cv.Plane("elliptic").cycle(1, 0, n, 0) for n in (3, 2, 1)]
    >>> ax = cv.plot_cycle(circles, facecolor=["red", "green", "blue"])
    """
    given = list(cycle) if isinstance(cycle, Iterable) else cycle
    fill = style.get("facecolor") is not None
    return _show(partial(cycle_scene, given, tol=tol, fill=fill), window, ax, style, Filled)


def _show(
    make: Callable[[Window | None], Scene],
    window: ArrayLike | None,
    ax: Axes | None,
    style: Mapping[str, Any],
    keywords: type,
) -> Axes:
    """Make a scene and draw it. No figure is opened until all arguments have proved good.

    `make` takes a window, or None to choose its own. `keywords` is the ``TypedDict`` of the style.
    """
    from matplotlib.axes import Axes

    from cayleyviz.render.axes import scene_for
    from cayleyviz.render.drawing import draw_scene
    from cayleyviz.render.style import Look, setting

    look = Look.read(style, known=keywords.__annotations__)
    if not isinstance(ax, Axes | None):
        raise wrong_type("matplotlib axes", ax)
    if window is not None:
        scene = make(Window.read(window))
    elif ax is not None:
        scene = scene_for(ax, make)
    else:
        scene = make(None)

    if ax is None:
        from matplotlib import pyplot

        size = setting("figure.figsize", _FIGURE_SIZE)
        ax = pyplot.figure(figsize=size, layout="constrained").add_subplot()
    draw_scene(scene, ax, look)
    return ax
