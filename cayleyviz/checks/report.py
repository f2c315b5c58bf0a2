"""The results of checks, and their JSON form."""

from __future__ import annotations

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from cayleyviz.storage import PlainFields

FORMAT = 1

#: The kinds of check.
CROSS_CHECK = "cross-check"
CLAIM = "claim"
PRINTED_VALUE = "printed value"


@dataclass(frozen=True)
class Check(PlainFields):
    """One entry of a `Report`.

    Attributes
    ----------
    name : str
        It is unique in its report. A picture's check has the name of its file.
    kind : str
        ``"cross-check"`` for the nodes of a picture on both backends, ``"claim"`` for a
        statement of the paper, or ``"printed value"`` for one of its numbers.
    ok : bool
        Whether the check passed.
    details : dict
        What was measured, under the keys of the JSON report.
    """

    name: str
    kind: str
    ok: bool
    details: dict[str, Any]


@dataclass(frozen=True)
class Report(PlainFields):
    """What `check` or `write_atlas` found. It is true if every check passed.

    Attributes
    ----------
    checks : sequence of Check
        All of them. A loop over the report gives them too, and ``report[name]`` gives one.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> report = cv.Report([cv.Check("a", "claim", True, {}), cv.Check("b", "claim", False, {})])
    >>> report
    <Report: 1 of 2 checks passed>
    >>> [check.name for check in report if not check.ok]
    ['b']
    >>> report["a"].ok
    True
    """

    checks: Sequence[Check]

    @property
    def ok(self) -> bool:
        """Whether every check passed."""
        return all(check.ok for check in self.checks)

    def to_json(self) -> str:
        """Write the report as ``cayleyviz check --json`` prints it.

        Returns
        -------
        str
            An object with the keys ``format``, ``ok`` and ``checks``. A number that is not finite
            becomes ``null``.

        Examples
        --------
        >>> import cayleyviz as cv, json
        >>> report = cv.Report([cv.Check("a", "claim", True, {})])
        >>> json.loads(report.to_json())["checks"]
        [{'name': 'a', 'ok': True, 'kind': 'claim'}]
        """
        checks = [
            {"name": check.name, "ok": check.ok, "kind": check.kind, **check.details}
            for check in self.checks
        ]
        # Python writes NaN and Infinity, which JSON lacks. Only its reader has a hook for them.
        lenient = json.dumps({"format": FORMAT, "ok": self.ok, "checks": checks})
        strict = json.loads(lenient, parse_constant=lambda _: None)
        return json.dumps(strict, indent=1)

    def __bool__(self) -> bool:
        """Tell whether every check passed."""
        return self.ok

    def __getitem__(self, name: str) -> Check:
        """Look up a check.

        Parameters
        ----------
        name : str

        Returns
        -------
        Check

        Raises
        ------
        KeyError
            If no check has this name.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> report = cv.Report([cv.Check("a", "claim", True, {})])
        >>> report["a"].kind
        'claim'
        """
        by_name = {check.name: check for check in self.checks}
        return by_name[name]

    def __iter__(self) -> Iterator[Check]:
        """Give each `Check` in turn."""
        return iter(self.checks)

    def __repr__(self) -> str:
        passed = [check for check in self.checks if check.ok]
        return f"<Report: {len(passed)} of {len(self.checks)} checks passed>"
