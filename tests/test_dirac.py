"""Variance, families of scalars and the Dirac algebra, against identities and 4×4 matrices."""

import pickle
import pickletools
from fractions import Fraction
from functools import reduce
from itertools import permutations, product
from operator import mul

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.support import REFERENCE, refused, s, t

ETA = np.diag([1, -1, -1, -1])
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
GAMMA = np.array([np.kron(PAULI[2], np.eye(2)), *(np.kron(1j * PAULI[1], x) for x in PAULI)])
GAMMA5 = -np.kron(PAULI[0], np.eye(2))  # GiNaC's sign
B = [[2, 1, 0, 0], [3, 5, -1, 0], [0, 4, 0, 0], [0, 0, 1, 7]]
each_dimension = pytest.mark.parametrize("D", range(2, 7))


def uppers(count, dimension=4):
    return [cv.varidx(name, dimension) for name in "abcdefghijklmnopqrst"[:count]]


def low(index):
    return index.toggle_variance()


mu, nu, rho, sigma = (cv.varidx(name, 4) for name in ("mu", "nu", "rho", "sigma"))


@pytest.fixture
def word(backend):
    """The product of the gammas with these indices."""
    return lambda *indices, rl=0: reduce(
        mul, (cv.dirac_gamma(index, rl, backend=backend) for index in indices)
    )


@each_dimension
@pytest.mark.parametrize("pos_sig", [False, True])
def test_contractions(D, pos_sig, backend):
    a, b, c, d = uppers(4, D)

    def w(*indices):
        metric = cv.minkmetric(pos_sig)
        return reduce(mul, (cv.clifford_unit(i, metric, backend=backend) for i in indices))

    assert w(a, low(a)) == w(low(a), a) == D
    assert w(a, b, low(a)) == (2 - D) * w(b)
    assert w(a, b, c, low(a)) == 4 * cv.lorentz_g(b, c, pos_sig) + (D - 4) * w(b, c)
    assert w(a, b, c, d, low(a)) == -2 * w(d, c, b) + (4 - D) * w(b, c, d)
    assert w(a, b) + w(b, a) == 2 * cv.lorentz_g(a, b, pos_sig) == 2 * w(a).get_metric(a, b)
    assert w(a, low(b)) + w(low(b), a) == 2 * cv.delta_tensor(a, low(b))
    assert w(a).get_metric(a, low(b)) == cv.lorentz_g(a, low(b), pos_sig) == cv.delta_tensor(a, b)
    assert cv.lorentz_g(low(a), low(b), pos_sig) * w(b) == w(low(a)) != w(a)


@each_dimension
def test_traces(D, word):
    a, b, c, d = uppers(4, D)
    g, trace = cv.lorentz_g, cv.dirac_trace
    assert trace(word(a)) == 0 == trace(word(a, b, c))
    assert trace(word(a, b), trONE=2) == 2 * g(a, b)
    assert trace(word(a, b, c, d)) == 4 * (
        g(a, b) * g(c, d) - g(a, c) * g(b, d) + g(a, d) * g(b, c)
    )
    assert trace(word(a, b, low(a), low(b))) == 4 * D * (2 - D)
    assert trace(word(a, b, c, d, low(d), low(c), low(b), low(a))) == 4 * D**4


def test_gamma5_and_epsilon(word, backend):
    five = cv.dirac_gamma5(backend=backend)
    left, right = cv.dirac_gammaL(backend=backend), cv.dirac_gammaR(backend=backend)
    assert (five * five, five * word(mu) + word(mu) * five) == (1, 0)
    assert (left * left, left * right, right - left) == (left, 0, five)
    assert complex(cv.dirac_trace(five * word(*(cv.varidx(k, 4) for k in range(4))))) == 4j
    for indices in [(mu, nu, rho, sigma), (low(mu), nu, low(rho), sigma)]:
        assert cv.dirac_trace(five * word(*indices)) == 4j * cv.lorentz_eps(*indices)


@pytest.mark.parametrize("pos_sig", [False, True])
def test_epsilon(pos_sig):
    upper = cv.lorentz_eps(mu, nu, rho, sigma, pos_sig)
    lower = cv.lorentz_eps(*map(low, (mu, nu, rho, sigma)), pos_sig)
    for at in product(range(4), repeat=4):
        assert upper[at] == -lower[at] == sp.LeviCivita(*at)
    assert upper * lower == -24
    assert cv.lorentz_eps(low(mu), nu, rho, sigma, pos_sig)[0, 1, 2, 3] == (-1 if pos_sig else 1)


def as_matrix(x):
    terms = (cv.dirac_ONE() * x).coefficients().items()
    return sum(complex(c) * reduce(np.matmul, GAMMA[list(w)], np.eye(4)) for w, c in terms)


