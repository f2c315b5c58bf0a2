"""Draw a scene on matplotlib axes. No global setting is changed."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Polygon
from matplotlib.ticker import MaxNLocator

from cayleyviz.backends.protocol import Array
from cayleyviz.render.palette import graded, shades
from cayleyviz.sampling.curves import arc_lengths
from cayleyviz.scenes.backdrop import Backdrop
from cayleyviz.scenes.scene import Scene

_INK = "#30343a"
# Where along a piece its arrowhead may stand, best first.
_HEAD_PLACES = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.25, 0.75, 0.15, 0.85])


def draw_scene(scene: Scene, ax: Axes, head: float = 0.026) -> None:
    """Draw everything. `head` is the length of an arrowhead, as a fraction of the window."""
    _draw_backdrop(scene.backdrop, ax)
    across = [piece for curve in scene.transversals for piece in curve.pieces]
    _draw_lines(across, ax, colors="#a9afb7", linewidths=0.45, zorder=1.2)
    colours = graded(scene.subgroup, len(scene.curves))
    for curve, colour in zip(scene.curves, colours, strict=True):
        for piece in curve.pieces:
            marker = "o" if len(piece) == 1 else ""
            ax.plot(*piece.T, color=colour, lw=1.3, marker=marker, ms=4, scalex=False, scaley=False)
    if scene.directed:
        _draw_arrowheads(scene, colours, head * scene.window.size, ax)
    if scene.starts is not None:
        u, v = scene.starts.T
        ax.scatter(u, v, s=18, facecolors="white", edgecolors=colours.tolist(), zorder=3)
    if scene.arrows is not None:
        _draw_field(scene.arrows, scene.subgroup, ax)
    _dress(scene, ax)


def _draw_lines(pieces: Sequence[Array], ax: Axes, **style: Any) -> None:
    if pieces:
        ax.add_collection(LineCollection(pieces, **style), autolim=False)


def _draw_backdrop(backdrop: Backdrop, ax: Axes) -> None:
    if backdrop.region is not None:
        ax.add_artist(Polygon(backdrop.region, facecolor="#f2f3ef", linewidth=0, zorder=0.5))
    _draw_lines(
        backdrop.light_cone, ax, colors=_INK, linewidths=0.7, linestyles=(0, (5, 4)), zorder=1.4
    )
    # Over the orbit that runs along it, so that the boundary looks the same in every picture.
    _draw_lines(backdrop.boundary, ax, colors=_INK, linewidths=1.4, zorder=2.2)


def _draw_arrowheads(scene: Scene, colours: Array, length: float, ax: Axes) -> None:
    """Put one head on each long piece, clear of other heads, of marks and of the window's edge."""
    window = scene.window
    taken = np.empty((0, 2)) if scene.starts is None else scene.starts
    heads, head_colours = [], []
    for curve, colour in zip(scene.curves, colours, strict=True):
        for piece in curve.pieces:
            along = arc_lengths(piece)
            if along[-1] < 5 * length:
                continue
            places = along[-1] * _HEAD_PLACES + np.array([[-length / 2], [length / 2]])
            tails, tips = np.stack([np.interp(places, along, x) for x in piece.T], axis=-1)
            middles = (tails + tips) / 2
            clear = ~(np.linalg.norm(middles[:, None] - taken, axis=-1) < 1.3 * length).any(axis=1)
            clear &= (
                np.minimum(middles - window.low, window.high - middles).min(axis=1) > length / 2
            )
            if clear.any():
                tail, tip = tails[clear][0], tips[clear][0]
                wing = 0.33 * (tip - tail)[::-1] * [-1, 1]
                heads.append([tip, tail + wing, 0.75 * tail + 0.25 * tip, tail - wing])
                head_colours.append(colour)
                taken = np.vstack([taken, middles[clear][0]])
    if heads:
        arrows = PolyCollection(heads, facecolors=head_colours, linewidths=0, zorder=2.5)
        ax.add_collection(arrows, autolim=False)


def _draw_field(arrows: Array, subgroup: str | None, ax: Axes) -> None:
    """Draw longer arrows darker, and fixed points as dots."""
    lengths = np.hypot(*arrows[:, 2:].T)
    moving = lengths > 0
    grades = lengths[moving] / lengths.max()
    ax.quiver(
        *arrows[moving].T,
        color=shades(subgroup, grades if np.ptp(grades) else 0.45 * grades),
        angles="xy",
        scale_units="xy",
        scale=1,
        pivot="middle",
        width=0.0034,
        headwidth=3.8,
        headlength=4.4,
        headaxislength=3.9,
        zorder=3,
    )
    u, v = arrows[~moving, :2].T
    ax.scatter(u, v, s=14, color=shades(subgroup, np.array([0.45])), zorder=3)


def _dress(scene: Scene, ax: Axes) -> None:
    umin, umax, vmin, vmax = scene.window
    ax.set(xlim=(umin, umax), ylim=(vmin, vmax), aspect="equal")
    ax.set_title(scene.title, fontsize=10, y=1, pad=7)
    ax.set_xlabel("u", style="italic", labelpad=2)
    ax.set_ylabel("v", style="italic", rotation=0, labelpad=7, va="center")
    for axis, side in ((ax.xaxis, umax - umin), (ax.yaxis, vmax - vmin)):
        bins = max(1, round(7 * side / scene.window.size))
        axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10]))
    ax.tick_params(labelsize=8, length=3, width=0.6, color=_INK)
    for spine in ax.spines.values():
        spine.set(linewidth=0.6, color=_INK)
