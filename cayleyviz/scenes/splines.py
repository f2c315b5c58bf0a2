"""The atlas's curves as splines: a few of the traced points, each with its exact tangent."""

from collections.abc import Sequence
from typing import TypeAlias

import numpy as np

from cayleyviz.atlas import grids, tables
from cayleyviz.geometry.plane import Plane
from cayleyviz.sampling.curves import Curve, Window, all_pieces, arc_lengths
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.flows import Flow
from cayleyviz.scenes.frames import frame_scenes
from cayleyviz.scenes.orbits import orbit_scene

#: The pieces of one curve, each with rows of (u, v, du, dv), where (du, dv) has length 1.
Spline: TypeAlias = list[Array]

_TOLERANCE = 2e-3
# A spline keeps one node for each such turn, in radians, or such length.
_TURN = 0.15
_LENGTH = 1.0
_LEAST_COSINE = 0.9  # between a tangent and its chord


def panel_splines(plane: Plane, panel: grids.Panel) -> tuple[list[Spline], list[Spline]]:
    """Give the orbits, and the transversals at the paper's times, as far as nodes are visible."""
    geometry, subgroup, view = panel
    window = Window.square(grids.NODE_LIMIT)
    times = grids.grid_of(geometry, subgroup).times
    scene = orbit_scene(Flow.read(plane, subgroup, view), window, tol=_TOLERANCE, times=times)
    along = plane.vector_field(subgroup, _points(scene.curves), view)

    # Take each point of a transversal back to the starting curve, and push its tangent forward.
    counts = [sum(map(len, curve.pieces)) for curve in scene.transversals]
    g = plane.cayley(view) @ plane.subgroup(subgroup, np.repeat(times, counts))
    sources = g.inverse()(_points(scene.transversals))
    across = tables.pushed(g, sources, tables.transversal_directions(subgroup, sources))
    return _splines(scene.curves, along), _splines(scene.transversals, across)


def frame_splines(plane: Plane) -> list[list[Spline]]:
    """Give the curves of each future-to-past frame."""
    frames = []
    scenes = frame_scenes(plane, grids.FRAME_TAUS, _TOLERANCE)
    for tau, scene in zip(grids.FRAME_TAUS, scenes, strict=True):
        g = tables.future_to_past(plane, tau)
        sources = g.inverse()(_points(scene.curves))
        directions = sources[:, ::-1]  # the derivative of (r cosh w, r sinh w)
        frames.append(_splines(scene.curves, tables.pushed(g, sources, directions)))
    return frames


def _points(curves: Sequence[Curve]) -> Array:
    return np.vstack(all_pieces(curves))


def _splines(curves: Sequence[Curve], tangents: Array) -> list[Spline]:
    """Deal out the tangents at all points of the curves to their pieces."""
    splines = []
    start = 0
    for curve in curves:
        pieces = []
        for piece in curve.pieces:
            stop = start + len(piece)
            pieces.append(_thinned(_with_tangents(piece, tangents[start:stop])))
            start = stop
        splines.append(pieces)
    return splines


@np.errstate(all="ignore")
def _with_tangents(piece: Array, tangents: Array) -> Array:
    """Attach unit tangents. At a fixed point or an image of infinity, the chord stands in."""
    if len(piece) == 1:
        u, v = piece[0]
        return np.array([[u, v, 1, 0]])
    exact = _normalised(tangents)
    chords = _normalised(np.gradient(piece, axis=0))
    is_trusted = (exact * chords).sum(axis=1) > _LEAST_COSINE
    return np.hstack([piece, np.where(is_trusted[:, None], exact, np.nan_to_num(chords))])


def _normalised(vectors: Array) -> Array:
    return np.asarray(vectors / np.hypot(*vectors.T)[:, None])


def _thinned(nodes: Array) -> Array:
    points, tangents = nodes[:, :2], nodes[:, 2:]
    progress = arc_lengths(tangents) / _TURN + arc_lengths(points) / _LENGTH
    keep = np.diff(np.floor(progress), prepend=-1) > 0
    keep[-1] = True
    return nodes[keep]
