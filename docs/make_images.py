"""Redraw the pictures in docs/images: python docs/make_images.py [FOLDER]."""

import contextlib
import io
import re
import runpy
import sys
import tempfile
from collections.abc import Callable
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
import numpy as np
from matplotlib.figure import Figure
from PIL import Image

import cayleyviz as cv
from cayleyviz.atlas.grids import PANELS
from cayleyviz.render.sheet import disk_sheet
from cayleyviz.scenes.flows import Flow
from cayleyviz.scenes.orbits import orbit_scene

DOCS = Path(__file__).resolve().parent


def disks() -> Figure:
    """Draw the atlas's sheet of unit disks."""
    scenes = {
        panel: orbit_scene(Flow.read(panel.geometry, panel.subgroup, panel.view))
        for panel in PANELS
        if panel.view != "direct"
    }
    return disk_sheet(scenes)


def k_orbits() -> Figure:
    """Draw the orbits of K in the three planes."""
    figure, axes = plt.subplots(1, 3, figsize=(9.6, 3.4), layout="constrained")
    for sigma, ax in zip((-1, 0, 1), axes, strict=True):
        cv.plot(sigma, "K", ax=ax)
    return figure


def tutorial() -> Figure:
    """Run the tutorial's own code, so that its picture cannot drift from it."""
    page = (DOCS / "tutorial.md").read_text("utf-8")
    first_block = re.findall(r"```python\n(.*?)```", page, re.DOTALL)[0]
    names: dict[str, Any] = {"cv": cv, "np": np, "to_disk": cv.Plane("elliptic").cayley()}
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        exec(first_block, names)
    return names["figure"]


def example(script: str) -> Figure:
    """Run a script of examples/, and take its figure. The files that it writes are dropped."""
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        names = runpy.run_path(str(DOCS.parent / "examples" / script), run_name="__main__")
    return names["figure"]


def save_small(figure: Figure, path: Path) -> None:
    """Write a PNG file of 256 colours, to keep the repository light."""
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=100)
    picture = Image.open(stream).convert("RGB")
    small = picture.quantize(256, Image.Quantize.MAXCOVERAGE, dither=Image.Dither.NONE)
    small.save(path, optimize=True)


PICTURES: dict[str, Callable[[], Figure]] = {
    "disks": disks,
    "k-orbits": k_orbits,
    "tutorial": tutorial,
    "gasket": lambda: example("gasket.py"),
    "modular-tiling": lambda: example("modular_tiling.py"),
    "heptagonal-tiling": lambda: example("heptagonal_tiling.py"),
    "loxodromic-flow": lambda: example("loxodromic_flow.py"),
    "rigid-motion": lambda: example("rigid_motion.py"),
    "nine-points": lambda: example("nine_points.py"),
}

folder = Path(sys.argv[1]) if len(sys.argv) > 1 else DOCS / "images"
for name, draw in PICTURES.items():
    save_small(draw(), folder / f"{name}.png")
