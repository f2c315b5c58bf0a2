"""Each way of running a numeric product, against the others and against fractions."""

import pickle

import pytest

from tests.algebra.support import PRODUCT_METRICS, dense
from tests.support import units


@pytest.mark.parametrize("metric", PRODUCT_METRICS, ids=str)
def test_products(metric, rng, small_blocks):
    first, second = rng.integers(1, 99, (2, 2 ** len(metric), 600)) - 49.5
    exact = dense(metric, first[:, -1], "symbolic") * dense(metric, second[:, -1], "symbolic")
    x, y = dense(metric, first), dense(metric, second)
    # The arithmetic is exact in floats, before the product is recorded and after.
    assert all(x[-1] * y[-1] == exact.to("numeric") for _ in range(45))
    assert (x * y)[-1] == (x * y[-1])[-1] == (1j * x * y)[-1] / 1j == exact.to("numeric")
    assert pickle.loads(pickle.dumps(x[-1] * y[-1])) == exact.to("numeric")


def test_recording_changes_no_digit(rng):
    x = dense([0.3, -1.7, 2.9], rng.normal(size=8))
    results = [(x * x, x**-1) for _ in range(45)]
    assert all(result == results[0] for result in results)


def test_long_times_short_and_several_labels():
    def product(backend):
        x, e = dense([1, -1, 1, 2, 0], range(1, 33), backend), units([1, -1, 1, 2, 0], backend)
        mixed = x * (1 + 2 * units([3], backend, rl=4)[0])
        return (e[1] + 2 * e[4]) * (x * x) * e[0] * mixed * mixed

    assert product("numeric") == product("symbolic").to("numeric")
