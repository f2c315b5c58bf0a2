"""Make units, and pass between vectors and lists of their coordinates."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any, NamedTuple, TypeAlias, overload

import numpy as np

from cayleyviz.algebra.coefficients import stray_blades, without_labels
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exchange import read_native
from cayleyviz.algebra.metric import (
    NO_LOWERING,
    MatrixLike,
    MinkowskiMetric,
    lowering_time,
    read_metric,
)
from cayleyviz.algebra.multivector import (
    Multivector,
    element,
    meet,
    scalar_or_wrapped,
    sole_factor,
    wrap,
)
from cayleyviz.algebra.structure import Factor, algebra_of, read_label
from cayleyviz.backends.blades import Blade
from cayleyviz.backends.registry import SYMBOLIC, get_backend
from cayleyviz.errors import InvalidValueError, wrong_type, wrong_value
from cayleyviz.indices.family import Family, of_members, time_of, units_of_factor
from cayleyviz.indices.index import Index, read_index
from cayleyviz.scalars.protocol import Array, Scalar, is_sympy_matrix
from cayleyviz.scalars.undecided import UNDECIDED

#: A matrix, `minkmetric`, or a family with two indices.
MetricLike: TypeAlias = MatrixLike | MinkowskiMetric | Family
#: An index that picks one unit.
FixedIndex: TypeAlias = Index[int] | int
#: A family of units, a list of them, or one of them.
Units: TypeAlias = Family | Sequence[Multivector] | Multivector
#: A list, or an array with the coordinates on its last axis. `Any` stands for a SymPy matrix.
Coordinates: TypeAlias = Sequence[Scalar] | Array | Any


@overload
def clifford_unit(
    mu: Index[str], metr: MetricLike, rl: int = 0, anticommuting: bool = ..., *, backend: str = ...
) -> Family: ...
@overload
def clifford_unit(
    mu: FixedIndex, metr: MetricLike, rl: int = 0, anticommuting: bool = ..., *, backend: str = ...
) -> Multivector: ...
def clifford_unit(
    mu: Index | int,
    metr: MetricLike,
    rl: int = 0,
    anticommuting: bool = False,
    *,
    backend: str = SYMBOLIC,
) -> Family | Multivector:
    """Make the units with ``e_i e_j + e_j e_i = B[i, j] + B[j, i]``.

    Parameters
    ----------
    mu : Index or int
        An index from `idx` or `varidx`, of the metric's dimension; or the number of one unit.
    metr : nested lists, array, SymPy matrix, minkmetric() or Family
        The metric B, of 1 to 10 rows. It may be degenerate, oblique or not symmetric. A family
        must have two indices. Only `minkmetric` and multiples of `lorentz_g` lower indices.
    rl : int, default 0
        The representation label, from 0 to 255. Units of different labels commute.
    anticommuting : bool, default False
        Has no effect. The programs of Kisil's paper pass it.
    backend : {"symbolic", "numeric"}, default "symbolic"
        Whether coefficients are exact, or floats and arrays.

    Returns
    -------
    Family or Multivector
        All the units if `mu` has a name, and one of them if it is a number.

    Raises
    ------
    ValueError
        If the metric is not square or not of the dimension of `mu`; if `mu`, `rl` or `backend` is
        out of range; or if a numeric metric is not real.
    TypeError
        If `metr` is no matrix, or `mu` no index.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e0, e1 = cv.clifford_unit(cv.varidx("mu", 2), [[0, 1], [1, 0]])
    >>> e0 * e1 + e1 * e0
    2
    >>> cv.clifford_unit(1, cv.diag_matrix([1, -0.5]), backend="numeric") ** 2
    -0.5
    """
    scalars = get_backend(backend)
    rows, time = _read_tensor(metr)
    metric = read_metric(rows, scalars, mu.dimension if isinstance(mu, Index) else None)
    index = read_index(mu, len(metric))
    # Lowered units are written in terms of the upper ones.
    is_lowered = time != NO_LOWERING and bool(index.covariant)
    factor = Factor(read_label(rl), metric, raised=index.raised or is_lowered)
    units = units_of_factor(algebra_of(scalars, (factor,)), factor)
    if isinstance(index.value, int) and not index.covariant:
        return units[index.value]
    indexed: Family | Multivector = of_members(units, [index], time, (factor.label,))
    return indexed


def _read_tensor(metric: MetricLike) -> tuple[Any, int]:
    """Return what `read_metric` takes, and η₀₀ if the metric lowers indices."""
    if isinstance(metric, MinkowskiMetric):
        return metric, metric.time
    if not isinstance(metric, Family):
        return metric, NO_LOWERING
    if len(metric.indices) != 2:
        raise InvalidValueError(f"expected a metric with two free indices, got {metric.indices}")
    height, width = (index.dimension for index in metric.indices)
    rows = [[metric[i, j] for j in range(width)] for i in range(height)]
    return rows, lowering_time(rows, time_of(metric))


def dirac_ONE(rl: int = 0) -> Multivector:
    """Make the identity under a label. It combines with any metric and either backend.

    Parameters
    ----------
    rl : int, default 0
        The representation label, from 0 to 255.

    Returns
    -------
    Multivector
        The number 1. Sums need no such factor, but `dirac_trace` takes its label into account.

    Raises
    ------
    ValueError
        If `rl` is out of range.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.dirac_ONE() / 3
    1/3
    """
    algebra = algebra_of(UNDECIDED, (Factor(read_label(rl)),))
    return Multivector(algebra, {0: 1})


def from_native(x: Any, rl: int | None = None) -> Multivector:
    """Convert a multivector of ``clifford`` or ``galgebra``.

    Parameters
    ----------
    x : clifford.MultiVector or galgebra.mv.Mv
        What came from `Multivector.native` returns to its own metric. Anything else has the metric
        of its ``Layout`` or ``Ga``, and its units are numbered from 0.
    rl : int, optional
        The representation label. By default it is the one that `x` left with, or else 0.

    Returns
    -------
    Multivector
        A numeric one for ``clifford``, and a symbolic one for ``galgebra``.

    Raises
    ------
    TypeError
        If `x` is of neither package.
    ValueError
        If its algebra has more than 10 dimensions, or `rl` is out of range.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e0 = cv.clifford_unit(0, [[4]])
    >>> cv.from_native(e0.native * e0.native + e0.native)
    4 + e0
    """
    label = None if rl is None else read_label(rl)
    return wrap(read_native(x, label))


def lst_to_clifford(
    v: Coordinates,
    mu: Units | Index | int,
    metr: MetricLike | None = None,
    rl: int = 0,
    anticommuting: bool = False,
    *,
    backend: str | None = None,
) -> Multivector:
    """Make a vector from n coordinates, or a scalar plus a vector from n + 1.

    Call it as ``(v, e)`` with units, or as ``(v, mu, metr)`` to make the units as well.

    Parameters
    ----------
    v : list, SymPy row or column, or array
        The coordinates, after the scalar if there is one. An array has them on its last axis.
    mu : Family, list of Multivector, Multivector, Index or int
        The units ``e``, or one that stands for them all. With `metr`, the index to make them with.
    metr, rl, anticommuting : optional
        The metric and what goes with it, as for `clifford_unit`.
    backend : {"symbolic", "numeric"}, optional
        By default that of the units, and with `metr` the symbolic one.

    Returns
    -------
    Multivector
        The sum of ``v[k] * e[k]``, for units of either variance.

    Raises
    ------
    ValueError
        If there are not n or n + 1 coordinates, or `mu` holds multivectors that are not units.
    TypeError
        If `v` is no list of scalars, or `mu` is an index and `metr` is missing.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([-1, 1]))
    >>> cv.lst_to_clifford([2, 3], e)
    2*e0 + 3*e1
    >>> cv.lst_to_clifford([1, 2, 3], cv.idx("i", 2), cv.diag_matrix([-1, 1]))
    1 + 2*e0 + 3*e1
    """
    units: Any = mu
    if metr is not None:
        units = clifford_unit(units, metr, rl, backend=backend or SYMBOLIC)
    frame = read_frame(units, backend)
    _, *coordinates = meet(frame.unit, *read_coordinates(v))
    blades = coordinate_blades(frame.factor, len(coordinates))

    algebra = coordinates[0].algebra
    vector = Multivector(algebra, {})
    for coordinate, blade in zip(coordinates, blades, strict=True):
        vector += wrap(coordinate * frame.mirrored(Element.unit(algebra, blade)))
    return vector


def clifford_to_lst(x: Multivector | Scalar, e: Units, algebraic: bool = True) -> list[Any]:
    """List the coordinates of a vector, after its scalar part if that is not zero.

    Parameters
    ----------
    x : Multivector or scalar
        A vector, or a scalar plus a vector. On the numeric backend, other grades count as rounding
        residue below 1e-12 of the largest coefficient.
    e : Family, list of Multivector or Multivector
        The units, or one that stands for them all.
    algebraic : bool, default True
        Has no effect: coordinates are read off, which works in any metric.

    Returns
    -------
    list
        n or n + 1 scalars. A coordinate that holds units of another label is a multivector.

    Raises
    ------
    ValueError
        If `x` has other grades or another metric, or `e` holds multivectors that are not units.
    TypeError
        If `e` holds no multivectors.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([-1, 0]))
    >>> cv.clifford_to_lst(3 * e[1], e), cv.clifford_to_lst(2 + 3 * e[1], e)
    ([0, 3], [2, 0, 3])
    """
    frame = read_frame(e)
    factor = frame.factor
    _, whole = meet(frame.unit, x)
    whole = frame.mirrored(whole)

    # Units of other labels commute with these, so they belong to the coordinates.
    own = factor.mask
    vector_blades = [blade for blade in whole.terms if (blade & own).bit_count() == 1]
    other_parts = {blade & own for blade in stray_blades(whole, vector_blades)}
    if other_parts - {0}:
        raise wrong_value("a vector, or a scalar plus a vector", x)

    other_labels = without_labels(whole, [factor.label]).algebra

    def coordinate(unit: Blade) -> Any:
        terms = {blade & ~own: value for blade, value in whole.terms.items() if blade & own == unit}
        return scalar_or_wrapped(Element(other_labels, terms))

    blades = [0, *factor.units] if 0 in other_parts else factor.units
    return [coordinate(blade) for blade in blades]


class Frame(NamedTuple):
    """The units that a user's coordinates refer to. Lowering may have changed some signs."""

    #: Any one of them, which tells the algebra.
    unit: Multivector
    factor: Factor
    #: The units that are the negatives of the upper ones, as a set of bits.
    flipped: Blade

    def mirrored(self, x: Element) -> Element:
        """Apply the automorphism that swaps these units with the upper ones."""
        terms = {}
        for blade, value in x.terms.items():
            flips = (blade & self.flipped).bit_count()
            terms[blade] = -value if flips % 2 == 1 else value
        return Element(x.algebra, terms)


