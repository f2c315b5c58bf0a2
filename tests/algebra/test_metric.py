"""The ways to give a metric, and what is refused as one."""

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.support import OBLIQUE_DEGENERATE, refused, units


@pytest.mark.parametrize(
    ("metric", "kind", "message"),
    [
        ([[1, 0], [0]], ValueError, "square"),
        ([[1, 0, 0], [0, 1, 0]], ValueError, "square"),
        ([1, 1], ValueError, "square"),
        ([], ValueError, "non-empty"),
        ([[1, 0], [0, np.nan]], ValueError, "finite"),
        ([[1, 0], [0, sp.oo]], ValueError, "finite"),
        (np.eye(11), ValueError, "from 1 to 10"),
        (cv.minkmetric(), ValueError, "dimension"),
        ("1 0, 0 1", TypeError, "square matrix"),
        ([["1", 0], [0, 1]], TypeError, "expected a number"),
        ([[None]], TypeError, "expected a number"),
    ],
)
def test_metrics(metric, kind, message, backend):
    with refused(kind, message):
        cv.clifford_unit(0, metric, backend=backend)


def test_metric_is_kept_as_given(backend):
    e = units([[1, 2], [-2, 3]], backend)
    assert e.get_metric().tolist() == e[0].get_metric().tolist() == [[1, 2], [-2, 3]]
    assert (e.get_metric(0, 1), e.get_metric(0, 1, symmetrised=True)) == (2, 0)
    assert e.is_anticommuting()
    oblique = cv.clifford_unit(0, OBLIQUE_DEGENERATE, anticommuting=True, backend=backend)
    assert not oblique.is_anticommuting()


@pytest.mark.parametrize(
    "metric", [np.diag([1, -1]), sp.diag(1, -1), ((1, 0), (0, -1)), cv.minkmetric()], ids=repr
)
def test_ways_to_give_a_metric(metric, backend):
    assert cv.clifford_unit(cv.idx(1, 2), metric, backend=backend) == units([1, -1], backend)[1]
