"""The three commands. Each returns its exit code."""

import sys
import warnings
from argparse import Namespace
from collections.abc import Callable, Iterable

from cayleyviz.atlas.tables import Table, compute_tables
from cayleyviz.checks.crosscheck import cross_check
from cayleyviz.checks.report import Report
from cayleyviz.checks.suite import all_checks
from cayleyviz.cli.arguments import PICTURE_FORMATS
from cayleyviz.cli.background import in_background
from cayleyviz.cli.output import prepare_folder, progress, write_file
from cayleyviz.errors import InvalidValueError, ToleranceWarning
from cayleyviz.geometry.plane import Plane
from cayleyviz.render import text
from cayleyviz.render.csvfiles import csv_files
from cayleyviz.render.metapost import metapost_files
from cayleyviz.render.page import index_page
from cayleyviz.scenes.orbits import orbit_scene


def atlas(options: Namespace) -> int:
    """Cross-check the backends, and write the atlas in the chosen formats."""
    folder, backend, formats = options.out, options.backend, options.format or ["png"]
    pictures = [suffix for suffix in PICTURE_FORMATS if suffix in formats]
    prepare_folder(folder)
    written = []
    with progress() as show:

        def write(files: Iterable[tuple[str, str | bytes]]) -> None:
            for name, content in files:
                write_file(folder / name, content)
                written.append(name)
                show(f"Wrote file {len(written)}: {name}")

        if pictures:
            # The claims are for the page, which comes only with pictures.
            with in_background(lambda: _run_checks(lambda _: None, claims=True)) as checked:
                show("Drawing")
                from cayleyviz.render.pictures import picture_files

                write(picture_files(backend, pictures))
                show("Cross-checking the backends and proving the claims")
                report, tables = checked()
            write([("index.html", index_page(report, pictures, backend))])
        else:
            report, tables = _run_checks(show, claims=False)
        if "csv" in formats:
            write(csv_files(tables[backend]))
        if "mp" in formats:
            write(metapost_files(backend))
        write([("report.json", report.to_json() + "\n")])

    for result in report:
        if not result.ok:
            print(f"cayleyviz: {text.failure(result)}", file=sys.stderr)
    compared = text.of_kind(report, "cross-check")
    print(f"Cross-check {'passed' if Report(compared) else 'FAILED'}: {text.agreement(compared)}.")
    first = next(name for name in ("index.html", "atlas.mp", "nodes.csv") if name in written)
    print(f"Wrote {len(written)} files. Open {folder / first}")
    return 0 if report.ok else 1


def check(options: Namespace) -> int:
    """Print the report."""
    with progress() as show:
        report, _ = _run_checks(show, claims=True)
    print(report.to_json() if options.json else text.report_text(report))
    return 0 if report.ok else 1


def plot(options: Namespace) -> int:
    """Write one picture."""
    if options.out.is_dir():
        raise InvalidValueError(f"cannot write to {options.out}: it is a folder")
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
        print(f"cayleyviz: {message}", file=sys.stderr)
    prepare_folder(options.out.parent)
    from cayleyviz.render.figures import encode, scene_figure

    write_file(
        options.out, encode(scene_figure(scene, fitted=True), options.out.suffix[1:].lower())
    )
    if not any(curve.pieces for curve in scene.curves):
        print("cayleyviz: no orbit enters the window; try another --window", file=sys.stderr)
    print(f"Wrote {options.out}")
    return 0


def _run_checks(show: Callable[[str], None], claims: bool) -> tuple[Report, dict[str, list[Table]]]:
    show("Cross-checking clifford against galgebra")
    with in_background(lambda: list(compute_tables("symbolic"))) as symbolic:
        tables = {"numeric": list(compute_tables("numeric")), "symbolic": symbolic()}
    compared, checks = cross_check(**tables), []
    for result in all_checks(compared) if claims else compared:
        checks.append(result)
        show(f"Check {len(checks)}: {result.name}")
    return Report(checks), tables
