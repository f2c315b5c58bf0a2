"""Draw a scene on matplotlib axes, layer by layer. No global setting is changed."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.patches import Polygon

from cayleyviz.render.arrows import draw_arrowheads, draw_field
from cayleyviz.render.axes import frame, theme_of
from cayleyviz.render.lines import draw_in_bulk, draw_one_by_one
from cayleyviz.render.palette import Theme, graded
from cayleyviz.render.style import Look
from cayleyviz.sampling.curves import all_pieces
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.scene import Scene

#: The usual length of an arrowhead, as a fraction of the window.
HEAD = 0.026
_DASHED = (0, (5, 4))


def draw_scene(scene: Scene, ax: Axes, look: Look, head: float = HEAD) -> None:
    """Draw a scene, with arrowheads as long as this fraction of the window."""
    theme = theme_of(ax)
    _draw_backdrop(scene, theme, ax)
    _draw_lines(all_pieces(scene.transversals), ax, colors=theme.faint, linewidths=0.45, zorder=1.2)
    if scene.arrows is not None:
        draw_field(scene.arrows, scene.subgroup, look, theme, ax)
    if scene.curves:
        _draw_curves(scene, look, theme, head, ax)
    frame(scene, ax)


def _draw_backdrop(scene: Scene, theme: Theme, ax: Axes) -> None:
    backdrop = scene.backdrop
    if backdrop.region is not None:
        tint = tuple(theme.tint)
        ax.add_artist(Polygon(backdrop.region, facecolor=tint, linewidth=0, zorder=0.4))
    _draw_lines(
        backdrop.light_cone, ax, colors=theme.ink, linewidths=0.7, linestyles=_DASHED, zorder=1.4
    )
    # The boundary is wider than an orbit that runs along it, so that both show.
    width = 2.6 if scene.directed else 1.4
    _draw_lines(backdrop.boundary, ax, colors=theme.ink, linewidths=width, zorder=1.6)
    for word, u in backdrop.words.items():
        ax.text(u, 0, word, color=theme.ink, ha="center", va="center", style="italic")


def _draw_lines(pieces: Sequence[Array], ax: Axes, **style: Any) -> None:
    if pieces:
        ax.add_collection(LineCollection(pieces, **style), autolim=False)


def _draw_curves(scene: Scene, look: Look, theme: Theme, head: float, ax: Axes) -> None:
    """Draw the main curves, with what they fill, their arrowheads and their starts."""
    count = len(scene.curves)
    if look.color is None:
        own = [theme.ink] if scene.fills else graded(scene.subgroup, count, theme)
        look = replace(look, color=own)
    colours = look.rgba(look.color, count)

    if scene.fills:
        _draw_fills(scene, look, ax)
    if scene.bulk:
        draw_in_bulk(scene, colours, look, ax)
    else:
        draw_one_by_one(scene, look, ax)
    if scene.directed:
        draw_arrowheads(scene, colours, head * scene.window.size, look.layer(2.5), ax)
    if scene.starts is not None:
        u, v = scene.starts.T
        paper = tuple(theme.paper)
        ax.scatter(u, v, s=18, facecolor=paper, edgecolor=colours, zorder=look.layer(3))


def _draw_fills(scene: Scene, look: Look, ax: Axes) -> None:
    places = list(scene.fills)
    faces = look.rgba(look.facecolor, len(scene.curves))[places]
    outlines = list(scene.fills.values())
    fills = PolyCollection(outlines, facecolors=faces, linewidths=0, zorder=look.layer(1))
    ax.add_collection(fills, autolim=False)
