"""The three commands. Each returns its exit code."""

import sys
from argparse import Namespace
from collections.abc import Callable, Iterable, Iterator

from cayleyviz.atlas.scenes import orbit_scene
from cayleyviz.atlas.tables import TABLE_COUNT, Table
from cayleyviz.checks.crosscheck import cross_check
from cayleyviz.checks.report import Check, Report
from cayleyviz.checks.suite import all_checks
from cayleyviz.cli.arguments import PICTURE_FORMATS
from cayleyviz.cli.output import prepare_folder, progress, write_file
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.plane import Plane
from cayleyviz.render import text
from cayleyviz.render.csvfiles import csv_files
from cayleyviz.render.metapost import metapost_files
from cayleyviz.render.page import index_page

Show = Callable[[str], None]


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

        checks, tables = _cross_check(backend, show)
        # The claims are for the page, which comes only with pictures.
        report = Report(list(_shown(all_checks(checks), show)) if pictures else checks)
        if "csv" in formats:
            write(csv_files(tables))
        if "mp" in formats:
            write(metapost_files(backend))
        if pictures:
            from cayleyviz.render.pictures import picture_files

            write(picture_files(backend, pictures))
            write([("index.html", index_page(report, pictures, backend))])
        write([("report.json", report.to_json() + "\n")])

    for result in report:
        if not result.ok:
            print(f"cayleyviz: {text.failure(result)}", file=sys.stderr)
    print(
        f"Cross-check {'passed' if all(c.ok for c in checks) else 'FAILED'}: {text.agreement(checks)}."
    )
    first = next(name for name in ("index.html", "atlas.mp", "nodes.csv") if name in written)
    print(f"Wrote {len(written)} files. Open {folder / first}")
    return 0 if report.ok else 1


def check(options: Namespace) -> int:
    """Print the report."""
    with progress() as show:
        checks, _ = _cross_check("numeric", show)
        report = Report(list(_shown(all_checks(checks), show)))
    print(report.to_json() if options.json else text.report_text(report))
    return 0 if report.ok else 1


def plot(options: Namespace) -> int:
    """Write one picture."""
    if options.out.is_dir():
        raise InvalidValueError(f"cannot write to {options.out}: it is a folder")
    prepare_folder(options.out.parent)
    plane = Plane(options.geometry, options.backend)
    scene = orbit_scene(
        plane, options.subgroup, options.view, options.start, options.window, scale=options.scale
    )
    from cayleyviz.render.figures import encode, scene_figure

    write_file(
        options.out, encode(scene_figure(scene, fitted=True), options.out.suffix[1:].lower())
    )
    if not any(curve.pieces for curve in scene.curves):
        print("cayleyviz: no orbit enters the window; try another --window", file=sys.stderr)
    print(f"Wrote {options.out}")
    return 0


def _cross_check(backend: str, show: Show) -> tuple[list[Check], list[Table]]:
    show("Loading clifford and galgebra")
    checks, tables = [], []
    for result, table_of in cross_check():
        checks.append(result)
        tables.append(table_of[backend])
        show(f"Cross-check {len(checks)} of {TABLE_COUNT}: {result.name}")
    return checks, tables


def _shown(checks: Iterable[Check], show: Show) -> Iterator[Check]:
    for result in checks:
        show(f"Checked {result.name}")
        yield result
