"""The Dirac algebra, against identities and 4×4 matrices."""

from fractions import Fraction
from functools import reduce
from itertools import product
from operator import mul

import numpy as np
import pytest
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.gammas import ETA, B, low, mu, nu, rho, sigma, uppers
from tests.support import refused, s

each_dimension = pytest.mark.parametrize("D", range(2, 7))
PAULI = np.array([[[0, 1], [1, 0]], [[0, -1j], [1j, 0]], [[1, 0], [0, -1]]])
GAMMA = np.array([np.kron(PAULI[2], np.eye(2)), *(np.kron(1j * PAULI[1], x) for x in PAULI)])
GAMMA5 = -np.kron(PAULI[0], np.eye(2))  # GiNaC's sign
OBJECTS = np.array([cv.dirac_gamma5()] * 2)


def as_matrix(x):
    terms = (cv.dirac_ONE() * x).coefficients().items()
    return sum(complex(c) * reduce(np.matmul, GAMMA[list(w)], np.eye(4)) for w, c in terms)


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


def test_a_trace_keeps_the_shape_of_its_momenta():
    assert cv.dirac_trace(cv.dirac_slash(np.ones((3, 4)), backend="numeric")).tolist() == [0] * 3
