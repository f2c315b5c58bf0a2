"""An animated GIF of scenes that differ only in their curves and titles."""

import io
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from PIL import Image

from cayleyviz.render.figures import scene_figure
from cayleyviz.render.palette import graded
from cayleyviz.scenes.scene import Scene

_DPI = 100
_FRAME_MS, _PAUSE_MS = 60, 900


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
