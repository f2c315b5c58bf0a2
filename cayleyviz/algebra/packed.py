"""The form in which numeric elements go through prepared operations."""

from __future__ import annotations

import cmath
from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.coefficients import with_shape
from cayleyviz.algebra.elements import Element, Layout, layout_of
from cayleyviz.algebra.structure import Algebra, join
from cayleyviz.kernels.rows import shape_of_values
from cayleyviz.scalars.floats import FLOATS, are_floats
from cayleyviz.scalars.protocol import Shape


class Packed:
    """A numeric element as a layout, whose blades ascend, and a row of coefficients.

    Zeros stay in the row. Dropping them would change the layout with every residue that happens to
    vanish, and an operation is prepared anew for each layout. No sum or product depends on them.
    A function that chooses its method by the blades starts from the `canonical` form.
    """

    __slots__ = ("layout", "shape", "values")

    def __init__(self, layout: Layout, values: tuple[Any, ...], shape: Shape = ()) -> None:
        self.layout = layout
        self.values = values
        #: What the arrays among the values broadcast to; ``()`` if there are none.
        self.shape = shape


def pack(x: Element) -> Packed:
    """Pack a numeric element. Error bounds are dropped, and NumPy's scalars become Python's."""
    blades = tuple(sorted(x.terms))
    values = tuple(map(x.terms.__getitem__, blades))
    if are_floats(values):
        return Packed(layout_of(x.algebra, blades), values)
    values = tuple(map(FLOATS.tidy, values))
    return Packed(layout_of(x.algebra, blades), values, shape_of_values(values))


def pack_scalar(algebra: Algebra, value: Any, shape: Shape = ()) -> Packed:
    """Pack a number or an array, and broadcast it if a shape is given."""
    if shape:
        value = np.broadcast_to(value, shape)
    if type(value) is not float:
        value = FLOATS.tidy(value)
        if isinstance(value, np.ndarray):
            return Packed(layout_of(algebra, (0,)), (value,), value.shape)
    if value == 0:
        return Packed(layout_of(algebra, ()), ())
    return Packed(layout_of(algebra, (0,)), (value,))


def unpack(x: Packed) -> Element:
    """Give the element, with tidy coefficients and none that is the number zero."""
    terms = {
        blade: value if type(value) is float else FLOATS.tidy(value)
        for blade, value in zip(x.layout.blades, x.values, strict=True)
        if isinstance(value, np.ndarray) or value
    }
    return Element(x.layout.algebra, terms)


def operands_in_one_algebra(*operands: Packed) -> list[Element]:
    """Unpack elements into the smallest algebra that holds them all."""
    algebra = reduce(join, (x.layout.algebra for x in operands))
    return [Element(algebra, unpack(x).terms) for x in operands]


def canonical(x: Packed) -> Packed:
    """Give the form that a copy would have: no zeros are held, and real numbers are floats."""
    numbers = [y for y in x.values if not isinstance(y, np.ndarray)] if x.shape else x.values
    return x if all(numbers) and are_floats(numbers) else pack(unpack(x))


def nan_unless_finite(x: Packed, shape: Shape) -> Packed:
    """Give an array of this shape in which each member is finite, or else NaN at every blade."""
    is_finite = reduce(np.logical_and, map(np.isfinite, x.values), np.ones(shape, bool))
    if x.shape == shape and is_finite.all():
        return x
    whole = with_shape(unpack(x), shape)
    return pack(whole.map(lambda value: np.where(is_finite, value, np.nan)))


def by_blocks(
    function: Callable[..., Packed], *operands: Packed, width: int | None = None
) -> Packed:
    """Apply a function of one or two elements a block of rows at a time; see `in_blocks`."""
    if not (operands[0].shape or operands[-1].shape):
        return function(*operands)

    def on_block(*blocks: Element) -> Element:
        return unpack(function(*map(pack, blocks)))

    return pack(in_blocks(on_block, *operands_in_one_algebra(*operands), width=width))


def with_fallback(
    x: Packed, quick: Callable[[Packed], Packed | None], careful: Callable[[Packed], Packed]
) -> Packed:
    """Apply a quick function, and a careful one to the members that it cannot vouch for.

    For those the quick one gives NaN as its first coefficient; or None, for all members at once.
    """
    result = quick(x)
    if result is None:
        return careful(x)
    if not x.shape:
        return careful(x) if cmath.isnan(result.values[0]) else result

    has_failed = np.broadcast_to(np.isnan(result.values[0]), x.shape)
    if not has_failed.any():
        return result
    if has_failed.all():
        return careful(x)
    failures = unpack(x).map(lambda value: np.broadcast_to(value, x.shape)[has_failed])
    return pack(_patched(unpack(result), has_failed, unpack(careful(pack(failures)))))


def _patched(x: Element, chosen: Any, members: Element) -> Element:
    """Replace the chosen members of an array. One that is NaN is so at every blade."""
    zero_or_nan = 0 * members.values[0]
    terms = {}
    for blade in x.terms | members.terms:
        patch = members.terms.get(blade, zero_or_nan)
        terms[blade] = np.empty(chosen.shape, np.result_type(x[blade], patch))
        terms[blade][...] = x[blade]
        terms[blade][chosen] = patch
    return Element(x.algebra, terms)
