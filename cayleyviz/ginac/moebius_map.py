"""The Möbius map v ↦ (a v + b)(c v + d)⁻¹, in any dimension and on either backend.

There are two ways to it. `_any_image` takes the true inverse, and looks at what comes out. If a
numeric matrix is known to send points to points, the recorded formula `_vahlen_image` is quicker.
"""

from __future__ import annotations

import cmath
import math
from collections.abc import Iterable, Sequence
from inspect import signature
from typing import Any, NamedTuple, overload

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.inverse.bounded import bounded_inverse
from cayleyviz.algebra.inverse.division import reciprocal
from cayleyviz.algebra.matrices import Matrix, Ratio
from cayleyviz.algebra.metric import MinkowskiMetric, read_2x2
from cayleyviz.algebra.multivector import Multivector, meet, sole_factor
from cayleyviz.algebra.structure import Algebra, read_label
from cayleyviz.backends.blades import Blade
from cayleyviz.backends.registry import NUMERIC, SYMBOLIC
from cayleyviz.errors import InvalidValueError, NoInverseError, pole, wrong_type, wrong_value
from cayleyviz.ginac.units import (
    Frame,
    clifford_unit,
    coordinate_blades,
    read_coordinates,
    read_frame,
)
from cayleyviz.indices.family import Family
from cayleyviz.indices.index import idx
from cayleyviz.kernels.formulas import equality_formula, point_formula
from cayleyviz.kernels.rows import as_images
from cayleyviz.scalars import floats
from cayleyviz.scalars.protocol import Array, Coefficient, Scalar, is_sympy_matrix
from cayleyviz.scalars.wide import narrow

# Recording takes a while, so it waits for many points unless the formula has few terms.
_MANY_POINTS = 2_000
_FEW_TERMS = 48

# The two ways to call it.
_WITH_MATRIX = signature(lambda M, v, G, rl=0, anticommuting=False, *, backend=None: None)
_WITH_ENTRIES = signature(lambda a, b, c, d, v, G, rl=0, anticommuting=False, *, backend=None: None)


@overload
def clifford_moebius_map(M: object, v: Array, /, *others: object, **keywords: object) -> Array: ...
@overload
def clifford_moebius_map(
    a: object, b: object, c: object, d: object, v: Array, /, *others: object, **keywords: object
) -> Array: ...
@overload
def clifford_moebius_map(*arguments: object, **keywords: object) -> Any: ...
def clifford_moebius_map(*arguments: Any, **keywords: Any) -> Any:
    """Map a point, or an array of points, by ``(a v + b)(c v + d)⁻¹``.

    Call it as ``(M, v, G, rl=0)``, or with the entries apart as ``(a, b, c, d, v, G, rl=0)``.

    Parameters
    ----------
    M : nested lists, array or SymPy matrix
        The matrix ``[[a, b], [c, d]]`` of multivectors and scalars.
    v : list, SymPy row or column, or array
        n coordinates, or a scalar and n coordinates. An array has them on its last axis.
    G : Family, list of Multivector, Multivector or metric
        The units, or one that stands for them all; or a metric, as for `clifford_unit`.
    rl : int, default 0
        The representation label of the units, if `G` is a metric.
    anticommuting : bool, default False
        Has no effect. The programs of Kisil's paper pass it.
    backend : {"symbolic", "numeric"}, optional
        By default that of the units, or with a metric that of the entries. If those are all
        scalars, an array of points is numeric and anything else symbolic.

    Returns
    -------
    list, SymPy matrix or array
        The image in the form of `v`, with the scalar first if it is not zero. An array has NaN at
        poles, and a column of scalars if `v` had one or any image needs one.

    Raises
    ------
    ZeroDivisionError
        If a single point lies on a pole.
    ValueError
        If an image is not a scalar plus a vector, `M` is not 2×2 and finite, or `v` has the wrong
        number of coordinates.
    TypeError
        If the arguments fit neither way to call it.

    Examples
    --------
    >>> import numpy as np, cayleyviz as cv
    >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([-1, -1]))
    >>> cv.clifford_moebius_map([[1, e[0]], [0, 1]], [3, 4], e)
    [4, 4]
    >>> cv.clifford_moebius_map(0, -1, 1, 0, np.array([[0, 2], [0, 0]]), e)
    array([[0. , 0.5],
           [nan, nan]])
    """
    given = _read_arguments(arguments, keywords)
    frame = _frame_of(given)
    _, *entries = meet(frame.unit, *given.entries)
    matrix = Matrix(*(frame.mirrored(entry).pruned() for entry in entries))
    if not _are_finite(matrix.values):
        raise InvalidValueError("expected a matrix of finite entries, got NaN or an infinity")
    # Taken from the entries as they came, since pruning drops an array of zeros.
    shapes = [shape for entry in entries for shape in entry.shapes]

    if isinstance(given.v, np.ndarray):
        n = len(frame.factor.metric)
        points = floats.numeric_rows(given.v, n, n + 1)
        blades = coordinate_blades(frame.factor, points.shape[-1])
        shape = floats.common_shape(*shapes, points.shape[:-1])
        points = np.broadcast_to(points, (*shape, len(blades)))
        return _on_array(matrix, _probe(matrix.algebra, blades), points)

    point = read_coordinates(given.v)
    blades = coordinate_blades(frame.factor, len(point))
    shapes += [x.shape for x in point if isinstance(x, np.ndarray)]
    floats.common_shape(*shapes)  # refuses shapes that do not broadcast
    image = _at_point(matrix, _probe(matrix.algebra, blades), point)
    if not is_sympy_matrix(given.v):
        return image
    is_row = given.v.cols > 1
    return type(given.v)([image] if is_row else image)


