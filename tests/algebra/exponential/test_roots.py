"""Square roots and real powers, against matrices, clifford and kingdon."""

import math
from itertools import combinations

import clifford
import numpy as np
import pytest
import scipy.linalg
import sympy as sp
from numpy.testing import assert_allclose

import cayleyviz as cv
from tests.algebra.support import OBLIQUE_PGA, PGA, bivector, dense
from tests.support import refused, t, units

METRICS = [
    [1, 1],
    [1, 1, 1],
    PGA,
    [1, 1, 1, 1],
    [1, -1, -1, -1],
    [1, 1, -1, -1],
    OBLIQUE_PGA,
    [1] * 5,
]


def matrix_of(x, e):
    """Left multiplication by x. Its functions are those of x, and its first column is x."""
    words = [w for k in range(len(e) + 1) for w in combinations(range(len(e)), k)]
    columns = [math.prod((e[i] for i in word), start=x).coefficients() for word in words]
    return np.array([[column.get(word, 0) for column in columns] for word in words])


@pytest.mark.filterwarnings("ignore:logm result may be inaccurate")
@pytest.mark.parametrize("metric", METRICS, ids=str)
def test_roots_and_powers_are_those_of_matrices(metric, rng):
    e = list(units(metric, "numeric"))
    rotors = bivector(e, rng.normal(size=(10, 6))).exp()
    elements = rotors * 2 + 0.3 * bivector(e, rng.normal(size=(10, 6))) ** 2
    for xs in (rotors, elements, 2 + 0.2 * e[0] + 0.1 * rotors):
        for x, root, power in zip(xs, xs.sqrt(), xs**0.3j, strict=True):
            matrix = matrix_of(x, e)
            values = np.linalg.eigvals(matrix)
            if np.any((abs(values.imag) < 1e-6) & (values.real < 0)):
                assert np.isnan(list(root.coefficients().values())).all()
                continue
            expected = scipy.linalg.sqrtm(matrix)[:, 0]
            assert matrix_of(root, e)[:, 0] == pytest.approx(expected, abs=1e-9)
            assert x.sqrt().isclose(root, 1e-12)
            expected = scipy.linalg.expm(0.3j * scipy.linalg.logm(matrix))[:, 0]
            assert matrix_of(power, e)[:, 0] == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("angle", [0, 1e-200, 1e-9, 1, math.pi - 1e-3, math.pi - 1e-8])
@pytest.mark.parametrize("pitch", [0, 3])
@pytest.mark.parametrize("part", [0.5, 0.3, -1.7])
def test_part_of_a_screw(angle, pitch, part):
    e0, e1, e2, e3 = units(PGA, "numeric")
    frame = (0.3 * e0 * e2 + 0.7 * e1 * e2 + e0 * e3).exp()

    def screw(s):
        turn = math.cos(s * angle) + math.sin(s * angle) * e0 * e1
        return frame * turn * (1 + s * pitch * e2 * e3) * ~frame

    # The axis of a rotor that is δ short of -1 is only known to 1e-16 / δ, and a screw's to less.
    short = math.pi - angle
    allowed = 1e-14 / min(short, 1) ** (2 if pitch else 1)
    if allowed < 1e-3:
        assert (screw(1) ** part).isclose(screw(part), allowed)
    assert (screw(1).sqrt() ** 2).isclose(screw(1), 1e-14 / min(short, 1))


@pytest.mark.parametrize("angles", [(1, 2), (3.1, 1e-9), (3, -3), (2, 2), (1.5, 1.64159)])
def test_two_angles_in_four_dimensions(angles):
    e0, e1, e2, e3 = units([1, 1, 1, 1], "numeric")
    # The rotor's eigenvalues have the sum and the difference of its two angles.
    first, second = (angles[0] + angles[1]) / 2, (angles[0] - angles[1]) / 2
    generator = first * e0 * e1 + second * e2 * e3
    for part in (0.5, 0.3):
        assert (generator.exp() ** part).isclose((part * generator).exp(), 1e-12)
    assert (1 + generator.exp()).to_rotor().isclose((generator / 2).exp(), 1e-11)


def test_the_log_of_a_rotor_may_have_grade_six():
    e = list(units([1] * 6, "numeric"))
    rotor = (1.2 * (e[0] * e[1] + e[2] * e[3] + e[4] * e[5])).exp()
    assert abs(rotor.log().grade(6)) == pytest.approx(math.pi / 2)
    assert (rotor.sqrt() ** 2).isclose(rotor)


