"""Abstract momenta and symbolic dimensions, against the books, GiNaC, and both backends."""

import math
import pickle

import numpy as np
import pytest
import sympy as sp
from sympy import I

import cayleyviz as cv
from cayleyviz import dirac_gamma as gamma
from cayleyviz import dirac_slash as slash
from cayleyviz import dirac_trace as trace
from cayleyviz import dot
from tests.support import refused

D, m, eps = sp.symbols("D m eps")
MOMENTA = a, b, c, d, *_ = sp.symbols("a b c d e f g h i j k l n o p q")
each_dimension = pytest.mark.parametrize("n", [D, 4 - 2 * eps, 4, 5])


def pair(name, n):
    return cv.varidx(name, n), cv.varidx(name, n, covariant=True)


def slashes(momenta, n=4, rl=0):
    return math.prod(slash(p, n, rl) for p in momenta)


def test_dot_is_symmetric_and_bilinear():
    assert dot(a, b) == dot(b, a) != dot(a, a)
    assert dot(2 * a - b / 2, 0.5 * a) == dot(a, a) - dot(a, b) / 4
    assert dot(a - a, b) == 0
    assert (str(dot(b, a)), sp.latex(dot(a, b) ** 2)) == ("a.b", r"\left(a \cdot b\right)^{2}")
    assert dot(a, b).subs(a, b + c) == dot(b, b) + dot(b, c)
    assert dot(a, b).subs({a: b, b: c}, simultaneous=True) == dot(b, c)
    assert dot(a, b).subs({a: (5, 1, 0, 3), b: (1, 2, 0, 1)}) == 0 == dot([5, 3], [3, 5])
    for wrong in (m * a, a + 1, a**2):
        with refused(ValueError, "momentum"):
            dot(wrong, b)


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


@pytest.mark.parametrize(("n", "seed"), [(4, 0), (4, 1), (4, 2), (5, 0), (5, 1), (6, 0), (6, 3)])
def test_random_traces_against_both_backends(n, seed):
    rng = np.random.default_rng([n, seed, 1])
    values = {p: rng.integers(-5, 6, n).tolist() for p in MOMENTA[:5]}
    is_chiral = n == 4 and seed > 0
    letters = ["~x", ".x", "~y", ".y", "~free", *rng.integers(5, size=7).tolist()]
    letters = [letters[k] for k in rng.permutation(12)]
    places = rng.integers(12, size=2)

    def product(dimension, momentum, backend):
        result = 1
        for k, letter in enumerate(letters):
            rl = k // 6 if seed % 2 else 0
            if isinstance(letter, str):
                result *= gamma(
                    cv.varidx(letter[1:], dimension, letter[0] == "."), rl, backend=backend
                )
            else:
                result *= slash(momentum(MOMENTA[letter]), dimension, rl, backend=backend) + k % 3
            if is_chiral and k in places:
                result *= (
                    cv.dirac_gammaL(rl, backend=backend) + cv.dirac_gammaR(rl, backend=backend) / 2
                )
        return result

    whole = product(n if is_chiral else D, lambda p: p, "symbolic")
    ours = trace(whole, [0, 1]).subs(values | {D: n})
    assert any(ours)
    assert ours == trace(product(n, values.get, "symbolic"), [0, 1])
    assert list(map(complex, ours)) == pytest.approx(
        list(trace(product(n, values.get, "numeric"), [0, 1]))
    )


