"""What the user's axes already have, and what a scene adds to their limits and labels."""

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from matplotlib import rcParams
from matplotlib.axes import Axes
from matplotlib.colors import to_rgb, to_rgba
from matplotlib.ticker import AutoLocator

from cayleyviz.render.palette import Theme
from cayleyviz.render.style import setting
from cayleyviz.sampling.curves import Window
from cayleyviz.scenes.scene import Scene

#: Ticks stand at multiples of these. Labels such as -0.75 would run into each other.
TICK_STEPS = [1, 2, 5, 10]

_Limits: TypeAlias = tuple[float, float]


def theme_of(ax: Axes) -> Theme:
    """Find the colour behind the curves. Behind a clear figure, take the opposite of its text's."""
    paper = 1 - np.array(to_rgb(rcParams["text.color"]))
    patches = [ax.figure.patch, ax.patch] if ax.axison else [ax.figure.patch]
    for patch in patches:
        *colour, opacity = to_rgba(patch.get_facecolor())
        paper = (1 - opacity) * paper + opacity * np.array(colour)
    return Theme.on(paper)


def scene_for(ax: Axes, make: Callable[[Window | None], Scene]) -> Scene:
    """Make the scene in the limits that the axes have, and let it choose those that they lack."""
    has_picture = ax.has_data() and min(ax.dataLim.size) > 0  # unlike a point, or a coordinate line
    u_limits = _kept_limits(ax.get_xlim(), ax.get_autoscalex_on(), has_picture)
    v_limits = _kept_limits(ax.get_ylim(), ax.get_autoscaley_on(), has_picture)
    if u_limits is not None and v_limits is not None:
        return make(Window.read(u_limits + v_limits))

    scene = make(None)
    own = scene.window
    if u_limits is None:
        u_limits = own.umin, own.umax
    if v_limits is None:
        v_limits = own.vmin, own.vmax
    window = Window.read(u_limits + v_limits)
    return scene if window == own else make(window)


def _kept_limits(limits: _Limits, is_automatic: bool, has_picture: bool) -> _Limits | None:
    """Give the limits of an axis, in order, if they were set or frame a picture."""
    is_only_inverted = limits == (1, 0)  # inverting an axis fixes its limits too
    was_set = not is_automatic and not is_only_inverted
    if was_set or has_picture:
        return min(limits), max(limits)
    return None


def frame(scene: Scene, ax: Axes) -> None:
    """Show the window, and add only the words that the axes do not have yet."""
    umin, umax, vmin, vmax = scene.window
    ax.set_xlim((umax, umin) if ax.xaxis_inverted() else (umin, umax))
    ax.set_ylim((vmax, vmin) if ax.yaxis_inverted() else (vmin, vmax))
    if ax.get_aspect() == "auto":
        ax.set_aspect("equal")
    for locator in (ax.xaxis.get_major_locator(), ax.yaxis.get_major_locator()):
        if isinstance(locator, AutoLocator):
            locator.set_params(steps=TICK_STEPS)
    if not any(ax.get_title(place) for place in ("left", "center", "right")):
        ax.set_title(scene.title, fontsize=setting("axes.titlesize", "medium"))
    if not ax.get_xlabel():
        ax.set_xlabel("u", style="italic", labelpad=2)
    if not ax.get_ylabel():
        ax.set_ylabel("v", style="italic", rotation=0, labelpad=7, va="center")
