"""The atlas's ``index.html``: one static page that needs no network and no script."""

from collections.abc import Sequence
from html import escape
from importlib.resources import files
from string import Template

from cayleyviz.atlas import grids
from cayleyviz.checks.report import Report
from cayleyviz.geometry.names import GEOMETRIES, SUBGROUPS, VIEWS
from cayleyviz.render import text

SHEET = "disks"
ANIMATION = "future-past.gif"
LIVE_PAGE = "explore.html"


def index_page(report: Report, formats: Sequence[str], backend: str) -> str:
    """Write the page for pictures that exist in these formats."""
    shown = next((suffix for suffix in ("png", "svg") if suffix in formats), None)
    checks = {check.name: check for check in report}

    def figure(name: str, alt: str) -> str:
        picture = _image(f"{name}.{shown}", alt) if shown else f"<p>{escape(alt)}</p>"
        lines = []
        if check := checks.get(name):
            if field := check.details.get("field"):
                lines.append(f'<span class="formula">{text.pretty(field)}</span>')
            lines.append(f"{text.VERDICTS[check.ok]}: {text.agreement([check])}")
        lines.append(" · ".join(f'<a href="{name}.{suffix}">{suffix}</a>' for suffix in formats))
        return f"<figure>{picture}<figcaption>{'<br>'.join(lines)}</figcaption></figure>\n"

    def section(geometry: str) -> str:
        html = f'<h2 id="{geometry}">The {geometry} plane</h2>\n'
        for view in VIEWS:
            panels = (grids.Panel(geometry, subgroup, view) for subgroup in SUBGROUPS)
            row = (figure(p.name, f"{p.subgroup}-orbits, {geometry}, {view} view") for p in panels)
            html += f'<h3>Orbits, {view} view</h3>\n<div class="grid">{"".join(row)}</div>\n'
        names = {grids.field_name(geometry, s): f"Field of {s}, {geometry}" for s in SUBGROUPS}
        row = (figure(*pair) for pair in names.items())
        return f'{html}<h3>Vector fields</h3>\n<div class="grid">{"".join(row)}</div>\n'

    frames = [figure(grids.frame_name(k), f"Frame {k}") for k in range(len(grids.FRAME_TAUS))]
    frames.append(f"<figure>{_image(ANIMATION, 'From future to past, animated')}</figure>")
    template = Template(files(__package__).joinpath("page.html").read_text(encoding="utf-8"))
    parts = {name: _table(text.table(report, name)) for name in ("claims", "curvature", "printed")}
    parts |= {"sheet": figure(SHEET, "The twelve unit disks"), "frames": "".join(frames)}
    parts |= {"geometries": "".join(map(section, GEOMETRIES)), "status": _status(report)}
    return template.substitute(parts, backend=backend, live=LIVE_PAGE)


def _image(file: str, description: str) -> str:
    return f'<a href="{file}"><img src="{file}" alt="{escape(description)}"></a>'


def _status(report: Report) -> str:
    if report.ok:
        summary = text.agreement(text.of_kind(report, "cross-check"))
        return f'<p class="ok">All {len(report.checks)} checks passed. Cross-check: {summary}.</p>'
    return "\n".join(f'<p class="failed">{escape(text.failure(c))}</p>' for c in report if not c.ok)


def _table(rows: text.Rows) -> str:
    def row(tag: str, cells: list[str]) -> str:
        return f"<tr>{''.join(f'<{tag}>{escape(cell)}</{tag}>' for cell in cells)}</tr>\n"

    body = "".join(row("td", cells) for cells in rows[1:])
    return f'<div class="scroll"><table>\n{row("th", rows[0])}{body}</table></div>'
