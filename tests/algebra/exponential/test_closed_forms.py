"""Exponentials and logarithms of exact elements."""

import pytest
import scipy.linalg
import sympy as sp

from tests.algebra.exponential.support import METRICS, by_scipy
from tests.support import refused, s, t, units


def test_the_logarithm_of_a_double_rotation():
    a, b, c, d = units([1] * 4)
    bivector = sp.pi / 3 * a * b + sp.pi / 4 * c * d
    assert bivector.exp().log() == bivector


@pytest.mark.parametrize(
    ("metric", "build"),
    [
        ([1, s], lambda a, b: t * a * b + 1),
        ([1, -1], lambda a, b: t * a + s * b),
        ([1, 1, 1], lambda a, b, c: a + t * b * c),
        ([0, 0, 0, 0], lambda a, b, c, d: t * a * b + c * d + a + s * c),
        ([0, 1, 1, 1], lambda n, a, b, c: t * a * b + s * n * c + n * a),
        ([0, 1, 1, 1], lambda n, a, b, c: a * b + b * c + t * n * c),
        ([1, 1, 1, 1], lambda a, b, c, d: a * b + 2 * c * d + a * c),
        (METRICS[-1], lambda a, b, c: t * a * b + c),
    ],
)
def test_symbolic_exp(metric, build):
    e = units(metric)
    x = build(*e)
    result = x.exp()
    for at in ({s: 2, t: 0.7}, {s: -3, t: -2}):
        expected = by_scipy(scipy.linalg.expm, x.subs(at), e.subs(at))
        assert result.subs(at).isclose(expected, 1e-12)


def test_symbolic_forms():
    e0, e1, e2, n = e = units([1, 1, 1, 0])
    assert (t * e0 * e1).exp().coefficients() == {(): sp.cos(t), (0, 1): sp.sin(t)}
    assert (t * e0).exp().coefficients() == {(): sp.cosh(t), (0,): sp.sinh(t)}
    assert (t * e0 * n).exp().log() == t * e0 * n
    assert (e0 * e1 - 1).log() == sp.log(2) / 2 + 3 * sp.pi / 4 * e0 * e1
    for x in (3 + e0 + e1, (2 + e0) * (1 + e1 * e2), (1 + e0 * e1) * (1 + e2 * n)):
        assert x.log().isclose(by_scipy(scipy.linalg.logm, x, e), 1e-12)
    a, b, c, d = units([1, 1, 1, 1])
    with refused(ValueError, "closed form"):
        (a + b + 2 * b * c + a * d + 3 * a * b * c * d).exp()