def read_frame(units: Any, backend: str | None = None) -> Frame:
    """Read a family of units, a list of them, or one that stands for all the upper ones."""
    listed = list(units) if isinstance(units, Family | list | tuple) else [units]
    if not listed or not all(isinstance(unit, Multivector) for unit in listed):
        raise wrong_type("units from clifford_unit", units)
    first: Multivector = listed[0]
    factor = sole_factor(first)
    upper_units = units_of_factor(element(first).algebra, factor)
    if isinstance(units, Multivector) and (first in upper_units or -first in upper_units):
        listed = list(upper_units)
    if len(listed) != len(upper_units):
        raise wrong_value("units from clifford_unit", units)

    flipped = 0
    for unit, upper, blade in zip(listed, upper_units, factor.units, strict=True):
        if unit is upper or unit == upper:
            continue
        # A change of signs is an automorphism only in an orthogonal metric.
        if unit != -upper or not first.is_anticommuting():
            raise wrong_value("units from clifford_unit", units)
        flipped |= blade

    if backend:
        first = first.to(backend)
        factor = sole_factor(first)
    return Frame(first, factor, flipped)


def read_coordinates(v: Any) -> list[Any]:
    """Split a list, a SymPy row or column, or the last axis of an array."""
    if isinstance(v, np.ndarray) and v.ndim:
        return list(np.moveaxis(v, -1, 0))
    if isinstance(v, list | tuple) or (is_sympy_matrix(v) and 1 in v.shape):
        return list(v)
    raise wrong_type("coordinates as a list, an array, or a SymPy row or column", v)


def coordinate_blades(factor: Factor, count: int) -> list[Blade]:
    """List the blades that so many coordinates belong to."""
    n = len(factor.metric)
    if count == n:
        return factor.units
    if count == n + 1:
        return [0, *factor.units]
    raise wrong_value(f"{n} coordinates, or a scalar and {n} coordinates", count)
