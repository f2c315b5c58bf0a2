"""The cross-check: the atlas's tables from one backend against those from the other."""

from collections.abc import Iterable

from cayleyviz.atlas.tables import Table
from cayleyviz.checks.compare import TOLERANCE, compare_rows
from cayleyviz.checks.report import Check


def cross_check(numeric: Iterable[Table], symbolic: Iterable[Table]) -> list[Check]:
    """Return a check for each picture."""
    return [_compare_tables(*pair) for pair in zip(numeric, symbolic, strict=True)]


def _compare_tables(numeric: Table, symbolic: Table) -> Check:
    # Values below the radius of the unit disk are measured against it.
    results = {
        quantity: compare_rows(values, symbolic.values[quantity], TOLERANCE, scale=1.0)
        for quantity, values in numeric.values.items()
    }
    quantity, worst = max(results.items(), key=lambda item: item[1].deviation)
    details = {
        **numeric.labels,
        "nodes": worst.compared,
        "poles": next(iter(results.values())).poles,
        "deviation": worst.deviation,
        "tolerance": TOLERANCE,
        "worst": {
            "quantity": quantity,
            "at": {key: column[worst.where].item() for key, column in numeric.keys.items()},
            "numeric": worst.numeric,
            "symbolic": worst.symbolic,
        },
    }
    return Check(numeric.name, "cross-check", worst.ok, details)
