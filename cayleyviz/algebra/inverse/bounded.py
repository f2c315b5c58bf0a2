"""A numeric inverse with error bounds. It is slow, and it alone decides that there is none."""

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.norms import count_strays, unit_scale
from cayleyviz.backends.blades import Blade
from cayleyviz.scalars.floats import common_shape, has_complex_type
from cayleyviz.scalars.protocol import Array, Coefficient
from cayleyviz.scalars.rounding import Rounded
from cayleyviz.scalars.tolerances import LOOSEST_INVERSE
from cayleyviz.scalars.wide import anywhere

_NEGLIGIBLE = 1e-300  # the size of an unknown that no power of the matrix reaches


def bounded_inverse(x: Element) -> Element:
    """Invert a tracked element. The result is NaN where rounding could make x singular."""
    if not x.terms:
        x = x.plus(0.0).tracked()
    scale: Coefficient = unit_scale(x)
    x = x * scale
    conjugate = x.bar()
    square = x * conjugate
    if not anywhere(count_strays(square) > 0):
        return conjugate / Rounded.given(square[0]) * scale
    return _solve(x.tidied()) * scale


def _solve(x: Element) -> Element:
    """Solve x y = 1 as a linear system."""
    blades = _blades_of_powers(x)
    count = len(blades)

    def solve_block(block: Element) -> Element:
        values, errors = _first_column_of_inverse(*_matrix_and_bounds(block, blades))
        # `in_blocks` gathers terms, so number the values and then their errors as if they were.
        columns = np.moveaxis(np.concatenate([values, errors], axis=-1), -1, 0)
        return Element(x.algebra, dict(enumerate(columns)))

    found = in_blocks(solve_block, x, width=count**2)
    terms = {blade: Rounded(found[k], found[count + k].real) for k, blade in enumerate(blades)}
    return Element(x.algebra, terms)


def _blades_of_powers(x: Element) -> list[Blade]:
    """List the blades that powers of x can reach, starting with 1."""
    ones = x.map(lambda _: 1.0)
    blades = [0]
    for blade in blades:  # which grows as we go
        reached = ones * Element.unit(x.algebra, blade)
        blades += reached.terms.keys() - set(blades)
    return blades


def _matrix_and_bounds(x: Element, blades: list[Blade]) -> tuple[Array, Array]:
    """Give the matrix of the product by x. In an oblique metric its entries may have cancelled."""
    shape = (*common_shape(*x.shapes), len(blades), len(blades))
    matrix = np.zeros(shape, complex if has_complex_type(x.values) else float)
    bounds = np.zeros(shape)
    rows = {blade: row for row, blade in enumerate(blades)}
    tracked = x.tracked()
    for column, blade in enumerate(blades):
        for reached, entry in (tracked * Element.unit(x.algebra, blade)).terms.items():
            matrix[..., rows[reached], column] = entry.value
            bounds[..., rows[reached], column] = entry.error
    return matrix, bounds


def _first_column_of_inverse(matrix: Array, bounds: Array) -> tuple[Array, Array]:
    """Give the column with Skeel's error bound, or NaN where the bound is about as large."""
    sizes = _sizes_of_unknowns(matrix)
    matrix = matrix * sizes.swapaxes(-1, -2) / sizes
    bounds = bounds * sizes.swapaxes(-1, -2) / sizes

    # One singular matrix would fail the whole batch, so the identity stands in for it.
    is_regular = np.isfinite(np.linalg.slogdet(matrix).logabsdet)
    inverted = np.linalg.inv(np.where(is_regular[..., None, None], matrix, np.eye(sizes.shape[-2])))
    column = inverted[..., :1]
    error = abs(inverted) @ (bounds @ abs(column))
    is_known = error.max(axis=(-2, -1)) < LOOSEST_INVERSE * abs(column).max(axis=(-2, -1))

    scales = sizes[..., 0] / sizes[..., 0, :]
    values = np.where((is_regular & is_known)[..., None], column[..., 0] * scales, np.nan)
    return values, error[..., 0] * scales


def _sizes_of_unknowns(matrix: Array) -> Array:
    """Give a column of powers of two: how large each unknown grows under powers of the matrix.

    That follows any rescaling of the units, null ones too, so the pivots and the verdict do not.
    """
    count = matrix.shape[-1]
    entries = abs(matrix)
    sizes = np.eye(count, 1)
    for _ in range(count.bit_length()):
        sizes = sizes + entries @ sizes
    _, exponents = np.frexp(sizes + _NEGLIGIBLE)
    powers: Array = np.ldexp(1.0, exponents)
    return powers
