"""Check the backends and write the whole atlas, for Python and for the command line."""

import os
from collections.abc import Callable, Iterable
from contextlib import nullcontext
from pathlib import Path
from typing import Any, TypeAlias

from cayleyviz.atlas.tables import Table, compute_tables
from cayleyviz.checks.report import Report
from cayleyviz.checks.suite import all_checks, cross_check
from cayleyviz.errors import InvalidValueError, wrong_type
from cayleyviz.geometry.names import read_backend, read_name
from cayleyviz.render import csvfiles, metapost, page
from cayleyviz.render.files import prepare_folder, write_file
from cayleyviz.render.live import live_html

PICTURE_FORMATS = ("png", "svg", "pdf")
FORMATS = (*PICTURE_FORMATS, "mp", "csv")
Place: TypeAlias = str | os.PathLike[str]
Formats: TypeAlias = str | Iterable[str]
#: Is told of each step of a long job.
Show: TypeAlias = Callable[[str], None]


def write_atlas(folder: Place, formats: Formats = ("png",), backend: str = "numeric") -> Report:
    """Write the files of ``cayleyviz atlas``, and return the `Report` of its checks.

    The folder is made if need be. Files of the same names are replaced, and others left alone.
    `formats` are any of png, svg, pdf, mp and csv. `backend` says whose values are written.
    A failed check is no error: see ``report.ok``. A failure to write raises ``OSError``.
    """
    if not isinstance(folder, str | os.PathLike):
        raise wrong_type("the path of a folder", folder)
    chosen, backend = read_formats(formats), read_backend(backend)
    return build_atlas(Path(folder).expanduser(), chosen, backend, lambda _: None, nullcontext)[0]


def read_formats(formats: str | Iterable[str]) -> list[str]:
    """Read a list of formats, or one string with commas between them."""
    if isinstance(formats, str):
        formats = formats.replace(",", " ").split() or [formats]
    names = list(formats) if isinstance(formats, Iterable) else [formats]
    if not names:
        raise InvalidValueError(f"expected a format ({', '.join(FORMATS)}), got none")
    return [read_name(str(name).lstrip("."), FORMATS, "format") for name in names]


def build_atlas(
    folder: Path, formats: list[str], backend: str, show: Show, start: Any
) -> tuple[Report, list[str]]:
    """Give the report and file names. `start` begins some work, and gives what awaits it."""
    pictures = [suffix for suffix in PICTURE_FORMATS if suffix in formats]
    prepare_folder(folder)
    written = []

    def write(files: Iterable[tuple[str, str | bytes]]) -> None:
        for name, content in files:
            write_file(folder / name, content)
            written.append(name)
            show(f"Wrote file {len(written)}: {name}")

    if pictures:
        # The claims are for the pages, which come only with pictures.
        with start(lambda: (run_checks(lambda _: None, nullcontext, True), live_html(True))) as got:
            show("Drawing")
            from cayleyviz.render.pictures import picture_files

            write(picture_files(backend, pictures))
            show("Cross-checking the backends and proving the claims")
            (report, tables), live = got()
        write([(page.LIVE_PAGE, live), ("index.html", page.index_page(report, pictures, backend))])
    else:
        report, tables = run_checks(show, start, claims=False)
    if "csv" in formats:
        write(csvfiles.csv_files(tables[backend]))
    if "mp" in formats:
        write(metapost.metapost_files(backend))
    write([("report.json", report.to_json() + "\n")])
    return report, written


def run_checks(show: Show, start: Any, claims: bool) -> tuple[Report, dict[str, list[Table]]]:
    """Return the report, and each backend's tables."""
    show("Cross-checking clifford against galgebra")
    with start(lambda: list(compute_tables("symbolic"))) as symbolic:
        tables = {"numeric": list(compute_tables("numeric")), "symbolic": symbolic()}
    compared, checks = map(cross_check, *tables.values()), []
    for result in all_checks(compared) if claims else compared:
        checks.append(result)
        show(f"Check {len(checks)}: {result.name}")
    return Report(checks), tables
