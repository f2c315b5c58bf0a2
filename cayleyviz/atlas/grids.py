"""The paper's fixed grids, and its rules for what a picture shows."""

import math
from itertools import product
from typing import NamedTuple

import numpy as np

from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS, VIEWS
from cayleyviz.scalars.floats import FLOATS
from cayleyviz.scalars.protocol import Array

#: A node of an orbit, or of a frame, counts as visible while |u| and |v| are within these.
NODE_LIMIT = 25.0
FRAME_LIMIT = 8.5

#: How many A-orbits there are, and how much of the unit circle they start from.
_A_ORBITS = {"elliptic": 10, "parabolic": 20, "hyperbolic": 30}
STARTING_ARCS = {"elliptic": math.pi, "parabolic": math.pi, "hyperbolic": 2 * math.pi}
#: The N-orbits and the K-orbits start from (0, h), for these h.
_HEIGHTS = {
    "elliptic": (0, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 5, 8, 16),
    "parabolic": (0, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 6, 10, 20),
    "hyperbolic": (0, 1 / 8, 1 / 4, 1 / 2, 1, 2, 3, 5, 10, 100),
}
#: How many steps an orbit takes each way, and the time that they reach.
_STEPS_AND_REACH = {
    "A": {"elliptic": (15, 2.0), "parabolic": (15, 2.0), "hyperbolic": (20, 4.0)},
    "N": {"elliptic": (15, 10.0), "parabolic": (10, 4.0), "hyperbolic": (20, 4.0)},
    "K": {
        "elliptic": (12, math.pi / 2),
        "parabolic": (15, math.pi / 2),
        "hyperbolic": (15, math.pi / 2),
    },
}
#: Where a vector field's arrows stand.
ARROW_POINTS = np.array(list(product(range(-10, 10), range(11)))) / 3

#: A frame shows the points (r cosh w, r sinh w) under the future-to-past map of one τ.
FRAME_TAUS = (0.0, *(math.exp(j / 1.3 - 3) for j in range(1, 8)))
FRAME_RADII = (
    1 / 5,
    1 / 4,
    1 / 3.5,
    1 / 3,
    1 / 2.5,
    1 / 2,
    1 / 1.5,
    1,
    1.5,
    2,
    2.5,
    3,
    3.5,
    4,
    4.5,
)
FRAME_STEPS = range(-20, 21)  # of 1/4 in w

_RIM = 1.001  # v² - u² on the hyperbolic disk's rim, and enough more to keep an orbit along it


class Panel(NamedTuple):
    """One of the 27 orbit pictures."""

    geometry: str
    subgroup: str
    view: str

    @property
    def name(self) -> str:
        """The name of its picture and of its check."""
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
    #: The number of each time, counted from time 0.
    steps: Array
    times: Array


def grid_of(geometry: str, subgroup: str) -> Grid:
    """Return the paper's grid."""
    count, reach = _STEPS_AND_REACH[subgroup][geometry]
    steps = np.arange(-count, count + 1)
    return Grid(_starts(geometry, subgroup), steps, reach * steps / count)


def _starts(geometry: str, subgroup: str) -> Array:
    if subgroup == "A":
        angles = np.linspace(0, STARTING_ARCS[geometry], _A_ORBITS[geometry])
        # sin(2π) must be 0: NumPy's rounding error would put a whole orbit below the axis.
        return np.column_stack([FLOATS.call("cos", angles), FLOATS.call("sin", angles)])
    heights = list(_HEIGHTS[geometry])
    if geometry == "hyperbolic" and subgroup == "N":
        below = [-h for h in reversed(heights) if h > 0]
        heights = below + heights
    return np.array([(0, h) for h in heights], dtype=float)


def is_shown(geometry: str, view: str, points: Array) -> Array:
    """Apply the hyperbolic masks: the half-plane in the direct view, the disk in the others."""
    u, v = points[..., 0], points[..., 1]
    if geometry != "hyperbolic":
        return np.ones(u.shape, bool)
    if view == "direct":
        return np.asarray(v >= 0)
    return np.asarray((v - u) * (v + u) <= _RIM)
