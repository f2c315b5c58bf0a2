"""Prove a claim on the symbolic backend, and measure it on the numeric one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.atlas.grids import grid_of
from cayleyviz.backends import get_backend
from cayleyviz.checks.compare import TOLERANCE
from cayleyviz.checks.report import Check
from cayleyviz.geometry.plane import Plane
from cayleyviz.scalars.protocol import Scalar


@dataclass(frozen=True)
class Orbit:
    """An orbit to test a claim on: symbols for a proof, or a start of the grid and its times."""

    plane: Plane
    subgroup: str
    start: Sequence[Scalar]
    t: Scalar
    view: str = "direct"
    scale: Any = 1

    @property
    def h(self) -> Scalar:
        """The height of the start."""
        return self.start[1]

    def node(self, t: Scalar = None) -> Sequence[Scalar]:
        """Return u and v at a time, or at the orbit's own times."""
        g = self.plane.subgroup(self.subgroup, self.t if t is None else t)
        if self.view != "direct":
            g = self.plane.cayley(self.view, self.scale) @ g
        point = g(list(self.start))
        return point if isinstance(point, list) else list(point.T)

    def call(self, function: str, *arguments: Scalar) -> Scalar:
        """Apply a function of the plane's backend."""
        backend = get_backend(self.plane.backend)
        return backend.export(backend.call(function, *map(backend.coerce, arguments)))


#: Gives equations, each as terms that should add up to zero, from an orbit and its u and v.
Equations: TypeAlias = Callable[[Orbit, Scalar, Scalar], Sequence[Sequence[Scalar]]]


@dataclass(frozen=True)
class Claim:
    """A statement about every orbit of a subgroup."""

    name: str
    statement: str
    geometry: str
    subgroup: str
    equations: Equations
    #: The statement with its square roots, where the proof needs them squared away.
    measured: Equations | None = None
    view: str = "direct"
    scale: Any = 1

    def verify(self) -> Check:
        """Pass only if the proof goes through and the grid's nodes bear it out."""
        proved, (nodes, poles, residual) = self._prove(), self._measure()
        details = {
            "statement": self.statement,
            "proved": proved,
            "nodes": nodes,
            "poles": poles,
            "residual": residual,
            "tolerance": TOLERANCE,
        }
        return Check(self.name, "claim", proved and residual <= TOLERANCE, details)

    def _orbit(self, plane: Plane, start: Sequence[Scalar], t: Scalar) -> Orbit:
        return Orbit(plane, self.subgroup, start, t, self.view, self.scale)

    def _prove(self) -> bool:
        import sympy

        x, y, t = sympy.symbols("x y t", real=True)
        start = (0, sympy.Symbol("h", positive=True)) if self.subgroup == "K" else (x, y)
        orbit = self._orbit(Plane(self.geometry, "symbolic"), start, t)
        exact, equations = get_backend("symbolic"), self.equations(orbit, *orbit.node())
        return all(exact.is_zero(sum(map(exact.coerce, terms))) for terms in equations)

    def _measure(self) -> tuple[int, int, float]:
        """Count nodes and poles, and find the largest sum relative to the size of its terms."""
        plane, grid = Plane(self.geometry), grid_of(self.geometry, self.subgroup)
        nodes, poles, largest = 0, 0, 0.0
        for start in grid.starts.tolist():
            if self.subgroup == "K" and start[1] == 0:  # claims about K are for h > 0
                continue
            orbit = self._orbit(plane, start, grid.times)
            u, v = orbit.node()
            nodes, poles = nodes + len(u), poles + int(np.isnan(u).sum())
            for terms in (self.measured or self.equations)(orbit, u, v):
                residual = abs(sum(terms)) / np.maximum(1, sum(map(abs, terms)))
                residual = np.broadcast_to(residual, u.shape)[~np.isnan(u)]
                largest = max(largest, float(np.nan_to_num(residual, nan=np.inf).max()))
        return nodes, poles, largest
