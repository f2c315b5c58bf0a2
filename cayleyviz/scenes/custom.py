"""Scenes of the user's own curves, grids and cycles."""

from typing import Any

import numpy as np

from cayleyviz.backends.protocol import Array
from cayleyviz.backends.scalars import numeric_array
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.inputs import read_plane_points
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.plane import Plane
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import BUDGET, first_grid, trace, trace_family
from cayleyviz.scenes.backdrop import Backdrop, light_cone
from cayleyviz.scenes.scene import Scene, picture_tolerance


def image_scene(
    g: Moebius, curve: Any, interval: Any, grid: Any, window: Any, tol: float | None
) -> Scene:
    """The image of a curve or a grid. See `plot_image`."""
    window = Window.read(window)
    tol = picture_tolerance(window) if tol is None else tol
    if g._shape:
        raise InvalidValueError("expected one map to draw, got an array of them")
    if curve is not None and grid is not None:
        raise InvalidValueError("expected a curve or a grid, got both")
    if curve is None:
        what, curves = "a coordinate grid", _grid_images(g, grid, window, tol)
    elif isinstance(curve, Cycle):
        what, curves = "a cycle", [g(curve).trace(window, tol)]
    elif callable(curve):
        what, curves = "a curve", [trace(lambda t: g(np.asarray(curve(t))), interval, window, tol)]
    else:
        polylines = curve.pieces if isinstance(curve, Curve) else [curve]
        pieces = [
            p for corners in polylines for p in _polyline_image(g, corners, window, tol).pieces
        ]
        what, curves = "a curve", [Curve(pieces)]
    return _scene(f"Image of {what}", g.plane, window, curves)


def cycle_scene(cycle: Cycle, window: Any, tol: float | None) -> Scene:
    """One cycle. See `plot_cycle`."""
    window = _window_around(cycle) if window is None else Window.read(window)
    curve = cycle.trace(window, picture_tolerance(window) if tol is None else tol)
    return _scene(f"A cycle ({cycle.kind})", cycle.plane, window, [curve])


def _scene(what: str, plane: Plane, window: Window, curves: list[Curve]) -> Scene:
    backdrop = Backdrop(light_cone=light_cone(window) if plane.sigma == 1 else [])
    title = f"{what} in the {plane.geometry} plane" if plane.geometry else what
    return Scene(title, window, None, backdrop, curves)


def _window_around(cycle: Cycle) -> Window:
    if any(getattr(x, "free_symbols", ()) for x in cycle.coefficients):
        raise InvalidValueError("expected a cycle of numbers to draw, got one with symbols")
    k, l, n, m = numeric_array(cycle.coefficients)
    middle: Any
    if abs(k) < 1e-12 * np.hypot(l, n) or not k:  # a line, or as good as one
        middle, reach = np.array([l, n]) * m / (2 * (l * l + n * n) or 1), 3
    elif cycle.kind == "parabola":
        middle, reach = cycle.foci[0], 6 * abs(cycle.focal_length)
    elif cycle.kind in ("circle", "hyperbola"):
        middle, reach = cycle.centre, cycle.radius * (1.25 if cycle.kind == "circle" else 3)
    else:
        middle = (l / k, -cycle.plane.sigma * n / k)
        reach = max(3, 2 * abs((l / k) ** 2 - m / k) ** 0.5)
    u, v, reach = numeric_array([*middle, reach])
    return Window.read((u - reach, u + reach, v - reach, v + reach))


def _polyline_image(g: Moebius, corners: Any, window: Window, tol: float) -> Curve:
    points = read_plane_points(corners)
    if points.ndim != 2 or not len(points):
        raise InvalidValueError(f"expected corners of shape (n, 2), got shape {points.shape}")
    knots = np.arange(len(points))

    def image(_: Array, x: Array) -> Any:
        return g(np.column_stack([np.interp(x, knots, column) for column in points.T]))

    grid = np.union1d(knots, first_grid(0, max(len(points) - 1, 1)))
    return trace_family(image, [grid], window, tol, BUDGET + 100 * len(points))[0]


def _grid_images(g: Moebius, grid: Any, window: Window, tol: float) -> list[Curve]:
    us, vs = _grid_behind(g, window) if grid is None else _read_grid(grid)
    # Each line is middle + offset(x) * step, for x from -1 to 1.
    centre, half = np.array([[(z.max() + z.min()) / 2, np.ptp(z) / 2] for z in (us, vs)]).T
    middles = np.array([(u, centre[1]) for u in us] + [(centre[0], v) for v in vs])
    steps = np.array([(0, half[1])] * len(us) + [(half[0], 0)] * len(vs))

    def image(which: Array, x: Array) -> Any:
        offset = np.sinh(14 * x) if grid is None else x
        return g(middles[which] + offset[:, None] * steps[which])

    return trace_family(image, [first_grid(-1, 1)] * len(middles), window, tol)


def _grid_behind(g: Moebius, window: Window) -> list[Array]:
    """Lay a square grid, at a round spacing, over the bulk of what maps into the window."""
    us, vs = np.linspace(window.low, window.high, 16).T
    sources = g.inverse()(np.stack(np.meshgrid(us, vs), axis=-1).reshape(-1, 2))
    low, middle, high = np.nanquantile(sources, [0.15, 0.5, 0.85], axis=0)
    step = 2.0 ** np.round(np.log2((high - low).max() / 7))
    return [(np.round(centre / step) + np.arange(-8, 9)) * step for centre in middle]


def _read_grid(grid: Any) -> list[Array]:
    axes = [numeric_array(values) for values in grid] if isinstance(grid, list | tuple) else []
    if len(axes) != 2 or not all(z.ndim == 1 and z.size and np.isfinite(z).all() for z in axes):
        raise InvalidValueError(f"expected a grid (us, vs) of two lists, got {describe(grid)}")
    return axes
