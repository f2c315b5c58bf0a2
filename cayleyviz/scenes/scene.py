"""A scene: everything that a picture shows, from its backdrop on, as arrays and strings."""

from collections.abc import Sequence
from dataclasses import dataclass, field

from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import read_tolerance
from cayleyviz.scalars.protocol import Array


@dataclass(frozen=True)
class Backdrop:
    """What lies behind the curves."""

    #: The polygon to tint: a half-plane or a disk.
    region: Array | None = None
    #: The polylines that bound it.
    boundary: list[Array] = field(default_factory=list)
    #: The lines v = ±u.
    light_cone: list[Array] = field(default_factory=list)
    #: Words, with their places on the real axis.
    words: dict[str, float] = field(default_factory=dict)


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
    #: The faint curves that join the points which the orbits reach at one time.
    transversals: Sequence[Curve] = ()
    #: Points to mark.
    starts: Array | None = None
    #: Rows of (u, v, du, dv): where each arrow is centred, and its extent as drawn.
    arrows: Array | None = None


def picture_tolerance(window: Window, given: float | None = None) -> float:
    """Take the user's tolerance, or else a quarter of a dot at 4 inches and 300 dots an inch."""
    if given is None:
        return window.size / 4800
    return read_tolerance(given)
