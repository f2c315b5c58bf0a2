"""An algebra: one Clifford algebra for each representation label, all commuting.

A blade of the whole algebra gives each label a field of `MAX_DIMENSION` bits. So an element keeps
its blades unchanged when it joins a larger algebra.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial
from itertools import chain
from typing import Any, cast

from cayleyviz.algebra.dense import DenseAlgebra
from cayleyviz.algebra.metric import MAX_DIMENSION, read_metric, symmetric_part
from cayleyviz.algebra.operands import read_integer
from cayleyviz.backends.blades import (
    Blade,
    Terms,
    blade_of,
    highest_unit,
    lowest_unit,
    union_of,
    units_of,
)
from cayleyviz.backends.metrics import Metric, is_diagonal, unit_lengths
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidTypeError, InvalidValueError, describe
from cayleyviz.kernels.records import Record
from cayleyviz.scalars.protocol import Field
from cayleyviz.scalars.undecided import UNDECIDED

MAX_LABEL = 255  # as in GiNaC
_FIELD = blade_of(range(MAX_DIMENSION))  # the bits of the label 0
#: Single numbers are multiplied term by term up to so many pairs of terms, and beyond by NumPy.
MANY_PAIRS = 4096


def read_label(value: object) -> int:
    """Read a representation label."""
    return read_integer(value, "label", 0, MAX_LABEL)


@dataclass(frozen=True)
class Factor:
    """The Clifford algebra under one label. With no metric it holds only `dirac_ONE`."""

    label: int
    metric: Metric = ()
    #: Whether its units print with upper indices. This has no bearing on the algebra.
    raised: bool = False

    @property
    def shift(self) -> int:
        """The bit of its first unit."""
        return self.label * MAX_DIMENSION

    @property
    def mask(self) -> Blade:
        """All the bits that its units may have."""
        return _FIELD << self.shift

    @property
    def units(self) -> list[Blade]:
        """Its units, in order."""
        return [1 << (self.shift + i) for i in range(len(self.metric))]


def labelled_units(blade: Blade) -> tuple[tuple[int, int], ...]:
    """List a blade's units as (label, index) pairs."""
    return tuple(divmod(bit, MAX_DIMENSION) for bit in units_of(blade))


class Algebra(Record):
    """Multiplies terms. Get one from `algebra_of`, so that equal algebras share their tables."""

    algebra: Algebra
    values: tuple[()]
    form: Callable[[Any], Algebra]

    def __init__(self, scalars: Field, factors: tuple[Factor, ...]) -> None:
        self.scalars = scalars
        self.factors = factors
        self.one = scalars.coerce(1)
        #: The symmetric part of each metric, which alone decides products.
        self.symmetric = {f: symmetric_part(f.metric, scalars) for f in factors if f.metric}
        self.is_orthogonal = all(map(is_diagonal, self.symmetric.values()))
        #: The units that are orthogonal to every unit, themselves included.
        self.radical = union_of(
            unit
            for factor, metric in self.symmetric.items()
            for unit, row in zip(factor.units, metric, strict=True)
            if all(entry == 0 for entry in row)
        )

        # To a formula, an algebra is a `Record` that has no values.
        self.algebra = self
        self.values = ()
        self.form = lambda _: self

        self._products = {f: self.backend.products(metric) for f, metric in self.symmetric.items()}
        self._table = cache(self._blade_product)
        self._dense = lru_cache(maxsize=8)(self._dense_algebra)
        #: Each blade with its units in the opposite order.
        self.reversed = cache(self._reverse)
        #: Each wedge blade in terms of ascending products.
        self.wedges = cache(self._wedge)
        #: How large a blade is in a numeric metric; zero if it holds a unit of the radical.
        self.sizes = cache(self._size)

    @property
    def backend(self) -> Backend:
        """The backend. Only an algebra with no units at all can lack one."""
        return cast(Backend, self.scalars)

    def multiply(self, left: Terms, right: Terms) -> Terms:
        """Give the geometric product."""
        if len(left) * len(right) > MANY_PAIRS and not self.scalars.exact:
            dense = self.dense_span(union_of([*left, *right]))
            product = dense.multiply(left, right) if dense else None
            if product is not None:
                return product
        if self.is_orthogonal:
            return self._multiply_by_table(left, right)
        # A full table for an oblique metric would grow like 8ⁿ, so apply one unit at a time.
        return combined(left, partial(self._blade_times, {0: right}))

    def dense_span(self, units: Blade) -> DenseAlgebra | None:
        """Give the numeric algebra of some units, unless those are too many."""
        return self._dense(units) if units.bit_count() <= MAX_DIMENSION else None

    def matrix_size(self, blades: Iterable[Blade]) -> int:
        """Give the degree of the characteristic polynomial of an element with these blades."""
        used = union_of(blades)
        counts = ((used & factor.mask).bit_count() for factor in self.factors)
        return math.prod(2 ** math.ceil(count / 2) for count in counts)

    def with_metrics(self, change: Callable[[Metric], Any], scalars: Field) -> Algebra:
        """Return the algebra of the same labels, with the rows that a function gives as metrics."""
        factors = (
            replace(f, metric=read_metric(change(f.metric), scalars)) if f.metric else f
            for f in self.factors
        )
        return algebra_of(scalars, tuple(factors))

    def _dense_algebra(self, units: Blade) -> DenseAlgebra:
        listed = [blade_of([bit]) for bit in units_of(units)]
        return DenseAlgebra(listed, self._blade_product, self.is_orthogonal)

    def _blade_product(self, left: Blade, right: Blade) -> Terms:
        """Multiply two blades label by label, with the wrapped package."""
        terms = {0: self.one}
        for factor, product in self._products.items():
            shift, mask = factor.shift, factor.mask
            first = (left & mask) >> shift
            second = (right & mask) >> shift
            part = product(first, second) if first else {second: self.one}
            terms = {
                earlier | (blade << shift): weight * value
                for earlier, weight in terms.items()
                for blade, value in part.items()
            }
        return terms

    def _multiply_by_table(self, left: Terms, right: Terms) -> Terms:
        """In orthogonal metrics the product of two blades is one term, or none."""
        result: Terms = {}
        for a, x in left.items():
            for b, y in right.items():
                for blade, weight in self._table(a, b).items():
                    term = weight * x * y
                    result[blade] = result[blade] + term if blade in result else term
        return result

    def _blade_times(self, known: dict[Blade, Terms], blade: Blade) -> Terms:
        """Multiply ``known[0]`` by a blade, and note each product on the way in `known`."""
        if blade not in known:
            unit = lowest_unit(blade)
            rest = self._blade_times(known, blade - unit)
            known[blade] = combined(rest, partial(self._table, unit))
        return known[blade]

    def _reverse(self, blade: Blade) -> Terms:
        if blade == 0:
            return {0: self.one}
        last = highest_unit(blade)
        return self._tidied(self.multiply({last: self.one}, self.reversed(blade - last)))

    def _wedge(self, blade: Blade) -> Terms:
        """Use a ∧ X = (a X + X' a)/2, where the prime counts only the units of a's label."""
        unit = lowest_unit(blade)
        others = blade - unit
        if others == 0:
            return {blade: self.one}
        own_label = next(factor.mask for factor in self.factors if factor.mask & unit)
        parity = (-1) ** (others & own_label).bit_count()
        half_unit = {unit: self.one / 2}
        rest = self.wedges(others)
        sides = [self.multiply(half_unit, rest), self.multiply(rest, half_unit)]
        return self._tidied(combined({0: 1, 1: parity}, sides.__getitem__))

    def _size(self, blade: Blade) -> float:
        lengths = {f.label: unit_lengths(metric) for f, metric in self.symmetric.items()}
        return math.prod((lengths[label][i] for label, i in labelled_units(blade)), start=1.0)

    def _tidied(self, terms: Terms) -> Terms:
        tidied = {blade: self.scalars.tidy(value) for blade, value in terms.items()}
        return {blade: value for blade, value in tidied.items() if value != 0}


