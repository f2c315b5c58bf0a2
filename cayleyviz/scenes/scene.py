"""A scene: everything that a picture shows, from its backdrop on, as arrays and strings."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.plane import Plane
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scalars.protocol import Array

#: What a title calls each view.
PLACES = {"direct": "plane", "cayley": "disk (Cayley)", "cayley-alt": "disk (alternative Cayley)"}


@dataclass(frozen=True)
class Backdrop:
    """A polygon to shade, polylines to draw, and words with their places on the real axis."""

    region: Array | None = None
    boundary: list[Array] = field(default_factory=list)
    light_cone: list[Array] = field(default_factory=list)
    words: dict[str, float] = field(default_factory=dict)


def default_window(geometry: str, view: str) -> Window:
    """The part of a view where the orbits are worth seeing."""
    if view == "direct":
        return Window(-3, 3, -0.4, 5.6)
    if geometry == "parabolic":
        return Window(-2.5, 2.5, -1, 4) if view == "cayley" else Window(-2.5, 2.5, -3, 2)
    half = 1.15 if geometry == "elliptic" else 2.4
    return Window(-half, half, -half, half)


def light_cone(window: Window) -> list[Array]:
    """The lines v = ±u, across the window."""
    u = np.array([window.umin, window.umax])
    return [np.column_stack([u, u]), np.column_stack([u, -u])]


def backdrop_of(plane: Plane, view: str, scale: Any, window: Window, tol: float = 0) -> Backdrop:
    """The backdrop of a view. Its boundary is the image of the real axis."""
    scale, tol = float(scale), tol or picture_tolerance(window)
    boundary = plane.cayley(view, scale)(plane.cycle(0, 0, 1, 0)).trace(window, tol).pieces
    cone = light_cone(window) if plane.sigma == 1 else []
    return Backdrop(_region(plane.sigma, view, scale, window), boundary, cone)


def _region(sigma: Any, view: str, scale: float, window: Window) -> Array:
    """Outline the points between a lower and an upper curve over u."""
    u = np.linspace(window.umin, window.umax, 2 if view == "direct" else 257)
    upper = np.full_like(u, np.inf)
    if view == "direct":
        lower = 0 * u
    elif sigma == 0:
        lower = scale * ((u**2 if view == "cayley" else -(u**2)) - 1)
    else:
        if sigma == -1:  # even steps in the angle, which crowd towards the vertical tangents
            first, last = np.arcsin(u[[0, -1]].clip(-1, 1))
            u = np.sin(np.linspace(first, last, len(u)))
        upper = np.sqrt(1 + sigma * u**2)
        lower = -upper
    heights = np.concatenate([lower, upper[::-1]]).clip(window.vmin, window.vmax)
    return np.column_stack([np.concatenate([u, u[::-1]]), heights])


@dataclass(frozen=True)
class Scene:
    """One picture."""

    title: str
    window: Window
    #: "A", "N" or "K", which decides the hue; None for any other curves.
    subgroup: str | None = None
    backdrop: Backdrop = field(default_factory=Backdrop)
    #: The main curves, which are graded from light to dark in this order.
    curves: Sequence[Curve] = ()
    #: Whether the curves are orbits, whose direction is worth an arrowhead.
    directed: bool = False
    #: Whether there may be so many curves that they should be drawn as one object.
    bulk: bool = False
    #: The outlines of what closed curves fill, by the curves' places.
    fills: dict[int, Array] = field(default_factory=dict)
    transversals: Sequence[Curve] = ()
    #: Points to mark.
    starts: Array | None = None
    #: Rows of (u, v, du, dv): where each arrow is centred, and its extent as drawn.
    arrows: Array | None = None


def plane_scene(what: str, planes: Sequence[Plane], window: Window, curves: list[Curve]) -> Scene:
    """The user's own curves, with the name and light cone of their plane if they share one."""
    geometries = {plane.geometry for plane in planes}
    geometry = geometries.pop() if len(geometries) == 1 else None
    backdrop = Backdrop(light_cone=light_cone(window) if geometry == "hyperbolic" else [])
    title = f"{what} in the {geometry} plane" if geometry else what
    return Scene(title, window, None, backdrop, curves)


def drawn_plane(given: Plane | str | int) -> tuple[Plane, str]:
    """Read a plane that is to be drawn, or what `Plane` takes; and name its geometry."""
    plane = given if isinstance(given, Plane) else Plane(given)
    if plane.geometry is None:
        raise InvalidValueError(f"a picture needs a number for σ, got {plane.sigma}")
    return plane, plane.geometry


def picture_tolerance(window: Window) -> float:
    """A quarter of a dot, in a picture printed 4 inches wide at 300 dots an inch."""
    return window.size / 4800
