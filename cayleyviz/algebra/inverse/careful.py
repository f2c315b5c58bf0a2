"""The numeric inverse with a bound on its error, which decides whether there is one."""

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.norms import is_scalar_only, unit_scale
from cayleyviz.scalars import Array, Rounded


def bounded_inverse(x: Element) -> Element:
    """Invert a tracked element. The result is NaN where rounding could make x singular."""
    x = x if x.terms else x.plus(0.0).tracked()
    scale = unit_scale(x)
    x = x * scale
    conjugate = x.bar()
    square = x * conjugate
    result = conjugate / Rounded.given(square[0]) if is_scalar_only(square) else _solve(x.tidied())
    return result.map(lambda value: value * scale)


def _solve(x: Element) -> Element:
    """Solve x y = 1 as a linear system, over the blades that powers of x can reach."""
    ones, blades = x.map(lambda _: 1.0), [0]
    position = {0: 0}
    for blade in blades:
        for reached in (ones * Element(x.algebra, {blade: 1.0})).terms.keys() - position.keys():
            position[reached] = len(blades)
            blades.append(reached)

    def solve(x: Element) -> Element:
        dtype = complex if any(map(np.iscomplexobj, x.terms.values())) else float
        matrix = np.zeros((*np.broadcast_shapes(*x.shapes), len(blades), len(blades)), dtype)
        # In an oblique metric an entry is a sum, which may cancel and so be less exact than x.
        bounds, x = np.zeros(matrix.shape), x.tracked()
        for j, blade in enumerate(blades):
            for reached, entry in (x * Element(x.algebra, {blade: 1.0})).terms.items():
                at = (..., position[reached], j)
                matrix[at], bounds[at] = entry.value, entry.error
        columns = np.concatenate(_first_column_of_inverse(matrix, bounds), axis=-1)
        return Element(x.algebra, dict(enumerate(np.moveaxis(columns, -1, 0))))

    # The values come first and their bounds after them, numbered like blades.
    found = in_blocks(solve, x, width=len(blades) ** 2)
    parts = (Rounded(found[i], found[len(blades) + i].real) for i in range(len(blades)))
    return Element.of(x.algebra, blades, parts)


def _first_column_of_inverse(matrix: Array, bounds: Array) -> tuple[Array, Array]:
    """Give the column with Skeel's error bound, or NaN where the bound is as large."""
    # Measure each unknown in the size that powers of the matrix give it. That follows any
    # rescaling of the units, null ones too, so the pivots and the verdict do not.
    identity, entries = np.eye(matrix.shape[-1]), abs(matrix)
    sizes = identity[:, :1]
    for _ in range(len(identity).bit_length()):
        sizes = sizes + entries @ sizes
    sizes = np.ldexp(1.0, np.frexp(sizes + 1e-300)[1])
    matrix, bounds = (x * sizes.swapaxes(-1, -2) / sizes for x in (matrix, bounds))
    # One singular matrix would fail the whole batch, so the identity stands in for it.
    usable = np.isfinite(np.linalg.slogdet(matrix).logabsdet)
    matrix = np.where(usable[..., None, None], matrix, identity)
    inverted = np.linalg.inv(matrix)
    column = inverted[..., :1]
    error = abs(inverted) @ (bounds @ abs(column))
    usable &= 4 * error.max(axis=(-2, -1)) < abs(column).max(axis=(-2, -1))
    sizes = sizes[..., 0] / sizes[..., 0, :]
    return np.where(usable[..., None], column[..., 0] * sizes, np.nan), error[..., 0] * sizes
