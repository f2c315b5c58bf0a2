"""Pair the numbers in a numeric result with those in a symbolic one."""

import math
from collections.abc import Iterator, Mapping
from dataclasses import astuple
from typing import Any, NamedTuple, TypeAlias

import numpy as np

from cayleyviz.algebra import operands
from cayleyviz.algebra.multivector import Multivector, element
from cayleyviz.algebra.structure import labelled_units
from cayleyviz.backends.metrics import unit_lengths
from cayleyviz.geometry import path as paths
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.maps.group import times_number
from cayleyviz.geometry.moebius import Moebius, matrix_and_arrays
from cayleyviz.geometry.numbers import number
from cayleyviz.indices.family import Family
from cayleyviz.sampling.curves import Curve, arc_lengths
from cayleyviz.scalars.floats import numeric_array, to_float
from cayleyviz.scalars.protocol import Array, is_sympy_matrix
from cayleyviz.scalars.wide import in_proportion

Path: TypeAlias = tuple[Any, ...]

_WORDS = ((), (0,), (1,), (0, 1))
_ANY_POINT = (math.exp(-1), math.log(2))


class Pair(NamedTuple):
    """Two arrays of one shape, and the indices and keys that lead to them."""

    path: Path
    numeric: Array
    symbolic: Array
    #: The size to measure smaller entries against, if it is not that of the whole result.
    floor: Any = None
    #: What a coefficient is multiplied by before it is set against that whole.
    weight: float = 1.0


class Mismatch(Exception):
    """The results differ in more than numbers. The arguments are a path and what each has there."""


def pairs(first: Any, second: Any, path: Path, rtol: float) -> Iterator[Pair]:
    """Walk through two results side by side. `rtol` is for the metrics and planes on the way."""
    first, second = _opened(first), _opened(second)
    _require_same(path, _sort(first), _sort(second))
    if isinstance(first, Mapping):
        for key in {**first, **second}:
            if key not in first or key not in second:
                raise Mismatch((*path, key), *(_brief(x, key) for x in (first, second)))
            yield from pairs(first[key], second[key], (*path, key), rtol)
    elif isinstance(first, Family):
        indices = ([astuple(index) for index in x.indices] for x in (first, second))
        _require_same((*path, "indices"), *indices)
        for position in np.ndindex(*(index.dimension for index in first.indices)):
            yield from pairs(first[position], second[position], (*path, *position), rtol)
    elif isinstance(first, Multivector):
        yield from _terms(first, second, path, rtol)
    elif isinstance(first, Cycle | Moebius):
        _require_close((*path, "sigma"), [[first.plane.sigma]], [[second.plane.sigma]], rtol)
        compare: Any = _cycles if isinstance(first, Cycle) else _maps
        yield from compare(first, second, path)
    elif isinstance(first, Curve):
        _require_same((*path, "pieces"), len(first.pieces), len(second.pieces))
        for k, (x, y) in enumerate(zip(first.pieces, second.pieces, strict=True)):
            yield _pair((*path, k), *_matched_points(x, y))
        yield from () if first.pieces else [_pair(path, 0, 0)]
    elif isinstance(first, str | None):
        _require_same(path, first, second)
        yield _pair(path, 0, 0)
    else:
        yield _pair(path, first, second)


def _opened(value: Any) -> Any:
    if isinstance(value, paths.Path):
        return {"vertices": value.vertices, "cycles": value.cycles}
    if is_sympy_matrix(value):
        return numeric_array(value.tolist())
    if operands.holds_objects(value, "numeric"):
        value = value.tolist()
    return dict(enumerate(value)) if isinstance(value, list | tuple) else value


def _sort(value: Any) -> str:
    if isinstance(value, Mapping):
        return "a collection"
    is_special = isinstance(value, Family | Multivector | Cycle | Moebius | Curve | str | None)
    return type(value).__name__ if is_special else "numbers"


def _brief(collection: Mapping[Any, Any], key: Any) -> Any:
    if key not in collection:
        return "missing"
    value = _opened(collection[key])
    return _floats(value).tolist() if _sort(value) == "numbers" else _sort(value)


def _floats(value: Any) -> Array:
    return np.asarray(to_float(numeric_array(value)))


def _require_same(path: Path, first: Any, second: Any) -> Any:
    if first != second:
        raise Mismatch(path, first, second)
    return first


def _require_close(path: Path, first: Any, second: Any, rtol: float) -> None:
    """Compare two metrics, each entry against the sizes of its own two units."""
    x, y = _floats(first), _floats(second)
    if x.shape == y.shape:
        sizes = np.sqrt(np.maximum(abs(x), abs(y)).max(axis=1))
        if np.all(abs(x - y) <= rtol * np.outer(sizes, sizes)):
            return
    raise Mismatch(path, x.squeeze().tolist(), y.squeeze().tolist())


def _pair(path: Path, first: Any, second: Any, floor: Any = None) -> Pair:
    x, y = _floats(first), _floats(second)
    _require_same(path, f"shape {x.shape}", f"shape {y.shape}")
    return Pair(path, x, y, floor)


