"""Scenes of cycles, one or many thousands."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import ArrayLike

from cayleyviz.errors import wrong_type
from cayleyviz.geometry.cycle import Cycle, conic_rows
from cayleyviz.sampling import Window, read_tolerance, sample_conics
from cayleyviz.scalars import Array
from cayleyviz.scenes.scene import Scene, picture_tolerance, plane_scene

_REACH = 3  # of the default window, around a cycle that has no size


def cycle_scene(
    cycles: Cycle | Iterable[Cycle], window: ArrayLike | None, tol: float | None
) -> Scene:
    """A cycle, or a list of them. See `plot_cycle`."""
    listed = list(cycles) if isinstance(cycles, Iterable) else [cycles]
    for cycle in listed:
        if not isinstance(cycle, Cycle):
            raise wrong_type("a Cycle or a list of them", cycle)
    window = (
        _window_around(conic_rows(listed, np.zeros(2))) if window is None else Window.read(window)
    )
    tol = picture_tolerance(window) if tol is None else read_tolerance(tol)
    planes = [cycle.plane for cycle in listed]
    if isinstance(cycles, Cycle):
        return plane_scene(f"A cycle ({cycles.kind})", planes, window, [cycles.trace(window, tol)])
    curves = sample_conics(conic_rows(listed, window.centre), window, tol)
    return plane_scene("Cycles", planes, window, curves, bulk=True)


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
    reach = np.select(
        [sigma == -1, is_parabola, (sigma == 1) & (r > 0)],
        [r * (1.25 if len(conics) == 1 else 1.05), 3 * abs(n / k), 3 * r],
        np.maximum(_REACH, 2 * r),
    )
    corners = np.vstack([(points + side * reach).T[framed] for side in (-1, 1)])
    middle = corners.mean(axis=0) if len(corners) else np.zeros(2)
    normals = (np.array([l, n]) / slope).T[straight]
    feet = middle + normals * ((m / slope / 2)[straight] - normals @ middle)[:, None]
    seen = np.vstack([corners, feet]) if len(corners) + len(feet) else middle[None]
    low, high = seen.min(axis=0), seen.max(axis=0)
    span = (high - low).max()
    if len(feet) or not reach[framed].any():  # keep lines and points off the edge
        room = 0.1 * span if reach[framed].any() else max(_REACH, 0.1 * span)
        low, high = low - room, high + room
    half = np.maximum(high - low, span / 4) / 2  # never a sliver
    return Window.read(np.column_stack([(low + high) / 2 - half, (low + high) / 2 + half]).ravel())
