"""Scenes of vector fields."""

from typing import Any

import numpy as np

from cayleyviz.atlas import grids
from cayleyviz.geometry import HALF, read_subgroup, read_view
from cayleyviz.sampling import Window
from cayleyviz.scalars import Array
from cayleyviz.scenes.scene import (
    PLACES,
    Scene,
    backdrop_of,
    default_window,
    drawn_plane,
    picture_tolerance,
)

_PAPER_WINDOW, _PAPER_SPACING = Window(-3.65, 3.35, -0.35, 3.65), 1 / 3
_ARROWS_ACROSS = 20
_LONGEST_ARROW = 0.87  # of the spacing


def field_scene(
    plane: Any, subgroup: Any, view: str = "direct", window: Any = None, scale: Any = HALF
) -> Scene:
    """A subgroup's vector field; by default in the direct view, at the paper's points.

    An arrow's length goes with the cube root of the speed, so that each stays in its own cell.
    """
    view, (plane, geometry) = read_view(view), drawn_plane(plane)
    if window is None and view == "direct":
        window, points, spacing = _PAPER_WINDOW, grids.arrow_points(), _PAPER_SPACING
    else:
        window = default_window(geometry, view) if window is None else Window.read(window)
        points, spacing = _lattice(window)
    velocity = plane.vector_field(subgroup, points, view, scale=scale)
    speed = np.hypot(*velocity.T)
    length = _LONGEST_ARROW * spacing * np.cbrt(speed / speed.max())
    steps = velocity * np.divide(length, speed, out=0 * speed, where=speed > 0)[:, None]
    if isinstance(subgroup, str):
        what = name = read_subgroup(subgroup)
    else:
        entries = np.array(subgroup, dtype=float).ravel() + 0.0
        what, name = "[[{:.3g}, {:.3g}], [{:.3g}, {:.3g}]]".format(*entries), None
    space = " " if name and view == "direct" else "\n"  # on one line it would outgrow the axes
    return Scene(
        f"Vector field of {what}{space}in the {geometry} {PLACES[view]}",
        window,
        name,
        backdrop_of(plane, view, float(scale), window, picture_tolerance(window)),
        arrows=np.hstack([points, steps]),
    )


def _lattice(window: Window) -> tuple[Array, float]:
    """Fill a window with a square lattice about its centre, and give the spacing."""
    spacing = window.size / (_ARROWS_ACROSS + 1)
    counts = np.maximum((window.high - window.low) / (2 * spacing) - 0.49, 0).astype(int)
    us, vs = (np.arange(-count, count + 1) * spacing for count in counts)
    return window.centre + np.stack(np.meshgrid(us, vs), axis=-1).reshape(-1, 2), spacing
