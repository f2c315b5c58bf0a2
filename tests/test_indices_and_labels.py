import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.support import refused, s, units

B = [[2, 1, 0], [3, 5, -1], [0, 4, 0]]
mu, nu, rho = (cv.varidx(name, 3) for name in ("mu", "nu", "rho"))


@pytest.fixture
def e(backend):
    return lambda index: cv.clifford_unit(index, B, backend=backend)


def test_ways_to_pick_a_unit(e):
    family = e(mu)
    picks = [family[1], family.subs(mu, 1), family.subs(mu == 1), family.subs({mu: cv.idx(1, 3)})]
    assert picks == [list(family)[1]] * 4 == [e(1)] * 4


def test_a_repeated_index_is_summed(e):
    assert e(mu) * e(mu) == e(mu) * e(mu.toggle_variance()) == e(mu) ** 2 == np.trace(B)
    assert (e(mu) * e(nu)).subs(nu, mu) == np.trace(B)
    expected = [sum(e(i) * e(j) * e(i) for i in range(3)) for j in range(3)]
    assert list(e(mu) * e(nu) * e(mu)) == expected


def test_anticommutator_entry_by_entry(e):
    family = e(mu) * e(nu) + e(nu) * e(mu)
    assert [list(row) for row in family] == np.add(B, np.transpose(B)).tolist()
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
    assert e(mu).to("numeric") == cv.clifford_unit(mu, B, backend="numeric")


def test_symbols_in_a_family():
    family = s**2 * units([s, 1])
    assert family.diff(s).simplify().subs(s, 3)[0] == 6 * units([3, 1])[0]


def test_families_print(e):
    assert repr(e(mu) * e(nu.toggle_variance())) == "e~mu*e.nu"
    assert repr(2 * e(mu)) == "{mu=0: 2*e0; mu=1: 2*e1; mu=2: 2*e2}"
    assert cv.latex(e(mu) * e(nu)) == r"\clifford[0]{e}^{{\mu} } \clifford[0]{e}^{{\nu} }"


def test_index_equality():
    assert mu == cv.varidx(sp.Symbol("mu"), 3) == mu.toggle_variance().toggle_variance()
    assert mu != nu
    assert mu != mu.toggle_variance()


def test_labels_commute(backend):
    e0, e1 = units([-1, 0], backend)
    f0, f1, _ = units(B, backend, rl=3)
    assert e0 * f0 == f0 * e0
    assert (e0 + f0) ** 2 == 1 + 2 * e0 * f0
    assert (e0 * f1).coefficients() == {((0, 0), (3, 1)): 1}
    assert repr(e0 * f1) == "e0*e[3]1"
    assert cv.clifford_star(e0 * f0 * e1 * f1) == e1 * e0 * f1 * f0
    assert cv.clifford_prime(e0 * f0 + f1) == e0 * f0 - f1
    assert (e0 * f0 * f1).grade(1) == 2 * e0
    x = 3 + e0 * f0 + e1 + f1
    assert (x / x).isclose(1)


def test_coordinates_may_come_from_another_label(backend):
    e, f = units([1, 1], backend), units([-1], backend, rl=1)
    assert cv.clifford_to_lst(cv.lst_to_clifford([f[0], 2], e), e) == [f[0], 2]


def test_max_label_and_removal_as_in_ginac(backend):
    e0, f0 = units([2], backend)[0], units([3], backend, rl=1)[0]
    mixed = e0 * cv.dirac_ONE(3)
    assert [cv.clifford_max_label(x) for x in (s, f0 * f0, mixed, [e0, [f0]])] == [-1, 1, 3, 1]
    assert cv.clifford_max_label(mixed, ignore_ONE=True) == 0
    assert cv.clifford_max_label(cv.remove_dirac_ONE(mixed, 1)) == 0
    assert cv.remove_dirac_ONE(e0 * f0 * f0, 1) == 3 * e0
    scalar = cv.remove_dirac_ONE(e0 * e0 * f0 * f0)
    assert scalar == 6 if backend == "symbolic" else type(scalar) is float
    with refused(ValueError, "no unit with a label of 1 or more"):
        cv.remove_dirac_ONE(e0 + f0, 1)


def test_one_fits_either_backend(backend):
    e0 = units([1], backend)[0]
    assert (cv.dirac_ONE() / 4 + e0).backend == backend
    assert (cv.dirac_ONE() / 4 * e0).coefficients() == (e0 / 4).coefficients()
