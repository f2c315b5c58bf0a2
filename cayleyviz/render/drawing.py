"""Draw a scene on matplotlib axes, in the user's style. No global setting is changed."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection, PolyCollection
from matplotlib.colors import is_color_like, to_rgba, to_rgba_array
from matplotlib.lines import Line2D
from matplotlib.patches import Polygon
from matplotlib.ticker import AutoLocator

from cayleyviz.errors import InvalidTypeError, wrong_value
from cayleyviz.render.palette import Theme, graded, shades
from cayleyviz.sampling.curves import arc_lengths
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.scene import Backdrop, Scene

_SHORT_FORMS = {"c": "color", "lw": "linewidth", "ls": "linestyle"}
_FOR_EACH_CURVE = ("color", "facecolor", "linewidth", "alpha")
_LINE_WIDTH, _HAIRLINE = 1.3, 0.25
# Where along a piece its arrowhead may stand, best first.
_HEAD_PLACES = np.array([0.5, 0.42, 0.58, 0.34, 0.66, 0.25, 0.75, 0.15, 0.85])
_HEAD: dict[str, Any] = {"headwidth": 3.8, "headlength": 4.4, "headaxislength": 3.9}
_AS_GIVEN: dict[str, Any] = {"angles": "xy", "scale_units": "xy", "scale": 1, "pivot": "middle"}


def read_style(given: Mapping[str, Any], known: Sequence[str]) -> dict[str, Any]:
    """Validate keywords before anything is drawn. Those that can differ by curve become lists."""
    style: dict[str, Any] = {}
    probe = Line2D([], [])
    for keyword, value in given.items():
        name = _SHORT_FORMS.get(keyword, keyword)
        if keyword not in known:
            raise InvalidTypeError(f"expected a style ({', '.join(known)}), got {keyword}=")
        if name in style:
            raise InvalidTypeError(f"expected {name}= or its short form, got both")
        if value is None:
            continue
        is_one = isinstance(value, str) or not np.iterable(value)
        is_one |= name not in _FOR_EACH_CURVE or ("color" in name and is_color_like(value))
        values = [value] if is_one else list(value)
        try:
            for entry in values or [value]:
                setter = getattr(probe, f"set_{name.removeprefix('face')}")
                setter(float(entry) if name == "zorder" else entry)
        except (TypeError, ValueError):
            raise wrong_value(f"a {name} that matplotlib knows", entry) from None
        style[name] = values if name in _FOR_EACH_CURVE else value
    return style


def setting(name: Any, ours: Any) -> Any:
    """Prefer the user's own entry of ``rcParams`` to ours, and ours to matplotlib's default."""
    return ours if rcParams[name] == rcParamsDefault[name] else rcParams[name]


def theme_of(ax: Axes) -> Theme:
    """Find the colour behind the curves. Behind a clear figure, take the opposite of its text's."""
    paper = 1 - np.array(to_rgba(rcParams["text.color"])[:3])
    patches = [ax.figure.patch, ax.patch] if ax.axison else [ax.figure.patch]
    for *colour, opacity in (to_rgba(patch.get_facecolor()) for patch in patches):
        paper = (1 - opacity) * paper + opacity * np.array(colour)
    return Theme.on(paper)


def draw_scene(scene: Scene, ax: Axes, style: Mapping[str, Any], head: float = 0.026) -> None:
    """Draw in a style from `read_style`, with arrowheads as long as this fraction of the window."""
    theme, count = theme_of(ax), len(scene.curves)
    # The boundary is wider than an orbit that runs along it, so that both show.
    _draw_backdrop(scene.backdrop, 2.6 if scene.directed else 1.4, theme, ax)
    across = [piece for curve in scene.transversals for piece in curve.pieces]
    _draw_lines(across, ax, colors=theme.faint, linewidths=0.45, zorder=1.2)
    if scene.arrows is not None:
        _draw_field(scene.arrows, scene.subgroup, style, theme, ax)
    elif count:
        own = [theme.ink] if scene.fills else graded(scene.subgroup, count, theme)
        style = {"color": own, **style}
        if scene.fills:
            faces = _colours({**style, "color": style["facecolor"]}, count)[list(scene.fills)]
            look = {"facecolors": faces, "linewidths": 0, "zorder": style.get("zorder", 1)}
            ax.add_collection(PolyCollection(list(scene.fills.values()), **look), autolim=False)
        colours = _colours(style, count)
        if scene.bulk:
            _draw_in_bulk(scene, colours, style, ax)
        else:
            _draw_one_by_one(scene, style, ax)
        if scene.directed:
            _draw_arrowheads(scene, colours, head * scene.window.size, style.get("zorder", 2.5), ax)
        if scene.starts is not None:
            (u, v), zorder = scene.starts.T, style.get("zorder", 3)
            ax.scatter(u, v, s=18, facecolor=tuple(theme.paper), edgecolor=colours, zorder=zorder)
    _frame(scene, ax)


