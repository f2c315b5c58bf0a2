"""The inverse of an exact element, as its adjugate over a scalar."""

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.exterior import to_wedges
from cayleyviz.errors import NoInverseError


def exact_inverse(x: Element) -> Element:
    """Invert, or raise if there is no inverse."""
    adjugate = x.bar() if x.terms.keys() != {0} else Element(x.algebra, {0: x.algebra.one})
    product = x * adjugate
    if product.strays([0]):
        adjugate, product = _adjugate(x.settled())
    if x.algebra.scalars.is_zero(product[0]):
        raise NoInverseError("expected an invertible element, got zero or a zero divisor")
    return adjugate.map(lambda value: value / product[0])


def _adjugate(x: Element) -> tuple[Element, Element]:
    """Find y with x y a scalar, by the Faddeev–LeVerrier recursion, which never divides by x.

    The units in use have a faithful matrix representation in which the trace is the size times
    the scalar part. The identity is polynomial in the metric, so it holds for degenerate ones too.
    """
    size = x.algebra.matrix_size(x.terms)
    adjugate, product = Element(x.algebra, {0: x.algebra.one}), x
    for step in range(1, size):
        if product.terms.keys() <= {0}:
            break
        trace = to_wedges(product)[0] * size
        adjugate = (product - Element(x.algebra, {0: trace / step})).settled()
        product = x * adjugate
        # The last product is a scalar, and it would be slow to see its other terms cancel.
        product = (product if step < size - 1 else Element(x.algebra, {0: product[0]})).settled()
    return adjugate, product
