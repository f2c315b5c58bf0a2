"""A backend and output formats, added to a copy of the package as docs/architecture.md says."""

import csv
import os
import shutil

import pytest
from PIL import Image

from tests.support import ROOT, run_python

THIRD_BACKEND = """
from cayleyviz.backends.numeric import NumericBackend

class ThirdBackend(NumericBackend):
    name = "third"

BACKEND = ThirdBackend()
"""
COUNTS_FORMAT = """
def count_files(tables):
    yield "counts.txt", str(len(tables))
"""
COUNTS_BRANCH = """
    if "counts" in formats:
        from cayleyviz.render.counts import count_files

        write(count_files(tables[backend]))
"""


@pytest.fixture
def package(tmp_path):
    without_caches = shutil.ignore_patterns("__pycache__")
    return shutil.copytree(ROOT / "cayleyviz", tmp_path / "cayleyviz", ignore=without_caches)


@pytest.fixture
def run(package):
    """Run Python with the copy, in the folder that holds it."""
    environment = os.environ | {"PYTHONPATH": str(package.parent)}
    return lambda *arguments: run_python(*arguments, cwd=package.parent, env=environment)


def edit(path, old, new):
    text = path.read_text(encoding="utf-8")
    assert text.count(old) == 1
    path.write_text(text.replace(old, new), encoding="utf-8")


@pytest.fixture
def third_backend(package):
    (package / "backends" / "third.py").write_text(THIRD_BACKEND)
    registry = package / "backends" / "registry.py"
    edit(registry, "BACKENDS = (NUMERIC, SYMBOLIC)", 'BACKENDS = ("third", NUMERIC, SYMBOLIC)')


@pytest.mark.usefixtures("third_backend")
def test_a_third_backend_leaves_the_checks_to_the_other_two(run):
    code = """
import cayleyviz as cv
assert cv.Plane("elliptic", "third").backend == "third"
asked = []
assert cv.compare_backends(lambda name: asked.append(name) or cv.Plane(-1, name).cayley())
assert cv.compare_backends(cv.Plane(-1, "third").cayley(), [[1, 2]])
print(asked, cv.check())
"""
    assert run("-c", code) == "['numeric', 'symbolic'] <Report: 81 of 81 checks passed>\n"


@pytest.mark.usefixtures("third_backend")
def test_a_third_backend_serves_the_command_line(run, tmp_path):
    assert "third" in run("-m", "cayleyviz", "atlas", "--help")
    run("-m", "cayleyviz", "atlas", "--format", "csv", "--backend", "third")
    rows = list(csv.DictReader((tmp_path / "atlas" / "nodes.csv").read_text().splitlines()))
    assert len(rows) == 12_987
    run("-m", "cayleyviz", "plot", "h", "K", "--backend", "third", "-o", "orbits.png")
    assert (tmp_path / "orbits.png").exists()


def test_a_new_format_of_data(package, run, tmp_path):
    (package / "render" / "counts.py").write_text(COUNTS_FORMAT)
    atlas = package / "render" / "atlas.py"
    edit(atlas, '"mp", "csv")', '"mp", "csv", "counts")')
    edit(atlas, '    if "mp" in formats:', f'{COUNTS_BRANCH}    if "mp" in formats:')
    assert run("-m", "cayleyviz", "atlas", "--format", "counts").endswith("counts.txt\n")
    assert (tmp_path / "atlas" / "counts.txt").read_text() == "44"


def test_a_new_format_of_pictures(package, run, tmp_path):
    edit(package / "render" / "atlas.py", '("png", "svg", "pdf")', '("png", "svg", "pdf", "jpg")')
    assert ".pdf or .jpg" in run("-m", "cayleyviz", "plot", "--help")
    run("-m", "cayleyviz", "plot", "e", "N", "-o", "orbits.jpg")
    with Image.open(tmp_path / "orbits.jpg") as picture:
        assert picture.format == "JPEG"
