"""Sums of words: substitutions, pickles, and what they do not mix with."""

import pickle

import sympy as sp

import cayleyviz as cv
from cayleyviz import dirac_gamma as gamma
from cayleyviz import dirac_slash as slash
from cayleyviz import dirac_trace as trace
from cayleyviz import dot
from tests.support import refused
from tests.traces.support import D, a, b, c, d, eps, m, pair, slashes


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


def test_pickles():
    mu, mu_ = pair("mu", 4 - 2 * eps)
    word = (slash(a + b, 4 - 2 * eps) / dot(a, b) + m) * gamma(mu) * gamma(mu_, 1) * gamma(mu, 2)
    for x in (word, mu, trace(slashes([a, b, c, d]) * cv.dirac_gammaL())):
        assert pickle.loads(pickle.dumps(x)) == x
    stored = pickle.loads(pickle.dumps(gamma(cv.varidx("mu", 4))))
    assert trace(stored * slash(a, 4)) == 4 * cv.indexed(a, cv.varidx("mu", 4))
