"""Prove a claim on the symbolic backend, and measure it on the numeric one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.atlas.grids import grid_of
from cayleyviz.backends.registry import get_backend
from cayleyviz.checks.compare import TOLERANCE
from cayleyviz.checks.report import Check
from cayleyviz.geometry.plane import Plane

#: A float or an array of them in a measurement, and a SymPy expression in a proof.
Term: TypeAlias = Any


@dataclass(frozen=True)
class Orbit:
    """An orbit to test a claim on: symbols for a proof, or a start of the grid and its times."""

    plane: Plane
    subgroup: str
    start: Sequence[Term]
    t: Term
    view: str = "direct"
    scale: Any = 1

    @property
    def h(self) -> Term:
        """The height of the start."""
        return self.start[1]

    def node(self, t: Term = None) -> Sequence[Term]:
        """Return u and v at a time, or at the orbit's own times."""
        g = self.plane.subgroup(self.subgroup, self.t if t is None else t)
        if self.view != "direct":
            g = self.plane.cayley(self.view, self.scale) @ g
        point = g(list(self.start))
        return point if isinstance(point, list) else list(point.T)

    def call(self, function: str, *arguments: Term) -> Term:
        """Apply a function of the plane's backend."""
        backend = get_backend(self.plane.backend)
        return backend.export(backend.call(function, *map(backend.coerce, arguments)))


#: Gives equations, each as terms that should add up to zero, from an orbit and its u and v.
Equations: TypeAlias = Callable[[Orbit, Term, Term], Sequence[Sequence[Term]]]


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
        details = {"statement": self.statement, "proved": proved, "nodes": nodes, "poles": poles}
        details |= {"residual": residual, "tolerance": TOLERANCE}
        return Check(self.name, "claim", proved and residual <= TOLERANCE, details)

    def _prove(self) -> bool:
        import sympy

        x, y, t = sympy.symbols("x y t", real=True)
        start = (0, sympy.Symbol("h", positive=True)) if self.subgroup == "K" else (x, y)
        plane = Plane(self.geometry, "symbolic")
        orbit = Orbit(plane, self.subgroup, start, t, self.view, self.scale)
        exact, equations = get_backend("symbolic"), self.equations(orbit, *orbit.node())
        return all(exact.is_zero(sum(map(exact.coerce, terms))) for terms in equations)

    def _measure(self) -> tuple[int, int, float]:
        """Count nodes and poles, and find the largest sum relative to the size of its terms."""
        plane, grid = Plane(self.geometry), grid_of(self.geometry, self.subgroup)
        nodes, poles, largest = 0, 0, 0.0
        for start in grid.starts.tolist():
            if self.subgroup == "K" and start[1] == 0:  # claims about K are for h > 0
                continue
            orbit = Orbit(plane, self.subgroup, start, grid.times, self.view, self.scale)
            u, v = orbit.node()
            nodes, poles = nodes + len(u), poles + int(np.isnan(u).sum())
            for terms in (self.measured or self.equations)(orbit, u, v):
                residual = abs(sum(terms)) / np.maximum(1, sum(map(abs, terms)))
                residual = np.broadcast_to(residual, u.shape)[~np.isnan(u)]
                largest = max(largest, float(np.nan_to_num(residual, nan=np.inf).max()))
        return nodes, poles, largest
