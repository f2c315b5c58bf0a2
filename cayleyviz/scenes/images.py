"""Scenes of what a map makes of the user's own figures, curves and coordinate grids."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import Any

import numpy as np

from cayleyviz.errors import InvalidValueError, wrong_value
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.path import Path
from cayleyviz.geometry.points import as_rows
from cayleyviz.sampling.curves import Curve, Window, all_pieces
from cayleyviz.sampling.parametric import Parametric, as_points
from cayleyviz.sampling.tracing import BUDGET, first_grid, trace, trace_family
from cayleyviz.scalars.floats import numeric_array
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.backdrops import plane_scene
from cayleyviz.scenes.cycles import figure_scene, noun_for, with_inside
from cayleyviz.scenes.scene import Scene, picture_tolerance
from cayleyviz.scenes.windows import USUAL_REACH, window_over_points

_ZOOMS = 30.0 ** np.arange(9)  # of the windows in which an image is looked for
_BUDGET_OF_A_CORNER = 100
_ENDLESS = 20  # e to this power is as good as infinity, in units of a grid's half width


def image_scene(
    g: Moebius,
    curve: Any,
    interval: Any,
    grid: object,
    window: Window | None,
    tol: float | None,
    fill: bool,
) -> Scene:
    """The image of a curve or a grid. See `plot_image`."""
    if g.shape:
        raise InvalidValueError("expected one map to draw, got an array of them")
    if curve is not None and grid is not None:
        raise InvalidValueError("expected a curve or a grid, got both")

    if isinstance(curve, Cycle | Path):
        moved = _moved(g, [curve], fill)
        return figure_scene(f"Image of a {noun_for(moved)}", moved, window, tol, fill, bulk=False)
    if isinstance(curve, list | tuple) and curve and isinstance(curve[0], Cycle | Path):
        moved = _moved(g, curve, fill)
        return figure_scene(f"Images of {noun_for(moved)}s", moved, window, tol, fill, bulk=True)

    if curve is None:
        what = "Image of a coordinate grid"
        images = partial(_grid_images, g, grid)
    else:
        what = "Image of a curve"
        images = partial(_curve_images, g, curve, interval)
    if window is None:
        window = _window_that_shows(images)
    return plane_scene(what, [g.plane], window, images(window, picture_tolerance(window, tol)))


def _moved(g: Moebius, figures: Sequence[Cycle | Path], fill: bool) -> list[Cycle | Path]:
    """Map figures. A circle gets its inside first, since the map may turn that outwards."""
    if fill:
        figures = [with_inside(figure) for figure in figures]
    return [g(figure) for figure in figures]


def _window_that_shows(images: Callable[[Window, float], list[Curve]]) -> Window:
    """Take the usual window. If nothing enters it, frame what the first larger one finds."""
    usual = Window.square(USUAL_REACH)
    for zoom in _ZOOMS:
        pieces = all_pieces(images(Window.square(zoom * USUAL_REACH), zoom / 100))
        if pieces:
            return usual if zoom == 1 else window_over_points(np.vstack(pieces), margin=0.1)
    return usual


def _curve_images(g: Moebius, curve: Any, interval: Any, window: Window, tol: float) -> list[Curve]:
    """Trace the image of a function, a `Curve` or a polyline, as one curve."""
    if callable(curve):
        source = Parametric(curve)
        return [trace(lambda t: g(source(np.ravel(t))), interval, window, tol)]
    polylines = curve.pieces if isinstance(curve, Curve) else [curve]
    images = [_polyline_image(g, _read_corners(corners), window, tol) for corners in polylines]
    return [Curve(all_pieces(images))]


def _read_corners(corners: object) -> Array:
    points = numeric_array(corners)
    if np.iscomplexobj(points):
        points = as_points(points)
    points = as_rows(points)
    if points.ndim != 2 or len(points) == 0:
        raise InvalidValueError(f"expected corners of shape (n, 2), got shape {points.shape}")
    return points


def _polyline_image(g: Moebius, corners: Array, window: Window, tol: float) -> Curve:
    """Trace the image of the polyline that is at corner k at time k."""
    knots = np.arange(len(corners))

    def image(_: Array, t: Array) -> Array:
        return np.asarray(g(np.column_stack([np.interp(t, knots, axis) for axis in corners.T])))

    grid = np.union1d(knots, first_grid(0, max(len(corners) - 1, 1)))
    budget = BUDGET + _BUDGET_OF_A_CORNER * len(corners)
    return trace_family(image, [grid], window, tol, budget)[0]


def _grid_images(g: Moebius, grid: object, window: Window, tol: float) -> list[Curve]:
    """Trace the images of a grid's vertical lines, and then of its horizontal ones.

    Each line is middle + offset · step. Offsets from -1 to 1 span the finite coordinates, and an
    infinite coordinate lets them run on.
    """
    us, vs = _grid_behind(g, window) if grid is None else _read_grid(grid)
    u_middle, u_half, u_times = _extent(us)
    v_middle, v_half, v_times = _extent(vs)
    # A lone coordinate has no span, so an endless line through it borrows its pace.
    longest = max(u_half, v_half)
    borrowed = 1 if longest == 0 else longest
    upwards = (0, borrowed if v_half == 0 else v_half)
    rightwards = (borrowed if u_half == 0 else u_half, 0)

    us, vs = us[np.isfinite(us)], vs[np.isfinite(vs)]
    middles = np.array([(u, v_middle) for u in us] + [(u_middle, v) for v in vs])
    steps = np.array([upwards] * len(us) + [rightwards] * len(vs))

    def image(which: Array, t: Array) -> Array:
        offset = np.where(abs(t) <= 1, t, np.sign(t) * np.exp(abs(t) - 1))
        points: Array = middles[which] + offset[:, None] * steps[which]
        return g(points)

    return trace_family(image, [v_times] * len(us) + [u_times] * len(vs), window, tol)


def _extent(coordinates: Array) -> tuple[float, float, Array]:
    """Give the middle and half the span of the finite coordinates, and times that run over all."""
    finite = coordinates[np.isfinite(coordinates)]
    low, high = (finite.min(), finite.max()) if finite.size else (0, 0)
    half = (high - low) / 2
    end = 1.0 if half > 0 else 0.0
    first = -_ENDLESS if -np.inf in coordinates else -end
    last = _ENDLESS if np.inf in coordinates else end
    return (low + high) / 2, half, first_grid(first, last)


def _grid_behind(g: Moebius, window: Window) -> list[Array]:
    """Lay a square grid, at a round spacing, over the bulk of what maps into the window."""
    us, vs = np.linspace(window.low, window.high, 16).T
    sources = g.inverse()(np.stack(np.meshgrid(us, vs), axis=-1).reshape(-1, 2))
    low, middle, high = np.nanquantile(sources, [0.15, 0.5, 0.85], axis=0)
    spacing = 2.0 ** np.round(np.log2((high - low).max() / 7))
    steps = np.array([-np.inf, *range(-8, 9), np.inf])
    return [(np.round(centre / spacing) + steps) * spacing for centre in middle]


def _read_grid(grid: object) -> list[Array]:
    def is_real_list(axis: Array) -> bool:
        return axis.ndim == 1 and axis.size > 0 and np.isrealobj(axis)

    axes = []
    if isinstance(grid, list | tuple | np.ndarray) and np.iterable(grid) and len(grid) == 2:
        axes = [numeric_array(values) for values in grid]
    if not axes or not all(map(is_real_list, axes)):
        raise wrong_value("a grid (us, vs) of two real lists", grid)
    coordinates = np.concatenate(axes)
    if np.isnan(coordinates).any() or np.isinf(coordinates).all():
        raise wrong_value("a grid with no NaN and some finite coordinate", grid)
    return [axis.astype(float) for axis in axes]
