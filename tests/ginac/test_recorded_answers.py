"""GiNaC's recorded answers, on both backends."""

import json
import math

import pytest
import sympy as sp

import cayleyviz as cv
from cayleyviz.backends.registry import get_backend
from tests.support import REFERENCE, parse, refused, s, t, units

CASES = json.loads((REFERENCE / "algebra.json").read_text())
NUMBERS = {s: sp.Rational(7, 10), t: sp.Rational(-13, 10)}


def test_all_cases_are_present():
    assert len(CASES) == 272


@pytest.mark.parametrize("case", CASES, ids=lambda case: f"{case['name']}-{case['op']}")
def test_case(case, backend):
    is_exact = get_backend(backend).exact

    def scalar(text):
        return parse(text).subs({} if is_exact else NUMBERS)

    e = units([[scalar(entry) for entry in row] for row in case["metric"]], backend)
    args = [
        sum((math.prod((e[i] for i in word), start=scalar(c)) for word, c in terms), 0 * e[0])
        for terms in case["args"]
    ]
    operation = {
        "product": lambda a, b: (a * b).coefficients(),
        "prime": lambda a: cv.clifford_prime(a).coefficients(),
        "star": lambda a: cv.clifford_star(a).coefficients(),
        "bar": lambda a: cv.clifford_bar(a).coefficients(),
        "norm2": lambda a: {(): cv.clifford_norm(a) ** 2},
        "inverse": lambda a: cv.clifford_inverse(a).coefficients(),
        "moebius": lambda *m: dict(
            enumerate(cv.clifford_moebius_map(*m, [scalar(c) for c in case["point"]], e))
        ),
    }[case["op"]]
    if case["result"] is None:
        with refused(ZeroDivisionError, "expected"):
            operation(*args)
        return

    got = operation(*args)
    if case["op"] == "moebius":
        expected = dict(enumerate(map(scalar, case["result"])))
    else:
        expected = {tuple(word): scalar(c) for word, c in case["result"]}
    gaps = [got.get(key, 0) - expected.get(key, 0) for key in got.keys() | expected.keys()]
    if is_exact:
        assert not any(map(sp.cancel, gaps))
        assert case["op"] == "norm2" or got.keys() == expected.keys()
    else:
        size = max(map(abs, expected.values()), default=0)
        assert all(abs(complex(gap)) <= 1e-13 * size for gap in gaps)