def combined(weights: Terms, images: Callable[[Blade], Terms]) -> Terms:
    """Add up the images of some blades, each times its weight, always in the same order."""
    total: Terms = {}
    for source, weight in sorted(weights.items()):
        for blade, value in images(source).items():
            total[blade] = total[blade] + weight * value if blade in total else weight * value
    return total


@lru_cache(maxsize=256)
def algebra_of(scalars: Field, factors: tuple[Factor, ...]) -> Algebra:
    """Return the algebra of these factors, which come in the order of their labels."""
    return Algebra(scalars, factors)


@lru_cache(maxsize=256)
def join(first: Algebra, second: Algebra) -> Algebra:
    """Return the smallest algebra that holds both."""
    scalars = second.scalars if first.scalars is UNDECIDED else first.scalars
    if second.scalars not in (scalars, UNDECIDED):
        problem = f"expected operands of one backend, got {scalars.name} and {second.scalars.name}"
        raise InvalidTypeError(f'{problem}; convert one with .to("{scalars.name}")')
    factors = {factor.label: factor for factor in first.factors}
    for factor in second.factors:
        known = factors.get(factor.label)
        if known is None or not known.metric:
            factors[factor.label] = factor
        elif factor.metric and not _same_metric(known.metric, factor.metric, scalars):
            raise _two_metrics(known, factor)
    return algebra_of(scalars, tuple(factors[label] for label in sorted(factors)))


def _same_metric(first: Metric, second: Metric, scalars: Field) -> bool:
    if len(first) != len(second):
        return False
    pairs = zip(chain(*first), chain(*second), strict=True)
    return all(scalars.is_zero(scalars.coerce(x) - scalars.coerce(y)) for x, y in pairs)


def _two_metrics(first: Factor, second: Factor) -> InvalidValueError:
    shown = " and ".join(describe([list(row) for row in f.metric]) for f in (first, second))
    advice = "give one of the algebras another label with rl="
    dimensions = {len(first.metric), len(second.metric)}
    if len(dimensions) == 2 and 4 in dimensions:
        advice = f"γ5 and the projectors exist only in four dimensions; else {advice}"
    problem = f"expected one metric under the label {first.label}, got {shown}"
    return InvalidValueError(f"{problem}; {advice}")
