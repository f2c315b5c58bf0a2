"""The commands. Each returns its exit code."""

import warnings
from argparse import Namespace

from cayleyviz.checks.report import Report
from cayleyviz.cli.background import in_background
from cayleyviz.cli.output import announce, complain, progress
from cayleyviz.errors import ToleranceWarning
from cayleyviz.geometry.plane import Plane
from cayleyviz.render import text
from cayleyviz.render.atlas import Host, build_atlas, run_checks
from cayleyviz.render.files import write_file
from cayleyviz.render.live import live_html
from cayleyviz.scenes.orbits import orbit_scene


def atlas(options: Namespace) -> int:
    """Cross-check the backends, and write the atlas in the chosen formats."""
    folder, formats = options.out, options.format or ["png"]
    with progress() as show:
        report, written = build_atlas(folder, formats, options.backend, Host(show, in_background))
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
        report, _ = run_checks(Host(show, in_background), claims=True)
    print(report.to_json() if options.json else text.report_text(report))
    return 0 if report.ok else 1


def explore(options: Namespace) -> int:
    """Write the live page."""
    write_file(options.out, live_html())
    announce(options.out)
    return 0


def plot(options: Namespace) -> int:
    """Write one picture."""
    plane = Plane(options.geometry, options.backend)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always", ToleranceWarning)
        scene = orbit_scene(
            plane,
            options.subgroup,
            options.view,
            options.start,
            options.window,
            scale=options.scale,
        )
    for message in dict.fromkeys(str(warning.message) for warning in caught):
        complain(message)
    from cayleyviz.render.figures import encode, own_settings, scene_figure

    with own_settings():
        picture = encode(scene_figure(scene, fitted=True), options.out.suffix[1:].lower())
    write_file(options.out, picture)
    if not any(curve.pieces for curve in scene.curves):
        complain("no orbit enters the window; try another --window")
    announce(options.out)
    return 0
