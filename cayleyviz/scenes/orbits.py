"""Scenes of a subgroup: its orbits and its vector field; and the future-to-past frames."""

import cmath
from collections.abc import Sequence
from functools import partial
from typing import Any

import numpy as np

from cayleyviz.atlas import grids, tables
from cayleyviz.errors import wrong_value
from cayleyviz.geometry.maps import second_forms
from cayleyviz.geometry.maps.orbits import trace_orbits
from cayleyviz.geometry.maps.subgroups import Generator
from cayleyviz.geometry.moebius import Moebius, matrix_and_arrays
from cayleyviz.geometry.names import read_subgroup, read_view
from cayleyviz.geometry.plane import HALF, Plane, generator_of
from cayleyviz.geometry.points import as_rows
from cayleyviz.kernels.recording import Steps
from cayleyviz.kernels.records import with_each
from cayleyviz.sampling.curves import Curve, Window, masked
from cayleyviz.sampling.tracing import first_grid, trace_family
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes import scene
from cayleyviz.scenes.scene import PLACES, Backdrop, Scene, backdrop_of, drawn_plane, light_cone

FRAME_WINDOW = Window(-grids.FRAME_LIMIT, grids.FRAME_LIMIT, -grids.FRAME_LIMIT, grids.FRAME_LIMIT)
_PAPER_WINDOW, _PAPER_SPACING = Window(-3.65, 3.35, -0.35, 3.65), 1 / 3
_ARROWS_ACROSS, _LONGEST_TITLE = 20, 58
_LONGEST_ARROW = 0.87  # of the spacing


def orbit_scene(
    plane: Any,
    subgroup: Any,
    view: str,
    starts: Any = None,
    window: Any = None,
    tol: Any = None,
    scale: Any = HALF,
    times: Any = None,
) -> Scene:
    """The orbits of the given starts, or else the paper's, with a transversal at each time."""
    view, (plane, geometry) = read_view(view), drawn_plane(plane)
    generator = generator_of(plane, subgroup)
    name = read_subgroup(subgroup) if isinstance(subgroup, str) else None
    window = _window(generator, geometry, view) if window is None else Window.read(window)
    tol = scene.picture_tolerance(window) if tol is None else tol
    to_view = plane.cayley(view, scale)
    keeps = partial(grids.is_shown, geometry if generator.is_real else None, view)
    marks, transversals = None, []
    if starts is not None:
        given, starts = starts, as_rows(starts).astype(float).reshape(-1, 2)
        if not len(starts) or not np.isfinite(starts).all():
            raise wrong_value("finite starting points", given)
        marks = to_view(starts)
        if not keeps(marks).all():  # whoever starts outside the mask wants to see beyond it
            keeps = partial(grids.is_shown, None, view)
    elif name is None:
        starts = _starts_across(generator)
    else:
        panel, starts = grids.Panel(geometry, name, view), grids.grid_of(geometry, name).starts
        if (geometry, name) == ("hyperbolic", "A"):
            starts = starts[:-1]  # the angle 2π repeats 0
        if (geometry, name) == ("elliptic", "K") and times is None:  # h and 1/h share a circle
            starts = as_rows(1j * np.unique([1 / h if h > 1 else h for _, h in starts]))
        times = _spread_times(panel) if times is None else times
        transversals = _transversals(to_view @ plane.subgroup(name, times), panel, window, tol)
    orbits = trace_orbits(generator, matrix_and_arrays(to_view)[0], starts, window, tol)
    orbits = [masked(curve, keeps) for curve in orbits]
    if marks is None:  # spend all the shades on orbits that can be seen
        orbits = [curve for curve in orbits if curve.pieces]

    title = _title(f"{name}-orbits" if name else f"Orbits of {_written(generator)}", geometry, view)
    backdrop = backdrop_of(plane, view, scale, window, tol) if generator.is_real else Backdrop()
    across = [masked(curve, keeps) for curve in transversals]
    return Scene(title, window, name, backdrop, orbits, True, transversals=across, starts=marks)


def _title(what: str, geometry: str, view: str) -> str:
    place = f"in the {geometry} {PLACES[view]}"
    return f"{what} {place}" if len(what + place) < _LONGEST_TITLE else f"{what}\n{place}"


def _written(generator: Generator) -> str:
    p, q, r = generator.entries()
    texts = (f"{z + 0:.3g}" if z.imag else f"{z.real + 0:.3g}" for z in (p, q, r, -p))
    return "[[{}, {}], [{}, {}]]".format(*texts)


def _poles(generator: Generator) -> tuple[complex, complex]:
    """Give the middle of the finite fixed points, and the step from there to one of two."""
    p, q, r = generator.entries()
    return (p / r, cmath.sqrt(p * p + q * r) / r) if r else (-q / (2 * p) if p else 0j, 0j)


def _window(generator: Generator, geometry: str, view: str) -> Window:
    """A generator that is not real keeps no half-plane or disk, so look at its fixed points."""
    if generator.is_real:
        return scene.default_window(geometry, view)
    middle, step = _poles(generator) if view == "direct" else (0j, 0j)
    half = 2.5 * (abs(step) or 1)
    return Window(*(x + side * half for x in (middle.real, middle.imag) for side in (-1, 1)))


