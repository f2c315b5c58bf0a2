"""Zero, sign and value of exact expressions, and the forms that tidying gives them."""

import itertools
import math
import random

import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from cayleyviz.scalars.exact import EXACT
from tests.support import refused, units

x, y = sp.symbols("x y", real=True)
n = sp.Symbol("n", integer=True)
tiny, R = sp.exp(-100), sp.Rational
t = math.exp(-100)


def sign(value):
    return EXACT.sign(EXACT.coerce(value))


def is_zero(value):
    return value * cv.clifford_unit(0, [[1]]) == 0


def tidy(value):
    return cv.remove_dirac_ONE(value * cv.dirac_ONE())


# Each with the first term of its series.
SMALL = [
    (sp.log(1 + tiny), t),
    (sp.log(1 + tiny) - tiny, -(t**2) / 2),
    (sp.log(1 + tiny) - tiny / 2, t / 2),
    (sp.cos(tiny) - 1, -(t**2) / 2),
    (sp.acos(1 - tiny), math.sqrt(2 * t)),
    (sp.sqrt(sp.log(1 + tiny)), math.sqrt(t)),
    (1 / sp.log(1 + tiny), 1 / t),
    (sp.cosh(100) - sp.sinh(100), t),
    (sp.atan(1 / tiny) - sp.pi / 2, -t),
    (sp.tanh(50) - 1, -2 * t),
    (sp.Sum(1 / n**2, (n, 1, 3)) - 2, -23 / 36),
    (sp.erf(10) - 1, -math.erfc(10)),
    (sp.expand((1 - sp.sqrt(2)) ** 201), -((math.sqrt(2) - 1) ** 201)),
    (sp.log(1 + sp.exp(-6000)) * sp.exp(6000), 1),
    ((sp.tanh(3000) - 1) * sp.exp(6000), -2),
]


@pytest.mark.parametrize(("number", "value"), SMALL, ids=range(len(SMALL)))
def test_a_constant_that_nearly_cancels_keeps_its_sign_and_value(number, value):
    (e0,) = units([1])
    assert number * e0 != 0
    assert number * x * e0 != 0
    assert sign(number) == sign(number * x**2) == math.copysign(1, value)
    assert sign(number + x**2) == (1 if value > 0 else None)
    assert (number * e0).to("numeric").coefficients() == {(0,): pytest.approx(value, 1e-12, 0)}
    (array,) = cv.lambdify(x, (number + x) * e0)(np.zeros(2)).coefficients().values()
    assert array == pytest.approx([value, value], 1e-12, 0)


def test_what_no_precision_decides_is_not_zero_and_has_no_value():
    number = sp.log(1 + sp.exp(-(10**12)))
    (e0,) = units([1])
    assert number * e0 != 0
    assert sign(number) in (1, None)
    with refused(ValueError, "can be evaluated"):
        (number * sp.exp(10**12) * e0).to("numeric")


def test_a_tiny_imaginary_part_is_kept_and_chooses_the_branch():
    number = sp.sqrt(-1 - sp.I * sp.log(1 + tiny))
    (value,) = (number * units([1])[0]).to("numeric").coefficients().values()
    assert (value.real, value.imag) == pytest.approx((t / 2, -1), 1e-12, 0)
    assert sign(1 + sp.I * sp.log(1 + tiny)) is None


omega = sp.exp(2 * sp.pi * sp.I / 3)
ZEROS = [
    1 + omega + omega**2,
    sp.sqrt(omega + omega**2) - sp.I,
    sp.sqrt(3 + 2 * sp.sqrt(2)) - 1 - sp.sqrt(2),
    (sp.cbrt(1 + sp.sqrt(2)) ** 2 + 1) * sp.cbrt(1 + sp.sqrt(2))
    - sp.cbrt(1 + sp.sqrt(2))
    - 1
    - sp.sqrt(2),
    sp.log(6) - sp.log(2) - sp.log(3),
    4 * sp.atan(R(1, 5)) - sp.atan(R(1, 239)) - sp.pi / 4,
    sp.erf(1) + sp.erfc(1) - 1,
    (sp.cos(R(3, 10)) ** 2 + sp.sin(R(3, 10)) ** 2) ** 20 - 1,
    sp.sin(2 * x) - 2 * sp.sin(x) * sp.cos(x),
    sp.tanh(x) * sp.cosh(x) - sp.sinh(x),
    1 / (x - y) + 1 / (x + y) - 2 * x / (x**2 - y**2),
    (sp.sqrt(x + 1) + 1) ** 2 - x - 2 - 2 * sp.sqrt(x + 1),
    sp.sin(sp.pi * n / 2) * sp.cos(sp.pi * n / 2),
]


@pytest.mark.parametrize("zero", ZEROS, ids=range(len(ZEROS)))
def test_identities_are_zero_and_their_neighbours_are_not(zero):
    assert is_zero(zero)
    assert not is_zero(zero + R(1, 10**2500))


def test_an_expression_that_vanishes_on_one_side_only_is_not_zero():
    assert not is_zero(abs(x) - x)
    assert not is_zero(abs(x) + x)
    assert not is_zero(sp.Max(x, 0) - x)
    assert not is_zero(sp.Heaviside(x - 5) * y)
    assert not is_zero(sp.KroneckerDelta(n, 1) * x)


def test_sums_of_squares_have_a_sign_when_multiplied_out():
    square = sp.expand((x - y + 1) ** 2 + (x + 2) ** 2)
    assert sign(square) == sign(y**2 / square) == 1
    assert sign(sp.expand(-square * (x - 3 * y) ** 2)) == -1
    assert sign(square - R(1, 10**9)) is None
    assert sign(square.subs(x, sp.Symbol("z"))) is None
    corners = np.reshape(sp.symbols("a:f", real=True), (3, 2)).tolist()
    assert cv.Plane("elliptic", backend="symbolic").cycle_through(*corners).kind == "circle"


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


@pytest.mark.parametrize("metric", [[1, 1, 1, -1], [2, -1, 0, 1]])
def test_the_inverse_of_the_general_element_of_four_dimensions(metric):
    e, symbols = units(metric), sp.symbols("a:16")
    words = [word for k in range(5) for word in itertools.combinations(e, k)]
    general = sum(math.prod(word, start=a) for a, word in zip(symbols, words, strict=True))
    point = {a: sp.Integer(k * k % 17 - 5) for k, a in enumerate(symbols)}
    inverse, special = (z.map(lambda c: c.xreplace(point)) for z in (general**-1, general))
    assert inverse * special == 1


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
