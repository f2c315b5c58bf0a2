"""What a cycle looks like on paper: its kind and its Euclidean features."""

from functools import partial
from typing import Any

from cayleyviz.errors import InvalidValueError
from cayleyviz.geometry.cycles.equations import Equation
from cayleyviz.geometry.numbers import Point, known_sigma
from cayleyviz.geometry.quadratics import required_sign
from cayleyviz.scalars import Wide, fitting_floats

# For σ = -1, 0 (with n = 0) and 1: the kind when Δ is negative, zero and positive.
_KINDS = {
    -1: ("empty", "point", "circle"),
    0: ("empty", "line", "pair of lines"),
    1: ("hyperbola", "pair of lines", "hyperbola"),
}


class Conic:
    """With k = 1, a cycle is (u - l)² - σ (v + σ n)² = Δ, or for σ = 0, (u - l)² = 2 n v + Δ."""

    def __init__(self, cycle: Equation) -> None:
        self._backend = cycle.algebra.backend
        _, self._k, self._l, self._n, _, self._delta = cycle
        self._sigma = 0 if self._k == 0 else known_sigma(cycle.algebra, "a cycle's shape")

    def kind(self, generic: bool = False) -> str:
        """Classify. With `generic`, a Δ of unknown sign counts as positive."""
        if self._k == 0:
            return "empty" if self._l == 0 and self._n == 0 else "line"
        if self._sigma == 0 and self._n != 0:
            return "parabola"
        if generic or self._sigma == 1:
            sign = self._backend.sign(self._delta)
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
        return self._l / self._k, -self._sigma * self._n / self._k

    def radius(self) -> Any:
        """√|Δ| / |k|."""
        kind = self.require("radius", "circle", "hyperbola", "point")
        sign, sqrt = self._sign() if kind == "hyperbola" else 1, partial(self._backend.call, "sqrt")
        if self._backend.exact:
            return sqrt(sign * self._delta / self._k / self._k)
        radius = Wide(sqrt(sign * self._delta)) / abs(self._k)
        return fitting_floats(radius, "a radius", relative=True) + 0

    def focal_length(self) -> Any:
        """See `Cycle.focal_length`."""
        if self.require("focal length", "parabola", "hyperbola") == "parabola":
            return fitting_floats(self._n / self._k / 2, "a length", relative=True)
        return self._backend.call("sqrt", 2) * self.radius()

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

    def directrices(self) -> list[tuple[Any, Any, Any]]:
        """The (l, n, m) of each directrix."""
        if self.require("directrix", "parabola", "hyperbola") == "parabola":
            return [(0, 1, 2 * self._above_vertex(-self.focal_length())[1])]
        feet = self._along_axis(self.focal_length() / 2)
        return [(1, 0, 2 * u) if self._sign() > 0 else (0, 1, 2 * v) for u, v in feet]

    def _sign(self) -> int:
        return required_sign(self._backend, self._delta)

    def _above_vertex(self, height: Any) -> Point:
        return self._l / self._k, height - self._delta / self._k / self._n / 2

    def _along_axis(self, distance: Any) -> list[Point]:
        u, v = self.centre()
        return [(u + x, v) if self._sign() > 0 else (u, v + x) for x in (-distance, distance)]