def _starts_across(generator: Generator) -> Array:
    """Choose starts on a curve that the orbits of any generator cross."""
    if not generator.is_real:
        (_, q, r), (middle, step), k = generator.entries(), _poles(generator), np.arange(-3.5, 4)
        if generator.sign == 0:
            return as_rows(middle + 1j * (1 / (r * k) * 2 if r else q / abs(q) * k / 2))
        w = np.exp(k / 2 if generator.sign == -1 else 1j * np.pi * k / 4)
        return as_rows(middle + (step * (w - 1) / (w + 1) if step else w))
    p, q, r = (z.real for z in generator.entries())
    heights = np.array([1 / 8, 1 / 4, 1 / 2, 0.75, 1.5, 2, 3, 5])
    if r:  # the vertical line midway between the fixed points
        return np.column_stack([np.full_like(heights, p / r), heights])
    if not p:
        return np.column_stack([0 * heights, heights])
    angles = np.linspace(0, np.pi, 12)[1:-1]  # a half circle about the one finite fixed point
    return np.column_stack([np.cos(angles) - q / (2 * p), np.sin(angles)])


def _spread_times(panel: grids.Panel) -> Array:
    """Choose times whose transversals spread out. The grid's would pile up at the fixed points."""
    if panel.subgroup == "K":
        return np.arange(-9, 11) * np.pi / 20
    if panel.view == "direct" or panel.geometry == "parabolic":
        return np.arange(-6, 9) / 5 if panel.subgroup == "A" else np.arange(-20, 21) / 2
    # Even steps along the boundary of the elliptic disk.
    steps = np.tan(np.arange(-7, 8) * np.pi / 16)
    return np.arcsinh(steps) / 2 if panel.subgroup == "A" else steps


def _images(g: Moebius, source: Steps, grid: Array, window: Window, tol: float) -> list[Curve]:
    """Trace curve k, ``source(k, x)`` for x in the grid's range, under map k of an array."""
    matrix, arrays = matrix_and_arrays(g)

    def points(which: Array, x: Array) -> Array:
        chosen = with_each(matrix, lambda x: x[which] if isinstance(x, np.ndarray) else x)
        bound = {symbol: array[which] for symbol, array in arrays.items()}
        return second_forms.image.over(np.column_stack(source(which, x)), chosen, arrays=bound)

    return trace_family(points, [grid] * g.shape[0], window, tol)


def _transversals(g: Moebius, panel: grids.Panel, window: Window, tol: float) -> list[Curve]:
    """Move the whole starting curve by each of an array of maps."""
    is_circle = panel.subgroup == "A"

    def source(_: Array, x: Array) -> tuple[Array, Array]:
        return (np.cos(x), np.sin(x)) if is_circle else (0 * x, np.sinh(x))

    last = grids.STARTING_ARCS[panel.geometry] if is_circle else 14.0
    first = -last if panel.geometry == "hyperbolic" and not is_circle else 0.0
    return _images(g, source, first_grid(first, last, 16), window, tol)


def frame_scenes(plane: Plane, taus: Sequence[float], tol: float) -> list[Scene]:
    """The paper's 15 hyperbolas under the future-to-past map, for each τ."""
    radii = np.array(grids.FRAME_RADII)

    def source(which: Array, w: Array) -> tuple[Array, Array]:
        r = radii[which % len(radii)]
        return r * np.cosh(w), r * np.sinh(w)

    # Whole hyperbolas: the grid's |w| ≤ 5 would stop them short of the points where they meet.
    grid, parameters = first_grid(-12, 12, 16), np.repeat(taus, len(radii))
    curves = _images(tables.future_to_past(plane, parameters), source, grid, FRAME_WINDOW, tol)
    titles = (f"From future to past in the hyperbolic plane, τ = {tau:.3f}" for tau in taus)
    cone, n = Backdrop(None, [], light_cone(FRAME_WINDOW), {"past": -7, "future": 7}), len(radii)
    return [Scene(x, FRAME_WINDOW, None, cone, curves[k * n :][:n]) for k, x in enumerate(titles)]


def field_scene(
    plane: Any, subgroup: Any, view: str, window: Any = None, scale: Any = HALF
) -> Scene:
    """A subgroup's vector field; by default in the direct view, at the paper's points.

    An arrow's length goes with the cube root of the speed, so that each stays in its own cell.
    """
    view, (plane, geometry) = read_view(view), drawn_plane(plane)
    generator = generator_of(plane, subgroup)
    if window is None and view == "direct" and generator.is_real:
        window, points, spacing = _PAPER_WINDOW, grids.ARROW_POINTS, _PAPER_SPACING
    else:
        window = _window(generator, geometry, view) if window is None else Window.read(window)
        points, spacing = _lattice(window)
    velocity = plane.vector_field(subgroup, points, view, scale=scale)
    speed = np.hypot(*velocity.T)
    length = _LONGEST_ARROW * spacing * np.cbrt(speed / speed.max())
    steps = velocity * np.divide(length, speed, out=0 * speed, where=speed > 0)[:, None]
    name = read_subgroup(subgroup) if isinstance(subgroup, str) else None
    title = _title(f"Vector field of {name or _written(generator)}", geometry, view)
    backdrop = backdrop_of(plane, view, scale, window) if generator.is_real else Backdrop()
    return Scene(title, window, name, backdrop, arrows=np.hstack([points, steps]))


def _lattice(window: Window) -> tuple[Array, float]:
    """Fill a window with a square lattice about its centre, and give the spacing."""
    spacing = window.size / (_ARROWS_ACROSS + 1)
    counts = np.maximum((window.high - window.low) / (2 * spacing) - 0.49, 0).astype(int)
    us, vs = (np.arange(-count, count + 1) * spacing for count in counts)
    return window.centre + np.stack(np.meshgrid(us, vs), axis=-1).reshape(-1, 2), spacing
