"""The principal square root of a numeric element: by formula, or else by iteration."""

from typing import Any

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exponential.root_formula import root_by_formula
from cayleyviz.algebra.exponential.spectrum import MAX_STEPS, split_scalar, spread
from cayleyviz.algebra.inverse.division import reciprocal
from cayleyviz.algebra.norms import largest_term, unit_scale
from cayleyviz.algebra.packed import (
    Packed,
    by_blocks,
    canonical,
    nan_unless_finite,
    pack,
    unpack,
    with_fallback,
)
from cayleyviz.algebra.prepared import Prepared
from cayleyviz.algebra.products import product
from cayleyviz.backends.blades import Terms
from cayleyviz.kernels.code import Check
from cayleyviz.scalars.floats import has_complex_type
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.tolerances import FALSE_ROOT, NEAR_ROOT

_real_root = Prepared(root_by_formula, Check.INPUTS).run


def square_root(x: Packed) -> Packed:
    """Give √x. A member that has none is NaN at every blade."""
    return with_fallback(canonical(x), _by_formula, _by_iteration)


def _by_formula(x: Packed) -> Packed | None:
    return None if has_complex_type(x.values) else _real_root(x)


def _by_iteration(x: Packed) -> Packed:
    root = by_blocks(lambda block: pack(iterated_root(unpack(block))), x)
    return nan_unless_finite(root, x.shape) if x.shape else root


@np.errstate(all="ignore")
def iterated_root(x: Element) -> Element:
    """Iterate as Denman and Beavers do, which converges just where a principal root exists."""
    scale = unit_scale(x)
    x = x * scale
    root: Element = x
    inverse_root = Element.unit(x.algebra)
    # Once the eigenvalues are near, each step squares the error, in nilpotent parts too.
    steps_left: Any = 3 + x.algebra.matrix_size(x.terms).bit_length()
    zeros: Terms = {}
    for _ in range(MAX_STEPS):
        next_root = (root + reciprocal(inverse_root)) / 2
        inverse_root = (inverse_root + reciprocal(root)) / 2
        root = next_root

        one = product(root, inverse_root)
        # Residue comes and goes. Hold its places, so that each step is not prepared anew.
        zeros |= dict.fromkeys(one.terms, 0.0)
        padded = pack(Element(x.algebra, zeros | one.terms))
        mean, _ = split_scalar(one)
        is_near = abs(mean - 1) + spread(padded) <= NEAR_ROOT
        steps_left = np.where(is_near | np.isnan(one[0]), steps_left - 1, steps_left)
        if np.all(steps_left <= 0):
            break

    # Near the negative axis the first steps cancel. One of Newton's restores root² = x.
    root = (root + product(x, reciprocal(root))) / 2
    # On that axis the steps wander, and rounding may let them settle on something else.
    is_root = largest_term(product(root, root) - x) <= FALSE_ROOT * largest_term(x)
    divisor: Coefficient = np.where((steps_left <= 0) & is_root, np.sqrt(scale), np.nan)
    return root / divisor
