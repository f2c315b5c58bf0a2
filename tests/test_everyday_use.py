"""Multivectors among NumPy's and SymPy's objects, in long arrays, and with rescaled units."""

import inspect
import operator
import tracemalloc

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from cayleyviz.algebra import blockwise
from tests.support import refused, units

EUCLID = [[1, 0], [0, 1]]
OBLIQUE = [[1, 1, 0], [0, 2, 1], [0, 0, -1]]


def test_an_expression_compares_with_a_multivector():
    e0, _ = units(EUCLID, "symbolic")
    t = sp.Symbol("t")
    assert t == t * e0 * e0
    assert sp.sin(t) != e0
    assert [t, sp.pi, e0].index(e0) == 2


def test_an_undefined_function_is_a_coefficient():
    e0, _ = units(EUCLID, "symbolic")
    t = sp.Symbol("t")
    f = sp.Function("f")(t)
    assert (f * e0 + f).diff(t).coefficients() == {(): f.diff(t), (0,): f.diff(t)}
    assert e0 * e0 * f == f


@pytest.mark.parametrize("name", ["add", "sub", "mul", "truediv", "xor", "or", "and"])
def test_an_object_array_changes_in_place(backend, name):
    e0, e1 = units(EUCLID, backend)
    matrix = same = np.array([[e0, 2], [e1, e0 * e1]])
    expected = [[getattr(operator, f"__{name}__")(x, e1) for x in row] for row in matrix]
    assert getattr(operator, f"i{name}")(matrix, e1) is same
    assert same.tolist() == expected


def test_an_array_of_floats_cannot_take_a_multivector_in_place():
    e0, _ = units(EUCLID, "numeric")
    array = np.ones(2)
    with pytest.raises(TypeError, match="cast"):
        array *= e0
    with pytest.raises(TypeError):
        np.median(array * e0)
    assert np.isnan((np.ma.array(array, mask=[0, 1]) * e0).coefficients()[0,]).tolist() == [0, 1]


def test_a_narrow_float_is_its_own_decimal():
    metric = np.array([[0.1, 0], [0, 0.3]], np.float32)
    for rows in (metric, list(metric)):
        e0, e1 = cv.clifford_unit(cv.idx("i", 2), rows)
        assert (e0 * e0, e1 * e1) == (sp.Rational(1, 10), sp.Rational(3, 10))
    assert str(np.float32(0.1) * e0) == "1/10*e0"


def test_a_width_pads_the_whole_element():
    e0, _ = units(EUCLID, "symbolic")
    assert f"{e0 / 3:>8}|{e0:.<4}|{1 + e0 / 4:+17.2f}" == "  1/3*e0|e0..|  +1.00 + 0.25*e0"


def test_a_trace_keeps_the_shape_of_its_momenta():
    assert cv.dirac_trace(cv.dirac_slash(np.ones((3, 4)), backend="numeric")).tolist() == [0] * 3


def test_a_lorentz_tensor_beside_it_does_not_lower_a_matrix():
    mu, nu, rho = (cv.varidx(name, 2) for name in ("mu", "nu", "rho"))
    family = cv.lorentz_g(mu, nu) * cv.clifford_unit(rho, [[1, 0], [0, 2]])
    assert family.get_metric(mu, nu.toggle_variance())[1, 1] == 2


def test_a_zero_divisor_stays_one_when_oblique_units_are_rescaled(rng):
    metric = np.array([[0, 0, 0, 1], [-1, 0, 2, -1], [1, -2, 0, 0], [0, 0, 0, -2]])
    for sizes in 10 ** rng.uniform(-8, 8, (20, 4)):
        rescaled = (metric * np.outer(sizes, sizes)).tolist()
        a, b, c, d = map(operator.truediv, units(rescaled, "numeric"), sizes)
        with refused(ZeroDivisionError, "invertible"):
            1 / (2 * b - 2 * d + 3 * a * b * c + 2 * a * c * d)


@pytest.mark.parametrize("metric", [OBLIQUE, [[1, 1, 0], [1, 2, 1], [0, 1, 0]], [[1, 1, 0]] * 3])
def test_products_in_clifford_survive_rescaled_oblique_units(metric, rng):
    def square(a, b, c):
        return (1 + a + 2 * b + 3 * c + a * c) ** 2

    expected = square(*units(metric, "symbolic")).coefficients()
    for sizes in 10 ** rng.uniform(-20, 20, (2, 3)):
        rescaled = units((metric * np.outer(sizes, sizes)).tolist(), "numeric")
        natives = [(unit / size).native for unit, size in zip(rescaled, sizes, strict=True)]
        found = cv.from_native(square(*natives)).coefficients()
        for word in found | expected:
            value = found.get(word, 0) * sizes[list(word)].prod()
            assert value == pytest.approx(float(expected.get(word, 0)), abs=1e-10)


def test_residue_in_a_null_basis_does_not_spoil_the_way_back():
    a, b, _ = units([[1e-17, 1, 0], [1, 0, 0], [0, 0, 9e16]], "numeric")
    assert cv.from_native((a + b).native).isclose(a + b, 1e-14)


@pytest.mark.parametrize("size", [1, 1e15])
@pytest.mark.parametrize(("error", "agree"), [(1e-3, False), (1e-14, True)])
def test_a_long_unit_hides_no_difference(size, error, agree):
    def compute(backend):
        (e0,) = units([[size**2]], backend)
        return np.array([1 + (error if backend == "numeric" else 0) * e0 / size])

    assert cv.compare_backends(compute).ok is agree


@pytest.mark.parametrize(
    "operation",
    [
        lambda x: x == x,
        lambda x: x.isclose(x),
        lambda x: x.grade(2),
        lambda x: x.grades(),
        lambda x: x + x,
        lambda x: x**3,
        lambda x: x.conjugate(),
        cv.clifford_bar,
        cv.clifford_norm,
        cv.dirac_trace,
    ],
)
def test_long_arrays_need_no_long_temporaries(operation, rng, monkeypatch):
    monkeypatch.setattr(blockwise, "MAX_NUMBERS", 2**13)
    e, rows = units(OBLIQUE, "numeric"), 40_000
    x = cv.lst_to_clifford(rng.normal(size=(rows, 3)), e) * (2 * e[0] + e[1] + e[2])
    tracemalloc.start()
    result = operation(x)
    kept, peak = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert peak - kept < 2.5 * 8 * rows  # x itself has four columns
    monkeypatch.undo()
    assert np.all(result == operation(x))


def test_a_multivector_can_be_inspected():
    assert "exp" in dict(inspect.getmembers(cv.clifford_unit(0, [[1]])))
