"""Scenes of the user's own cycles, curves and grids."""

import math
import re
from collections.abc import Callable
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from cayleyviz.errors import InvalidValueError, wrong_type, wrong_value
from cayleyviz.geometry.cycle import Cycle, conic_rows
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.path import Path, chain_of
from cayleyviz.geometry.points import as_rows
from cayleyviz.sampling import tracing
from cayleyviz.sampling.arcs import filled, trace_chains
from cayleyviz.sampling.conics import sample_conics
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.parametric import Parametric, as_points
from cayleyviz.scalars.floats import numeric_array
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.scene import Scene, picture_tolerance, plane_scene

_REACH = 3  # of the default window, around a cycle that has no size
_ENDLESS = 20  # e to this power is as good as infinity, in units of a grid's half width


def cycle_scene(given: Any, window: ArrayLike | None, tol: float | None, fill: bool) -> Scene:
    """A cycle or a path, or a list of them. See `plot_cycle`."""
    listed = given if isinstance(given, list) else [given]
    for x in listed:
        if not isinstance(x, Cycle | Path):
            raise wrong_type("a Cycle, a Path or a list of them", x)
    kind = "path" if Path in map(type, listed) else "cycle"
    listed = list(map(_with_inside, listed)) if fill else listed
    cycles = [x for x in listed if isinstance(x, Cycle)]
    chains = {k: chain_of(x) for k, x in enumerate(listed) if isinstance(x, Path)}
    sigmas = [listed[k].plane.sigma for k in chains]
    trace = partial(trace_chains, sigmas, [chain for chain, _ in chains.values()])
    if window is None and chains:  # arcs may bulge beyond their points, or run off to infinity
        points = np.vstack([chain[chain[:, 2] > 0, :2] for chain, _ in chains.values()])
        near, own = _window_over(points, 1), _window_around(conic_rows(cycles))
        pieces = (piece for curve in trace(near, near.size / 200) for piece in curve.pieces)
        seen = [points, *(x for x in pieces if ((near.low < x) & (x < near.high)).all())]
        window = _window_over(np.vstack(seen + [own.low, own.high] * bool(cycles)), 0.05)
    window = _window_around(conic_rows(cycles)) if window is None else Window.read(window)
    tol = picture_tolerance(window) if tol is None else tracing.read_tolerance(tol)
    is_bulk, whole = isinstance(given, list), (x.trace(window, tol) for x in cycles)
    traced = sample_conics(conic_rows(cycles, window.centre), window, tol) if is_bulk else whole
    paths, others = iter(trace(window, tol)), iter(traced)
    curves = [next(paths if k in chains else others) for k in range(len(listed))]
    closed = {k: x for k, x in chains.items() if fill and x[1] is not None}
    fills = {k: filled(*x, curves[k], window, tol) for k, x in closed.items()}
    what = f"{kind}s".capitalize() if is_bulk else f"A {kind}"
    what += f" ({given.kind})" if isinstance(given, Cycle) else ""
    scene = plane_scene(what, [x.plane for x in listed], window, curves)
    return replace(scene, bulk=is_bulk, fills=fills)


def _with_inside(x: Cycle | Path) -> Cycle | Path:
    """Make a circle a closed path, which knows its inside."""
    if isinstance(x, Path) or x.kind != "circle":
        return x
    (u, v), r = x.centre, x.radius
    return Path(x.plane, ((u + r, v), (u, v + r), (u - r, v), (u, v - r), (u + r, v)), math.inf)


@np.errstate(all="ignore")
def _window_around(conics: Array) -> Window:
    """Frame the cycles that have a size, and the nearest point of each line."""
    sigma, k, l, n, m, delta = conics.T
    slope, r = np.hypot(l, n), np.sqrt(abs(delta)) / abs(k)
    # Rounding can bend a line into a huge cycle, which must not decide the window.
    straight = abs(k / slope) * np.maximum(1, abs(m / slope)) < 1e-12
    is_parabola = (sigma == 0) & (n != 0)
    framed = ~straight & (k != 0) & (is_parabola | (sigma == 1) | (delta >= 0))
    points = np.column_stack([l, np.where(is_parabola, (n - delta / n) / 2, -sigma * n)]).T / k
    sizes = [r * (1.25 if len(conics) == 1 else 1.05), 3 * abs(n / k), 3 * r]
    kinds = [sigma == -1, is_parabola, (sigma == 1) & (r > 0)]
    reach = np.select(kinds, sizes, np.maximum(_REACH, 2 * r))
    corners = np.vstack([(points + side * reach).T[framed] for side in (-1, 1)])
    middle = corners.mean(axis=0) if len(corners) else np.zeros(2)
    normals = (np.array([l, n]) / slope).T[straight]
    feet = middle + normals * ((m / slope / 2)[straight] - normals @ middle)[:, None]
    seen = np.vstack([corners, feet]) if len(corners) + len(feet) else middle[None]
    # Keep lines and points off the edge.
    has_size = reach[framed].any()
    return _window_over(seen, 0.1 * (len(feet) > 0 or not has_size), 0 if has_size else _REACH)


