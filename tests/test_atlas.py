"""The files of one whole run of `cayleyviz atlas`."""

import csv
import json
import re
import shutil
import subprocess
from html.parser import HTMLParser

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose
from PIL import Image

from cayleyviz.cli import main
from tests.support import (
    FUTURE_PAST,
    REFERENCE,
    each_panel,
    ginac_function,
    parse,
    run_python,
    x,
    y,
)

NODE = re.compile(r"\(a([-+][\d.]+)u,b([-+][\d.]+)u\)\{\(([-\d.]+),([-\d.]+)\)\}")


@pytest.fixture(scope="module")
def atlas(tmp_path_factory):
    folder = tmp_path_factory.mktemp("atlas")
    (folder / "notes.txt").write_text("mine")
    arguments = ["atlas", "--out", folder, "--format", "PNG, svg,pdf", "--format", "mp,csv"]
    output = run_python("-W", "error:a curve could not be traced", "-m", "cayleyviz", *arguments)
    assert output.splitlines()[-1].endswith(str(folder / "index.html"))
    return folder


def read(path, **labels):
    rows = csv.DictReader(path.read_text().splitlines())
    return [row for row in rows if all(row[key] == value for key, value in labels.items())]


def columns(rows, *names):
    return np.array([[float(row[name]) for name in names] for row in rows])


def test_the_files(atlas):
    suffixes = [path.suffix for path in atlas.iterdir()]
    expected = {".png": 45, ".svg": 45, ".pdf": 45, ".gif": 1, ".d": 71, ".mp": 1, ".csv": 4}
    expected |= {".html": 2, ".json": 1, ".txt": 1}
    assert {suffix: suffixes.count(suffix) for suffix in suffixes} == expected
    assert (atlas / "notes.txt").read_text() == "mine"


def test_no_picture_is_blank_or_cut_off(atlas):
    for path in atlas.glob("*.png"):
        pixels = np.array(Image.open(path).convert("RGB")).astype(int)
        assert (np.ptp(pixels, axis=-1) > 40).mean() > 0.004, path
        assert min(pixels[[0, -1]].min(), pixels[:, [0, -1]].min()) == 255, path
    with Image.open(atlas / "future-past.gif") as animation:
        assert animation.n_frames == 60


def test_the_page_is_complete_and_offline(atlas):
    links = []

    class Reader(HTMLParser):
        def handle_starttag(self, tag, attributes):
            links.extend(value for key, value in attributes if key in ("src", "href"))

    page = (atlas / "index.html").read_text(encoding="utf-8")
    Reader().feed(page)
    files = {link for link in links if not link.startswith(("#", "data:"))}
    pictures = (path for path in atlas.iterdir() if path.suffix in (".png", ".svg", ".pdf", ".gif"))
    assert files == {"explore.html", *(path.name for path in pictures)}
    assert page.index("explore.html") < page.index("<img")
    assert page.count('class="formula"') == 36
    assert "(u² - v² + 1, 2uv)" in page
    assert "K-parabola" in page


def test_nodes_csv_has_its_format(atlas):
    header, *lines = (atlas / "nodes.csv").read_text().splitlines()
    assert header == "geometry,subgroup,view,orbit,step,t,u,v,du,dv,visible"
    assert len(lines) == 12_987


@each_panel
def test_nodes_and_tangents_are_ginacs(row, atlas):
    labels = {key: row[key] for key in ("geometry", "subgroup", "view")}
    rows, across = (read(atlas / name, **labels) for name in ("nodes.csv", "transversals.csv"))
    origins = read(atlas / "nodes.csv", **labels | {"view": "direct", "step": "0"})
    orbit, times, visible = columns(rows, "orbit", "t", "visible").T
    starts, nodes = columns(origins, "u", "v")[orbit.astype(int)], columns(rows, "u", "v")

    u, v = nodes.T
    mask = v >= 0 if row["view"] == "direct" else v**2 - u**2 <= 1.001
    shown = (abs(nodes) <= 25).all(axis=1) & (mask | (row["geometry"] != "hyperbolic"))
    assert np.array_equal(visible, shown)

    direction = sp.Matrix([-y, x] if row["subgroup"] == "A" else [0, 1])
    transversal = list(sp.Matrix(parse(row["orbit"])).jacobian([x, y]) * direction)
    for ours, formula, points in [
        (nodes, row["orbit"], starts),
        (columns(rows, "du", "dv"), row["field"], nodes),
        (columns(across, "du", "dv"), transversal, starts),
    ]:
        assert_allclose(ours[shown], ginac_function(formula)(times, *points.T)[shown], 1e-9, 1e-9)


def test_frames_are_ginacs(atlas):
    rows = read(atlas / "frames.csv", visible="1")
    tau, r, w = columns(rows, "tau", "r", "w").T
    expected = ginac_function(FUTURE_PAST["orbit"])(tau, r * np.cosh(w), r * np.sinh(w))
    assert_allclose(columns(rows, "u", "v"), expected, rtol=1e-8, atol=1e-9)
    assert len(read(atlas / "frames.csv")) == 8 * 15 * 41


def test_backend_chooses_whose_values_are_written(atlas, tmp_path):
    assert main(["atlas", "--format", "csv", "--backend", "Symbolic", "--out", str(tmp_path)]) == 0
    numeric, symbolic = (columns(read(f / "nodes.csv"), "u", "v") for f in (atlas, tmp_path))
    # At t = π/2 and h = 100, the rounding of t alone moves u by 2e-14.
    assert_allclose(numeric, symbolic, rtol=1e-10, atol=1e-13)
    assert not np.array_equal(numeric, symbolic, equal_nan=True)


def test_format_1_still_holds(atlas):
    """Later releases may add keys and files; what format 1 has must stay."""
    stored = json.loads((REFERENCE / "format-1" / "report.json").read_text())
    current = json.loads((atlas / "report.json").read_text())
    assert current.keys() >= stored.keys()
    by_name = {check["name"]: check for check in current["checks"]}
    for check in stored["checks"]:
        assert {k: type(v) for k, v in check.items()}.items() <= {
            k: type(v) for k, v in by_name[check["name"]].items()
        }.items()


@each_panel
def test_metapost_tangents_follow_the_field(row, atlas):
    stem = {"direct": "orbit", "cayley": "cayley", "cayley-alt": "cayl-a"}[row["view"]]
    suffix = f"{row['subgroup']}-{row['geometry'][0]}.d"
    nodes = np.array(NODE.findall((atlas / f"{stem}-{suffix}").read_text()), float)
    field = ginac_function(row["field"])(0, *nodes[:, :2].T)
    moving = np.hypot(*field.T) > 0.1
    assert_allclose(
        nodes[moving, 2:], (field / np.maximum(np.hypot(*field.T), 0.1)[:, None])[moving], atol=2e-3
    )
    assert abs(nodes).max() <= 25
    assert NODE.search((atlas / f"{stem}-t-{suffix}").read_text())


@pytest.mark.skipif(not shutil.which("mpost"), reason="MetaPost is not installed")
def test_metapost_compiles(atlas, tmp_path):
    for path in [*atlas.glob("*.d"), atlas / "atlas.mp"]:
        shutil.copy(path, tmp_path)
    command = ["mpost", "-interaction=nonstopmode", "-halt-on-error", "atlas.mp"]
    done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout[-2000:]
    assert [path.read_text().count("<path") > 10 for path in tmp_path.glob("*.svg")] == [True] * 44


def test_the_live_page_leads_back(atlas):
    assert '<a href="index.html">' in (atlas / "explore.html").read_text(encoding="utf-8")
