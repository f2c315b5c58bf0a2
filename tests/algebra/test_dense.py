"""Elements of seven to ten dimensions, against products of their factors and closed forms."""

import math
from functools import reduce

import numpy as np
import pytest

import cayleyviz as cv
from cayleyviz.algebra import structure
from cayleyviz.algebra.multivector import element
from tests.algebra.support import dense
from tests.support import units


def chain(n):
    """A metric in which each unit is oblique to the next, and the last is null."""
    return (np.diag([2.0] * (n - 1) + [0.0]) + np.eye(n, k=1)).tolist()


each_metric = pytest.mark.parametrize(
    "metric",
    [[1, -2, 1, 0, 1, 1, -1], [1] * 6 + [-1] * 4, chain(7)],
    ids=["degenerate", "ten", "oblique"],
)


def factors(metric, rng):
    """Short elements with small integers, whose product is dense and exact in floats."""
    return [int(rng.integers(2, 4)) + e for e in units(metric, "numeric")]


@each_metric
@pytest.mark.parametrize("unit", [1, 1j])
def test_a_long_product_is_that_of_the_short_factors(metric, unit, rng):
    first, second = factors(metric, rng), factors(metric, rng)
    x, y = unit * math.prod(first), math.prod(second)
    assert len(y.coefficients()) == 2 ** len(metric)
    assert x * y == reduce(lambda product, factor: product * factor, second, x)


@each_metric
def test_exterior_products_obey_their_laws(metric, rng):
    x, y = math.prod(factors(metric, rng)), math.prod(factors(metric, rng))
    a, b, *_ = units(metric, "numeric")
    assert a * x == a.left_contraction(x) + (a ^ x)
    assert ~(x ^ y) == ~y ^ ~x
    assert (x ^ b).left_contraction(y) == x.left_contraction(b.left_contraction(y))
    assert ~(x | y) == ~y | ~x


@each_metric
def test_inverse_and_magnitude(metric, rng):
    short = factors(metric, rng)
    x = math.prod(short)
    assert (1 / x).isclose(math.prod(1 / factor for factor in reversed(short)), 1e-11)
    assert abs(x * 1e-200) == pytest.approx(
        1e-200 * abs(float((x * ~x).grade(0))) ** 0.5, rel=1e-13, abs=0
    )


def test_the_exponential_of_five_commuting_planes():
    e = list(units([1] * 10, "numeric"))
    turn = math.prod(2 + e[k] * e[k + 1] for k in range(9))
    planes = [turn * e[2 * k] * e[2 * k + 1] * ~turn / 5**9 for k in range(5)]
    angles = [0.3, 0.9, 1.4, 2.0, 2.9]
    pairs = list(zip(angles, planes, strict=True))
    expected = math.prod(math.cos(angle) + math.sin(angle) * plane for angle, plane in pairs)
    assert sum(angle * plane for angle, plane in pairs).exp().isclose(expected, 1e-12)


@pytest.mark.parametrize("metric", [[1, -2, 1, 0, 3], chain(5)], ids=str)
def test_error_bounds_are_those_of_the_terms(metric, rng, monkeypatch):
    x, y = (element(dense(metric, values)).tracked() for values in rng.normal(size=(2, 32)))
    monkeypatch.setattr(structure, "MANY_PAIRS", 0)
    found = x * y
    monkeypatch.setattr(structure, "MANY_PAIRS", math.inf)
    for blade, term in (x * y).terms.items():
        assert found[blade].value == pytest.approx(term.value, abs=term.error)
        # In an oblique metric, half of the bound counts terms that may cancel on the way.
        assert 1 - 1e-9 < found[blade].error / term.error < 2


def test_an_infinity_spoils_only_the_terms_that_it_enters():
    e = list(units([1] * 8, "numeric"))
    even = math.prod(2 + e[k] * e[k + 1] for k in range(7))
    product = (even + math.inf) * even
    assert all(len(word) % 2 == 0 for word in product.coefficients())
    assert cv.clifford_prime(even * even) == even * even
