"""Contractions and traces in any dimension, against the books and GiNaC."""

import pytest
import sympy as sp
from sympy import I

import cayleyviz as cv
from cayleyviz import dirac_gamma as gamma
from cayleyviz import dirac_slash as slash
from cayleyviz import dirac_trace as trace
from cayleyviz import dot
from tests.support import refused
from tests.traces.support import MOMENTA, D, a, b, c, d, eps, m, pair, slashes

each_dimension = pytest.mark.parametrize("n", [D, 4 - 2 * eps, 4, 5])


@each_dimension
def test_contractions(n):
    (mu, mu_), (nu, nu_) = pair("mu", n), pair("nu", n)
    A, B = slash(a, n), slash(b, n)
    assert gamma(mu) * gamma(mu_) == n == cv.lorentz_g(mu, mu_)
    assert gamma(mu) * A * gamma(mu_) == (2 - n) * A != (3 - n) * A
    assert gamma(mu) * A * B * gamma(mu_) == 4 * dot(a, b) + (n - 4) * A * B
    assert 2 * dot(a, b) * cv.dirac_ONE() == A * B + B * A
    assert A * B != B * A
    assert gamma(mu) * A + A * gamma(mu) == 2 * cv.indexed(a, mu)
    assert (
        cv.indexed(a, mu) * gamma(mu_)
        == A
        == cv.delta_tensor(mu, nu_) * gamma(mu_) * cv.indexed(a, nu)
    )
    assert cv.indexed(a, mu) * cv.lorentz_g(mu_, nu_) * cv.indexed(b, nu) == dot(a, b)
    assert (gamma(mu) * gamma(nu) - gamma(nu) * gamma(mu)) / 2 * cv.indexed(a, nu_) == gamma(
        mu
    ) * A - cv.indexed(a, mu)
    assert (A + m) * (A - m) == dot(a, a) - m**2
    assert slash(a + 2 * b, n) == A + 2 * B
    assert slash(a - a, n) == 0
    # An index that is summed already is not the free one of that name.
    assert (gamma(mu) * A * gamma(mu_, 1)) * gamma(mu) == gamma(nu) * A * gamma(mu) * gamma(nu_, 1)


@each_dimension
def test_two_fermion_lines(n):
    (mu, mu_), (nu, nu_) = pair("mu", n), pair("nu", n)
    first = slash(a, n) * gamma(mu) * slash(b, n) * gamma(nu)
    second = slash(c, n, 1) * gamma(mu_, 1) * slash(d, n, 1) * gamma(nu_, 1)
    expected = 32 * (dot(a, c) * dot(b, d) + dot(a, d) * dot(b, c))
    expected = (expected + 16 * (n - 4) * dot(a, b) * dot(c, d)).expand()
    assert trace(first * second, [0, 1]) == expected == trace(first) * trace(second, 1)
    assert trace(trace(second * first, 1)) == expected
    between = gamma(mu) * gamma(nu) * gamma(mu_, 1) * gamma(nu_, 1)
    assert trace(between * slash(a, n) * slash(b, n), [0, 1]) == (16 * n * dot(a, b)).expand()
    assert trace(slash(a, n) * slash(b, n), [0, 1], trONE=2) == 2 * dot(a, b)


@pytest.mark.parametrize(("count", "terms"), [(4, 3), (6, 15), (8, 105), (10, 945)])
def test_the_number_of_terms(count, terms):
    result = trace(slashes(MOMENTA[:count]))
    assert len(result.args) == terms
    assert result == sp.Add(*(sp.Mul(*term.args) for term in result.args))
    assert trace(slashes(MOMENTA[: count - 1])) == 0


def test_a_trace_that_is_too_large():
    with refused(ValueError, "2,027,025"):
        trace(slashes(MOMENTA))
    assert trace(slashes([a, b] * 10)).subs({dot(a, a): 0, dot(a, b): 1}) == 4 * 2**9


def test_gamma5():
    g5, (mu, mu_), (nu, nu_) = cv.dirac_gamma5(), pair("mu", 4), pair("nu", 4)
    A, B, C = (slash(p, 4) for p in (a, b, c))
    assert trace(g5 * slashes([a, b, c, d])) == 4 * I * cv.lorentz_eps(a, b, c, d)
    assert trace(g5 * gamma(mu) * gamma(nu) * A * B) == 4j * cv.lorentz_eps(mu, nu, a, b)
    assert cv.dirac_gammaL() * A == A * cv.dirac_gammaR() != A * cv.dirac_gammaL()
    assert gamma(mu) * A * B * C * gamma(mu_) == -2 * C * B * A
    product = cv.lorentz_eps(mu, nu, a, b) * cv.lorentz_eps(mu_, nu_, c, d)
    assert product == -2 * dot(a, c) * dot(b, d) + 2 * dot(a, d) * dot(b, c)
    gram = sp.Matrix(4, 4, lambda i, j: dot(MOMENTA[i], MOMENTA[j]))
    assert cv.canonicalize_clifford(cv.lorentz_eps(a, b, c, d) ** 2) == -gram.det().expand()
    five = MOMENTA[:5]
    assert sum(cv.lorentz_eps(*five[k + 1 :], *five[:k]) * slash(five[k], 4) for k in range(5)) == 0


@pytest.mark.parametrize("n", [5, D])
def test_gamma5_needs_four_dimensions(n):
    for attempt in (
        lambda: gamma(cv.varidx("mu", n)) * cv.dirac_gamma5(),
        lambda: cv.dirac_gammaL() * slash(a, n),
    ):
        with refused(ValueError, "only in four"):
            attempt()
    with refused(ValueError, "dimension 4"):
        cv.lorentz_eps(cv.varidx("mu", n), a, b, c)
