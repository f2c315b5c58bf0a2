"""The invariant distance on one side of a boundary, and the geodesics of the elliptic plane.

Q(x) is the square of a vector's length, and W(p) is the left side of the boundary's equation at a
point. None stands for the point at infinity.
"""

import math
from typing import Any

import numpy as np

from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.cycles.incidence import value_at
from cayleyviz.geometry.cycles.second_forms import seen_from
from cayleyviz.geometry.numbers import Point, known_sigma
from cayleyviz.geometry.signs import assumed_sign
from cayleyviz.kernels.formulas import formula
from cayleyviz.scalars.wide import Wide, narrow

_OPPOSITE_SIDES = "expected points on one side of the boundary, got some on each"


@formula
def _gap_and_sides(boundary: Equation, p: Point, q: Point) -> tuple[Any, Any]:
    """Q(p - q), and W(p) W(q), which is negative for points on opposite sides."""
    u, v = p[0] - q[0], p[1] - q[1]
    return u * u - boundary.sigma * v * v, seen_from(boundary, p).m * seen_from(boundary, q).m


def _side(boundary: Equation, point: Point | None) -> Any:
    """W at a point."""
    return boundary.k if point is None else value_at(boundary, point)


def _size(boundary: Equation) -> Any:
    """Give |Δ|, or n² in the parabolic plane; or refuse a cycle that has no two sides."""
    backend = boundary.algebra.backend
    sigma = known_sigma(boundary.algebra, "a distance")
    size = boundary.n * boundary.n if sigma == 0 else boundary.delta
    sign = backend.sign(size)
    is_empty = sigma == -1 and sign == -1
    if sign == 0 or is_empty:
        raise InvalidValueError("expected a boundary with two sides, got a degenerate cycle")
    return backend.call("Abs", size) if sign is None else size * sign


@np.errstate(all="ignore")
def distance(boundary: Equation, p: Point | None, q: Point | None) -> Any:
    """Give 2 asinh √δ, 2 √δ or 2 asin √δ, for σ = -1, 0 or 1.

    Here δ = Q(p - q) N / W(p) W(q), and N is the `_size` of the boundary.
    """
    backend = boundary.algebra.backend
    size = _size(boundary)
    if p is None or q is None:
        gap = backend.coerce(0 if p is None and q is None else 1)
        sides = _side(boundary, p) * _side(boundary, q)
    else:
        gap, sides = _gap_and_sides(boundary, p, q)

    sigma = int(boundary.sigma)
    if backend.exact:
        length = _exact_length(backend, sigma, gap, size, sides)
    else:
        length = _float_lengths(sigma, Wide(gap), size, Wide(sides))
    if length is not None:
        return length
    if backend.sign(sides) == -1:
        raise InvalidValueError(_OPPOSITE_SIDES)
    raise InvalidValueError("expected points that a geodesic joins")


def _float_lengths(sigma: int, gap: Wide, size: Any, sides: Wide) -> Any:
    """Give the distance, or an array of them. Where there is none: None, or NaN in an array."""
    root = narrow((gap * size / sides).sqrt())  # √|δ|
    root = np.where(gap.mantissa == 0, 0, root)
    root = np.where(sides.mantissa < 0, np.nan, root)
    if sigma == -1:
        lengths = 2 * np.arcsinh(root)
    elif sigma == 0:
        lengths = 2 * root
    else:
        lengths = 2 * np.arcsin(root)
    is_timelike = gap.mantissa < 0
    if np.any(is_timelike):
        lengths = np.where(is_timelike, 2j * np.arcsinh(root), lengths)
    if lengths.ndim == 0 and np.isnan(lengths):
        return None
    return narrow(lengths[()])


def _exact_length(backend: Backend, sigma: int, gap: Any, size: Any, sides: Any) -> Any:
    """Give the distance as an expression, or None if there is none."""
    sign = backend.sign(sides)
    if sign == -1:
        return None
    if gap == 0:
        return backend.export(gap)
    if sign == 0:  # a point is on the boundary
        return None if sigma == 1 else math.inf

    delta = gap * size / sides
    root = backend.call("sqrt", delta)
    if sigma == -1:
        return 2 * backend.export(backend.call("asinh", root))
    if sigma == 0:
        return 2 * backend.export(root)
    if backend.sign(delta - 1) == 1:
        return None
    return 2 * backend.export(backend.call("asin", root))


def side_of(boundary: Equation, points: list[Point | None]) -> int:
    """Give the sign of W at these points. If none of them tells: inside a circle, above a line."""
    backend = boundary.algebra.backend
    _size(boundary)  # refuses a boundary that has no two sides
    signs = {backend.sign(_side(boundary, point)) for point in points}
    if 1 in signs and -1 in signs:
        raise InvalidValueError(_OPPOSITE_SIDES)
    if 1 in signs:
        return 1
    if -1 in signs:
        return -1
    leading = next(x for x in (boundary.k, boundary.n, boundary.l) if x != 0)
    return -assumed_sign(backend, leading)


def on_geodesic(boundary: Equation, p: Point | None, q: Point | None, side: int) -> Point | None:
    """Find a point between two others on their geodesic, on the side where W has this sign.

    Take the ends as cycles P and Q of radius zero. The cycle P + Q + μ W is orthogonal to the
    geodesic, and has radius zero if Δ μ² - total μ - gap = 0. Its two roots are mirror images.
    """
    algebra, k, l, n, _, delta = boundary
    backend = algebra.backend
    ends = [point for point in (p, q) if point is not None]
    total = sum(value_at(boundary, end) for end in ends)
    if len(ends) == 2:
        gap, _ = _gap_and_sides(boundary, ends[0], ends[1])
    elif len(ends) == 1:
        # Infinity is the cycle (0, 0, 0, gap), with a weight that suits the other end.
        u, v = ends[0]
        gap = 1 + u * u + v * v
        total = total + gap * k
    else:
        gap = 0
    if gap == 0:
        raise InvalidValueError("expected neighbouring vertices that differ, got one twice")

    mu = -2 * gap / (total + side * backend.call("sqrt", total * total + 4 * delta * gap))
    divisor = backend.settle(backend.track(mu * k) + len(ends))
    if divisor == 0:
        return None
    sum_of_u = sum(u for u, _ in ends)
    sum_of_v = sum(v for _, v in ends)
    return (sum_of_u + mu * l) / divisor, (sum_of_v + mu * n) / divisor
