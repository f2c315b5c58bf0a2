"""The cross-check and the claims pass, and they can fail."""

import json
from dataclasses import replace

import mpmath
import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from cayleyviz.algebra import structure
from cayleyviz.atlas import grids, tables
from cayleyviz.backends.registry import get_backend
from cayleyviz.checks import claims
from cayleyviz.checks.proof import Claim
from cayleyviz.checks.suite import cross_check
from cayleyviz.cli import main
from tests.support import PANELS, parse, t, units, x, y


@pytest.fixture(scope="module")
def report():
    return cv.check()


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


def test_reported_fields_are_ginacs(report):
    for row in PANELS:
        details = report["orbits-{geometry}-{subgroup}-{view}".format(**row)].details
        ours = sp.sympify(details["field"], locals={"u": x, "v": y})
        assert ours == parse(row["field"])


def test_printed_values_are_computed(report):
    computed = [check.details["computed"] for check in report if check.kind == "printed value"]
    assert computed.pop(3) == [7, -15, 7]
    assert computed == pytest.approx([3.938, 1.875, 2, 0.25, -2.299, -1], abs=5.1e-4)


def test_poles_are_exactly_those_of_ginacs_formulas(backend):
    """At 60 digits a denominator is either zero to 50 or larger than 1e-12."""
    computed = {table.name: table for table in tables.compute_tables(backend)}
    for row in PANELS:
        panel = grids.Panel(row["geometry"], row["subgroup"], row["view"])
        table, grid = computed[panel.name], grids.grid_of(*panel[:2])
        denominator = sp.lambdify([t, x, y], sp.denom(parse(row["orbit"])[0]), "mpmath")
        with mpmath.workdps(60):
            reach = mpmath.pi / 2 if panel.subgroup == "K" else mpmath.mpf(grid.times[-1])
            starts = [list(map(mpmath.mpf, start)) for start in grid.starts.tolist()]
            if panel.subgroup == "A":
                arc = mpmath.pi * (2 if panel.geometry == "hyperbolic" else 1)
                angles = mpmath.linspace(0, arc, len(starts))
                starts = [(mpmath.cos(angle), mpmath.sin(angle)) for angle in angles]
            times = mpmath.linspace(-reach, reach, len(grid.times))
            sizes = np.array([float(abs(denominator(z, *s))) for s in starts for z in times])
        assert ((sizes < 1e-50) | (sizes > 1e-12)).all()
        for values in table.values.values():
            assert np.array_equal(np.isnan(values).any(axis=1), sizes < 1e-50), panel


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


def test_the_misprinted_focus_fails():
    def misprinted(orbit, u, v):
        focus, length = (orbit.h + 1 / orbit.h) / 2, 1 / (2 * orbit.h)
        return [[u**2, (v - focus) ** 2, -((v - focus + 2 * length) ** 2)]]

    check = Claim("misprint", "", "parabolic", "K", misprinted).verify()
    assert (check.ok, check.details["proved"]) == (False, False)
    assert check.details["residual"] > 0.1


def test_proof_and_measurement_must_both_hold():
    true = next(claim for claim in claims.claims() if claim.name == "K-circle")

    def barely_false(orbit, u, v):
        return [[*true.equations(orbit, u, v)[0], sp.Rational(1, 10**30)]]

    assert not replace(true, equations=barely_false).verify().ok
    assert not replace(true, measured=lambda orbit, u, v: [[u * np.nan]]).verify().ok


def test_claims_fail_in_the_wrong_place():
    for claim in claims.claims():
        if claim.view != "direct":
            other = {"cayley": "cayley-alt", "cayley-alt": "cayley"}[claim.view]
            assert not replace(claim, view=other).verify().ok


def test_compare_a_function_and_find_the_difference():
    def compute(backend):
        e0, e1 = units([1, 2], backend)
        slip = 1e-6 * (backend == "numeric")
        return {"fine": [1, np.ones(3)], "off": (2 + e0) ** -1 + e0 * e1 * slip}

    result = cv.compare_backends(compute)
    assert (bool(result), result.where, result.numeric) == (False, ("off", (0, 1)), 1e-6)
    assert "DISAGREE" in str(result)
    assert cv.compare_backends(compute, rtol=1e-5)


def test_compare_is_relative_and_strict_about_shapes_and_poles():
    def pair(numeric, symbolic):
        return cv.compare_backends({"numeric": numeric, "symbolic": symbolic}.get)

    assert not pair(1e-30, 2e-30)
    assert not pair([1, 0], [1])
    assert not pair(np.ones(2), np.ones(1))
    assert not pair([1, np.nan], [1, 1e300])
    assert pair(np.eye(2), np.tri(2)).where == (1, 0)
    assert cv.compare_backends(lambda name: units([0], name)[0] ** -1).poles == 1


def test_compare_a_map_on_points(plane, rng):
    points = np.vstack([rng.normal(size=(50, 2)), [[-1.6, 0]]])
    result = cv.compare_backends(plane.sl2([[2, 3], [5, 8]]), points)
    assert (result.ok, result.compared, result.poles) == (True, 51, 1)

    def differs(name):
        return cv.Plane(plane.sigma, name).subgroup("A", 1e-6 * (name == "numeric"))

    assert not cv.compare_backends(differs, points)


def test_one_pole_hides_no_other_value():
    def curvature(name):
        sign = 1 if name == "numeric" else -1
        return lambda points: sign * cv.Plane("elliptic", name).curvature("K", points)

    result = cv.compare_backends(curvature, [[0, 1], [0, 2], [0, 3]])
    assert (result.ok, result.compared, result.poles) == (False, 3, 1)


def test_a_float_quarter_turn_is_a_pole_on_both_backends():
    result = cv.compare_backends(lambda name: cv.Plane(-1, name).subgroup("K", np.pi / 2), [[0, 0]])
    assert (result.ok, result.poles) == (True, 1)
