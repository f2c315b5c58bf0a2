"""Quick products of plain numbers, prepared once for each pair of sets of blades.

A short product is recorded as straight-line code once it has been used enough to pay for that. A
long one is a gather from the table and a matrix product. Which of the two is taken depends on the
blades alone, so the same product always rounds in the same way.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.algebra.blockwise import MAX_NUMBERS, in_blocks
from cayleyviz.algebra.element import Element
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Array, Blade, Scalar, Terms
from cayleyviz.kernels.program import LARGE, Program
from cayleyviz.kernels.recording import Tape
from cayleyviz.kernels.rows import common_shape
from cayleyviz.scalars.wide import narrow

_LONG = 16  # from so many terms on, an element keeps its numbers in a vector
MAX_RECORDED = 1024  # pairs of terms
_USES_BEFORE_RECORDING = 40  # recording costs about so many plain runs


class Layout:
    """The blades of an element, in ascending order. Get one from `layout_of`."""

    def __init__(self, algebra: Algebra, blades: tuple[Blade, ...]) -> None:
        self.algebra, self.blades = algebra, blades
        self.is_long = len(blades) >= _LONG

    def element(self, values: Sequence[Scalar]) -> Element:
        """Pair the blades with their coefficients."""
        return Element(self.algebra, dict(zip(self.blades, values, strict=False)))


layout_of = lru_cache(maxsize=4096)(Layout)
#: A numeric element without arrays: its layout, and its numbers as a sequence or a vector.
Flat: TypeAlias = tuple[Layout, Any]


def split(x: Element) -> tuple[Layout, list[Scalar]]:
    """Separate the blades from the coefficients."""
    blades = tuple(sorted(x.terms))
    return layout_of(x.algebra, blades), [x.terms[blade] for blade in blades]


def flatten(x: Element) -> Flat | None:
    """Give the flat form, if the element has one."""
    if x.algebra.scalars.exact or x.shapes:
        return None
    layout, values = split(x)
    return layout, np.array(values) if layout.is_long else values


def terms_of(flat: Flat) -> Terms:
    """Undo `flatten`."""
    layout, values = flat
    return layout.element(values.tolist() if layout.is_long else values).terms


class Recipe:
    """A function from scalars to scalars, which records itself once that pays."""

    def __init__(self, function: Callable[..., Sequence[Scalar]]) -> None:
        self._function, self._uses = function, 0
        self.run: Callable[..., Sequence[Scalar]] = self._run_and_count

    def _run_and_count(self, *values: Scalar) -> Sequence[Scalar]:
        self._uses += 1 + max(getattr(value, "size", 1) for value in (0, *values)) // 100
        if self._uses < _USES_BEFORE_RECORDING:
            return self._function(*values)
        tape = Tape(len(values))
        self.run = tape.function(self._function(*tape.inputs))
        return self.run(*values)


def product(x: Element, y: Element) -> Element:
    """Multiply elements whose coefficients are not tracked."""
    if x.algebra.scalars.exact or x.terms.keys() <= {0} or y.terms.keys() <= {0}:
        return x * y
    left, right = flatten(x), flatten(y)
    if left and right:
        return Element(x.algebra, terms_of(multiplier(left[0], right[0])(left[1], right[1])))
    (first, xs), (second, ys) = split(x), split(y)
    if len(xs) * len(ys) <= _LONG**2 and math.prod(common_shape([*xs, *ys])) >= LARGE:
        layout, program = _product_program(first, second)
        return layout.element(list(map(narrow, program([*xs, *ys]))))
    return in_blocks(_product_of_arrays, x, y)


@lru_cache(maxsize=64)
def _product_program(left: Layout, right: Layout) -> tuple[Layout, Program]:
    arity = len(left.blades) + len(right.blades)
    return _product_recipe(left, right)[0], Program(partial(_plain, left, right), arity, 0, None)


def _product_of_arrays(x: Element, y: Element) -> Element:
    (left, first), (right, second) = split(x), split(y)
    if len(first) * len(second) > MAX_RECORDED:
        return x * y
    layout, recipe = _product_recipe(left, right)
    return layout.element(recipe.run(*first, *second))


@lru_cache(maxsize=1024)
def multiplier(left: Layout, right: Layout) -> Callable[[Any, Any], Flat]:
    """Prepare the product of the numbers of two flat elements."""
    pairs = len(left.blades) * len(right.blades)
    if left.algebra.is_orthogonal and pairs >= _LONG**2 and _is_compact(left, right):
        return partial(_by_matrix, left, right)
    layout, recipe = _product_recipe(left, right)
    if not (left.is_long or right.is_long or layout.is_long):
        return lambda x, y: (layout, recipe.run(*x, *y))

    def multiply(x: Any, y: Any) -> Flat:
        x, y = x.tolist() if left.is_long else x, y.tolist() if right.is_long else y
        values = recipe.run(*x, *y) if pairs <= MAX_RECORDED else _plain(left, right, *x, *y)
        return layout, np.array(values) if layout.is_long else values

    return multiply


@lru_cache(maxsize=1024)
def _product_recipe(left: Layout, right: Layout) -> tuple[Layout, Recipe]:
    ones = (layout.element([1.0] * len(layout.blades)) for layout in (left, right))
    return split(next(ones) * next(ones))[0], Recipe(partial(_plain, left, right))


def _plain(left: Layout, right: Layout, *values: Scalar) -> list[Scalar]:
    return split(left.element(values) * right.element(values[len(left.blades) :]))[1]


def _is_compact(left: Layout, right: Layout) -> bool:
    rows = 1 << sum(len(factor.metric) for factor in left.algebra.factors)
    return min(rows, len(left.blades) * len(right.blades)) * len(right.blades) <= MAX_NUMBERS


def _by_matrix(left: Layout, right: Layout, x: Any, y: Any) -> Flat:
    layout, index, weights = left_multiplication(left, right)
    values = (np.asarray(x).take(index) * weights).dot(y)
    return layout, values if layout.is_long else values.tolist()


@lru_cache(maxsize=32)
def left_multiplication(left: Layout, right: Layout) -> tuple[Layout, Array, Array]:
    """In an orthogonal metric, give x y's layout, and its matrix as ``x[index] * weights``."""
    algebra, ones = left.algebra, dict.fromkeys(left.blades, 1.0)
    columns = [algebra.multiply(ones, {blade: 1.0}) for blade in right.blades]
    layout = layout_of(algebra, tuple(sorted(set().union(*columns))))
    row, source = ({blade: i for i, blade in enumerate(x.blades)} for x in (layout, left))
    index, weights = (np.zeros((len(row), len(columns)), dtype) for dtype in (np.intp, float))
    for j, (blade, column) in enumerate(zip(right.blades, columns, strict=True)):
        rows = [row[reached] for reached in column]
        index[rows, j] = [source[reached ^ blade] for reached in column]
        weights[rows, j] = list(column.values())
    return layout, index, weights
