"""The Möbius map v ↦ (a v + b)(c v + d)⁻¹, in any dimension and on either backend."""

import cmath
import math
from collections.abc import Sequence
from contextlib import suppress
from typing import Any

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, pack, scalars
from cayleyviz.algebra.inverse import inverse
from cayleyviz.algebra.matrices import Matrix, Ratio
from cayleyviz.algebra.metric import MinkowskiMetric, read_2x2
from cayleyviz.algebra.multivector import Multivector, meet, sole_factor
from cayleyviz.algebra.points import check_broadcast, read_points
from cayleyviz.algebra.structure import read_label
from cayleyviz.backends.protocol import Array, Scalar
from cayleyviz.errors import InvalidTypeError, InvalidValueError, NoInverseError, describe
from cayleyviz.ginac.units import clifford_unit, coordinate_blades, read_coordinates, read_frame
from cayleyviz.indices.family import Family
from cayleyviz.indices.index import idx
from cayleyviz.kernels.rows import Rows, blocks
from cayleyviz.scalars.floats import is_sympy_matrix, numeric_array
from cayleyviz.scalars.rounding import Result
from cayleyviz.scalars.wide import narrow

#: Recording takes a while, so it waits for this many points unless the matrix has few terms.
_MANY_POINTS, _FEW_TERMS = 2_000, 48


def clifford_moebius_map(*arguments: Any, **keywords: Any) -> Any:
    """Apply ``(a v + b)(c v + d)⁻¹``, given ``(M, v, G, rl=0)`` or ``(a, b, c, d, v, G, rl=0)``.

    >>> import cayleyviz as cv
    >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([-1, 0]))
    >>> cv.clifford_moebius_map([[1, e[0]], [0, 1]], [3, 4], e)
    [4, 4]

    ``M`` is ``[[a, b], [c, d]]``. ``G`` is a family of units, or a metric whose label is ``rl``.
    With a metric, the entries decide the backend; if they are all scalars, the keyword
    ``backend`` does, and by default an array is numeric and anything else symbolic. The
    paper's last argument ``anticommuting`` is accepted, and has no effect.

    ``v`` holds n coordinates, or a scalar and n coordinates. A list gives a list and a SymPy row
    or column gives its like; the scalar comes first if it is not zero, and a pole raises
    ``ZeroDivisionError``. An ``(..., n)`` array gives an array, with NaN at poles; it has a column
    of scalars if the input had one or any image needs one. Any other image raises ``ValueError``.
    """
    entries, v, metric, label, backend = _read_arguments(arguments, keywords)
    is_array = isinstance(v, np.ndarray) or (
        isinstance(v, list | tuple) and any(isinstance(row, list | tuple) for row in v)
    )
    if is_array:
        v = numeric_array(v)
    listed = isinstance(metric, list | tuple) and any(isinstance(x, Multivector) for x in metric)
    is_family = isinstance(metric, Family) and len(metric.indices) == 1
    if not (listed or is_family or isinstance(metric, Multivector)):
        known = (x.backend for x in entries if isinstance(x, Multivector) and x.backend)
        backend = backend or next(known, "numeric" if is_array else "symbolic")
        mu = idx(0, _dimension(entries, v)) if isinstance(metric, MinkowskiMetric) else 0
        metric = clifford_unit(mu, metric, label, backend=backend)
    unit, mirror = read_frame(metric)
    unit = unit.to(backend) if backend else unit
    factor, elements = sole_factor(unit), [mirror(x) for x in meet(unit, *entries)[1:]]
    shapes = [shape for x in elements for shape in x.shapes]
    a, b, c, d = (x.pruned() for x in _balanced(elements))
    matrix, n = Matrix(a, b, c, d), len(factor.metric)
    given = read_points(v, (n, n + 1)) if is_array else read_coordinates(v)
    blades = coordinate_blades(
        factor, given.shape[-1] if isinstance(given, np.ndarray) else len(given)
    )
    # A generic point, which also tells each formula the blades of the coordinates.
    probe = Element(a.algebra, {blade: math.log(2.3 + k) for k, blade in enumerate(blades)})
    if isinstance(given, np.ndarray):
        shape = check_broadcast(*shapes, given.shape[:-1])
        return _on_array(matrix, probe, np.broadcast_to(given, (*shape, len(blades))))
    check_broadcast(*shapes, *(x.shape for x in given if isinstance(x, np.ndarray)))
    image = _at_point(matrix, probe, given)
    if not is_sympy_matrix(v):
        return image
    return type(v)([image]) if v.rows == 1 < v.cols else type(v)(image)


