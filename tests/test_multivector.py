from fractions import Fraction

import numpy as np
import pytest
import sympy as sp
from numpy.testing import assert_allclose, assert_array_equal

import cayleyviz as cv
from tests.support import refused, s, t, units

OBLIQUE = [[2, 1, 0], [3, -1, 1], [0, 0, 0]]


def test_numbers_on_either_side(backend):
    e0, e1 = units([1, -1], backend)
    assert (1 - e0) + (e0 - 3) == -2
    assert 2 / e1 == -2 * e1
    assert (e0 * e1) / e1 == +e0
    assert 2 ^ e0 == e0 ^ 2 == 2 * e0
    assert e0 != "e0"


def test_exact_input_stays_exact():
    e0, e1 = units([Fraction(1, 3), sp.sqrt(2)])
    x = (e0 + e1 / 3) ** 2 + 0.1 * e0
    assert x.coefficients() == {(): sp.Rational(1, 3) + sp.sqrt(2) / 9, (0,): sp.Rational(1, 10)}


def test_hidden_zeros_are_left_out():
    e0, e1 = units([1, 1])
    x = (sp.sin(2 * t) - 2 * sp.sin(t) * sp.cos(t)) * e0 + (1 / (s + 1) + s / (s + 1)) * e1
    assert x.coefficients() == {(1,): 1}
    assert ((sp.sqrt(3 + 2 * sp.sqrt(2)) - 1 - sp.sqrt(2)) * e0).coefficients() == {}
    assert (sp.Abs(s) - s) * e0 != 0
    assert (sp.exp(sp.Rational(1, 10**40)) - 1) * e0 != 0


def test_symbolic_inverse_is_in_lowest_terms():
    e0, e1, e2 = units([1, s, -1])
    x = t + e0 + e1 * e2
    assert (x * x**-1).coefficients() == {(): 1}


def test_substituting_into_the_metric_gives_the_degenerate_algebra():
    e0, e1 = units([-1, s])
    f0, f1 = units([-1, 0])
    assert ((2 + e0 + e1) ** -1).subs(s, 0) == (2 + f0 + f1) ** -1
    assert e1.subs({s: 0}) * f1 == 0
    assert e1.subs("s", 0) == e1.subs([(s, 0)]) == e1.subs(sp.Eq(s, 0)) == f1
    with refused(ZeroDivisionError, "divides by zero"):
        (e1**-1).subs(s, 0)


def test_diff_and_simplify():
    e0, e1 = units([1, 1])
    x = t**3 * e0 + sp.tan(t) * sp.cos(t) * e1
    assert x.diff(t, 2) == x.diff("t").diff(t) == 6 * t * e0 - sp.sin(t) * e1
    assert x.simplify().coefficients()[(1,)] == sp.sin(t)


def test_complex_coefficients(backend):
    e0, e1 = units([-1, 3], backend)
    x = 1j * e0 * e1
    assert x.conjugate() == -1j * e1 * e0
    assert cv.clifford_star(x) == 1j * e1 * e0
    assert complex(cv.clifford_norm(1j * e0)) == 1j
    assert ((1 + 2j + x + e0) ** -1 * (1 + 2j + x + e0)).isclose(1)


def test_grades_in_an_oblique_metric_are_those_of_wedge_blades(backend):
    e0, e1, _ = units(OBLIQUE, backend)
    assert (e0 * e1).grade(0) == 2
    assert (e0 * e1).grade(2) == e0 ^ e1 == (e0 * e1 - e1 * e0) / 2


def test_metric_is_kept_as_given(backend):
    e = units([[1, 2], [-2, 3]], backend)
    assert e.get_metric().tolist() == e[0].get_metric().tolist() == [[1, 2], [-2, 3]]
    assert (e.get_metric(0, 1), e.get_metric(0, 1, symmetrised=True)) == (2, 0)
    assert e.is_anticommuting()
    oblique = cv.clifford_unit(0, OBLIQUE, anticommuting=True, backend=backend)
    assert not oblique.is_anticommuting()


