"""The geometric product, in the quick way that fits its operands."""

import cmath
import operator
from itertools import compress

import numpy as np

from cayleyviz.algebra.elements import Element, layout_of
from cayleyviz.algebra.packed import Packed, pack, unpack
from cayleyviz.algebra.prepared import MAX_RECORDED_TERMS, Prepared
from cayleyviz.algebra.structure import MANY_PAIRS

_prepared_product = Prepared(operator.mul).run


def multiply(x: Packed, y: Packed) -> Packed:
    """Multiply packed elements."""
    if len(x.values) + len(y.values) > MAX_RECORDED_TERMS:
        return _dense_product(x, y) or _prepared_product(x, y)
    return _prepared_product(x, y)


@np.errstate(all="ignore")
def _dense_product(x: Packed, y: Packed) -> Packed | None:
    """Do what `Algebra.multiply` would, without its dictionaries; None if that cannot be done."""
    algebra = x.layout.algebra
    is_long = len(x.values) * len(y.values) >= MANY_PAIRS
    if not is_long or x.shape or y.shape or y.layout.algebra is not algebra:
        return None
    dense = algebra.dense_span(x.layout.units | y.layout.units)
    if dense is None:
        return None
    left = dense.vector(x.layout.blades, x.values)
    right = dense.vector(y.layout.blades, y.values)
    vector = dense.product(left, right)
    if not cmath.isfinite(vector.sum()):
        return None
    values = vector.tolist()
    blades_present = tuple(compress(dense.blades, values))
    return Packed(layout_of(algebra, blades_present), tuple(compress(values, values)))


def product(x: Element, y: Element) -> Element:
    """Multiply elements of either backend, whose coefficients are not tracked."""
    if x.algebra.scalars.exact:
        return x * y
    return unpack(multiply(pack(x), pack(y)))
