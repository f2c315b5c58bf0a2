"""Trace the curve k (u² - σ v²) - 2 l u - 2 n v + m = 0, branch by branch."""

import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import read_tolerance, trace
from cayleyviz.scalars.protocol import Array

#: A branch, and the reach of the interval (-reach, reach) over which it covers the window.
_Arc: TypeAlias = tuple[Callable[[Array], Sequence[Array]], float]


def trace_conic(sigma: int, values: Sequence[float], window: Window, tol: float) -> Curve:
    """Trace every branch, given k, l, n and m about the window's centre, and l² - σ n² - k m."""
    tol, centre = read_tolerance(tol), window.centre
    around = Window(*(np.array(window) - np.repeat(centre, 2)))

    def pieces(branch: Callable[[Array], Sequence[Array]], reach: float) -> list[Array]:
        curve = trace(lambda t: np.column_stack(branch(t)), (-reach, reach), around, tol)
        return [(piece + centre).clip(window.low, window.high) for piece in curve.pieces]

    return Curve([piece for arc in _branches(sigma, values, window.size) for piece in pieces(*arc)])


def _branches(sigma: int, values: Sequence[float], size: float) -> list[_Arc]:
    k, l, n, m, delta = values
    if flat := _flat_arc(sigma, (k, l, n, m), size):
        return flat
    if not k or (delta < 0 and (sigma == -1 or sigma == n == 0)):
        return []
    l, n, m, r = l / k, n / k, m / k, math.sqrt(abs(delta)) / abs(k)

    def line(a: float, b: float, c: float) -> list[_Arc]:
        """a u + b v = c."""
        return _flat_arc(0, (0, a, b, 2 * c), size)

    def hyperbola(side: int) -> _Arc:
        along, across = (np.cosh, np.sinh) if delta > 0 else (np.sinh, np.cosh)
        reach = math.asinh((size + math.hypot(l, n)) / r)
        return lambda t: (l + side * r * along(t), side * r * across(t) - n), reach

    if sigma == -1:
        return [(lambda t: (l + r * np.cos(t), n + r * np.sin(t)), math.pi)]
    if sigma == 0 and n:
        return [(lambda t: (t, ((t - l) ** 2 - delta / k / k) / (2 * n)), size)]
    if sigma == 0:
        return [arc for u in sorted({l - r, l + r}) for arc in line(1, 0, u)]
    return [hyperbola(-1), hyperbola(1)] if r else line(1, -1, l + n) + line(1, 1, l - n)


def _flat_arc(sigma: int, coefficients: Sequence[float], size: float) -> list[_Arc]:
    """Give a cycle that barely bends near the origin as a graph over its tangent; else nothing.

    This covers lines, and huge cycles whose centre is too far away to measure from.
    """
    k, l, n, m = coefficients
    slope = 2 * math.hypot(l, n)
    if 1000 * abs(k) * size >= slope:
        return []
    a, b = -2 * l / slope, -2 * n / slope  # the unit normal

    def points(t: Array) -> tuple[Array, Array]:
        linear = slope + 2 * k * t * a * b * (1 + sigma)
        constant = m + k * (b * b - sigma * a * a) * t * t
        root = np.sqrt(linear**2 - 4 * k * (a * a - sigma * b * b) * constant)
        offset = -2 * constant / (linear + root)
        return b * t + a * offset, b * offset - a * t

    return [(points, size)]