def test_substitutions():
    (mu, mu_), (nu, _) = pair("mu", D), pair("nu", D)
    x = (slash(a, D) + m) * gamma(mu) * slash(b, D) / dot(a, b)
    assert x.subs({a: b + c, dot(a, b): 2, m: 0}) == slash(b + c, D) * gamma(mu) * slash(b, D) / 2
    assert x.subs(mu, nu) * gamma(nu.toggle_variance()) == x * gamma(mu_)
    assert (x * gamma(nu)).subs(nu, mu_) == x * gamma(mu_)
    assert (x * gamma(mu_)).subs(D, 4 - 2 * eps).subs(eps, 0) == (x * gamma(mu_)).subs(D, 4)
    assert slash(a, D).subs(a, 0) == 0
    p, q, low = [m, 0, 0, 3], [1, 1, 0, 0], cv.varidx("mu", 4, covariant=True)
    family = x.subs({a: p, b: sp.Matrix(q), D: 4})
    assert isinstance(family, cv.Family)
    assert family == (slash(p) + m) * gamma(low.toggle_variance()) * slash(q) / m
    assert x.subs({a: p, b: q, D: 4, mu: 2}) == family[2]
    assert list(cv.indexed(a, low).subs({a: p})) == [m, 0, 0, -3]
    assert isinstance(gamma(mu).subs(D, 4), cv.Family)
    assert gamma(mu_).subs(D, 4) * slash(a, 4) == gamma(low) * slash(a, 4)
    assert (dot(a, b) * gamma(low) + m * gamma(low)).subs({a: p, b: q}) == 2 * m * gamma(low)


def test_what_cannot_be_mixed():
    (mu, mu_), A = pair("mu", 4), slash(a, 4)
    for attempt in (
        lambda: A * slash([1, 2, 3, 4]),
        lambda: gamma(cv.varidx(0, 4)) + A,
        lambda: cv.indexed([1, 2, 3, 4], mu) * gamma(mu_, 1) * A,
        lambda: cv.indexed([1, 2, 3, 4], mu) * A,
        lambda: (A * slash(b, 4)).subs({a: [1, 2, 3, 4]}),
        lambda: (A * gamma(mu)).subs(mu, 0),
    ):
        with refused(ValueError, r"x.subs\(\{p: \[E"):
            attempt()
    for attempt, message in [
        (lambda: A * gamma(mu) + A, "same free indices"),
        (lambda: A * gamma(mu) * gamma(mu), "once upper"),
        (lambda: A * slash(b, D), "one dimension"),
        (lambda: A * cv.clifford_unit(mu, cv.minkmetric(True)), "gammas"),
        (lambda: A * cv.lorentz_g(mu, cv.varidx("nu", 4), pos_sig=True), "components"),
        (lambda: A.subs({a: [1, 2]}), "4 components"),
        (lambda: A**-1, "whole power"),
    ]:
        with refused(ValueError, message):
            attempt()


def test_results_print_as_in_a_book():
    mu, nu = cv.varidx("mu", 4), cv.varidx("nu", 4, covariant=True)
    tensor = trace(slash(a, 4) * gamma(mu) * slash(b, 4) * gamma(nu))
    assert str(tensor) == "4*a.nu*b~mu + 4*a~mu*b.nu - 4*a.b*eta~mu.nu"
    assert (
        cv.latex(tensor)
        == sp.latex(tensor)
        == (
            r"4 a{}^{\mu} b{}_{\nu} + 4 a{}_{\nu} b{}^{\mu} "
            r"- 4 \left(a \cdot b\right) \eta{}^{\mu}{}_{\nu}"
        )
    )
    word = cv.dirac_gamma5() * slash(a + b, 4) * gamma(mu)
    assert str(word) == "gamma5*slash(a + b)*gamma~mu"
    assert cv.latex(word) == r"\gamma_5 ({\not{a}} + {\not{b}}) \gamma{}^{\mu}"
    assert str(cv.canonicalize_clifford(slash(b, D) * slash(a, D))) == "-slash(a)*slash(b) + 2*a.b"


def test_pickles():
    mu, mu_ = pair("mu", 4 - 2 * eps)
    word = (slash(a + b, 4 - 2 * eps) / dot(a, b) + m) * gamma(mu) * gamma(mu_, 1) * gamma(mu, 2)
    for x in (word, mu, trace(slashes([a, b, c, d]) * cv.dirac_gammaL())):
        assert pickle.loads(pickle.dumps(x)) == x
    stored = pickle.loads(pickle.dumps(gamma(cv.varidx("mu", 4))))
    assert trace(stored * slash(a, 4)) == 4 * cv.indexed(a, cv.varidx("mu", 4))
