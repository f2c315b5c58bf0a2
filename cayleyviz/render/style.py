"""The user's style: its keywords, and what the axes and ``rcParams`` add to them."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
from matplotlib import rcParams, rcParamsDefault
from matplotlib.axes import Axes
from matplotlib.colors import is_color_like, to_rgba
from matplotlib.lines import Line2D

from cayleyviz.errors import InvalidTypeError, wrong_value
from cayleyviz.render.palette import Theme

_SHORT_FORMS = {"c": "color", "lw": "linewidth", "ls": "linestyle"}
_FOR_EACH_CURVE = ("color", "linewidth", "alpha")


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
        is_one |= name not in _FOR_EACH_CURVE or (name == "color" and is_color_like(value))
        values = [value] if is_one else list(value)
        try:
            for entry in values or [value]:
                getattr(probe, f"set_{name}")(float(entry) if name == "zorder" else entry)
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