@pytest.mark.parametrize(
    "metric", [np.diag([1, -1]), sp.diag(1, -1), ((1, 0), (0, -1)), cv.minkmetric()], ids=repr
)
def test_ways_to_give_a_metric(metric, backend):
    assert cv.clifford_unit(cv.idx(1, 2), metric, backend=backend) == units([1, -1], backend)[1]


def test_arrays_broadcast_as_one_multivector():
    e0, e1 = units([-1, 1], "numeric")
    a, b = np.array([1.0, 2.0, 3.0]), np.array([[0], [2]])
    x = a * e0 + e1 * b
    assert_array_equal((x * x).coefficients()[()], b**2 - a**2)
    inverse = cv.clifford_inverse(x).coefficients()[(0,)]
    assert_allclose(inverse, [[-1, -1 / 2, -1 / 3], [1 / 3, np.nan, -3 / 5]])


def test_general_inverse_of_arrays_is_nan_only_where_singular():
    e0, e1, e2 = units([1, 1, 1], "numeric")
    x = (np.array([1.0, 2.0, np.nan]) + e0) * (2 + e1 * e2 * e0)
    assert_allclose((x * x**-1).coefficients()[()], [np.nan, 1, np.nan])


def test_arrays_are_not_shared_with_the_caller():
    a = np.ones(2)
    x = cv.lst_to_clifford([a, a], units([1, 1], "numeric"))
    a[:] = 5
    x.coefficients()[(0,)][:] = 7
    assert_array_equal(x.coefficients()[(0,)], [1, 1])


def test_lists_and_vectors(backend):
    e = units(OBLIQUE, backend)
    x = cv.lst_to_clifford([5, 1, 0, 3], cv.idx("i", 3), OBLIQUE, backend=backend)
    assert x == 5 + e[0] + 3 * e[2] == 5 + cv.lst_to_clifford(sp.Matrix([1, 0, 3]), e)
    for algebraic in (True, False):
        assert cv.clifford_to_lst(x, e, algebraic) == [5, 1, 0, 3]
        assert cv.clifford_to_lst(x - 5, e, algebraic) == [1, 0, 3]
    assert cv.clifford_to_lst(0, e) == [0, 0, 0]
    assert cv.clifford_to_lst(2 * cv.dirac_ONE(), list(e)) == [2, 0, 0, 0]


def test_residue_is_neither_an_error_nor_a_scalar(rng):
    e = units([1, -1, 0.3, 2], "numeric")
    for size in (1e-150, 1, 1e150):
        a, b, c, v = (cv.lst_to_clifford(row, e) for row in rng.normal(size=(4, 4)))
        image = a * b * c * (size * v) / (a * b * c) + size * (0.1 + 0.2 - 0.3)
        assert len(cv.clifford_to_lst(image, e)) == 4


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


@pytest.mark.parametrize(
    "metric", [[1, -1, 0], [0.5, -4, 0], OBLIQUE, [[1, 1, 0], [1, 1, 0], [0, 0, 2]]]
)
def test_native_values_multiply_as_ours_do(metric, backend):
    e0, e1, e2 = units(metric, backend, rl=2)
    x, y = 1 + e0 * e1 + 3 * e2, e1 - e0 * e1 * e2
    package = {"numeric": "clifford", "symbolic": "galgebra"}[backend]
    assert type(x.native).__module__.startswith(package)
    assert cv.from_native(x.native * y.native).isclose(x * y, 1e-14)
    assert cv.from_native(x.native + y.native).isclose(x + y, 1e-14)


def test_from_the_users_own_algebras():
    f1, f2 = (
        cv.clifford_unit(0, [[1]], backend="numeric")
        .native.layout.__class__([1, -1])
        .basis_vectors_lst
    )
    e0, e1 = units([1, -1], "numeric")
    assert cv.from_native(2 + (f2 ^ f1) + 3 * f2) == 2 + e1 * e0 + 3 * e1

    a, b = type(cv.clifford_unit(0, [[1]]).native.Ga)("a b", g=[[1, s], [s, 2]]).mv()
    e0, e1 = units([[1, s], [s, 2]], rl=1)
    assert cv.from_native(t * b * a, rl=1) == t * e1 * e0


