"""A scene: everything that a picture shows, as arrays and strings."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from cayleyviz.backends.protocol import Array
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.scenes.backdrop import Backdrop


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
    transversals: Sequence[Curve] = ()
    #: Points to mark.
    starts: Array | None = None
    #: Rows of (u, v, du, dv): where each arrow is centred, and its extent as drawn.
    arrows: Array | None = None


def picture_tolerance(window: Window) -> float:
    """A quarter of a dot, in a picture printed 4 inches wide at 300 dots an inch."""
    return window.size / 4800
