"""Convert coefficients to and from a ``clifford.MultiVector``."""

from itertools import combinations
from typing import Any

import numpy as np

from cayleyviz.backends.layouts import blades_of_layout, clifford_module, make_layout
from cayleyviz.backends.protocol import Array, Metric, Terms, blade_of, is_diagonal, units_of
from cayleyviz.backends.rounding import INPUT_ERROR, Rounded
from cayleyviz.backends.scalars import to_float
from cayleyviz.errors import InvalidValueError


def native_algebra(metric: Metric) -> Any:
    return make_layout(_orthonormal_frame(metric)[0])


def to_native(algebra: Any, metric: Metric, wedges: Terms) -> Any:
    if any(np.ndim(value) for value in wedges.values()):
        raise InvalidValueError(
            "a clifford.MultiVector holds single numbers, got array coefficients"
        )
    terms = _change_basis(wedges, _orthonormal_frame(metric)[1])
    return clifford_module().MultiVector(
        algebra, [terms.get(b, 0.0) for b in blades_of_layout(algebra)]
    )


def algebra_of_native(native: Any) -> tuple[Any, Metric]:
    rows = np.diag(native.layout.sig).astype(float).tolist()
    return native.layout, tuple(map(tuple, rows))


def from_native(native: Any, metric: Metric) -> Terms:
    pairs = zip(blades_of_layout(native.layout), native.value, strict=True)
    terms = {blade: to_float(value) for blade, value in pairs if value}
    return _change_basis(terms, np.linalg.inv(_orthonormal_frame(metric)[1]))


def _orthonormal_frame(metric: Metric) -> tuple[tuple[int, ...], Array]:
    """Find a signature S and a matrix P with B = P S Pᵀ. Row i of P is e_i in that layout."""
    if is_diagonal(metric):
        squares, axes = np.diag(metric), np.eye(len(metric))
    else:
        # Balance the rows first, so that a small unit is not mistaken for a null one.
        sizes = np.sqrt(np.abs(metric).max(axis=1))
        sizes[sizes == 0] = 1
        squares, axes = np.linalg.eigh(np.array(metric) / sizes / sizes[:, None])
        squares = Rounded(squares, len(metric) * INPUT_ERROR * abs(squares).max()).settled()
        axes = axes * sizes[:, None]
    lengths = np.where(squares == 0, 1, np.sqrt(abs(squares)))
    return tuple(int(sign) for sign in np.sign(squares)), axes * lengths


def _change_basis(wedges: Terms, frame: Array) -> Terms:
    """Carry wedge blades through a linear map of the units: they transform by its minors."""
    result: Terms = {}
    for blade, value in wedges.items():
        rows = frame[list(units_of(blade))]
        for columns in combinations(np.flatnonzero(rows.any(axis=0)).tolist(), len(rows)):
            target = blade_of(columns)
            result[target] = result.get(target, 0.0) + value * np.linalg.det(rows[:, columns])
    return result
