"""Make units, and pass between vectors and lists of their coordinates."""

from collections.abc import Callable, Sequence
from operator import ne
from typing import Any, TypeAlias, overload

import numpy as np

from cayleyviz.algebra import exchange, multivector
from cayleyviz.algebra.coefficients import stray_blades, without_labels
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.metric import MinkowskiMetric, lowering_time, read_metric
from cayleyviz.algebra.multivector import Multivector, element, meet, sole_factor, wrap
from cayleyviz.algebra.structure import Factor, algebra_of, read_label
from cayleyviz.backends.blades import Blade
from cayleyviz.backends.registry import get_backend
from cayleyviz.errors import InvalidValueError, wrong_type, wrong_value
from cayleyviz.indices.family import Family, of_members, time_of
from cayleyviz.indices.index import Index, read_index
from cayleyviz.scalars.protocol import Array, Scalar, is_sympy_matrix
from cayleyviz.scalars.undecided import UNDECIDED

#: Rows, an array, `minkmetric`, or a family with two indices. `Any` stands for a SymPy matrix.
MetricLike: TypeAlias = Sequence[Sequence[Scalar]] | Array | MinkowskiMetric | Family | Any
#: An index that picks one unit.
Fixed: TypeAlias = Index[int] | int
#: A family of units, a list of them, or one of them.
Units: TypeAlias = Family | Sequence[Multivector] | Multivector


@overload
def clifford_unit(
    mu: Index[str], metr: MetricLike, rl: int = 0, anticommuting: bool = ..., *, backend: str = ...
) -> Family: ...
@overload
def clifford_unit(
    mu: Fixed, metr: MetricLike, rl: int = 0, anticommuting: bool = ..., *, backend: str = ...
) -> Multivector: ...
def clifford_unit(
    mu: Index | int,
    metr: MetricLike,
    rl: int = 0,
    anticommuting: bool = False,
    *,
    backend: str = "symbolic",
) -> Any:
    """Make the units with ``e_i e_j + e_j e_i = B[i, j] + B[j, i]``.

    >>> e0, e1 = cv.clifford_unit(cv.varidx("mu", 2), [[0, 1], [1, 0]])
    >>> e0 * e1 + e1 * e0
    2

    A free index `mu` gives a `Family` of all the units, and an integer gives one. The metric B is
    nested lists, an array, a SymPy matrix, `diag_matrix`, `minkmetric`, or a family with two
    indices; only `minkmetric` and multiples of `lorentz_g` lower indices. Units of different labels
    `rl`, from 0 to 255, commute. `anticommuting` is for the paper's programs, and has no effect.
    `backend` is ``"symbolic"`` or ``"numeric"``.
    """
    scalars = get_backend(backend)
    rows, time = _read_tensor(metr)
    metric = read_metric(rows, scalars, mu.dimension if isinstance(mu, Index) else None)
    index = read_index(mu, len(metric))
    # Lowered units are written in terms of the upper ones.
    factor = Factor(read_label(rl), metric, index.raised or bool(time and index.covariant))
    algebra = algebra_of(scalars, (factor,))
    units = [Multivector(algebra, {blade: algebra.one}) for blade in factor.units]
    if isinstance(index.value, int) and not index.covariant:
        return units[index.value]
    return of_members(units, [index], time, (factor.label,))


def _read_tensor(metric: MetricLike) -> tuple[Any, int]:
    """Return what `read_metric` takes, and η₀₀ if the metric lowers indices or else 0."""
    if not isinstance(metric, Family):
        return metric, metric.time if isinstance(metric, MinkowskiMetric) else 0
    if len(metric.indices) != 2:
        raise InvalidValueError(f"expected a metric with two free indices, got {metric.indices}")
    height, width = (range(index.dimension) for index in metric.indices)
    rows = [[metric[i, j] for j in width] for i in height]
    return rows, lowering_time(rows, time_of(metric))


def dirac_ONE(rl: int = 0) -> Multivector:
    """The identity under a label. It combines with any metric and either backend.

    >>> dirac_ONE() / 3
    1/3
    """
    return Multivector(algebra_of(UNDECIDED, (Factor(read_label(rl)),)), {0: 1})


def from_native(x: Any, rl: int | None = None) -> Multivector:
    """Convert a ``clifford.MultiVector`` or a ``galgebra.mv.Mv``.

    >>> e0 = cv.clifford_unit(0, [[4]])
    >>> cv.from_native(e0.native * e0.native + e0.native)
    4 + e0

    What came from `Multivector.native` returns to its own metric and label. Anything else gets
    the label 0, and its units are numbered from 0. `rl` overrides the label.
    """
    return wrap(exchange.read_native(x, None if rl is None else read_label(rl)))


