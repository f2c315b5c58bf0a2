"""Compute the numbers that the paper prints, and compare them with its figures."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from cayleyviz.atlas.grids import grid_of
from cayleyviz.checks.orbit_shapes import parabola_of, printed_along
from cayleyviz.checks.proof import Orbit
from cayleyviz.checks.report import PRINTED_VALUE, Check
from cayleyviz.geometry.plane import Plane
from cayleyviz.scalars.protocol import Array

# Half a unit in the last printed place, and a hair more for a tie such as 3.9375.
_PRINTED_TO = 0.0005 * (1 + 1e-9)


def printed_values() -> Iterator[Check]:
    """Yield a check for each printed value."""
    radii = _along_k_orbit("elliptic", h=1 / 8)
    yield _check("radius", "Radius of the elliptic K-orbit, h = 1/8", radii, 3.938)
    excess = _along_k_orbit("parabolic", h=1 / 8)
    yield _check("focal-excess", "Distance to the focus less v, h = 1/8", excess, 1.875)
    differences = _along_k_orbit("hyperbolic", h=1)
    yield _check("focal-difference", "Difference of focal distances, h = 1", abs(differences), 2.0)
    yield _check_signs(differences, [7, -15, 7])

    start = grid_of("parabolic", "A").starts[7].tolist()
    parabola = parabola_of(Orbit(Plane("parabolic"), "A", start, t=0, view="cayley", scale=1))
    u, v = parabola.vertex
    where = "parabolic A-orbit 7, s = 1"
    yield _check("focal-length", f"Focal length of the {where}", parabola.focal_length, 0.25)
    yield _check("vertex-height", f"Vertex height of the {where}", v, -2.299)
    yield _check("vertex-check", f"v + u² at the vertex of the {where}", v + u**2, -1.0)


def _along_k_orbit(geometry: str, h: float) -> Array:
    """Give the printed distance at each node but the two ends, which may be poles."""
    orbit = Orbit(Plane(geometry), "K", (0, h), grid_of(geometry, "K").times[1:-1])
    distances, _ = printed_along(orbit, *orbit.node())
    return np.asarray(distances)


def _check(name: str, statement: str, values: Array | float, printed: float) -> Check:
    """Judge the computed value that is farthest from the printed one."""
    computed = np.ravel(values)
    farthest = float(computed[np.argmax(abs(computed - printed))])
    details = {"statement": statement, "computed": farthest, "printed": printed}
    is_same = abs(farthest - printed) <= _PRINTED_TO
    return Check(f"printed-{name}", PRINTED_VALUE, is_same, details)


def _check_signs(values: Array, printed: list[int]) -> Check:
    """Compare the runs of one sign. Each is written as its length, with that sign."""
    runs = [int(sign) * len(list(run)) for sign, run in groupby(np.sign(values))]
    details = {"statement": "Runs of its sign", "computed": runs, "printed": printed}
    return Check("printed-signs", PRINTED_VALUE, runs == printed, details)
