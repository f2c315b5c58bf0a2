"""A report in words and plain tables."""

import re
from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeAlias

from cayleyviz.checks.report import CROSS_CHECK, Check, Report

#: The cells of a table, with its headings as the first row.
Rows: TypeAlias = list[list[str]]


def pretty(formula: str) -> str:
    """Turn SymPy's ``2*u*v**2`` into ``2uv²``."""
    formula = re.sub(r"Abs\((.*?)\)", r"|\1|", formula)
    return formula.replace("**2", "²").replace("**3", "³").replace("*", "")


def pretty_vector(formulas: Sequence[str]) -> str:
    """Write SymPy's formulas as the coordinates of a vector."""
    return pretty(f"({', '.join(formulas)})")


def verdict(ok: bool) -> str:
    """Say in a word whether a check passed."""
    return "ok" if ok else "FAILED"


def _yes_or_no(proved: bool) -> str:
    return "yes" if proved else "NO"


def _floats_as(spec: str) -> Callable[[object], str]:
    """Give a function that writes a float in this format, and anything else as it is."""
    return lambda value: format(value, spec) if isinstance(value, float) else str(value)


class Column(NamedTuple):
    """A column of a table."""

    heading: str
    #: "name", "ok", or a key of a check's details.
    key: str
    write: Callable[[Any], str] = str


_GEOMETRY = Column("geometry", "geometry")
_RESULT = Column("result", "ok", verdict)
_NODES = Column("nodes", "nodes")

FIELDS = (
    _GEOMETRY,
    Column("subgroup", "subgroup"),
    Column("view", "view"),
    Column("field at (u, v)", "field", pretty_vector),
)
CURVATURES = (_GEOMETRY, Column("curvature", "curvature", pretty))
PICTURES = (
    Column("picture", "name"),
    _RESULT,
    _NODES,
    Column("poles", "poles"),
    Column("deviation", "deviation", _floats_as(".1e")),
)
CLAIMS = (
    Column("claim", "name"),
    _RESULT,
    Column("proved", "proved", _yes_or_no),
    _NODES,
    Column("residual", "residual", _floats_as(".1e")),
    Column("statement", "statement"),
)
PRINTED = (
    Column("value", "statement"),
    _RESULT,
    Column("paper", "printed", _floats_as(".3f")),
    Column("computed", "computed", _floats_as(".6f")),
)


def table(report: Report, columns: Sequence[Column]) -> Rows:
    """Tabulate the checks that have all these columns."""
    rows = [[column.heading for column in columns]]
    for check in report:
        values = {**check.details, "name": check.name, "ok": check.ok}
        if all(column.key in values for column in columns):
            rows.append([column.write(values[column.key]) for column in columns])
    return rows


def cross_checks(report: Report) -> list[Check]:
    """Select the checks that compare the backends."""
    return [check for check in report if check.kind == CROSS_CHECK]


def agreement(checks: Sequence[Check]) -> str:
    """Sum up cross-checks."""
    nodes = sum(check.details["nodes"] for check in checks)
    poles = sum(check.details["poles"] for check in checks)
    deviation = max(check.details["deviation"] for check in checks)
    return f"{nodes:,} nodes, {poles} on poles, largest deviation {deviation:.1e}"


def failure(check: Check) -> str:
    """Say what went wrong, and for a cross-check at which node."""
    details = check.details
    if check.kind != CROSS_CHECK:
        keys = [key for key in ("proved", "residual", "computed") if key in details]
        found = ", ".join(f"{key} {details[key]}" for key in keys)
        return f"{check.name} failed: {details['statement']} ({found})"
    worst = details["worst"]
    node = ", ".join(f"{key} {value:g}" for key, value in worst["at"].items())
    values = f"numeric {worst['numeric']}, symbolic {worst['symbolic']}"
    return f"{check.name}: the backends disagree on the {worst['quantity']} at {node}: {values}"


def report_text(report: Report) -> str:
    """Write the whole report."""
    sections = {
        "Vector fields": FIELDS,
        "Curvature of the K-orbit at (0, h)": CURVATURES,
        f"Cross-check of the backends: {agreement(cross_checks(report))}": PICTURES,
        "Claims, proved symbolically and measured numerically": CLAIMS,
        "The paper's printed values": PRINTED,
    }
    lines = []
    for title, columns in sections.items():
        lines += [title, "", *_aligned(table(report, columns)), ""]
    failures = [failure(check) for check in report if not check.ok]
    total = len(report.checks)
    lines += [*failures, f"{total - len(failures)} of {total} checks passed."]
    return "\n".join(lines)


def _aligned(rows: Rows) -> list[str]:
    """Write each row as an indented line, with the cells padded to their columns' widths."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    lines = []
    for row in rows:
        cells = [cell.ljust(width) for cell, width in zip(row, widths, strict=True)]
        lines.append(("  " + "  ".join(cells)).rstrip())
    return lines
