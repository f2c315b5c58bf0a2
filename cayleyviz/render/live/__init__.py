"""The live page: one HTML file, put together from the files beside this one."""

from __future__ import annotations

import json
import os
from dataclasses import dataclass
from html import escape
from importlib.resources import files
from pathlib import Path
from string import Template

import numpy as np

from cayleyviz.backends.registry import SYMBOLIC
from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS, VIEWS
from cayleyviz.geometry.plane import HALF, Plane
from cayleyviz.render.files import write_file
from cayleyviz.render.page import LIVE_PAGE
from cayleyviz.render.palette import WHITE, hue
from cayleyviz.sampling.clipping import join_chords
from cayleyviz.sampling.curves import Window
from cayleyviz.scalars.protocol import Array
from cayleyviz.scenes.backdrops import backdrop_of
from cayleyviz.scenes.scene import picture_tolerance
from cayleyviz.scenes.windows import window_of_view

#: Each script uses only those before it.
_SCRIPTS = (
    "geometry.js",
    "tracing.js",
    "scene.js",
    "words.js",
    "drawing.js",
    "settings.js",
    "controls.js",
)
#: What each plane's heading says: its σ, and the name of its numbers.
_HEADINGS = {
    "elliptic": ("−1", "complex"),
    "parabolic": ("0", "dual"),
    "hyperbolic": ("1", "double"),
}
# The cycle's colours are from the same set as the atlas's hues.
_SKY_BLUE = "#56b4e9"
_AMBER = "#e69f00"
# Lower than the atlas's half-plane, since a hyperbolic point flows across the real axis.
_DIRECT_WINDOW = Window(-3.5, 3.5, -2.5, 4.5)


@dataclass(frozen=True, repr=False)
class LivePage:
    """What `explore` gives: a page that shows itself in a notebook."""

    _html: str

    def save(self, path: str | os.PathLike[str]) -> None:
        """Write the page as one HTML file, which needs no network and no server.

        Parameters
        ----------
        path : str or path
            The file. If it ends in a slash, it is the folder for ``explore.html``. Missing
            folders are made.

        Raises
        ------
        OSError
            If the file cannot be written.
        """
        write_file(file_at(path), self._html)

    def _repr_html_(self) -> str:
        # A frame keeps the page's styles and names apart from the notebook's.
        look = 'title="One motion, three planes" style="width: 100%; height: 820px; border: 0"'
        return f'<iframe srcdoc="{escape(self._html)}" {look}></iframe>'

    def __repr__(self) -> str:
        return "<LivePage: show it in a notebook, or call .save(path)>"


def explore() -> LivePage:
    """Make the live page, on which you drag a point and the three planes move under one subgroup.

    Returns
    -------
    LivePage
        It shows itself in a notebook, and its ``save(path)`` writes it as one HTML file.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> import os, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     cv.explore().save(f"{folder}/planes.html")
    ...     os.listdir(folder)
    ['planes.html']
    """
    return LivePage(live_html())


def file_at(path: str | os.PathLike[str]) -> Path:
    """Read where the page is to go. A path that ends in a slash is the folder for it."""
    place = Path(os.path.expanduser(path))
    is_folder = os.path.basename(path) == ""
    return place / LIVE_PAGE if is_folder else place


def live_html(in_atlas: bool = False) -> str:
    """Derive the page's formulas, and put them in it with the atlas's backdrops and colours."""
    from cayleyviz.scenes.formulas import formulas_script

    inks = {"ink": WHITE.ink, "faint": WHITE.faint, "tint": _hex(WHITE.tint)}
    atlas = {
        "inks": inks,
        "hues": {name: _hues(name) for name in SUBGROUPS} | {"own": _hues(None)},
        "planes": [_plane_data(geometry) for geometry in GEOMETRIES],
    }
    scripts = [formulas_script(), f"const ATLAS = {json.dumps(atlas, separators=(',', ':'))};"]
    scripts += [_read(name) for name in _SCRIPTS]
    return Template(_read("page.html")).substitute(
        inks,
        style=_read("page.css"),
        planes="".join(_section(geometry) for geometry in GEOMETRIES),
        script="\n\n".join(scripts),
        back=' Or go <a href="index.html">back to the atlas</a>.' if in_atlas else "",
    )


def _section(geometry: str) -> str:
    sigma, numbers = _HEADINGS[geometry]
    template = Template(_read("plane.html"))
    return template.substitute(
        name=geometry, title=geometry.capitalize(), sigma=sigma, numbers=numbers
    )


def _hues(subgroup: str | None) -> dict[str, str]:
    """Give the colour of a subgroup's orbit, and one for the cycle that stands out from it."""
    return {"hue": _hex(hue(subgroup)), "contrast": _SKY_BLUE if subgroup == "A" else _AMBER}


def _plane_data(geometry: str) -> dict[str, object]:
    plane = Plane(geometry, SYMBOLIC)
    views = {}
    for view in VIEWS:
        window = _DIRECT_WINDOW if view == "direct" else window_of_view(geometry, view)
        views[view] = _backdrop_data(plane, view, window)
    return {"name": geometry, "sigma": plane.sigma, "views": views}


def _backdrop_data(plane: Plane, view: str, window: Window) -> dict[str, object]:
    tol = picture_tolerance(window)
    backdrop = backdrop_of(plane, view, HALF, window, tol)
    rays = np.reshape(backdrop.light_cone, (-1, 2, 2))
    cone = join_chords(rays, np.zeros(len(rays), bool), window, tol)  # the page cannot clip
    return {
        "window": window,
        "region": _rounded(np.asarray(backdrop.region)),
        "boundary": [_rounded(piece) for piece in backdrop.boundary],
        "cone": [_rounded(piece) for piece in cone.pieces],
    }


def _rounded(points: Array) -> object:
    return points.round(4).tolist()


def _hex(colour: Array) -> str:
    return "#" + bytes(round(255 * channel) for channel in colour).hex()


def _read(name: str) -> str:
    return files(__package__).joinpath(name).read_text(encoding="utf-8")
