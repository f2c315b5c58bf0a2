"""Arrays of multivectors over named indices: products, sums over a repeated index, and lowering.

A product of eight gammas has 65,536 members but only 16 distinct ones. So a tensor holds each
value once, with an array that says where it stands, and an operation runs once for each.
"""

from __future__ import annotations

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import Any, NamedTuple

import numpy as np

from cayleyviz.algebra.metric import NO_LOWERING, minkowski_signs
from cayleyviz.algebra.multivector import Multivector, element
from cayleyviz.errors import InvalidValueError, wrong_type, wrong_value
from cayleyviz.indices.index import Index
from cayleyviz.scalars.protocol import Array, Shape

#: Nine indices in four dimensions. An index that is being summed counts once.
MAX_MEMBERS = 4**9


class Slot(NamedTuple):
    """One free index of a tensor."""

    name: str
    dimension: int
    covariant: bool | None = None
    #: η₀₀ of the Minkowski metric that lowers it; `NO_LOWERING` if variance changes no member, as
    #: with a matrix for the metric; None in a sum whose terms disagree on how it is lowered.
    time: int | None = NO_LOWERING
    #: Whether this is a sum in which some term lacks the index.
    partial: bool = False

    @property
    def is_lower(self) -> bool:
        """An index with no variance counts as upper."""
        return bool(self.covariant)


@dataclass(frozen=True, eq=False)
class Tensor:
    """The member at a position is ``values[codes[position]]``."""

    slots: tuple[Slot, ...]
    values: Sequence[Any]
    codes: Array

    @classmethod
    def of(cls, slots: Sequence[Slot], values: Sequence[Any]) -> Tensor:
        """Take all the members, with the last index running fastest."""
        codes = np.arange(len(values)).reshape(shape_of(slots))
        return cls(tuple(slots), values, codes)

    @property
    def names(self) -> list[str]:
        """The names of the indices."""
        return [slot.name for slot in self.slots]

    def map(self, function: Callable[[Multivector], Multivector]) -> Tensor:
        """Apply a function to every member."""
        values = [function(x) for x in self.values]
        if not isinstance(values[0], Multivector):  # as from a product with an array of objects
            raise wrong_type("one multivector a member", values[0])
        return Tensor(self.slots, values, self.codes)

    def at(self, name: str, position: int) -> Tensor:
        """Fix one index. The values that this leaves unused stay until `combine` drops them."""
        axis = self.names.index(name)
        slots = self.slots[:axis] + self.slots[axis + 1 :]
        return Tensor(slots, self.values, self.codes.take(position, axis))


def shape_of(slots: Iterable[Slot]) -> Shape:
    """List the dimensions, or refuse too many members."""
    shape = tuple(slot.dimension for slot in slots)
    if math.prod(shape) > MAX_MEMBERS:
        problem = f"expected a family of at most {MAX_MEMBERS:,} members, got {math.prod(shape):,}"
        raise InvalidValueError(f"{problem}; fix or contract some indices earlier")
    return shape


def check_same_dimension(slot: Slot, other: object) -> None:
    """Refuse to identify an index with one of another dimension."""
    if isinstance(other, Slot | Index) and other.dimension != slot.dimension:
        wanted = f"an index of dimension {slot.dimension} for {slot.name}"
        raise wrong_value(wanted, other.dimension)


def distinct(slots: Iterable[Slot]) -> tuple[Slot, ...]:
    """Keep the first index of each name."""
    first: dict[str, Slot] = {}
    for slot in slots:
        check_same_dimension(first.setdefault(slot.name, slot), slot)
    return tuple(first.values())


def combine(function: Callable[..., Any], slots: Sequence[Slot], *tensors: Tensor) -> Tensor:
    """Apply a function member by member, matching indices by name."""
    shape = shape_of(slots)
    names = [slot.name for slot in slots]
    grids = dict(zip(names, np.indices(shape, sparse=True), strict=True))

    # The key at a position has one digit for each tensor: the code of its member there.
    keys = np.zeros(shape, np.int64)
    for tensor in tensors:
        digits = tensor.codes[tuple(grids[name] for name in tensor.names)]
        keys = keys * len(tensor.values) + digits
    distinct_keys, places = np.unique(keys, return_inverse=True)
    digit_columns = np.unravel_index(distinct_keys, [len(tensor.values) for tensor in tensors])
    arguments = [
        [tensor.values[code] for code in column]
        for tensor, column in zip(tensors, digit_columns, strict=True)
    ]

    # The function runs once for each key, and equal results share a code.
    values: list[Multivector] = []
    code_of: dict[object, int] = {}
    codes = []
    for result in map(function, *arguments):
        code = code_of.setdefault(_identity(result), len(values))
        if code == len(values):
            values.append(result)
        codes.append(code)
    return Tensor(tuple(slots), values, np.take(codes, places.reshape(shape)))


