"""Exact arithmetic keeps values and finds lowest terms."""

import random

import pytest
import sympy as sp

import cayleyviz as cv

x, y = sp.symbols("x y", real=True)
R = sp.Rational


def tidy(value):
    return cv.remove_dirac_ONE(value * cv.dirac_ONE())


def test_division_by_a_complex_surd():
    e0, root = cv.clifford_unit(0, [[1]]), sp.I * sp.sqrt(3)
    assert (e0 / (1 + root)).coefficients() == {(0,): (1 - root) / 4}


def test_terms_are_written_as_sympy_writes_them():
    names = [*sp.symbols("b a10 a2 Z"), sp.Symbol("b", real=True), sp.Dummy("a")]
    for count in range(2, 7):
        total = sum(names[:count]) / 3 - 1
        square = (total * cv.clifford_unit(0, [[1]])) ** 2
        assert square.coefficients() == {(): sp.expand(total**2)}


def test_tidying_keeps_the_value_and_finds_lowest_terms():
    draw = random.Random(1)

    def expression(depth):
        if not depth:
            return draw.choice([x, y, x + 1, x - y, R(3, 2), 2 * y + 3])
        a, b = expression(depth - 1), expression(draw.randrange(depth))
        return draw.choice([a + b, a * b, a / b, a**2 + 1 / b, sp.expand(a * b) / b])

    point = {x: R(17, 7), y: R(-5, 13)}
    for _ in range(60):
        value = expression(3)
        tidied = tidy(value)
        assert tidied.subs(point) == value.subs(point)
        top, bottom = tidied.as_numer_denom()
        assert len(sp.Add.make_args(sp.gcd(top, bottom))) == 1


@pytest.mark.parametrize(
    ("value", "form"),
    [
        ((x + 1) ** 2 / y, "x**2/y + 2*x/y + 1/y"),
        (x / ((x + 1) * (y - 1)), "x/((x + 1)*(y - 1))"),
        ((x**2 - 1) / ((x + 1) * (2 - 2 * y)), "(1 - x)/(2*y - 2)"),
        ((sp.sin(x) + sp.cos(x)) ** 2, "2*sin(x)*cos(x) + 1"),
        (sp.sin(x) ** 10 + sp.cos(x), "sin(x)**10 + cos(x)"),
        ((1 + sp.sqrt(1 + sp.sqrt(2))) ** 2, "sqrt(2) + 2 + 2*sqrt(1 + sqrt(2))"),
    ],
)
def test_tidy_forms(value, form):
    assert str(tidy(value)) == form


def test_a_rotation_applied_many_times_keeps_an_exact_circle():
    plane = cv.Plane("elliptic", backend="symbolic")
    start = cycle = plane.cycle(1, 0.5, 2, 1)
    for _ in range(15):
        cycle = plane.subgroup("K", 0.3)(cycle)
    assert cycle.kind == "circle"
    assert cycle == plane.subgroup("K", 4.5)(start)
    assert cycle != plane.subgroup("K", R(9, 2) + R(1, 10**40))(start)


def test_powers_of_nested_roots_keep_their_value():
    inner = sp.sqrt(2 + sp.sqrt(3))
    value = (inner + sp.cbrt(1 - inner) + sp.sqrt(x + inner / 2)) ** 5
    tidied = tidy(value)
    assert complex(tidied.subs(x, 3)) == pytest.approx(complex(value.subs(x, 3)), 1e-12)
    assert all(power.exp < 1 for power in tidied.atoms(sp.Pow) if power.base.is_Add)