def lst_to_clifford(
    v: Sequence[Scalar] | Array | Any,
    mu: Units | Index | int,
    metr: MetricLike | None = None,
    rl: int = 0,
    anticommuting: bool = False,
    *,
    backend: str | None = None,
) -> Multivector:
    """Make a vector from n coordinates, or a scalar plus a vector from n + 1.

    >>> cv.lst_to_clifford([1, 2, 3], cv.idx("i", 2), cv.diag_matrix([-1, 1]))
    1 + 2*e0 + 3*e1

    Call it as ``(v, e)`` with units, or as ``(v, mu, metr, rl, anticommuting)`` with the
    arguments of `clifford_unit`. `v` is a list, a SymPy row or column, or an ``(..., n)`` array.
    The vector is the sum of ``v[k] * e[k]``, for units of either variance.
    """
    given: Any = mu
    units = mu if metr is None else clifford_unit(given, metr, rl, backend=backend or "symbolic")
    unit, mirror = read_frame(units)
    unit = unit.to(backend) if backend else unit
    _, *coordinates = meet(unit, *read_coordinates(v))
    blades = coordinate_blades(sole_factor(unit), len(coordinates))
    algebra = coordinates[0].algebra
    terms = (x * mirror(Element.unit(algebra, b)) for x, b in zip(coordinates, blades, strict=True))
    return sum(map(wrap, terms), Multivector(algebra, {}))


def clifford_to_lst(x: Multivector | Scalar, e: Units, algebraic: bool = True) -> list[Scalar]:
    """List the coordinates of a vector, after its scalar part if that is not zero.

    >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([-1, 0]))
    >>> cv.clifford_to_lst(3 * e[1], e), cv.clifford_to_lst(2 + 3 * e[1], e)
    ([0, 3], [2, 0, 3])

    On the numeric backend, other grades count as rounding residue below 1e-12 of the largest
    coefficient. `algebraic` has no effect: coordinates are read off, which works in any metric.
    """
    unit, mirror = read_frame(e)
    factor = sole_factor(unit)
    whole = mirror(meet(unit, x)[1])
    vector = [blade for blade in whole.terms if blade & factor.mask in factor.units]
    present = {blade & factor.mask for blade in stray_blades(whole, vector)}
    if present - {0}:
        raise wrong_value("a vector, or a scalar plus a vector", x)

    def coordinate(unit: Blade) -> Any:
        # Units of other labels commute with these, so they belong to the coordinates.
        terms = {b ^ unit: value for b, value in whole.terms.items() if b & factor.mask == unit}
        others = without_labels(Element(whole.algebra, terms), [factor.label])
        return multivector.scalar_or_wrapped(others)

    return [coordinate(blade) for blade in [*present, *factor.units]]


def read_frame(units: Any) -> tuple[Multivector, Callable[[Element], Element]]:
    """Read a family of units, a list of them, or one that stands for all the upper ones.

    Return one unit, and the automorphism that swaps them with the upper ones if they are lowered.
    """
    listed = list(units) if isinstance(units, Family | list | tuple) else [units]
    if not listed or not all(isinstance(unit, Multivector) for unit in listed):
        raise wrong_type("units from clifford_unit", units)
    first: Multivector = listed[0]
    algebra, factor = element(first).algebra, sole_factor(first)
    true_units = [Multivector(algebra, {blade: algebra.one}) for blade in factor.units]
    if isinstance(units, Multivector) and (first in true_units or -first in true_units):
        listed = true_units
    flipped = [k for k, pair in enumerate(zip(listed, true_units, strict=False)) if ne(*pair)]
    are_lowered = (listed[k] == -true_units[k] and first.is_anticommuting() for k in flipped)
    if len(listed) != len(true_units) or not all(are_lowered):
        raise wrong_value("units from clifford_unit", units)
    mask = sum(factor.units[k] for k in flipped)

    def mirror(x: Element) -> Element:
        terms = {b: -v if (b & mask).bit_count() % 2 else v for b, v in x.terms.items()}
        return Element(x.algebra, terms)

    return first, mirror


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
    if count not in (n, n + 1):
        raise wrong_value(f"{n} coordinates, or a scalar and {n} coordinates", count)
    return [0] * (count - n) + factor.units