def _colours(style: Mapping[str, Any], count: int) -> Array:
    """Give each of so many things its red, green, blue and opacity."""
    colours = np.resize(to_rgba_array(style["color"]), (count, 4))
    if "alpha" in style:
        colours[:, 3] = np.where(colours[:, 3], np.resize(style["alpha"], count), 0)
    return colours


def _draw_one_by_one(scene: Scene, style: Mapping[str, Any], ax: Axes) -> None:
    """Make a line of each piece. Only one has the label, so a legend lists it once."""
    style = {"linewidth": [setting("lines.linewidth", _LINE_WIDTH)], "alpha": [None], **style}
    shared = {name: style[name] for name in ("linestyle", "zorder") if name in style}
    lines = []
    for k, curve in enumerate(scene.curves):
        own = {name: style[name][k % len(style[name])] for name in ("color", "linewidth", "alpha")}
        for piece in curve.pieces:
            (u, v), marker = piece.T, "o" if len(piece) == 1 else ""
            lines.append(ax.add_line(Line2D(u, v, marker=marker, ms=4, **own, **shared)))
    if "label" in style:
        lines = lines or [ax.add_line(Line2D([], [], **own, **shared))]
        strokes = [line for line in lines if not line.get_marker()] or lines
        strokes[len(strokes) // 2].set_label(style["label"])


def _draw_in_bulk(scene: Scene, colours: Array, style: Mapping[str, Any], ax: Axes) -> None:
    """Make one collection of all pieces, and another of those that are points."""
    pieces = [piece for curve in scene.curves for piece in curve.pieces]
    owners = np.repeat(np.arange(len(colours)), [len(curve.pieces) for curve in scene.curves])
    is_dot = np.array([len(piece) == 1 for piece in pieces], dtype=bool)
    strokes, zorder = [piece for piece in pieces if len(piece) > 1], style.get("zorder", 2)
    if "linewidth" in style:
        widths = np.resize(np.array(style["linewidth"], float), len(colours))[owners[~is_dot]]
    else:
        widths = _fitting_widths(strokes, scene.window.size)
    linestyle = style.get("linestyle", setting("lines.linestyle", "-"))
    widths *= Line2D([], [], linestyle=linestyle).get_linestyle() != "None"  # solid to a collection
    # matplotlib spends microseconds on each width, even if they are all the same.
    look: Any = {"linewidths": widths.tolist()[: None if len(set(widths)) > 1 else 1] or 1}
    # Round caps close a ring without a notch, but would fill the gaps between dashes.
    look["capstyle"] = "round" if linestyle in ("-", "solid") else "butt"
    look |= {"linestyles": [linestyle], "label": style.get("label"), "zorder": zorder}
    own = colours[owners[~is_dot]] if strokes else colours
    ax.add_collection(LineCollection(strokes, colors=own, **look), autolim=False)
    if is_dot.any():
        u, v = np.vstack([piece for piece in pieces if len(piece) == 1]).T
        ax.scatter(u, v, s=16, color=colours[owners[is_dot]], zorder=zorder)


def _fitting_widths(pieces: Sequence[Array], size: float) -> Array:
    """Thin the line of a small ring, which would otherwise be a blot."""
    ends = np.array([(p[0], p[len(p) // 2], p[-1]) for p in pieces]).reshape(-1, 3, 2) / size
    diameter, gap = np.linalg.norm(ends[:, 1:] - ends[:, :1], axis=-1).T
    widest = setting("lines.linewidth", _LINE_WIDTH)
    thinned = np.clip(3 * widest * np.sqrt(diameter), min(_HAIRLINE, widest), widest)
    return np.asarray(np.where(gap <= diameter / 100, thinned, widest))


def _draw_lines(pieces: Sequence[Array], ax: Axes, **style: Any) -> None:
    if pieces:
        ax.add_collection(LineCollection(pieces, **style), autolim=False)


def _draw_backdrop(backdrop: Backdrop, width: float, theme: Theme, ax: Axes) -> None:
    if backdrop.region is not None:
        tint = tuple(theme.tint)
        ax.add_artist(Polygon(backdrop.region, facecolor=tint, linewidth=0, zorder=0.4))
    dashed = {"linewidths": 0.7, "linestyles": (0, (5, 4))}
    _draw_lines(backdrop.light_cone, ax, colors=theme.ink, zorder=1.4, **dashed)
    _draw_lines(backdrop.boundary, ax, colors=theme.ink, linewidths=width, zorder=1.6)
    for word, u in backdrop.words.items():
        ax.text(u, 0, word, color=theme.ink, ha="center", va="center", style="italic")


def _draw_arrowheads(scene: Scene, colours: Array, length: float, zorder: float, ax: Axes) -> None:
    """Put one head on each long piece, clear of other heads, of marks and of the window's edge."""
    low, high = scene.window.low, scene.window.high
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
            clear &= np.minimum(middles - low, high - middles).min(axis=1) > length / 2
            if clear.any():
                tail, tip = tails[clear][0], tips[clear][0]
                wing = 0.33 * (tip - tail)[::-1] * [-1, 1]
                heads.append([tip, tail + wing, 0.75 * tail + 0.25 * tip, tail - wing])
                head_colours.append(colour)
                taken = np.vstack([taken, middles[clear][0]])
    if heads:
        arrows = PolyCollection(heads, facecolors=head_colours, linewidths=0, zorder=zorder)
        ax.add_collection(arrows, autolim=False)


def _draw_field(arrows: Array, subgroup: str | None, style: Any, theme: Theme, ax: Axes) -> None:
    """Draw longer arrows in stronger shades, and fixed points as dots."""
    lengths = np.hypot(*arrows[:, 2:].T)
    moving, zorder = lengths > 0, style.get("zorder", 3)
    is_graded = moving & (np.ptp(lengths[moving]) > 1e-9 * lengths.max())
    grades = np.where(is_graded, lengths / lengths.max(), 0.45)
    colours = _colours({"color": shades(subgroup, grades, theme), **style}, len(arrows))
    look: Any = _AS_GIVEN | _HEAD | {"label": style.get("label"), "zorder": zorder}
    ax.quiver(*arrows[moving].T, color=colours[moving], width=0.0034, **look)
    u, v = arrows[~moving, :2].T
    ax.scatter(u, v, s=14, color=colours[~moving], zorder=zorder)


def _frame(scene: Scene, ax: Axes) -> None:
    """Show the window, and add only the words that the axes do not have yet."""
    umin, umax, vmin, vmax = scene.window
    ax.set_xlim((umax, umin) if ax.xaxis_inverted() else (umin, umax))
    ax.set_ylim((vmax, vmin) if ax.yaxis_inverted() else (vmin, vmax))
    if ax.get_aspect() == "auto":
        ax.set_aspect("equal")
    for locator in (ax.xaxis.get_major_locator(), ax.yaxis.get_major_locator()):
        if isinstance(locator, AutoLocator):  # labels such as -0.75 would run into each other
            locator.set_params(steps=[1, 2, 5, 10])
    if not any(ax.get_title(place) for place in ("left", "center", "right")):
        ax.set_title(scene.title, fontsize=setting("axes.titlesize", "medium"))
    if not ax.get_xlabel():
        ax.set_xlabel("u", style="italic", labelpad=2)
    if not ax.get_ylabel():
        ax.set_ylabel("v", style="italic", rotation=0, labelpad=7, va="center")
