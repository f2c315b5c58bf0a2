"""Run all checks: the atlas's tables of one backend against the other's, and then the claims."""

from collections.abc import Iterable, Iterator
from dataclasses import replace

from cayleyviz.atlas.tables import Table, compute_tables
from cayleyviz.backends.registry import BACKENDS
from cayleyviz.checks.claims import claims, printed_values
from cayleyviz.checks.compare import TOLERANCE, compare_rows
from cayleyviz.checks.report import Check, Report
from cayleyviz.geometry.plane import Plane


def check() -> Report:
    """Cross-check the backends on the whole atlas, and verify the paper's claims.

    >>> report = check()
    >>> report.ok, report["K-parabola"].details["proved"]
    (True, True)

    This is ``cayleyviz check``, and takes a few seconds.
    """
    return Report(list(all_checks(map(cross_check, *map(compute_tables, BACKENDS)))))


def all_checks(cross_checks: Iterable[Check]) -> Iterator[Check]:
    """Add the derived formulas to the cross-checks, and follow them with the claims."""
    for result in cross_checks:
        yield replace(result, details=result.details | _formulas(result))
    for claim in claims():
        yield claim.verify()
    yield from printed_values()


def _formulas(result: Check) -> dict[str, object]:
    """Derive the vector field of a picture that has one, and for K its curvature."""
    if "subgroup" not in result.details:
        return {}
    import sympy

    plane, subgroup = Plane(result.details["geometry"], "symbolic"), result.details["subgroup"]
    view = result.details.get("view")
    field = plane.vector_field(subgroup, sympy.symbols("u v", real=True), view or "direct")
    formulas: dict[str, object] = {"field": [str(part) for part in field]}
    if (subgroup, view) == ("K", "direct"):
        curvature = plane.curvature("K", [0, sympy.Symbol("h", positive=True)])
        formulas["curvature"] = str(sympy.simplify(curvature))
    return formulas


def cross_check(numeric: Table, symbolic: Table) -> Check:
    """Compare the nodes. Those inside the unit disk are measured against its radius."""
    ours, theirs = numeric.values, symbolic.values
    results = {key: compare_rows(ours[key], theirs[key], TOLERANCE, scale=1.0) for key in ours}
    quantity, worst = max(results.items(), key=lambda item: item[1].deviation)
    at = {key: column[worst.where].item() for key, column in numeric.keys.items()}
    place = {"quantity": quantity, "at": at, "numeric": worst.numeric, "symbolic": worst.symbolic}
    counts = {"nodes": worst.compared, "poles": next(iter(results.values())).poles}
    verdict = {"deviation": worst.deviation, "tolerance": TOLERANCE, "worst": place}
    details = numeric.labels | counts | verdict
    return Check(numeric.name, "cross-check", worst.ok, details)
