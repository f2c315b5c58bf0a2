"""The paper's 71 MetaPost fragments, as splines with exact tangents, and a driver for them."""

from collections.abc import Iterator, Sequence
from importlib.resources import files
from typing import TypeAlias

import numpy as np

from cayleyviz.atlas import grids, tables
from cayleyviz.atlas.grids import Panel
from cayleyviz.geometry.plane import Plane
from cayleyviz.render.palette import hue
from cayleyviz.sampling.curves import Curve, Window, arc_lengths
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.orbits import FRAME_WINDOW, field_scene, frame_scenes, orbit_scene
from cayleyviz.scenes.scene import default_window

#: The pieces of one curve, each with rows of (u, v, du, dv), where (du, dv) has length 1.
Spline: TypeAlias = list[Array]

_STEMS = {"direct": "orbit", "cayley": "cayley", "cayley-alt": "cayl-a"}
_COLOURS = {"A": "hyp", "N": "par", "K": "ell"}
_SIDE_CM = 6

_TOLERANCE = 2e-3
# A spline needs few of the traced points: one for each such turn, in radians, or such length.
_TURN, _LENGTH = 0.15, 1.0


def metapost_files(backend: str) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each fragment, and last those of the driver."""
    figures: list[tuple[str, Window, list[str]]] = []
    for panel in grids.PANELS:
        plane, colour = Plane(panel.geometry, backend), _COLOURS[panel.subgroup]
        stem, suffix = _STEMS[panel.view], f"{panel.subgroup}-{panel.geometry[0]}.d"
        orbits, transversals = panel_splines(plane, panel)
        yield f"{stem}-{suffix}", _curves(orbits, colour)
        yield f"{stem}-t-{suffix}", _curves(transversals, None)
        window = default_window(panel.geometry, panel.view)
        figures.append((panel.name, window, [f"{stem}-t-{suffix}", f"{stem}-{suffix}"]))
        if panel.view == "direct":
            scene = field_scene(plane, panel.subgroup, "direct")
            yield f"arrows-{suffix}", _arrows(np.asarray(scene.arrows), colour)
            name = grids.field_name(panel.geometry, panel.subgroup)
            figures.append((name, scene.window, [f"arrows-{suffix}"]))
    for frame, splines in enumerate(frame_splines(Plane("hyperbolic", backend))):
        name = grids.frame_name(frame)
        yield f"{name}.d", _curves(splines, "hyp")
        figures.append((name, FRAME_WINDOW, [f"{name}.d"]))
    yield "atlas.mp", _driver(figures)


def _point(u: float, v: float) -> str:
    return f"(a{u:+.5f}u,b{v:+.5f}u)"


def _curves(splines: Sequence[Spline], colour: str | None) -> str:
    """Write one draw statement for each piece, graded from the colour down to half of it."""
    statements = []
    for spline, grade in zip(splines, np.linspace(1, 0.5, len(splines)), strict=True):
        paint = f"{grade:.3f}*{colour}" if colour else "0.7white"
        for piece in spline:
            nodes = (f"{_point(u, v)}{{({du:.5f},{dv:.5f})}}" for u, v, du, dv in piece.tolist())
            pen = " withpen currentpen scaled 4" if len(piece) == 1 else ""
            # Three dots keep a segment inside the triangle of its tangents.
            statements.append("draw " + "\n  ...".join(nodes) + f"\n  withcolor {paint}{pen};\n")
    return "".join(statements)


def _arrows(arrows: Array, colour: str) -> str:
    moving = (row for row in arrows.tolist() if row[2] or row[3])
    ends = ((_point(u - x / 2, v - y / 2), _point(u + x / 2, v + y / 2)) for u, v, x, y in moving)
    return "".join(f"myarrow {tail}--{tip} withcolor {colour};\n" for tail, tip in ends)


def _driver(figures: Sequence[tuple[str, Window, list[str]]]) -> str:
    hues = {name: hue(subgroup) for subgroup, name in _COLOURS.items()}
    colours = "\n".join("{} := ({:.3f}, {:.3f}, {:.3f});".format(x, *hues[x]) for x in hues)
    lines = [files(__package__).joinpath("preamble.mp").read_text("utf-8").format(colours=colours)]
    for number, (name, window, fragments) in enumerate(figures, start=1):
        lines += [f'outputtemplate := "mp-{name}.svg";', f"beginfig({number});"]
        lines.append(f"  u := {_SIDE_CM / window.size:.4f}cm;")
        for fragment in fragments:
            lines.append(f"  pickup pencircle scaled {0.25 if '-t-' in fragment else 0.6}pt;")
            lines.append(f"  input {fragment};")
        lines += ["  frame({:g}, {:g}, {:g}, {:g});".format(*window), "endfig;", ""]
    return "\n".join([*lines, "end.", ""])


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
