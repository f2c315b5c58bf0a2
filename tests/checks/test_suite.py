"""The cross-check passes, and one wrong sign fails it."""

import json
from dataclasses import replace

import numpy as np
import pytest

from cayleyviz.algebra import structure
from cayleyviz.atlas import tables
from cayleyviz.backends.registry import get_backend
from cayleyviz.checks.suite import cross_check
from cayleyviz.cli import main


@pytest.fixture
def wrong_sign(backend, monkeypatch):
    """Make e1 e0 equal to +e0 e1 on one backend."""
    honest = get_backend(backend).products

    def products(metric):
        product = honest(metric)
        return lambda a, b: product(b, a) if (a, b) == (0b10, 0b01) else product(a, b)

    def forget_algebras():
        structure.algebra_of.cache_clear()
        structure.join.cache_clear()

    monkeypatch.setattr(get_backend(backend), "products", products)
    forget_algebras()
    yield
    forget_algebras()


def test_everything_passes(report):
    assert [check.name for check in report if not check.ok] == []
    kinds = [check.kind for check in report]
    assert [kinds.count(kind) for kind in ("cross-check", "claim", "printed value")] == [44, 30, 7]
    assert sum(c.details["nodes"] for c in report if c.name.startswith("orbits-")) == 12_987
    assert len({check.name for check in report}) == len(kinds)


def test_one_wrong_sign_fails_the_atlas_and_names_a_node(wrong_sign, tmp_path, capsys):
    assert main(["atlas", "--format", "csv", "--out", str(tmp_path)]) == 1
    output = capsys.readouterr()
    assert "Cross-check FAILED" in output.out
    assert "orbits-elliptic-K-direct: the backends disagree on the" in output.err
    assert "at orbit " in output.err
    assert json.loads((tmp_path / "report.json").read_text())["ok"] is False


def test_one_wrong_sign_fails_the_check_command(wrong_sign, capsys):
    assert main(["check", "--json"]) == 1
    checks = json.loads(capsys.readouterr().out)["checks"]
    assert {check["kind"] for check in checks if not check["ok"]} >= {"cross-check", "claim"}


@pytest.mark.parametrize(("row", "value"), [(0, np.nan), (1, 1e16), (1, np.nan), (5, None)])
def test_no_single_node_is_skipped(row, value):
    table = next(table for table in tables.compute_tables("numeric") if "K-direct" in table.name)
    nodes = table.values["node"].copy()
    is_pole = np.isnan(nodes[row, 0])
    nodes[row] = nodes[row] * (1 + 1e-9) if value is None else 1e16 if is_pole else value
    check = cross_check(replace(table, values=table.values | {"node": nodes}), table)
    assert not check.ok
    assert check.details["worst"]["at"]["step"] == row - 12
