"""exp, log and sqrt on either backend, and what becomes of an element that has none.

On the numeric backend a single element raises, and a member of an array is NaN.
"""

import cmath
from collections.abc import Callable

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exponential.exp import exponential
from cayleyviz.algebra.exponential.logarithm import logarithm
from cayleyviz.algebra.exponential.roots import square_root
from cayleyviz.algebra.exterior import of_grades
from cayleyviz.algebra.inverse.division import reciprocal
from cayleyviz.algebra.norms import unit_scale
from cayleyviz.algebra.notation import brief
from cayleyviz.algebra.packed import Packed, by_blocks, nan_unless_finite, pack, unpack
from cayleyviz.algebra.products import product
from cayleyviz.errors import InvalidValueError


def exact_function(name: str) -> Callable[[Element], Element]:
    """Give the function of that name in `closed_forms.py`, which loads SymPy when it is called."""

    def function(x: Element) -> Element:
        from cayleyviz.algebra.exponential import closed_forms

        result: Element = getattr(closed_forms, name)(x)
        return result

    return function


@np.errstate(all="ignore")
def packed_exp(x: Packed) -> Packed:
    """Give the exponential."""
    wanted = "an exponential that floats can hold"
    return by_blocks(lambda block: _checked(exponential(block), block, wanted), x)


@np.errstate(all="ignore")
def packed_log(x: Packed) -> Packed:
    """Give the principal logarithm."""
    wanted = "a principal logarithm, and so no eigenvalue of 0 or less"
    return by_blocks(lambda block: _checked(logarithm(block), block, wanted), x)


def packed_sqrt(x: Packed) -> Packed:
    """Give the principal square root."""
    root = square_root(x)
    if x.shape:
        return root
    return _checked(root, x, "a principal square root, and so no eigenvalue of 0 or less")


def _checked(result: Packed, x: Packed, wanted: str) -> Packed:
    if x.shape:
        return nan_unless_finite(result, x.shape)
    if not all(map(cmath.isfinite, result.values)):
        raise InvalidValueError(f"expected an element with {wanted}, got {brief(unpack(x))}")
    return result


def to_rotor(x: Element) -> Element:
    """Give x (~x x)^(-1/2)."""
    x = x * unit_scale(x)
    # The product is its own reverse, so its grades 2, 3, 6, 7, … are residue.
    square = of_grades(product(x.star(), x), lambda k: k % 4 in (0, 1)).tidied()
    try:
        if x.algebra.scalars.exact:
            root = exact_function("sqrt")(square)
        else:
            root = unpack(packed_sqrt(pack(square)))
    except InvalidValueError as error:
        raise InvalidValueError(f"to_rotor takes the root of ~x * x, and {error}") from None
    return product(x, reciprocal(root))
