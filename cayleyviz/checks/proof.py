"""Prove a claim on the symbolic backend, and measure it on the numeric one."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any, TypeAlias

import numpy as np

from cayleyviz.atlas.grids import grid_of
from cayleyviz.backends.registry import NUMERIC, SYMBOLIC, get_backend
from cayleyviz.checks.compare import TOLERANCE
from cayleyviz.checks.report import CLAIM, Check
from cayleyviz.geometry.plane import Plane
from cayleyviz.scalars.protocol import Array

#: A float or an array of them in a measurement, and a SymPy expression in a proof.
Term: TypeAlias = Any
#: Equations, each as terms that should add up to zero.
Sums: TypeAlias = list[list[Term]]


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
        """Apply a function of the plane's backend, by SymPy's name for it."""
        backend = get_backend(self.plane.backend)
        return backend.export(backend.call(function, *map(backend.coerce, arguments)))


#: Gives what a claim says of an orbit and its point (u, v).
Equations: TypeAlias = Callable[[Orbit, Term, Term], Sums]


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
        proved = self._prove()
        nodes, poles, residual = self._measure()
        details = {
            "statement": self.statement,
            "proved": proved,
            "nodes": nodes,
            "poles": poles,
            "residual": residual,
            "tolerance": TOLERANCE,
        }
        return Check(self.name, CLAIM, proved and residual <= TOLERANCE, details)

    def _prove(self) -> bool:
        """Tell whether every sum is exactly zero, for any start and any time."""
        import sympy

        x, y, t = sympy.symbols("x y t", real=True)
        h = sympy.Symbol("h", positive=True)
        start = (0, h) if self.subgroup == "K" else (x, y)
        plane = Plane(self.geometry, SYMBOLIC)
        orbit = Orbit(plane, self.subgroup, start, t, self.view, self.scale)
        exact = get_backend(SYMBOLIC)
        sums = self.equations(orbit, *orbit.node())
        return all(exact.is_zero(sum(map(exact.coerce, terms))) for terms in sums)

    def _measure(self) -> tuple[int, int, float]:
        """Count the grid's nodes and poles, and find the largest residual."""
        equations = self.equations if self.measured is None else self.measured
        plane = Plane(self.geometry, NUMERIC)
        grid = grid_of(self.geometry, self.subgroup)
        nodes = poles = 0
        largest = 0.0
        for start in grid.starts.tolist():
            orbit = Orbit(plane, self.subgroup, start, grid.times, self.view, self.scale)
            if self.subgroup == "K" and orbit.h == 0:  # claims about K are for h > 0
                continue
            u, v = orbit.node()
            is_pole = np.isnan(u)
            nodes += len(u)
            poles += int(is_pole.sum())
            for terms in equations(orbit, u, v):
                largest = max(largest, _residual(terms, is_pole))
        return nodes, poles, largest


def _residual(terms: list[Term], is_pole: Array) -> float:
    """Find the largest sum, relative to the size of its terms. NaN is right only at a pole."""
    residuals = abs(sum(terms)) / np.maximum(1, sum(map(abs, terms)))
    off_poles = np.broadcast_to(residuals, is_pole.shape)[~is_pole]
    return float(np.nan_to_num(off_poles, nan=np.inf).max())