def _window_over(points: Array, margin: float, least: float = 0) -> Window:
    """Frame points, with a margin of this fraction of their span, or of the `least` length."""
    low, high = points.min(axis=0), points.max(axis=0)
    span = (high - low).max()
    room = max(least, margin * span) if span else _REACH
    half = np.maximum(high - low + 2 * room, span / 4) / 2  # never a sliver
    return Window.read(np.column_stack([(low + high) / 2 - half, (low + high) / 2 + half]).ravel())


def image_scene(
    g: Moebius, curve: Any, interval: Any, grid: Any, window: Any, tol: float | None, fill: bool
) -> Scene:
    """The image of a curve or a grid. See `plot_image`."""
    if g.shape:
        raise InvalidValueError("expected one map to draw, got an array of them")
    if curve is not None and grid is not None:
        raise InvalidValueError("expected a curve or a grid, got both")
    is_list = isinstance(curve, list | tuple) and curve and isinstance(curve[0], Cycle | Path)
    if is_list or isinstance(curve, Cycle | Path):
        moved = [g(_with_inside(x) if fill else x) for x in (curve if is_list else [curve])]
        scene = cycle_scene(moved if is_list else moved[0], window, tol, fill)
        what = scene.title.lower() if is_list else re.sub(r" \(.*\)", "", scene.title.lower())
        return replace(scene, title=f"{'Images' if is_list else 'Image'} of {what}")
    images = partial(_images, g, curve, interval, grid)
    window = _window_that_shows(images) if window is None else Window.read(window)
    what = "Image of a coordinate grid" if curve is None else "Image of a curve"
    return plane_scene(what, [g.plane], window, images(window, tol))


def _images(g: Moebius, curve: Any, interval: Any, grid: Any, window: Window, tol: Any) -> Any:
    tol = picture_tolerance(window) if tol is None else tol
    if curve is None:
        return _grid_images(g, grid, window, tol)
    if callable(curve):
        source = Parametric(curve)
        return [tracing.trace(lambda t: g(source(np.ravel(t))), interval, window, tol)]
    polylines = curve.pieces if isinstance(curve, Curve) else [curve]
    return [Curve([p for x in polylines for p in _polyline_image(g, x, window, tol).pieces])]


def _window_that_shows(images: Callable[[Window, float], list[Curve]]) -> Window:
    """Take the usual window. If nothing enters it, frame what the first larger one finds."""
    usual = Window(-_REACH, _REACH, -_REACH, _REACH)
    for zoom in 30.0 ** np.arange(9):
        curves = images(Window(*zoom * np.array(usual)), zoom / 100)
        if pieces := [piece for curve in curves for piece in curve.pieces]:
            return usual if zoom == 1 else _window_over(np.vstack(pieces), 0.1)
    return usual


def _polyline_image(g: Moebius, corners: Any, window: Window, tol: float) -> Curve:
    points = numeric_array(corners)
    points = as_rows(as_points(points) if points.dtype.kind == "c" else points)
    if points.ndim != 2 or not len(points):
        raise InvalidValueError(f"expected corners of shape (n, 2), got shape {points.shape}")
    knots = np.arange(len(points))

    def image(_: Array, x: Array) -> Any:
        return g(np.column_stack([np.interp(x, knots, column) for column in points.T]))

    grid = np.union1d(knots, tracing.first_grid(0, max(len(points) - 1, 1)))
    return tracing.trace_family(image, [grid], window, tol, tracing.BUDGET + 100 * len(points))[0]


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
        ranges.append(tracing.first_grid(-first, last))
    half[half == 0] = half.max() or 1
    middles = np.array([(u, centre[1]) for u in us] + [(centre[0], v) for v in vs])
    steps = np.array([(0, half[1])] * len(us) + [(half[0], 0)] * len(vs))

    def image(which: Array, x: Array) -> Any:
        offset = np.where(abs(x) <= 1, x, np.sign(x) * np.exp(abs(x) - 1))
        return g(middles[which] + offset[:, None] * steps[which])

    return tracing.trace_family(image, [ranges[1]] * len(us) + [ranges[0]] * len(vs), window, tol)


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
