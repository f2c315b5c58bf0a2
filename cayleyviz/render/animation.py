"""The future-to-past frames as an animated GIF."""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from PIL import Image

from cayleyviz.atlas.grids import FRAME_TAUS
from cayleyviz.geometry.plane import Plane
from cayleyviz.render.figures import own_settings, scene_figure
from cayleyviz.render.lines import LINE_WIDTH
from cayleyviz.render.palette import graded
from cayleyviz.sampling.curves import all_pieces
from cayleyviz.scenes.frames import frame_scenes
from cayleyviz.scenes.scene import Scene

_FRAMES = 60
_DPI = 100
_TOLERANCE = 0.01  # a quarter of a pixel
_FRAME_MS = 60
_PAUSE_MS = 900  # at the first frame and the last


def future_to_past_gif(plane: Plane) -> bytes:
    """Return the animation's file."""
    angles = np.linspace(0, np.arctan(FRAME_TAUS[-1]), _FRAMES)
    taus = np.tan(angles).tolist()  # the map turns at an even pace in arctan τ
    scenes = frame_scenes(plane, taus, _TOLERANCE)
    with own_settings():
        return _encode_gif(_draw_frames(scenes))


def _draw_frames(scenes: Sequence[Scene]) -> list[Image.Image]:
    """Draw the axes once, and for each scene its curves and its title on a copy of them."""
    figure = scene_figure(replace(scenes[0], title="", curves=()))
    figure.set_dpi(_DPI)
    canvas: Any = FigureCanvasAgg(figure)  # its methods have no annotations
    canvas.draw()
    background = canvas.copy_from_bbox(figure.bbox)
    (ax,) = figure.axes
    lines = LineCollection([], linewidths=LINE_WIDTH)
    ax.add_collection(lines, autolim=False)

    frames = []
    for scene in scenes:
        colours = graded(scene.subgroup, len(scene.curves))
        counts = [len(curve.pieces) for curve in scene.curves]
        lines.set_segments(all_pieces(scene.curves))
        lines.set_color(np.repeat(colours, counts, axis=0).tolist())
        ax.title.set_text(scene.title)
        canvas.restore_region(background)
        ax.draw_artist(lines)
        ax.draw_artist(ax.title)
        frames.append(Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB"))
    return frames


def _encode_gif(frames: Sequence[Image.Image]) -> bytes:
    # One palette for all frames, or the colours would flicker.
    palette = frames[len(frames) // 2].quantize(128, Image.Quantize.MAXCOVERAGE)
    first, *rest = (frame.quantize(palette=palette, dither=Image.Dither.NONE) for frame in frames)
    durations = [_FRAME_MS] * len(frames)
    durations[0] = durations[-1] = _PAUSE_MS
    stream = io.BytesIO()
    first.save(
        stream, "GIF", save_all=True, append_images=rest, loop=0, duration=durations, optimize=False
    )
    return stream.getvalue()
