"""Scenes of vector fields."""

import numpy as np

from cayleyviz.atlas import grids
from cayleyviz.geometry.plane import Plane
from cayleyviz.sampling.curves import Window
from cayleyviz.scenes.backdrop import backdrop_of
from cayleyviz.scenes.scene import Scene, picture_tolerance

_FIELD_WINDOW = Window(-3.65, 3.35, -0.35, 3.65)
_LONGEST_ARROW = 0.29  # arrows stand 1/3 apart


def field_scene(plane: Plane, subgroup: str) -> Scene:
    """A subgroup's vector field in the direct view.

    An arrow's length goes with the cube root of the speed, so that each stays in its own cell.
    """
    points = grids.arrow_points()
    velocity = plane.vector_field(subgroup, points)
    speed = np.hypot(*velocity.T)
    length = _LONGEST_ARROW * np.cbrt(speed / speed.max())
    steps = velocity * np.divide(length, speed, out=0 * speed, where=speed > 0)[:, None]
    return Scene(
        f"Vector field of {subgroup} in the {plane.geometry} plane",
        _FIELD_WINDOW,
        subgroup,
        backdrop_of(plane, "direct", 1, _FIELD_WINDOW, picture_tolerance(_FIELD_WINDOW)),
        arrows=np.hstack([points, steps]),
    )
