"""What the commands write and print, and how they fail."""

import contextlib
import errno
import io
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

import pytest

from cayleyviz.cli import main
from cayleyviz.cli.arguments import parse_arguments
from tests.pictures import PLOT_COMMAND
from tests.support import run_python

pytestmark = pytest.mark.usefixtures("in_an_empty_folder")


class FullDisk(io.StringIO):
    def flush(self):
        raise OSError(errno.ENOSPC, "No space left on device")


class UnbufferedFullDisk(io.StringIO):
    def write(self, text):
        FullDisk().flush()


@pytest.mark.parametrize(
    ("name", "magic"), [("a.png", b"\x89PNG"), ("b/c.SVG", b"<?xml"), ("d.pdf", b"%PDF")]
)
def test_plot_writes_one_file(name, magic, tmp_path):
    assert main(["plot", "h", "1,2,0,-1", "--start", "1,2", "--start", "0,3", "-o", name]) == 0
    assert [path.read_bytes()[: len(magic)] for path in tmp_path.rglob("*.*")] == [magic]


@pytest.mark.parametrize(
    ("command", "message"),
    [
        ("", "required"),
        ("draw", "atlas"),
        ("plot eliptic K -o x.png", "elliptic, parabolic, hyperbolic"),
        ("plot e Q -o x.png", "A, N, K"),
        ("plot e 1,0,0,1 -o x.png", "trace 0"),
        ("plot e K --view caley -o x.png", "direct, cayley, cayley-alt"),
        ("plot e K --window 1,1,0,2 -o x.png", "umin < umax"),
        ("plot e K --start 1 -o x.png", "U,V"),
        ("plot e K --start 1/0,2 -o x.png", "U,V"),
        ("plot e K --start nan,2 -o x.png", "U,V"),
        ("plot e K -o x.bmp", ".png, .svg or .pdf"),
        ("plot e K -o file/x.png", "cannot write"),
        ("atlas --format png,jpg", "png, svg, pdf, mp, csv"),
        ("atlas --format ,", "png, svg, pdf, mp, csv"),
        ("atlas --backend fast", "numeric, symbolic"),
        ("atlas --out file", "not a folder"),
        ("atlas --out file/inside", "cannot write"),
    ],
)
def test_bad_input_gets_one_line(command, message, capsys, tmp_path):
    (tmp_path / "file").touch()
    assert main(command.split()) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert message in line
    assert os.listdir() == ["file"]


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM"])
def test_a_signal_leaves_only_whole_files(name, tmp_path):
    # A shell that starts the tests in the background tells them to ignore SIGINT.
    code = "import signal as s, cayleyviz.cli as c; s.signal(2, s.default_int_handler); c.run()"
    with subprocess.Popen([sys.executable, "-c", code, "atlas"], stderr=subprocess.PIPE) as process:
        while not list(tmp_path.glob("atlas/*.png")) and process.poll() is None:
            time.sleep(0.05)
        while process.poll() is None:  # now and then, a library's C code swallows an interrupt
            process.send_signal(getattr(signal, name))
            with contextlib.suppress(subprocess.TimeoutExpired):
                process.wait(3)
        assert process.communicate()[1].splitlines()[-1] == b"cayleyviz: interrupted"
    assert process.returncode == 130
    assert all(path.read_bytes().endswith(b"IEND\xaeB`\x82") for path in tmp_path.glob("atlas/*"))


@pytest.mark.parametrize("name", ["SIGINT", "SIGTERM", None])
def test_an_interrupt_that_a_library_turns_into_another_error(name):
    code = f"""
import contextlib, signal, cayleyviz.cli as cli
def atlas(options):
    with contextlib.suppress(KeyboardInterrupt):
        {f"signal.raise_signal(signal.{name})" if name else "pass"}
    raise ValueError("Invalid affine transformation matrix")
signal.signal(signal.SIGINT, signal.default_int_handler)
cli.commands.atlas = atlas
cli.run()
"""
    result = subprocess.run([sys.executable, "-c", code, "atlas"], capture_output=True, text=True)
    if name:
        assert (result.returncode, result.stderr) == (130, "cayleyviz: interrupted\n")
    else:
        assert result.stderr.endswith("ValueError: Invalid affine transformation matrix\n")


def test_progress_shows_only_on_a_terminal(monkeypatch, capsys):
    assert main(["atlas", "--format", "csv"]) == 0
    assert capsys.readouterr().err == ""
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    assert main(["atlas", "--format", "csv"]) == 0
    assert "nodes.csv" in capsys.readouterr().err


def test_check_prints_its_report_on_any_terminal():
    text = run_python("-m", "cayleyviz", "check", env=os.environ | {"PYTHONIOENCODING": "ascii"})
    for part in ("Vector fields", "Curvature", "Cross-check", "K-hyperbola", "81 of 81"):
        assert part in text


def test_a_final_slash_means_a_folder():
    assert parse_arguments(["explore", "-o", "new/"]).out == Path("new", "explore.html")
    assert main(["plot", "e", "K", "-o", "new.png/"]) == 2


@pytest.mark.parametrize("command", [[*PLOT_COMMAND, "x.png"], ["--help"]])
@pytest.mark.parametrize("stream", [FullDisk, UnbufferedFullDisk, lambda: None])
def test_output_that_cannot_be_written(command, stream, capsys, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", stream())
        assert main(command) == 2
    (line,) = capsys.readouterr().err.splitlines()
    assert "cannot write" in line
