"""A subgroup's flow as one view shows it: what the pictures of its orbits and its field share."""

from __future__ import annotations

import cmath
from dataclasses import dataclass
from typing import Any

from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.maps.subgroups import Generator
from cayleyviz.geometry.names import read_subgroup, read_view
from cayleyviz.geometry.plane import HALF, Plane, generator_of
from cayleyviz.sampling.curves import Window
from cayleyviz.scenes.backdrops import backdrop_of
from cayleyviz.scenes.scene import Backdrop
from cayleyviz.scenes.windows import window_of_view

#: What a title calls each view.
_PLACES = {"direct": "plane", "cayley": "disk (Cayley)", "cayley-alt": "disk (alternative Cayley)"}
_LONGEST_TITLE = 58  # on one line


@dataclass(frozen=True)
class Flow:
    """The arguments that `plot` and `plot_field` share, once they have been read."""

    plane: Plane
    geometry: str
    #: The subgroup as it was given.
    subgroup: Any
    #: "A", "N" or "K"; None for any other subgroup.
    name: str | None
    generator: Generator
    view: str
    #: The scale of the parabolic Cayley transforms.
    scale: Any

    @classmethod
    def read(cls, plane: Plane | str | int, subgroup: Any, view: str, scale: Any = HALF) -> Flow:
        """Read a plane, or what `Plane` takes, with a subgroup and a view of it."""
        view = read_view(view)
        if not isinstance(plane, Plane):
            plane = Plane(plane)
        if plane.geometry is None:
            raise InvalidValueError(f"a picture needs a number for σ, got {plane.sigma}")
        generator = generator_of(plane, subgroup)
        name = read_subgroup(subgroup) if isinstance(subgroup, str) else None
        return cls(plane, plane.geometry, subgroup, name, generator, view, scale)

    def default_window(self) -> Window:
        """A generator that is not real keeps no half-plane or disk, so look at its fixed points."""
        if self.generator.is_real:
            return window_of_view(self.geometry, self.view)
        middle, step = fixed_points(self.generator) if self.view == "direct" else (0j, 0j)
        size = 1 if step == 0 else abs(step)
        return Window.square(2.5 * size, middle.real, middle.imag)

    def backdrop(self, window: Window, tol: float | None = None) -> Backdrop:
        """The view's half-plane or disk, if the flow keeps it."""
        if not self.generator.is_real:
            return Backdrop()
        return backdrop_of(self.plane, self.view, self.scale, window, tol)

    def title(self, what: str) -> str:
        """Add the place to what a picture shows."""
        place = f"in the {self.geometry} {_PLACES[self.view]}"
        separator = " " if len(what + place) < _LONGEST_TITLE else "\n"
        return what + separator + place

    def label(self) -> str:
        """The subgroup's name, or else its generator to three digits."""
        if self.name is not None:
            return self.name
        p, q, r = self.generator.entries()
        return f"[[{_short(p)}, {_short(q)}], [{_short(r)}, {_short(-p)}]]"


def fixed_points(generator: Generator) -> tuple[complex, complex]:
    """Give the middle of the finite fixed points, and the step from there to either of two."""
    p, q, r = generator.entries()
    if r != 0:
        return p / r, cmath.sqrt(p * p + q * r) / r
    if p != 0:  # the other one is infinity
        return -q / (2 * p), 0j
    return 0j, 0j


def _short(z: complex) -> str:
    number = z.real if z.imag == 0 else z
    return f"{number + 0:.3g}"  # adding zero turns -0 into 0