@pytest.mark.parametrize("seed", range(12))
def test_random_words_against_matrices(seed, backend):
    rng = np.random.default_rng(seed)
    p, k = rng.integers(-3, 4, 4), int(rng.integers(4))
    lowered = np.einsum("ab,bij->aij", ETA, GAMMA)
    letters = [
        (cv.dirac_gamma(index, backend=backend), lowered if index.covariant else GAMMA, index.value)
        for a, b, c, d in [uppers(4)]
        for index in (a, low(a), b, low(b), c, low(d))
    ] + [
        (cv.dirac_slash(p, backend=backend) + 2, np.tensordot(p, lowered, 1) + 2 * np.eye(4), ""),
        (cv.dirac_gamma(cv.varidx(k, 4, True), backend=backend), lowered[k], ""),
        (cv.dirac_gamma5(backend=backend), GAMMA5, ""),
        (cv.dirac_gammaL(backend=backend), (np.eye(4) - GAMMA5) / 2, ""),
    ]
    factors, matrices, names = zip(*(letters[i] for i in rng.permutation(10)), strict=True)
    ours = reduce(mul, factors)
    free = "".join(index.value for index in ours.indices)
    chain = ",".join(name + "ABCDEFGHIJK"[i : i + 2] for i, name in enumerate(names))
    theirs = np.einsum(f"{chain}->{free}AK", *matrices, optimize=True)
    for at in product(range(4), repeat=2):
        assert_allclose(as_matrix(ours[at]), theirs[at], atol=1e-12)
        assert complex(cv.dirac_trace(ours)[at]) == np.trace(theirs[at])


def test_a_trace_of_eight_free_gammas(word):
    ours = cv.dirac_trace(word(*uppers(8)))
    four = np.einsum("aij,bjk,ckl,dlm->abcdim", *[GAMMA] * 4)
    theirs = np.einsum("abcdij,efghji->abcdefgh", four, four)
    assert not theirs.imag.any()
    assert ours == cv.indexed(theirs.real.astype(int), *uppers(8))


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


@pytest.mark.parametrize("index", [mu, low(mu)], ids=repr)
def test_coordinates_follow_the_units_given(index, word, backend):
    e, v = word(index), [1, 2, 3, 4]
    x = sum(c * unit for c, unit in zip(v, e, strict=True))
    assert cv.lst_to_clifford(v, e) == cv.lst_to_clifford(v, list(e)) == x
    assert cv.lst_to_clifford([7, *v], index, cv.minkmetric(), 0, True, backend=backend) == 7 + x
    assert cv.clifford_to_lst(x, e) == v
    assert cv.clifford_to_lst(7 + x, list(e)) == [7, *v]


def test_slash(word, backend):
    p = [5, 1, 2, 3]
    assert cv.dirac_slash(p, 4, backend=backend) == cv.indexed(p, mu) * word(low(mu))
    assert cv.dirac_slash(p[:3], rl=2, backend=backend) ** 2 == 20


def test_array_momenta(rng):
    p, q = rng.normal(size=(2, 5, 4)) * [[[1e-30]], [[1e12]]]
    slash = cv.dirac_slash(p, backend="numeric")
    vector = cv.dirac_trace(slash * cv.dirac_gamma(low(mu), backend="numeric"))
    assert_allclose(vector * cv.indexed(list(q.T), mu), 4 * np.einsum("ka,ab,kb->k", p, ETA, q))


def test_traces_over_labels(word):
    ones = cv.dirac_ONE(0) * cv.dirac_ONE(1) / 16
    assert [cv.dirac_trace(ones, rl) for rl in (0, 2, [0, 1])] == [Fraction(1, 4), ones, 1]
    assert cv.dirac_trace(3) == cv.dirac_trace(3, 5) == 12
    x = word(mu, nu) * word(low(mu), rho, rl=1)
    assert cv.dirac_trace(x) == 4 * word(nu, rho, rl=1)
    assert cv.dirac_trace(x, [0, 1]) == 16 * cv.lorentz_g(nu, rho)
    assert not isinstance(cv.dirac_trace(word(mu, low(mu))), cv.Multivector)


def test_the_trace_in_an_oblique_metric(backend):
    e, f = (cv.clifford_unit(index, B, backend=backend) for index in (mu, nu))
    assert cv.dirac_trace(e * f) == 4 * e.get_metric(mu, nu, symmetrised=True)
    assert e.get_metric(mu, nu) == cv.indexed(B, mu, nu) != cv.indexed(B, nu, mu)
    other = cv.clifford_unit(mu, B, rl=1, backend=backend)
    assert cv.dirac_trace(e[0] * e[1] * other[1] * other[0]) == 8 * other[1] * other[0]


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


