"""How the commands and `write_atlas` write, and how they fail to."""

import errno
import io
import json
import os
import stat
import sys
from itertools import islice

import matplotlib
import pytest

import cayleyviz as cv
from cayleyviz.cli import main
from cayleyviz.render import pictures
from tests.support import refused

PLOT = ["plot", "e", "N", "--start", "0,1", "-o"]
UNUSUAL = {
    "text.color": "white",
    "savefig.facecolor": "black",
    "text.usetex": True,
    "font.size": 30,
}
posix = pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")


@pytest.fixture(autouse=True)
def in_an_empty_folder(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_a_picture_is_the_same_on_every_run_with_any_settings(suffix, tmp_path):
    assert main([*PLOT, f"first.{suffix}"]) == 0
    with matplotlib.rc_context(UNUSUAL):
        assert main([*PLOT, f"second.{suffix}"]) == 0
    first, second = (path.read_bytes() for path in tmp_path.iterdir())
    assert first == second


def test_write_atlas_is_silent_and_leaves_no_trace(tmp_path, capfd, monkeypatch):
    # test_atlas.py draws all the pictures, by the same code.
    monkeypatch.setattr(
        pictures, "picture_files", lambda *x, every=pictures.picture_files: islice(every(*x), 2)
    )
    monkeypatch.setattr(os, "fork", lambda: pytest.fail("forked"), raising=False)
    with matplotlib.rc_context(UNUSUAL):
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


@pytest.mark.parametrize(
    "command", [[*PLOT, "x" * 300 + ".png"], [*PLOT, "folder.png"], ["atlas", "--out", "x" * 300]]
)
def test_an_impossible_name_gets_one_line(command, capsys):
    os.mkdir("folder.png")
    assert main(command) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("cayleyviz: cannot write to")
    assert os.listdir() == ["folder.png"]


class FullDisk(io.StringIO):
    def flush(self):
        raise OSError(errno.ENOSPC, "No space left on device")


class UnbufferedFullDisk(io.StringIO):
    def write(self, text):
        FullDisk().flush()


@pytest.mark.parametrize("command", [[*PLOT, "x.png"], ["--help"]])
@pytest.mark.parametrize("stream", [FullDisk, UnbufferedFullDisk, lambda: None])
def test_output_that_cannot_be_written(command, stream, capsys, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream())
        assert main(command) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "cannot write" in line


@posix
@pytest.mark.parametrize("exists", [True, False])
def test_a_link_stays_and_its_target_is_written(exists, tmp_path):
    link, target = tmp_path / "link.png", tmp_path / "figures" / "target.png"
    target.parent.mkdir()
    link.symlink_to("figures/target.png")
    if exists:
        target.touch(mode=0o600)
    assert main([*PLOT, "link.png"]) == 0
    assert link.is_symlink()
    assert target.read_bytes().startswith(b"\x89PNG")
    assert not exists or stat.S_IMODE(target.stat().st_mode) == 0o600


@posix
def test_a_pipe_stays_a_pipe_and_a_loop_is_refused(tmp_path):
    os.mkfifo("pipe.svg")
    with open(os.open("pipe.svg", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        assert main([*PLOT, "pipe.svg"]) == 0  # small enough for the pipe's buffer
        assert reader.read().startswith(b"<?xml")
    (tmp_path / "loop.png").symlink_to("loop.png")
    assert main([*PLOT, "loop.png"]) == 2
    assert (tmp_path / "loop.png").is_symlink()
