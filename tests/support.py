"""Oracles and shorthands that several test files share."""

import contextlib
import csv
import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv

ROOT = Path(__file__).parent.parent
REFERENCE = ROOT / "tests" / "reference"
GEOMETRIES = ["elliptic", "parabolic", "hyperbolic"]
VIEWS = ["direct", "cayley", "cayley-alt"]
SYMBOLS = {name: sp.Symbol(name, real=True) for name in "stxy"}
s, t, x, y = SYMBOLS.values()

*PANELS, FUTURE_PAST = json.loads((REFERENCE / "plane.json").read_text())
each_panel = pytest.mark.parametrize(
    "row", PANELS, ids=lambda row: "-".join(row[key] for key in ("geometry", "subgroup", "view"))
)
EUCLID = [[1, 0], [0, 1]]
NON_SYMMETRIC = [[1, 1, 0], [0, 2, 1], [0, 0, -1]]
ELLIPTIC = cv.Plane("elliptic")
HYPERBOLIC = cv.Plane("hyperbolic")
SYMBOLIC = cv.Plane("elliptic", "symbolic")
BILINEAR_FORM = [[2, 1, 0], [3, 5, -1], [0, 4, 0]]
OBLIQUE_DEGENERATE = [[2, 1, 0], [3, -1, 1], [0, 0, 0]]


def parse(text):
    return sp.sympify(text, locals=SYMBOLS)


def ginac_function(pair):
    """GiNaC's pair of formulas as a function (t, x, y) -> (..., 2) array."""
    function = sp.lambdify([t, x, y], parse(pair))

    def evaluate(*arguments):
        with np.errstate(all="ignore"):
            values = function(*(np.asarray(argument, float) for argument in arguments))
        return np.stack(np.broadcast_arrays(*values, *arguments)[:2], axis=-1)

    return evaluate


def closed_form(sigma, matrix, u, v):
    """(a z + b)/(c z + d) on complex, dual or double numbers, for any type of scalar."""
    (a, b), (c, d) = matrix
    denominator = (c * u + d) ** 2 - sigma * c**2 * v**2
    first = (a * u + b) * (c * u + d) - sigma * a * c * v**2
    return first / denominator, (a * d - b * c) * v / denominator


def units(metric, backend="symbolic", rl=0):
    """The family of units of a metric, which may be given by its diagonal."""
    if not isinstance(metric[0], list):
        metric = cv.diag_matrix(metric)
    return cv.clifford_unit(cv.varidx("mu", len(metric)), metric, rl, backend=backend)


def floats(values):
    return np.array(values, dtype=float)


@contextlib.contextmanager
def refused(kind, match):
    """Expect an error that is both ours and the given built-in."""
    with pytest.raises(kind, match=match) as caught:
        yield
    assert isinstance(caught.value, cv.CayleyvizError)


def run_python(*arguments, **options):
    """Run a fresh interpreter and return what it printed."""
    done = subprocess.run([sys.executable, *arguments], capture_output=True, text=True, **options)
    assert done.returncode == 0, done.stderr
    return done.stdout


def read_rows(path, **labels):
    rows = csv.DictReader(path.read_text().splitlines())
    return [row for row in rows if all(row[key] == value for key, value in labels.items())]


def columns(rows, *names):
    return np.array([[float(row[name]) for name in names] for row in rows])
