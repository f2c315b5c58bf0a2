"""Scenes of cycles, one or many thousands."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from cayleyviz.errors import InvalidTypeError, describe
from cayleyviz.geometry.cycle import Cycle, check_drawable
from cayleyviz.sampling import arcs
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import read_tolerance
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.scene import Scene, picture_tolerance, plane_scene

_SAMPLERS = {
    "circle": arcs.circles,
    "hyperbola": arcs.hyperbolas,
    "parabola": arcs.parabolas,
    "line": arcs.lines,
}
_REACH = 3  # of the default window, around a cycle that has no size
_FAR = 1e12  # times the tolerance: a centre or vertex out here is too coarse to measure from


def cycle_scene(
    cycles: Cycle | Iterable[Cycle], window: ArrayLike | None, tol: float | None
) -> Scene:
    """A cycle, or a list of them. See `plot_cycle`."""
    listed = list(cycles) if isinstance(cycles, Iterable) else [cycles]
    for cycle in listed:
        if not isinstance(cycle, Cycle):
            raise InvalidTypeError(f"expected a Cycle or a list of them, got {describe(cycle)}")
    outlines = [_outline(cycle) for cycle in listed]
    kinds = np.array([outline[0] for outline in outlines], dtype=str)
    rows = np.array([outline[1:] for outline in outlines], dtype=float).reshape(-1, 3)
    window = _window_around(kinds, rows) if window is None else Window.read(window)
    tol = picture_tolerance(window) if tol is None else read_tolerance(tol)
    planes = [cycle.plane for cycle in listed]
    if isinstance(cycles, Cycle):
        return plane_scene(f"A cycle ({cycles.kind})", planes, window, [cycles.trace(window, tol)])
    curves = _trace_together(listed, kinds, rows, window, tol)
    return plane_scene("Cycles", planes, window, curves, bulk=True)


def _outline(cycle: Cycle) -> tuple[str, float, float, float]:
    """Give a cycle's kind and its row for `arcs`; for a degenerate one, its middle and reach."""
    check_drawable(cycle)
    plane, kind = cycle.plane, cycle.kind
    if kind == "empty":
        return kind, math.nan, math.nan, math.nan
    k, l, n, m = map(float, cycle.coefficients)
    length = math.hypot(l, n)
    if length and abs(k / length) * max(1, abs(m / length)) < 1e-12:
        # Rounding can bend a line into a huge cycle, which must not decide the window.
        distance = m / (2 * length)
        row = distance * l / length, distance * n / length, math.atan2(l, -n)
        return "nearly a line" if k else "line", *row
    if kind in ("circle", "point"):
        return "circle", *cycle.centre, cycle.radius
    if kind == "parabola":
        return kind, *cycle.vertex, cycle.focal_length
    if kind == "hyperbola":
        (left, _), (right, _) = cycle.vertices
        return kind, *cycle.centre, -cycle.radius if left == right else cycle.radius
    spread = math.sqrt(abs((l / k) ** 2 - m / k)) if plane.sigma == 0 else 0
    return "degenerate", l / k, -plane.sigma * n / k, max(_REACH, 2 * spread)


def _window_around(kinds: Array, rows: Array) -> Window:
    """Frame the cycles that have a size, and the nearest point of each line."""
    points, size = rows[:, :2].copy(), rows[:, 2]
    points[kinds == "parabola", 1] += size[kinds == "parabola"]  # the focus
    margin = 1.25 if len(rows) == 1 else 1.05
    factors = {"circle": margin, "hyperbola": 3, "parabola": 6, "degenerate": 1}
    reach = abs(size) * np.select([kinds == kind for kind in factors], list(factors.values()))
    framed, straight = np.isin(kinds, list(factors)), np.isin(kinds, ["line", "nearly a line"])
    corners = np.vstack([(points + side * reach[:, None])[framed] for side in (-1, 1)])
    middle = corners.mean(axis=0) if len(corners) else np.zeros(2)
    anchors, angles = points[straight], size[straight]
    along = np.column_stack([np.cos(angles), np.sin(angles)])
    feet = anchors + along * ((middle - anchors) * along).sum(axis=1, keepdims=True)
    seen = np.vstack([corners, feet]) if len(corners) + len(feet) else middle[None]
    low, high = seen.min(axis=0), seen.max(axis=0)
    span = (high - low).max()
    if len(feet) or not reach[framed].any():  # keep lines and points off the edge
        room = 0.1 * span if reach[framed].any() else max(_REACH, 0.1 * span)
        low, high = low - room, high + room
    half = np.maximum(high - low, span / 4) / 2  # never a sliver
    return Window.read(np.column_stack([(low + high) / 2 - half, (low + high) / 2 + half]).ravel())


def _trace_together(
    cycles: Sequence[Cycle], kinds: Array, rows: Array, window: Window, tol: float
) -> list[Curve]:
    curves = [Curve([]) for _ in cycles]
    is_far = abs(rows[:, :2] - window.centre).max(axis=1) > _FAR * tol
    alone = np.isin(kinds, ["degenerate", "nearly a line"]) | (is_far & (kinds != "line"))
    for k in np.flatnonzero(alone).tolist():
        curves[k] = cycles[k].trace(window, tol)
    with np.errstate(all="ignore"):
        for kind, sample in _SAMPLERS.items():
            chosen = np.flatnonzero((kinds == kind) & ~alone)
            for row, piece in sample(rows[chosen], window, 0.9 * tol):
                curves[chosen[row]].pieces.append(piece)
    return curves
