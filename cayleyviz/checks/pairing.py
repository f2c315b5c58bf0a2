"""Pair the numbers in a numeric result with those in a symbolic one.

Throughout, `first` and x come from the numeric backend, and `second` and y from the symbolic one.
"""

import math
from collections.abc import Iterator, Mapping
from dataclasses import astuple
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cayleyviz.algebra import operands
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.multivector import Multivector, element
from cayleyviz.algebra.structure import labelled_units
from cayleyviz.backends.blades import Blade
from cayleyviz.backends.metrics import Metric, unit_lengths
from cayleyviz.backends.registry import NUMERIC
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.maps.group import times_number
from cayleyviz.geometry.moebius import Moebius, matrix_and_arrays
from cayleyviz.geometry.numbers import number
from cayleyviz.geometry.path import Path
from cayleyviz.indices.family import Family
from cayleyviz.sampling.curves import Curve, arc_lengths, as_complex
from cayleyviz.scalars.floats import numeric_array, to_float
from cayleyviz.scalars.protocol import Array, is_sympy_matrix
from cayleyviz.scalars.wide import in_proportion

#: The indices and keys that lead into a result.
Where: TypeAlias = tuple[Any, ...]

#: The blades of a plane, in order, as `Multivector.coefficients` names them.
_PLANE_WORDS = ((), (0,), (1,), (0, 1))
_ANY_POINT = (math.exp(-1), math.log(2))  # which is unlikely to be a pole of a user's map
_UNDERFLOW = 1e-300


class Pair(NamedTuple):
    """Two arrays of one shape, and where they stand."""

    where: Where
    numeric: Array
    symbolic: Array
    #: The size to measure smaller entries against, if it is not that of the whole result.
    floor: Array | float | None = None
    #: What a coefficient is multiplied by before it is set against that whole.
    weight: float = 1.0


class Mismatch(Exception):
    """The results differ in more than numbers."""

    def __init__(self, where: Where, numeric: object, symbolic: object) -> None:
        super().__init__(where, numeric, symbolic)
        self.where = where
        self.numeric = numeric
        self.symbolic = symbolic


def pairs(first: Any, second: Any, where: Where, rtol: float) -> Iterator[Pair]:
    """Walk through two results side by side. `rtol` is for the metrics and planes on the way."""
    first, second = _opened(first), _opened(second)
    _require_same(where, _kind(first), _kind(second))
    if isinstance(first, Mapping):
        yield from _collections(first, second, where, rtol)
    elif isinstance(first, Family):
        yield from _families(first, second, where, rtol)
    elif isinstance(first, Multivector):
        yield from _multivectors(first, second, where, rtol)
    elif isinstance(first, Cycle):
        yield from _cycles(first, second, where, rtol)
    elif isinstance(first, Moebius):
        yield from _maps(first, second, where, rtol)
    elif isinstance(first, Curve):
        yield from _curves(first, second, where)
    elif isinstance(first, str | None):
        _require_same(where, first, second)
        yield _agreed(where)
    else:
        yield _pair(where, first, second)


def _opened(value: Any) -> Any:
    """Turn any container into a mapping, or into an array if it is a matrix of numbers."""
    if isinstance(value, Path):
        return {"vertices": value.vertices, "cycles": value.cycles}
    if is_sympy_matrix(value):
        return numeric_array(value.tolist())
    if operands.holds_objects(value, NUMERIC):
        value = value.tolist()
    if isinstance(value, list | tuple):
        return dict(enumerate(value))
    return value


def _kind(value: Any) -> str:
    """Say what sort of thing an opened value is."""
    if isinstance(value, Mapping):
        return "a collection"
    if isinstance(value, Family | Multivector | Cycle | Moebius | Curve | str | None):
        return type(value).__name__
    return "numbers"


def _floats(value: Any) -> Array:
    return np.asarray(to_float(numeric_array(value)))


def _pair(where: Where, first: Any, second: Any, floor: Array | float | None = None) -> Pair:
    x, y = _floats(first), _floats(second)
    _require_same(where, f"shape {x.shape}", f"shape {y.shape}")
    return Pair(where, x, y, floor)


def _agreed(where: Where) -> Pair:
    """Count something that has no numbers, and is the same in both results, as one value."""
    return _pair(where, 0, 0)


def _require_same(where: Where, first: object, second: object) -> None:
    if first != second:
        raise Mismatch(where, first, second)


def _require_same_metric(where: Where, first: Any, second: Any, rtol: float) -> None:
    """Compare two metrics, each entry against the sizes of its own two units."""
    x, y = _floats(first), _floats(second)
    if x.shape == y.shape:
        sizes = np.sqrt(np.maximum(abs(x), abs(y)).max(axis=1))
        if np.all(abs(x - y) <= rtol * np.outer(sizes, sizes)):
            return
    raise Mismatch(where, x.squeeze().tolist(), y.squeeze().tolist())


