"""The numeric backend: floats and arrays, multiplied by ``clifford``'s product of blades.

Only that is used. ``clifford``'s own arithmetic compiles for seconds on first use, overflows
on integers and compares against an absolute epsilon.
"""

import math
from functools import cache, partial
from itertools import combinations
from typing import Any

import numpy as np

from cayleyviz.backends.blades import Blade, Terms, blade_of, units_of
from cayleyviz.backends.layouts import blade_table, blades_of_layout, clifford_module, make_layout
from cayleyviz.backends.metrics import Metric, is_diagonal, unit_lengths
from cayleyviz.backends.protocol import Product
from cayleyviz.errors import InvalidValueError
from cayleyviz.kernels.program import record_program
from cayleyviz.scalars.floats import Floats, to_float
from cayleyviz.scalars.protocol import Array
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.tolerances import INPUT_ERROR, UNLIKE_LENGTHS


def _diagonal_products(squares: list[float]) -> Product:
    """Take the blade and the sign from ``clifford``, and the size from the squares."""
    table = blade_table(tuple(int(np.sign(square)) for square in squares))
    stretch = cache(partial(_stretch, sizes=list(map(abs, squares))))

    def product(left: Blade, right: Blade) -> Terms:
        blade, sign = table(left, right)
        if sign == 0:
            return {}
        shared_units = left & right
        return {blade: sign * stretch(shared_units)}

    return product


def _oblique_products(metric: Metric) -> Product:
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
            blade, sign = table(blade_of([j]), right)
            if weight != 0:
                terms[blade] = sign * weight
        return terms

    return product


class NumericBackend(Floats):
    """Floats, with ``clifford``'s products of units and formulas that run as a `Program`."""

    prepare = staticmethod(record_program)

    def products(self, metric: Metric) -> Product:
        if is_diagonal(metric):
            return _diagonal_products([row[i] for i, row in enumerate(metric)])
        return _oblique_products(metric)


BACKEND = NumericBackend()


def make_algebra(metric: Metric, origin: dict[str, Any]) -> Any:
    """Build the ``Layout`` of a symmetric metric. It keeps the way back, through pickles too."""
    signature, frame = _orthonormal_frame(metric)
    layout = make_layout(signature)
    layout.cayleyviz = origin | {"frame": frame.tolist()}
    # Compiled code tells layouts apart by this name, and returns the first one that had it.
    layout.__module__ = "cayleyviz"
    layout.__name__ = repr(layout.cayleyviz)
    return layout


def to_native(layout: Any, wedges: Terms) -> Any:
    """Build a ``MultiVector`` from coefficients of wedge blades."""
    if any(np.ndim(value) for value in wedges.values()):
        raise InvalidValueError("expected single numbers for clifford, got array coefficients")
    sizes, frame = _balanced(layout.cayleyviz["frame"])
    stretched = {blade: value * _stretch(blade, sizes) for blade, value in wedges.items()}
    terms = _change_basis(stretched, frame)
    values = [terms.get(blade, 0.0) for blade in blades_of_layout(layout)]
    return clifford_module().MultiVector(layout, values)


def origin_of(native: Any) -> dict[str, Any]:
    """Return what `make_algebra` was given, or the metric of the user's own ``Layout``."""
    return getattr(native.layout, "cayleyviz", {"metric": np.diag(native.layout.sig)})


def from_native(native: Any) -> Terms:
    """Read the coefficients of wedge blades, in the units that the layout was made from."""
    pairs = zip(blades_of_layout(native.layout), native.value, strict=True)
    terms = {blade: to_float(value) for blade, value in pairs if value != 0}
    sizes, frame = _balanced(origin_of(native).get("frame", np.eye(native.layout.dims)))
    wedges = _change_basis(terms, np.linalg.inv(frame))
    return {blade: value / _stretch(blade, sizes) for blade, value in wedges.items()}


def _balanced(frame: Any) -> tuple[list[float], Array]:
    """Take the size out of each row, since elimination would lose the small rows."""
    sizes = np.abs(frame).max(axis=1)
    return sizes.tolist(), frame / sizes[:, None]


def _stretch(blade: Blade, sizes: list[float]) -> float:
    """Multiply the sizes of a blade's units."""
    return math.prod((sizes[i] for i in units_of(blade)), start=1.0)


def _orthonormal_frame(metric: Metric) -> tuple[tuple[int, ...], Array]:
    """Find a signature S and a matrix P with B = P S Pᵀ. Row i of P is e_i in that layout."""
    if is_diagonal(metric):
        squares = np.diag(metric)
        axes = np.eye(len(metric))
    else:
        squares, axes = _diagonalised(metric)
    lengths = np.where(squares == 0, 1, np.sqrt(abs(squares)))
    return tuple(int(sign) for sign in np.sign(squares)), axes * lengths


def _diagonalised(metric: Metric) -> tuple[Array, Array]:
    """Find squares D and a matrix A of positive determinant, with B = A D Aᵀ."""
    # Balance the rows first, so that a small unit is not mistaken for a null one.
    sizes = np.sqrt(np.abs(metric).max(axis=1))
    # Coupled rows of like size are left so: a tiny entry among them is more likely residue.
    i, j = np.nonzero(metric)
    if np.any(sizes[i] > UNLIKE_LENGTHS * sizes[j]):
        sizes = np.array(unit_lengths(metric))
    sizes[sizes == 0] = 1

    squares, axes = np.linalg.eigh(np.array(metric) / sizes / sizes[:, None])
    error = len(metric) * INPUT_ERROR * abs(squares).max()
    axes[:, 0] *= np.sign(np.linalg.det(axes))
    return Rounded(squares, error).settled(), axes * sizes[:, None]


def _change_basis(wedges: Terms, frame: Array) -> Terms:
    """Carry wedge blades through a linear map of the units: they transform by its minors."""
    if np.array_equal(frame, np.eye(len(frame))):
        return wedges
    result: Terms = {}
    for blade, value in wedges.items():
        rows = frame[list(units_of(blade))]
        reached_units = np.flatnonzero(rows.any(axis=0)).tolist()
        for columns in combinations(reached_units, len(rows)):
            target = blade_of(columns)
            result[target] = result.get(target, 0.0) + value * np.linalg.det(rows[:, columns])
    return result
