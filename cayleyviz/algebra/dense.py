"""Products of long numeric elements, with NumPy, from the products of single units.

An element of n units is held as a vector of 2ⁿ numbers, in which bit k of a place stands for the
k-th unit. Multiplying by one unit moves and weighs those numbers, so the only table that is needed
has n 2ⁿ entries, and not the 4ⁿ of all pairs of blades.
"""

import cmath
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

import numpy as np

from cayleyviz.backends.blades import Blade, Terms
from cayleyviz.scalars.protocol import Array
from cayleyviz.scalars.rounding import Rounded, bounded


class _Move(NamedTuple):
    """The linear map ``vector[places] * weights``."""

    places: Array
    weights: Array


class DenseAlgebra:
    """The span of all products of some units."""

    def __init__(self, units: Iterable[Blade], product: Callable[[Blade, Blade], Terms]) -> None:
        units = list(units)
        #: The blade at each place of a vector.
        self.blades = [0]
        for unit in units:
            self.blades += [blade | unit for blade in self.blades]
        self.places = {blade: place for place, blade in enumerate(self.blades)}
        self._moves = [self._moves_of(unit, product) for unit in units]

    def _moves_of(self, unit: Blade, product: Callable[[Blade, Blade], Terms]) -> list[_Move]:
        """Write the product by a unit as a sum of moves: just one, unless units are oblique."""
        size = len(self.blades)
        moves = [_Move(np.zeros(size, np.intp), np.zeros(size))]
        terms_at = [0] * size
        for source, blade in enumerate(self.blades):
            for reached, weight in product(unit, blade).items():
                target = self.places[reached]
                if terms_at[target] == len(moves):
                    moves.append(_Move(np.zeros(size, np.intp), np.zeros(size)))
                move = moves[terms_at[target]]
                move.places[target] = source
                move.weights[target] = weight
                terms_at[target] += 1
        return moves

    def multiply(self, left: Terms, right: Terms) -> Terms | None:
        """Multiply single numbers, tracked or not. Give None for any other, or if not finite."""
        values = [*left.values(), *right.values()]
        if _are_finite_numbers(values):
            product = self._product(self._vector(left), self._vector(right))
            return {blade: x for blade, x in zip(self.blades, product.tolist(), strict=True) if x}
        if _are_finite_numbers(bounded(x).value for x in values):
            return self._tracked_product(left, right)
        return None

    def multiples(self, vectors: Array, first: int = 0, sizes: bool = False) -> Array:
        """Multiply by every blade of the units from `first` on, along a new first axis.

        With `sizes`, no weight is negative. That bounds the terms of each sum.
        """
        count = len(self.blades) >> first
        table = np.empty((count, *vectors.shape), vectors.dtype)
        table[0] = vectors
        # A blade is its lowest unit times a blade of higher ones, so each unit doubles the rows.
        stride = count
        for k in reversed(range(first, len(self._moves))):
            table[stride // 2 :: stride] = self._by_unit(k, table[::stride], sizes)
            stride //= 2
        return table

    def _by_unit(self, k: int, vectors: Array, sizes: bool) -> Array:
        total: Any = None
        for places, weights in self._moves[k]:
            moved = vectors.take(places, axis=-1) * (abs(weights) if sizes else weights)
            total = moved if total is None else total + moved
        return total  # type: ignore[no-any-return]

    def _product(self, x: Array, y: Array, sizes: bool = False) -> Array:
        """Split each blade of x into its lower and upper units, so that BLAS does the long sum."""
        lower = len(self._moves) // 2
        by_upper_blades = self.multiples(y, lower, sizes)
        # Row b is what the blade b of lower units has still to multiply.
        rows = x.reshape(len(by_upper_blades), -1).T @ by_upper_blades
        for k in reversed(range(lower)):
            without_unit, with_unit = rows.reshape(2, -1, len(y))
            rows = without_unit + self._by_unit(k, with_unit, sizes)
        return rows.ravel()

    def _tracked_product(self, left: Terms, right: Terms) -> Terms:
        """Give the values and the bounds that `Rounded` would, term by term."""
        x, x_error = self._values_and_errors(left)
        y, y_error = self._values_and_errors(right)
        values = self._product(x, y)
        errors = self._product(abs(x) + x_error, y_error, sizes=True)
        errors += self._product(x_error, abs(y), sizes=True)
        terms = zip(self.blades, values, errors, strict=True)
        return {blade: Rounded(value, error) for blade, value, error in terms if value or error}

    def _values_and_errors(self, terms: Terms) -> tuple[Array, Array]:
        values = self._vector({blade: bounded(x).value for blade, x in terms.items()})
        errors = self._vector({blade: bounded(x).error for blade, x in terms.items()})
        return values, errors

    def _vector(self, terms: Terms) -> Array:
        values = np.array(list(terms.values()))
        vector = np.zeros(len(self.blades), np.result_type(values, float))
        vector[list(map(self.places.__getitem__, terms))] = values
        return vector


def _are_finite_numbers(values: Iterable[Any]) -> bool:
    values = list(values)
    are_numbers = all(issubclass(kind, float | complex) for kind in set(map(type, values)))
    return are_numbers and cmath.isfinite(sum(values))
