"""The atlas's curves with an exact tangent at each node, for output that draws splines."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from cayleyviz.atlas import grids, tables
from cayleyviz.atlas.grids import Panel
from cayleyviz.geometry import Plane
from cayleyviz.sampling.curves import Curve, arc_lengths
from cayleyviz.scalars import Array
from cayleyviz.scenes.orbits import frame_scenes, orbit_scene

#: The pieces of one curve, each with rows of (u, v, du, dv), where (du, dv) has length 1.
Spline: TypeAlias = list[Array]

_TOLERANCE = 2e-3
# A spline needs few of the traced points: one for each such turn, in radians, or such length.
_TURN, _LENGTH = 0.15, 1.0


def panel_splines(plane: Plane, panel: Panel) -> tuple[list[Spline], list[Spline]]:
    """Trace the orbits and transversals as far as nodes are visible, and differentiate them."""
    _, subgroup, view = panel
    window = np.array([-1, 1, -1, 1]) * grids.NODE_LIMIT
    times = grids.grid_of(panel.geometry, subgroup).times
    scene = orbit_scene(plane, subgroup, view, window=window, tol=_TOLERANCE, times=times)
    along = plane.vector_field(subgroup, _points(scene.curves), view)

    counts = [sum(map(len, curve.pieces)) for curve in scene.transversals]
    g = plane.cayley(view) @ plane.subgroup(subgroup, np.repeat(times, counts))
    sources = g.inverse()(_points(scene.transversals))
    across = tables.pushed(g, sources, tables.transversal_directions(subgroup, sources))
    return _splines(scene.curves, along), _splines(scene.transversals, across)


def frame_splines(plane: Plane) -> list[list[Spline]]:
    """Trace the future-to-past frames, and differentiate their curves."""
    frames = []
    scenes = frame_scenes(plane, grids.FRAME_TAUS, _TOLERANCE)
    for tau, scene in zip(grids.FRAME_TAUS, scenes, strict=True):
        g = tables.future_to_past(plane, tau)
        sources = g.inverse()(_points(scene.curves))
        frames.append(_splines(scene.curves, tables.pushed(g, sources, sources[:, ::-1])))
    return frames


def _points(curves: Sequence[Curve]) -> Array:
    return np.vstack([piece for curve in curves for piece in curve.pieces])


def _splines(curves: Sequence[Curve], tangents: Array) -> list[Spline]:
    splines, start = [], 0
    for curve in curves:
        pieces = []
        for piece in curve.pieces:
            pieces.append(_thinned(_with_tangents(piece, tangents[start : start + len(piece)])))
            start += len(piece)
        splines.append(pieces)
    return splines


@np.errstate(all="ignore")
def _with_tangents(piece: Array, tangents: Array) -> Array:
    """Attach unit tangents. At a fixed point or an image of infinity, the chord stands in."""
    if len(piece) == 1:
        return np.array([[*piece[0], 1, 0]])
    exact, chords = (x / np.hypot(*x.T)[:, None] for x in (tangents, np.gradient(piece, axis=0)))
    trusted = (exact * chords).sum(axis=1) > 0.9
    return np.hstack([piece, np.where(trusted[:, None], exact, np.nan_to_num(chords))])


def _thinned(nodes: Array) -> Array:
    progress = arc_lengths(nodes[:, 2:]) / _TURN + arc_lengths(nodes[:, :2]) / _LENGTH
    keep = np.diff(np.floor(progress), prepend=-1) > 0
    keep[-1] = True
    return nodes[keep]
