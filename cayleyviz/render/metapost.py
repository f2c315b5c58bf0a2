"""The paper's 71 MetaPost fragments, and a driver that draws them."""

from collections.abc import Iterator, Sequence
from importlib.resources import files
from typing import NamedTuple

import numpy as np

from cayleyviz.atlas import grids
from cayleyviz.geometry.plane import Plane
from cayleyviz.render.palette import hue
from cayleyviz.sampling.curves import Window
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.fields import field_scene
from cayleyviz.scenes.flows import Flow
from cayleyviz.scenes.frames import FRAME_WINDOW
from cayleyviz.scenes.splines import Spline, frame_splines, panel_splines
from cayleyviz.scenes.windows import window_of_view

#: The paper's names for the views, and for the colours of the subgroups.
_STEMS = {"direct": "orbit", "cayley": "cayley", "cayley-alt": "cayl-a"}
_COLOURS = {"A": "hyp", "N": "par", "K": "ell"}
_SIDE_CM = 6


class _Fragment(NamedTuple):
    """A file of drawing statements, and the width in points of the pen to draw them with."""

    name: str
    text: str
    pen: float = 0.6


class _Figure(NamedTuple):
    """A picture that the driver makes of fragments, from the bottom one up."""

    name: str
    window: Window
    fragments: list[_Fragment]


def metapost_files(backend: str) -> Iterator[tuple[str, str]]:
    """Yield the name and text of each fragment, and last those of the driver."""
    figures = []
    for figure in _figures(backend):
        figures.append(figure)
        for fragment in figure.fragments:
            yield fragment.name, fragment.text
    yield "atlas.mp", _driver(figures)


def _figures(backend: str) -> Iterator[_Figure]:
    for panel in grids.PANELS:
        plane = Plane(panel.geometry, backend)
        yield _orbit_figure(plane, panel)
        if panel.view == "direct":
            yield _field_figure(plane, panel)
    for frame, splines in enumerate(frame_splines(Plane("hyperbolic", backend))):
        name = grids.frame_name(frame)
        yield _Figure(name, FRAME_WINDOW, [_Fragment(f"{name}.d", _graded(splines, "hyp"))])


def _file_name(stem: str, panel: grids.Panel) -> str:
    return f"{stem}-{panel.subgroup}-{panel.geometry[0]}.d"


def _orbit_figure(plane: Plane, panel: grids.Panel) -> _Figure:
    orbits, transversals = panel_splines(plane, panel)
    stem = _STEMS[panel.view]
    grey = "".join(_draw(spline, "0.7white") for spline in transversals)
    fragments = [
        _Fragment(_file_name(f"{stem}-t", panel), grey, pen=0.25),
        _Fragment(_file_name(stem, panel), _graded(orbits, _COLOURS[panel.subgroup])),
    ]
    return _Figure(panel.name, window_of_view(panel.geometry, panel.view), fragments)


def _field_figure(plane: Plane, panel: grids.Panel) -> _Figure:
    scene = field_scene(Flow.read(plane, panel.subgroup, panel.view))
    text = _arrows(np.asarray(scene.arrows), _COLOURS[panel.subgroup])
    name = grids.field_name(panel.geometry, panel.subgroup)
    return _Figure(name, scene.window, [_Fragment(_file_name("arrows", panel), text)])


def _point(u: float, v: float) -> str:
    """Write a point in the paper's way: from the origin (a, b), in the unit u."""
    return f"(a{u:+.5f}u,b{v:+.5f}u)"


def _graded(splines: Sequence[Spline], colour: str) -> str:
    """Draw curves in shades from the colour down to half of it."""
    grades = np.linspace(1, 0.5, len(splines))
    paints = [f"{grade:.3f}*{colour}" for grade in grades]
    return "".join(map(_draw, splines, paints))


def _draw(spline: Spline, paint: str) -> str:
    """Write one draw statement for each piece."""
    statements = []
    for piece in spline:
        nodes = [f"{_point(u, v)}{{({du:.5f},{dv:.5f})}}" for u, v, du, dv in piece.tolist()]
        path = "\n  ...".join(nodes)  # three dots keep a segment inside its tangents' triangle
        pen = " withpen currentpen scaled 4" if len(piece) == 1 else ""
        statements.append(f"draw {path}\n  withcolor {paint}{pen};\n")
    return "".join(statements)


def _arrows(arrows: Array, colour: str) -> str:
    statements = []
    for u, v, du, dv in arrows.tolist():
        if du == 0 and dv == 0:
            continue
        tail = _point(u - du / 2, v - dv / 2)
        tip = _point(u + du / 2, v + dv / 2)
        statements.append(f"myarrow {tail}--{tip} withcolor {colour};\n")
    return "".join(statements)


def _driver(figures: Sequence[_Figure]) -> str:
    lines = [_preamble()]
    for number, figure in enumerate(figures, start=1):
        lines.append(f'outputtemplate := "mp-{figure.name}.svg";')
        lines.append(f"beginfig({number});")
        lines.append(f"  u := {_SIDE_CM / figure.window.size:.4f}cm;")
        for fragment in figure.fragments:
            lines.append(f"  pickup pencircle scaled {fragment.pen}pt;")
            lines.append(f"  input {fragment.name};")
        lines.append("  frame({:g}, {:g}, {:g}, {:g});".format(*figure.window))
        lines.append("endfig;\n")
    lines.append("end.\n")
    return "\n".join(lines)


def _preamble() -> str:
    definitions = []
    for subgroup, name in _COLOURS.items():
        red, green, blue = hue(subgroup)
        definitions.append(f"{name} := ({red:.3f}, {green:.3f}, {blue:.3f});")
    template = files(__package__).joinpath("preamble.mp").read_text("utf-8")
    return template.format(colours="\n".join(definitions))
