"""Products of long numeric elements, with NumPy, from the products of single units.

An element of n units is held as a vector of 2ⁿ numbers, in which bit k of a place stands for the
k-th unit. Multiplying by one unit moves and weighs those numbers, so the only table that is needed
has n 2ⁿ entries, and not the 4ⁿ of all pairs of blades.
"""

import cmath
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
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
        self._places = {blade: place for place, blade in enumerate(self.blades)}
        #: Gives the places of a tuple of blades.
        self.places_of = lru_cache(maxsize=16)(self._places_of)
        self._moves = [self._moves_of(unit, product) for unit in units]

    def _places_of(self, blades: tuple[Blade, ...]) -> Array:
        return np.array([self._places[blade] for blade in blades], np.intp)

    def _moves_of(self, unit: Blade, product: Callable[[Blade, Blade], Terms]) -> list[_Move]:
        """Write the product by a unit as a sum of moves: just one, unless units are oblique."""
        size = len(self.blades)
        moves = [_Move(np.zeros(size, np.intp), np.zeros(size))]
        terms_at = [0] * size
        for source, blade in enumerate(self.blades):
            for reached, weight in product(unit, blade).items():
                target = self._places[reached]
                if terms_at[target] == len(moves):
                    moves.append(_Move(np.zeros(size, np.intp), np.zeros(size)))
                move = moves[terms_at[target]]
                move.places[target] = source
                move.weights[target] = weight
                terms_at[target] += 1
        return moves

    def vector(self, blades: tuple[Blade, ...], values: Sequence[Any]) -> Array:
        """Put the coefficients of some blades in their places."""
        numbers = np.array(values)
        vector = np.zeros(len(self.blades), np.result_type(numbers, float))
        vector[self.places_of(blades)] = numbers
        return vector

    def multiply(self, left: Terms, right: Terms) -> Terms | None:
        """Multiply single numbers, tracked or not. Give None for any other, or if not finite."""
        values = [*left.values(), *right.values()]
        if _are_finite_numbers(values):
            x = self.vector(tuple(left), list(left.values()))
            y = self.vector(tuple(right), list(right.values()))
            product = self.product(x, y)
            return {blade: z for blade, z in zip(self.blades, product.tolist(), strict=True) if z}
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
        first, *others = (
            vectors.take(places, axis=-1) * (abs(weights) if sizes else weights)
            for places, weights in self._moves[k]
        )
        total: Array = sum(others, first)
        return total

    def product(self, x: Array, y: Array, sizes: bool = False) -> Array:
        """Multiply two vectors.

        Each blade of x is split into its lower and its upper units, so that BLAS does the long sum.
        """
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
        values = self.product(x, y)
        errors = self.product(abs(x) + x_error, y_error, sizes=True)
        errors += self.product(x_error, abs(y), sizes=True)
        terms = zip(self.blades, values, errors, strict=True)
        return {blade: Rounded(value, error) for blade, value, error in terms if value or error}

    def _values_and_errors(self, terms: Terms) -> tuple[Array, Array]:
        values = self.vector(tuple(terms), [bounded(x).value for x in terms.values()])
        errors = self.vector(tuple(terms), [bounded(x).error for x in terms.values()])
        return values, errors


def _are_finite_numbers(values: Iterable[Any]) -> bool:
    values = list(values)
    are_numbers = all(issubclass(kind, float | complex) for kind in set(map(type, values)))
    return are_numbers and cmath.isfinite(sum(values))
