"""The laws of a Clifford algebra, over random metrics."""

import itertools
import math
from fractions import Fraction

import pytest
from hypothesis import assume, given
from hypothesis import strategies as st

import cayleyviz as cv
from cayleyviz.backends.registry import get_backend
from tests.support import floats, units

# Quarters multiply exactly in floats too, so both backends can be held to equality.
quarters = st.integers(-8, 8).map(lambda k: Fraction(k, 4))
words = st.lists(st.integers(0, 3), max_size=4)
recipes = st.lists(st.tuples(words, quarters), min_size=1, max_size=4)
coordinates = st.lists(quarters, min_size=4, max_size=4)


@st.composite
def metrics(draw):
    n, oblique = draw(st.integers(1, 4)), draw(st.booleans())
    return [[draw(quarters) if oblique or i == j else 0 for j in range(n)] for i in range(n)]


def build(recipe, e):
    terms = (math.prod((e[i % len(e)] for i in word), start=c) for word, c in recipe)
    return sum(terms, 0 * e[0])


def inverse_or_none(x):
    try:
        return cv.clifford_inverse(x)
    except ZeroDivisionError:
        return None


@given(metric=metrics())
def test_defining_relation(metric, backend):
    e = units(metric, backend)
    for i, j in itertools.product(range(len(e)), repeat=2):
        assert e[i] * e[j] + e[j] * e[i] == metric[i][j] + metric[j][i]


@given(metric=metrics(), parts=st.tuples(recipes, recipes, recipes))
def test_products_are_associative_and_distributive(metric, parts, backend):
    x, y, z = (build(part, units(metric, backend)) for part in parts)
    assert (x * y) * z == x * (y * z)
    assert x * (y + z) == x * y + x * z
    assert (x ^ y) ^ z == x ^ (y ^ z)


@given(metric=metrics(), parts=st.tuples(recipes, recipes))
def test_involution_laws(metric, parts, backend):
    x, y = (build(part, units(metric, backend)) for part in parts)
    prime, star, bar = cv.clifford_prime, cv.clifford_star, cv.clifford_bar
    assert prime(x * y) == prime(x) * prime(y)
    assert star(x * y) == star(y) * star(x)
    assert bar(x) == prime(star(x))
    assert prime(prime(x)) == star(star(x)) == bar(bar(x)) == x


@given(metric=metrics(), recipe=recipes)
def test_grades_add_up_and_reverse_by_their_signs(metric, recipe, backend):
    x = build(recipe, units(metric, backend))
    assert sum(x.grade(k) for k in range(5)) == x
    assert sum((-1) ** (k // 2) * x.grade(k) for k in range(5)) == cv.clifford_star(x)


@given(metric=metrics(), recipe=recipes)
def test_inverse(metric, recipe, backend):
    x = build(recipe, units(metric, backend))
    inverse = inverse_or_none(x)
    assume(inverse is not None)
    rtol = 0 if get_backend(backend).exact else 1e-11
    assert (x * inverse).isclose(1, rtol)
    assert (inverse * x).isclose(1, rtol)


@given(metric=metrics(), vectors=st.tuples(*[coordinates] * 5))
def test_moebius_group_law(metric, vectors, backend):
    e = units(metric, backend)
    p, q, r, s = (cv.lst_to_clifford(v[: len(e)], e) for v in vectors[:4])
    g, h = [[q, q * p + 1], [1, p]], [[s, s * r + 1], [1, r]]
    product = [[g[i][0] * h[0][j] + g[i][1] * h[1][j] for j in (0, 1)] for i in (0, 1)]
    point = vectors[4][: len(e)]
    try:
        stepwise = cv.clifford_moebius_map(g, cv.clifford_moebius_map(h, point, e), e)
    except ZeroDivisionError:
        assume(False)
    direct = cv.clifford_moebius_map(product, point, e)
    if get_backend(backend).exact:
        assert direct == stepwise
    assert floats(direct) == pytest.approx(floats(stepwise), rel=1e-10, abs=1e-12)


@given(metric=metrics(), parts=st.tuples(recipes, recipes))
def test_backends_agree(metric, parts):
    x, y = (build(part, units(metric, "numeric")) for part in parts)
    p, q = (build(part, units(metric, "symbolic")) for part in parts)
    assert x * y == (p * q).to("numeric")
    assert (x ^ y).to("symbolic") == p ^ q
    first, second = inverse_or_none(x), inverse_or_none(p)
    assert second is None if first is None else first.isclose(second, 1e-11)


@pytest.mark.parametrize("oblique", [False, True])
def test_ten_dimensions(oblique, backend):
    metric = [[(i % 3 - 1) * (i == j) + oblique * (j > i) for j in range(10)] for i in range(10)]
    e = list(units(metric, backend))
    assert e[9] * e[2] + e[2] * e[9] == int(oblique)
    x = 3 + e[0] * e[9] + e[2] * e[5] * e[8] + e[4]
    assert (x * x**-1).isclose(1)
    top = math.prod(e)
    assert top.coefficients() == {tuple(range(10)): 1}
    assert cv.clifford_star(top) == math.prod(reversed(e))
