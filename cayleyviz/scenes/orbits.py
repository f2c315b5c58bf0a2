"""The scene of a subgroup's orbits, with their transversals."""

from functools import partial

import numpy as np

from cayleyviz.atlas import grids
from cayleyviz.errors import wrong_value
from cayleyviz.geometry.maps.orbits import trace_orbits
from cayleyviz.geometry.maps.subgroups import Generator
from cayleyviz.geometry.moebius import Moebius, matrix_and_arrays
from cayleyviz.geometry.points import as_rows
from cayleyviz.sampling.clipping import masked
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import first_grid
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.flows import Flow, fixed_points
from cayleyviz.scenes.moved import trace_moved
from cayleyviz.scenes.scene import Scene, picture_tolerance

_WHOLE_AXIS = 14.0  # the v axis is traced as sinh t, which by this time is as good as infinity


def orbit_scene(
    flow: Flow,
    window: Window | None = None,
    *,
    starts: object = None,
    tol: float | None = None,
    times: Array | None = None,
) -> Scene:
    """The orbits of the given starts, or else of starts that show the flow well.

    For A, N and K those are the paper's, and come with a transversal at each of the `times`.
    """
    if window is None:
        window = flow.default_window()
    tol = picture_tolerance(window, tol)
    to_view = flow.plane.cayley(flow.view, flow.scale)

    marks = None
    transversals = []
    if starts is not None:
        points = _read_starts(starts)
        marks = to_view(points)
    elif flow.name is None:
        points = _starts_across(flow.generator)
    else:
        panel = grids.Panel(flow.geometry, flow.name, flow.view)
        points = _papers_starts(panel, merge_circles=times is None)
        if times is None:
            times = _spread_times(panel)
        maps = to_view @ flow.plane.subgroup(flow.name, times)
        transversals = _transversals(maps, panel, window, tol)

    view_matrix, _ = matrix_and_arrays(to_view)
    orbits = trace_orbits(flow.generator, view_matrix, points, window, tol)

    mask = partial(grids.is_shown, flow.geometry, flow.view)
    starts_beyond_mask = marks is not None and not mask(marks).all()
    if flow.generator.is_real and not starts_beyond_mask:
        orbits = [masked(curve, mask) for curve in orbits]
        transversals = [masked(curve, mask) for curve in transversals]
    if marks is None:  # spend all the shades on orbits that can be seen
        orbits = [curve for curve in orbits if curve.pieces]

    return Scene(
        flow.title(f"{flow.name}-orbits" if flow.name else f"Orbits of {flow.label()}"),
        window,
        subgroup=flow.name,
        backdrop=flow.backdrop(window, tol),
        curves=orbits,
        directed=True,
        transversals=transversals,
        starts=marks,
    )


def _read_starts(starts: object) -> Array:
    points = as_rows(starts).astype(float).reshape(-1, 2)
    if len(points) == 0 or not np.isfinite(points).all():
        raise wrong_value("finite starting points", starts)
    return points


def _papers_starts(panel: grids.Panel, merge_circles: bool) -> Array:
    """Take the starts of the paper's grid, without those whose orbit would be drawn twice."""
    starts = grids.grid_of(panel.geometry, panel.subgroup).starts
    if panel.geometry == "hyperbolic" and panel.subgroup == "A":
        return starts[:-1]  # the angle 2π repeats 0
    if panel.geometry == "elliptic" and panel.subgroup == "K" and merge_circles:
        heights = [1 / h if h > 1 else h for _, h in starts]  # h and 1/h share a circle
        return as_rows(1j * np.unique(heights))
    return starts


def _starts_across(generator: Generator) -> Array:
    """Choose starts on a curve that all the orbits of a generator cross."""
    if not generator.is_real:
        return as_rows(_complex_starts_across(generator))
    p, q, r = (entry.real for entry in generator.entries())
    heights = np.array([1 / 8, 1 / 4, 1 / 2, 0.75, 1.5, 2, 3, 5])
    if r != 0:  # the vertical line midway between the fixed points
        return np.column_stack([np.full_like(heights, p / r), heights])
    if p == 0:  # any vertical line, for a shift
        return np.column_stack([np.zeros_like(heights), heights])
    angles = np.linspace(0, np.pi, 12)[1:-1]  # a half circle about the one finite fixed point
    return np.column_stack([np.cos(angles) - q / (2 * p), np.sin(angles)])


def _complex_starts_across(generator: Generator) -> Array:
    """Space eight starts evenly in a coordinate that has the fixed points at 0 and infinity."""
    _, q, r = generator.entries()
    middle, step = fixed_points(generator)
    places = np.arange(-3.5, 4)
    if generator.sign == 0:  # a shift: of z itself along q, or of 1 / (z - middle) along r
        across = q / abs(q) * places / 2 if r == 0 else 1 / (r * places) * 2
        return np.asarray(middle + 1j * across)
    # A ray crosses the orbits of a rotation, and the unit circle those of anything else.
    w = np.exp(places / 2) if generator.sign == -1 else np.exp(1j * np.pi * places / 4)
    if step == 0:
        return np.asarray(middle + w)
    return np.asarray(middle + step * (w - 1) / (w + 1))


def _spread_times(panel: grids.Panel) -> Array:
    """Choose times whose transversals spread out. The grid's would pile up at the fixed points."""
    if panel.subgroup == "K":
        return np.arange(-9, 11) * np.pi / 20
    if panel.view == "direct" or panel.geometry == "parabolic":
        return np.arange(-6, 9) / 5 if panel.subgroup == "A" else np.arange(-20, 21) / 2
    # Even steps along the boundary of the elliptic disk.
    steps = np.tan(np.arange(-7, 8) * np.pi / 16)
    return np.arcsinh(steps) / 2 if panel.subgroup == "A" else steps


def _transversals(maps: Moebius, panel: grids.Panel, window: Window, tol: float) -> list[Curve]:
    """Move the whole curve that the orbits start from by each of an array of maps."""
    if panel.subgroup == "A":
        angles = first_grid(0, grids.STARTING_ARCS[panel.geometry], 16)
        return trace_moved(maps, _unit_circle, angles, window, tol)
    lowest = -_WHOLE_AXIS if panel.geometry == "hyperbolic" else 0
    return trace_moved(maps, _vertical_axis, first_grid(lowest, _WHOLE_AXIS, 16), window, tol)


def _unit_circle(_: Array, t: Array) -> tuple[Array, Array]:
    return np.cos(t), np.sin(t)


def _vertical_axis(_: Array, t: Array) -> tuple[Array, Array]:
    return 0 * t, np.sinh(t)
