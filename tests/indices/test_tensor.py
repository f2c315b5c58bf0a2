"""Products over named indices, and lowering."""

import pickle

import sympy as sp

import cayleyviz as cv
from tests.gammas import ETA, B, low, mu, nu, rho, sigma, uppers
from tests.support import refused


def test_the_limit_on_members(word):
    indices = uppers(10)
    nine, five = word(*indices[:9]), word(*indices[5:])
    assert nine * word(low(indices[8])) == 4 * word(*indices[:8])
    for too_many in (nine.__mul__, nine.__add__, nine.__eq__):
        with refused(ValueError, "at most 262,144 members, got 1,048,576"):
            too_many(five)


def test_subs_lowers_and_raises(word):
    assert word(mu).subs(mu, low(nu)) == word(low(nu))
    assert word(low(mu)).subs(mu, nu) == word(nu)
    assert word(mu, nu).subs(nu, low(mu)) == 4
    assert word(mu, low(nu)).subs({mu: low(nu), nu: mu}) == word(low(nu), mu)
    assert repr(word(mu, nu).subs(nu, low(rho))) == "e~mu*e.rho"
    assert cv.lorentz_g(mu, nu).subs(nu, low(nu)) == cv.delta_tensor(mu, nu)
    assert cv.dirac_trace(word(mu, nu)).subs(nu, low(mu)) == 16
    plain = word(low(mu)).subs(mu, cv.idx("i", 4))
    assert (plain * plain, plain.subs("i", low(mu))) == (-2, word(low(mu)))


def test_a_numbered_index_is_lowered_too(word):
    up, down = cv.varidx(1, 4), cv.varidx(1, 4, covariant=True)
    lowered = [word(down), word(low(mu))[1], word(mu)[down], word(low(mu)).subs(mu, cv.idx(1, 4))]
    assert lowered == [-word(up)] * 4
    assert word(low(mu))[up] == word(mu)[1] == word(up)
    assert cv.latex(word(down)) == r"-\clifford[0]{e}^{{1} }"
    assert [cv.lorentz_g(up, i) for i in (up, down)] == [-1, 1]
    assert [word(mu).get_metric(up, i) for i in (up, down, 1)] == [-1, 1, -1]


def test_what_does_not_lower(word, backend):
    assert word(mu, mu) == word(low(mu), low(mu)) == -2
    for metric in (ETA, cv.indexed(ETA, rho, sigma)):
        e = cv.clifford_unit(mu, metric, backend=backend)
        assert (
            e * e.subs(mu, low(mu)) == e * cv.clifford_unit(low(mu), metric, backend=backend) == -2
        )
    assert list(cv.indexed([1, 2, 3, 4], mu).subs(mu, low(nu))) == [1, 2, 3, 4]
    other = cv.clifford_unit(nu, B, rl=1, backend=backend)
    both = (word(mu) * other).subs({mu: low(mu), nu: low(nu)})
    assert both == word(low(mu)) * other


def test_each_term_of_a_sum_takes_its_own_substitution(word):
    p = cv.indexed([1, 2, 3, 4], mu)
    assert (word(mu) + 1).subs(mu, low(mu)) == word(low(mu)) + 1
    assert (word(mu) + p).subs(mu, low(mu)) == word(low(mu)) + p
    assert (word(mu) + word(nu)).subs(nu, mu) == 2 * word(mu)
    assert (word(mu, nu) + 1).subs(nu, low(mu)) == 5
    assert (word(mu, nu) + word(mu)).subs(nu, low(mu)) == 4 + word(mu)
    with refused(ValueError, "lower mu alike"):
        (word(mu) + 1).simplify().subs(mu, low(mu))


def test_products_distribute_or_are_refused(word):
    ragged = word(mu) + 1
    assert ragged * word(nu) == word(mu, nu) + word(nu)
    assert (ragged - 1) * word(low(mu)) == sum([word(mu)]).simplify() * word(low(mu)) == 4
    assert (word(mu, nu) + word(mu)) * word(low(mu)) == -2 * word(nu) + 4
    assert (ragged * (word(nu) + 2)).indices == (mu, nu)
    stored = pickle.loads(pickle.dumps(ragged))
    for x in (ragged, stored, -ragged * word(nu), ragged.simplify(), cv.clifford_bar(ragged)):
        for operation in (x.__mul__, x.__xor__, lambda e, x=x: e * x):
            with refused(ValueError, "every term to carry the summed index mu"):
                operation(word(low(mu)))


def test_the_operators_of_a_multivector(word, backend):
    e0, volume = word(mu)[0], word(mu, nu, rho, sigma)[0, 1, 2, 3]
    assert ~(word(mu, nu) + word(rho)) == word(nu, mu) + word(rho)
    assert word(mu) | word(low(nu)) == cv.delta_tensor(mu, nu)
    assert word(mu) | word(low(mu)) == 4
    assert list(e0 | word(mu)) == list(word(mu) | e0) == [1, 0, 0, 0]
    assert volume & word(mu) == word(mu) & volume == word(mu)
    assert (word(mu) & word(nu, rho, sigma))[0, 1, 2, 3] == 1
    assert (2 * word(low(mu)) + 3).map(lambda c: c**2) == 4 * word(mu) + 9
    assert sp.latex(word(mu, low(nu))) == r"e^{\mu} e_{\nu}"


def test_a_lorentz_tensor_beside_it_does_not_lower_a_matrix():
    mu, nu, rho = (cv.varidx(name, 2) for name in ("mu", "nu", "rho"))
    family = cv.lorentz_g(mu, nu) * cv.clifford_unit(rho, [[1, 0], [0, 2]])
    assert family.get_metric(mu, nu.toggle_variance())[1, 1] == 2
