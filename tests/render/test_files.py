"""Files are written whole or not at all."""

import os
import stat
from pathlib import Path

import pytest

from cayleyviz.cli import main
from tests.pictures import PLOT_COMMAND

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")
posix = pytest.mark.skipif(os.name != "posix", reason="needs links and pipes")


@pytest.mark.parametrize(("error", "status"), [(KeyboardInterrupt, 130), (OSError(28, "Full"), 2)])
def test_a_failed_write_keeps_the_old_file(error, status, monkeypatch, tmp_path):
    def half_a_write(path, content):
        path.write_text("half")
        raise error

    (tmp_path / "x.png").write_text("good")
    monkeypatch.setattr(Path, "write_bytes", half_a_write)
    assert main(["plot", "e", "N", "-o", "x.png"]) == status
    assert [(path.name, path.read_text()) for path in tmp_path.iterdir()] == [("x.png", "good")]


def test_a_write_protected_file_stays(capsys):
    Path("f.png").write_text("mine")
    Path("f.png").chmod(0o444)
    assert main(["plot", "e", "K", "-o", "f.png"]) == 2
    assert "write-protected" in capsys.readouterr().err
    assert Path("f.png").read_text() == "mine"


@pytest.mark.parametrize(
    "command",
    [
        [*PLOT_COMMAND, "x" * 300 + ".png"],
        [*PLOT_COMMAND, "folder.png"],
        ["atlas", "--out", "x" * 300],
    ],
)
def test_an_impossible_name_gets_one_line(command, capsys):
    os.mkdir("folder.png")
    assert main(command) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert line.startswith("cayleyviz: cannot write to")
    assert os.listdir() == ["folder.png"]


@posix
@pytest.mark.parametrize("exists", [True, False])
def test_a_link_stays_and_its_target_is_written(exists, tmp_path):
    link, target = tmp_path / "link.png", tmp_path / "figures" / "target.png"
    target.parent.mkdir()
    link.symlink_to("figures/target.png")
    if exists:
        target.touch(mode=0o600)
    assert main([*PLOT_COMMAND, "link.png"]) == 0
    assert link.is_symlink()
    assert target.read_bytes().startswith(b"\x89PNG")
    assert not exists or stat.S_IMODE(target.stat().st_mode) == 0o600


@posix
def test_a_pipe_stays_a_pipe_and_a_loop_is_refused(tmp_path):
    os.mkfifo("pipe.svg")
    with open(os.open("pipe.svg", os.O_RDONLY | os.O_NONBLOCK), "rb") as reader:
        assert main([*PLOT_COMMAND, "pipe.svg"]) == 0  # small enough for the pipe's buffer
        assert reader.read().startswith(b"<?xml")
    (tmp_path / "loop.png").symlink_to("loop.png")
    assert main([*PLOT_COMMAND, "loop.png"]) == 2
    assert (tmp_path / "loop.png").is_symlink()
