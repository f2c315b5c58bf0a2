"""Bad input gets one of our errors, at once, and the message says what was expected."""

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.support import refused, s, units

mu = cv.varidx("mu", 2)


@pytest.mark.parametrize(
    ("metric", "kind", "message"),
    [
        ([[1, 0], [0]], ValueError, "square"),
        ([[1, 0, 0], [0, 1, 0]], ValueError, "square"),
        ([1, 1], ValueError, "square"),
        ([], ValueError, "non-empty"),
        ([[1, 0], [0, np.nan]], ValueError, "finite"),
        ([[1, 0], [0, sp.oo]], ValueError, "finite"),
        (np.eye(11), ValueError, "from 1 to 10"),
        (cv.minkmetric(), ValueError, "dimension"),
        ("1 0, 0 1", TypeError, "square matrix"),
        ([["1", 0], [0, 1]], TypeError, "expected a number"),
        ([[None]], TypeError, "expected a number"),
    ],
)
def test_metrics(metric, kind, message, backend):
    with refused(kind, message):
        cv.clifford_unit(0, metric, backend=backend)


ALGEBRA = [
    (lambda e: cv.clifford_unit(cv.idx("i", 3), np.eye(2)), ValueError, "dimension 2"),
    (lambda e: cv.clifford_unit(2, np.eye(2)), ValueError, "from 0 to 1"),
    (lambda e: cv.clifford_unit("mu", np.eye(2)), TypeError, "an index or an integer"),
    (lambda e: cv.clifford_unit(0, np.eye(2), rl=-1), ValueError, "label"),
    (lambda e: cv.clifford_unit(0, np.eye(2), backend="fast"), ValueError, "numeric, symbolic"),
    (lambda e: cv.idx("mu", s), TypeError, "can be symbolic"),
    (lambda e: cv.idx("i", 2).toggle_variance(), TypeError, "varidx"),
    (lambda e: e[2], IndexError, "from 0 to 1"),
    (lambda e: e.subs(mu, cv.idx("nu", 3)), ValueError, "dimension 2"),
    (lambda e: e * units([1, 1, 1], e[0].backend, rl=1), ValueError, "dimension 2"),
    (lambda e: e[0].subs(s == 0), TypeError, r"subs\(s, 0\)"),
    (lambda e: e[0] + units([1, -1], e[0].backend)[0], ValueError, "one metric under the label 0"),
    (lambda e: e[0].to("numeric") * e[0].to("symbolic"), TypeError, r'\.to\("numeric"\)'),
    (lambda e: s * e[0].to("numeric"), TypeError, "symbolic"),
    (lambda e: (s * e[0].to("symbolic")).to("numeric"), TypeError, "substitute numbers"),
    (lambda e: np.ones(2) * e[0].to("symbolic"), TypeError, "numeric"),
    (
        lambda e: e[0].to("numeric") * np.ones(2) + np.ones(3) * e[0].to("numeric"),
        ValueError,
        "broadcast",
    ),
    (lambda e: (np.ones(2) * e[0].to("numeric")).native, ValueError, "single numbers"),
    (lambda e: e[0] ** "2", TypeError, "scalar exponent"),
    (lambda e: e[0] / 0, ZeroDivisionError, "zero"),
    (lambda e: cv.lst_to_clifford([1], e), ValueError, "expected 2 coordinates"),
    (lambda e: cv.lst_to_clifford([1, 2], 2 * e), ValueError, "units"),
    (lambda e: cv.clifford_to_lst(e[0] * e[1], e), ValueError, "expected a vector"),
    (
        lambda e: cv.clifford_norm((1 + e[0]) * units([1], e[0].backend, 1)[0] + 1),
        ValueError,
        "scalar",
    ),
    (lambda e: cv.clifford_moebius_map(np.eye(3), [1, 2], e), ValueError, "2×2"),
    (lambda e: cv.clifford_moebius_map(np.eye(2), [1, 2, 3, 4], e), ValueError, "coordinates"),
    (lambda e: cv.clifford_moebius_map(np.eye(2), np.ones((2, 5)), e), ValueError, "shape"),
    (lambda e: cv.clifford_moebius_map(np.eye(2), [1, 2]), TypeError, "arguments"),
    (lambda e: cv.from_native(3), TypeError, "clifford.MultiVector"),
]


