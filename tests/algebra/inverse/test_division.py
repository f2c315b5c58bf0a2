"""Inverses at any scale, and the elements that have none."""

import itertools
import math
import operator

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose, assert_array_equal

import cayleyviz as cv
from cayleyviz.algebra.inverse.bounded import bounded_inverse
from cayleyviz.algebra.multivector import element, wrap
from tests.algebra.support import PRODUCT_METRICS, dense
from tests.support import refused, s, t, units


@pytest.mark.parametrize("size", [1e-200, 1e-7, 1.2e-6, 1, 1e200])
@pytest.mark.parametrize("metric", [[1, 1, 1], [[1, 2, 0], [0, -1, 1], [0, 0, 0]]])
def test_inverses_scale_with_their_input(size, metric, backend):
    e0, e1, e2 = units(metric, backend)
    for x in (e0, 1 + 0.3 * e0, 3 + e0 + e1 * e2 / 2):
        assert (size * x * cv.clifford_inverse(size * x)).isclose(1, rtol=1e-14)


def test_a_huge_nilpotent_part_does_not_hide_the_inverse(backend):
    _, e1 = units([-1, 0], backend)
    assert cv.clifford_inverse(1 + 1e200 * e1) == 1 - 1e200 * e1


def test_inverse_of_a_paravector(backend):
    e0, _ = units([1, 1], backend)
    assert cv.clifford_inverse(2 + e0) == (2 - e0) / 3


def test_zero_divisors_have_no_inverse(backend):
    e0, e1, e2, e3 = units([1, 1, -1, 0], backend)
    null = 0.3 * e0 + 0.4 * e1 + 0.5 * e2  # its square is rounding noise in floats
    for x in (e3, 1 + e0, 0 * e0, null, (1 + e0) * (2 + e1 * e2 + 0.7 * e3 + 0.1 * e1)):
        with refused(ZeroDivisionError, "invertible"):
            cv.clifford_inverse(x)


def test_a_zero_divisor_stays_one_when_oblique_units_are_rescaled(rng):
    metric = np.array([[0, 0, 0, 1], [-1, 0, 2, -1], [1, -2, 0, 0], [0, 0, 0, -2]])
    for sizes in 10 ** rng.uniform(-8, 8, (20, 4)):
        rescaled = (metric * np.outer(sizes, sizes)).tolist()
        a, b, c, d = map(operator.truediv, units(rescaled, "numeric"), sizes)
        with refused(ZeroDivisionError, "invertible"):
            1 / (2 * b - 2 * d + 3 * a * b * c + 2 * a * c * d)


@pytest.mark.parametrize("metric", [[1, 1, 1, -1], [2, -1, 0, 1]])
def test_the_inverse_of_the_general_element_of_four_dimensions(metric):
    e, symbols = units(metric), sp.symbols("a:16")
    words = [word for k in range(5) for word in itertools.combinations(e, k)]
    general = sum(math.prod(word, start=a) for a, word in zip(symbols, words, strict=True))
    point = {a: sp.Integer(k * k % 17 - 5) for k, a in enumerate(symbols)}
    inverse, special = (z.map(lambda c: c.xreplace(point)) for z in (general**-1, general))
    assert inverse * special == 1


def test_symbolic_inverse_is_in_lowest_terms():
    e0, e1, e2 = units([1, s, -1])
    x = t + e0 + e1 * e2
    assert (x * x**-1).coefficients() == {(): 1}


def test_general_inverse_of_arrays_is_nan_only_where_singular():
    e0, e1, e2 = units([1, 1, 1], "numeric")
    x = (np.array([1.0, 2.0, np.nan]) + e0) * (2 + e1 * e2 * e0)
    assert_allclose((x * x**-1).coefficients()[()], [np.nan, 1, np.nan])


@pytest.mark.parametrize(
    "zero",
    [
        1 + sp.exp(2 * sp.pi * sp.I / 3) + sp.exp(-2 * sp.pi * sp.I / 3),
        sp.atan(sp.S.Half) + sp.atan(sp.Rational(1, 3)) - sp.pi / 4,
        sp.cos(sp.pi / 7) - sp.cos(2 * sp.pi / 7) + sp.cos(3 * sp.pi / 7) - sp.S.Half,
    ],
)
def test_a_constant_that_is_zero_in_disguise_has_no_inverse(zero):
    e0 = units([1])[0]
    with refused(ZeroDivisionError, "zero"):
        cv.clifford_inverse(zero * e0)
    assert (zero + sp.Rational(1, 10**300)) * e0 != 0


@pytest.mark.parametrize("metric", PRODUCT_METRICS, ids=str)
def test_inverses(metric, rng, small_blocks):
    values = rng.integers(-400, 400, (2 ** len(metric), 300)) / 8 + 1 / 16
    x = dense(metric, values)
    many = x**-1
    with_bounds = wrap(bounded_inverse(element(x).tracked()))
    disputed = [k for k in range(len(x)) if not many[k].isclose(with_bounds[k], 1e-11)]
    assert len(disputed) <= 1
    for k in disputed:  # a nearly singular member, where refinement keeps more digits
        truth = dense(metric, values[:, k], "symbolic") ** -1
        assert many[k].isclose(truth, 1e-10)
        assert not with_bounds[k].isclose(truth, 1e-10)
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


def test_the_inverse_of_an_oblique_vector_has_no_residue(rng):
    e = units([[1, 0.3, 0], [0.1, 2, 0.7], [0, 0.2, -1]], "numeric")
    for size in (3, (9, 3)):
        assert (1 / cv.lst_to_clifford(rng.normal(size=size), e)).grades() == (1,)


def test_the_inverse_of_a_vector_has_no_residue(rng):
    e = units([1, -1, 1, 1, 2, 1], "numeric")
    a, b, many = (cv.lst_to_clifford(rng.normal(size=size), e) for size in (6, 6, (9, 6)))
    assert (a**-1).grades() == (many**-1).grades() == (1,)
    assert ((a * b) ** -1).grades() == (0, 2)


def test_blades_that_are_all_null_have_no_inverse():
    e0, e1, e2, e3 = units([0, 0, 1, -1], "numeric")
    x = e0 * e2 + 2 * e1 * e2 + 3 * e1 * e2 * e3
    with refused(ZeroDivisionError, "invertible"):
        1 / x
    assert np.isnan(list((1 / (x * np.ones(3))).coefficients().values())).all()