def _read_arguments(arguments: Sequence[Any], keywords: dict[str, Any]) -> tuple[Any, ...]:
    backend = keywords.pop("backend", None)
    by_entries = len(arguments) + len(keywords) > 5
    names = [*("abcd" if by_entries else "M"), "v", "G", "rl", "anticommuting"]
    given = {
        "rl": 0,
        "anticommuting": False,
        **dict(zip(names, arguments, strict=False)),
        **keywords,
    }
    repeated = keywords.keys() & names[: len(arguments)]
    if len(arguments) > len(names) or given.keys() != set(names) or repeated:
        raise InvalidTypeError(
            "expected the arguments (M, v, G, rl=0) or (a, b, c, d, v, G, rl=0), "
            f"got {len(arguments)} and the keywords {sorted(keywords)}"
        )
    entries = [given[name] for name in "abcd"] if by_entries else read_2x2(given["M"], "the matrix")
    return entries, given["v"], given["G"], read_label(given["rl"]), backend


def _dimension(entries: Sequence[Any], v: Any) -> int:
    """Find the dimension for a metric that has none of its own."""
    for entry in entries:
        if isinstance(entry, Multivector) and entry.backend:
            return len(sole_factor(entry).metric)
    return len(read_coordinates(v))


def _balanced(entries: Sequence[Element]) -> list[Element]:
    """Take out a common factor that would overflow in products. The map stays the same."""
    values = [
        x for entry in entries for x in entry.terms.values() if isinstance(x, float | complex)
    ]
    if not np.isfinite(values).all():
        raise InvalidValueError("expected a matrix of finite entries, got NaN or an infinity")
    exponents = [math.frexp(abs(x))[1] for x in values if x]
    middle = (min(exponents) + max(exponents)) // 2 if exponents else 0
    if abs(middle) < 64 or any(entry.shapes for entry in entries):
        return list(entries)
    return [entry * 2.0 ** min(-middle, 1000) for entry in entries]


@formula(Result.EQUALITY)
def _other_grades(matrix: Matrix, probe: Element) -> list[Scalar]:
    """Values that vanish if D bar(D) is a scalar, and the image a point, wherever x is."""
    moving, fixed = Ratio(matrix.a * probe, matrix.c * probe), Ratio(matrix.b, matrix.d)
    pairings = [x.pairing(y) for x, y in ((moving, moving), (moving, fixed), (fixed, fixed))]
    if not any(mixed.terms.keys() & probe.terms.keys() for _, mixed, _ in pairings):
        return [1.0]  # no coordinate would carry the NaN of a pole
    return [
        x
        for _, mixed, _ in pairings
        for blade, x in mixed.terms.items()
        if blade not in probe.terms
    ] + [x for _, _, bottoms in pairings for blade, x in bottoms.terms.items() if blade]


@formula(Result.POINT)
def _vahlen_image(matrix: Matrix, probe: Element, point: Sequence[Scalar]) -> list[Scalar]:
    image = matrix.image(Element.of(probe.algebra, list(probe.terms), point))
    return [image[blade] for blade in probe.terms]