vars(clifford_moebius_map)["__signature__"] = _WITH_MATRIX  # for help()


class _Arguments(NamedTuple):
    """What either way to call `clifford_moebius_map` comes to."""

    entries: list[Any]
    #: An array of numbers, or else one point as it came.
    v: Any
    units_or_metric: Any
    label: int
    backend: str | None


def _read_arguments(arguments: Sequence[Any], keywords: dict[str, Any]) -> _Arguments:
    count = len(arguments) + len(keywords.keys() - {"backend"})
    has_matrix = count <= 5  # at most (M, v, G, rl, anticommuting); the entries need six
    try:
        bound = (_WITH_MATRIX if has_matrix else _WITH_ENTRIES).bind(*arguments, **keywords)
    except TypeError as error:
        wanted = "the arguments (M, v, G, rl=0) or (a, b, c, d, v, G, rl=0)"
        raise wrong_type(wanted, str(error)) from None
    bound.apply_defaults()
    named = bound.arguments

    entries = read_2x2(named["M"], "the matrix") if has_matrix else [named[x] for x in "abcd"]
    label = read_label(named["rl"])
    v = named["v"]
    if isinstance(v, np.ndarray) or _is_list_with(list | tuple, v):
        v = floats.numeric_array(v)
    return _Arguments(entries, v, named["G"], label, named["backend"])


def _is_list_with(kind: Any, value: object) -> bool:
    return isinstance(value, list | tuple) and any(isinstance(item, kind) for item in value)


def _frame_of(given: _Arguments) -> Frame:
    """Read the units; or make those of a metric, on the backend that the rest suggests."""
    metric = given.units_or_metric
    is_family_of_units = isinstance(metric, Family) and len(metric.indices) == 1
    if is_family_of_units or isinstance(metric, Multivector) or _is_list_with(Multivector, metric):
        return read_frame(metric, given.backend)

    with_units = [x for x in given.entries if isinstance(x, Multivector) and x.backend is not None]
    if given.backend:
        backend = given.backend
    elif with_units:
        backend = str(with_units[0].backend)
    else:
        backend = NUMERIC if isinstance(given.v, np.ndarray) else SYMBOLIC

    if not isinstance(metric, MinkowskiMetric):
        return read_frame(clifford_unit(0, metric, given.label, backend=backend))
    # This metric has no dimension of its own.
    n = len(sole_factor(with_units[0]).metric) if with_units else len(read_coordinates(given.v))
    return read_frame(clifford_unit(idx(0, n), metric, given.label, backend=backend))


def _probe(algebra: Algebra, blades: list[Blade]) -> Element:
    """Make a point in general position. It also tells each formula the blades of a point."""
    return Element(algebra, {blade: math.log(2.3 + k) for k, blade in enumerate(blades)})


def _at_point(matrix: Matrix, probe: Element, point: Sequence[Any]) -> list[Scalar]:
    """Map one point, whose coordinates may be arrays."""
    scalars = probe.algebra.scalars
    x = probe.form(map(scalars.coerce, point))
    if not _are_finite(x.values):
        raise wrong_value("a finite point", point)
    has_scalar = 0 in probe.terms  # which the image drops if it is zero, as no recording could
    try:
        if not has_scalar and _can_use_recording(matrix, probe, count=1):
            image = [scalars.tidy(narrow(y)) for y in _vahlen_image(matrix, probe, x.values)]
        else:
            image = list(_any_image(x, *matrix.entries).values)
    except NoInverseError:
        raise pole(point) from None
    if not _are_finite(image):
        raise pole(point)
    return list(map(scalars.export, image))


