"""The Möbius map v ↦ (a v + b)(c v + d)⁻¹, in any dimension and on either backend."""

import cmath
import math
from collections.abc import Iterable, Sequence
from contextlib import suppress
from inspect import signature
from typing import Any, overload

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.inverse import bounded_inverse, reciprocal
from cayleyviz.algebra.matrices import Matrix, Ratio
from cayleyviz.algebra.metric import MinkowskiMetric, read_2x2
from cayleyviz.algebra.multivector import Multivector, meet, sole_factor
from cayleyviz.algebra.structure import read_label
from cayleyviz.backends.registry import BACKENDS
from cayleyviz.errors import InvalidValueError, NoInverseError, pole, wrong_type, wrong_value
from cayleyviz.ginac.units import clifford_unit, coordinate_blades, read_coordinates, read_frame
from cayleyviz.indices.family import Family
from cayleyviz.indices.index import idx
from cayleyviz.kernels.formulas import equality_formula, point_formula
from cayleyviz.kernels.rows import as_images
from cayleyviz.scalars import floats
from cayleyviz.scalars.protocol import Array, Coefficient, Scalar, is_sympy_matrix
from cayleyviz.scalars.wide import narrow

#: Recording takes a while, so it waits for this many points unless the matrix has few terms.
_MANY_POINTS, _FEW_TERMS = 2_000, 48


