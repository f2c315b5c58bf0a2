"""The commands, each of which returns its exit code, and what they say on the way."""

import os
import shutil
import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from cayleyviz.checks.report import Report
from cayleyviz.cli.background import in_background
from cayleyviz.errors import ToleranceWarning
from cayleyviz.geometry.plane import Plane
from cayleyviz.render import files, text
from cayleyviz.render.atlas import build_atlas, run_checks
from cayleyviz.render.live import live_html
from cayleyviz.scenes.orbits import orbit_scene


def atlas(options: Namespace) -> int:
    """Cross-check the backends, and write the atlas in the chosen formats."""
    folder, formats = options.out, options.format or ["png"]
    with progress() as show:
        report, written = build_atlas(folder, formats, options.backend, show, in_background)
    for result in report:
        if not result.ok:
            complain(text.failure(result))
    compared = text.of_kind(report, "cross-check")
    print(f"Cross-check {'passed' if Report(compared) else 'FAILED'}: {text.agreement(compared)}.")
    first = next(name for name in ("index.html", "atlas.mp", "nodes.csv") if name in written)
    print(f"Wrote {len(written)} files. Open {folder / first}")
    return 0 if report.ok else 1


def check(options: Namespace) -> int:
    """Print the report."""
    with progress() as show:
        report, _ = run_checks(show, in_background, claims=True)
    print(report.to_json() if options.json else text.report_text(report))
    return 0 if report.ok else 1


def explore(options: Namespace) -> int:
    """Write the live page."""
    files.write_file(options.out, live_html())
    print(f"Wrote {options.out}")
    return 0


def plot(options: Namespace) -> int:
    """Write one picture."""
    plane = Plane(options.geometry, options.backend)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ToleranceWarning)
        shown = options.subgroup, options.view, options.start, options.window
        scene = orbit_scene(plane, *shown, scale=options.scale)
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        complain(message)
    from cayleyviz.render.pictures import encode, own_settings, scene_figure

    with own_settings():
        picture = encode(scene_figure(scene, fitted=True), options.out.suffix[1:].lower())
    files.write_file(options.out, picture)
    if not any(curve.pieces for curve in scene.curves):
        complain("no orbit enters the window; try another --window")
    print(f"Wrote {options.out}")
    return 0


def complain(message: object) -> None:
    """Print one line on the standard error, if even that can be written."""
    try:
        if sys.stderr is not None:
            print(f"cayleyviz: {message}", file=sys.stderr, flush=True)
    except OSError:
        abandon(sys.stderr)


def abandon(stream: TextIO) -> None:
    """Drop what a broken stream still holds, or Python would fail on it again at exit."""
    with suppress(OSError), open(os.devnull, "w") as nowhere:
        os.dup2(nowhere.fileno(), stream.fileno())


@contextmanager
def progress() -> Iterator[Callable[[str], None]]:
    """Give a function that shows the current step on one line, if there is a terminal to see it."""
    width = shutil.get_terminal_size().columns - 1

    def show(step: str) -> None:
        if sys.stderr is not None and sys.stderr.isatty():
            print(f"\r{step[:width]:<{width}}\r", end="", file=sys.stderr, flush=True)

    try:
        yield show
    finally:
        show("")
