"""Arrays of multivectors over named indices: products, sums over a repeated index, and lowering.

A product of eight gammas has 65,536 members but only 16 distinct ones. So a tensor holds each
value once, with an array that says where it stands, and an operation runs once for each.
"""

import math
import operator
from collections.abc import Callable, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import partial, reduce
from typing import Any, NamedTuple

import numpy as np

from cayleyviz.algebra.metric import minkowski_signs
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
    #: η₀₀ of the Minkowski metric that lowers it; 0 if variance changes no member, as with a
    #: matrix for the metric; None in a sum whose terms disagree on how it is lowered.
    time: int | None = 0
    #: Whether this is a sum in which some term lacks the index.
    partial: bool = False


@dataclass(frozen=True, eq=False)
class Tensor:
    """The member at a position is ``values[codes[position]]``."""

    slots: tuple[Slot, ...]
    values: Sequence[Any]
    codes: Array

    @classmethod
    def of(cls, slots: Sequence[Slot], values: Sequence[Any]) -> "Tensor":
        """Take all the members, with the last index running fastest."""
        return cls(tuple(slots), values, np.arange(len(values)).reshape(shape_of(slots)))

    @property
    def names(self) -> list[str]:
        """The names of the indices."""
        return [slot.name for slot in self.slots]

    def map(self, function: Callable[[Multivector], Multivector]) -> "Tensor":
        """Apply a function to every member."""
        values = [function(x) for x in self.values]
        if not isinstance(values[0], Multivector):  # as from a product with an array of objects
            raise wrong_type("one multivector a member", values[0])
        return Tensor(self.slots, values, self.codes)

    def at(self, name: str, position: int) -> "Tensor":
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
    grids = dict(zip((slot.name for slot in slots), np.indices(shape, sparse=True), strict=True))
    keys = np.zeros(shape, np.int64)
    for tensor in tensors:
        keys = keys * len(tensor.values) + tensor.codes[tuple(grids[n] for n in tensor.names)]
    needed, places = np.unique(keys, return_inverse=True)
    picks = np.unravel_index(needed, [len(tensor.values) for tensor in tensors])
    arguments = ([t.values[k] for k in ks] for t, ks in zip(tensors, picks, strict=True))
    known: dict[object, tuple[int, Multivector]] = {}
    codes = [known.setdefault(_identity(x), (len(known), x))[0] for x in map(function, *arguments)]
    values = [x for _, x in known.values()]
    return Tensor(tuple(slots), values, np.take(codes, places.reshape(shape)))


def _identity(x: Multivector) -> object:
    """Return a key that only interchangeable multivectors share."""
    bare = element(x)
    if bare.shapes:
        return id(x)
    return bare.algebra, frozenset((blade, type(v), v) for blade, v in bare.terms.items())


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
            result = reduce(partial(combine, operator.add, parts[0].slots), parts)
    return result


def check_summable(slots: Iterable[Slot]) -> None:
    """Refuse a sum that would count a term once for each value of an index that it lacks."""
    for slot in slots:
        if slot.partial:
            problem = f"expected every term to carry the summed index {slot.name}"
            raise InvalidValueError(f"{problem}, got a sum in which only some do; multiply it out")


def renamed(slot: Slot, new: Index) -> Slot:
    """Give a slot the name and variance of a free index."""
    return slot._replace(name=new.value, covariant=new.covariant)


def substitute(tensor: Tensor, news: Mapping[str, Index]) -> Tensor:
    """Fix or rename indices, all at once, lowering or raising those that change variance."""
    rank = len(tensor.slots)
    for slot in tensor.slots:
        if new := news.get(slot.name):
            is_fixed = isinstance(new.value, int)
            # A number with no variance only picks a member. A name with none counts as upper.
            if not (is_fixed and new.covariant is None):
                tensor = _with_variance(tensor, slot, bool(new.covariant))
            if is_fixed:
                tensor = tensor.at(slot.name, new.value)
    slots = tuple(renamed(s, news[s.name]) if s.name in news else s for s in tensor.slots)
    result = replace(tensor, slots=slots)
    only_renamed = len(set(result.names)) == rank
    return result if only_renamed else contract(operator.pos, result)


def _with_variance(tensor: Tensor, slot: Slot, covariant: bool) -> Tensor:
    if slot.time == 0 or bool(slot.covariant) == covariant:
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

    def merged(slot: Slot) -> Slot:
        own = [s for term in nonzero for s in term.slots if s.name == slot.name]
        is_lower = bool(slot.covariant)
        times = {s.time if s.time == 0 or bool(s.covariant) == is_lower else None for s in own}
        is_lacking = len(own) < len(nonzero)
        times |= {0} if is_lacking else set()
        time = None if len(times) > 1 else next(iter(times), slot.time)
        return slot._replace(time=time, partial=is_lacking or any(s.partial for s in own))

    slots = tuple(map(merged, slots))
    first = combine(operator.pos, slots, terms[0])
    return reduce(partial(combine, operator.add, slots), terms[1:], first)
