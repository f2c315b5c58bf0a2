"""Prepared operations against exact arithmetic, and each way of running one against the others."""

import math
import operator
import pickle
from fractions import Fraction

import numpy as np
import pytest
from numpy.testing import assert_array_equal

import cayleyviz as cv
from cayleyviz.algebra import prepared
from tests.algebra.support import dense
from tests.support import units

NULL_BASIS = [[1, 0, 0, 0], [0, 1, 0, 0], [0, 0, 0, -1], [0, 0, -1, 0]]
each_metric = pytest.mark.parametrize(
    "metric", [[1, -1, 0.5], [0, 1, 1, 1], [1, 1, 1, 1, -1], [[0, 1], [1, 2]], NULL_BASIS], ids=str
)
OPERATORS = [operator.add, operator.sub, operator.mul, operator.xor, operator.or_, operator.and_]
MULTILINEAR = [
    *OPERATORS,
    cv.Multivector.left_contraction,
    cv.Multivector.right_contraction,
    lambda x, _: -x,
    lambda x, _: ~x,
    lambda x, _: x.dual(),
    lambda x, _: x.grade(2),
    lambda x, _: x.conjugate(),
    lambda x, _: cv.clifford_prime(x),
    lambda x, _: cv.clifford_bar(x),
]


@pytest.fixture(autouse=True, params=[1, math.inf], ids=["recorded", "new"])
def uses_to_record(request, monkeypatch):
    monkeypatch.setattr(prepared, "USES_TO_RECORD", request.param)
    monkeypatch.setattr(prepared, "_PLANS", prepared._Plans())


@each_metric
@pytest.mark.parametrize("unit", [1, 2 + 1j])
def test_every_operation_against_the_symbolic_backend(metric, unit, rng):
    """Small integers keep the arithmetic exact in floats."""
    first, second = rng.integers(1, 99, (2, 2 ** len(metric))) - 50
    exact = dense(metric, first, "symbolic") * unit, dense(metric, second, "symbolic")
    numeric = dense(metric, first) * unit, dense(metric, second)
    for operation in MULTILINEAR:
        assert operation(*numeric) == operation(*exact).to("numeric")


@each_metric
@pytest.mark.parametrize("rows", [3, 9_001], ids=["numpy", "loop"])
def test_a_member_has_the_bits_of_the_single_element(metric, rows, rng):
    x, y = (dense(metric, values) for values in rng.normal(size=(2, 2 ** len(metric), rows)))
    for operation in [*MULTILINEAR, lambda x, _: x.normalized()]:
        assert operation(x, y)[-1] == operation(x[-1], y[-1]) == operation(x, y[-1])[-1]
    assert abs(x)[-1] == abs(x[-1])


@pytest.mark.parametrize(
    "two", [2, 2.0, 2 + 0j, Fraction(2), np.int8(2), np.float32(2), np.array(2.0)], ids=repr
)
def test_every_spelling_of_a_number_on_either_side(two):
    x = dense([1, -1, 2], [3, 1, 4, 1, 5, 9, 2, 6], "symbolic")
    for operation in [*OPERATORS, operator.truediv]:
        assert operation(x.to("numeric"), two).isclose(operation(x, 2), 1e-15)
        assert operation(two, x.to("numeric")).isclose(operation(2, x), 1e-14)


def test_zeros_that_hold_a_place_never_show():
    e0, e1, e2 = units([1, 1, 1], "numeric")
    x = (e0 + e1 + e0 * e2) - (e0 + e0 * e2)
    assert x.grades() == (1,)
    assert repr(x) == "e1"
    assert pickle.dumps(x) == pickle.dumps(e1)
    assert (x * math.inf).coefficients() == {(1,): math.inf}
    assert list((x / math.nan).coefficients()) == [(1,)]
    assert list((x * np.array([1, math.nan])).coefficients()) == [(1,)]
    assert list(((x + np.ones(2) * e2 - e1) * math.nan).coefficients()) == [(2,)]
    assert e2 / (x * x * 3) == e2 / 3
    assert not x - e1


@pytest.mark.parametrize("zero", [0, 0.0, 0j], ids=repr)
def test_the_number_zero_does_not_hide_a_member_that_is_nan(zero):
    e0, e1 = units([1, 1], "numeric")
    y = np.array([2, 0, math.nan]) * (e0 + e1)
    for product in (zero * y, y * zero):
        assert_array_equal(abs(product), [0, 0, math.nan])
    assert math.isnan(abs(zero * y[2]))
    assert zero * y[0] == 0
    for dividend in (zero, e0 - e0):
        assert_array_equal(abs(dividend / y), [0, math.nan, math.nan])
        assert_array_equal(abs(dividend / (y * y).grade(0)), [0, math.nan, math.nan])


