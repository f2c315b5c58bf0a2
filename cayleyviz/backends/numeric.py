"""The numeric backend: floats and arrays, multiplied by ``clifford.Layout.gmt``.

Only the table is used. ``clifford``'s own arithmetic compiles for seconds on first use, overflows
on integers and compares against an absolute epsilon.
"""

import math
from functools import cache

import numpy as np

from cayleyviz.backends.layouts import blade_table
from cayleyviz.backends.protocol import Blade, BladeProduct, Metric, Terms, is_diagonal, units_of
from cayleyviz.kernels.program import Program
from cayleyviz.scalars.floats import Floats


def _diagonal_products(squares: list[float]) -> BladeProduct:
    table = blade_table(tuple(int(np.sign(square)) for square in squares))

    @cache
    def stretch(repeated: Blade) -> float:
        return math.prod((abs(squares[i]) for i in units_of(repeated)), start=1.0)

    def product(left: Blade, right: Blade) -> Terms:
        blade, sign = table(left, right)
        return {blade: sign * stretch(left & right)} if sign else {}

    return product


def _oblique_products(metric: Metric) -> BladeProduct:
    """Multiply by a unit with Chevalley's construction, which needs no change of basis.

    In a Euclidean layout a unit f_j times a blade is their outer product if the blade lacks f_j,
    and their contraction if it has it. Let e_i act as the first for j = i, plus the second for
    every j <= i, weighted by 2 B[i, j] and B[i, i]. The e_i then obey the defining relation, and
    their ascending products are the layout's blades. No entry of the metric is rounded.
    """
    table = blade_table((1,) * len(metric))

    def product(unit: Blade, right: Blade) -> Terms:
        (i,) = units_of(unit)
        weights = {j: 2 * metric[i][j] for j in units_of(right) if j < i}
        weights[i] = metric[i][i] if right & unit else 1.0
        terms = {}
        for j, weight in weights.items():
            blade, sign = table(1 << j, right)
            if weight:
                terms[blade] = sign * weight
        return terms

    return product


class NumericBackend(Floats):
    """See `Backend`."""

    prepare = staticmethod(Program)

    def products(self, metric: Metric) -> BladeProduct:
        if is_diagonal(metric):
            return _diagonal_products([row[i] for i, row in enumerate(metric)])
        return _oblique_products(metric)


BACKEND = NumericBackend()
