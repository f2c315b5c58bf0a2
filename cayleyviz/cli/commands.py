"""The commands, each of which returns its exit code."""

import warnings
from argparse import Namespace

from cayleyviz.checks.report import Report
from cayleyviz.checks.suite import run_checks
from cayleyviz.cli.background import in_background
from cayleyviz.cli.terminal import complain, progress
from cayleyviz.errors import ToleranceWarning
from cayleyviz.geometry.plane import Plane
from cayleyviz.render import text
from cayleyviz.render.atlas import build_atlas
from cayleyviz.render.files import write_file
from cayleyviz.render.live import live_html
from cayleyviz.scenes.flows import Flow
from cayleyviz.scenes.orbits import orbit_scene

_DONE = 0
_CHECK_FAILED = 1
#: The files of an atlas that a reader should open first, best first.
_ENTRANCES = ("index.html", "atlas.mp", "nodes.csv")


def atlas(options: Namespace) -> int:
    """Cross-check the backends, and write the atlas in the chosen formats."""
    formats = options.format or ["png"]
    with progress() as show:
        report, written = build_atlas(options.out, formats, options.backend, show, in_background)
    for result in report:
        if not result.ok:
            complain(text.failure(result))
    compared = text.cross_checks(report)
    verdict = "passed" if Report(compared).ok else "FAILED"
    print(f"Cross-check {verdict}: {text.agreement(compared)}.")
    entrance = next((name for name in _ENTRANCES if name in written), written[0])
    print(f"Wrote {len(written)} files. Open {options.out / entrance}")
    return _DONE if report.ok else _CHECK_FAILED


def check(options: Namespace) -> int:
    """Print the report."""
    with progress() as show:
        report, _ = run_checks(show, in_background, with_claims=True)
    print(report.to_json() if options.json else text.report_text(report))
    return _DONE if report.ok else _CHECK_FAILED


def explore(options: Namespace) -> int:
    """Write the live page."""
    write_file(options.out, live_html())
    print(f"Wrote {options.out}")
    return _DONE


def plot(options: Namespace) -> int:
    """Write one picture."""
    plane = Plane(options.geometry, options.backend)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ToleranceWarning)
        flow = Flow.read(plane, options.subgroup, options.view, options.scale)
        scene = orbit_scene(flow, options.window, starts=options.start)
    for message in dict.fromkeys(str(warning.message) for warning in caught):  # each once
        complain(message)

    from cayleyviz.render.figures import encode, own_settings, scene_figure

    file_format = options.out.suffix.removeprefix(".").lower()
    with own_settings():
        picture = encode(scene_figure(scene, fitted=True), file_format)
    write_file(options.out, picture)
    if not any(curve.pieces for curve in scene.curves):
        complain("no orbit enters the window; try another --window")
    print(f"Wrote {options.out}")
    return _DONE
