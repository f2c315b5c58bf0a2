"""What lies behind the orbits: the half-plane or unit disk, its boundary, and the light cone."""

from dataclasses import dataclass, field

import numpy as np

from cayleyviz.geometry.plane import Plane
from cayleyviz.sampling.curves import Window
from cayleyviz.scalars.protocol import Array

_WINDOWS = {
    ("elliptic", "cayley"): Window(-1.15, 1.15, -1.15, 1.15),
    ("elliptic", "cayley-alt"): Window(-1.15, 1.15, -1.15, 1.15),
    ("parabolic", "cayley"): Window(-2.5, 2.5, -1, 4),
    ("parabolic", "cayley-alt"): Window(-2.5, 2.5, -3, 2),
    ("hyperbolic", "cayley"): Window(-2.4, 2.4, -2.4, 2.4),
    ("hyperbolic", "cayley-alt"): Window(-2.4, 2.4, -2.4, 2.4),
}
_HALF_PLANE = Window(-3, 3, -0.4, 5.6)


@dataclass(frozen=True)
class Backdrop:
    """A polygon to shade, and polylines to draw."""

    region: Array | None = None
    boundary: list[Array] = field(default_factory=list)
    light_cone: list[Array] = field(default_factory=list)


def default_window(geometry: str, view: str) -> Window:
    """The part of a view where the orbits are worth seeing."""
    return _WINDOWS.get((geometry, view), _HALF_PLANE)


def light_cone(window: Window) -> list[Array]:
    """The lines v = ±u, across the window."""
    u = np.array([window.umin, window.umax])
    return [np.column_stack([u, u]), np.column_stack([u, -u])]


def backdrop_of(plane: Plane, view: str, scale: float, window: Window, tol: float) -> Backdrop:
    """The backdrop of a view. Its boundary is the image of the real axis."""
    boundary = plane.cayley(view, scale)(plane.cycle(0, 0, 1, 0)).trace(window, tol).pieces
    cone = light_cone(window) if plane.sigma == 1 else []
    return Backdrop(_region(plane.sigma, view, scale, window), boundary, cone)


def _region(sigma: int, view: str, scale: float, window: Window) -> Array:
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
