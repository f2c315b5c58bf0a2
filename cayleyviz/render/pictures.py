"""Every picture file of the atlas."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial

import numpy as np
from matplotlib.figure import Figure

from cayleyviz.atlas import grids
from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS
from cayleyviz.geometry.plane import Plane
from cayleyviz.render.animation import encode_gif
from cayleyviz.render.figures import encode, own_settings, scene_figure, sheet_figure
from cayleyviz.render.page import ANIMATION, SHEET
from cayleyviz.scenes.fields import field_scene
from cayleyviz.scenes.orbits import DISKS, FRAME_WINDOW, frame_scenes, orbit_scene
from cayleyviz.scenes.scene import Scene, picture_tolerance

_ANIMATION_FRAMES = 60
_ANIMATION_TOLERANCE = 0.01  # a quarter of one of its pixels


def picture_files(backend: str, formats: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of the 45 pictures in each format, and of the animation."""
    for name, draw in _figures(backend):
        with own_settings():
            figure = draw()
            files = [(f"{name}.{suffix}", encode(figure, suffix)) for suffix in formats]
        yield from files
    # The map turns at an even pace in arctan τ.
    taus = np.tan(np.linspace(0, np.arctan(grids.FRAME_TAUS[-1]), _ANIMATION_FRAMES)).tolist()
    frames = frame_scenes(Plane("hyperbolic", backend), taus, _ANIMATION_TOLERANCE)
    with own_settings():
        animation = encode_gif(frames)
    yield ANIMATION, animation


def disk_sheet(panels: dict[grids.Panel, Scene]) -> Figure:
    """Arrange the twelve disks."""
    rows = [
        (
            geometry.capitalize() + (", alternative" if view == "cayley-alt" else ""),
            [panels[grids.Panel(geometry, subgroup, view)] for subgroup in SUBGROUPS],
        )
        for geometry, view in DISKS
    ]
    return sheet_figure(rows)


def _figures(backend: str) -> Iterator[tuple[str, Callable[[], Figure]]]:
    planes = {geometry: Plane(geometry, backend) for geometry in GEOMETRIES}
    panels = {}
    for panel in grids.PANELS:
        panels[panel] = orbit_scene(planes[panel.geometry], panel.subgroup, panel.view)
        yield panel.name, partial(scene_figure, panels[panel])
    yield SHEET, partial(disk_sheet, panels)
    for geometry, plane in planes.items():
        for subgroup in SUBGROUPS:
            scene = field_scene(plane, subgroup)
            yield grids.field_name(geometry, subgroup), partial(scene_figure, scene)
    tol = picture_tolerance(FRAME_WINDOW)
    for k, scene in enumerate(frame_scenes(planes["hyperbolic"], grids.FRAME_TAUS, tol)):
        yield grids.frame_name(k), partial(scene_figure, scene)
