"""Scalars with indices, and the ε tensor."""

from itertools import permutations, product

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.gammas import low, mu, nu, rho, sigma
from tests.support import s, t


@pytest.mark.parametrize("pos_sig", [False, True])
def test_epsilon(pos_sig):
    upper = cv.lorentz_eps(mu, nu, rho, sigma, pos_sig)
    lower = cv.lorentz_eps(*map(low, (mu, nu, rho, sigma)), pos_sig)
    for at in product(range(4), repeat=4):
        assert upper[at] == -lower[at] == sp.LeviCivita(*at)
    assert upper * lower == -24
    assert cv.lorentz_eps(low(mu), nu, rho, sigma, pos_sig)[0, 1, 2, 3] == (-1 if pos_sig else 1)


def test_indexed_against_einsum(rng):
    a, b = rng.integers(-5, 5, (2, 3, 4)), rng.integers(-5, 5, (4, 2))
    i, j, k = cv.idx("i", 2), cv.idx("j", 3), cv.idx("k", 4)
    assert list(cv.indexed(a, i, j, k) * cv.indexed(b, k, i)) == list(np.einsum("ijk,ki->j", a, b))
    for order in permutations(range(3)):
        indices = [(i, j, k)[axis] for axis in order]
        assert cv.indexed(a.transpose(order), *indices) == cv.indexed(a, i, j, k)
    assert cv.indexed(sp.Matrix([s, t]), i) ** 2 == s**2 + t**2
    assert cv.indexed(sp.Matrix([[s, 1], [2, t]]), i, i) == s + t
    assert cv.indexed([0.5, 2], cv.idx(0, 2)) == 0.5
    assert cv.indexed(cv.minkmetric(True), mu, nu) == -cv.lorentz_g(mu, nu)
