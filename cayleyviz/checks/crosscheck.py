"""The cross-check: the atlas's tables from one backend against those from the other."""

from collections.abc import Iterator

from cayleyviz.atlas.tables import Table, compute_tables
from cayleyviz.checks.compare import TOLERANCE, compare_rows
from cayleyviz.checks.report import Check


def cross_check() -> Iterator[tuple[Check, dict[str, Table]]]:
    """Yield each picture's check, with each backend's table."""
    for numeric, symbolic in zip(
        compute_tables("numeric"), compute_tables("symbolic"), strict=True
    ):
        yield _compare_tables(numeric, symbolic), {"numeric": numeric, "symbolic": symbolic}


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
