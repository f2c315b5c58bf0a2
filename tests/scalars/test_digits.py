"""The sign and value of constants that nearly cancel."""

import math
from concurrent.futures import ThreadPoolExecutor

import flint
import numpy as np
import pytest
import sympy as sp

import cayleyviz as cv
from tests.scalars.support import sign
from tests.support import refused, units

x, y = sp.symbols("x y", real=True)
n = sp.Symbol("n", integer=True)
tiny = sp.exp(-100)
t = math.exp(-100)


def test_flints_precision_is_left_alone_by_any_number_of_threads(monkeypatch):
    monkeypatch.setattr(flint.ctx, "prec", 21)
    e0 = cv.clifford_unit(0, [[1]])

    def tiny(k):
        return float(sp.log(1 + sp.exp(-k)) * e0 * e0)

    with ThreadPoolExecutor(8) as pool:
        values = list(pool.map(tiny, range(100, 300)))
    assert values == pytest.approx([math.exp(-k) for k in range(100, 300)], rel=1e-14, abs=0)
    assert flint.ctx.prec == 21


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
