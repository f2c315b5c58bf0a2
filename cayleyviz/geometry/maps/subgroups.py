"""One-parameter subgroups of SL(2, R): their maps, their vector fields, and Iwasawa's factors."""

import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from cayleyviz.algebra import Algebra, Element, Matrix, read_2x2
from cayleyviz.errors import InvalidValueError, describe, wrong_value
from cayleyviz.geometry import names, points
from cayleyviz.geometry.maps import group, second_forms
from cayleyviz.geometry.maps.entries import with_real_determinant
from cayleyviz.geometry.numbers import Point, coordinates, vector
from cayleyviz.kernels.formulas import formula, is_zero, point_formula
from cayleyviz.scalars import Bindings, Coefficient, Scalar, fitting_floats, sqrt
from cayleyviz.scalars.tolerances import MAX_ANGLE, RESIDUE

_GENERATORS = {"A": [[1, 0], [0, -1]], "N": [[0, 1], [0, 0]], "K": [[0, 1], [-1, 0]]}
_MAX_EXPONENT = 512  # exp of this fits a float; a longer flow is a power of a shorter one


class Generator(NamedTuple):
    """The traceless real matrix X = [[p, q], [r, -p]], for which X² = sign · rate²."""

    p: Coefficient
    q: Coefficient
    r: Coefficient
    matrix: Matrix
    #: 1, 0 or -1 for a conjugate of A, N or K; None if that depends on symbols.
    sign: int | None
    rate: Coefficient

    @classmethod
    def read(cls, algebra: Algebra, subgroup: Any) -> "Generator":
        """Read a subgroup's name or its generator."""
        if isinstance(subgroup, str):
            return _named(algebra, subgroup)
        backend, entries = algebra.backend, read_2x2(subgroup, "a generator")
        p, q, r, d = points.read_reals(backend, entries)
        in_floats = isinstance(entries[0], float) and isinstance(entries[3], float)
        is_near = in_floats and math.isclose(entries[0], -entries[3], rel_tol=RESIDUE)
        if not (is_near or backend.is_zero(p + d)):
            raise wrong_value("a generator of trace 0", subgroup)
        matrix = group.pruned(group.with_determinant(group.real_matrix(algebra, p, q, r, -p)))
        if len(matrix.values) == 1:
            raise InvalidValueError("expected a generator, got the zero matrix")
        sign = backend.sign(square := -matrix.det)
        return cls(p, q, r, matrix, sign, backend.call("sqrt", -square if sign == -1 else square))

    def in_floats(self) -> list[float]:
        """p, q and r."""
        return [float(self.matrix.algebra.scalars.export(x)) for x in (self.p, self.q, self.r)]

    def exponential(self, t: Coefficient, arrays: Bindings | None = None) -> Matrix:
        """The map exp(t X). The `arrays` are those that a symbolic t may stand for."""
        backend = self.matrix.algebra.backend
        if self.sign == 0:
            return group.flow(self.matrix, self.matrix.algebra.one, t)
        if not backend.exact or (arrays and not backend.export(self.rate).free_symbols):
            times = arrays.get(backend.export(t), 0.0) if arrays else t
            reach = _largest_angle(times, float(backend.export(self.rate)))
            if self.sign == 1 and reach > _MAX_EXPONENT and not backend.exact:
                return second_forms.power(self.exponential(t / 2), 2)
        angle = t if self.rate == 1 else self.rate * t
        even, odd = ("cos", "sin") if self.sign == -1 else ("cosh", "sinh")
        y = backend.call(odd, angle)
        y = y if self.rate == 1 else y / self.rate
        if self.sign == -1:
            return group.flow(self.matrix, backend.call(even, angle), y)
        if self.q == 0 or self.r == 0:
            a, d = (backend.call("exp", entry * t) for entry in (self.p, -self.p))
            return _triangular_flow(self.matrix, a, d, y)
        return second_forms.hyperbolic_flow(self.matrix, backend.call(even, angle), y)


@lru_cache(maxsize=64)
def _named(algebra: Algebra, name: str) -> Generator:
    return Generator.read(algebra, _GENERATORS[names.read_subgroup(name)])


def _largest_angle(t: Any, rate: float) -> float:
    size = abs(t) if isinstance(t, float) else max(t.max(initial=0), -t.min(initial=0))
    size = size if math.isfinite(size) else abs(t[np.isfinite(t)]).max(initial=0)
    if size * rate > MAX_ANGLE:
        raise InvalidValueError(
            f"expected a parameter t of at most {MAX_ANGLE / rate:.1e} in size, got {size:.1e}: "
            "its rounding alone changes the map"
        )
    return float(size * rate)


@formula
def _triangular_flow(generator: Matrix, a: Coefficient, d: Coefficient, y: Coefficient) -> Matrix:
    (_, b, c, _), one = generator.entries, Element.unit(generator.algebra)
    return Matrix(one * a, b * y, c * y, one * d, det=generator.algebra.one)


def velocity_at(generator: Matrix, x: Element) -> Element:
    """The derivative of exp(t X) x at t = 0."""
    top, bottom = generator.ratio(x)
    return top - x * bottom


@point_formula
def velocity(generator: Matrix, point: Point) -> Point:
    """The vector field."""
    return coordinates(velocity_at(generator, vector(generator.algebra, *point)))


@point_formula
def curvature(generator: Matrix, point: Point) -> tuple[Coefficient]:
    """The curvature of the drawn orbit, from the first two derivatives of the flow."""
    (a, _, c, d), x = generator.entries, vector(generator.algebra, *point)
    first = velocity_at(generator, x)
    (du, dv), (ddu, ddv) = map(coordinates, (first, (a - x * c) * first - first * (c * x + d)))
    speed_squared = du * du + dv * dv
    return ((du * ddv - dv * ddu) / speed_squared / sqrt(speed_squared),)


@formula
def _iwasawa(g: Matrix) -> tuple[Coefficient, ...]:
    a, b, c, d = group.real_entries(g)
    return (c * c + d * d) / g.det, (a * c + b * d) / g.det, -c, d


def iwasawa_factors(g: Matrix) -> list[tuple[Matrix, Scalar]] | None:
    """Find each factor in g = A N K, with its t; None if g is not the map of a real matrix."""
    algebra, backend, g = g.algebra, g.algebra.backend, with_real_determinant(g)
    multiples = ((x.det, group.real_entries(x)) for x in group.real_multiples(g))
    parts = (group.real_matrix(algebra, *entries).carrying(det) for det, entries in multiples)
    nonzero = (x for x in parts if not all(map(is_zero, x.values[:-1])))
    if (real := next((x for x in nonzero if second_forms.are_same_maps(g, x)), None)) is None:
        return None
    if backend.sign(real.det) == -1 or (not backend.exact and np.any(real.det < 0)):
        shown = describe(backend.export(real.det))
        raise InvalidValueError(f"expected a positive determinant, got {shown}")
    stretch, shift, sine, cosine = _iwasawa(real)
    times = {
        "A": backend.tidy(0 - backend.call("log", stretch) / 2),
        "N": fitting_floats(shift, "the shift of the factor from N"),
        "K": backend.call("atan2", sine, cosine),
    }
    return [(_named(algebra, name).exponential(t), backend.export(t)) for name, t in times.items()]
