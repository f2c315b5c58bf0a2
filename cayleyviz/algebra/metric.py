"""Read a user's metric into rows of one backend's scalars."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from itertools import chain
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.algebra.operands import read_integer
from cayleyviz.backends.metrics import Metric
from cayleyviz.errors import InvalidValueError, wrong_type, wrong_value
from cayleyviz.scalars.protocol import Array, Field, Scalar, is_sympy_matrix, normal_form
from cayleyviz.storage import PlainFields

#: Nested lists or an array. `Any` stands for a SymPy matrix.
MatrixLike: TypeAlias = Sequence[Sequence[Scalar]] | Array | Any

MAX_DIMENSION = 10
#: A *time* is η₀₀ of the Minkowski metric that lowers an index. This one says that none does.
NO_LOWERING = 0


def read_dimension(dimension: object) -> int:
    """Read the number of units of a metric."""
    return read_integer(dimension, "dimension", 1, MAX_DIMENSION)


@dataclass(frozen=True)
class MinkowskiMetric(PlainFields):
    """A Minkowski metric, which takes its dimension from the index that it meets.

    Get one from `minkmetric`. `pos_sig` tells whether its space part is positive.
    """

    pos_sig: bool

    @property
    def time(self) -> int:
        """The first entry of the diagonal, η₀₀."""
        return -1 if self.pos_sig else 1


def minkmetric(pos_sig: bool = False) -> MinkowskiMetric:
    """Make the Minkowski metric, in the dimension of whichever index it meets.

    Unlike a matrix it is a tensor, and lowers indices: ``e.k`` is ``η[k, k] * e~k``.

    Parameters
    ----------
    pos_sig : bool, default False
        Whether it is ``diag(-1, 1, 1, …)`` instead of ``diag(1, -1, -1, …)``.

    Returns
    -------
    MinkowskiMetric
        A metric for `clifford_unit`, `indexed` or `clifford_moebius_map`.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> [unit * unit for unit in cv.clifford_unit(cv.varidx("mu", 4), cv.minkmetric())]
    [1, -1, -1, -1]
    """
    return MinkowskiMetric(bool(pos_sig))


def minkowski_signs(time: int, dimension: int) -> list[int]:
    """List the diagonal of the Minkowski metric that starts with `time`."""
    return [time] + [-time] * (dimension - 1)


def lowering_time(rows: list[list[Any]], time: int) -> int:
    """Keep the η₀₀ that came with a metric only if that is a multiple of the Minkowski one."""
    if time == NO_LOWERING:
        return NO_LOWERING
    multiple = diag_matrix(rows[0][0] * sign for sign in minkowski_signs(1, len(rows)))
    return time if rows == multiple else NO_LOWERING


def diag_matrix(entries: Iterable[Any]) -> list[list[Any]]:
    """Make a diagonal matrix, such as the metric of orthogonal units.

    Parameters
    ----------
    entries : iterable of scalars
        The diagonal. In a metric, these are the squares of the units.

    Returns
    -------
    list of lists
        The rows.

    Raises
    ------
    TypeError
        If `entries` is a string, or cannot be listed.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.diag_matrix([-1, 0])
    [[-1, 0], [0, 0]]
    """
    can_be_listed = isinstance(entries, Iterable) or is_sympy_matrix(entries)
    if isinstance(entries, str) or not can_be_listed:
        raise wrong_type("a list of diagonal entries", entries)
    diagonal = list(entries)
    rows: list[list[Any]] = [[0] * len(diagonal) for _ in diagonal]
    for i, entry in enumerate(diagonal):
        rows[i][i] = entry
    return rows


def _listed(value: Any) -> Any:
    """Turn an array or a SymPy matrix into nested lists, and leave anything else."""
    if type(value) is np.ndarray and value.ndim and value.dtype.kind in "fc":
        return list(map(_listed, value))  # `tolist` would widen a float32, and change its decimal
    if isinstance(value, np.ndarray) or is_sympy_matrix(value):
        return value.tolist()
    return value


def read_rows(matrix: Any, what: str) -> list[list[Any]]:
    """Read a square, non-empty matrix, leaving its entries as they are."""
    rows = _listed(matrix)
    if not isinstance(rows, list | tuple):
        raise wrong_type(f"{what} as a square matrix", matrix)
    rows = list(map(_listed, rows))
    is_square = all(isinstance(row, list | tuple) and len(row) == len(rows) for row in rows)
    if not rows or not is_square:
        raise wrong_value(f"{what} as a square, non-empty matrix", matrix)
    return [list(row) for row in rows]


def read_2x2(matrix: Any, what: str) -> list[Any]:
    """Read the entries a, b, c, d of a 2×2 matrix."""
    rows = read_rows(matrix, what)
    if len(rows) != 2:
        raise InvalidValueError(f"expected {what} of size 2×2, got {len(rows)}×{len(rows)}")
    return rows[0] + rows[1]


def read_metric(metric: Any, scalars: Field, dimension: int | None = None) -> Metric:
    """Validate a metric, against the dimension of its index if there is one."""
    if isinstance(metric, MinkowskiMetric):
        if dimension is None:
            raise InvalidValueError("minkmetric() needs an index with a dimension, like idx(0, 4)")
        metric = diag_matrix(minkowski_signs(metric.time, read_dimension(dimension)))
    rows = read_rows(metric, "the metric")
    size = read_dimension(len(rows))
    if dimension is not None and dimension != size:
        raise wrong_value(f"an index of the metric's dimension {size}", dimension)
    entries = tuple(tuple(normal_form(scalars, entry) for entry in row) for row in rows)
    if not scalars.exact and not all(map(_is_finite_real, chain(*entries))):
        raise wrong_value("a metric of finite real numbers", metric)
    return entries


def _is_finite_real(entry: object) -> bool:
    return isinstance(entry, float) and bool(np.isfinite(entry))


def symmetric_part(metric: Metric, scalars: Field) -> Metric:
    """Return (B + Bᵀ)/2, the only part of a metric that the algebra sees."""

    def mean(first: Any, second: Any) -> Any:
        value = scalars.coerce(first)
        if first != second:
            value = value / 2 + scalars.coerce(second) / 2  # halved first, lest the sum overflow
        return normal_form(scalars, 0 if scalars.is_zero(value) else value)

    indices = range(len(metric))
    return tuple(tuple(mean(metric[i][j], metric[j][i]) for j in indices) for i in indices)
