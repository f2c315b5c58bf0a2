"""Compute every node of the fixed grids on one backend, through the public geometry."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import numpy as np

from cayleyviz.atlas import grids
from cayleyviz.atlas.grids import Panel
from cayleyviz.geometry.base import algebra_of_plane
from cayleyviz.geometry.maps import group, views
from cayleyviz.geometry.moebius import Moebius, make_moebius
from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS
from cayleyviz.geometry.numbers import E1
from cayleyviz.geometry.plane import Plane
from cayleyviz.scalars.protocol import Array


@dataclass(frozen=True)
class Table:
    """The nodes behind one picture."""

    name: str
    #: "orbits", "field" or "frame".
    kind: str
    #: What all its nodes have in common.
    labels: dict[str, Any]
    #: Columns that tell its nodes apart.
    keys: dict[str, Array]
    #: What the backend computed: an (n, 2) array for each quantity, with NaN at poles.
    values: dict[str, Array]
    #: Which nodes the paper's picture shows.
    visible: Array


def compute_tables(backend: str) -> Iterator[Table]:
    """Yield the 27 panels, the 9 vector fields and the 8 frames."""
    planes = {geometry: Plane(geometry, backend) for geometry in GEOMETRIES}
    for panel in grids.PANELS:
        yield _orbit_table(planes[panel.geometry], panel)
    for geometry, plane in planes.items():
        for subgroup in SUBGROUPS:
            yield _field_table(plane, geometry, subgroup)
    for frame, tau in enumerate(grids.FRAME_TAUS):
        yield _frame_table(planes["hyperbolic"], frame, tau)


def transversal_directions(subgroup: str, starts: Array) -> Array:
    """Give the tangents of the curve that the orbits start from: the unit circle, or the v axis."""
    if subgroup == "A":
        u, v = starts.T
        return np.column_stack([-v, u])
    return np.broadcast_to([0.0, 1.0], starts.shape)


def pushed(g: Moebius, points: Array, directions: Array) -> Array:
    """Carry a direction at each point through a map."""
    return np.asarray(np.einsum("nij,nj->ni", g.jacobian(points), directions))


def future_to_past(plane: Plane, tau: float | Array) -> Moebius:
    """The map that turns the future light cone into the past one as τ grows."""
    algebra = algebra_of_plane(plane)
    value, bindings = algebra.backend.bind(tau)
    matrix = group.with_determinant(views.unit_diagonal(algebra, E1, -value, value))
    return make_moebius(plane, matrix, bindings)


def _every_pair(rows: int, columns: int) -> Array:
    """Give the row and the column of each cell of a table, row by row."""
    return np.indices((rows, columns)).reshape(2, -1)


def _orbit_table(plane: Plane, panel: Panel) -> Table:
    geometry, subgroup, view = panel
    grid = grids.grid_of(geometry, subgroup)
    orbit, column = _every_pair(len(grid.starts), len(grid.times))
    starts = grid.starts[orbit]
    times = grid.times[column]
    g = plane.cayley(view) @ plane.subgroup(subgroup, times)
    nodes = g(starts)
    is_near = abs(nodes).max(axis=1) <= grids.NODE_LIMIT
    return Table(
        panel.name,
        kind="orbits",
        labels=panel._asdict(),
        keys={"orbit": orbit, "step": grid.steps[column], "t": times},
        values={
            "node": nodes,
            "orbit tangent": plane.vector_field(subgroup, nodes, view),
            "transversal tangent": pushed(g, starts, transversal_directions(subgroup, starts)),
        },
        visible=is_near & grids.is_shown(geometry, view, nodes),
    )


def _field_table(plane: Plane, geometry: str, subgroup: str) -> Table:
    points = grids.ARROW_POINTS
    return Table(
        grids.field_name(geometry, subgroup),
        kind="field",
        labels={"geometry": geometry, "subgroup": subgroup},
        keys={"u": points[:, 0], "v": points[:, 1]},
        values={"arrow": plane.vector_field(subgroup, points)},
        visible=np.ones(len(points), bool),
    )


def _frame_table(plane: Plane, frame: int, tau: float) -> Table:
    curve, column = _every_pair(len(grids.FRAME_RADII), len(grids.FRAME_STEPS))
    r = np.array(grids.FRAME_RADII)[curve]
    steps = np.array(grids.FRAME_STEPS)[column]
    w = steps / 4
    starts: Array = np.column_stack([r * np.cosh(w), r * np.sinh(w)])
    nodes = future_to_past(plane, tau)(starts)
    return Table(
        grids.frame_name(frame),
        kind="frame",
        labels={"frame": frame, "tau": tau},
        keys={"curve": curve, "step": steps, "r": r, "w": w},
        values={"node": nodes},
        visible=abs(nodes).max(axis=1) <= grids.FRAME_LIMIT,
    )
