"""A report in words and plain tables."""

import re
from collections.abc import Sequence
from typing import Any

from cayleyviz.checks.report import Check, Report

Rows = list[list[str]]
VERDICTS = {True: "ok", False: "FAILED"}

# The columns of each table. It has a row for every check that has them all.
_TABLES = {
    "fields": ["geometry", "subgroup", "view", "field at (u, v)"],
    "curvature": ["geometry", "curvature"],
    "pictures": ["picture", "result", "nodes", "poles", "deviation"],
    "claims": ["claim", "result", "proved", "nodes", "residual", "statement"],
    "printed": ["value", "result", "paper", "computed"],
}
#: The keys of the report under which some columns go, and the formats of their floats.
_KEYS = {"field at (u, v)": "field", "value": "statement", "paper": "printed"}
_FORMATS = {"deviation": ".1e", "residual": ".1e", "printed": ".3f", "computed": ".6f"}


def pretty(formula: str | list[str]) -> str:
    """Turn SymPy's ``2*u*v**2`` into ``2uv²``, and a list of such into a vector."""
    formula = formula if isinstance(formula, str) else f"({', '.join(formula)})"
    formula = re.sub(r"Abs\((.*?)\)", r"|\1|", formula)
    return formula.replace("**2", "²").replace("**3", "³").replace("*", "")


def of_kind(report: Report, kind: str) -> list[Check]:
    """Select the checks of one kind."""
    return [check for check in report if check.kind == kind]


def agreement(checks: Sequence[Check]) -> str:
    """Sum up cross-checks."""
    nodes, poles = (sum(check.details[key] for check in checks) for key in ("nodes", "poles"))
    deviation = max(check.details["deviation"] for check in checks)
    return f"{nodes:,} nodes, {poles} on poles, largest deviation {deviation:.1e}"


def failure(check: Check) -> str:
    """Say what went wrong, and for a cross-check at which node."""
    details = check.details
    if check.kind != "cross-check":
        keys = [key for key in ("proved", "residual", "computed") if key in details]
        found = ", ".join(f"{key} {details[key]}" for key in keys)
        return f"{check.name} failed: {details['statement']} ({found})"
    worst = details["worst"]
    node = ", ".join(f"{key} {value:g}" for key, value in worst["at"].items())
    values = f"numeric {worst['numeric']}, symbolic {worst['symbolic']}"
    return f"{check.name}: the backends disagree on the {worst['quantity']} at {node}: {values}"


def table(report: Report, name: str) -> Rows:
    """Tabulate one part of a report, headings first."""
    keys = [_KEYS.get(heading, heading) for heading in _TABLES[name]]
    rows = (dict(x.details, picture=x.name, claim=x.name, result=VERDICTS[x.ok]) for x in report)
    return [_TABLES[name], *([_cell(k, x[k]) for k in keys] for x in rows if x.keys() >= set(keys))]


def _cell(key: str, value: Any) -> str:
    if key in ("field", "curvature", "proved"):
        return pretty(value) if key != "proved" else "yes" if value else "NO"
    return format(value, _FORMATS[key] if isinstance(value, float) else "")


def report_text(report: Report) -> str:
    """Write the whole report."""
    titles = ["Vector fields", "Curvature of the K-orbit at (0, h)"]
    titles += [f"Cross-check of the backends: {agreement(of_kind(report, 'cross-check'))}"]
    titles += ["Claims, proved symbolically and measured numerically", "The paper's printed values"]
    lines = []
    for title, rows in zip(titles, (table(report, name) for name in _TABLES), strict=True):
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        aligned = ("  ".join(["", *map(str.ljust, row, widths)]).rstrip() for row in rows)
        lines += [title, "", *aligned, ""]
    failures = [failure(check) for check in report if not check.ok]
    total = f"{len(report.checks) - len(failures)} of {len(report.checks)} checks passed."
    return "\n".join([*lines, *failures, total])
