"""The nodes of the paper's grids, against GiNaC's formulas."""

import mpmath
import numpy as np
import sympy as sp
from numpy.testing import assert_allclose

from cayleyviz.atlas import grids, tables
from tests.support import (
    FUTURE_PAST,
    PANELS,
    columns,
    each_panel,
    ginac_function,
    parse,
    read_rows,
    t,
    x,
    y,
)


@each_panel
def test_nodes_and_tangents_are_ginacs(row, atlas):
    labels = {key: row[key] for key in ("geometry", "subgroup", "view")}
    rows, across = (read_rows(atlas / name, **labels) for name in ("nodes.csv", "transversals.csv"))
    origins = read_rows(atlas / "nodes.csv", **labels | {"view": "direct", "step": "0"})
    orbit, times, visible = columns(rows, "orbit", "t", "visible").T
    starts, nodes = columns(origins, "u", "v")[orbit.astype(int)], columns(rows, "u", "v")

    u, v = nodes.T
    mask = v >= 0 if row["view"] == "direct" else v**2 - u**2 <= 1.001
    shown = (abs(nodes) <= 25).all(axis=1) & (mask | (row["geometry"] != "hyperbolic"))
    assert np.array_equal(visible, shown)

    direction = sp.Matrix([-y, x] if row["subgroup"] == "A" else [0, 1])
    transversal = list(sp.Matrix(parse(row["orbit"])).jacobian([x, y]) * direction)
    for ours, formula, points in [
        (nodes, row["orbit"], starts),
        (columns(rows, "du", "dv"), row["field"], nodes),
        (columns(across, "du", "dv"), transversal, starts),
    ]:
        assert_allclose(ours[shown], ginac_function(formula)(times, *points.T)[shown], 1e-9, 1e-9)


def test_frames_are_ginacs(atlas):
    rows = read_rows(atlas / "frames.csv", visible="1")
    tau, r, w = columns(rows, "tau", "r", "w").T
    expected = ginac_function(FUTURE_PAST["orbit"])(tau, r * np.cosh(w), r * np.sinh(w))
    assert_allclose(columns(rows, "u", "v"), expected, rtol=1e-8, atol=1e-9)
    assert len(read_rows(atlas / "frames.csv")) == 8 * 15 * 41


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
