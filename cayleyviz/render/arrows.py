"""Draw what shows the direction of a flow: heads on its orbits, and the arrows of its field."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.collections import PolyCollection

from cayleyviz.render.palette import PLAIN_GRADE, Theme, shades
from cayleyviz.render.style import Look
from cayleyviz.sampling.curves import Window, arc_lengths
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.scene import Scene

#: Where along a piece its arrowhead may stand, best first.
_HEAD_PLACES = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.25, 0.75, 0.15, 0.85])
# These are in lengths of a head.
_SHORTEST_PIECE = 5
_CLEARANCE = 1.3
_WING = 0.33

#: Arrows whose lengths differ by less than this fraction of the longest get one shade.
_SAME_LENGTH = 1e-9


def draw_arrowheads(scene: Scene, colours: Array, length: float, zorder: float, ax: Axes) -> None:
    """Put one head on each long piece, clear of other heads, of marks and of the window's edge."""
    taken = np.empty((0, 2)) if scene.starts is None else scene.starts
    outlines = []
    faces = []
    for curve, colour in zip(scene.curves, colours, strict=True):
        for piece in curve.pieces:
            place = _place_for_head(piece, length, taken, scene.window)
            if place is None:
                continue
            tail, tip = place
            outlines.append(_head_outline(tail, tip))
            faces.append(colour)
            taken = np.vstack([taken, (tail + tip) / 2])
    if outlines:
        heads = PolyCollection(outlines, facecolors=faces, linewidths=0, zorder=zorder)
        ax.add_collection(heads, autolim=False)


def _place_for_head(
    piece: Array, length: float, taken: Array, window: Window
) -> tuple[Array, Array] | None:
    """Find the tail and the tip of the best head that is clear, if there is one."""
    along = arc_lengths(piece)
    if along[-1] < _SHORTEST_PIECE * length:
        return None

    def points_at(distances: Array) -> Array:
        return np.column_stack([np.interp(distances, along, column) for column in piece.T])

    places = along[-1] * _HEAD_PLACES
    tails, tips = points_at(places - length / 2), points_at(places + length / 2)
    middles = (tails + tips) / 2
    to_taken = np.linalg.norm(middles[:, None] - taken, axis=-1)
    to_edge = np.minimum(middles - window.low, window.high - middles).min(axis=1)
    is_crowded = (to_taken < _CLEARANCE * length).any(axis=1)
    clear = np.flatnonzero(~is_crowded & (to_edge > length / 2))
    if len(clear) == 0:
        return None
    return tails[clear[0]], tips[clear[0]]


def _head_outline(tail: Array, tip: Array) -> list[Array]:
    du, dv = tip - tail
    wing = _WING * np.array([-dv, du])
    notch = 0.75 * tail + 0.25 * tip
    return [tip, tail + wing, notch, tail - wing]


def draw_field(arrows: Array, subgroup: str | None, look: Look, theme: Theme, ax: Axes) -> None:
    """Draw longer arrows in stronger shades, and fixed points as dots."""
    u, v, du, dv = arrows.T
    lengths = np.hypot(du, dv)
    moves = lengths > 0
    lengths_differ = np.ptp(lengths[moves]) > _SAME_LENGTH * lengths.max()
    grades = np.where(moves & lengths_differ, lengths / lengths.max(), PLAIN_GRADE)
    chosen = shades(subgroup, grades, theme) if look.color is None else look.color
    colours = look.rgba(chosen, len(arrows))
    ax.quiver(
        *arrows[moves].T,
        # These four draw each arrow just as the scene gives it.
        angles="xy",
        scale_units="xy",
        scale=1,
        pivot="middle",
        color=colours[moves],
        width=0.0034,
        headwidth=3.8,
        headlength=4.4,
        headaxislength=3.9,
        label=look.label,
        zorder=look.layer(3),
    )
    ax.scatter(u[~moves], v[~moves], s=14, color=colours[~moves], zorder=look.layer(3))
