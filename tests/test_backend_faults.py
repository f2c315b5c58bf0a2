"""What goes wrong in clifford or galgebra, and must go right here."""

import copy
import itertools
import pickle

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from cayleyviz.backends import layouts
from tests.support import refused, run_python, units


@pytest.mark.parametrize("square", [0.5, 0.1, -2.5, 1e-30, 3])
def test_a_diagonal_metric_adds_no_rounding(square, backend):
    e0, _ = units([square, 1], backend)
    assert e0 * e0 == square


@pytest.mark.parametrize("metric", [[[0, 1], [1, 0]], [[1, 2], [0, 1]]])
def test_oblique_and_non_symmetric_metrics(metric, backend):
    e0, e1 = units(metric, backend)
    assert e0 * e1 + e1 * e0 == 2


@pytest.mark.parametrize("size", [1e-200, 1e-7, 1.2e-6, 1, 1e200])
@pytest.mark.parametrize("metric", [[1, 1, 1], [[1, 2, 0], [0, -1, 1], [0, 0, 0]]])
def test_inverses_scale_with_their_input(size, metric, backend):
    e0, e1, e2 = units(metric, backend)
    for x in (e0, 1 + 0.3 * e0, 3 + e0 + e1 * e2 / 2):
        assert (size * x * cv.clifford_inverse(size * x)).isclose(1, rtol=1e-14)


def test_a_huge_nilpotent_part_does_not_hide_the_inverse(backend):
    _, e1 = units([-1, 0], backend)
    assert cv.clifford_inverse(1 + 1e200 * e1) == 1 - 1e200 * e1


@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_norms_scale_with_their_input(size, backend):
    e0, e1 = units([-1, -1], backend)
    assert float(cv.clifford_norm(size * (3 * e0 + 4 * e1))) == pytest.approx(5 * size, 1e-15, 0)


def test_small_is_not_zero(backend):
    e0, _ = units([1, 1], backend)
    assert 1e-13 * e0 != 0
    assert not (1e-13 * e0).isclose(2e-13 * e0)
    assert (1e-300 * e0).coefficients().keys() == {(0,)}


def test_integers_do_not_overflow(backend):
    e0, _ = units([1, 1], backend)
    assert (np.int64(10**10) * e0) ** 2 == 10**20


def test_integer_arrays_do_not_overflow():
    e0, _ = units([1, 1], "numeric")
    assert (np.array([10**10]) * e0) ** 2 == 1e20


def test_negative_powers(backend):
    e0, _ = units([1, 1], backend)
    assert (2 * e0) ** -1 == e0 / 2
    assert (2 * e0) ** -3 == e0 / 8
    assert (2 * e0) ** 0 == 1


def test_sympy_numbers_on_either_side(backend):
    e0, _ = units([1, 1], backend)
    assert sp.Rational(1, 2) * e0 == e0 * sp.Rational(1, 2) == 0.5 * e0


def test_inverse_of_a_paravector(backend):
    e0, _ = units([1, 1], backend)
    assert cv.clifford_inverse(2 + e0) == (2 - e0) / 3


def test_zero_divisors_have_no_inverse(backend):
    e0, e1, e2, e3 = units([1, 1, -1, 0], backend)
    null = 0.3 * e0 + 0.4 * e1 + 0.5 * e2  # its square is rounding noise in floats
    for x in (e3, 1 + e0, 0 * e0, null, (1 + e0) * (2 + e1 * e2 + 0.7 * e3 + 0.1 * e1)):
        with refused(ZeroDivisionError, "invertible"):
            cv.clifford_inverse(x)


def test_one_unit_and_bare_scalars(backend):
    (e0,) = units([2], backend)
    assert (e0**0 * e0) * e0 == 2
    assert cv.from_native(e0.native * e0.native).isclose(2, 1e-15)  # clifford holds √2


def test_equal_algebras_mix_after_pickle_and_deepcopy(backend):
    x = 1 + units([-1, 0], backend)[0]
    other = units([-1, 0], backend)[0]
    assert pickle.loads(pickle.dumps(x)) + copy.deepcopy(x) - 2 * other == 2


def test_galgebra_is_silent_and_leaves_print_and_repr_alone():
    output = run_python(
        "-c",
        """
import builtins, sympy, cayleyviz as cv
before = builtins.print, sympy.Basic.__repr__, sympy.Matrix.__repr__
e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[-1, 0], [0, 0]])
native = (e0 * e1).native
assert before == (builtins.print, sympy.Basic.__repr__, sympy.Matrix.__repr__)
print(native)
""",
    )
    assert output == "e0^e1\n"


def test_small_calls_compile_nothing():
    output = run_python(
        "-c",
        """
import cayleyviz as cv, numpy as np, sys
from numba.core import event
with event.install_recorder("numba:compile") as compiled:
    e0, e1 = cv.Plane("hyperbolic").units
    (2 + e0 + e0 * e1) ** -1
    cv.Plane("elliptic").cayley()(np.ones((10_000, 2)))
print(len(compiled.buffer), "sympy" in sys.modules)
""",
    )
    assert output == "0 False\n"


def test_interpreted_tables_are_cliffords_compiled_ones():
    for signature in [*itertools.product([-1, 0, 1], repeat=3), (1, -1, 0, 1, -1)]:
        layout, ours = layouts.make_layout(signature), layouts.blade_table(signature)
        blades, theirs = layouts.blades_of_layout(layout), layout.gmt.todense()
        for (i, left), (k, right) in itertools.product(enumerate(blades), repeat=2):
            product, sign = ours(left, right)
            assert theirs[i, :, k].tolist() == [sign * (blade == product) for blade in blades]
