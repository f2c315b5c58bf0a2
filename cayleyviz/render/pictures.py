"""Every picture file of the atlas, and its animation."""

import io
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from PIL import Image

from cayleyviz.atlas import grids
from cayleyviz.geometry import GEOMETRIES, SUBGROUPS, Plane
from cayleyviz.render.figures import encode, own_settings, scene_figure, sheet_figure
from cayleyviz.render.page import ANIMATION, SHEET
from cayleyviz.render.palette import graded
from cayleyviz.scenes.orbits import DISKS, FRAME_WINDOW, field_scene, frame_scenes, orbit_scene
from cayleyviz.scenes.scene import Scene, picture_tolerance

_ANIMATION_FRAMES = 60
_ANIMATION_TOLERANCE = 0.01  # a quarter of one of its pixels
_DPI = 100
_FRAME_MS, _PAUSE_MS = 60, 900


def picture_files(backend: str, formats: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of the 45 pictures in each format, and of the animation."""
    planes = {geometry: Plane(geometry, backend) for geometry in GEOMETRIES}
    panels = {x: orbit_scene(planes[x.geometry], x.subgroup, x.view) for x in grids.PANELS}
    scenes = {panel.name: scene for panel, scene in panels.items()}
    for geometry, subgroup in product(GEOMETRIES, SUBGROUPS):
        scenes[grids.field_name(geometry, subgroup)] = field_scene(planes[geometry], subgroup)
    frames = frame_scenes(planes["hyperbolic"], grids.FRAME_TAUS, picture_tolerance(FRAME_WINDOW))
    scenes |= {grids.frame_name(k): scene for k, scene in enumerate(frames)}
    for name in (*scenes, SHEET):
        with own_settings():
            figure = disk_sheet(panels) if name == SHEET else scene_figure(scenes[name])
            files = [(f"{name}.{suffix}", encode(figure, suffix)) for suffix in formats]
        yield from files
    # The map turns at an even pace in arctan τ.
    taus = np.tan(np.linspace(0, np.arctan(grids.FRAME_TAUS[-1]), _ANIMATION_FRAMES)).tolist()
    frames = frame_scenes(planes["hyperbolic"], taus, _ANIMATION_TOLERANCE)
    with own_settings():
        animation = encode_gif(frames)
    yield ANIMATION, animation


def disk_sheet(panels: dict[grids.Panel, Scene]) -> Figure:
    """Arrange the twelve disks."""
    rows = []
    for geometry, view in DISKS:
        label = geometry.capitalize() + (", alternative" if view == "cayley-alt" else "")
        rows.append((label, [panels[grids.Panel(geometry, name, view)] for name in SUBGROUPS]))
    return sheet_figure(rows)


def encode_gif(scenes: Sequence[Scene]) -> bytes:
    """Draw the axes once and the curves on top of a copy for each frame."""
    figure = scene_figure(replace(scenes[0], title="", curves=()))
    figure.set_dpi(_DPI)
    canvas: Any = FigureCanvasAgg(figure)
    ax = figure.axes[0]
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)
    lines = LineCollection([], linewidths=1.3)
    ax.add_collection(lines, autolim=False)

    frames = []
    for scene in scenes:
        counts = [len(curve.pieces) for curve in scene.curves]
        lines.set_segments([piece for curve in scene.curves for piece in curve.pieces])
        lines.set_color(np.repeat(graded(scene.subgroup, len(counts)), counts, axis=0).tolist())
        ax.title.set_text(scene.title)
        canvas.restore_region(background)
        ax.draw_artist(lines)
        ax.draw_artist(ax.title)
        frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))

    # One palette for all frames, or the colours would flicker.
    palette = frames[len(frames) // 2].quantize(128, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    durations = [_PAUSE_MS, *[_FRAME_MS] * (len(frames) - 2), _PAUSE_MS]
    stream = io.BytesIO()
    first.save(
        stream, "GIF", save_all=True, append_images=rest, duration=durations, loop=0, optimize=False
    )
    return stream.getvalue()