def _require_same_plane(
    where: Where, first: Cycle | Moebius, second: Cycle | Moebius, rtol: float
) -> None:
    _require_same_metric((*where, "sigma"), [[first.plane.sigma]], [[second.plane.sigma]], rtol)


def _collections(
    first: Mapping[Any, Any], second: Mapping[Any, Any], where: Where, rtol: float
) -> Iterator[Pair]:
    for key in {**first, **second}:
        if key not in first:
            raise Mismatch((*where, key), "missing", _summary(second[key]))
        if key not in second:
            raise Mismatch((*where, key), _summary(first[key]), "missing")
        yield from pairs(first[key], second[key], (*where, key), rtol)


def _summary(value: Any) -> Any:
    """Show numbers as they are, and anything else by its kind."""
    value = _opened(value)
    kind = _kind(value)
    return _floats(value).tolist() if kind == "numbers" else kind


def _families(first: Family, second: Family, where: Where, rtol: float) -> Iterator[Pair]:
    _require_same(
        (*where, "indices"),
        [astuple(index) for index in first.indices],
        [astuple(index) for index in second.indices],
    )
    dimensions = [index.dimension for index in first.indices]
    for position in np.ndindex(*dimensions):
        yield from pairs(first[position], second[position], (*where, *position), rtol)


def _multivectors(
    first: Multivector, second: Multivector, where: Where, rtol: float
) -> Iterator[Pair]:
    """Pair the coefficients of every blade that either has, and the scalar parts."""
    x, y = element(first).tidied().pruned(), element(second).tidied().pruned()
    x_metrics, y_metrics = _metrics_by_label(x), _metrics_by_label(y)
    for label in sorted(x_metrics.keys() & y_metrics.keys()):
        _require_same_metric((*where, "metric", label), x_metrics[label], y_metrics[label], rtol)
    lengths = {label: _lengths(metric) for label, metric in (y_metrics | x_metrics).items()}

    blades = (0, *x.terms, *y.terms)
    words = {blade: labelled_units(blade) for blade in blades}
    labels = {label for word in words.values() for label, _ in word}
    for blade, word in words.items():
        key = word if len(labels) > 1 else tuple(index for _, index in word)
        x_value, y_value = _coefficient(x, blade), _coefficient(y, blade)
        # A symbolic coefficient is never an array, so one number stands for all entries.
        if x_value.ndim == 0 or y_value.ndim == 0:
            x_value, y_value = np.broadcast_arrays(x_value, y_value)
        # A small coefficient of a long unit is no residue.
        weight = math.prod(max(lengths[label][index], 1) for label, index in word)
        yield _pair((*where, key), x_value, y_value)._replace(weight=weight)


def _metrics_by_label(x: Element) -> dict[int, Metric]:
    return {factor.label: factor.metric for factor in x.algebra.factors if factor.metric}


def _lengths(metric: Metric) -> list[float]:
    """Give the length of each unit, from the symmetric part of a metric."""
    form = _floats(metric)
    sizes = abs(form + form.T) / 2
    return list(unit_lengths(tuple(map(tuple, sizes))))


def _coefficient(x: Element, blade: Blade) -> Array:
    return _floats(x.algebra.scalars.export(x[blade]))


def _curves(first: Curve, second: Curve, where: Where) -> Iterator[Pair]:
    _require_same((*where, "pieces"), len(first.pieces), len(second.pieces))
    if not first.pieces:
        yield _agreed(where)
    for k, (x, y) in enumerate(zip(first.pieces, second.pieces, strict=True)):
        yield _pair((*where, k), *_matched_points(x, y))


def _matched_points(x: Array, y: Array) -> tuple[Array, Array]:
    """Match two polylines by length. A sample that only slid along the curve is no difference."""
    match = np.interp(arc_lengths(x), arc_lengths(y), np.arange(len(y))).round().astype(int)
    match[-1] = len(y) - 1
    tangents = np.gradient(as_complex(np.vstack([y, y[-1]])))[match]
    # The real part of this is along the curve, and the imaginary part across it.
    offset = as_complex(x - y[match]) * tangents.conj()
    is_along = 4 * abs(offset.imag) < abs(offset.real)
    is_within_a_chord = abs(offset) < abs(tangents) ** 2
    may_slide = match > 0
    may_slide[-1] = False  # the two ends must agree
    has_slid = may_slide & is_along & is_within_a_chord
    return np.where(has_slid[:, None], y[match], x), y[match]