@formula(Result.POINT)
def _any_image(matrix: Matrix, probe: Element, point: Sequence[Scalar]) -> list[Scalar]:
    """Map with the true inverse. A scalar comes first in the result only if it is not zero.

    This branches on values, so in floats it cannot be recorded, and is run step by step.
    """
    algebra, units = probe.algebra, [blade for blade in probe.terms if blade]
    x = Element.of(algebra, list(probe.terms), point)
    image = matrix.image(x, lambda y: (inverse(y), algebra.one))
    strays = image.strays(units)
    if any(strays):
        raise InvalidValueError(
            "expected a matrix that maps the point to a vector, got an image with other grades"
        )
    if 0 in x.terms and not algebra.scalars.is_zero(algebra.scalars.tidy(x[0])):
        # A scalar that was asked for is measured against itself, not the largest coordinate.
        strays = Element(algebra, {0: image[0]}).tracked().strays([])
    # A zero numerator has no terms to carry the NaN of a pole.
    witness = image if image.terms else inverse(matrix.ratio(x).bottom)
    zero = 0 * next(iter(witness.terms.values()))
    return [image.terms.get(blade, zero) for blade in strays + units]


def _step_by_step(matrix: Matrix, probe: Element, point: Sequence[Scalar]) -> list[Scalar]:
    backend = probe.algebra.backend
    with np.errstate(all="ignore"):
        tracked = matrix.map(Element.tracked), probe, list(map(backend.track, point))
        return list(map(backend.tidy, _any_image.function(*tracked)))


def _recorded(matrix: Matrix, probe: Element, count: int) -> tuple[Packed, Packed] | None:
    """Pack the arguments of `_vahlen_image`, if that applies and pays."""
    size = sum(len(x.terms) for x in matrix.entries) * len(probe.terms)
    if probe.algebra.scalars.exact or (count < _MANY_POINTS and size > _FEW_TERMS):
        return None
    arguments = pack(matrix), pack(probe)
    return arguments if _other_grades.vanishes(*arguments) else None


def _at_point(matrix: Matrix, probe: Element, point: Sequence[Any]) -> list[Scalar]:
    coordinates = list(map(probe.algebra.scalars.coerce, point))
    if any(isinstance(x, float | complex) and not cmath.isfinite(x) for x in coordinates):
        raise InvalidValueError(f"expected a finite point, got {describe(point)}")
    with suppress(NoInverseError):
        if 0 not in probe.terms and (arguments := _recorded(matrix, probe, 1)):
            values = _vahlen_image(*arguments, scalars(*coordinates)).values
            image = [probe.algebra.scalars.tidy(narrow(x)) for x in values]
        else:
            image = _step_by_step(matrix, probe, coordinates)
        if not any(isinstance(x, float | complex) and not cmath.isfinite(x) for x in image):
            return image
    raise NoInverseError(f"expected a point where the result is finite, got {describe(point)}")


def _on_array(matrix: Matrix, probe: Element, points: Array) -> Array:
    *shape, width = points.shape
    if arguments := _recorded(matrix, probe, math.prod(shape)):
        return _vahlen_image.over(points, *arguments)
    try:
        if probe.algebra.scalars.exact:
            images = _any_image.over(points, pack(matrix), pack(probe))
        else:
            images = _in_blocks(pack(matrix), probe, points)
    except NoInverseError:  # the denominator vanishes identically
        return np.full(points.shape, np.nan)
    if images.shape[-1] < width:  # keep the column of scalars that the points came with
        return np.concatenate([0 * images[..., :1], images], axis=-1)
    return images


def _in_blocks(matrix: Packed, probe: Element, points: Array) -> Array:
    shape, dtype = points.shape[:-1], np.result_type(float, points, *matrix.values)
    source, entries = Rows(points, shape, points.shape[-1]), [Rows(x, shape) for x in matrix.values]
    n = len(probe.terms.keys() - {0})
    images, has_scalar = np.zeros((math.prod(shape), n + 1), dtype), False
    for rows in blocks(0, len(images)):
        part = Packed(matrix.form, tuple(x.block(rows, dtype) for x in entries)).unpacked()
        point = source.columns(rows, dtype)
        columns = np.broadcast_arrays(*_step_by_step(part, probe, point), point[0])[:-1]
        images[rows, -len(columns) :] = np.column_stack(columns)
        images[rows][np.isnan(images[rows]).any(axis=1) | ~np.isfinite(point).all(axis=0)] = np.nan
        has_scalar |= len(columns) > n
    return images[:, not has_scalar :].reshape(*shape, n + has_scalar)