def test_text_and_latex():
    e0, e1 = units([1, 1], rl=1)
    x = -2 + (s + 1) * e0 - e0 * e1
    assert repr(x) == "-2 + (s + 1)*e[1]0 - e[1]0*e[1]1"
    assert repr(0 * x) == "0"
    assert repr(0.5 * units([1], "numeric")[0] - 1) == "-1 + 0.5*e0"
    assert cv.latex(e0 / 2) == r"\frac{1}{2} \clifford[1]{e}^{{0} }"
    assert cv.latex(cv.clifford_unit(cv.idx("i", 1), [[1]])) == r"\clifford[0]{e}_{{i} }"
    assert cv.latex(cv.dirac_ONE(2)) == r"\clifford[2]{\mathbf{1}}"
    assert cv.latex([[1, s], [0, t]]) == r"\begin{pmatrix} 1 & s \\ 0 & t \end{pmatrix}"


def test_notebook_latex_needs_no_macro():
    from matplotlib.mathtext import MathTextParser

    e = units([1, 1], rl=1)
    for value in (e, (s + 1) * e[0] * units([1])[0] - 2, 1e-20j * units([1], "numeric")[0]):
        assert MathTextParser("path").parse(value._repr_latex_()).width > 0


@pytest.mark.parametrize(
    "zero",
    [
        1 + sp.exp(2 * sp.pi * sp.I / 3) + sp.exp(-2 * sp.pi * sp.I / 3),
        sp.atan(sp.S.Half) + sp.atan(sp.Rational(1, 3)) - sp.pi / 4,
        sp.cos(sp.pi / 7) - sp.cos(2 * sp.pi / 7) + sp.cos(3 * sp.pi / 7) - sp.S.Half,
    ],
)
def test_a_constant_that_is_zero_in_disguise_has_no_inverse(zero):
    e0 = units([1])[0]
    with refused(ZeroDivisionError, "zero"):
        cv.clifford_inverse(zero * e0)
    assert (zero + sp.Rational(1, 10**300)) * e0 != 0


def test_substitutions_are_simultaneous():
    e0, e1 = units([1, 1])
    assert (s * e0 + t * e1).subs({s: t, t: s}) == t * e0 + s * e1


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_a_non_finite_term_is_no_residue(value):
    e = units([1, 1], "numeric")
    with refused(ValueError, "expected a vector"):
        cv.clifford_to_lst(e[0] + value * e[0] * e[1], e)
    with refused(ValueError, "expected no unit"):
        cv.remove_dirac_ONE(value * e[0])
    with refused(ValueError, "finite entries"):
        cv.clifford_moebius_map(1, value, 0, 1, [1, 2], e)


def test_arrays_of_zeros_keep_their_shape():
    e = units([1, 1], "numeric")
    zeros = np.zeros((3, 1)) * e[0]
    assert_array_equal((1 / zeros).coefficients()[(0,)], [[np.nan]] * 3)
    assert cv.clifford_to_lst(zeros, e)[0].shape == (3, 1)
    assert cv.clifford_moebius_map(1, zeros, 0, 1, np.ones((4, 2)), e).shape == (3, 4, 2)


def test_the_norm_of_a_negative_square_is_on_one_branch():
    assert_array_equal(cv.clifford_norm(np.array([2 + 0j, -2 + 0j]) * units([1], "numeric")[0]), 2j)


def test_native_keeps_the_rank_of_a_badly_scaled_metric():
    _, e1, e2 = units([[1e20, 0, 0], [0, 0, 1], [0, 1, 0]], "numeric")
    assert cv.from_native(e1.native * e2.native + e2.native * e1.native).isclose(2)
