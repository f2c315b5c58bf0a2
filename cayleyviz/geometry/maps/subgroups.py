"""One-parameter subgroups: their maps, their vector fields, and Iwasawa's factors."""

from __future__ import annotations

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
from cayleyviz.geometry.maps import flows, group, second_forms
from cayleyviz.geometry.maps.composition import power
from cayleyviz.geometry.maps.entries import with_real_determinant
from cayleyviz.geometry.names import read_subgroup
from cayleyviz.geometry.numbers import E01, ONE, Point, coordinates, number, parts, vector
from cayleyviz.geometry.points import read_complex
from cayleyviz.kernels.formulas import equality_formula, formula, is_zero, point_formula
from cayleyviz.scalars.floats import to_float
from cayleyviz.scalars.protocol import Bindings, Coefficient, Scalar
from cayleyviz.scalars.tolerances import MAX_ANGLE, RESIDUE
from cayleyviz.scalars.wide import fitting_floats, sqrt

_GENERATORS = {"A": [[1, 0], [0, -1]], "N": [[0, 1], [0, 0]], "K": [[0, 1], [-1, 0]]}
#: The exp of this fits a float. A longer flow is a power of a shorter one.
_MAX_EXPONENT = 512


class Generator(NamedTuple):
    """The traceless matrix X = [[p, q], [r, -p]], whose square is a number."""

    matrix: Matrix
    #: X², which is p² + q r.
    square: Element
    #: 1, 0 or -1 for a conjugate of A, N or K; None if the square is not real, or holds symbols.
    sign: int | None
    #: The square is sign · rate², if it is real.
    rate: Coefficient
    #: Whether p, q and r are real.
    is_real: bool

    @classmethod
    def read(cls, algebra: Algebra, subgroup: Any) -> Generator:
        """Read a subgroup's name or its generator."""
        if isinstance(subgroup, str):
            return _named(algebra, subgroup)
        entries = read_2x2(subgroup, "a generator")
        p, q, r, s = (number(algebra, *read_complex(algebra.backend, x)) for x in entries)
        has_trace = bool((p + s).pruned().terms)
        if has_trace and not _are_opposite_floats(entries[0], entries[3]):
            raise wrong_value("a generator of trace 0", subgroup)
        return cls.of(group.matrix_of_numbers(p, q, r, -p))

    @classmethod
    def of(cls, matrix: Matrix) -> Generator:
        """Take a traceless Clifford matrix."""
        backend = matrix.algebra.backend
        matrix = group.pruned(matrix)
        if not matrix.values:
            raise InvalidValueError("expected a generator, got the zero matrix or the identity map")
        real = -group.determinant_of_entries(matrix)[ONE]
        imaginary = -_imaginary_part_of_determinant(matrix)
        if imaginary == 0:
            sign = backend.sign(real)
            size = -real if sign == -1 else real
        else:
            sign = None
            size = real if backend.exact else abs(complex(real, imaginary))
        return cls(
            matrix=matrix.carrying(-real),
            square=number(matrix.algebra, real, imaginary),
            sign=sign,
            rate=backend.call("sqrt", size),
            is_real=group.has_real_entries(matrix),
        )

    def entries(self) -> list[complex]:
        """p, q and r, in floats."""
        export = self.matrix.algebra.scalars.export
        p, q, r, _ = map(parts, group.numbers_of(self.matrix))
        return [complex(to_float(export(u)), to_float(export(v))) for u, v in (p, q, r)]

    def exponential(self, t: Coefficient, arrays: Bindings | None = None) -> Matrix:
        """The map exp(t X). The `arrays` are those that a symbolic t may stand for."""
        algebra = self.matrix.algebra
        backend = algebra.backend
        if self.sign == 0:
            return group.flow(self.matrix, algebra.one, t)

        if not backend.exact:
            angle = self._checked_angle(t)
            if self.sign != -1 and angle > _MAX_EXPONENT:
                return power(self.exponential(t / 2), 2)
        elif arrays and not backend.export(self.rate).free_symbols:
            self._checked_angle(arrays.get(backend.export(t), 0.0))

        if not self.is_real:
            return flows.exponential(self.matrix, self.square, t)
        if self.sign == -1:
            return group.flow(self.matrix, *flows.weights(backend, self.square[ONE], t))
        p, q, r, _ = group.real_entries(self.matrix)
        if q == 0 or r == 0:  # exp(p t) is simpler than cosh and sinh
            a, d = backend.call("exp", p * t), backend.call("exp", -p * t)
            _, y = flows.weights(backend, p * p, t)
            return _triangular_flow(self.matrix, a, d, y)
        return flows.exponential(self.matrix, self.square, t)

    def _checked_angle(self, t: Any) -> float:
        """Give the largest |rate t| of a float or an array, or refuse one that has no digits."""
        rate = abs(complex(self.matrix.algebra.backend.export(self.rate)))
        size = _largest_finite(t)
        if size * rate > MAX_ANGLE:
            wanted = f"a parameter t of at most {MAX_ANGLE / rate:.1e} in size"
            raise wrong_value(wanted, size, "its rounding alone changes the map")
        return size * rate