def _on_array(matrix: Matrix, probe: Element, points: Array) -> Array:
    """Map each row of an array."""
    if _can_use_recording(matrix, probe, count=points[..., 0].size):
        return _vahlen_image.over(points, matrix, probe)
    if probe.algebra.scalars.exact:
        return _exactly_on_array(matrix, probe, points)
    x = probe.form(map(floats.to_float, read_coordinates(points)))
    image = in_blocks(_any_image, x, *matrix.entries)
    return as_images(_columns(image, probe), points)


def _exactly_on_array(matrix: Matrix, probe: Element, points: Array) -> Array:
    """Derive the image of a point with symbols for coordinates, and evaluate it at each row."""
    from cayleyviz.kernels.evaluation import Evaluator, at_rows

    def derive(*point: Coefficient) -> Evaluator:
        image = _any_image(probe.form(point), *matrix.entries)
        return Evaluator(list(map(probe.algebra.scalars.export, _columns(image, probe))))

    try:
        return at_rows(derive, points, {})
    except NoInverseError:  # the denominator vanishes identically
        return np.full(points.shape, np.nan)


def _columns(image: Element, probe: Element) -> list[Any]:
    """List the coordinates of an image, after a scalar if it has one or the point had one."""
    return [image[blade] for blade in sorted(image.terms.keys() | probe.terms.keys())]


def _are_finite(values: Iterable[Any]) -> bool:
    """Look at single numbers only. Arrays may hold NaN, and exact values never do."""
    return all(cmath.isfinite(x) for x in values if isinstance(x, float | complex))


@np.errstate(all="ignore")
def _any_image(x: Element, *entries: Element) -> Element:
    """Map with the true inverse. The result has every unit, and a scalar if that is not zero."""
    algebra = x.algebra
    top, bottom = Matrix(*map(Element.tracked, entries)).ratio(x.tracked())
    inverse = reciprocal(bottom) if algebra.scalars.exact else bounded_inverse(bottom)
    image = top * inverse

    units = [blade for blade in x.terms if blade != 0]
    strays = image.strays(units)
    if any(blade != 0 for blade in strays):
        raise wrong_value("a matrix that maps the point to a vector", "other grades")
    if not algebra.scalars.is_zero(x[0]):
        # A scalar that was asked for is measured against itself, not the largest coordinate.
        strays = Element(algebra, {0: image[0]}).tracked().strays([])
    blades = [0, *units] if 0 in strays else units

    # Adding this spreads the NaN of a pole, and the shape of any array, to every coordinate.
    zero_or_nan = sum(0 * value for value in inverse.tidied().values + x.values)
    return Element(algebra, {blade: image[blade] + zero_or_nan for blade in blades}).tidied()


def _can_use_recording(matrix: Matrix, probe: Element, count: int) -> bool:
    """Tell whether `_vahlen_image` is right for this matrix, and pays for so many points."""
    if probe.algebra.scalars.exact:
        return False
    terms = len(matrix.values) * len(probe.terms)
    if count < _MANY_POINTS and terms > _FEW_TERMS:
        return False
    return _other_grades.vanishes(matrix, probe)


@equality_formula
def _other_grades(matrix: Matrix, probe: Element) -> list[Coefficient]:
    """Give values that vanish if, at every x, D bar(D) is a scalar and N bar(D) a point.

    Here N = a x + b and D = c x + d. The parts of degree 2, 1 and 0 in x must each be so.
    """
    a, b, c, d = matrix.entries
    linear, constant = Ratio(a * probe, c * probe), Ratio(b, d)
    numerator_terms: list[tuple[Blade, Coefficient]] = []
    denominator_terms: list[tuple[Blade, Coefficient]] = []
    for first, second in ((linear, linear), (linear, constant), (constant, constant)):
        _, numerator, denominator = first.pairing(second)
        numerator_terms += numerator.terms.items()
        denominator_terms += denominator.terms.items()

    if not any(blade in probe.terms for blade, _ in numerator_terms):
        return [1.0]  # no coordinate would carry the NaN of a pole
    not_of_point = [value for blade, value in numerator_terms if blade not in probe.terms]
    not_scalar = [value for blade, value in denominator_terms if blade != 0]
    return not_of_point + not_scalar


@point_formula
def _vahlen_image(matrix: Matrix, probe: Element, point: Sequence[Any]) -> list[Coefficient]:
    """Give the coordinates of N bar(D) / D bar(D)."""
    image = matrix.image(probe.form(point))
    return [image[blade] for blade in probe.terms]
