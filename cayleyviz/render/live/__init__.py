"""The live page: one HTML file, put together from the files beside this one."""

import json
import os
from dataclasses import dataclass
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Any

import numpy as np

from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS, VIEWS
from cayleyviz.geometry.plane import HALF, Plane
from cayleyviz.render.files import write_file
from cayleyviz.render.page import LIVE_PAGE
from cayleyviz.render.palette import WHITE, hue
from cayleyviz.sampling.curves import Window, join_chords
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.scene import backdrop_of, default_window, picture_tolerance

_SCRIPTS = ("geometry.js", "drawing.js", "controls.js")
_NUMBERS = ("complex", "dual", "double")
_SKY_BLUE, _AMBER = "#56b4e9", "#e69f00"  # for the cycle, from the same set as the atlas's hues
# Lower than the atlas's half-plane, since a hyperbolic point flows across the real axis.
_DIRECT_WINDOW = Window(-3.5, 3.5, -2.5, 4.5)


@dataclass(frozen=True, repr=False)
class LivePage:
    """What `explore` gives: a page that shows itself in a notebook."""

    _html: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page as one HTML file, which needs no network and no server."""
        write_file(file_at(path), self._html)

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and names apart from the notebook's.
        look = 'title="One motion, three planes" style="width: 100%; height: 820px; border: 0"'
        return f'<iframe srcdoc="{escape(self._html)}" {look}></iframe>'

    def __repr__(self) -> str:
        return "<LivePage: show it in a notebook, or call .save(path)>"


def file_at(path: str | os.PathLike[str]) -> Path:
    """Read where the page is to go. A path that ends in a slash is the folder for it."""
    return Path(os.path.expanduser(path), "" if os.path.basename(path) else LIVE_PAGE)


def explore() -> LivePage:
    """Return the live page, on which the three planes move under one subgroup.

    It shows itself in a notebook, and ``explore().save("explore.html")`` writes it.
    """
    return LivePage(live_html())


def live_html(in_atlas: bool = False) -> str:
    """Derive the page's formulas, and put them in it with the atlas's backdrops and colours."""
    from cayleyviz.scenes.formulas import formulas_script

    inks = {"ink": WHITE.ink, "faint": WHITE.faint, "tint": _hex(WHITE.tint)}
    hues, planes, sections = {}, [], ""
    for name in (*SUBGROUPS, None):
        contrast = _SKY_BLUE if name == "A" else _AMBER
        hues[name or "own"] = {"hue": _hex(hue(name)), "contrast": contrast}
    for name, sigma, numbers in zip(GEOMETRIES, ("−1", "0", "1"), _NUMBERS, strict=True):
        plane = Plane(name, "symbolic")
        views = {view: _backdrop(plane, view) for view in VIEWS}
        planes.append({"name": name, "sigma": plane.sigma, "views": views})
        words = {"name": name, "title": name.capitalize(), "sigma": sigma, "numbers": numbers}
        sections += Template(_read("plane.html")).substitute(words)
    atlas = json.dumps({"inks": inks, "hues": hues, "planes": planes}, separators=(",", ":"))
    script = "\n\n".join([formulas_script(), f"const ATLAS = {atlas};", *map(_read, _SCRIPTS)])
    parts = {"style": _read("page.css"), "planes": sections, "script": script}
    back = ' Or go <a href="index.html">back to the atlas</a>.' if in_atlas else ""
    return Template(_read("page.html")).substitute(inks | parts, back=back)


def _backdrop(plane: Plane, view: str) -> dict[str, object]:
    window = _DIRECT_WINDOW if view == "direct" else default_window(str(plane.geometry), view)
    backdrop = backdrop_of(plane, view, float(HALF), window, tol := picture_tolerance(window))
    rays = np.reshape(backdrop.light_cone, (-1, 2, 2))
    cone = join_chords(rays, np.zeros(len(rays), bool), window, tol).pieces  # the page can't clip
    shapes: list[Any] = [[backdrop.region], backdrop.boundary, cone]
    (region,), boundary, cone = ([x.round(4).tolist() for x in pieces] for pieces in shapes)
    return {"window": window, "region": region, "boundary": boundary, "cone": cone}


def _hex(colour: Array) -> str:
    return "#" + bytes(round(255 * channel) for channel in colour).hex()


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
