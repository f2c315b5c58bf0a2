"""What lies behind the curves: the half-plane or the disk of a view, and the light cone."""

from collections.abc import Iterable
from typing import SupportsFloat

import numpy as np

from cayleyviz.geometry.plane import Plane
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.scene import Backdrop, Scene, picture_tolerance

_POINTS_OF_A_RIM = 257


def backdrop_of(
    plane: Plane, view: str, scale: SupportsFloat, window: Window, tol: float | None = None
) -> Backdrop:
    """The backdrop of a view. Its boundary is the image of the real axis."""
    scale = float(scale)
    real_axis = plane.cycle(0, 0, 1, 0)
    boundary = plane.cayley(view, scale)(real_axis).trace(window, picture_tolerance(window, tol))
    cone = light_cone(window) if plane.geometry == "hyperbolic" else []
    return Backdrop(_region(plane.geometry, view, scale, window), boundary.pieces, cone)


def light_cone(window: Window) -> list[Array]:
    """The lines v = ±u, across the window."""
    u = np.array([window.umin, window.umax])
    return [np.column_stack([u, u]), np.column_stack([u, -u])]


def plane_scene(what: str, planes: Iterable[Plane], window: Window, curves: list[Curve]) -> Scene:
    """The user's own curves, with the name and light cone of their plane if they share one."""
    geometries = {plane.geometry for plane in planes}
    geometry = geometries.pop() if len(geometries) == 1 else None
    title = f"{what} in the {geometry} plane" if geometry else what
    cone = light_cone(window) if geometry == "hyperbolic" else []
    return Scene(title, window, backdrop=Backdrop(light_cone=cone), curves=curves)


def _region(geometry: str | None, view: str, scale: float, window: Window) -> Array:
    """Outline the half-plane or the disk: the points between a lower and an upper curve over u."""
    if view == "direct":
        u = np.array([window.umin, window.umax], dtype=float)
        return _between(u, 0 * u, np.full_like(u, np.inf), window)
    if geometry == "elliptic":
        # Even steps in the angle, which crowd towards the vertical tangents.
        first, last = np.arcsin(np.clip([window.umin, window.umax], -1, 1))
        u = np.sin(np.linspace(first, last, _POINTS_OF_A_RIM))
        rim = np.sqrt(1 - u**2)
        return _between(u, -rim, rim, window)
    u = np.linspace(window.umin, window.umax, _POINTS_OF_A_RIM)
    if geometry == "hyperbolic":
        rim = np.sqrt(1 + u**2)
        return _between(u, -rim, rim, window)
    opening = 1 if view == "cayley" else -1
    return _between(u, scale * (opening * u**2 - 1), np.full_like(u, np.inf), window)


def _between(u: Array, lower: Array, upper: Array, window: Window) -> Array:
    """Go out along the lower curve and back along the upper one, within the window."""
    v = np.concatenate([lower, upper[::-1]]).clip(window.vmin, window.vmax)
    return np.column_stack([np.concatenate([u, u[::-1]]), v])
