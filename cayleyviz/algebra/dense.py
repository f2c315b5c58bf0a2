"""Products of long numeric elements, with NumPy, from the products of single units.

An element of n units is held as a vector of 2ⁿ numbers, in which bit k of a place stands for the
k-th unit. Multiplying by one unit moves and weighs those numbers. So the wrapped package is asked
for n 2ⁿ products, and not for the 4ⁿ of all pairs of blades.
"""

import cmath
from collections.abc import Callable, Iterable, Sequence
from functools import lru_cache
from itertools import zip_longest
from typing import Any, NamedTuple

import numpy as np

from cayleyviz.backends.blades import Blade, Terms
from cayleyviz.kernels.lazy import lazy
from cayleyviz.scalars.protocol import Array, Deferred
from cayleyviz.scalars.rounding import Rounded, bounded


class _Move(NamedTuple):
    """A linear map that picks a number for each place, and weighs it."""

    places: Array
    weights: Array

    def apply(self, vectors: Array, sizes: bool) -> Array:
        weights = abs(self.weights) if sizes else self.weights
        moved: Array = vectors.take(self.places, axis=-1) * weights
        return moved


class DenseAlgebra:
    """The span of all products of some units.

    Where a method takes `sizes`, that makes every weight positive. For vectors of sizes it then
    gives the sum of the sizes of the terms, which bounds their rounding.
    """

    def __init__(
        self,
        units: Sequence[Blade],
        product: Callable[[Blade, Blade], Terms],
        is_orthogonal: bool,
    ) -> None:
        self._is_orthogonal = is_orthogonal
        #: The blade at each place of a vector.
        self.blades = [0]
        for unit in units:
            self.blades += [blade | unit for blade in self.blades]
        self._places = {blade: place for place, blade in enumerate(self.blades)}
        self._moves = [self._moves_of(unit, product) for unit in units]
        self._lower_units = range(len(units) // 2)
        self._upper_units = range(len(units) // 2, len(units))
        #: Gives the places of a tuple of blades.
        self.places_of = lru_cache(maxsize=16)(self._places_of)

    def _places_of(self, blades: tuple[Blade, ...]) -> Array:
        return np.array([self._places[blade] for blade in blades], np.intp)

    def _moves_of(self, unit: Blade, product: Callable[[Blade, Blade], Terms]) -> list[_Move]:
        """Write the product by a unit as a sum of moves: just one, unless units are oblique."""
        arrivals: list[list[tuple[int, float]]] = [[] for _ in self.blades]
        for source, blade in enumerate(self.blades):
            for reached, weight in product(unit, blade).items():
                arrivals[self._places[reached]].append((source, weight))
        moves = []
        for layer in zip_longest(*arrivals, fillvalue=(0, 0.0)):
            sources, weights = zip(*layer, strict=True)
            moves.append(_Move(np.array(sources), np.array(weights, float)))
        return moves

    def vector(self, blades: tuple[Blade, ...], values: Sequence[Any]) -> Array:
        """Put the coefficients of some blades in their places."""
        numbers = np.array(values)
        vector = np.zeros(len(self.blades), numbers.dtype)
        vector[self.places_of(blades)] = numbers
        return vector

    def multiples(self, vectors: Array, units: range | None = None, sizes: bool = False) -> Array:
        """Multiply by every blade of the k-th units, or of all, along a new first axis."""
        if units is None:
            units = range(len(self._moves))
        stride = 2 ** len(units)
        table = np.empty((stride, *vectors.shape), vectors.dtype)
        table[0] = vectors
        # A blade is its lowest unit times a blade of higher ones, so each unit doubles the rows.
        for k in reversed(units):
            table[stride // 2 :: stride] = self._by_unit(k, table[::stride], sizes)
            stride //= 2
        return table

    def _by_unit(self, k: int, vectors: Array, sizes: bool) -> Array:
        first, *others = (move.apply(vectors, sizes) for move in self._moves[k])
        total: Array = sum(others, first)
        return total

    def product(self, x: Array, y: Array, sizes: bool = False) -> Array:
        """Multiply two vectors.

        A blade of x is a blade a of the lower units times a blade b of the upper ones. So
        x y = Σ a (Σ x_ab b y), and the inner sums, which are the long part, are a matrix product.
        """
        coefficients = x.reshape(-1, 2 ** len(self._lower_units)).T
        if self._moves_of_halves is not None:
            by_upper, by_lower = self._moves_of_halves
            inner_sums = coefficients @ by_upper.apply(y, sizes)
            total: Array = by_lower.apply(inner_sums.ravel(), sizes).sum(axis=0)
            return total

        rows: Array = coefficients @ self.multiples(y, self._upper_units, sizes)
        for k in reversed(self._lower_units):
            without_unit, with_unit = rows.reshape(2, -1, len(y))
            rows = without_unit + self._by_unit(k, with_unit, sizes)
        return rows.ravel()

    @lazy
    def _moves_of_halves(self) -> tuple[_Move, _Move] | None:
        """In an orthogonal metric a blade is one move. Stack those of either half's blades."""
        if not self._is_orthogonal:
            return None
        size = len(self.blades)
        by_upper = self._stacked_moves(self._upper_units)
        by_lower = self._stacked_moves(self._lower_units)
        # Each lower blade has a row of its own to multiply.
        row_starts = size * np.arange(len(by_lower.places))[:, None]
        return by_upper, _Move(row_starts + by_lower.places, by_lower.weights)

    def _stacked_moves(self, units: range) -> _Move:
        places = np.arange(len(self.blades))
        blades = np.arange(2 ** len(units)) << units.start
        # Two orthogonal blades multiply to the units that just one of them has.
        sources = blades[:, None] ^ places
        return _Move(sources, self.multiples(np.ones(len(places)), units))

    def multiply(self, left: Terms, right: Terms) -> Terms | None:
        """Multiply single numbers, tracked or not. Give None for any other, or if not finite."""
        values = [*left.values(), *right.values()]
        if _are_finite_numbers(values):
            x = self.vector(tuple(left), list(left.values()))
            y = self.vector(tuple(right), list(right.values()))
            terms = zip(self.blades, self.product(x, y).tolist(), strict=True)
            return {blade: value for blade, value in terms if value != 0}
        if _are_finite_numbers(bounded(x).value for x in values):
            return self._tracked_product(left, right)
        for term in map(bounded, values):
            if isinstance(term.value, Deferred):
                term.value.expect_long_product()
        return None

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
