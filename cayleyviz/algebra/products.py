"""Quick products of plain numbers, prepared once for each pair of sets of blades.

A short product is recorded as straight-line code. A long one is a gather from the table and a
matrix product. That depends on the blades alone, so one product always rounds in the same way.
"""

import operator
from collections.abc import Callable
from functools import lru_cache, partial
from itertools import repeat
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.algebra.blockwise import MAX_NUMBERS, in_blocks
from cayleyviz.algebra.elements import Element, Layout, layout_of
from cayleyviz.backends.blades import Blade, Terms
from cayleyviz.kernels.program import Program
from cayleyviz.scalars.protocol import Array
from cayleyviz.scalars.wide import narrow

_MANY_PAIRS = 256  # of terms; from here on a product is long
_MAX_RECORDED = 1024  # pairs of terms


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


def product(x: Element, y: Element) -> Element:
    """Multiply elements whose coefficients are not tracked."""
    if x.algebra.scalars.exact or x.terms.keys() <= {0} or y.terms.keys() <= {0}:
        return x * y
    left, right = flatten(x), flatten(y)
    if left and right:
        return Element(x.algebra, terms_of(multiplier(left[0], right[0])(left[1], right[1])))
    (first, xs), (second, ys) = split(x), split(y)
    if len(xs) * len(ys) > _MAX_RECORDED:
        return in_blocks(operator.mul, x, y)
    layout, program = _recorded(first, second)
    return layout(map(narrow, program([*xs, *ys])))


@lru_cache(maxsize=1024)
def _recorded(left: Layout, right: Layout) -> tuple[Layout, Program]:
    def steps(*values: Any) -> list[Any]:
        return split(left(values) * right(values[len(left.blades) :]))[1]

    layout = split(left(repeat(1.0)) * right(repeat(1.0)))[0]
    return layout, Program(steps, len(left.blades) + len(right.blades))


@lru_cache(maxsize=1024)
def multiplier(left: Layout, right: Layout) -> Callable[[Any, Any], Any]:
    """Prepare the product of the numbers of two flat elements."""
    pairs = len(left.blades) * len(right.blades)
    if pairs >= _MANY_PAIRS and has_table(left, right):
        return partial(_by_matrix, left, right)
    if pairs > _MAX_RECORDED:
        return lambda x, y: flatten(left(np.ravel(x).tolist()) * right(np.ravel(y).tolist()))
    layout, program = _recorded(left, right)
    if not (left.is_long or right.is_long or layout.is_long):
        return lambda x, y: (layout, program.unguarded(*x, *y))

    def multiply(x: Any, y: Any) -> Flat:
        x, y = x.tolist() if left.is_long else x, y.tolist() if right.is_long else y
        values = program.unguarded(*x, *y)
        return layout, np.array(values) if layout.is_long else values

    return multiply


def has_table(left: Layout, right: Layout) -> bool:
    """Tell whether `table_of` is small enough. Each oblique unit may double its entries."""
    metrics = left.algebra.symmetric.values()
    oblique = sum(any(row[:i] + row[i + 1 :]) for metric in metrics for i, row in enumerate(metric))
    rows = min(1 << sum(map(len, metrics)), len(left.blades) * len(right.blades))
    return rows * len(right.blades) << (oblique and oblique + 3) <= MAX_NUMBERS


def _by_matrix(left: Layout, right: Layout, x: Any, y: Any) -> Flat:
    layout, places, weights, columns = table_of(left, right)
    y = y if len(columns) == len(y) else np.asarray(y).take(columns)
    values = (np.asarray(x).take(places) * weights).dot(y)
    return layout, values if layout.is_long else values.tolist()


@lru_cache(maxsize=32)
def table_of(left: Layout, right: Layout) -> tuple[Layout, Array, Array, Array]:
    """Give the layout of x y, and its numbers as ``(x[places] * weights) @ y[columns]``.

    In an oblique metric a column of the matrix of x is a sum, whose terms stand side by side.
    """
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
    return layout_of(left.algebra, blades), places.astype(np.intp), weights, columns