def _are_opposite_floats(x: object, y: object) -> bool:
    """Tell whether two floats add up to zero, but for rounding."""
    if isinstance(x, float | complex) and isinstance(y, float | complex):
        return cmath.isclose(x, -y, rel_tol=RESIDUE)
    return False


@equality_formula
def _imaginary_part_of_determinant(generator: Matrix) -> Any:
    """That of a logarithm may be mere residue, so it is judged as loosely as an equality."""
    return generator.determinant()[E01]


@lru_cache(maxsize=64)
def _named(algebra: Algebra, name: str) -> Generator:
    return Generator.read(algebra, _GENERATORS[read_subgroup(name)])


def _largest_finite(t: Any) -> float:
    """The size of a float, or the largest size among the finite entries of an array."""
    if isinstance(t, float):
        return abs(t)
    size = max(t.max(initial=0), -t.min(initial=0))  # which copies nothing
    if not math.isfinite(size):
        size = abs(t[np.isfinite(t)]).max(initial=0)
    return float(size)


@formula
def _triangular_flow(generator: Matrix, a: Coefficient, d: Coefficient, y: Coefficient) -> Matrix:
    """The matrix with a and d on the diagonal, and y times the generator off it."""
    _, b, c, _ = generator.entries
    one = Element.unit(generator.algebra)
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
    a, _, c, d = generator.entries
    x = vector(generator.algebra, *point)
    first = velocity_at(generator, x)
    second = (a - x * c) * first - first * (c * x + d)
    du, dv = coordinates(first)
    ddu, ddv = coordinates(second)
    speed_squared = du * du + dv * dv
    return ((du * ddv - dv * ddu) / speed_squared / sqrt(speed_squared),)


@formula
def _iwasawa(g: Matrix) -> tuple[Coefficient, ...]:
    """exp(-2 t) for A, t for N, and one positive multiple of sin t and cos t for K."""
    a, b, c, d = group.real_entries(g)
    return (c * c + d * d) / g.det, (a * c + b * d) / g.det, -c, d


def _as_real_matrix(g: Matrix) -> Matrix | None:
    """Find a real matrix that gives the same map, if there is one."""
    g = with_real_determinant(g)
    for multiple in group.real_multiples(g):
        entries = group.real_entries(multiple)
        if all(map(is_zero, entries)):
            continue
        real = group.real_matrix(g.algebra, *entries).carrying(multiple.det)
        if second_forms.are_same_maps(g, real):
            return real
    return None


def iwasawa_factors(g: Matrix) -> list[tuple[Matrix, Scalar]] | None:
    """Find each factor in g = A N K, with its t; None if g is not the map of a real matrix."""
    algebra = g.algebra
    backend = algebra.backend
    real = _as_real_matrix(g)
    if real is None:
        return None
    is_negative = backend.sign(real.det) == -1 if backend.exact else np.any(real.det < 0)
    if is_negative:
        shown = describe(backend.export(real.det))
        raise InvalidValueError(f"expected a positive determinant, got {shown}")
    stretch, shift, sine, cosine = _iwasawa(real)
    times = {
        "A": backend.tidy(0 - backend.call("log", stretch) / 2),  # 0 - 0.0 is not -0.0
        "N": fitting_floats(shift, "the shift of the factor from N"),
        "K": backend.call("atan2", sine, cosine),
    }
    return [(_named(algebra, name).exponential(t), backend.export(t)) for name, t in times.items()]
