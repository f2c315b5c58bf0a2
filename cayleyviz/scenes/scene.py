"""A scene: everything that a picture shows, as arrays and strings."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.plane import Plane
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.backdrop import Backdrop, light_cone

#: What a title calls each view.
PLACES = {"direct": "plane", "cayley": "disk (Cayley)", "cayley-alt": "disk (alternative Cayley)"}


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
    transversals: Sequence[Curve] = ()
    #: Points to mark.
    starts: Array | None = None
    #: Rows of (u, v, du, dv): where each arrow is centred, and its extent as drawn.
    arrows: Array | None = None


def plane_scene(
    what: str, planes: Sequence[Plane], window: Window, curves: Sequence[Curve], bulk: bool = False
) -> Scene:
    """The user's own curves, with the name and light cone of their plane if they share one."""
    geometries = {plane.geometry for plane in planes}
    geometry = geometries.pop() if len(geometries) == 1 else None
    backdrop = Backdrop(light_cone=light_cone(window) if geometry == "hyperbolic" else [])
    title = f"{what} in the {geometry} plane" if geometry else what
    return Scene(title, window, None, backdrop, curves, bulk=bulk)


def drawn_geometry(plane: Plane) -> str:
    """Name a plane that is to be drawn."""
    if plane.geometry is None:
        raise InvalidValueError(f"a picture needs a number for σ, got {plane.sigma}")
    return plane.geometry


def picture_tolerance(window: Window) -> float:
    """A quarter of a dot, in a picture printed 4 inches wide at 300 dots an inch."""
    return window.size / 4800
