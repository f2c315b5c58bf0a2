"""The invariant distance on one side of a boundary, and the geodesics of the elliptic plane."""

import math
from typing import Any

import numpy as np

from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.cycles.incidence import value_at
from cayleyviz.geometry.cycles.second_forms import seen_from
from cayleyviz.geometry.numbers import Point, known_sigma
from cayleyviz.kernels.formulas import formula
from cayleyviz.scalars.wide import Wide, narrow

_ONE_SIDE = "expected points on one side of the boundary, got some on each"


@formula
def _between(boundary: Equation, p: Point, q: Point) -> tuple[Any, Any]:
    """Q(p - q), and the product of the left sides of the boundary's equation at p and q."""
    u, v = p[0] - q[0], p[1] - q[1]
    return u * u - boundary.sigma * v * v, seen_from(boundary, p).m * seen_from(boundary, q).m


def _size(boundary: Equation) -> Any:
    """Give |Δ|, or n² in the parabolic plane; or refuse a cycle that has no two sides."""
    backend, sigma = boundary.algebra.backend, known_sigma(boundary.algebra, "a distance")
    size = boundary.delta if sigma else boundary.n * boundary.n
    if (sign := backend.sign(size)) == 0 or sign == sigma == -1:
        raise InvalidValueError("expected a boundary with two sides, got a degenerate cycle")
    return size * sign if sign else backend.call("Abs", size)


def _side(boundary: Equation, point: Point | None) -> Any:
    return value_at(boundary, point) if point else boundary.k


@np.errstate(all="ignore")
def distance(boundary: Equation, p: Point | None, q: Point | None) -> Any:
    """Give 2 asinh √δ, 2 √δ or 2 asin √δ, where δ = Q(p - q) N / W(p) W(q). None is infinity."""
    backend, size, sigma = boundary.algebra.backend, _size(boundary), int(boundary.sigma)
    if p and q:
        gap, sides = _between(boundary, p, q)
    else:
        gap, sides = backend.coerce(p is not q), _side(boundary, p) * _side(boundary, q)
    if not backend.exact:
        gap, sides = Wide(gap), Wide(sides)
        root = narrow((gap * size / sides).sqrt())
        root = np.where(sides.mantissa < 0, np.nan, np.where(gap.mantissa == 0, 0, root))
        lengths = 2 * (np.arcsinh, np.positive, np.arcsin)[sigma + 1](root)
        if np.any(is_timelike := gap.mantissa < 0):
            lengths = np.where(is_timelike, 2j * np.arcsinh(root), lengths)
        if lengths.ndim or not np.isnan(lengths):
            return narrow(lengths[()])
    elif (gap == 0 and backend.sign(sides) != -1) or (sides == 0 and sigma < 1):
        return backend.export(gap) and math.inf
    elif backend.sign(sides) not in (-1, 0):
        root = backend.call("sqrt", ratio := gap * size / sides)
        if sigma < 1 or backend.sign(ratio - 1) != 1:
            length = backend.call("asin" if sigma > 0 else "asinh", root) if sigma else root
            return 2 * backend.export(length)
    is_apart = backend.sign(sides) == -1
    raise InvalidValueError(_ONE_SIDE if is_apart else "expected points that a geodesic joins")


def side_of(boundary: Equation, points: list[Point | None]) -> int:
    """Give the sign of the boundary's equation at these. If none tells: inside it, or above."""
    backend, _ = boundary.algebra.backend, _size(boundary)  # which refuses a point for a boundary
    signs = {backend.sign(_side(boundary, x)) for x in points} - {0, None}
    if len(signs) > 1:
        raise InvalidValueError(_ONE_SIDE)
    leading = next(x for x in (boundary.k, boundary.n, boundary.l) if x != 0)
    return next(iter(signs), None) or -(backend.sign(leading) or 1)


def on_geodesic(boundary: Equation, p: Point | None, q: Point | None, side: int) -> Point | None:
    """Find a point between two, as the cycle of radius zero P + Q + μ W that lies on one side."""
    backend, (_, k, l, n, _, delta) = boundary.algebra.backend, boundary
    if not (first := p or q) or (gap := _between(boundary, p, q)[0] if p and q else 1) == 0:
        raise InvalidValueError("expected neighbouring vertices that differ, got one twice")
    # Infinity gets a weight that suits the other end.
    weight = 1 + first[0] * first[0] + first[1] * first[1]
    gap, ends = (gap, [p, q]) if p and q else (weight, [first])
    total = sum(value_at(boundary, x) for x in ends) + (2 - len(ends)) * weight * k
    mu = -2 * gap / (total + side * backend.call("sqrt", total * total + 4 * delta * gap))
    if (divisor := backend.settle(backend.track(mu * k) + len(ends))) == 0:
        return None
    u, v = ((sum(x[i] for x in ends) + mu * y) / divisor for i, y in enumerate((l, n)))
    return u, v
