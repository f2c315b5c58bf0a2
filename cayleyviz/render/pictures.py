"""The picture files of the atlas."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from itertools import product

from matplotlib.figure import Figure

from cayleyviz.atlas import grids
from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS
from cayleyviz.geometry.plane import Plane
from cayleyviz.render.animation import future_to_past_gif
from cayleyviz.render.figures import encode, own_settings, scene_figure
from cayleyviz.render.page import ANIMATION, SHEET
from cayleyviz.render.sheet import disk_sheet
from cayleyviz.scenes.fields import field_scene
from cayleyviz.scenes.flows import Flow
from cayleyviz.scenes.frames import frame_scenes
from cayleyviz.scenes.orbits import orbit_scene


def picture_files(backend: str, formats: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of the 45 pictures in each format, and of the animation."""
    planes = {geometry: Plane(geometry, backend) for geometry in GEOMETRIES}
    for name, draw in _pictures(planes):
        # Yield outside the block, so that the caller never runs under our settings.
        with own_settings():
            figure = draw()
            files = [(f"{name}.{suffix}", encode(figure, suffix)) for suffix in formats]
        yield from files
    yield ANIMATION, future_to_past_gif(planes["hyperbolic"])


def _pictures(planes: dict[str, Plane]) -> Iterator[tuple[str, Callable[[], Figure]]]:
    """Yield the name of each picture, and the function that draws it."""
    orbits = {}
    for panel in grids.PANELS:
        orbits[panel] = orbit_scene(Flow.read(planes[panel.geometry], panel.subgroup, panel.view))
        yield panel.name, partial(scene_figure, orbits[panel])
    for geometry, subgroup in product(GEOMETRIES, SUBGROUPS):
        scene = field_scene(Flow.read(planes[geometry], subgroup, "direct"))
        yield grids.field_name(geometry, subgroup), partial(scene_figure, scene)
    for frame, scene in enumerate(frame_scenes(planes["hyperbolic"], grids.FRAME_TAUS)):
        yield grids.frame_name(frame), partial(scene_figure, scene)
    yield SHEET, partial(disk_sheet, orbits)