@overload
def clifford_moebius_map(M: object, v: Array, /, *others: object, **keywords: object) -> Array: ...
@overload
def clifford_moebius_map(
    a: object, b: object, c: object, d: object, v: Array, /, *others: object, **keywords: object
) -> Array: ...
@overload
def clifford_moebius_map(*arguments: object, **keywords: object) -> list[Scalar] | Any: ...
def clifford_moebius_map(*arguments: Any, **keywords: Any) -> Any:
    """Apply ``(a v + b)(c v + d)⁻¹``, given ``(M, v, G, rl=0)`` or ``(a, b, c, d, v, G, rl=0)``.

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
    is_nested = isinstance(v, list | tuple) and any(isinstance(row, list | tuple) for row in v)
    if is_array := is_nested or isinstance(v, np.ndarray):
        v = floats.numeric_array(v)
    listed = isinstance(metric, list | tuple) and any(isinstance(x, Multivector) for x in metric)
    is_family = isinstance(metric, Family) and len(metric.indices) == 1
    if not (listed or is_family or isinstance(metric, Multivector)):
        known = [x for x in entries if isinstance(x, Multivector) and x.backend]
        backend = backend or str(known[0].backend if known else BACKENDS[not is_array])
        mu: Any = 0
        if isinstance(metric, MinkowskiMetric):  # which has no dimension of its own
            mu = idx(0, len(sole_factor(known[0]).metric if known else read_coordinates(v)))
        metric = clifford_unit(mu, metric, label, backend=backend)
    unit, mirror = read_frame(metric)
    unit = unit.to(backend) if backend else unit
    factor, elements = sole_factor(unit), [mirror(x) for x in meet(unit, *entries)[1:]]
    shapes = [shape for x in elements for shape in x.shapes]
    matrix, n = Matrix(*(x.pruned() for x in elements)), len(factor.metric)
    if not _are_finite(matrix.values):
        raise InvalidValueError("expected a matrix of finite entries, got NaN or an infinity")
    given: Any = floats.numeric_rows(v, n, n + 1) if is_array else read_coordinates(v)
    blades = coordinate_blades(factor, given.shape[-1] if is_array else len(given))
    # A generic point, which also tells each formula the blades of the coordinates.
    probe = Element(matrix.algebra, {blade: math.log(2.3 + k) for k, blade in enumerate(blades)})
    if is_array:
        shape = floats.common_shape(*shapes, given.shape[:-1])
        return _on_array(matrix, probe, np.broadcast_to(given, (*shape, len(blades))))
    floats.common_shape(*shapes, *(x.shape for x in given if isinstance(x, np.ndarray)))
    image = _at_point(matrix, probe, given)
    if not is_sympy_matrix(v):
        return image
    return type(v)([image]) if v.rows == 1 < v.cols else type(v)(image)


_USUAL = signature(lambda M, v, G, rl=0, anticommuting=False, *, backend=None: None)
_BY_ENTRIES = signature(lambda a, b, c, d, v, G, rl=0, anticommuting=False, *, backend=None: None)
vars(clifford_moebius_map)["__signature__"] = _USUAL  # for help()


def _read_arguments(arguments: Sequence[Any], keywords: dict[str, Any]) -> tuple[Any, ...]:
    by_entries = len(arguments) + len(keywords.keys() - {"backend"}) > 5
    try:
        given = (_BY_ENTRIES if by_entries else _USUAL).bind(*arguments, **keywords)
    except TypeError as error:
        wanted = "the arguments (M, v, G, rl=0) or (a, b, c, d, v, G, rl=0)"
        raise wrong_type(wanted, str(error)) from None
    given.apply_defaults()
    *entries, v, metric, label, _, backend = given.arguments.values()
    entries = entries if by_entries else read_2x2(entries[0], "the matrix")
    return entries, v, metric, read_label(label), backend


@equality_formula
def _other_grades(matrix: Matrix, probe: Element) -> list[Coefficient]:
    """Values that vanish if D bar(D) is a scalar, and the image a point, wherever x is."""
    a, b, c, d = matrix.entries
    moving, fixed = Ratio(a * probe, c * probe), Ratio(b, d)
    pairings = [x.pairing(y) for x, y in ((moving, moving), (moving, fixed), (fixed, fixed))]
    mixed, bottoms = ([term for x in pairings for term in x[k].terms.items()] for k in (1, 2))
    if not any(blade in probe.terms for blade, _ in mixed):
        return [1.0]  # no coordinate would carry the NaN of a pole
    return [x for b, x in mixed if b not in probe.terms] + [x for b, x in bottoms if b]


def _is_worth_recording(matrix: Matrix, probe: Element, count: int) -> bool:
    pays = count >= _MANY_POINTS or len(matrix.values) * len(probe.terms) <= _FEW_TERMS
    return pays and not probe.algebra.scalars.exact and _other_grades.vanishes(matrix, probe)


@point_formula
def _vahlen_image(matrix: Matrix, probe: Element, point: Sequence[Any]) -> list[Coefficient]:
    image = matrix.image(probe.form(point))
    return [image[blade] for blade in probe.terms]


@np.errstate(all="ignore")
def _any_image(x: Element, *entries: Element) -> Element:
    """Map with the true inverse. The result has every unit, and a scalar if that is not zero."""
    algebra, units = x.algebra, [blade for blade in x.terms if blade]
    top, bottom = Matrix(*map(Element.tracked, entries)).ratio(x.tracked())
    inverted = (reciprocal if algebra.scalars.exact else bounded_inverse)(bottom)
    image = top * inverted
    strays = image.strays(units)
    if any(strays):
        raise wrong_value("a matrix that maps the point to a vector", "other grades")
    if not algebra.scalars.is_zero(x[0]):
        # A scalar that was asked for is measured against itself, not the largest coordinate.
        strays = Element(algebra, {0: image[0]}).tracked().strays([])
    zero_or_nan = sum(0 * value for value in inverted.tidied().values + x.values)
    return Element(algebra, {b: image[b] + zero_or_nan for b in strays + units}).tidied()


def _at_point(matrix: Matrix, probe: Element, point: Sequence[Any]) -> list[Scalar]:
    scalars = probe.algebra.scalars
    x = probe.form(map(scalars.coerce, point))
    if not _are_finite(x.values):
        raise wrong_value("a finite point", point)
    with suppress(NoInverseError):
        if 0 not in probe.terms and _is_worth_recording(matrix, probe, 1):
            image = [scalars.tidy(narrow(y)) for y in _vahlen_image(matrix, probe, x.values)]
        else:
            image = list(_any_image(x, *matrix.entries).values)
        if _are_finite(image):
            return list(map(scalars.export, image))
    raise pole(point)


def _are_finite(values: Iterable[Any]) -> bool:
    return all(cmath.isfinite(x) for x in values if isinstance(x, float | complex))


def _on_array(matrix: Matrix, probe: Element, points: Array) -> Array:
    if _is_worth_recording(matrix, probe, points[..., 0].size):
        return _vahlen_image.over(points, matrix, probe)
    if not (scalars := probe.algebra.scalars).exact:
        x = probe.form(map(floats.to_float, read_coordinates(points)))
        image = in_blocks(_any_image, x, *matrix.entries)
        return as_images([image[blade] for blade in sorted(image.terms | probe.terms)], points)
    from cayleyviz.kernels.evaluation import Evaluator, at_rows

    def derive(*point: Coefficient) -> Evaluator:
        image = _any_image(probe.form(point), *matrix.entries)
        return Evaluator([scalars.export(image[b]) for b in sorted(image.terms | probe.terms)])

    with suppress(NoInverseError):  # the denominator vanishes identically
        return at_rows(derive, points, {})
    return np.full(points.shape, np.nan)
