"""A numeric inverse from the linear system y x = 1, for elements with many terms."""

from functools import lru_cache
from typing import Any

import numpy as np

from cayleyviz.algebra.dense import DenseAlgebra
from cayleyviz.algebra.elements import Element, Layout, layout_of
from cayleyviz.algebra.exterior import to_wedges
from cayleyviz.algebra.packed import Packed, by_blocks
from cayleyviz.backends.blades import Blade
from cayleyviz.scalars.protocol import Array
from cayleyviz.scalars.tolerances import ELIMINATION_RESIDUAL, MAX_CONDITION

_FEW_BLADES = 32  # for so many, the matrices of all blades take a quarter of a megabyte
_SPARSEST = 16  # an element should have one in so many of the blades of its units


def inverse_by_elimination(x: Packed) -> Packed | None:
    """Invert, or give NaN where the residual is more than rounding; None if x is too sparse."""
    system = _system_for(x.layout)
    if system is None:
        return None
    return by_blocks(system.solve, x, width=len(system.dense.blades) ** 2)


@lru_cache(maxsize=32)
def _system_for(layout: Layout) -> "_System | None":
    dense = layout.algebra.dense_span(layout.units)
    if dense is None or not 1 < len(dense.blades) <= _SPARSEST * len(layout.blades):
        return None
    system = _System(layout, dense)
    # Unknowns that x lacks would mostly be zeros, and come out as residue.
    return system if len(system.unknowns) <= 2 * len(layout.blades) else None


def _solution(matrix: Array, right_side: Array) -> Array:
    try:
        return np.linalg.solve(matrix, right_side)
    except np.linalg.LinAlgError:  # one singular member fails them all
        return np.full((*matrix.shape[:-1], 1), np.nan)


class _System:
    """The equations y x = 1 for an x of certain blades."""

    def __init__(self, layout: Layout, dense: DenseAlgebra) -> None:
        algebra = layout.algebra
        self.dense = dense
        self._places_of_x = dense.places_of(layout.blades)
        self.unknowns = self._places_reached()
        blades: tuple[Blade, ...] = tuple(dense.blades[place] for place in self.unknowns)
        self._layout = layout_of(algebra, blades)
        self._one = np.eye(len(blades), 1)
        self._scalar_parts = np.abs([to_wedges(Element.unit(algebra, b))[0] for b in blades])
        # The matrix is linear in x, so a small one is soonest had from those of x's blades.
        self._of_blades = None
        if len(dense.blades) <= _FEW_BLADES:
            matrices = self._by_units(np.eye(len(layout.blades)))
            self._of_blades = matrices.reshape(len(layout.blades), -1)
            self._sizes = abs(self._of_blades)

    def _places_reached(self) -> Array:
        """Find the blades that powers of x reach. The inverse has no others."""
        ones = np.zeros(len(self.dense.blades))
        ones[self._places_of_x] = 1.0
        leads_to = self.dense.multiples(ones, sizes=True) > 0
        reached = np.zeros(len(ones), bool)
        new = np.arange(len(ones)) == 0
        while new.any():
            reached |= new
            new = leads_to[new].any(axis=0) & ~reached
        return np.flatnonzero(reached)

    @np.errstate(all="ignore")
    def solve(self, x: Packed) -> Packed:
        """Solve for one element, or for a block of them."""
        values = np.stack(np.broadcast_arrays(*x.values), -1) if x.shape else np.array(x.values)
        matrix, sizes = self._matrix_and_sizes(values)

        one = self._one.reshape((1,) * len(x.shape) + (-1, 1))
        y = _solution(matrix, one)
        holds = self._holds(matrix, sizes, y)
        if not holds.all():
            # Pivots grow with the size of the system. One step of refinement makes up for that.
            refined = y + _solution(matrix, one - matrix @ y)
            y = np.where(holds[..., None, None], y, refined)
            holds = self._holds(matrix, sizes, y)

        if not x.shape:
            return Packed(self._layout, tuple((y if holds else y * np.nan).ravel().tolist()))
        y[~holds] = np.nan
        return Packed(self._layout, tuple(np.moveaxis(y[..., 0], -1, 0)), x.shape)

    def _holds(self, matrix: Array, sizes: Array, y: Array) -> Any:
        """Tell where each equation holds to rounding, and x is far from singular."""
        terms = sizes @ abs(y)
        is_small = abs(matrix @ y - self._one) <= ELIMINATION_RESIDUAL * terms
        # The terms of the scalar part of y x add up to the condition number of x's determinant.
        # An infinite term makes that infinite or NaN.
        condition = terms[..., 0] @ self._scalar_parts
        return is_small.all(axis=(-2, -1)) & (condition < MAX_CONDITION)

    def _matrix_and_sizes(self, values: Array) -> tuple[Array, Array]:
        """Give the matrix of x, and the sizes of the terms that add up to each entry of it."""
        is_orthogonal = self._layout.algebra.is_orthogonal  # then an entry is one term
        if self._of_blades is None:
            matrix = self._by_units(values)
            return matrix, abs(matrix) if is_orthogonal else self._by_units(abs(values), sizes=True)
        shape = (*values.shape[:-1], len(self._one), len(self._one))
        matrix = (values @ self._of_blades).reshape(shape)
        sizes = abs(matrix) if is_orthogonal else (abs(values) @ self._sizes).reshape(shape)
        return matrix, sizes

    def _by_units(self, values: Array, sizes: bool = False) -> Array:
        """Give the matrices whose columns are the blades of y, each times x."""
        vectors = np.zeros((*values.shape[:-1], len(self.dense.blades)), values.dtype)
        vectors[..., self._places_of_x] = values
        multiples = self.dense.multiples(vectors, sizes=sizes)
        if len(self.unknowns) < len(multiples):
            multiples = multiples.take(self.unknowns, axis=0).take(self.unknowns, axis=-1)
        return multiples.transpose(*range(1, multiples.ndim), 0)
