"""A report in words and plain tables."""

import re
from collections.abc import Sequence

from cayleyviz.checks.report import Check, Report

Rows = list[list[str]]


def pretty(formula: str) -> str:
    """Turn SymPy's ``2*u*v**2`` into ``2uv²``."""
    formula = re.sub(r"Abs\((.*?)\)", r"|\1|", formula)
    return formula.replace("**2", "²").replace("**3", "³").replace("*", "")


def field_formula(check: Check) -> str:
    """Write the vector field of a picture's check."""
    return f"({', '.join(map(pretty, check.details['field']))})"


def verdict(check: Check) -> str:
    """Say in a word how a check went."""
    return "ok" if check.ok else "FAILED"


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
        found = ", ".join(
            f"{k} {details[k]}" for k in ("proved", "residual", "computed") if k in details
        )
        return f"{check.name} failed: {details['statement']} ({found})"
    worst = details["worst"]
    node = ", ".join(f"{key} {value:g}" for key, value in worst["at"].items())
    return (
        f"{check.name}: the backends disagree on the {worst['quantity']} at {node}: "
        f"numeric {worst['numeric']}, symbolic {worst['symbolic']}"
    )


def claim_rows(report: Report) -> Rows:
    """Tabulate the claims, headings first."""
    return [["claim", "result", "proved", "nodes", "residual", "statement"]] + [
        [
            check.name,
            verdict(check),
            "yes" if check.details["proved"] else "NO",
            str(check.details["nodes"]),
            f"{check.details['residual']:.1e}",
            check.details["statement"],
        ]
        for check in of_kind(report, "claim")
    ]


def printed_rows(report: Report) -> Rows:
    """Tabulate the paper's printed values, headings first."""

    def number(value: object, digits: int) -> str:
        return f"{value:.{digits}f}" if isinstance(value, float) else str(value)

    return [["value", "result", "paper", "computed"]] + [
        [
            check.details["statement"],
            verdict(check),
            number(check.details["printed"], 3),
            number(check.details["computed"], 6),
        ]
        for check in of_kind(report, "printed value")
    ]


def curvature_rows(report: Report) -> Rows:
    """Tabulate the curvature of the K-orbits at (0, h), headings first."""
    return [["geometry", "curvature"]] + [
        [check.details["geometry"], pretty(check.details["curvature"])]
        for check in report
        if "curvature" in check.details
    ]


def report_text(report: Report) -> str:
    """Write the whole report."""
    pictures = of_kind(report, "cross-check")
    fields = [["geometry", "subgroup", "view", "field at (u, v)"]] + [
        [*(check.details[key] for key in ("geometry", "subgroup", "view")), field_formula(check)]
        for check in pictures
        if "view" in check.details
    ]
    compared = [["picture", "result", "nodes", "poles", "deviation"]] + [
        [
            c.name,
            verdict(c),
            str(c.details["nodes"]),
            str(c.details["poles"]),
            f"{c.details['deviation']:.1e}",
        ]
        for c in pictures
    ]
    sections = {
        "Vector fields": fields,
        "Curvature of the K-orbit at (0, h)": curvature_rows(report),
        f"Cross-check of the backends: {agreement(pictures)}": compared,
        "Claims, proved symbolically and measured numerically": claim_rows(report),
        "The paper's printed values": printed_rows(report),
    }
    failures = [failure(check) for check in report if not check.ok]
    total = f"{len(report.checks) - len(failures)} of {len(report.checks)} checks passed."
    tables = [f"{title}\n\n{_table(rows)}\n" for title, rows in sections.items()]
    return "\n".join([*tables, *failures, total])


def _table(rows: Rows) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join(("  " + "  ".join(map(str.ljust, row, widths))).rstrip() for row in rows)
