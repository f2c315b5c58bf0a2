"""The geometric product, in the quick way that fits its operands."""

import operator

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.packed import pack, unpack
from cayleyviz.algebra.prepared import Prepared

#: The product of two packed elements.
multiply = Prepared(operator.mul).run


def product(x: Element, y: Element) -> Element:
    """Multiply elements of either backend, whose coefficients are not tracked."""
    if x.algebra.scalars.exact:
        return x * y
    return unpack(multiply(pack(x), pack(y)))