def test_exact_roots_and_powers():
    e0, e1, e2, e3 = units(PGA)
    assert (3 + 4 * e0 * e1).sqrt() == 2 + e0 * e1 == (3 + 4 * e0 * e1) ** 0.5
    assert (e0 * e1) ** t == (t * sp.pi / 2 * e0 * e1).exp()
    assert (1 + t * e0 * e3).sqrt() == 1 + t / 2 * e0 * e3
    motor = (sp.pi / 3 * e0 * e1 + e2 * e3).exp()
    assert motor.sqrt() == (sp.pi / 6 * e0 * e1 + e2 * e3 / 2).exp() == (1 + motor).to_rotor()
    rotor = (1 + t * e0 * e1 + e2 * e3).to_rotor()
    assert rotor * ~rotor == 1
    assert ((2j + e0).sqrt() ** 2).isclose(2j + e0)


def test_no_principal_value(backend):
    e0, e1 = units([1, 1], backend)
    for attempt in (e0.sqrt, lambda: (e0 * e0 - 2) ** 0.3):
        with refused(ValueError, "principal"):
            attempt()
    with refused(ValueError, "principal"):
        (1 + e0).to_rotor()
    assert e0**2.0 == 1
    assert e0**-3.0 == e0
    with refused(TypeError, "scalar exponent"):
        e0**e1


def test_arrays_of_exponents():
    e0, e1 = units([1, 1], "numeric")
    assert list((2 * e0) ** np.array([-1, 0, 2])) == [e0 / 2, 1, 4]
    times = np.linspace(0, 1, 5)
    assert ((e0 * e1) ** times).isclose((times * math.pi / 2 * e0 * e1).exp())


def test_agreement_with_clifford(rng):
    layout, _ = clifford.Cl(4, 1)
    native = layout.randomMV(rng=rng)
    assert abs(cv.from_native(native)) == pytest.approx(abs(native))
    assert round(cv.from_native(native), 2) == cv.from_native(
        layout.MultiVector(native.value.round(2))
    )


def test_agreement_with_kingdon(rng):
    kingdon = pytest.importorskip("kingdon")
    e = list(units([0, 1, 1, 1], "numeric"))

    def theirs(x):
        terms = {sum(1 << i for i in word): y for word, y in x.coefficients().items()}
        return kingdon.Algebra(3, 0, 1).multivector(keys=tuple(terms), values=list(terms.values()))

    def ours(x):
        words = ((y, (e[i] for i in range(4) if key >> i & 1)) for key, y in x.items())
        return sum(math.prod(word, start=y * e[1] ** 0) for y, word in words)

    x = 2 + bivector(e, rng.normal(size=6)) + math.prod(e)
    assert x.to_rotor().isclose(ours(theirs(x).normalized()))
    simple = (0.7 * e[1] * e[2] + e[0] * e[1]).exp()
    assert simple.sqrt().isclose(ours(theirs(simple).sqrt()))


@pytest.mark.parametrize("length", [1e-6, 1e6])
def test_the_root_of_a_screw_whatever_the_length_of_the_units(length):
    e0, e1, e2, e3 = units([0, length**2, length**2, length**2], "numeric")
    screw = 1 + e1 * e2 / length**2 + e0 * e3 / length
    square = (screw.sqrt() ** 2).coefficients()
    assert square[(0, 3)] * length == pytest.approx(1, rel=1e-14)
    assert abs(square.get((0, 1, 2, 3), 0)) * length**3 < 1e-15


def test_no_false_root_where_an_eigenvalue_is_negative(rng):
    """Small integers often give a repeated eigenvalue, on which the iteration wanders."""
    metric = [1, 1, 1, -1]
    x = dense(metric, rng.integers(-1, 2, (16, 1500)) * (rng.random((16, 1500)) < 0.35))
    root = x.sqrt()
    has_root = ~np.isnan(abs(root))
    assert 100 < has_root.sum() < 1000
    assert (root * root)[has_root].isclose(x[has_root], atol=1e-9)


def test_an_array_of_scalars_of_which_some_have_no_root():
    e0, _ = units([1, 1], "numeric")
    roots = (np.array([4, -1, 2j]) * e0 * e0).sqrt()
    assert_allclose(roots.coefficients()[()], [2, math.nan, 1 + 1j], rtol=1e-15)
    rotors = (np.array([3.0, 0.0]) * e0).to_rotor()
    assert_allclose(rotors.coefficients()[(0,)], [1, math.nan], rtol=1e-15)
