"""Redraw the pictures in docs/images: python docs/make_images.py [FOLDER]."""

import contextlib
import io
import re
import runpy
import sys
import tempfile
from pathlib import Path

import matplotlib.pyplot as plt
import numpy as np
from PIL import Image

import cayleyviz as cv
from cayleyviz.atlas.grids import PANELS
from cayleyviz.render.pictures import disk_sheet
from cayleyviz.scenes.orbits import orbit_scene

DOCS = Path(__file__).resolve().parent


def disks():
    panels = (panel for panel in PANELS if panel.view != "direct")
    return disk_sheet({p: orbit_scene(cv.Plane(p.geometry), p.subgroup, p.view) for p in panels})


def k_orbits():
    figure, axes = plt.subplots(1, 3, figsize=(9.6, 3.4), layout="constrained")
    for sigma, ax in zip((-1, 0, 1), axes, strict=True):
        cv.plot(sigma, "K", ax=ax)
    return figure


def tutorial():
    """Run the tutorial's own code, so that its picture cannot drift from it."""
    code = re.search(r"```python\n(.*?)```", (DOCS / "tutorial.md").read_text("utf-8"), re.DOTALL)
    names = {"cv": cv, "np": np, "to_disk": cv.Plane("elliptic").cayley()}
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        exec(code[1], names)
    return names["figure"]


def example(script):
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        return runpy.run_path(str(DOCS.parent / "examples" / script), run_name="__main__")["figure"]


PICTURES = {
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
    stream = io.BytesIO()
    draw().savefig(stream, format="png", dpi=100)
    small = Image.open(stream).convert("RGB").quantize(256, Image.Quantize.MAXCOVERAGE, dither=0)
    small.save(folder / f"{name}.png", optimize=True)
