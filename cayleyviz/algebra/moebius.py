"""The Möbius map v ↦ (a v + b)(c v + d)⁻¹, in any dimension and on either backend."""

import math
from collections.abc import Sequence
from functools import cached_property
from typing import Any

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.family import Family
from cayleyviz.algebra.fastmap import MIN_POINTS, make_plan
from cayleyviz.algebra.index import idx
from cayleyviz.algebra.inverse import inverse
from cayleyviz.algebra.metric import MinkowskiMetric, read_2x2
from cayleyviz.algebra.multivector import Multivector, meet, sole_factor
from cayleyviz.algebra.points import (
    at_point,
    broadcast_points,
    check_broadcast,
    read_points,
    split,
    stack,
)
from cayleyviz.algebra.remainder import Remainder, remainder
from cayleyviz.algebra.structure import Factor, Memo, read_label
from cayleyviz.algebra.units import clifford_unit, coordinate_blades, read_coordinates, read_units
from cayleyviz.backends.protocol import Array, Bindings, Scalar
from cayleyviz.backends.rounding import Rounded
from cayleyviz.backends.scalars import is_sympy_matrix, numeric_array
from cayleyviz.errors import InvalidTypeError, InvalidValueError, NoInverseError


def clifford_moebius_map(*arguments: Any, **keywords: Any) -> Any:
    """Apply ``(a v + b)(c v + d)⁻¹``, given ``(M, v, G, rl=0)`` or ``(a, b, c, d, v, G, rl=0)``.

    >>> import cayleyviz as cv
    >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([-1, 0]))
    >>> cv.clifford_moebius_map([[1, e[0]], [0, 1]], [3, 4], e)
    [4, 4]

    ``M`` is ``[[a, b], [c, d]]``. ``G`` is a family of units, or a metric whose label is ``rl``.
    With a metric, the entries decide the backend; if they are all scalars, the keyword
    ``backend`` does, and by default an array is numeric and anything else symbolic.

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
    if not (listed or isinstance(metric, Family | Multivector)):
        known = (x.backend for x in entries if isinstance(x, Multivector) and x.backend)
        backend = backend or next(known, "numeric" if is_array else "symbolic")
        mu = idx(0, _dimension(entries, v)) if isinstance(metric, MinkowskiMetric) else 0
        metric = clifford_unit(mu, metric, label, backend=backend)
    unit = read_units(metric).to(backend) if backend else read_units(metric)
    action = Action(balanced(meet(unit, *entries)[1:]), sole_factor(unit))
    if is_array:
        n = len(action.factor.metric)
        return action.on_array(read_points(v, (n, n + 1)))
    coordinates = read_coordinates(v)
    check_broadcast(*action.shapes, *(x.shape for x in coordinates if isinstance(x, np.ndarray)))
    image = at_point(action.algebra.backend, action.image, coordinates)
    if not is_sympy_matrix(v):
        return image
    return type(v)([image]) if v.rows == 1 < v.cols else type(v)(image)


def _read_arguments(arguments: Sequence[Any], keywords: dict[str, Any]) -> tuple[Any, ...]:
    backend = keywords.pop("backend", None)
    by_entries = len(arguments) + len(keywords) > 4
    names = ["a", "b", "c", "d", "v", "G", "rl"] if by_entries else ["M", "v", "G", "rl"]
    given = {"rl": 0, **dict(zip(names, arguments, strict=False)), **keywords}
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


def balanced(entries: Sequence[Element]) -> list[Element]:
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


class Action:
    """A matrix of elements, acting on the vectors of one factor of their algebra."""

    def __init__(
        self, entries: Sequence[Element], factor: Factor, bindings: Bindings | None = None
    ) -> None:
        pruned = [entry.pruned() for entry in entries]
        self.tracked = [entry.tracked() for entry in pruned]
        self.algebra = entries[0].algebra
        self.factor = factor
        self.bindings = bindings or {}
        #: The shapes of the arrays in the matrix. There are none if it is a single map.
        self.shapes = [shape for entry in entries for shape in entry.shapes]
        self.shapes += [array.shape for array in self.bindings.values()]
        self._plans = Memo(
            lambda width: make_plan(pruned, self._remainder, coordinate_blades(factor, width))
        )
        self._vectorized = Memo(
            lambda width: self.algebra.backend.vectorize(self.image, width, self.bindings)
        )

    @cached_property
    def _remainder(self) -> Remainder | None:
        return None if self.algebra.scalars.exact else remainder(*self.tracked)

    def image(self, *coordinates: Scalar) -> list[Scalar]:
        """Map tracked coordinates, with a scalar first in the result only if it is not zero."""
        a, b, c, d = self.tracked
        v = Element.of(self.algebra, coordinate_blades(self.factor, len(coordinates)), coordinates)
        reciprocal = inverse(c * v + d)
        image = (a * v + b) * reciprocal
        strays = image.strays(self.factor.units)
        if any(strays):
            raise InvalidValueError(
                "expected a matrix that maps the point to a vector, got an image with other grades"
            )
        backend = self.algebra.backend
        if 0 in v.terms and not backend.is_zero(backend.tidy(v[0])):
            # A scalar that was asked for is measured against itself, not the largest coordinate.
            strays = Element(self.algebra, {0: image[0]}).tracked().strays([])
        if self._remainder:
            precise = self._remainder.top * reciprocal
            for blade in (image.terms.keys() & precise.terms.keys()) - self._remainder.taken:
                image.terms[blade] = precise[blade].otherwise(image[blade])
        # A zero numerator has no terms to carry the NaN of a pole.
        zero = 0 * next(iter(reciprocal.terms.values()))
        return [image.terms.get(blade, zero) for blade in strays + self.factor.units]

    def on_array(self, points: Array) -> Array:
        """Map an array of points, by the fast path if that applies and pays."""
        many = points.size >= MIN_POINTS * points.shape[-1] and points.dtype.kind != "c"
        is_one_numeric_map = not self.shapes and not self.algebra.scalars.exact
        plan = self._plans[points.shape[-1]] if many and is_one_numeric_map else None
        return plan.run(points, self.plainly) if plan else self.plainly(points)

    def plainly(self, points: Array) -> Array:
        """Map an array of points by `image`."""
        points, width = broadcast_points(points, *self.shapes), points.shape[-1]
        try:
            values = self._vectorized[width](*split(points))
        except NoInverseError:  # the denominator vanishes identically
            return np.full(points.shape, np.nan)
        return stack([Rounded(0.0, 0.0)] * (width - len(values)) + values, points)
