"""The symbolic backend, against the numeric one and against galgebra's own algebras."""

import operator
import random

import pytest
import sympy as sp

import cayleyviz as cv
from tests.support import units

X, Y = sp.symbols("x y", positive=True)
POINT = {X: sp.Rational(7, 10), Y: sp.Rational(13, 9)}
ATOMS = [*map(sp.S, (1, -2, "3/5")), sp.I, sp.pi, X, Y, sp.sqrt(2), sp.sqrt(3), sp.sqrt(6)]
ATOMS += [sp.cbrt(2), sp.sqrt(1 + sp.sqrt(2)), sp.sqrt(X), sp.sqrt(X + Y), sp.sin(1), sp.cos(1)]
ATOMS += [sp.sin(X), sp.cos(X), sp.exp(X), sp.exp(-X / 2), sp.exp(sp.I * sp.pi / 5), sp.E]


def scalar(rng):
    a, b, c = rng.sample(ATOMS, 3)
    return rng.choice([a, a + b, a * b, a * b + c, a / (b + 4), (a + b) / c])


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


@pytest.mark.parametrize("seed", range(8))
@pytest.mark.parametrize("name", OPERATIONS)
def test_an_operation_agrees_with_the_numeric_backend(name, seed):
    rng = random.Random(f"{name} {seed}")
    e0, e1 = units(rng.choice([[1, 1], [-1, 0], [1, -2], [[1, 1], [0, 3]]]))
    x, y = (scalar(rng) + scalar(rng) * rng.choice([e0, e1, e0 * e1]) for _ in range(2))
    expected = OPERATIONS[name](*(z.subs(POINT).to("numeric") for z in (x, y)))
    assert OPERATIONS[name](x, y).subs(POINT).to("numeric").isclose(expected, atol=1e-12)


@pytest.mark.parametrize("metric", [[1, 4], [1, -4], [[1, 2], [2, sp.Symbol("s")]], [1, 0]])
def test_a_native_algebra_is_the_one_that_galgebra_builds(metric):
    ours = units(metric)[0].native.Ga
    theirs = type(ours)("e0 e1", g=ours.g)
    for name in ["e_sq", "detg", "sing_flg", "gsym", "i", "i_inv"]:
        assert str(getattr(ours, name)) == str(getattr(theirs, name))
