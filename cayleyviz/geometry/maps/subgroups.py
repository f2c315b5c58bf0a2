"""One-parameter subgroups of SL(2, R): their maps, their vector fields, and Iwasawa's factors."""

from __future__ import annotations

import math
from collections.abc import Sequence
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, is_zero, pack, scalars
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Bindings, Scalar
from cayleyviz.errors import InvalidValueError, NoInverseError, describe
from cayleyviz.geometry.equality import are_same_maps, matrices_of
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.names import SUBGROUPS, read_name
from cayleyviz.geometry.numbers import E0, ONE, coordinates, unit, vector
from cayleyviz.geometry.points import Point, read_reals
from cayleyviz.scalars import wide
from cayleyviz.scalars.rounding import MAX_ANGLE, Result, either

_GENERATORS = {"A": [[1, 0], [0, -1]], "N": [[0, 1], [0, 0]], "K": [[0, 1], [-1, 0]]}
_MAX_EXPONENT = 512  # exp of this fits a float; a longer flow is a power of a shorter one


class Generator(NamedTuple):
    """The traceless real matrix X = [[p, q], [r, -p]], for which X² = sign · rate²."""

    p: Scalar
    q: Scalar
    r: Scalar
    matrix: Packed
    #: 1, 0 or -1 for a conjugate of A, N or K; None if that depends on symbols.
    sign: int | None
    rate: Scalar

    @classmethod
    def read(cls, algebra: Algebra, subgroup: Any) -> Generator:
        """Read a subgroup's name or its generator."""
        if isinstance(subgroup, str):
            return _named(algebra, subgroup)
        backend, entries = algebra.backend, read_2x2(subgroup, "a generator")
        p, q, r, d = read_reals(backend, entries)
        first, last = entries[0], entries[3]
        in_floats = isinstance(first, float) and isinstance(last, float)
        if not (math.isclose(first, -last, rel_tol=1e-12) if in_floats else backend.is_zero(p + d)):
            raise InvalidValueError(f"expected a generator of trace 0, got {describe(subgroup)}")
        matrix = group.pruned(group.with_determinant(pack(group.real_matrix(algebra, p, q, r, -p))))
        if len(matrix.values) == 1:
            raise InvalidValueError("expected a generator, got the zero matrix")
        square = -matrix.values[-1]
        sign = backend.sign(square)
        return cls(p, q, r, matrix, sign, backend.call("sqrt", -square if sign == -1 else square))

    def exponential(self, t: Scalar, bindings: Bindings | None = None) -> Packed:
        """The map exp(t X)."""
        backend = self.matrix.backend
        if self.sign == 0:
            return _flow(self.matrix, scalars(self.matrix.algebra.one, t))
        angle = t if self.rate == 1 else self.rate * t
        if not backend.exact or (bindings and t in bindings and self.rate.is_number):
            reach = _largest(bindings[t] if bindings else t) * float(self.rate)
            if reach > MAX_ANGLE:
                raise InvalidValueError(
                    f"expected a parameter t of at most {MAX_ANGLE / float(self.rate):.1e} in "
                    f"size, got {reach / float(self.rate):.1e}: its rounding alone changes the map"
                )
            if self.sign == 1 and reach > _MAX_EXPONENT and not backend.exact:
                return group.power(self.exponential(t / 2), 2)
        even, odd = ("cos", "sin") if self.sign == -1 else ("cosh", "sinh")
        y = backend.call(odd, angle)
        y = y if self.rate == 1 else y / self.rate
        if self.sign == -1:
            return _flow(self.matrix, scalars(backend.call(even, angle), y))
        if is_zero(self.q) or is_zero(self.r):
            ends = (backend.call("exp", entry * t) for entry in (self.p, -self.p))
            return _triangular_flow(self.matrix, scalars(*ends, y))
        return _hyperbolic_flow(self.matrix, scalars(backend.call(even, angle), y))


@lru_cache(maxsize=64)
def _named(algebra: Algebra, name: str) -> Generator:
    return Generator.read(algebra, _GENERATORS[read_name(name, SUBGROUPS, "subgroup")])


def _largest(t: Scalar) -> float:
    if isinstance(t, float):
        return abs(t)
    size = max(t.max(initial=0), -t.min(initial=0))
    return float(size if np.isfinite(size) else abs(t[np.isfinite(t)]).max(initial=0))


