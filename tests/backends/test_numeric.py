"""Oblique and badly scaled metrics survive the way through clifford."""

import numpy as np
import pytest

import cayleyviz as cv
from tests.support import NON_SYMMETRIC, units


@pytest.mark.parametrize(
    "metric", [NON_SYMMETRIC, [[1, 1, 0], [1, 2, 1], [0, 1, 0]], [[1, 1, 0]] * 3]
)
def test_products_in_clifford_survive_rescaled_oblique_units(metric, rng):
    def square(a, b, c):
        return (1 + a + 2 * b + 3 * c + a * c) ** 2

    expected = square(*units(metric, "symbolic")).coefficients()
    for sizes in 10 ** rng.uniform(-20, 20, (2, 3)):
        rescaled = units((metric * np.outer(sizes, sizes)).tolist(), "numeric")
        natives = [(unit / size).native for unit, size in zip(rescaled, sizes, strict=True)]
        found = cv.from_native(square(*natives)).coefficients()
        for word in found | expected:
            value = found.get(word, 0) * sizes[list(word)].prod()
            assert value == pytest.approx(float(expected.get(word, 0)), abs=1e-10)


def test_residue_in_a_null_basis_does_not_spoil_the_way_back():
    a, b, _ = units([[1e-17, 1, 0], [1, 0, 0], [0, 0, 9e16]], "numeric")
    assert cv.from_native((a + b).native).isclose(a + b, 1e-14)


@pytest.mark.parametrize(
    "metric", [[[2, 1], [1, 3]], [[0, 1], [1, 0]], [[1, 2, 0], [2, 1, 1], [0, 1, 3]]]
)
def test_native_keeps_orientation(metric):
    e = list(units(metric, "numeric"))
    whole = e[0] ^ e[1] if len(e) == 2 else e[0] ^ e[1] ^ e[2]
    assert whole.native.value[-1] == pytest.approx(abs(np.linalg.det(metric)) ** 0.5)


def test_native_keeps_the_rank_of_a_badly_scaled_metric():
    _, e1, e2 = units([[1e20, 0, 0], [0, 0, 1], [0, 1, 0]], "numeric")
    assert cv.from_native(e1.native * e2.native + e2.native * e1.native).isclose(2)
