"""The equations of the paper's claims about the shapes of orbits.

Each takes an orbit and its point (u, v), and gives lists of terms that should add up to zero.
"""

import math
from collections.abc import Sequence

import numpy as np

from cayleyviz.checks.proof import Orbit, Sums, Term
from cayleyviz.geometry.cycle import Cycle


def cycle_terms(orbit: Orbit, cycle: Sequence[Term], u: Term, v: Term) -> list[Term]:
    """Give the terms of a cycle's equation, in the orbit's plane."""
    k, l, n, m = cycle
    return [k * u**2, -k * orbit.plane.sigma * v**2, -2 * l * u, -2 * n * v, m]


def k_orbit_cycle(orbit: Orbit) -> list[Term]:
    """Give (k, l, n, m) of the K-orbit through (0, h)."""
    h = orbit.h
    return [1, 0, (1 / h - orbit.plane.sigma * h) / 2, 1]


def k_transversal_cycle(orbit: Orbit) -> list[Term]:
    """Give (k, l, n, m) of the K-transversal at the orbit's time."""
    sine, cosine = orbit.call("sin", 2 * orbit.t), orbit.call("cos", 2 * orbit.t)
    return [sine, -cosine, 0, -sine]


def on_k_orbit(orbit: Orbit, u: Term, v: Term) -> Sums:
    """The point lies on the cycle of its K-orbit."""
    return [cycle_terms(orbit, k_orbit_cycle(orbit), u, v)]


def on_k_transversal(orbit: Orbit, u: Term, v: Term) -> Sums:
    """The point lies on the cycle of its K-transversal."""
    return [cycle_terms(orbit, k_transversal_cycle(orbit), u, v)]


def curvature(orbit: Orbit, u: Term, v: Term) -> Sums:
    """The square of the curvature at (0, h) is that of 2h / (1 + σh²)."""
    denominator = 1 + orbit.plane.sigma * orbit.h**2
    if denominator == 0:  # the elliptic fixed point, where the claim is that nothing moves
        return [[u], [v, -orbit.h]]
    computed = orbit.plane.curvature("K", list(orbit.start))
    return [[computed**2, -((2 * orbit.h / denominator) ** 2)]]


def printed_along(orbit: Orbit, u: Term, v: Term) -> tuple[Term, list[Term]]:
    """Give the distance that the paper prints along a K-orbit, and terms that should cancel it."""
    h = orbit.h
    if orbit.plane.geometry == "elliptic":
        return np.hypot(u, v - (h + 1 / h) / 2), [-abs(h - 1 / h) / 2]
    if orbit.plane.geometry == "parabolic":
        return np.hypot(u, v - h - 1 / (4 * h)) - v, [h, -1 / (4 * h)]
    y = v - (h - 1 / h) / 2
    focus = (h + 1 / h) / math.sqrt(2)
    return np.hypot(u, y - focus) - np.hypot(u, y + focus), [np.sign(v) * (h + 1 / h)]


def focal_distances(orbit: Orbit, u: Term, v: Term) -> Sums:
    """The three claims below as the paper states them, square roots and all. For floats only."""
    distance, rest = printed_along(orbit, u, v)
    return [[distance, *rest]]


def circle(orbit: Orbit, u: Term, v: Term) -> Sums:
    """The square of the distance to the centre is that of the radius."""
    h = orbit.h
    return [[u**2, (v - (h + 1 / h) / 2) ** 2, -((h - 1 / h) ** 2) / 4]]


def parabola(orbit: Orbit, u: Term, v: Term) -> Sums:
    """The distance to the focus has the square of v + 1/(4h) - h.

    Squaring loses nothing, since that is 1/(4h) + h tan² t, which is positive.
    """
    h = orbit.h
    distance = v + 1 / (4 * h) - h
    tangent = orbit.call("sin", orbit.t) / orbit.call("cos", orbit.t)
    return [
        [u**2, (v - h - 1 / (4 * h)) ** 2, -(distance**2)],
        [distance, -1 / (4 * h), -h * tangent**2],
    ]


def hyperbola(orbit: Orbit, u: Term, v: Term) -> Sums:
    """With y = v - centre and a = (h + 1/h)/2, the distances to the foci are |√2 y ∓ a|.

    The orbit has y² = u² + a², so both have the sign of y, and they differ by 2a with the
    opposite sign.
    """
    h = orbit.h
    y = v - (h - 1 / h) / 2
    a = (h + 1 / h) / 2
    root_2 = orbit.call("sqrt", 2)
    return [
        [u**2, (y - root_2 * a) ** 2, -((root_2 * y - a) ** 2)],
        [u**2, (y + root_2 * a) ** 2, -((root_2 * y + a) ** 2)],
        [y**2, -(u**2), -(a**2)],
    ]


def parabola_of(orbit: Orbit) -> Cycle:
    """Find an orbit's parabola from three of its nodes, as the paper does."""
    return orbit.plane.cycle_through(orbit.node(-1), orbit.node(0), orbit.node(1))


def focal_length(opening: int, orbit: Orbit, u: Term, v: Term) -> Sums:
    """The point lies on a parabola of focal length ±1/(4s), where `opening` is that sign."""
    cycle = parabola_of(orbit)
    u0, v0 = cycle.vertex
    length = cycle.focal_length
    return [
        [4 * orbit.scale * length, -opening],
        [(u - u0) ** 2, -4 * length * v, 4 * length * v0],
    ]


def vertices(opening: int, orbit: Orbit, u: Term, v: Term) -> Sums:
    """The orbit's vertex lies on v = -s ∓ s u², which opens the other way."""
    u0, v0 = parabola_of(orbit).vertex
    return [[v0, orbit.scale, opening * orbit.scale * u0**2]]
