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
    """The tangents of the curve that a subgroup's orbits start from."""
    if subgroup == "A":
        return starts[..., ::-1] * [-1, 1]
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


def _orbit_table(plane: Plane, panel: Panel) -> Table:
    grid = grids.grid_of(panel.geometry, panel.subgroup)
    orbit, column = np.indices((len(grid.starts), len(grid.times))).reshape(2, -1)
    starts, times = grid.starts[orbit], grid.times[column]
    g = plane.cayley(panel.view) @ plane.subgroup(panel.subgroup, times)
    nodes = g(starts)
    along = plane.vector_field(panel.subgroup, nodes, panel.view)
    across = pushed(g, starts, transversal_directions(panel.subgroup, starts))
    values = {"node": nodes, "orbit tangent": along, "transversal tangent": across}
    keys = {"orbit": orbit, "step": grid.steps[column], "t": times}
    visible = abs(nodes).max(axis=1) <= grids.NODE_LIMIT
    visible &= grids.is_shown(panel.geometry, panel.view, nodes)
    return Table(panel.name, "orbits", panel._asdict(), keys, values, visible)


def _field_table(plane: Plane, geometry: str, subgroup: str) -> Table:
    u, v = (points := grids.ARROW_POINTS).T
    labels, keys = {"geometry": geometry, "subgroup": subgroup}, {"u": u, "v": v}
    name, values = grids.field_name(**labels), {"arrow": plane.vector_field(subgroup, points)}
    return Table(name, "field", labels, keys, values, np.ones(len(points), bool))


def _frame_table(plane: Plane, frame: int, tau: float) -> Table:
    curve, column = np.indices((len(grids.FRAME_RADII), len(grids.FRAME_STEPS))).reshape(2, -1)
    radii, steps = np.array(grids.FRAME_RADII)[curve], np.array(grids.FRAME_STEPS)[column]
    starts = np.column_stack([radii * np.cosh(steps / 4), radii * np.sinh(steps / 4)])
    nodes = future_to_past(plane, tau)(starts)
    keys = {"curve": curve, "step": steps, "r": radii, "w": steps / 4}
    labels, visible = {"frame": frame, "tau": tau}, abs(nodes).max(axis=1) <= grids.FRAME_LIMIT
    return Table(grids.frame_name(frame), "frame", labels, keys, {"node": nodes}, visible)
