"""Read a user's metric into rows of one backend's scalars."""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from cayleyviz.algebra.operands import read_integer
from cayleyviz.backends.metrics import Metric
from cayleyviz.errors import InvalidValueError, wrong_type, wrong_value
from cayleyviz.scalars.protocol import Field, is_sympy_matrix, normal_form
from cayleyviz.storage import PlainFields

MAX_DIMENSION = 10
read_dimension = partial(read_integer, what="dimension", least=1, most=MAX_DIMENSION)


@dataclass(frozen=True)
class MinkowskiMetric(PlainFields):
    """A Minkowski metric, which takes its dimension from the index that it meets."""

    pos_sig: bool

    @property
    def time(self) -> int:
        """The first entry of the diagonal, η₀₀."""
        return -1 if self.pos_sig else 1


def minkmetric(pos_sig: bool = False) -> MinkowskiMetric:
    """The metric ``diag(1, -1, -1, …)``, or ``diag(-1, 1, 1, …)`` with `pos_sig`.

    >>> [unit * unit for unit in cv.clifford_unit(cv.varidx("mu", 4), cv.minkmetric())]
    [1, -1, -1, -1]

    Unlike a matrix it is a tensor, and lowers indices: ``e.k`` is ``η[k, k] * e~k``.
    """
    return MinkowskiMetric(bool(pos_sig))


def minkowski_signs(time: int, dimension: int) -> list[int]:
    """List the diagonal of the Minkowski metric that starts with `time`."""
    return [time] + [-time] * (dimension - 1)


def lowering_time(rows: list[list[Any]], time: int) -> int:
    """Keep the η₀₀ that came with a metric only if that is a multiple of the Minkowski one."""
    multiple = diag_matrix(rows[0][0] * sign for sign in minkowski_signs(1, len(rows)))
    return time if time and rows == multiple else 0


def diag_matrix(entries: Iterable[Any]) -> list[list[Any]]:
    """The diagonal matrix with these entries, as nested lists.

    >>> diag_matrix([-1, 0])
    [[-1, 0], [0, 0]]
    """
    if isinstance(entries, str) or not (isinstance(entries, Iterable) or is_sympy_matrix(entries)):
        raise wrong_type("a list of diagonal entries", entries)
    diagonal = list(entries)
    return [[x if i == j else 0 for j in range(len(diagonal))] for i, x in enumerate(diagonal)]


def _listed(value: Any) -> Any:
    if type(value) is np.ndarray and value.ndim and value.dtype.kind in "fc":
        return list(map(_listed, value))  # `tolist` would widen a float32, and change its decimal
    return value.tolist() if isinstance(value, np.ndarray) or is_sympy_matrix(value) else value


def read_rows(matrix: Any, what: str) -> list[list[Any]]:
    """Read a square, non-empty matrix, leaving its entries as they are."""
    rows = _listed(matrix)
    if not isinstance(rows, list | tuple):
        raise wrong_type(f"{what} as a square matrix", matrix)
    rows = list(map(_listed, rows))
    if not rows or any(not isinstance(row, list | tuple) or len(row) != len(rows) for row in rows):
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
        read_dimension(dimension)
        metric = diag_matrix(minkowski_signs(metric.time, dimension))
    rows = read_rows(metric, "the metric")
    read_dimension(len(rows))
    if dimension not in (None, len(rows)):
        raise wrong_value(f"an index of the metric's dimension {len(rows)}", dimension)
    entries = tuple(tuple(normal_form(scalars, entry) for entry in row) for row in rows)
    is_real = (isinstance(x, float) and np.isfinite(x) for row in entries for x in row)
    if not (scalars.exact or all(is_real)):
        raise wrong_value("a metric of finite real numbers", metric)
    return entries


def symmetric_part(metric: Metric, scalars: Field) -> Metric:
    """Return (B + Bᵀ)/2, the only part of a metric that the algebra sees."""

    def mean(first: Any, second: Any) -> Any:
        x, y = scalars.coerce(first), scalars.coerce(second)
        value = x if first == second else x / 2 + y / 2
        return normal_form(scalars, 0 if scalars.is_zero(value) else value)

    size = range(len(metric))
    return tuple(tuple(mean(metric[i][j], metric[j][i]) for j in size) for i in size)
