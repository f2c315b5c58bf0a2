"""Draw a scene's main curves: a few as separate lines, or many as one collection."""

from collections.abc import Sequence
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.lines import Line2D

from cayleyviz.render.style import Look, setting
from cayleyviz.sampling.curves import all_pieces
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.scene import Scene

#: In points.
LINE_WIDTH = 1.3
_HAIRLINE = 0.25


def draw_one_by_one(scene: Scene, look: Look, ax: Axes) -> None:
    """Make a line of each piece. Only one has the label, so a legend lists it once."""
    lines = []
    for place, curve in enumerate(scene.curves):
        keywords = _line_keywords(look, place)
        for piece in curve.pieces:
            u, v = piece.T
            marker = "o" if len(piece) == 1 else ""
            lines.append(ax.add_line(Line2D(u, v, marker=marker, markersize=4, **keywords)))
    if look.label is None:
        return
    if not lines:  # nothing is in view, but the legend still needs its entry
        lines.append(ax.add_line(Line2D([], [], **_line_keywords(look, len(scene.curves) - 1))))
    strokes = [line for line in lines if not line.get_marker()]
    candidates = strokes or lines
    candidates[len(candidates) // 2].set_label(look.label)


def _line_keywords(look: Look, place: int) -> dict[str, Any]:
    """Give matplotlib's keywords for the curve at this place."""
    keywords = {"linewidth": setting("lines.linewidth", LINE_WIDTH), "linestyle": look.linestyle}
    for_each_curve = {"color": look.color, "linewidth": look.linewidth, "alpha": look.alpha}
    for name, entries in for_each_curve.items():
        if entries is not None:
            keywords[name] = entries[place % len(entries)]
    if look.zorder is not None:
        keywords["zorder"] = look.zorder
    return keywords


def draw_in_bulk(scene: Scene, colours: Array, look: Look, ax: Axes) -> None:
    """Make one collection of all pieces, and another of those that are points."""
    pieces = all_pieces(scene.curves)
    owners = np.repeat(np.arange(len(scene.curves)), [len(curve.pieces) for curve in scene.curves])
    is_dot = np.array([len(piece) == 1 for piece in pieces], dtype=bool)
    strokes = [piece for piece in pieces if len(piece) > 1]
    _draw_strokes(strokes, owners[~is_dot], colours, look, scene.window.size, ax)
    if is_dot.any():
        u, v = np.vstack([piece for piece in pieces if len(piece) == 1]).T
        ax.scatter(u, v, s=16, color=colours[owners[is_dot]], zorder=look.layer(2))


def _draw_strokes(
    strokes: list[Array], owners: Array, colours: Array, look: Look, size: float, ax: Axes
) -> None:
    """Draw pieces, each in the colour and width of the curve that owns it."""
    linestyle = setting("lines.linestyle", "-") if look.linestyle is None else look.linestyle
    if _draws_nothing(linestyle):  # a collection would take it for solid
        widths = np.zeros(len(strokes))
    elif look.linewidth is None:
        widths = _fitting_widths(strokes, size)
    else:
        widths = np.resize(np.array(look.linewidth, float), len(colours))[owners]
    is_solid = linestyle in ("-", "solid")
    collection = LineCollection(
        strokes,
        colors=colours[owners] if strokes else colours,  # a legend needs one even for no strokes
        linewidths=_without_repeats(widths),
        linestyles=[linestyle],
        # Round caps close a ring without a notch, but would fill the gaps between dashes.
        capstyle="round" if is_solid else "butt",
        label=look.label,
        zorder=look.layer(2),
    )
    ax.add_collection(collection, autolim=False)


def _draws_nothing(linestyle: Any) -> bool:
    """Tell whether this is one of matplotlib's spellings of "none"."""
    return Line2D([], [], linestyle=linestyle).get_linestyle() == "None"


def _without_repeats(widths: Array) -> list[float]:
    """Give one width if that will do: matplotlib spends microseconds on each, even on the same."""
    if len(widths) == 0:
        return [1]
    if (widths == widths[0]).all():
        return [float(widths[0])]
    return list(widths.tolist())


def _fitting_widths(pieces: Sequence[Array], size: float) -> Array:
    """Thin the line of a small ring, which would otherwise be a blot."""
    marks = np.array([(piece[0], piece[len(piece) // 2], piece[-1]) for piece in pieces])
    start, middle, end = marks.reshape(-1, 3, 2).transpose(1, 0, 2) / size
    diameter = np.linalg.norm(middle - start, axis=-1)
    is_ring = np.linalg.norm(end - start, axis=-1) <= diameter / 100
    widest = setting("lines.linewidth", LINE_WIDTH)
    thinned = np.clip(3 * widest * np.sqrt(diameter), min(_HAIRLINE, widest), widest)
    return np.asarray(np.where(is_ring, thinned, widest))
