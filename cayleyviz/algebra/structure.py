"""An algebra: one Clifford algebra for each representation label, all commuting.

A blade of the whole algebra gives each label a field of `MAX_DIMENSION` bits. So an element keeps
its blades unchanged when it joins a larger algebra.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from functools import cache, lru_cache, partial, reduce
from itertools import chain
from typing import Any, cast

from cayleyviz.algebra.metric import MAX_DIMENSION, read_metric, symmetric_part
from cayleyviz.algebra.operands import read_integer
from cayleyviz.backends.blades import Blade, Terms, units_of
from cayleyviz.backends.metrics import Metric, is_diagonal, unit_lengths
from cayleyviz.backends.protocol import Backend
from cayleyviz.errors import InvalidTypeError, InvalidValueError, describe
from cayleyviz.kernels.records import Record
from cayleyviz.scalars.protocol import Field
from cayleyviz.scalars.undecided import UNDECIDED

MAX_LABEL = 255  # as in GiNaC
read_label = partial(read_integer, what="label", least=0, most=MAX_LABEL)


@dataclass(frozen=True)
class Factor:
    """The Clifford algebra under one label. With no metric it holds only `dirac_ONE`."""

    label: int
    metric: Metric = ()
    #: Whether its units print with upper indices. This has no bearing on the algebra.
    raised: bool = False

    @property
    def shift(self) -> int:
        return self.label * MAX_DIMENSION

    @property
    def mask(self) -> Blade:
        return ((1 << MAX_DIMENSION) - 1) << self.shift

    @property
    def units(self) -> list[Blade]:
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
        # To a formula, an algebra is a `Record` that has no values.
        self.algebra, self.values, self.form = self, (), lambda _: self
        self.symmetric = {f: symmetric_part(f.metric, scalars) for f in factors if f.metric}
        self.is_orthogonal = all(map(is_diagonal, self.symmetric.values()))
        self._products = {f: self.backend.products(b) for f, b in self.symmetric.items()}
        self._table = cache(self._blade_product)
        #: Each blade with its units in the opposite order.
        self.reversed = cache(self._reverse)
        #: Each wedge blade in terms of ascending products.
        self.wedges = cache(self._wedge)
        #: How large a blade is in a numeric metric; zero if it holds a unit of the radical.
        self.sizes = cache(self._size)
        rows = (x for f, b in self.symmetric.items() for x in zip(f.units, b, strict=True))
        #: The units that are orthogonal to every unit, themselves included.
        self.radical = sum(unit for unit, row in rows if all(entry == 0 for entry in row))
        self.multiply = self._multiply_by_table if self.is_orthogonal else self._multiply_by_units

    @property
    def backend(self) -> Backend:
        """The backend. Only an algebra with no units at all can lack one."""
        return cast(Backend, self.scalars)

    def _blade_product(self, left: Blade, right: Blade) -> Terms:
        terms = {0: self.one}
        for factor, product in self._products.items():
            first, second = ((x & factor.mask) >> factor.shift for x in (left, right))
            part = product(first, second) if first else {second: self.one}
            terms = {a | b << factor.shift: x * part[b] for a, x in terms.items() for b in part}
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

    def _multiply_by_units(self, left: Terms, right: Terms) -> Terms:
        """Apply one unit at a time: a full table for an oblique metric grows like 8^n."""
        return combined(left, partial(self._blade_times, {0: right}))

    def _blade_times(self, known: dict[Blade, Terms], blade: Blade) -> Terms:
        if blade not in known:
            rest = self._blade_times(known, blade ^ (unit := blade & -blade))
            known[blade] = combined(rest, partial(self._table, unit))
        return known[blade]

    def _reverse(self, blade: Blade) -> Terms:
        if not blade:
            return {0: self.one}
        last = 1 << (blade.bit_length() - 1)
        return self._tidied(self.multiply({last: self.one}, self.reversed(blade ^ last)))

    def _wedge(self, blade: Blade) -> Terms:
        """Use a ∧ X = (a X + X' a)/2, where the prime counts only the units of a's label."""
        unit = blade & -blade
        if blade == unit:
            return {blade: self.one}
        own_label = next(factor.mask for factor in self.factors if factor.mask & unit)
        a, rest = {unit: self.one / 2}, self.wedges(blade ^ unit)
        sides = self.multiply(a, rest), self.multiply(rest, a)
        parity = (-1) ** ((blade ^ unit) & own_label).bit_count()
        return self._tidied(combined({0: 1, 1: parity}, sides.__getitem__))

    def _size(self, blade: Blade) -> float:
        lengths = {f.label: unit_lengths(metric) for f, metric in self.symmetric.items()}
        return math.prod((lengths[label][i] for label, i in labelled_units(blade)), start=1.0)

    def matrix_size(self, blades: Iterable[Blade]) -> int:
        """Give the degree of the characteristic polynomial of an element with these blades."""
        used = reduce(operator.or_, blades, 0)
        return 1 << sum(((used & f.mask).bit_count() + 1) // 2 for f in self.factors)

    def _tidied(self, terms: Terms) -> Terms:
        tidied = {blade: self.scalars.tidy(value) for blade, value in terms.items()}
        return {blade: value for blade, value in tidied.items() if value != 0}

    def with_metrics(self, change: Callable[[Metric], Any], scalars: Field) -> Algebra:
        """Return the algebra of the same labels, with the rows that a function gives as metrics."""
        metrics = ((f, f.metric and read_metric(change(f.metric), scalars)) for f in self.factors)
        return algebra_of(scalars, tuple(replace(f, metric=metric) for f, metric in metrics))


def combined(weights: Terms, images: Callable[[Blade], Terms]) -> Terms:
    """Add up the images of some blades, each times its weight."""
    total: Terms = {}
    for source, weight in weights.items():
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
            shown = [describe([list(row) for row in f.metric]) for f in (known, factor)]
            advice = "give one of the algebras another label with rl="
            if len(sizes := {len(known.metric), len(factor.metric)}) == 2 and 4 in sizes:
                advice = f"γ5 and the projectors exist only in four dimensions; else {advice}"
            problem = f"expected one metric under the label {factor.label}, got"
            raise InvalidValueError(f"{problem} {' and '.join(shown)}; {advice}")
    return algebra_of(scalars, tuple(factors[label] for label in sorted(factors)))


def _same_metric(first: Metric, second: Metric, scalars: Field) -> bool:
    xs, ys = (map(scalars.coerce, chain(*metric)) for metric in (first, second))
    return len(first) == len(second) and all(map(scalars.is_zero, map(operator.sub, xs, ys)))