@formula(Result.VALUES)
def _flow(generator: Matrix, weights: Sequence[Scalar]) -> Matrix:
    """x I + y X, for weights that make its determinant 1."""
    x, y = weights
    a, b, c, d = (entry * y for entry in generator.entries)
    diagonal = unit(generator.algebra, ONE) * x
    return Matrix(diagonal + a, b, c, diagonal + d, generator.algebra.one)


def _with_diagonal(g: Matrix, a: Scalar, d: Scalar) -> Matrix:
    one = unit(g.algebra, ONE)
    return Matrix(one * a, g.b, g.c, one * d, g.det)


@formula(Result.VALUES)
def _triangular_flow(generator: Matrix, values: Sequence[Scalar]) -> Matrix:
    a, d, y = values
    return _with_diagonal(_flow.function(generator, (a, y)), a, d)


@formula(Result.VALUES)
def _hyperbolic_flow(generator: Matrix, weights: Sequence[Scalar]) -> Matrix:
    """Where cosh - sinh cancels in one corner, the determinant gives it from the other."""
    g = _flow.function(generator, weights)
    a, d, rest = g.a[ONE], g.d[ONE], 1 + (g.b * g.c.star())[ONE]
    return _with_diagonal(g, *either([a, d], lambda: [rest / d, rest / a]))


@formula(Result.VALUES)
def combination(generator: Matrix, weights: Sequence[Scalar]) -> Matrix:
    """x I + y X, which may be singular."""
    return _flow.function(generator, weights).carrying(None)  # type: ignore[no-any-return]


def velocity_at(generator: Matrix, x: Element) -> Element:
    """The derivative of exp(t X) x at t = 0."""
    return generator.a * x + generator.b - x * (generator.c * x + generator.d)


@formula(Result.POINT)
def velocity(generator: Matrix, point: Point) -> Point:
    """The vector field."""
    return coordinates(velocity_at(generator, vector(generator.algebra, *point)))


@formula(Result.POINT)
def curvature(generator: Matrix, point: Point) -> list[Scalar]:
    """The curvature of the drawn orbit, from the first two derivatives of the flow."""
    backend, (a, _, c, d) = generator.algebra.backend, generator.entries
    x = vector(generator.algebra, *point)
    first = velocity_at(generator, x)
    (du, dv), (ddu, ddv) = map(coordinates, (first, (a - x * c) * first - first * (c * x + d)))
    speed_squared = du * du + dv * dv
    if backend.exact and backend.is_zero(speed_squared):
        raise NoInverseError
    return [(du * ddv - dv * ddu) / speed_squared / backend.call("sqrt", speed_squared)]


@formula(Result.VALUES)
def _real_part(g: Matrix) -> Matrix:
    return group.real_matrix(g.algebra, g.a[ONE], g.b[E0], -g.c[E0], g.d[ONE]).carrying(g.det)


@formula(Result.VALUES)
def _iwasawa(g: Matrix) -> list[Scalar]:
    a, b, c, d = g.a[ONE], g.b[E0], -g.c[E0], g.d[ONE]
    return [(c * c + d * d) / g.det, (a * c + b * d) / g.det, -c, d]


def iwasawa_parameters(g: Packed, bindings: Bindings) -> dict[str, Scalar] | None:
    """Find the t of each factor in g = A N K; None if g is not the map of a real matrix."""
    parts = () if group.is_odd(g.unpacked()) else map(_real_part, matrices_of(g))
    nonzero = (x for x in parts if not all(map(is_zero, x.values[:-1])))
    real = next((x for x in nonzero if are_same_maps(g, x, bindings)), None)
    if real is None:
        return None
    backend, det = g.backend, real.values[-1]
    if backend.sign(det) == -1 or (not backend.exact and np.any(det < 0)):
        raise InvalidValueError(f"expected a positive determinant, got {describe(det)}")
    stretch, shift, sine, cosine = _iwasawa(real).values
    return {
        "A": 0 - backend.call("log", stretch) / 2,
        "N": wide.held(shift, "the shift of the factor from N"),
        "K": backend.call("atan2", sine, cosine),
    }
