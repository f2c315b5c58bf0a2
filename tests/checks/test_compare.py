"""`compare_backends` passes what is the same, and nothing else."""

import math
import pickle

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.support import units


def compare(make, numeric, symbolic, **options):
    """Give `make` the backend and that backend's own argument."""
    arguments = {"numeric": numeric, "symbolic": symbolic}
    return cv.compare_backends(lambda name: make(name, arguments[name]), **options)


def power(g, n):
    return g if n == 1 else g @ power(g, n - 1)


def cycle(geometry):
    return lambda name, coefficients: cv.Plane(geometry, name).cycle(*coefficients)


def far_circle(name, r):
    points = [(1e6 + r, 1e6), (1e6, 1e6 + r), (1e6 - r, 1e6)]
    return cv.Plane("elliptic", name).cycle_through(*points)


def family(name, index):
    return cv.clifford_unit(index, [[1, 2], [0, 3]], backend=name)


def test_compare_a_function_and_find_the_difference():
    def compute(backend):
        e0, e1 = units([1, 2], backend)
        slip = 1e-6 * (backend == "numeric")
        return {"fine": [1, np.ones(3)], "off": (2 + e0) ** -1 + e0 * e1 * slip}

    result = cv.compare_backends(compute)
    assert (bool(result), result.where, result.numeric) == (False, ("off", (0, 1)), 1e-6)
    assert "DISAGREE" in str(result)
    assert cv.compare_backends(compute, rtol=1e-5)


def test_compare_is_relative_and_strict_about_shapes_and_poles():
    def pair(numeric, symbolic):
        return cv.compare_backends({"numeric": numeric, "symbolic": symbolic}.get)

    assert not pair(1e-30, 2e-30)
    assert not pair([1, 0], [1])
    assert not pair(np.ones(2), np.ones(1))
    assert not pair([1, np.nan], [1, 1e300])
    assert pair(np.eye(2), np.tri(2)).where == (1, 0)
    assert cv.compare_backends(lambda name: units([0], name)[0] ** -1).poles == 1


def test_compare_a_map_on_points(plane, rng):
    points = np.vstack([rng.normal(size=(50, 2)), [[-1.6, 0]]])
    result = cv.compare_backends(plane.sl2([[2, 3], [5, 8]]), points)
    assert (result.ok, result.compared, result.poles) == (True, 51, 1)

    def differs(name):
        return cv.Plane(plane.sigma, name).subgroup("A", 1e-6 * (name == "numeric"))

    assert not cv.compare_backends(differs, points)


def test_one_pole_hides_no_other_value():
    def curvature(name):
        sign = 1 if name == "numeric" else -1
        return lambda points: sign * cv.Plane("elliptic", name).curvature("K", points)

    result = cv.compare_backends(curvature, [[0, 1], [0, 2], [0, 3]])
    assert (result.ok, result.compared, result.poles) == (False, 3, 1)


def test_a_float_quarter_turn_is_a_pole_on_both_backends():
    result = cv.compare_backends(lambda name: cv.Plane(-1, name).subgroup("K", np.pi / 2), [[0, 0]])
    assert (result.ok, result.poles) == (True, 1)


DIFFERENT = {
    "labels": (lambda b, rl: units([1, 1], b, rl=rl)[0], 0, 1),
    "metrics": (lambda b, square: units([1, square], b)[0], 1, -1),
    "small metrics": (lambda b, square: units([1, square], b)[1], 1e-30, 2e-30),
    "dimensions": (lambda b, n: units([1] * n, b)[0], 2, 3),
    "planes of cycles": (lambda b, sigma: cv.Plane(sigma, b).cycle(0, 1, 2, 3), -1, 1),
    "planes of maps": (lambda b, sigma: cv.Plane(sigma, b).subgroup("N", 1), -1, 1),
    "radii far away": (far_circle, 1, 2),
    "centres far away": (cycle(-1), (1, 1e6, 0, 1e12 - 1), (1, 1e6, 1, 1e12)),
    "tiny circles": (cycle(-1), (1, 0, 0, -1e-40), (1, 0, 0, -4e-40)),
    "conjugate hyperbolas": (cycle(1), (1, 1e6, 0, 1e12 - 1), (1, 1e6, 0, 1e12 + 1)),
    "parabolas far away": (cycle(0), (1, 1e12, 1, 1e24), (1, 1e12, 2, 1e24)),
    "lines far away": (cycle(-1), (0, 1, 0, 1e12), (0, 1, 1e-3, 1e12)),
    "lines across": (cycle(-1), (0, 1, 0, 0), (0, 0, 1, 0)),
    "maps": (lambda b, t: cv.Plane(0, b).subgroup("K", t), 0.3, 0.3000001),
    "long words": (lambda b, n: power(cv.Plane(-1, b).sl2([[2, 1], [1, 1]]), n), 13, 14),
    "long flows": (lambda b, t: cv.Plane(-1, b).subgroup("A", t), 400, 401),
    "long flows back": (lambda b, t: cv.Plane(0, b).subgroup("A", t), -400, -401),
    "small entries": (lambda b, c: cv.Plane(-1, b).sl2([[1, 1e12], [c, 1]]), 0, 1e-13),
    "arrays of maps": (lambda b, t: cv.Plane(1, b).subgroup("A", np.array(t)), [1, 2], [1, 3]),
    "index names": (family, cv.idx("i", 2), cv.idx("j", 2)),
    "variances": (family, cv.varidx("i", 2), cv.varidx("i", 2).toggle_variance()),
    "members": (lambda b, k: family(b, cv.idx("i", 2)) * family(b, cv.idx("j", 2)) + k, 0, 1e-6),
    "words": (lambda b, m: cv.Plane(-1, b).cycle(1, 0, 0, m).kind, -1, 0),
    "sorts": (lambda b, k: [units([1], b)[0], cv.Plane(-1, b).cayley()][k], 0, 1),
    "poles": (lambda b, square: units([square], b)[0] ** -1, 0, 1),
}


