"""The files of one whole atlas, and how `write_atlas` refuses."""

import json
import os
from itertools import islice

import matplotlib
import numpy as np
import pytest
from numpy.testing import assert_allclose
from PIL import Image

import cayleyviz as cv
from cayleyviz.cli import main
from cayleyviz.render import pictures
from tests.pictures import UNUSUAL_SETTINGS
from tests.support import columns, read_rows, refused

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")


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


def test_backend_chooses_whose_values_are_written(atlas, tmp_path):
    assert main(["atlas", "--format", "csv", "--backend", "Symbolic", "--out", str(tmp_path)]) == 0
    numeric, symbolic = (columns(read_rows(f / "nodes.csv"), "u", "v") for f in (atlas, tmp_path))
    # At t = π/2 and h = 100, the rounding of t alone moves u by 2e-14.
    assert_allclose(numeric, symbolic, rtol=1e-10, atol=1e-13)
    assert not np.array_equal(numeric, symbolic, equal_nan=True)


def test_write_atlas_is_silent_and_leaves_no_trace(tmp_path, capfd, monkeypatch):
    # The `atlas` fixture draws all the pictures, by the same code.
    monkeypatch.setattr(
        pictures, "picture_files", lambda *x, every=pictures.picture_files: islice(every(*x), 2)
    )
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("forked"), raising=False)
    with matplotlib.rc_context(UNUSUAL_SETTINGS):
        before = dict(matplotlib.rcParams)
        report = cv.write_atlas("deep/atlas", "svg")
        assert dict(matplotlib.rcParams) == before
    assert capfd.readouterr() == ("", "")
    folder = tmp_path / "deep" / "atlas"
    assert report.ok
    assert json.loads((folder / "report.json").read_text()) == json.loads(report.to_json())
    assert sorted(path.name for path in folder.glob("*.html")) == ["explore.html", "index.html"]
    assert len(list(folder.glob("*.svg"))) == 2


def test_write_atlas_refuses_before_it_works(tmp_path):
    (tmp_path / "file").touch()
    with refused(OSError, "not a folder"):
        cv.write_atlas(tmp_path / "file")
    for arguments in [(["jpg"],), ([],), (["csv"], "fast")]:
        with refused(ValueError, r"format|backend"):
            cv.write_atlas("atlas", *arguments)
    assert os.listdir() == ["file"]
