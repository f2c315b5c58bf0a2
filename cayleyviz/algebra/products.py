"""Quick products of plain numbers, prepared once for each pair of sets of blades.

A short product is recorded as straight-line code once it has been used enough to pay for that. A
long one is a gather from the table and a matrix product. Which of the two is taken depends on the
blades alone, so the same product always rounds in the same way.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache, partial
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cayleyviz.algebra.blockwise import MAX_NUMBERS, in_blocks
from cayleyviz.algebra.elements import Element, Layout, layout_of
from cayleyviz.backends import Blade, Terms
from cayleyviz.kernels import Steps, Tape, shape_of_values
from cayleyviz.kernels.program import LARGE, Program
from cayleyviz.scalars import Array, narrow

_MANY_PAIRS = 256  # of terms; from here on a product is long
MAX_RECORDED = 1024  # pairs of terms
_USES_BEFORE_RECORDING = 40  # recording costs about so many plain runs


#: A numeric element without arrays: its layout, and its numbers as a sequence or a vector.
Flat: TypeAlias = tuple[Layout, Any]


def split(x: Element) -> tuple[Layout, list[Any]]:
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
    return layout(values.tolist() if layout.is_long else values).terms


class Recipe:
    """A function from scalars to scalars, which records itself once that pays."""

    def __init__(self, function: Steps) -> None:
        self._function, self._uses = function, 0
        self.run: Steps = self._run_and_count

    def _run_and_count(self, *values: Any) -> Sequence[Any]:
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
    if len(xs) * len(ys) <= _MANY_PAIRS and math.prod(shape_of_values([*xs, *ys])) >= LARGE:
        layout, program = _product_program(first, second)
        return layout(list(map(narrow, program([*xs, *ys]))))
    return in_blocks(_product_of_arrays, x, y)


@lru_cache(maxsize=64)
def _product_program(left: Layout, right: Layout) -> tuple[Layout, Program]:
    arity = len(left.blades) + len(right.blades)
    return _product_recipe(left, right)[0], Program(partial(_plain, left, right), arity)


def _product_of_arrays(x: Element, y: Element) -> Element:
    (left, first), (right, second) = split(x), split(y)
    if len(first) * len(second) > MAX_RECORDED:
        return x * y
    layout, recipe = _product_recipe(left, right)
    return layout(recipe.run(*first, *second))


@lru_cache(maxsize=1024)
def multiplier(left: Layout, right: Layout) -> Callable[[Any, Any], Flat]:
    """Prepare the product of the numbers of two flat elements."""
    pairs = len(left.blades) * len(right.blades)
    if pairs >= _MANY_PAIRS and has_table(left, right):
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
    ones = (layout([1.0] * len(layout.blades)) for layout in (left, right))
    return split(next(ones) * next(ones))[0], Recipe(partial(_plain, left, right))


def _plain(left: Layout, right: Layout, *values: Any) -> list[Any]:
    return split(left(values) * right(values[len(left.blades) :]))[1]


def has_table(left: Layout, right: Layout) -> bool:
    """Tell whether a `Table` is small enough. Each oblique unit may double its entries."""
    metrics = left.algebra.symmetric.values()
    oblique = sum(any(row[:i] + row[i + 1 :]) for metric in metrics for i, row in enumerate(metric))
    rows = min(1 << sum(map(len, metrics)), len(left.blades) * len(right.blades))
    return rows * len(right.blades) << (oblique and oblique + 3) <= MAX_NUMBERS


def _by_matrix(left: Layout, right: Layout, x: Any, y: Any) -> Flat:
    layout, places, weights, columns = table_of(left, right)
    y = y if len(columns) == len(y) else np.asarray(y).take(columns)
    values = (np.asarray(x).take(places) * weights).dot(y)
    return layout, values if layout.is_long else values.tolist()


class Table(NamedTuple):
    """The product x y as ``(x[places] * weights) @ y[columns]``.

    In an oblique metric a column of the matrix of x is a sum, whose terms stand side by side.
    """

    layout: Layout
    places: Array
    weights: Array
    columns: Array


@lru_cache(maxsize=32)
def table_of(left: Layout, right: Layout) -> Table:
    """Multiply each blade of one layout by each of another."""
    multiply, factors = left.algebra.multiply, [{blade: 1.0} for blade in left.blades]
    layers: dict[tuple[int, int], dict[Blade, tuple[int, float]]] = {}
    for j, blade in enumerate(right.blades):
        depths, y = dict[Blade, int](), {blade: 1.0}
        layers[j, 0] = {}
        for i, x in enumerate(factors):
            for reached, weight in multiply(x, y).items():
                depths[reached] = depth = depths.get(reached, -1) + 1
                layers.setdefault((j, depth), {})[reached] = i, weight
    blades = tuple(sorted(set().union(*layers.values())))
    entries = [[layer.get(blade, (0, 0.0)) for layer in layers.values()] for blade in blades]
    places, weights = np.reshape(entries, (len(blades), len(layers), 2)).transpose(2, 0, 1).copy()
    columns = np.array([j for j, _ in layers])
    return Table(layout_of(left.algebra, blades), places.astype(np.intp), weights, columns)
