"""The paper's fixed grids, and its rules for what a picture shows."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS, VIEWS
from cayleyviz.scalars.floats import FLOATS
from cayleyviz.scalars.protocol import Array

NODE_LIMIT = 25.0
FRAME_LIMIT = 8.5

# Each triple is for the elliptic, the parabolic and the hyperbolic plane.
_A_ORBITS = (10, 20, 30)
_STEPS = {"A": (15, 15, 20), "N": (15, 10, 20), "K": (12, 15, 15)}
_REACH = {"A": (2, 2, 4), "N": (10, 4, 4), "K": (math.pi / 2,) * 3}
_HEIGHTS = [(0, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, *x) for x in ((5, 8, 16), (6, 10, 20), (5, 10, 100))]
#: How much of the unit circle the A-orbits start from, and where a vector field's arrows stand.
STARTING_ARCS = {"elliptic": math.pi, "parabolic": math.pi, "hyperbolic": 2 * math.pi}
ARROW_POINTS = np.array(list(product(range(-10, 10), range(11)))) / 3

FRAME_TAUS = (0.0, *(math.exp(j / 1.3 - 3) for j in range(1, 8)))
FRAME_RADII = (*(1 / r for r in (5, 4, 3.5, 3, 2.5, 2, 1.5)), 1, 1.5, 2, 2.5, 3, 3.5, 4, 4.5)
FRAME_STEPS = range(-20, 21)  # of 1/4 in the hyperbolic angle


class Panel(NamedTuple):
    """One of the 27 orbit pictures."""

    geometry: str
    subgroup: str
    view: str

    @property
    def name(self) -> str:
        return f"orbits-{self.geometry}-{self.subgroup}-{self.view}"


PANELS = tuple(Panel(*names) for names in product(GEOMETRIES, SUBGROUPS, VIEWS))


def field_name(geometry: str, subgroup: str) -> str:
    """Name a vector field's picture and its check."""
    return f"field-{geometry}-{subgroup}"


def frame_name(frame: int) -> str:
    """Name a future-to-past frame's picture and its check."""
    return f"future-past-{frame:02}"


class Grid(NamedTuple):
    """The nodes of a subgroup in a geometry: every start, moved by every time."""

    starts: Array
    steps: Array
    times: Array


def grid_of(geometry: str, subgroup: str) -> Grid:
    """Return the paper's grid."""
    column = GEOMETRIES.index(geometry)
    count = _STEPS[subgroup][column]
    steps = np.arange(-count, count + 1)
    if subgroup == "A":
        angles = np.linspace(0, STARTING_ARCS[geometry], _A_ORBITS[column])
        # sin(2π) must be 0: its rounding error would put a whole orbit below the axis.
        starts = np.column_stack([FLOATS.call(name, angles) for name in ("cos", "sin")])
    else:
        heights = list(_HEIGHTS[column])
        if (geometry, subgroup) == ("hyperbolic", "N"):
            heights = [-h for h in heights[:0:-1]] + heights
        starts = np.array([(0, h) for h in heights], dtype=float)
    return Grid(starts, steps, _REACH[subgroup][column] * steps / count)


def is_shown(geometry: str | None, view: str, points: Array) -> Array:
    """Apply the hyperbolic masks: the half-plane in the direct view, the disk in the others."""
    u, v = points[..., 0], points[..., 1]
    if geometry != "hyperbolic":
        return np.ones(u.shape, bool)
    return np.asarray(v >= 0 if view == "direct" else (v - u) * (v + u) <= 1.001)
