"""Whole figures, their files, and the animation. No pyplot is used, so no display is needed."""

import io
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager
from dataclasses import replace
from itertools import product
from typing import Any

import matplotlib.style
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator
from PIL import Image

from cayleyviz.atlas import grids
from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS
from cayleyviz.geometry.plane import Plane
from cayleyviz.render import drawing, page
from cayleyviz.render.palette import WHITE, graded
from cayleyviz.scenes.orbits import FRAME_WINDOW, field_scene, frame_scenes, orbit_scene
from cayleyviz.scenes.scene import Scene, picture_tolerance

DPI = 150

# Margins in inches. Fixed ones spare the extra drawing pass that automatic layout needs.
_LEFT, _RIGHT, _BOTTOM, _TOP = 0.62, 0.22, 0.5, 0.36
_SIDE = 4.2
# A date would make every run look like a change.
_METADATA: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}
_ANIMATION_FRAMES = 60
_ANIMATION_TOLERANCE = 0.01  # a quarter of one of its pixels
_ANIMATION_DPI = 100
_FRAME_MS, _PAUSE_MS = 60, 900


def own_settings() -> AbstractContextManager[None]:
    """Set the user's ``matplotlibrc`` aside for a while, so that our files are the same for all."""
    # Without a salt, the ids in an SVG file are random.
    return matplotlib.style.context(["default", {"svg.hashsalt": "cayleyviz"}])


def scene_figure(scene: Scene, fitted: bool = False) -> Figure:
    """Draw one scene. A `fitted` figure makes room for tick labels and titles of any length."""
    umin, umax, vmin, vmax = scene.window
    ratio = (vmax - vmin) / (umax - umin)
    width = _SIDE * min(max(1 / ratio, 1), 1.4)
    height = max(min(width * ratio, 1.4 * _SIDE), 1)
    total = (_LEFT + width + _RIGHT, _BOTTOM + height + _TOP)
    figure = Figure(figsize=total, dpi=DPI, facecolor="white")
    figure.set_layout_engine("constrained" if fitted else "none")
    box = (_LEFT / total[0], _BOTTOM / total[1], width / total[0], height / total[1])
    _draw_dressed(scene, figure.add_subplot() if fitted else figure.add_axes(box))
    return figure


def disk_sheet(panels: dict[grids.Panel, Scene]) -> Figure:
    """Draw the twelve unit disks: a row for each kind of disk, and a column for each subgroup."""
    rows = [(geometry, "cayley") for geometry in GEOMETRIES]
    rows.insert(2, ("parabolic", "cayley-alt"))
    figure = Figure(figsize=(9, 11.6), dpi=DPI, facecolor="white")
    figure.set_layout_engine("none")
    margins = {"left": 0.095, "right": 0.985, "bottom": 0.04, "top": 0.925}
    grid = figure.subplots(len(rows), 3, gridspec_kw={**margins, "wspace": 0.06, "hspace": 0.11})
    figure.suptitle("SL(2, ℝ) on the unit disks: orbits and transversals", y=0.983, fontsize=15)
    headings = {"A": "A: dilations", "N": "N: shifts", "K": "K: rotations"}
    for row, (geometry, view) in enumerate(rows):
        for column, (name, ax) in enumerate(zip(SUBGROUPS, grid[row], strict=True)):
            _draw_dressed(panels[grids.Panel(geometry, name, view)], ax, head=0.036)
            ax.set_title("" if row else headings[name], fontsize=13, y=1, pad=8)
            if row < len(rows) - 1:
                ax.set_xlabel("")
            if column:
                ax.set_ylabel("")
                ax.tick_params(labelleft=False)
        label = geometry.capitalize() + (", alternative" if view == "cayley-alt" else "")
        middle = grid[row, 0].get_position().intervaly.mean()
        figure.text(0.022, middle, label, rotation=90, ha="center", va="center", fontsize=12)
    return figure


def _draw_dressed(scene: Scene, ax: Axes, head: float = 0.026) -> None:
    """Draw on axes of our own, whose ticks and frame are ours to choose too."""
    drawing.draw_scene(scene, ax, {}, head)
    ax.set_title(scene.title, fontsize=10, y=1, pad=7)
    for axis, side in zip((ax.xaxis, ax.yaxis), scene.window.high - scene.window.low, strict=True):
        bins = max(1, round(7 * side / scene.window.size))
        axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10]))
    ax.tick_params(labelsize=8, length=3, width=0.6, color=WHITE.ink)
    for spine in ax.spines.values():
        spine.set(linewidth=0.6, color=WHITE.ink)


def encode(figure: Figure, file_format: str) -> bytes:
    """Return a figure's file."""
    FigureCanvasAgg(figure)
    stream = io.BytesIO()
    figure.savefig(stream, format=file_format, dpi=DPI, metadata=_METADATA.get(file_format))
    return stream.getvalue()


def picture_files(backend: str, formats: Sequence[str]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and content of the 45 pictures in each format, and of the animation."""
    planes = {geometry: Plane(geometry, backend) for geometry in GEOMETRIES}
    panels = {x: orbit_scene(planes[x.geometry], x.subgroup, x.view) for x in grids.PANELS}
    scenes = {panel.name: scene for panel, scene in panels.items()}
    for geometry, name in product(GEOMETRIES, SUBGROUPS):
        scenes[grids.field_name(geometry, name)] = field_scene(planes[geometry], name, "direct")
    frames = frame_scenes(planes["hyperbolic"], grids.FRAME_TAUS, picture_tolerance(FRAME_WINDOW))
    scenes |= {grids.frame_name(k): scene for k, scene in enumerate(frames)}
    for name in (*scenes, page.SHEET):
        with own_settings():
            figure = disk_sheet(panels) if name == page.SHEET else scene_figure(scenes[name])
            files = [(f"{name}.{suffix}", encode(figure, suffix)) for suffix in formats]
        yield from files
    # The map turns at an even pace in arctan τ.
    taus = np.tan(np.linspace(0, np.arctan(grids.FRAME_TAUS[-1]), _ANIMATION_FRAMES)).tolist()
    frames = frame_scenes(planes["hyperbolic"], taus, _ANIMATION_TOLERANCE)
    with own_settings():
        animation = encode_gif(frames)
    yield page.ANIMATION, animation


def encode_gif(scenes: Sequence[Scene]) -> bytes:
    """Draw the axes once and the curves on top of a copy for each frame."""
    figure = scene_figure(replace(scenes[0], title="", curves=()))
    figure.set_dpi(_ANIMATION_DPI)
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
    timing: Any = {"duration": durations, "optimize": False}
    stream = io.BytesIO()
    first.save(stream, "GIF", save_all=True, append_images=rest, loop=0, **timing)
    return stream.getvalue()
