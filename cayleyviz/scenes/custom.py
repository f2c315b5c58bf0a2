"""Scenes of the user's own curves and grids under a map."""

from dataclasses import replace
from typing import Any

import numpy as np

from cayleyviz.errors import InvalidValueError, wrong_value
from cayleyviz.geometry import Cycle, Moebius, as_rows
from cayleyviz.sampling import Curve, Window
from cayleyviz.sampling.parametric import Parametric, as_points
from cayleyviz.sampling.tracing import BUDGET, first_grid, trace_family, trace_points
from cayleyviz.scalars import Array, numeric_array
from cayleyviz.scenes.cycles import cycle_scene
from cayleyviz.scenes.scene import Scene, picture_tolerance, plane_scene

_ENDLESS = 20  # e to this power is as good as infinity, in units of a grid's half width


def image_scene(
    g: Moebius, curve: Any, interval: Any, grid: Any, window: Any, tol: float | None
) -> Scene:
    """The image of a curve or a grid. See `plot_image`."""
    window = Window.read(window)
    tol = picture_tolerance(window) if tol is None else tol
    if g.shape:
        raise InvalidValueError("expected one map to draw, got an array of them")
    if curve is not None and grid is not None:
        raise InvalidValueError("expected a curve or a grid, got both")
    if isinstance(curve, list | tuple) and curve and all(isinstance(c, Cycle) for c in curve):
        scene = cycle_scene([g(cycle) for cycle in curve], window, tol)
        return replace(scene, title=f"Images of {scene.title.lower()}")
    if curve is None:
        what, curves = "a coordinate grid", _grid_images(g, grid, window, tol)
    elif isinstance(curve, Cycle):
        what, curves = "a cycle", [g(curve).trace(window, tol)]
    elif callable(curve):
        source = Parametric(curve)
        what, curves = "a curve", [trace_points(lambda t: g(source(t)), interval, window, tol)]
    else:
        polylines = curve.pieces if isinstance(curve, Curve) else [curve]
        pieces = [p for x in polylines for p in _polyline_image(g, x, window, tol).pieces]
        what, curves = "a curve", [Curve(pieces)]
    return plane_scene(f"Image of {what}", [g.plane], window, curves)


def _polyline_image(g: Moebius, corners: Any, window: Window, tol: float) -> Curve:
    points = numeric_array(corners)
    points = as_rows(as_points(points) if points.dtype.kind == "c" else points)
    if points.ndim != 2 or not len(points):
        raise InvalidValueError(f"expected corners of shape (n, 2), got shape {points.shape}")
    knots = np.arange(len(points))

    def image(_: Array, x: Array) -> Any:
        return g(np.column_stack([np.interp(x, knots, column) for column in points.T]))

    grid = np.union1d(knots, first_grid(0, max(len(points) - 1, 1)))
    return trace_family(image, [grid], window, tol, BUDGET + 100 * len(points))[0]


def _grid_images(g: Moebius, grid: Any, window: Window, tol: float) -> list[Curve]:
    axes = _grid_behind(g, window) if grid is None else _read_grid(grid)
    us, vs = (z[np.isfinite(z)] for z in axes)
    # Each line is middle + offset * step. Offsets from -1 to 1 span the finite coordinates, and an
    # infinite one lets them run on.
    spans = [(z.min(), z.max()) if z.size else (0, 0) for z in (us, vs)]
    centre, half = np.array([[(low + high) / 2, (high - low) / 2] for low, high in spans]).T
    ranges = []
    for k, z in enumerate(axes):
        first, last = (_ENDLESS if end in z else float(half[k] > 0) for end in (-np.inf, np.inf))
        ranges.append(first_grid(-first, last))
    half[half == 0] = half.max() or 1
    middles = np.array([(u, centre[1]) for u in us] + [(centre[0], v) for v in vs])
    steps = np.array([(0, half[1])] * len(us) + [(half[0], 0)] * len(vs))

    def image(which: Array, x: Array) -> Any:
        offset = np.where(abs(x) <= 1, x, np.sign(x) * np.exp(abs(x) - 1))
        return g(middles[which] + offset[:, None] * steps[which])

    return trace_family(image, [ranges[1]] * len(us) + [ranges[0]] * len(vs), window, tol)


def _grid_behind(g: Moebius, window: Window) -> list[Array]:
    """Lay a square grid, at a round spacing, over the bulk of what maps into the window."""
    us, vs = np.linspace(window.low, window.high, 16).T
    sources = g.inverse()(np.stack(np.meshgrid(us, vs), axis=-1).reshape(-1, 2))
    low, middle, high = np.nanquantile(sources, [0.15, 0.5, 0.85], axis=0)
    step = 2.0 ** np.round(np.log2((high - low).max() / 7))
    steps = np.array([-np.inf, *range(-8, 9), np.inf])
    return [(np.round(centre / step) + steps) * step for centre in middle]


def _read_grid(grid: Any) -> list[Array]:
    is_pair = isinstance(grid, list | tuple | np.ndarray) and np.iterable(grid) and len(grid) == 2
    axes = [numeric_array(values) for values in grid] if is_pair else []
    if not axes or not all(z.ndim == 1 and z.size and z.dtype.kind != "c" for z in axes):
        raise wrong_value("a grid (us, vs) of two real lists", grid)
    coordinates = np.concatenate(axes)
    if np.isnan(coordinates).any() or np.isinf(coordinates).all():
        raise wrong_value("a grid with no NaN and some finite coordinate", grid)
    return [z.astype(float) for z in axes]
