"""Whole figures of our own, and their files. No pyplot is used, so no display is needed."""

import io
from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cayleyviz.render.axes import TICK_STEPS
from cayleyviz.render.drawing import HEAD, draw_scene
from cayleyviz.render.palette import WHITE
from cayleyviz.render.style import Look
from cayleyviz.sampling.curves import Window
from cayleyviz.scenes.scene import Scene

DPI = 150

# Margins in inches. Fixed ones spare the extra drawing pass that automatic layout needs.
_LEFT, _RIGHT = 0.62, 0.22
_BOTTOM, _TOP = 0.5, 0.36

_SIDE = 4.2  # of a square window, in inches
_MOST_STRETCH = 1.4  # of that side, for a window that is not square
_TICKS_ON_THE_LONGER_SIDE = 7

# A date would make every run look like a change.
_METADATA: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


def own_settings() -> AbstractContextManager[None]:
    """Set the user's ``matplotlibrc`` aside for a while, so that our files are the same for all."""
    # Without a salt, the ids in an SVG file are random.
    return matplotlib.style.context(["default", {"svg.hashsalt": "cayleyviz"}])


def scene_figure(scene: Scene, fitted: bool = False) -> Figure:
    """Draw one scene. A `fitted` figure makes room for tick labels and titles of any length."""
    width, height = _size_of_axes(scene.window)
    full_width = _LEFT + width + _RIGHT
    full_height = _BOTTOM + height + _TOP
    figure = Figure(figsize=(full_width, full_height), dpi=DPI, facecolor="white")
    if fitted:
        figure.set_layout_engine("constrained")
        ax = figure.add_subplot()
    else:
        figure.set_layout_engine("none")
        box = _LEFT / full_width, _BOTTOM / full_height, width / full_width, height / full_height
        ax = figure.add_axes(box)
    draw_on_own_axes(scene, ax)
    return figure


def _size_of_axes(window: Window) -> tuple[float, float]:
    """Give a width and a height in inches, which follow the window's shape within bounds."""
    ratio = (window.vmax - window.vmin) / (window.umax - window.umin)
    width = _SIDE * min(max(1 / ratio, 1), _MOST_STRETCH)
    height = max(min(width * ratio, _MOST_STRETCH * _SIDE), 1)
    return width, height


def draw_on_own_axes(scene: Scene, ax: Axes, head: float = HEAD) -> None:
    """Draw on axes whose ticks and frame are ours to choose too."""
    draw_scene(scene, ax, Look(), head)
    ax.set_title(scene.title, fontsize=10, y=1, pad=7)
    for axis, side in zip((ax.xaxis, ax.yaxis), scene.window.sides, strict=True):
        bins = max(1, round(_TICKS_ON_THE_LONGER_SIDE * side / scene.window.size))
        axis.set_major_locator(MaxNLocator(bins, steps=TICK_STEPS))
    ax.tick_params(labelsize=8, length=3, width=0.6, color=WHITE.ink)
    for spine in ax.spines.values():
        spine.set(linewidth=0.6, color=WHITE.ink)


def encode(figure: Figure, file_format: str) -> bytes:
    """Return a figure's file."""
    FigureCanvasAgg(figure)
    stream = io.BytesIO()
    figure.savefig(stream, format=file_format, dpi=DPI, metadata=_METADATA.get(file_format))
    return stream.getvalue()
