"""Labels commute, and rescaling a unit changes no verdict."""

import math

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import cayleyviz as cv
from tests.support import BILINEAR_FORM, refused, units

METRICS = [
    np.diag([1, 1, -1, 1]),
    np.diag([0, 1, -1, 0]),
    np.eye(4, dtype=int)[[1, 0, 2, 3]],
    np.array([[2, 1, 0, 0], [1, 0, 1, 0], [0, 1, -1, 0], [0, 0, 0, 1]]),
]
words = st.sets(st.integers(0, 3)).map(lambda word: tuple(sorted(word)))
sums = st.dictionaries(words, st.sampled_from([-3, -1, 1, 2]), min_size=1, max_size=5)
scales = st.lists(st.integers(-30, 30).map(lambda k: 10.0**k), min_size=4, max_size=4)


def build(terms, e):
    return sum(x * math.prod((e[i] for i in word), start=e[0] ** 0) for word, x in terms.items())


def both(metric, terms, scales):
    """The exact element, and the same in a numeric algebra whose units are so much longer."""
    f = units((metric * np.outer(scales, scales)).tolist(), "numeric")
    rescaled = [unit / scale for unit, scale in zip(f, scales, strict=True)]
    return build(terms, list(units(metric.tolist()))), build(terms, rescaled)


def outcome(function, x):
    try:
        return function(x)
    except cv.CayleyvizError as error:
        return type(error)


def test_labels_commute(backend):
    e0, e1 = units([-1, 0], backend)
    f0, f1, _ = units(BILINEAR_FORM, backend, rl=3)
    assert e0 * f0 == f0 * e0
    assert (e0 + f0) ** 2 == 1 + 2 * e0 * f0
    assert (e0 * f1).coefficients() == {((0, 0), (3, 1)): 1}
    assert repr(e0 * f1) == "e0*e[3]1"
    assert cv.clifford_star(e0 * f0 * e1 * f1) == e1 * e0 * f1 * f0
    assert cv.clifford_prime(e0 * f0 + f1) == e0 * f0 - f1
    assert (e0 * f0 * f1).grade(1) == 2 * e0
    x = 3 + e0 * f0 + e1 + f1
    assert (x / x).isclose(1)


@settings(max_examples=100)
@given(st.sampled_from(METRICS), sums, scales)
def test_inverses(metric, terms, scales):
    exact, found = (outcome(cv.clifford_inverse, x) for x in both(metric, terms, scales))
    if isinstance(exact, type):
        assert found is exact
    else:
        weighed = {w: x * math.prod(scales[i] for i in w) for w, x in found.coefficients().items()}
        assert build(weighed, list(units(metric.tolist(), "numeric"))).isclose(exact, 1e-12)


@settings(max_examples=100)
@given(st.sampled_from([METRICS[0], METRICS[3]]), sums, scales)
def test_what_counts_as_residue(metric, terms, scales):
    def coordinates(x):
        return len(cv.clifford_to_lst(x, units(x.get_metric().tolist(), x.backend)))

    pair = both(metric, terms, scales)
    for function in (cv.clifford_norm, cv.remove_dirac_ONE, float, coordinates):
        exact, found = (outcome(function, x) for x in pair)
        assert found == (exact if isinstance(exact, type) else pytest.approx(complex(exact)))
    assert pair[0].grades() == pair[1].grades()


def test_badly_scaled_metrics():
    e0, e1, e2, e3 = units([1e8] * 4, "numeric")
    assert float(((2 + e0 * e1 * e2 * e3 / 1e16) ** -1).grade(0)) == pytest.approx(2 / 3, 1e-15)
    e0, e1, e2, e3 = units([1e6] * 4, "numeric")
    with refused(ValueError, "other grades"):
        cv.clifford_norm((e0 * e1 + 2 * e2 * e3) / 1e6)
    e0, e1, e2, _ = units([299792458**2, -1, -1, -1])
    exact = {word: float(x) for word, x in ((e0 * e1 + e2) ** -1).coefficients().items()}
    assert ((e0 * e1 + e2).to("numeric") ** -1).coefficients() == pytest.approx(exact, 1e-14, 0)


def test_null_units_have_no_size():
    e0, _ = units([[0, 1], [1, 0]], "numeric")
    assert (1 + 1e155 * e0) ** -1 == 1 - 1e155 * e0
    assert cv.clifford_norm(2 + 1e300 * e0) == 2
    n, e1, e2 = e = units([0, 1, 1], "numeric")
    with refused(ValueError, "expected a vector"):
        cv.clifford_to_lst(1e30 * n + e1 * e2, e)
