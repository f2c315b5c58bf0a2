"""The scene of a subgroup's vector field."""

import numpy as np

from cayleyviz.atlas import grids
from cayleyviz.sampling.curves import Window
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.flows import Flow
from cayleyviz.scenes.scene import Scene

_PAPER_WINDOW = Window(-3.65, 3.35, -0.35, 3.65)
_PAPER_SPACING = 1 / 3
_ARROWS_ACROSS = 20
_LONGEST_ARROW = 0.87  # of the spacing


def field_scene(flow: Flow, window: Window | None = None) -> Scene:
    """Arrows on a lattice; by default in the direct view, at the paper's points.

    An arrow's length goes with the cube root of the speed, so that each stays in its own cell.
    """
    if window is None and flow.view == "direct" and flow.generator.is_real:
        window = _PAPER_WINDOW
        points = grids.ARROW_POINTS
        spacing = _PAPER_SPACING
    else:
        if window is None:
            window = flow.default_window()
        points, spacing = _lattice(window)

    velocity = flow.plane.vector_field(flow.subgroup, points, flow.view, scale=flow.scale)
    speed = np.hypot(*velocity.T)
    length = _LONGEST_ARROW * spacing * np.cbrt(speed / speed.max())
    stretch = np.divide(length, speed, out=0 * speed, where=speed > 0)
    return Scene(
        flow.title(f"Vector field of {flow.label()}"),
        window,
        subgroup=flow.name,
        backdrop=flow.backdrop(window),
        arrows=np.hstack([points, velocity * stretch[:, None]]),
    )


def _lattice(window: Window) -> tuple[Array, float]:
    """Fill a window with a square lattice about its centre, and give the spacing."""
    spacing = window.size / (_ARROWS_ACROSS + 1)
    # The outermost points stay about half a cell from the edge.
    each_way = np.maximum(window.sides / (2 * spacing) - 0.49, 0).astype(int)
    us, vs = (np.arange(-count, count + 1) * spacing for count in each_way)
    offsets = np.stack(np.meshgrid(us, vs), axis=-1).reshape(-1, 2)
    return window.centre + offsets, spacing
