"""Families of multivectors, and sums over a repeated index."""

import numpy as np
import pytest

import cayleyviz as cv
from tests.support import BILINEAR_FORM, refused, s, units

mu, nu, rho = (cv.varidx(name, 3) for name in ("mu", "nu", "rho"))


@pytest.fixture
def e(backend):
    return lambda index: cv.clifford_unit(index, BILINEAR_FORM, backend=backend)


def test_ways_to_pick_a_unit(e):
    family = e(mu)
    picks = [family[1], family.subs(mu, 1), family.subs(mu == 1), family.subs({mu: cv.idx(1, 3)})]
    assert picks == [list(family)[1]] * 4 == [e(1)] * 4


def test_a_repeated_index_is_summed(e):
    assert e(mu) * e(mu) == e(mu) * e(mu.toggle_variance()) == e(mu) ** 2 == np.trace(BILINEAR_FORM)
    assert (e(mu) * e(nu)).subs(nu, mu) == np.trace(BILINEAR_FORM)
    expected = [sum(e(i) * e(j) * e(i) for i in range(3)) for j in range(3)]
    assert list(e(mu) * e(nu) * e(mu)) == expected


def test_anticommutator_entry_by_entry(e):
    family = e(mu) * e(nu) + e(nu) * e(mu)
    assert [list(row) for row in family] == np.add(
        BILINEAR_FORM, np.transpose(BILINEAR_FORM)
    ).tolist()
    assert family.subs(mu == 0, nu == 1) == family.subs([mu == 0, nu == 1]) == 4


def test_indices_are_matched_by_name_not_by_place(e):
    assert (e(mu) * e(nu) - e(nu) * e(mu))[0, 1] == e(0) * e(1) - e(1) * e(0)
    swapped = (e(mu) * e(nu)).subs({mu: nu, nu: mu})
    assert swapped == e(nu) * e(mu) != e(mu) * e(nu)
    assert cv.clifford_star(e(mu) * e(nu) * e(rho)) == e(rho) * e(nu) * e(mu)


def test_families_mix_with_numbers_and_multivectors(e):
    assert (1 - e(0) * e(mu) / 2)[2] == 1 - e(0) * e(2) / 2
    assert (e(0) ^ e(mu))[1] == (e(mu) ^ e(nu))[0, 1] == e(0) ^ e(1)
    assert (1j * e(mu)).conjugate() == cv.clifford_prime(1j * e(mu))
    assert e(mu).to("numeric") == cv.clifford_unit(mu, BILINEAR_FORM, backend="numeric")


def test_symbols_in_a_family():
    family = s**2 * units([s, 1])
    assert family.diff(s).simplify().subs(s, 3)[0] == 6 * units([3, 1])[0]


def test_families_print(e):
    assert repr(e(mu) * e(nu.toggle_variance())) == "e~mu*e.nu"
    assert repr(2 * e(mu)) == "{mu=0: 2*e0; mu=1: 2*e1; mu=2: 2*e2}"
    assert cv.latex(e(mu) * e(nu)) == r"\clifford[0]{e}^{{\mu} } \clifford[0]{e}^{{\nu} }"


@pytest.mark.parametrize(
    ("call", "kind", "message"),
    [
        (lambda e: cv.idx("mu", s), TypeError, "can be symbolic"),
        (lambda e: cv.idx("i", 2).toggle_variance(), TypeError, "varidx"),
        (lambda e: e[2], IndexError, "from 0 to 1"),
        (lambda e: e.subs(cv.varidx("mu", 2), cv.idx("nu", 3)), ValueError, "dimension 2"),
        (lambda e: e * units([1, 1, 1], e[0].backend, rl=1), ValueError, "dimension 2"),
    ],
)
def test_bad_input_is_refused(call, kind, message, backend):
    e = units([1, 1], backend)
    with refused(kind, message):
        call(e)