@pytest.mark.parametrize(("call", "kind", "message"), ALGEBRA)
def test_algebra(call, kind, message, backend):
    e = units([1, 1], backend)
    with refused(kind, message):
        call(e)


GEOMETRY = [
    (lambda p: cv.Plane(2), ValueError, "-1, 0 or 1"),
    (lambda p: cv.Plane(s), TypeError, "symbolic"),
    (lambda p: p.subgroup("B", 1), ValueError, "A, N, K"),
    (lambda p: p.subgroup([[1, 0], [0, 1]], 1), ValueError, "trace 0"),
    (lambda p: p.subgroup("K", 1j), ValueError, "real"),
    (lambda p: p.sl2([[1, 2], [2, 4]]), ValueError, "invertible"),
    (lambda p: p.cayley("caley"), ValueError, "direct, cayley, cayley-alt"),
    (lambda p: p.cayley(scale=0), ValueError, "positive"),
    (lambda p: p.cayley()([1, 2, 3]), ValueError, r"point \(u, v\)"),
    (lambda p: p.cayley()(np.ones((2, 3))), ValueError, "shape"),
    (lambda p: p.cayley()([[1, 2], [3]]), ValueError, "equal length"),
    (lambda p: p.subgroup("N", np.ones(3))(np.ones((2, 2))), ValueError, "broadcast"),
    (lambda p: p.cayley() @ cv.Plane("parabolic").cayley(), ValueError, "parabolic"),
    (lambda p: cv.Moebius(p, [[1, 1], [0, 1]]), ValueError, "maps the plane to itself"),
    (lambda p: p.cayley().iwasawa(), ValueError, "real matrix"),
    (lambda p: p.sl2([[1, 0], [0, -1]]).iwasawa(), ValueError, "positive determinant"),
    (lambda p: p.curvature("A", [0, 0]), ZeroDivisionError, "fixed point"),
    (lambda p: p.orbit("K", (0, 1), window=(1, 1, 0, 2)), ValueError, "umin < umax"),
    (lambda p: p.orbit("K", (0, 1), tol=0), ValueError, "positive"),
    (lambda p: p.orbit("K", (0, np.nan)), ValueError, "finite"),
    (lambda p: p.cycle(0, 0, 0, 0), ValueError, "expected a cycle"),
    (lambda p: cv.trace(lambda t: t, (0, 1)), ValueError, "shape"),
    (lambda p: cv.trace(np.sin, (0, np.inf)), ValueError, "finite"),
    (lambda p: cv.plot(p, "K", ax="left"), TypeError, "axes"),
    (lambda p: cv.compare_backends(p.cayley()), TypeError, "a map and points"),
]


@pytest.mark.parametrize(("call", "kind", "message"), GEOMETRY)
def test_geometry(call, kind, message, backend):
    plane = cv.Plane("elliptic", backend)
    with refused(kind, message):
        call(plane)


def test_strings_are_never_evaluated(backend, tmp_path):
    code = f"open({str(tmp_path / 'ran')!r}, 'w')"
    e = units([1, 1], backend)
    for call in (
        lambda: e[0] * code,
        lambda: code + e[0],
        lambda: (s * units([1])[0]).subs(s, code),
        lambda: cv.lst_to_clifford([code, 1], e),
        lambda: cv.clifford_prime(code),
        lambda: cv.latex(code),
        lambda: cv.Plane("elliptic", backend).subgroup("K", code),
    ):
        with refused(TypeError, "expected"):
            call()
    assert (s * units([1])[0]).subs(code, 1).diff(code) == 0
    assert "open" in cv.latex(cv.clifford_unit(cv.idx(code, 1), [[1]]))
    assert not list(tmp_path.iterdir())
