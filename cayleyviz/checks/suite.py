"""Run all checks: the atlas's tables of one backend against the other's, and then the claims."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from contextlib import AbstractContextManager, nullcontext
from dataclasses import replace
from typing import Protocol, TypeAlias, TypeVar

from cayleyviz.atlas.tables import Table, compute_tables
from cayleyviz.backends.registry import NUMERIC, SYMBOLIC
from cayleyviz.checks.claims import claims
from cayleyviz.checks.compare import TOLERANCE, compare_rows
from cayleyviz.checks.printed import printed_values
from cayleyviz.checks.report import CROSS_CHECK, Check, Report
from cayleyviz.geometry.plane import Plane

Result = TypeVar("Result")
#: Is told of each step of a long job.
Show: TypeAlias = Callable[[str], None]


class Start(Protocol):
    """Begins some work, and gives a function that returns its result.

    The command line begins it in another process. ``nullcontext`` leaves it for that function.
    """

    def __call__(
        self, work: Callable[[], Result], /
    ) -> AbstractContextManager[Callable[[], Result]]: ...


def show_nothing(step: str) -> None:
    """Keep silent about a step."""


def check() -> Report:
    """Cross-check the backends on the whole atlas, and verify the paper's claims.

    This is ``cayleyviz check``, and takes a few seconds.

    Returns
    -------
    Report
        A `Check` for each picture, claim and printed value. One that fails raises nothing.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> report = cv.check()
    >>> report.ok, report["K-parabola"].details["proved"]
    (True, True)
    """
    report, _ = run_checks(with_claims=True)
    return report


def run_checks(
    show: Show = show_nothing, start: Start = nullcontext, *, with_claims: bool
) -> tuple[Report, dict[str, list[Table]]]:
    """Return the report, and the tables of the two backends that it compares."""
    show("Cross-checking clifford against galgebra")
    with start(lambda: list(compute_tables(SYMBOLIC))) as await_symbolic:
        numeric = list(compute_tables(NUMERIC))
        symbolic = await_symbolic()
    results: Iterator[Check] = map(cross_check, numeric, symbolic)
    if with_claims:
        results = _with_formulas_and_claims(results)
    checks = []
    for result in results:
        checks.append(result)
        show(f"Check {len(checks)}: {result.name}")
    return Report(checks), {NUMERIC: numeric, SYMBOLIC: symbolic}


def cross_check(numeric: Table, symbolic: Table) -> Check:
    """Compare the nodes. Those inside the unit disk are measured against its radius."""
    results = {
        quantity: compare_rows(values, symbolic.values[quantity], TOLERANCE, scale=1.0)
        for quantity, values in numeric.values.items()
    }
    main_quantity = next(iter(results))
    worst_quantity = max(results, key=lambda quantity: results[quantity].deviation)
    worst = results[worst_quantity]
    details = {
        **numeric.labels,
        "nodes": worst.compared,
        "poles": results[main_quantity].poles,
        "deviation": worst.deviation,
        "tolerance": TOLERANCE,
        "worst": {
            "quantity": worst_quantity,
            "at": {key: column[worst.where].item() for key, column in numeric.keys.items()},
            "numeric": worst.numeric,
            "symbolic": worst.symbolic,
        },
    }
    return Check(numeric.name, CROSS_CHECK, worst.ok, details)


def _with_formulas_and_claims(cross_checks: Iterable[Check]) -> Iterator[Check]:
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

    plane = Plane(result.details["geometry"], SYMBOLIC)
    subgroup = result.details["subgroup"]
    view = result.details.get("view")  # a picture of a vector field has none
    field = plane.vector_field(subgroup, sympy.symbols("u v", real=True), view or "direct")
    formulas: dict[str, object] = {"field": [str(part) for part in field]}
    if subgroup == "K" and view == "direct":
        curvature = plane.curvature("K", [0, sympy.Symbol("h", positive=True)])
        formulas["curvature"] = str(sympy.simplify(curvature))
    return formulas