def _identity(x: Multivector) -> object:
    """Return a key that only interchangeable multivectors share."""
    bare = element(x)
    if bare.shapes:
        return id(x)
    # With the types, because 1 and 1.0 are equal but print and round differently.
    terms = frozenset((blade, type(value), value) for blade, value in bare.terms.items())
    return bare.algebra, terms


def contract(function: Callable[..., Multivector], *tensors: Tensor) -> Tensor:
    """Apply a function member by member, and sum over every index that occurs twice."""
    slots = [slot for tensor in tensors for slot in tensor.slots]
    result = combine(function, distinct(slots), *tensors)
    for slot in result.slots:
        same = [other for other in slots if other.name == slot.name]
        if len(same) > 2:
            raise InvalidValueError(f"expected {slot.name} once or twice, got it {len(same)} times")
        if len(same) == 2:
            check_summable(same)
            parts = [result.at(slot.name, k) for k in range(slot.dimension)]
            result = _sum(parts[0].slots, parts)
    return result


def _sum(slots: Sequence[Slot], terms: Sequence[Tensor]) -> Tensor:
    """Add tensors member by member. The first must have all these indices."""
    total = terms[0]
    for term in terms[1:]:
        total = combine(operator.add, slots, total, term)
    return total


def check_summable(slots: Iterable[Slot]) -> None:
    """Refuse a sum that would count a term once for each value of an index that it lacks."""
    for slot in slots:
        if slot.partial:
            problem = f"expected every term to carry the summed index {slot.name}"
            raise InvalidValueError(f"{problem}, got a sum in which only some do; multiply it out")


def renamed(slot: Slot, news: Mapping[str, Index]) -> Slot:
    """Give a slot the name and variance of the free index that replaces it, if one does."""
    if slot.name not in news:
        return slot
    new = news[slot.name]
    return slot._replace(name=new.value, covariant=new.covariant)


def substitute(tensor: Tensor, news: Mapping[str, Index]) -> Tensor:
    """Fix or rename indices, all at once, lowering or raising those that change variance."""
    result = tensor
    for slot in tensor.slots:
        if slot.name not in news:
            continue
        new = news[slot.name]
        is_fixed = isinstance(new.value, int)
        # A number with no variance only picks a member. A name with none counts as upper.
        if not (is_fixed and new.covariant is None):
            result = _with_variance(result, slot, lower=bool(new.covariant))
        if is_fixed:
            result = result.at(slot.name, new.value)
    result = replace(result, slots=tuple(renamed(slot, news) for slot in result.slots))

    if len(set(result.names)) == len(tensor.slots):
        return result
    # Sum over the names that now occur twice, and drop the values that no member has any more.
    return contract(operator.pos, result)


def _with_variance(tensor: Tensor, slot: Slot, lower: bool) -> Tensor:
    """Give the members that a tensor has when one of its indices is lower, or is upper."""
    if slot.time == NO_LOWERING or slot.is_lower == lower:
        return tensor
    if slot.time is None:
        problem = f"expected terms that all lower {slot.name} alike, got a sum of others"
        raise InvalidValueError(f"{problem}; change the variance before map or simplify")
    signs = Tensor.of([slot], minkowski_signs(slot.time, slot.dimension))
    return combine(lambda x, sign: x if sign > 0 else -x, tensor.slots, tensor, signs)


def add_up(slots: Sequence[Slot], terms: Sequence[Tensor]) -> Tensor:
    """Add terms of any indices into one tensor, noting on each index where they disagree."""
    if len(terms) == 1 and terms[0].slots == tuple(slots):
        return terms[0]
    nonzero = [term for term in terms if any(term.values)]
    merged = [_slot_of_sum(slot, nonzero) for slot in slots]
    first = combine(operator.pos, merged, terms[0])  # spread over all the indices
    return _sum(merged, [first, *terms[1:]])


def _slot_of_sum(slot: Slot, terms: Sequence[Tensor]) -> Slot:
    """Note on an index of a sum whether every term has it, and whether they lower it alike."""
    in_terms = [own for term in terms for own in term.slots if own.name == slot.name]
    is_lacking = len(in_terms) < len(terms)

    times: set[int | None] = {NO_LOWERING} if is_lacking else set()
    for own in in_terms:
        is_at_odds = own.time != NO_LOWERING and own.is_lower != slot.is_lower
        times.add(None if is_at_odds else own.time)
    if not times:
        time = slot.time
    elif len(times) == 1:
        (time,) = times
    else:
        time = None
    return slot._replace(time=time, partial=is_lacking or any(own.partial for own in in_terms))


def permutation_sign(items: Sequence[Any]) -> int:
    """Give the sign of the permutation that sorts the items, or 0 if two are equal."""
    sign = 1
    for first, second in combinations(items, 2):
        if first == second:
            return 0
        if first > second:
            sign = -sign
    return sign
