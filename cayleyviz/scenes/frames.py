"""The scenes of the future-to-past frames."""

from collections.abc import Sequence

import numpy as np

from cayleyviz.atlas import grids, tables
from cayleyviz.geometry.plane import Plane
from cayleyviz.sampling.curves import Window
from cayleyviz.sampling.tracing import first_grid
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.backdrops import light_cone
from cayleyviz.scenes.moved import trace_moved
from cayleyviz.scenes.scene import Backdrop, Scene, picture_tolerance

FRAME_WINDOW = Window.square(grids.FRAME_LIMIT)
# Whole hyperbolas: the grid's |w| ≤ 5 would stop them short of the points where they meet.
_WIDEST_ANGLE = 12


def frame_scenes(plane: Plane, taus: Sequence[float], tol: float | None = None) -> list[Scene]:
    """The paper's 15 hyperbolas under the future-to-past map, for each τ."""
    radii = np.array(grids.FRAME_RADII)
    per_frame = len(radii)

    def hyperbolas(which: Array, w: Array) -> tuple[Array, Array]:
        r = radii[which % per_frame]
        return r * np.cosh(w), r * np.sinh(w)

    maps = tables.future_to_past(plane, np.repeat(taus, per_frame))
    angles = first_grid(-_WIDEST_ANGLE, _WIDEST_ANGLE, 16)
    tol = picture_tolerance(FRAME_WINDOW, tol)
    curves = trace_moved(maps, hyperbolas, angles, FRAME_WINDOW, tol)

    backdrop = Backdrop(light_cone=light_cone(FRAME_WINDOW), words={"past": -7, "future": 7})
    scenes = []
    for frame, tau in enumerate(taus):
        title = f"From future to past in the hyperbolic plane, τ = {tau:.3f}"
        own = curves[frame * per_frame : (frame + 1) * per_frame]
        scenes.append(Scene(title, FRAME_WINDOW, backdrop=backdrop, curves=own))
    return scenes
