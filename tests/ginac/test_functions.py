"""GiNaC's functions of one Clifford expression."""

from fractions import Fraction

import numpy as np
import sympy as sp

import cayleyviz as cv
from tests.support import refused, s, units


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


def test_involutions_go_entry_by_entry(backend):
    e0, e1 = units([1, 1], backend)
    assert cv.clifford_prime([[1, e0], (e0 * e1, s)]) == [[1, -e0], (e0 * e1, s)]
    assert cv.clifford_bar(np.array([[e0 * e1, 2]], dtype=object)).tolist() == [[e1 * e0, 2]]
    assert cv.clifford_star(sp.eye(2)) == sp.eye(2)
    assert cv.canonicalize_clifford([e1 * e0]) == [-e0 * e1]


def test_functions_of_bare_scalars():
    assert cv.clifford_inverse(3) == Fraction(1, 3)
    assert cv.clifford_norm(-2 * cv.dirac_ONE()) == 2
    assert cv.clifford_inverse(s * cv.dirac_ONE()) == 1 / s
