"""Exact coefficients of every make, against the numeric backend and closed forms."""

import functools
import math
import operator
import random
from concurrent.futures import ThreadPoolExecutor

import flint
import pytest
import sympy as sp

import cayleyviz as cv
from tests.support import units

X, Y = sp.symbols("x y", positive=True)
POINT = {X: sp.Rational(7, 10), Y: sp.Rational(13, 9)}
ATOMS = [*map(sp.S, (1, -2, "3/5")), sp.I, sp.pi, X, Y, sp.sqrt(2), sp.sqrt(3), sp.sqrt(6)]
ATOMS += [sp.cbrt(2), sp.sqrt(1 + sp.sqrt(2)), sp.sqrt(X), sp.sqrt(X + Y), sp.sin(1), sp.cos(1)]
ATOMS += [sp.sin(X), sp.cos(X), sp.exp(X), sp.exp(-X / 2), sp.exp(sp.I * sp.pi / 5), sp.E]
OPERATIONS = {
    "sum": operator.add,
    "product": operator.mul,
    "quotient": operator.truediv,
    "outer": operator.xor,
    "inner": operator.or_,
    "cube": lambda x, _: x**3,
    "conjugate": lambda x, _: x.conjugate(),
    "dual": lambda x, _: x.dual(),
    "norm": lambda x, _: x**0 * cv.clifford_norm(x),
    "normalized": lambda x, _: x.normalized(),
    "exp": lambda x, _: x.exp(),
    "log": lambda x, _: (x + 90).log(),
}


def scalar(rng):
    a, b, c = rng.sample(ATOMS, 3)
    return rng.choice([a, a + b, a * b, a * b + c, a / (b + 4), (a + b) / c])


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("name", OPERATIONS)
def test_an_operation_agrees_with_the_numeric_backend(name, seed):
    rng = random.Random(f"{name} {seed}")
    e0, e1 = units(rng.choice([[1, 1], [-1, 0], [1, -2], [[1, 1], [0, 3]]]))
    x, y = (scalar(rng) + scalar(rng) * rng.choice([e0, e1, e0 * e1]) for _ in range(2))
    expected = OPERATIONS[name](*(z.subs(POINT).to("numeric") for z in (x, y)))
    assert OPERATIONS[name](x, y).subs(POINT).to("numeric").isclose(expected, atol=1e-12)


def test_division_by_a_complex_surd():
    e0, root = cv.clifford_unit(0, [[1]]), sp.I * sp.sqrt(3)
    assert (e0 / (1 + root)).coefficients() == {(0,): (1 - root) / 4}


def test_the_logarithm_of_a_double_rotation():
    a, b, c, d = units([1] * 4)
    bivector = sp.pi / 3 * a * b + sp.pi / 4 * c * d
    assert bivector.exp().log() == bivector


def test_sympys_integers_are_flints_now(backend):
    e0 = cv.clifford_unit(0, [[4]], backend=backend)
    assert e0 ** sp.ZZ(2) == sp.ZZ(2) * sp.QQ(4, 2) * e0**0


def test_the_root_of_a_huge_square():
    size = 10**400 + 1
    assert cv.Plane("elliptic", "symbolic").cycle(1, 0, 0, -3 * size**2).radius == size * sp.sqrt(3)


def test_a_chain_of_kissing_circles_obeys_descartes_with_no_nested_root():
    plane = cv.Plane("elliptic", "symbolic")
    chain = [plane.cycle_about(z, 1) for z in [(-1, 0), (1, 0), (0, sp.sqrt(3))]]
    for _ in range(8):
        circles = (x for x in plane.cycles(tangent_to=chain[-3:]) if x.kind == "circle")
        chain.append(min(circles, key=lambda circle: float(circle.radius)))
        assert chain[-1].radius.atoms(sp.Pow) == {sp.sqrt(3)}
        bends = [sp.radsimp(1 / circle.radius) for circle in chain[-4:]]
        assert sp.expand(sum(bends) ** 2 - 2 * sum(k**2 for k in bends)) == 0


def test_a_word_of_complex_maps_has_no_root():
    plane = cv.Plane("elliptic", "symbolic")
    rows = [[[k + sp.I, 2], [1 - k * sp.I, k + 3 * sp.I]] for k in range(1, 21)]
    g = functools.reduce(operator.matmul, map(plane.sl2, rows))
    assert all(y.is_Rational for row in g.matrix for x in row for y in x.coefficients().values())
    a, b, c, d = functools.reduce(lambda x, y: (x * y).expand(), map(sp.Matrix, rows))
    assert sp.expand(g(sp.I) * (c * sp.I + d)) == sp.expand(a * sp.I + b)
    assert cv.compare_backends(lambda name: cv.Plane("elliptic", name).sl2(rows[0]) ** 2)


def test_a_determinant_that_turns_is_made_real_at_every_angle():
    t = sp.Symbol("t", real=True)
    turn = cv.lambdify(t, cv.Plane("elliptic", "symbolic").sl2([[sp.exp(sp.I * t), 0], [0, 1]]))
    assert turn([0, math.pi / 2, math.pi])(2).tolist() == pytest.approx([2, 2j, -2])


def test_a_cycle_found_with_symbols_may_become_a_line():
    plane, t = cv.Plane("elliptic", "symbolic"), sp.Symbol("t", real=True)
    (cycle,) = plane.cycles(through=[(-1, 0), (1, 0), (0, t)])
    assert cycle.subs(t, 0) == plane.cycle(0, 0, 1, 0)


def test_flints_precision_is_left_alone_by_any_number_of_threads(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 21)
    e0 = cv.clifford_unit(0, [[1]])

    def tiny(k):
        return float(sp.log(1 + sp.exp(-k)) * e0 * e0)

    with ThreadPoolExecutor(8) as pool:
        values = list(pool.map(tiny, range(100, 300)))
    assert values == pytest.approx([math.exp(-k) for k in range(100, 300)], rel=1e-14, abs=0)
    assert flint.ctx.prec == 21


def test_terms_are_written_as_sympy_writes_them():
    names = [*sp.symbols("b a10 a2 Z"), sp.Symbol("b", real=True), sp.Dummy("a")]
    for count in range(2, 7):
        total = sum(names[:count]) / 3 - 1
        square = (total * cv.clifford_unit(0, [[1]])) ** 2
        assert square.coefficients() == {(): sp.expand(total**2)}