def test_a_family_as_the_metric(word, backend):
    def units(index, metric):
        return cv.clifford_unit(index, metric, backend=backend)

    assert units(mu, cv.indexed(B, mu, nu)) == units(mu, B)
    assert units(0, cv.indexed(B, mu, nu)).get_metric(0, 1) == 1
    assert units(low(mu), cv.lorentz_g(rho, sigma)) == word(low(mu))
    for metric, square in [(-2 * cv.lorentz_g(rho, sigma), -8), (cv.delta_tensor(rho, sigma), 4)]:
        assert units(mu, metric) * units(low(mu), metric) == square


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


OBJECTS = np.array([cv.dirac_gamma5()] * 2)
BAD = [
    (lambda: cv.dirac_gamma(mu) * OBJECTS, TypeError, "one multivector a member"),
    (lambda: cv.dirac_gamma(mu) + OBJECTS, TypeError, "one multivector a member"),
    (lambda: cv.dirac_trace(OBJECTS), TypeError, "a multivector or a scalar"),
    (lambda: cv.dirac_gamma(cv.idx("i", 4)), TypeError, "expected a varidx"),
    (lambda: cv.lorentz_g(mu, 1), TypeError, "expected a varidx"),
    (lambda: cv.lorentz_g(mu, cv.varidx("a", 3)), ValueError, "dimension 4"),
    (lambda: cv.lorentz_eps(*uppers(4, 5)), ValueError, "dimension 4"),
    (lambda: cv.delta_tensor("i", "j"), TypeError, "an idx or a varidx"),
    (lambda: cv.indexed([1, 2, 3], mu), ValueError, r"shape \(4,\)"),
    (lambda: cv.indexed(np.eye(4), mu), TypeError, r"scalars of shape \(4,\)"),
    (lambda: cv.indexed(s, mu, mu), ValueError, r"shape \(4, 4\)"),
    (lambda: cv.indexed(np.ones((4, 4, 4)), mu, mu, mu), ValueError, "once or twice"),
    (lambda: cv.dirac_slash([1, 2, 3, 4, 5], 4), ValueError, "expected 4 components"),
    (lambda: cv.dirac_slash(3, 4), TypeError, "as a list"),
    (lambda: cv.dirac_slash([1, 2], s), TypeError, "integer dimension"),
    (lambda: cv.dirac_gamma5() * cv.dirac_slash([1, 2]), ValueError, "one metric"),
    (lambda: cv.dirac_trace("x"), TypeError, "a multivector or a scalar"),
    (lambda: cv.dirac_trace(1, [0, -1]), ValueError, "label"),
    (lambda: cv.dirac_trace(1, 0, cv.dirac_gamma5()), TypeError, "trONE"),
    (lambda: cv.clifford_unit(mu, cv.dirac_gamma(nu)), ValueError, "two free indices"),
    (lambda: cv.clifford_unit(mu, cv.dirac_gamma(mu) * cv.dirac_gamma(nu)), TypeError, "a number"),
    (lambda: cv.lst_to_clifford([1] * 4, -cv.clifford_unit(mu, B)), ValueError, "expected units"),
]


@pytest.mark.parametrize(("call", "kind", "message"), BAD)
def test_bad_input(call, kind, message):
    with refused(kind, message):
        call()


def samples():
    return {
        "lower": cv.dirac_gamma(low(mu)),
        "sum": cv.dirac_gamma(mu, backend="numeric") + 1,
        "scalars": s * cv.lorentz_g(mu, nu, pos_sig=True),
        "index": low(mu),
        "metric": cv.minkmetric(True),
    }


def test_stored_families_still_lower():
    released = (REFERENCE / "format-2" / "families.pickle").read_bytes()
    for data in (released, pickle.dumps(samples())):
        stored = pickle.loads(data)
        assert stored == samples()
        assert repr(stored["lower"].subs(mu, nu) * stored["lower"]) == "e~nu*e.mu"
        assert stored["lower"].subs(mu, mu) * stored["lower"] == 4
        assert stored["sum"].subs(mu, low(mu)) == stored["lower"].to("numeric") + 1
        assert stored["scalars"].subs(nu, low(mu)) == 4 * s


def test_pickles_are_plain_and_versioned():
    data = pickle.dumps(samples(), protocol=3)
    named = [argument for op, argument, _ in pickletools.genops(data) if op.name == "GLOBAL"]
    classes = {"Family", "Multivector", "Index", "MinkowskiMetric"}
    assert {name.split()[1] for name in named} == classes
    for x in samples().values():
        with refused(ValueError, "upgrade"):
            x.__setstate__(x.__getstate__() | {"version": 3})


def test_a_family_of_format_1_stands_as_if_its_metric_were_a_matrix():
    stored = pickle.loads((REFERENCE / "release-0.1" / "objects.pickle").read_bytes())["family"]
    assert stored * cv.dirac_gamma(low(mu)) == 4
    assert stored.subs(mu, low(nu)) == cv.clifford_unit(low(nu), ETA)
