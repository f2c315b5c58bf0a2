"""The atlas's ``index.html``: one static page that needs no network and no script."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template

from cayleyviz.atlas import grids
from cayleyviz.checks.report import Report
from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS, VIEWS
from cayleyviz.render import text

#: The names of the atlas's other files, to which the page leads.
SHEET = "disks"
ANIMATION = "future-past.gif"
LIVE_PAGE = "explore.html"

_SHOWN_BY_BROWSERS = ("png", "svg")  # best first


def index_page(report: Report, formats: Sequence[str], backend: str) -> str:
    """Write the page for pictures that exist in these formats."""
    gallery = _Gallery(report, formats)
    template = Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    return template.substitute(
        live=LIVE_PAGE,
        backend=backend,
        status=_status(report),
        sheet=gallery.figure(SHEET, "The twelve unit disks"),
        geometries="".join(gallery.section(geometry) for geometry in GEOMETRIES),
        frames=gallery.frames(),
        claims=_table(text.table(report, text.CLAIMS)),
        curvature=_table(text.table(report, text.CURVATURES)),
        printed=_table(text.table(report, text.PRINTED)),
    )


class _Gallery:
    """Writes the pictures, each with its check and the links to its files."""

    def __init__(self, report: Report, formats: Sequence[str]) -> None:
        self._checks = {check.name: check for check in report}
        self._formats = formats

    def section(self, geometry: str) -> str:
        """Write one plane's orbits in each view, and its vector fields."""
        html = f'<h2 id="{geometry}">The {geometry} plane</h2>\n'
        for view in VIEWS:
            orbits = []
            for subgroup in SUBGROUPS:
                name = grids.Panel(geometry, subgroup, view).name
                orbits.append(self.figure(name, f"{subgroup}-orbits, {geometry}, {view} view"))
            html += _row_of_figures(f"Orbits, {view} view", orbits)
        fields = [
            self.figure(grids.field_name(geometry, subgroup), f"Field of {subgroup}, {geometry}")
            for subgroup in SUBGROUPS
        ]
        return html + _row_of_figures("Vector fields", fields)

    def frames(self) -> str:
        """Write the future-to-past frames, and their animation."""
        numbers = range(len(grids.FRAME_TAUS))
        stills = [self.figure(grids.frame_name(frame), f"Frame {frame}") for frame in numbers]
        animation = _image(ANIMATION, "From future to past, animated")
        return "".join(stills) + f"<figure>{animation}</figure>"

    def figure(self, name: str, description: str) -> str:
        """Write one picture with its caption."""
        picture = self._picture(name, description)
        return f"<figure>{picture}<figcaption>{self._caption(name)}</figcaption></figure>\n"

    def _picture(self, name: str, description: str) -> str:
        for suffix in _SHOWN_BY_BROWSERS:
            if suffix in self._formats:
                return _image(f"{name}.{suffix}", description)
        return f"<p>{escape(description)}</p>"

    def _caption(self, name: str) -> str:
        lines = []
        check = self._checks.get(name)
        if check is not None:
            if "field" in check.details:
                field = text.pretty_vector(check.details["field"])
                lines.append(f'<span class="formula">{field}</span>')
            lines.append(f"{text.verdict(check.ok)}: {text.agreement([check])}")
        links = [f'<a href="{name}.{suffix}">{suffix}</a>' for suffix in self._formats]
        lines.append(" · ".join(links))
        return "<br>".join(lines)


def _row_of_figures(heading: str, figures: Sequence[str]) -> str:
    return f'<h3>{heading}</h3>\n<div class="grid">{"".join(figures)}</div>\n'


def _image(file: str, description: str) -> str:
    return f'<a href="{file}"><img src="{file}" alt="{escape(description)}"></a>'


def _status(report: Report) -> str:
    if report.ok:
        summary = text.agreement(text.cross_checks(report))
        return f'<p class="ok">All {len(report.checks)} checks passed. Cross-check: {summary}.</p>'
    failures = [text.failure(check) for check in report if not check.ok]
    return "\n".join(f'<p class="failed">{escape(failure)}</p>' for failure in failures)


def _table(rows: text.Rows) -> str:
    headings, *body = rows
    html = _table_row("th", headings) + "".join(_table_row("td", cells) for cells in body)
    return f'<div class="scroll"><table>\n{html}</table></div>'


def _table_row(tag: str, cells: list[str]) -> str:
    html = "".join(f"<{tag}>{escape(cell)}</{tag}>" for cell in cells)
    return f"<tr>{html}</tr>\n"
