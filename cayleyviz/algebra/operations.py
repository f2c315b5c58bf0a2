"""Every operation of a multivector, as each backend runs it."""

import operator
from collections.abc import Callable
from functools import lru_cache, partial
from typing import NamedTuple

import numpy as np

from cayleyviz.algebra import exterior, norms
from cayleyviz.algebra.coefficients import mapped
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exponential import functions
from cayleyviz.algebra.inverse.division import divide
from cayleyviz.algebra.inverse.exact import quotient
from cayleyviz.algebra.packed import Packed, pack, unpack
from cayleyviz.algebra.prepared import Prepared
from cayleyviz.algebra.products import add, multiply
from cayleyviz.scalars.floats import has_complex_type


class Operation(NamedTuple):
    """One operation, on exact elements and on packed numeric ones."""

    exact: Callable[..., Element]
    numeric: Callable[..., Packed]


def _multilinear(function: Callable[..., Element]) -> Operation:
    """Run a linear or bilinear function as it is on exact elements, and prepared on numbers."""
    return Operation(function, Prepared(function).run)


def _conjugate(x: Element) -> Element:
    return mapped(x, operator.methodcaller("conjugate")).star()


def _packed_conjugate(x: Packed) -> Packed:
    if has_complex_type(x.values):
        x = Packed(x.layout, tuple(value.conjugate() for value in x.values), x.shape)
    if x.shape:  # as after `map`, every coefficient has the whole shape
        x = pack(unpack(x).map(lambda value: np.broadcast_to(value, x.shape)))
    return REVERSE.numeric(x)


NEGATE = _multilinear(operator.neg)
PRIME = _multilinear(Element.prime)
REVERSE = _multilinear(Element.star)
BAR = _multilinear(Element.bar)
DUAL = _multilinear(exterior.dual)
CONJUGATE = Operation(_conjugate, _packed_conjugate)

ADD = Operation(operator.add, add)
SUBTRACT = _multilinear(operator.sub)
MULTIPLY = Operation(operator.mul, multiply)
OUTER = _multilinear(exterior.outer_product)
INNER = _multilinear(exterior.inner_product)
REGRESSIVE = _multilinear(exterior.regressive_product)
LEFT_CONTRACTION = _multilinear(exterior.left_contraction)
RIGHT_CONTRACTION = _multilinear(exterior.right_contraction)

DIVIDE = Operation(quotient, divide)
MAGNITUDE = Operation(norms.magnitude, norms.packed_magnitude)
NORMALIZE = Operation(norms.normalized, norms.packed_normalized)
NORM = Operation(norms.norm, norms.packed_norm)
EXP = Operation(functions.exact_function("exp"), functions.packed_exp)
LOG = Operation(functions.exact_function("log"), functions.packed_log)
SQRT = Operation(functions.exact_function("sqrt"), functions.packed_sqrt)


@lru_cache(maxsize=64)
def projection(k: int) -> Operation:
    """Give the operation that keeps one grade."""
    return _multilinear(partial(exterior.grade, k=k))
