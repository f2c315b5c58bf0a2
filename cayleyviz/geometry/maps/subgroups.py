"""One-parameter subgroups: their maps, their vector fields, and Iwasawa's factors."""

import cmath
import math
from functools import lru_cache
from typing import Any, NamedTuple

import numpy as np

from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.algebra.structure import Algebra
from cayleyviz.errors import InvalidValueError, describe, wrong_value
from cayleyviz.geometry import names, points
from cayleyviz.geometry.maps import flows, group, second_forms
from cayleyviz.geometry.maps.entries import determinant_of_entries, with_real_determinant
from cayleyviz.geometry.numbers import E01, ONE, Point, coordinates, number, parts, vector
from cayleyviz.kernels.formulas import equality_formula, formula, is_zero, point_formula
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Bindings, Coefficient, Scalar
from cayleyviz.scalars.tolerances import MAX_ANGLE, RESIDUE
from cayleyviz.scalars.wide import fitting_floats, sqrt

_GENERATORS = {"A": [[1, 0], [0, -1]], "N": [[0, 1], [0, 0]], "K": [[0, 1], [-1, 0]]}
_MAX_EXPONENT = 512  # exp of this fits a float; a longer flow is a power of a shorter one


class Generator(NamedTuple):
    """The traceless matrix X = [[p, q], [r, -p]], whose square is a number."""

    matrix: Matrix
    square: Element
    #: 1, 0 or -1 for a conjugate of A, N or K; None if the square is not real, or holds symbols.
    sign: int | None
    #: The square is sign · rate², if it is real.
    rate: Coefficient
    is_real: bool

    @classmethod
    def read(cls, algebra: Algebra, subgroup: Any) -> "Generator":
        """Read a subgroup's name or its generator."""
        if isinstance(subgroup, str):
            return _named(algebra, subgroup)
        backend, entries = algebra.backend, read_2x2(subgroup, "a generator")
        p, q, r, d = (number(algebra, *points.read_complex(backend, x)) for x in entries)
        in_floats = all(isinstance(x, float | complex) for x in entries[::3])
        is_near = in_floats and cmath.isclose(entries[0], -entries[3], rel_tol=RESIDUE)
        if (p + d).pruned().terms and not is_near:
            raise wrong_value("a generator of trace 0", subgroup)
        return cls.of(group.matrix_of_numbers(p, q, r, -p))

    @classmethod
    def of(cls, matrix: Matrix) -> "Generator":
        """Take a traceless Clifford matrix."""
        backend, matrix = matrix.algebra.backend, group.pruned(matrix)
        if not matrix.values:
            raise InvalidValueError("expected a generator, got the zero matrix or the identity map")
        real, other = -determinant_of_entries(matrix)[ONE], -_other_part(matrix)
        sign = backend.sign(real) if other == 0 else None
        size = abs(complex(real, other)) if other != 0 and not backend.exact else real
        rate = backend.call("sqrt", -size if sign == -1 else size)
        square = number(matrix.algebra, real, other)
        return cls(matrix.carrying(-real), square, sign, rate, group.has_real_entries(matrix))

    def entries(self) -> list[complex]:
        """p, q and r, in floats."""
        export, numbers = self.matrix.algebra.scalars.export, group.numbers_of(self.matrix)[:3]
        return [complex(*(to_float(export(x)) for x in parts(z))) for z in numbers]

    def exponential(self, t: Coefficient, arrays: Bindings | None = None) -> Matrix:
        """The map exp(t X). The `arrays` are those that a symbolic t may stand for."""
        backend = self.matrix.algebra.backend
        if self.sign == 0:
            return group.flow(self.matrix, self.matrix.algebra.one, t)
        if not backend.exact or (arrays and not backend.export(self.rate).free_symbols):
            times = arrays.get(backend.export(t), 0.0) if arrays else t
            reach = _largest_angle(times, abs(complex(backend.export(self.rate))))
            if self.sign != -1 and reach > _MAX_EXPONENT and not backend.exact:
                return second_forms.power(self.exponential(t / 2), 2)
        if self.is_real and self.sign == -1:
            return group.flow(self.matrix, *flows.weights(backend, self.square[ONE], t))
        p, q, r, _ = group.real_entries(self.matrix)
        if self.is_real and (q == 0 or r == 0):  # exp(p t) is simpler than cosh and sinh
            a, d = (backend.call("exp", entry * t) for entry in (p, -p))
            return _triangular_flow(self.matrix, a, d, flows.weights(backend, p * p, t)[1])
        return flows.exponential(self.matrix, self.square, t)


@equality_formula
def _other_part(generator: Matrix) -> Any:
    return generator.determinant()[E01]


@lru_cache(maxsize=64)
def _named(algebra: Algebra, name: str) -> Generator:
    return Generator.read(algebra, _GENERATORS[names.read_subgroup(name)])


def _largest_angle(t: Any, rate: float) -> float:
    size = abs(t) if isinstance(t, float) else max(t.max(initial=0), -t.min(initial=0))
    size = size if math.isfinite(size) else abs(t[np.isfinite(t)]).max(initial=0)
    if size * rate > MAX_ANGLE:
        wanted = f"a parameter t of at most {MAX_ANGLE / rate:.1e} in size"
        raise wrong_value(wanted, float(size), "its rounding alone changes the map")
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
    reals = (group.real_matrix(algebra, *entries).carrying(det) for det, entries in multiples)
    nonzero = (x for x in reals if not all(map(is_zero, x.values[:-1])))
    if (real := next((x for x in nonzero if second_forms.are_same_maps(g, x)), None)) is None:
        return None
    if backend.sign(real.det) == -1 or (not backend.exact and np.any(real.det < 0)):
        shown = describe(backend.export(real.det))
        raise InvalidValueError(f"expected a positive determinant, got {shown}")
    stretch, shift, sine, cosine = _iwasawa(real)
    times = {"A": backend.tidy(0 - backend.call("log", stretch) / 2)}
    times["N"] = fitting_floats(shift, "the shift of the factor from N")
    times["K"] = backend.call("atan2", sine, cosine)
    return [(_named(algebra, name).exponential(t), backend.export(t)) for name, t in times.items()]
