"""Drawing many cycles, and writing the atlas."""

import contextlib
import csv
import sys
import tempfile
from functools import partial
from pathlib import Path

import numpy as np
from matplotlib import pyplot
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PatchCollection
from matplotlib.figure import Figure
from matplotlib.patches import Circle
from scipy.spatial import KDTree

import cayleyviz as cv
import heptagonal_tiling
from benchmarks.tables import COMPARISON, print_comparison, print_without_peer, start_table
from benchmarks.timing import race_once_each, timed, timed_command


def run(settings):
    start_table("Pictures", COMPARISON)
    circles(settings)
    with tempfile.TemporaryDirectory() as folder:
        tiling(settings, folder)
        if settings.ginac_atlas:
            atlas_tables(settings, folder)
        if not settings.quick:
            (seconds,), _ = race_once_each(settings, atlas_command(folder, "png"))
            print_without_peer("`atlas`, with every picture", seconds)


def circles(settings):
    rng = np.random.default_rng(0)
    rows = rng.uniform(0, [1, 1, 0.01], (settings.size(10**4), 3)).tolist()
    plane = cv.Plane("elliptic")
    cycles = [plane.cycle_about((u, v), radius) for u, v, radius in rows]

    def add_cycles(ax):
        cv.plot_cycle(cycles, ax)

    def add_patches(ax):
        patches = [Circle((u, v), radius) for u, v, radius in rows]
        ax.add_collection(PatchCollection(patches, facecolor="none", edgecolor="black"))

    (ours, theirs), _ = race_once_each(
        settings, partial(timed_drawing, add_cycles), partial(timed_drawing, add_patches)
    )
    print_comparison("Drawing 10⁴ circles", ours, "a `PatchCollection`", theirs)


def timed_drawing(add_artists):
    def draw():
        figure = Figure()
        add_artists(figure.add_subplot())
        FigureCanvasAgg(figure).draw()

    return timed(draw)


def tiling(settings, folder):
    def draw():
        with contextlib.chdir(folder), contextlib.redirect_stdout(None):
            pyplot.close(heptagonal_tiling.draw(settings.size(10**4)))

    (seconds,), _ = race_once_each(settings, partial(timed, draw))
    print_without_peer("A tiling of 10⁴ triangles, built, filled and saved", seconds)


def atlas_command(folder, file_format):
    arguments = ["atlas", "--out", folder, "--format", file_format]
    return partial(timed_command, sys.executable, "-m", "cayleyviz", *arguments)


def atlas_tables(settings, folder):
    (ours, theirs), (_, output) = race_once_each(
        settings, atlas_command(folder, "csv"), partial(timed_command, settings.ginac_atlas)
    )
    # Every visible node, with its tangent, is among GiNaC's lines, which have nine digits.
    their_nodes = np.loadtxt([line for line in output.splitlines() if line != "pole"])
    distances, _ = KDTree(their_nodes).query(visible_nodes(Path(folder, "nodes.csv")))
    assert distances.max() < 1e-5
    print_comparison("`atlas --format csv`", ours, "GiNaC, the grids", theirs)


def visible_nodes(path):
    """Read rows of (u, v, du, dv), without those that rounding could put across the edge at 25."""
    rows = [row for row in csv.DictReader(path.read_text().splitlines()) if row["visible"] == "1"]
    nodes = np.array([[float(row[name]) for name in ("u", "v", "du", "dv")] for row in rows])
    return nodes[abs(nodes[:, :2]).max(axis=1) < 24.999]
