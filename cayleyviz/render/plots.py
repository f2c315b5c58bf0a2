"""The user's own pictures. matplotlib is imported by the first call, not with this module."""

from __future__ import annotations

from dataclasses import replace
from typing import TYPE_CHECKING, Any, TypeGuard

from cayleyviz.errors import InvalidTypeError, describe
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.plane import DEFAULT_SCALE, Plane
from cayleyviz.scenes.custom import cycle_scene, image_scene
from cayleyviz.scenes.orbits import orbit_scene
from cayleyviz.scenes.scene import Scene

if TYPE_CHECKING:
    from matplotlib.axes import Axes


def plot(
    geometry: Any,
    subgroup: Any,
    view: str = "direct",
    ax: Axes | None = None,
    *,
    starts: Any = None,
    window: Any = None,
    tol: float | None = None,
    scale: Any = DEFAULT_SCALE,
) -> Axes:
    """Draw the orbits of a one-parameter subgroup, and return the axes.

    >>> plot("hyperbolic", "K", view="cayley").get_title()
    'K-orbits in the hyperbolic disk (Cayley)'

    Parameters
    ----------
    geometry
        A `Plane`, or what `Plane` takes.
    subgroup
        ``"A"``, ``"N"``, ``"K"``, or a traceless real 2×2 generator.
    view
        ``"direct"``, ``"cayley"`` or ``"cayley-alt"``.
    ax
        The axes to draw on. By default a new pyplot figure is made.
    starts
        Starting points in the direct plane. By default: the paper's, with their transversals.
        Hyperbolic pictures keep to the half-plane or disk unless a start lies outside it.
    window
        ``(umin, umax, vmin, vmax)``. By default, the atlas's.
    tol
        The tracing tolerance. By default, 1/4800 of the window's longer side.
    scale
        The s of the parabolic Cayley transforms.
    """
    plane = geometry if isinstance(geometry, Plane) else Plane(geometry)
    return _show(orbit_scene(plane, subgroup, view, starts, window, tol, scale), ax)


def plot_image(
    g: Moebius,
    curve: Any = None,
    interval: Any = None,
    ax: Axes | None = None,
    *,
    grid: Any = None,
    window: Any = (-3, 3, -3, 3),
    tol: float | None = None,
) -> Axes:
    """Draw the image of a curve, or of a coordinate grid, under a map, and return the axes.

    >>> import cayleyviz as cv
    >>> cayley = cv.Plane("elliptic").cayley()
    >>> triangle = [(0, 1), (1, 2), (-1, 2), (0, 1)]
    >>> len(cv.plot_image(cayley, triangle, window=(-1, 1, -1, 1)).lines)
    1

    Parameters
    ----------
    g
        The map.
    curve
        A function as `trace` takes it, the ``(n, 2)`` corners of a polyline, a `Curve` or a
        `Cycle`. Without one, a grid is drawn.
    interval
        The range ``(t0, t1)`` of a function's parameter.
    grid
        ``(us, vs)``: the grid of the rectangle that these coordinates span. By default, whole
        coordinate lines, chosen so that their images cross the window.
    ax, window, tol
        As in `plot`.
    """
    if not isinstance(g, Moebius):
        raise InvalidTypeError(f"expected a Moebius, got {describe(g)}")
    return _show(image_scene(g, curve, interval, grid, window, tol), ax)


def plot_cycle(
    cycle: Cycle, ax: Axes | None = None, *, window: Any = None, tol: float | None = None
) -> Axes:
    """Draw a cycle, and return the axes.

    >>> import cayleyviz as cv
    >>> len(cv.plot_cycle(cv.Plane("hyperbolic").cycle(1, 0, 0, -1)).lines)
    2

    Axes that already hold a picture keep their title and, by default, their window. Otherwise the
    default window is centred on the cycle.
    """
    if not isinstance(cycle, Cycle):
        raise InvalidTypeError(f"expected a Cycle, got {describe(cycle)}")
    if window is None and _is_used(ax):
        window = (*sorted(ax.get_xlim()), *sorted(ax.get_ylim()))
    return _show(cycle_scene(cycle, window, tol), ax)


def _is_used(ax: Axes | None) -> TypeGuard[Axes]:
    return ax is not None and hasattr(ax, "has_data") and ax.has_data()


def _show(scene: Scene, ax: Axes | None) -> Axes:
    from matplotlib.axes import Axes

    from cayleyviz.render.drawing import draw_scene

    if ax is None:
        from matplotlib import pyplot

        ax = pyplot.figure(figsize=(5.2, 5.2), layout="constrained").add_subplot()
    if not isinstance(ax, Axes):
        raise InvalidTypeError(f"expected matplotlib axes, got {describe(ax)}")
    draw_scene(replace(scene, title=ax.get_title() or scene.title), ax)
    return ax
