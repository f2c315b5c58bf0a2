"""Read maps and cycles as release 0.1 pickled them, without the determinant and without Δ."""

import math
from collections.abc import Sequence
from typing import Any

from cayleyviz.algebra.matrices import Matrix
from cayleyviz.algebra.multivector import Multivector
from cayleyviz.algebra.structure import Algebra
from cayleyviz.geometry.base import BasePlane
from cayleyviz.geometry.cycles.equations import Equation, from_coefficients
from cayleyviz.geometry.maps import entries, group
from cayleyviz.geometry.maps.second_forms import with_unrounded_determinant
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.tolerances import EQUALITY_ERROR
from cayleyviz.scalars.wide import Wide, compact, narrow, where


def read_old_cycle(algebra: Algebra, coefficients: Sequence[Any]) -> Equation:
    """Find Δ from (k, l, n, m), which are expressions, or floats with bounds on their errors."""
    if algebra.scalars.exact:
        return from_coefficients(algebra, tuple(map(algebra.scalars.coerce, coefficients)))
    # The stored bounds grew with every map, and may be far too large by now.
    largest_error = EQUALITY_ERROR * max(abs(x.value) for x in coefficients)
    bounded = [Rounded(Wide(x.value), Wide(min(x.error, largest_error))) for x in coefficients]
    cycle = Equation.of(algebra, bounded)
    return Equation(algebra, *(compact(x.settled()) for x in cycle.values))


def read_old_map(
    plane: BasePlane, rows: Sequence[Sequence[Multivector]], is_from_subgroup: bool
) -> Matrix:
    """Find the determinant from the entries. It is NaN if they have lost it to rounding."""
    g = entries.matrix_of(plane, [*rows[0], *rows[1]])
    if is_from_subgroup:
        return g.carrying(g.algebra.one)
    if group.is_real_matrix(g):
        g = with_unrounded_determinant(g, group.real_entries(g))
    else:
        g = group.with_determinant(g)
    if g.algebra.scalars.exact:
        return g
    return g.carrying(narrow(where(g.det == 0, math.nan, g.det)))
