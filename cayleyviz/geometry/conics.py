"""What a cycle looks like on paper: its kind, its Euclidean features and its points."""

import math
from collections.abc import Callable, Sequence
from typing import TypeAlias

import numpy as np

from cayleyviz.backends import get_backend
from cayleyviz.backends.protocol import Array, Backend, Scalar
from cayleyviz.backends.scalars import read_real
from cayleyviz.errors import InvalidValueError
from cayleyviz.sampling.curves import Curve, Window
from cayleyviz.sampling.tracing import read_tolerance, trace

Point: TypeAlias = tuple[Scalar, Scalar]
_Arc: TypeAlias = tuple[Callable[[Array], Sequence[Array]], float]

# For σ = -1, 0 (with n = 0) and 1: the kind when ρ is negative, zero and positive.
_KINDS = {
    -1: ("empty", "point", "circle"),
    0: ("empty", "line", "pair of lines"),
    1: ("hyperbola", "pair of lines", "hyperbola"),
}


class Conic:
    """A cycle with k = 1 is (u - l)² - σ (v + σ n)² = ρ, or for σ = 0, (u - l)² = 2 n v + ρ."""

    def __init__(self, backend: Backend, sigma: Scalar, tracked: Sequence[Scalar]) -> None:
        self._backend, self._sigma = backend, sigma
        k, l, n, m = self._tracked = tracked
        self._is_straight = backend.sign(k) == 0
        if not self._is_straight:
            if not isinstance(sigma, int):
                raise InvalidValueError(f"a cycle's shape needs a number for σ, got {sigma}")
            l, n, m = l / k, n / k, m / k
        self._l, self._n = backend.settle(l), backend.settle(n)
        self._rho = 0 if self._is_straight else backend.settle(l * l - sigma * n * n - m)

    def kind(self, generic: bool = False) -> str:
        """Classify. With `generic`, a ρ of unknown sign counts as positive."""
        is_zero = self._backend.is_zero
        if self._is_straight:
            return "empty" if is_zero(self._l) and is_zero(self._n) else "line"
        if self._sigma == 0 and not is_zero(self._n):
            return "parabola"
        if generic or self._sigma == 1:
            sign = self._backend.sign(self._rho)
            return _KINDS[self._sigma][2 if sign is None else sign + 1]
        return _KINDS[self._sigma][self._sign() + 1]

    def require(self, feature: str, *kinds: str) -> str:
        """Return the kind if it has this feature."""
        kind = self.kind(generic=True)
        if kind not in kinds:
            raise InvalidValueError(
                f"expected a cycle with a {feature} ({', '.join(kinds)}), got the kind {kind!r}"
            )
        return kind

    def centre(self) -> Point:
        """The centre of symmetry."""
        crossing = ["pair of lines"] if self._sigma == 1 else []
        self.require("centre", "circle", "hyperbola", "point", *crossing)
        return self._l, self._backend.settle(-self._sigma * self._n)

    def radius(self) -> Scalar:
        """The square root of |ρ|."""
        kind = self.require("radius", "circle", "hyperbola", "point")
        return self._backend.call("sqrt", self._rho * (self._sign() if kind == "hyperbola" else 1))

    def focal_length(self) -> Scalar:
        """See `Cycle.focal_length`."""
        if self.require("focal length", "parabola", "hyperbola") == "parabola":
            return self._backend.tidy(self._n / 2)
        return self._backend.tidy(self._backend.call("sqrt", 2) * self.radius())

    def vertices(self) -> list[Point]:
        """Where the curve meets its axis."""
        if self.require("vertex", "parabola", "hyperbola") == "parabola":
            return [self._above_vertex(0)]
        return self._along_axis(self.radius())

    def foci(self) -> list[Point]:
        """The foci, in ascending order."""
        kind = self.require("focus", "circle", "parabola", "hyperbola")
        if kind == "circle":
            return [self.centre()]
        length = self.focal_length()
        return [self._above_vertex(length)] if kind == "parabola" else self._along_axis(length)

    def directrices(self) -> list[tuple[Scalar, Scalar, Scalar]]:
        """The (l, n, m) of each directrix."""
        if self.require("directrix", "parabola", "hyperbola") == "parabola":
            return [(0, 1, 2 * self._above_vertex(-self.focal_length())[1])]
        feet = self._along_axis(self.focal_length() / 2)
        return [(1, 0, 2 * u) if self._sign() > 0 else (0, 1, 2 * v) for u, v in feet]

    def _sign(self) -> int:
        sign = self._backend.sign(self._rho)
        if sign is None:
            raise InvalidValueError(
                f"the answer depends on the sign of {self._rho}; give its symbols assumptions "
                "such as positive=True, or numbers"
            )
        return sign

    def _above_vertex(self, height: Scalar) -> Point:
        return self._l, self._backend.settle(height - self._rho / (2 * self._n))

    def _along_axis(self, distance: Scalar) -> list[Point]:
        (u, v), tidy = self.centre(), self._backend.tidy
        steps = (-distance, distance)
        return [(tidy(u + step), v) if self._sign() > 0 else (u, tidy(v + step)) for step in steps]

    def trace(self, window: Window, tol: float) -> Curve:
        """Trace every branch."""
        tol = read_tolerance(tol)

        def pieces(branch: Callable[[Array], Sequence[Array]], reach: float) -> list[Array]:
            return trace(lambda t: np.column_stack(branch(t)), (-reach, reach), window, tol).pieces

        return Curve([piece for arc in self._branches(window) for piece in pieces(*arc)])

    def _branches(self, window: Window) -> list[_Arc]:
        """Parametrise each branch over an interval (-reach, reach) that covers the window."""
        numeric = get_backend("numeric")
        values = [self._backend.settle(x) for x in (*self._tracked, self._l, self._n, self._rho)]
        if not isinstance(self._sigma, int) or any(getattr(x, "free_symbols", ()) for x in values):
            raise InvalidValueError("expected a cycle of numbers to draw, got one with symbols")
        *coefficients, l, n, rho = (read_real(numeric, x) for x in values)
        kind, r, (middle_u, middle_v) = self.kind(), math.sqrt(abs(rho)), window.centre

        def line(a: float, b: float, c: float) -> list[_Arc]:
            """a u + b v = c."""
            return _flat_arc(0, (0, a, b, 2 * c), window)

        def hyperbola(side: int) -> _Arc:
            along, across = (np.cosh, np.sinh) if rho > 0 else (np.sinh, np.cosh)
            distance = window.size + math.hypot(middle_u - l, middle_v + n)
            return lambda t: (l + side * r * along(t), side * r * across(t) - n), math.asinh(
                distance / r
            )

        if kind == "empty":
            return []
        if flat := _flat_arc(self._sigma, coefficients, window):
            return flat
        if self._sigma == -1:
            return [(lambda t: (l + r * np.cos(t), n + r * np.sin(t)), math.pi)]
        if kind == "parabola":
            return [
                (lambda t: (middle_u + t, ((middle_u + t - l) ** 2 - rho) / (2 * n)), window.size)
            ]
        if self._sigma == 0:
            return [arc for u in sorted({l - r, l + r}) for arc in line(1, 0, u)]
        if kind == "hyperbola":
            return [hyperbola(-1), hyperbola(1)]
        return line(1, -1, l + n) + line(1, 1, l - n)


def _flat_arc(sigma: int, coefficients: Sequence[float], window: Window) -> list[_Arc]:
    """Give a cycle that barely bends in the window as a graph over its tangent; else nothing.

    This covers lines, and huge cycles whose centre is too far away to measure from.
    """
    (k, l, n, m), (u, v) = coefficients, window.centre
    slope = 2 * math.hypot(k * u - l, sigma * k * v + n)
    if 1000 * abs(k) * window.size >= slope:
        return []
    a, b = 2 * (k * u - l) / slope, -2 * (sigma * k * v + n) / slope  # the unit normal
    value = u * (k * u - 2 * l) - v * (sigma * k * v + 2 * n) + m

    def points(t: Array) -> tuple[Array, Array]:
        linear = slope + 2 * k * t * a * b * (1 + sigma)
        constant = value + k * (b * b - sigma * a * a) * t * t
        root = np.sqrt(linear**2 - 4 * k * (a * a - sigma * b * b) * constant)
        offset = -2 * constant / (linear + root)
        return u + b * t + a * offset, v - a * t + b * offset

    return [(points, window.size)]
