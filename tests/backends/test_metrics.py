"""Both backends take any metric as it is given."""

import pytest

from tests.support import units


@pytest.mark.parametrize("square", [0.5, 0.1, -2.5, 1e-30, 3])
def test_a_diagonal_metric_adds_no_rounding(square, backend):
    e0, _ = units([square, 1], backend)
    assert e0 * e0 == square


@pytest.mark.parametrize("metric", [[[0, 1], [1, 0]], [[1, 2], [0, 1]]])
def test_oblique_and_non_symmetric_metrics(metric, backend):
    e0, e1 = units(metric, backend)
    assert e0 * e1 + e1 * e0 == 2
