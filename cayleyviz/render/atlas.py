"""Check the backends and write the whole atlas, for Python and for the command line."""

from __future__ import annotations

import os
from collections.abc import Iterable
from contextlib import nullcontext
from pathlib import Path

from cayleyviz.atlas.tables import compute_tables
from cayleyviz.backends.registry import NUMERIC
from cayleyviz.checks.report import Report
from cayleyviz.checks.suite import Show, Start, run_checks, show_nothing
from cayleyviz.errors import InvalidValueError, wrong_type
from cayleyviz.geometry.names import read_backend, read_name
from cayleyviz.render.csvfiles import csv_files
from cayleyviz.render.files import prepare_folder, write_file
from cayleyviz.render.live import live_html
from cayleyviz.render.metapost import metapost_files
from cayleyviz.render.page import LIVE_PAGE, index_page

#: The formats that matplotlib saves.
PICTURE_FORMATS = ("png", "svg", "pdf")
FORMATS = (*PICTURE_FORMATS, "mp", "csv")


def write_atlas(
    folder: str | os.PathLike[str], formats: str | Iterable[str] = ("png",), backend: str = NUMERIC
) -> Report:
    """Write the files of ``cayleyviz atlas``: all the paper's pictures, or their data.

    Parameters
    ----------
    folder : str or path
        It is made if need be. Files of the same names are replaced, and others left alone.
    formats : str or iterable of str
        Any of ``"png"``, ``"svg"``, ``"pdf"``, ``"mp"`` (MetaPost) and ``"csv"``, as a list or as
        one string with commas. Pictures come with ``index.html`` and the live page.
    backend : str
        Whose values are written: ``"numeric"`` or ``"symbolic"``.

    Returns
    -------
    Report
        The cross-check of the backends, and with pictures also the paper's claims. A failed check
        raises nothing: see ``report.ok``.

    Raises
    ------
    TypeError
        If `folder` is no path.
    ValueError
        If a format or the backend is unknown, or there is no format.
    OSError
        If the folder or a file cannot be written.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> import os, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     cv.write_atlas(folder, "csv")
    ...     sorted(os.listdir(folder))
    <Report: 44 of 44 checks passed>
    ['arrows.csv', 'frames.csv', 'nodes.csv', 'report.json', 'transversals.csv']
    """
    if not isinstance(folder, str | os.PathLike):
        raise wrong_type("the path of a folder", folder)
    report, _ = build_atlas(Path(folder).expanduser(), read_formats(formats), read_backend(backend))
    return report


def read_formats(formats: object) -> list[str]:
    """Read a list of formats, or one string with commas between them."""
    if isinstance(formats, str):
        words = formats.replace(",", " ").split()
        names: list[object] = list(words) if words else [formats]
    elif isinstance(formats, Iterable):
        names = list(formats)
    else:
        names = [formats]
    if not names:
        raise InvalidValueError(f"expected a format ({', '.join(FORMATS)}), got none")
    return [read_name(str(name).lstrip("."), FORMATS, "format") for name in names]


def build_atlas(
    folder: Path,
    formats: list[str],
    backend: str,
    show: Show = show_nothing,
    start: Start = nullcontext,
) -> tuple[Report, list[str]]:
    """Run the checks and write the files. Give the report, and the files' names."""
    prepare_folder(folder)
    written = []

    def write(files: Iterable[tuple[str, str | bytes]]) -> None:
        for name, content in files:
            write_file(folder / name, content)
            written.append(name)
            show(f"Wrote file {len(written)}: {name}")

    pictures = [suffix for suffix in PICTURE_FORMATS if suffix in formats]
    if pictures:
        # The pages come only with pictures, and only they need the claims.
        with start(lambda: (run_checks(with_claims=True), live_html(in_atlas=True))) as finish:
            show("Drawing")
            from cayleyviz.render.pictures import picture_files

            write(picture_files(backend, pictures))
            show("Cross-checking the backends and proving the claims")
            (report, tables), live_page = finish()
        write([(LIVE_PAGE, live_page), ("index.html", index_page(report, pictures, backend))])
    else:
        report, tables = run_checks(show, start, with_claims=False)

    if backend not in tables:  # it is neither of the two that were compared
        tables[backend] = list(compute_tables(backend))
    if "csv" in formats:
        write(csv_files(tables[backend]))
    if "mp" in formats:
        write(metapost_files(backend))
    write([("report.json", report.to_json() + "\n")])
    return report, written
