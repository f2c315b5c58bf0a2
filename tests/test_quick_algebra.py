"""Each way of running a numeric product or inverse, against the others and against fractions."""

import math
import pickle
import tracemalloc
from itertools import combinations

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cayleyviz as cv
from cayleyviz.algebra import blockwise
from cayleyviz.algebra.inverse import bounded_inverse
from cayleyviz.algebra.multivector import element, wrap
from tests.support import refused, units

METRICS = [[-1, 0], [1, -1, 0.5], [0, 1, 1, 1], [1, -2, 1, 1], [1, 1, -1, 0, 3], [[0, 1], [1, 2]]]


def dense(metric, values, backend="numeric"):
    e = list(units(metric, backend))
    words = (word for k in range(len(e) + 1) for word in combinations(e, k))
    return sum(x * math.prod(word, start=e[0] ** 0) for x, word in zip(values, words, strict=True))


@pytest.fixture
def small_blocks(monkeypatch):
    monkeypatch.setattr(blockwise, "MAX_NUMBERS", 2**11)


@pytest.mark.parametrize("metric", METRICS, ids=str)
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


@pytest.mark.parametrize("metric", METRICS, ids=str)
def test_inverses(metric, rng, small_blocks):
    values = rng.integers(-400, 400, (2 ** len(metric), 300)) / 8 + 1 / 16
    x = dense(metric, values)
    many = x**-1
    assert many.isclose(wrap(bounded_inverse(element(x).tracked())), 1e-11)
    exact = dense(metric, values[:, -1], "symbolic") ** -1
    for found in (many[-1], x[-1] ** -1, 1j / (1j * x[-1]), 1e200 / (1e200 * x[-1])):
        assert found.isclose(exact, 1e-13)


@pytest.mark.parametrize("n", [3, 4, 5])
def test_speed_costs_no_pole_and_no_accuracy(n, rng):
    metric, values = [1, 1, -1, 1, 1][:n], rng.integers(1, 9, 2**n)
    e0, regular = units(metric)[0], dense(metric, values, "symbolic")
    gaps = 2.0 ** -np.array([0, 10, 20, 30, np.inf])
    x = (1 + gaps + e0.to("numeric")) * regular.to("numeric")
    many, last = x**-1, (regular**-1).to("numeric")
    for i, gap in enumerate(gaps[:-1]):
        exact = last * (1 + gap - e0.to("numeric")) / (gap * (2 + gap))
        assert many[i].isclose(exact, 1e-13 / gap)
        assert (x[i] ** -1).isclose(exact, 1e-13 / gap)
    assert_array_equal(list(many[-1].coefficients().values()), np.nan)
    with refused(ZeroDivisionError, "invertible"):
        (x[-1] / 3) ** -1


def test_the_inverse_of_a_vector_has_no_residue(rng):
    e = units([1, -1, 1, 1, 2, 1], "numeric")
    a, b, many = (cv.lst_to_clifford(rng.normal(size=size), e) for size in (6, 6, (9, 6)))
    assert (a**-1).grades() == (many**-1).grades() == (1,)
    assert ((a * b) ** -1).grades() == (0, 2)


def test_blocks_may_differ_in_their_blades_and_types(small_blocks):
    e0, e1, e2 = units([1, 1, 1], "numeric")
    t = np.linspace(-1, 3, 1500).reshape(3, -1)
    x = e0 + np.maximum(t, 0) * e1 * e2
    assert x.exp()[2, -1].isclose((e0 + 3 * e1 * e2).exp())
    assert x.exp()[0, 0].isclose(e0.exp())
    assert_array_equal(cv.clifford_norm(2 + t * e0)[[0, 2], [0, -1]], np.emath.sqrt([3, -5]))


@pytest.mark.parametrize("operation", [cv.clifford_inverse, cv.Multivector.exp])
def test_memory_beyond_the_result_does_not_grow(operation, rng, monkeypatch):
    monkeypatch.setattr(blockwise, "MAX_NUMBERS", 2**14)

    def extra(rows):
        x = dense([1, 1, -1, 1], rng.normal(size=(16, rows)))
        tracemalloc.start()
        result = operation(x)
        kept, peak = tracemalloc.get_traced_memory()
        tracemalloc.stop()
        assert result.shape == (rows,)
        return peak - kept

    assert extra(2_000) * 2 > extra(10_000)


def test_blades_that_are_all_null_have_no_inverse():
    e0, e1, e2, e3 = units([0, 0, 1, -1], "numeric")
    x = e0 * e2 + 2 * e1 * e2 + 3 * e1 * e2 * e3
    with refused(ZeroDivisionError, "invertible"):
        1 / x
    assert np.isnan(list((1 / (x * np.ones(3))).coefficients().values())).all()
