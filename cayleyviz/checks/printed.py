"""Recompute the numbers that the paper's program prints."""

from collections.abc import Iterator
from itertools import groupby

import numpy as np

from cayleyviz.atlas.grids import grid_of
from cayleyviz.checks.claims import circle_radius, focal_difference, focal_excess, parabola_of
from cayleyviz.checks.proof import Orbit
from cayleyviz.checks.report import Check
from cayleyviz.geometry.plane import Plane
from cayleyviz.scalars.protocol import Array

# Half a unit in the last printed place, and a hair more for a tie such as 3.9375.
_PRINTED_TO = 0.0005 * (1 + 1e-9)


def printed_values() -> Iterator[Check]:
    """Yield a check for each printed value."""
    radii = circle_radius(1 / 8, *_inner_nodes("elliptic", 1 / 8))
    yield _check("radius", "Radius of the elliptic K-orbit, h = 1/8", radii, 3.938)
    excess = focal_excess(1 / 8, *_inner_nodes("parabolic", 1 / 8))
    yield _check("focal-excess", "Distance to the focus less v, h = 1/8", excess, 1.875)
    differences = focal_difference(1, *_inner_nodes("hyperbolic", 1))
    yield _check("focal-difference", "Difference of focal distances, h = 1", abs(differences), 2.0)
    runs = [int(sign) * len(list(run)) for sign, run in groupby(np.sign(differences))]
    details = {"statement": "Runs of its sign", "computed": runs, "printed": [7, -15, 7]}
    yield Check("printed-signs", "printed value", runs == details["printed"], details)

    start = grid_of("parabolic", "A").starts[7].tolist()
    parabola = parabola_of(Orbit(Plane("parabolic"), "A", start, 0, "cayley", scale=1))
    u, v = parabola.vertex
    where = "parabolic A-orbit 7, s = 1"
    yield _check("focal-length", f"Focal length of the {where}", parabola.focal_length, 0.25)
    yield _check("vertex-height", f"Vertex height of the {where}", v, -2.299)
    yield _check("vertex-check", f"v + u² at the vertex of the {where}", v + u**2, -1.0)


def _inner_nodes(geometry: str, h: float) -> list[Array]:
    times = grid_of(geometry, "K").times[1:-1]
    return list(Orbit(Plane(geometry), "K", (0, h), times).node())


def _check(name: str, statement: str, values: Array | float, printed: float) -> Check:
    computed = np.ravel(values)
    farthest = float(computed[np.argmax(abs(computed - printed))])
    details = {"statement": statement, "computed": farthest, "printed": printed}
    return Check(
        f"printed-{name}", "printed value", abs(farthest - printed) <= _PRINTED_TO, details
    )