@pytest.mark.parametrize("size", [1e-300, 1, 1e300, 1.5e308])
def test_a_complex_element_of_any_size_is_normalised(size):
    e0, e1 = units([1, 1], "numeric")
    x = size * (1 + 1j) * e0 + size * e1 / 2
    unit_sized = (1 + 1j) * e0 + e1 / 2
    assert (x.normalized() * abs(0.25 + 2j) ** 0.5).isclose(unit_sized, 1e-15)


FUNCTIONS = [
    lambda x, _: abs(x),
    lambda x, _: x.normalized(),
    lambda x, _: x.exp(),
    lambda x, _: (x + 9).sqrt(),
    operator.truediv,
]


@each_metric
@pytest.mark.parametrize("unit", [1, 0.6 + 0.8j])
def test_no_bit_depends_on_recording_or_on_held_zeros(metric, unit, rng, monkeypatch):
    first, second, other = rng.normal(size=(3, 2 ** len(metric)))
    first[rng.random(len(first)) < 0.3] = 0
    x, y = dense(metric, first) * unit, dense(metric, second)
    zeros = dense(metric, other) - dense(metric, other)
    for operation in MULTILINEAR + FUNCTIONS:
        with_zeros = operation(x + zeros, y), operation(y, x + zeros)
        with monkeypatch.context() as patch:
            patch.setattr(prepared, "USES_TO_RECORD", 1)
            patch.setattr(prepared, "_PLANS", prepared._Plans())
            assert (operation(x, y), operation(y, x)) == with_zeros


def test_a_result_that_is_real_has_real_arrays():
    e0, e1, e2 = units([1, 1, 1], "numeric")
    x = np.full(9_000, 1 + 2j) * e0 + e1 + e2 / 2
    assert abs(x).dtype == float
    assert_array_equal(abs(x), abs(x[0]))
    real = 2 + (1j * e0) * (1j * e1)
    assert (np.ones(3) * e2 / real).coefficients()[(2,)].dtype == float
    assert (e0 / 1e-320j).coefficients() == {(0,): complex(0, -math.inf)}


def test_an_overflow_on_the_way_is_the_same_for_an_element_and_a_member():
    e0, e1 = units([1, 1], "numeric")
    x = 1e200 * e0 + 1e200 * e1
    assert (x * x).coefficients() == {(): math.inf}
    assert (x * (x * np.ones(2)))[0].coefficients() == {(): math.inf}
    assert abs(x) == pytest.approx(math.sqrt(2) * 1e200)
    assert abs(x / 1e200 / 1e200) == pytest.approx(math.sqrt(2) * 1e-200, rel=1e-15, abs=0)


def test_a_sum_of_long_arrays_leaves_single_numbers_single():
    e0, e1 = units([1, 1], "numeric")
    t = np.arange(20_000.0)
    terms = (t * e0 + 2 * e1).coefficients()
    assert_array_equal(terms[(0,)], t)
    assert terms[(1,)] == 2
    assert (t * e0 + e1).grade(2).shape == t.shape


def test_an_operation_too_long_to_record_runs_as_it_is(monkeypatch, rng):
    monkeypatch.setattr(prepared, "_MAX_STEPS", 10)
    metric = [3, -5, 7]
    values = rng.integers(1, 9, 8)
    x, exact = dense(metric, values), dense(metric, values, "symbolic")
    for operation in MULTILINEAR:
        assert operation(x, x).isclose(operation(exact, exact), 1e-15)
        assert operation(x * np.ones(2), x)[1] == operation(x, x)
    assert abs(x * 1e-200) == pytest.approx(float(abs(exact)) * 1e-200, rel=1e-15, abs=0)
    assert (1 / x).isclose(1 / exact, 1e-13)
    assert ((x / 50).exp() * (-x / 50).exp()).isclose(1, 1e-13)


def test_recordings_are_dropped_when_they_grow_too_many(monkeypatch):
    monkeypatch.setattr(prepared, "_MAX_KEPT_STEPS", 2_000)
    for square in range(101, 231):
        e0, e1 = units([square, 1], "numeric")
        assert (e0 + e1) * (e0 + e1) == square + 1
    assert len(prepared._PLANS) + len(prepared._PLANS._uses) <= 2_000 / prepared._STEPS_OF_A_PLAN
