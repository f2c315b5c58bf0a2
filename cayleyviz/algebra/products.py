"""The sum and the geometric product, from which the other numeric functions are built."""

import cmath
import operator
from itertools import compress

import numpy as np

from cayleyviz.algebra.elements import Element, layout_of
from cayleyviz.algebra.packed import Packed, canonical, pack, unpack
from cayleyviz.algebra.prepared import Prepared
from cayleyviz.algebra.structure import MANY_PAIRS
from cayleyviz.scalars.protocol import Deferred

add = Prepared(operator.add).run
_prepared_product = Prepared(operator.mul).run


def multiply(x: Packed, y: Packed) -> Packed:
    """Multiply packed elements."""
    if len(x.values) * len(y.values) > MANY_PAIRS:
        return _dense_product(canonical(x), canonical(y)) or _prepared_product(x, y)
    return _prepared_product(x, y)


@np.errstate(all="ignore")
def _dense_product(x: Packed, y: Packed) -> Packed | None:
    """Do what `Algebra.multiply` would, without its dictionaries; None if that cannot be done."""
    algebra = x.layout.algebra
    is_long = len(x.values) * len(y.values) > MANY_PAIRS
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
    left, right = pack(x), pack(y)
    if any(isinstance(value, Deferred) for value in left.values + right.values):
        # This is part of a longer recording, which must add in the same order.
        return left.layout(left.values) * right.layout(right.values)
    return unpack(multiply(left, right))
