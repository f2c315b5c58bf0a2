"""Read a user's matrix as a map: one over the plane's units, or one of numbers."""

from collections.abc import Sequence
from typing import Any

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.formula import Packed, formula, is_zero, pack
from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.metric import read_2x2
from cayleyviz.algebra.multivector import meet
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Scalar
from cayleyviz.errors import InvalidValueError, describe
from cayleyviz.geometry.maps import group
from cayleyviz.geometry.maps.complex_entries import complex_map
from cayleyviz.geometry.numbers import E01, ONE, algebra_of_plane, sigma_of
from cayleyviz.geometry.points import exactly, has_complex, read_complex, read_reals
from cayleyviz.scalars.floats import read_real
from cayleyviz.scalars.rounding import Result, beside
from cayleyviz.scalars.wide import rounded


def read_numbers(algebra: Algebra, rows: Any) -> Packed:
    """Read the map z ↦ (a z + b)/(c z + d)."""
    given, backend = read_2x2(rows, "a matrix"), algebra.backend
    if has_complex(given):
        entries = [read_complex(backend, x) for x in _with_half_turn(algebra, given)]
        if not all(is_zero(imaginary) for _, imaginary in entries):
            problem = f"expected an invertible matrix, got {describe(rows)}"
            return complex_map(algebra, entries, problem)
        given = [real for real, _ in entries]
    a, b, c, d = values = read_reals(backend, given)
    g = with_exact_determinant(pack(group.real_matrix(algebra, a, b, c, d)), given)
    return invertible(group.pruned(g) if 0 in values else g, rows)


def _with_half_turn(algebra: Algebra, entries: list[Any]) -> list[Any]:
    """Share out a factor exp(i t) of the determinant, whose root is then plain for every t."""
    if not algebra.scalars.exact or sigma_of(algebra) != -1:
        return entries
    import sympy

    a, b, c, d = entries = list(map(algebra.scalars.coerce, entries))
    turn = sympy.Mul(
        *(
            x
            for x in sympy.Mul.make_args(sympy.factor_terms(a * d - b * c))
            if isinstance(x, sympy.exp)
        )
    )
    return [x / sympy.powdenest(sympy.sqrt(turn), force=True) for x in entries]


def with_exact_determinant(g: Packed, entries: Sequence[Any]) -> Packed:
    """Start carrying the determinant of a real matrix, which in whole numbers cancels exactly."""
    g = group.with_determinant(g)
    if g.backend.exact or not (known := exactly(entries)):
        return g
    a, b, c, d = known
    return Packed(g.form, (*g.values[:-1], rounded(a * d - b * c)))


def read_units(plane: Any, rows: Any) -> Packed:
    """Read the map x ↦ (a x + b)(c x + d)⁻¹."""
    matrix = matrix_of(plane, read_2x2(rows, "a matrix"))
    g = pack(matrix).map(lambda value: read_real(matrix.algebra.backend, value))
    if any(blade > E01 for entry in matrix.entries for blade in entry.terms):
        raise InvalidValueError(f"expected entries made of plane.units, got {describe(rows)}")
    parities = {
        (blade.bit_count() + off_diagonal) % 2
        for entry, off_diagonal in zip(matrix.entries, (0, 1, 1, 0), strict=True)
        for blade in entry.terms
    }
    if len(parities) > 1 or not _non_scalar_determinant.vanishes(g):
        raise InvalidValueError(
            "expected a matrix that maps the plane to itself (even on one diagonal, vectors on "
            f"the other, and a d* - b c* a scalar), got {describe(rows)}"
        )
    return invertible(group.with_determinant(g), rows)


def matrix_of(plane: Any, entries: Sequence[Any]) -> Matrix:
    """Take four multivectors or scalars into the plane's algebra."""
    algebra = algebra_of_plane(plane)
    a, b, c, d = (Element(algebra, x.pruned().terms) for x in meet(plane.units[0], *entries)[1:])
    return Matrix(a, b, c, d)


def invertible(g: Packed, given: Any) -> Packed:
    """Refuse a singular matrix."""
    if is_zero(g.values[-1]):
        raise InvalidValueError(f"expected an invertible matrix, got {describe(given)}")
    return group.rescaled(g, drift=128)  # a user's own entries stay as they are, within reason


@formula(Result.EQUALITY)
def _non_scalar_determinant(g: Matrix) -> list[Scalar]:
    det = g.determinant()
    return [beside(x, det[ONE]) for blade, x in det.terms.items() if blade]
