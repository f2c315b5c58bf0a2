"""The results of checks, and their JSON form."""

import json
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Any

from cayleyviz.storage import PlainFields

FORMAT = 1


@dataclass(frozen=True)
class Check(PlainFields):
    """One entry of a `Report`.

    Its `name` is unique; a picture's check has that of its file. Its `kind` is ``"cross-check"``,
    ``"claim"`` or ``"printed value"``. `details` has what was measured, as in the JSON report.
    """

    name: str
    kind: str
    ok: bool
    details: dict[str, Any]


@dataclass(frozen=True)
class Report(PlainFields):
    """What `check` found. ``report[name]`` is one `Check`, and ``checks`` holds them all."""

    checks: Sequence[Check]

    @property
    def ok(self) -> bool:
        """Whether every check passed."""
        return all(check.ok for check in self.checks)

    def to_json(self) -> str:
        """Return what ``cayleyviz check --json`` prints. An infinite figure becomes null."""
        checks = [{"name": c.name, "ok": c.ok, "kind": c.kind, **c.details} for c in self.checks]
        text = json.dumps({"format": FORMAT, "ok": self.ok, "checks": checks})
        return json.dumps(json.loads(text, parse_constant=lambda _: None), indent=1)

    def __bool__(self) -> bool:
        return self.ok

    def __getitem__(self, name: str) -> Check:
        return {check.name: check for check in self.checks}[name]

    def __iter__(self) -> Iterator[Check]:
        return iter(self.checks)

    def __repr__(self) -> str:
        return f"<Report: {sum(check.ok for check in self)} of {len(self.checks)} checks passed>"