def _terms(first: Multivector, second: Multivector, path: Path, rtol: float) -> Iterator[Pair]:
    x, y = (element(z).tidied().pruned() for z in (first, second))
    ours, theirs = ({f.label: f.metric for f in z.algebra.factors if f.metric} for z in (x, y))
    for label in sorted(ours.keys() & theirs.keys()):
        _require_close((*path, "metric", label), ours[label], theirs[label], rtol)
    # A small coefficient of a long unit is no residue.
    metrics = {label: _floats(metric) for label, metric in (theirs | ours).items()}
    lengths = {rl: unit_lengths(tuple(map(tuple, abs(b + b.T) / 2))) for rl, b in metrics.items()}
    words = {blade: labelled_units(blade) for blade in (0, *x.terms, *y.terms)}
    has_one_label = len({label for word in words.values() for label, _ in word}) < 2
    for blade, word in words.items():
        key = tuple(index for _, index in word) if has_one_label else word
        values = [_floats(z.algebra.scalars.export(z[blade])) for z in (x, y)]
        # A symbolic coefficient is never an array, so one number stands for all entries.
        is_spread = not all(value.ndim for value in values)
        pair = _pair((*path, key), *(np.broadcast_arrays(*values) if is_spread else values))
        yield pair._replace(weight=math.prod(max(lengths[label][i], 1) for label, i in word))


def _matched_points(x: Array, y: Array) -> tuple[Array, Array]:
    """Match two polylines by length. A sample that only slid along the curve is no difference."""
    near = np.interp(arc_lengths(x), arc_lengths(y), np.arange(len(y))).round().astype(int)
    near[-1], tangents = -1, np.gradient(np.vstack([y, y[-1]]) @ [1, 1j])
    slide = (x - y[near]) @ [1, 1j] * tangents[near].conj()
    has_slid = (4 * abs(slide.imag) < abs(slide.real)) & (abs(slide) < abs(tangents[near]) ** 2)
    return np.where((has_slid & (near > 0))[:, None], y[near], x), y[near]


def _cycles(first: Cycle, second: Cycle, path: Path) -> Iterator[Pair]:
    """Compare the equations up to a factor, and the size, which they hide far from the origin."""
    kind = _require_same((*path, "kind"), first.kind, second.kind)
    x, y = first.coefficients, second.coefficients
    pivot = 0 if y[0] else max((1, 2), key=lambda i: abs(to_float(y[i]))) if any(y[:3]) else 3
    if not x[pivot]:
        raise Mismatch((*path, pivot), 0.0, to_float(y[pivot]))
    x, y = (tuple(to_float(entry / z[pivot]) for entry in z) for z in (x, y))
    length = max(abs(y[1]), abs(y[2]), abs(y[3]) ** 0.5) if pivot == 0 else 0
    for i, floor in enumerate((0, length, length, length * length)):
        yield _pair((*path, i), x[i], y[i], floor or None)
    if kind == "hyperbola":  # its conjugate has the same centre and radius
        ends = first.vertices, second.vertices
        axes = ("horizontal" if p[1] == q[1] else "vertical" for p, q in ends)
        _require_same((*path, "axis"), *axes)
    if kind in ("circle", "hyperbola", "parabola"):
        name = "focal_length" if kind == "parabola" else "radius"
        yield _pair((*path, name), getattr(first, name), getattr(second, name), 0)


def _maps(first: Moebius, second: Moebius, path: Path) -> Iterator[Pair]:
    """Compare the matrices up to a factor, and one Jacobian, for the determinant that they hide."""
    x, y = _entries(first), _entries(second)
    _require_same((*path, "shape"), x.shape[1:], y.shape[1:])
    pivot = abs(y).argmax(axis=0)[None]
    with np.errstate(all="ignore"):
        x, y = (z / np.take_along_axis(z, pivot, 0) for z in (x, y))
        a, b, c, d = sizes = abs(y).reshape(4, 4, *y.shape[1:]).max(axis=1)
        # An entry can pass for residue only as far as the determinant does not feel it.
        floors = np.maximum(sizes, np.fmin(1, [b * c / d, a * d / c, a * d / b, b * c / a]))
    for k, (i, j, word) in enumerate(np.ndindex(2, 2, 4)):
        yield _pair((*path, i, j, _WORDS[word]), x[k], y[k], floors[k // 4])
    x, y = (g.jacobian(np.array(_ANY_POINT)) for g in (first, second))
    size = abs(y).max(axis=(-2, -1), keepdims=True)
    if np.any((size < 1e-300) | np.isinf(size)) and first.to("numeric") != second.to("numeric"):
        raise Mismatch((*path, "jacobian"), "beyond floats", "another map")
    yield _pair((*path, "jacobian"), x, y, np.nan_to_num(size, posinf=0))


def _entries(g: Moebius) -> Array:
    """List the 16 numbers of a matrix. In the elliptic plane, i times it may be the other's."""
    matrix = matrix_and_arrays(g := g.to("numeric"))[0]
    flip = 1.0 * (matrix.det < 0) * (g.plane.sigma == -1)
    entries = times_number(matrix, number(matrix.algebra, 1 - flip, flip), 1.0).entries
    return np.array(np.broadcast_arrays(*in_proportion([x[b] for x in entries for b in range(4)])))
