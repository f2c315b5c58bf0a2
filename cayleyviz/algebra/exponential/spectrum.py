"""What exp, log and sqrt need to know of the eigenvalues of a numeric element.

Their numbers of steps depend on eigenvalues alone, so no choice or size of the units affects them.
"""

import math
from functools import reduce
from typing import Any

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import scalar_product, to_wedges
from cayleyviz.algebra.norms import root_of_scalar
from cayleyviz.algebra.packed import Packed
from cayleyviz.algebra.prepared import prepared_scalars
from cayleyviz.algebra.products import product
from cayleyviz.kernels.code import Check
from cayleyviz.scalars.wide import anywhere

#: So many doublings, or halvings, raise the rounding error to the size of the result.
MAX_STEPS = 50


def split_scalar(x: Element) -> tuple[Any, Element]:
    """Split x into its part of grade 0 and the rest, with no cancellation in the rest."""
    others = Element(x.algebra, {blade: value for blade, value in x.terms.items() if blade != 0})
    rest = others.plus(-to_wedges(others)[0])
    return to_wedges(x)[0], rest.without_plain_zeros()


def scalar_and_root(x: Packed) -> tuple[Any, Any | None]:
    """Write x as s + v, and give s and the complex root of v²; None for it unless v² is a scalar.

    The eigenvalues of x are then s plus and minus that root.
    """
    scalar, size, phase, strays = _scalar_and_parts_of_root(x, 4)
    if anywhere(strays > 0):
        return scalar, None
    return scalar, size * np.sqrt(phase + 0j)


def _survey(x: Element) -> tuple[Any, ...]:
    scalar, rest = split_scalar(x)
    return (scalar, *root_of_scalar(rest.tracked() * rest.tracked()))


_scalar_and_parts_of_root = prepared_scalars(_survey, Check.INPUTS)


def spread(x: Packed) -> Any:
    """Bound how far the eigenvalues are from their mean, which is the scalar part.

    By Atkinson's theorem, some sum of powers of those differences is half its largest term.
    """
    sums = _power_sums(x, x.layout.matrix_size - 1)
    bounds = [abs(2 * total) ** (1 / k) for k, total in enumerate(sums, start=2)]
    if x.shape:
        return reduce(np.maximum, bounds, 0.0)
    return math.nan if math.isnan(sum(bounds)) else max(bounds, default=0.0)


def _traces_of_powers(x: Element) -> list[Any]:
    """Sum the second, third, … powers of the differences, up to as many as there are of them."""
    size = x.algebra.matrix_size(x.terms)
    _, rest = split_scalar(x)
    powers = [Element.unit(x.algebra), rest]
    while len(powers) <= size // 2:
        powers.append(product(powers[-1], rest))
    halves = [(k // 2, k - k // 2) for k in range(2, size + 1)]
    return [size * scalar_product(powers[i], powers[j])[0] for i, j in halves]


_power_sums = prepared_scalars(_traces_of_powers)
