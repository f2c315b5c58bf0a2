"""Whole figures and their files. They are made without pyplot, so no display is needed."""

import io
from collections.abc import Sequence
from contextlib import AbstractContextManager
from typing import Any

import matplotlib.style
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from matplotlib.ticker import MaxNLocator

from cayleyviz.render import drawing, palette
from cayleyviz.scenes.scene import Scene

DPI = 150

# Margins in inches. Fixed ones spare the extra drawing pass that automatic layout needs.
_LEFT, _RIGHT, _BOTTOM, _TOP = 0.62, 0.22, 0.5, 0.36
_SIDE = 4.2
# A date would make every run look like a change.
_METADATA: dict[str, dict[str, Any]] = {"svg": {"Date": None}, "pdf": {"CreationDate": None}}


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


def sheet_figure(rows: Sequence[tuple[str, Sequence[Scene]]]) -> Figure:
    """Draw the sheet of unit disks: each row has a label and a scene for A, N and K."""
    figure = Figure(figsize=(9, 11.6), dpi=DPI, facecolor="white")
    figure.set_layout_engine("none")
    margins = {"left": 0.095, "right": 0.985, "bottom": 0.04, "top": 0.925}
    grid = figure.subplots(len(rows), 3, gridspec_kw={**margins, "wspace": 0.06, "hspace": 0.11})
    figure.suptitle("SL(2, ℝ) on the unit disks: orbits and transversals", y=0.983, fontsize=15)
    headings = {"A": "A: dilations", "N": "N: shifts", "K": "K: rotations"}
    for row, (label, scenes) in enumerate(rows):
        for column, scene in enumerate(scenes):
            ax = grid[row, column]
            _draw_dressed(scene, ax, head=0.036)
            ax.set_title("" if row else headings[str(scene.subgroup)], fontsize=13, y=1, pad=8)
            if row < len(rows) - 1:
                ax.set_xlabel("")
            if column:
                ax.set_ylabel("")
                ax.tick_params(labelleft=False)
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
    ax.tick_params(labelsize=8, length=3, width=0.6, color=palette.WHITE.ink)
    for spine in ax.spines.values():
        spine.set(linewidth=0.6, color=palette.WHITE.ink)


def encode(figure: Figure, file_format: str) -> bytes:
    """Return a figure's file."""
    FigureCanvasAgg(figure)
    stream = io.BytesIO()
    figure.savefig(stream, format=file_format, dpi=DPI, metadata=_METADATA.get(file_format))
    return stream.getvalue()