@pytest.mark.parametrize(("make", "first", "second"), DIFFERENT.values(), ids=DIFFERENT)
def test_what_differs_fails_and_what_is_the_same_passes(make, first, second):
    assert not compare(make, first, second)
    assert not compare(make, second, first)
    assert compare(make, first, first)
    assert compare(make, second, second)


def test_cycles_and_maps_agree_up_to_a_factor(plane):
    for coefficients in np.array([(1, 0, 2, 1), (0, 1, -1, 3), (1, 0, 0, 1), (0, 0, 0, 1)]):
        assert compare(cycle(plane.sigma), coefficients, -2 * coefficients)
    matrix = np.array([[3, -3], [1, 2]])
    assert compare(lambda b, m: cv.Plane(plane.sigma, b).sl2(m), matrix, -7 * matrix)


def test_residue_is_no_disagreement():
    def product(name):
        (e0,), (f0,) = units([1], name), units([1], name, rl=1)
        return e0 + 0.1 * f0 + 0.2 * f0 - 0.3 * f0

    def there_and_back(name):
        plane = cv.Plane("elliptic", name)
        return plane.subgroup("K", 0.1) @ plane.subgroup("K", 0.2) @ plane.subgroup("K", -0.3)

    assert product("numeric") != product("symbolic").to("numeric")
    assert cv.compare_backends(product)
    assert cv.compare_backends(there_and_back)


def test_only_our_own_error_is_a_pole():
    with pytest.raises(ZeroDivisionError):
        cv.compare_backends(lambda name: 1 / 0)
    result = cv.compare_backends(lambda name: [1, units([0], name)[0] ** -1])
    assert (result.ok, result.poles) == (True, 1)
    assert "nothing else was compared" in str(result)
    assert "nothing else" not in str(cv.compare_backends(lambda name: [1, np.nan]))


def test_comparisons_pickle_as_plain_data_and_released_ones_open():
    result = compare(lambda b, k: [k * units([1, 1], b)[1]], 2, 1)
    assert result.__getstate__()["version"] == 1
    assert b"_Word" not in pickle.dumps(result)
    released = (
        b"\x80\x04\x95\xac\x00\x00\x00\x00\x00\x00\x00\x8c\x18cayleyviz.checks.compare\x94\x8c\n"
        b"Comparison\x94\x93\x94)\x81\x94}\x94(\x8c\x02ok\x94\x89\x8c\x08compared\x94K\x02\x8c\x05"
        b"poles\x94K\x00\x8c\tdeviation\x94G?\xe0\x00\x00\x00\x00\x00\x00\x8c\x05where\x94K\x00h\x00"
        b"\x8c\x05_Word\x94\x93\x94K\x01\x85\x94\x85\x94\x81\x94\x86\x94\x8c\x07numeric\x94G@\x00"
        b"\x00\x00\x00\x00\x00\x00\x8c\x08symbolic\x94G?\xf0\x00\x00\x00\x00\x00\x00ub."
    )
    assert pickle.loads(released) == pickle.loads(pickle.dumps(result)) == result


@pytest.mark.parametrize("size", [1, 1e15])
@pytest.mark.parametrize(("error", "agree"), [(1e-3, False), (1e-14, True)])
def test_a_long_unit_hides_no_difference(size, error, agree):
    def compute(backend):
        (e0,) = units([[size**2]], backend)
        return np.array([1 + (error if backend == "numeric" else 0) * e0 / size])

    assert cv.compare_backends(compute).ok is agree


def test_a_comparison_names_rounding_as_the_cause():
    def turned(angle):
        return lambda name: cv.Plane("elliptic", name).subgroup("K", angle)([0, 0])

    assert "pass scale=1" in str(cv.compare_backends(turned(math.pi)))
    assert cv.compare_backends(turned(math.pi), scale=1)
    assert "sympy.pi" in str(cv.compare_backends(turned(math.pi / 2)))
    assert cv.compare_backends(turned(sp.pi / 2)).poles == 1
    assert "rounding" not in str(cv.compare_backends(lambda name: len(name)))


def test_curves_are_compared(geometry):
    def orbit(gap):
        def trace(name):
            start = 0.3, 0.5 + gap * (name == "numeric")
            return cv.Plane(geometry, name).orbit([[0.3, 1], [2, -0.3]], start, "cayley")

        return trace

    assert cv.compare_backends(orbit(0)).compared > 50
    assert cv.compare_backends(orbit(0))
    assert not cv.compare_backends(orbit(1e-7))