def _cycles(first: Cycle, second: Cycle, where: Where, rtol: float) -> Iterator[Pair]:
    """Compare the equations up to a factor, and the size, which they hide far from the origin."""
    _require_same_plane(where, first, second, rtol)
    kind = first.kind
    _require_same((*where, "kind"), kind, second.kind)
    yield from _equations(first.coefficients, second.coefficients, where)
    if kind == "hyperbola":  # its conjugate has the same centre and radius
        _require_same((*where, "axis"), _axis(first), _axis(second))
    if kind in ("circle", "hyperbola"):
        yield _pair((*where, "radius"), first.radius, second.radius, floor=0)
    elif kind == "parabola":
        yield _pair((*where, "focal_length"), first.focal_length, second.focal_length, floor=0)


def _equations(first: Any, second: Any, where: Where) -> Iterator[Pair]:
    """Pair two lists (k, l, n, m), each divided by its entry at one place."""
    pivot = _pivot(*second)
    if not first[pivot]:
        raise Mismatch((*where, pivot), 0.0, to_float(second[pivot]))
    x = [to_float(entry / first[pivot]) for entry in first]
    y = [to_float(entry / second[pivot]) for entry in second]

    floors = [0.0] * 4
    if pivot == 0:  # with k = 1, l and n are lengths and m is the square of one
        _, l, n, m = y
        length = max(abs(l), abs(n), abs(m) ** 0.5)
        floors = [0.0, length, length, length * length]
    for place, floor in enumerate(floors):
        yield _pair((*where, place), x[place], y[place], floor if floor > 0 else None)


def _pivot(k: Any, l: Any, n: Any, m: Any) -> int:
    """Choose the place to divide by: that of k, or else of the larger of l and n, or else of m."""
    if k:
        return 0
    if l or n:
        return 1 if abs(to_float(l)) >= abs(to_float(n)) else 2
    return 3


def _axis(hyperbola: Cycle) -> str:
    (_, v1), (_, v2) = hyperbola.vertices
    return "horizontal" if v1 == v2 else "vertical"


def _maps(first: Moebius, second: Moebius, where: Where, rtol: float) -> Iterator[Pair]:
    """Compare the matrices up to a factor, and one Jacobian, for the determinant that they hide."""
    _require_same_plane(where, first, second, rtol)
    yield from _matrices(_coefficients_of(first), _coefficients_of(second), where)

    point = np.array(_ANY_POINT)
    x, y = first.jacobian(point), second.jacobian(point)
    size = abs(y).max(axis=(-2, -1), keepdims=True)
    is_beyond_floats = np.any((size < _UNDERFLOW) | np.isinf(size))
    if is_beyond_floats and first.to(NUMERIC) != second.to(NUMERIC):
        raise Mismatch((*where, "jacobian"), "beyond floats", "another map")
    yield _pair((*where, "jacobian"), x, y, np.nan_to_num(size, posinf=0))


def _matrices(x: Array, y: Array, where: Where) -> Iterator[Pair]:
    """Pair the 16 coefficients of two matrices, each divided by the one where y is largest."""
    shape = y.shape[1:]  # of an array of maps
    _require_same((*where, "shape"), x.shape[1:], shape)
    pivot = abs(y).argmax(axis=0)[None]
    with np.errstate(all="ignore"):
        x = (x / np.take_along_axis(x, pivot, 0)).reshape(2, 2, 4, *shape)
        y = (y / np.take_along_axis(y, pivot, 0)).reshape(2, 2, 4, *shape)
        sizes = abs(y).max(axis=2)
        # An entry can pass for residue only as far as the determinant does not feel it.
        (a, b), (c, d) = sizes
        unfelt = np.array([[b * c / d, a * d / c], [a * d / b, b * c / a]])
        floors = np.maximum(sizes, np.fmin(1, unfelt))
    for i, j in np.ndindex(2, 2):
        for blade, word in enumerate(_PLANE_WORDS):
            yield _pair((*where, i, j, word), x[i, j, blade], y[i, j, blade], floors[i, j])


def _coefficients_of(g: Moebius) -> Array:
    """List the 16 numbers of a matrix, by entry and then by blade.

    In the elliptic plane, i times a matrix is the same map with the opposite determinant. Take
    the one whose determinant is positive.
    """
    g = g.to(NUMERIC)
    matrix, _ = matrix_and_arrays(g)
    needs_i = (matrix.det < 0) & (g.plane.sigma == -1)
    one_or_i = number(matrix.algebra, np.where(needs_i, 0.0, 1.0), np.where(needs_i, 1.0, 0.0))
    entries = times_number(matrix, one_or_i, 1.0).entries
    coefficients = [entry[blade] for entry in entries for blade in range(4)]
    return np.array(np.broadcast_arrays(*in_proportion(coefficients)))
