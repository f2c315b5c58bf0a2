"""Families of multivectors with free indices, and summation over a repeated index."""

from __future__ import annotations

import operator
from collections.abc import Callable, Iterator, Sequence
from itertools import product
from typing import Any, TypeAlias

from cayleyviz.algebra import storage
from cayleyviz.algebra.index import Index, read_position, read_substitutions
from cayleyviz.algebra.multivector import Multivector, element
from cayleyviz.algebra.notation import (
    Style,
    write_element,
    write_index,
    write_product,
    write_unit,
)
from cayleyviz.backends.scalars import is_expression, is_integer, is_scalar
from cayleyviz.errors import InvalidIndexError, InvalidTypeError, InvalidValueError, describe

Position: TypeAlias = tuple[int, ...]


class Family:
    """Multivectors that depend on free indices, as `clifford_unit` gives them.

    >>> import cayleyviz as cv
    >>> mu, nu = cv.varidx("mu", 2), cv.varidx("nu", 2)
    >>> e = cv.clifford_unit(mu, [[2, 1], [0, 3]])
    >>> f = e.subs(mu, nu)
    >>> e * f, e * e
    (e~mu*e~nu, 5)
    >>> (e * f + f * e)[0, 1]
    1

    A family takes the arithmetic of a `Multivector`, but is no divisor. An index that occurs twice
    in a product is summed over, whatever its variance. Brackets and iteration follow the order of
    `indices`.
    """

    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    def __init__(
        self,
        indices: tuple[Index, ...],
        members: dict[Position, Multivector],
        labels: tuple[int, ...] = (),
    ) -> None:
        self._indices = indices
        self._members = members
        # If the family is a bare product of units: the label of each. It then prints as one.
        self._labels = labels

    @property
    def indices(self) -> tuple[Index, ...]:
        """The free indices, in the order in which they first occurred."""
        return self._indices

    def get_metric(self, i: Any = None, j: Any = None, symmetrised: bool = False) -> Any:
        """Return the metric as a SymPy matrix or an array, or its entry (i, j)."""
        return members(self)[0].get_metric(i, j, symmetrised)

    def is_anticommuting(self) -> bool:
        """Tell whether distinct units anticommute: whether B + Bᵀ is diagonal."""
        return members(self)[0].is_anticommuting()

    def subs(self, *substitutions: Any) -> Any:
        """Fix or rename indices, and substitute for symbols as `Multivector.subs` does."""
        names = [index.value for index in self._indices]
        slots: list[Index | int] = list(self._indices)
        others = []
        for old, new in read_substitutions(substitutions):
            name = old.value if isinstance(old, Index) else str(old)
            if name in names and (isinstance(old, Index | str) or is_expression(old)):
                index = self._indices[names.index(name)]
                _check_dimensions(index, old, new)
                is_free = isinstance(new, Index) and isinstance(new.value, str)
                value = new.value if isinstance(new, Index) else new
                slots[names.index(name)] = new if is_free else read_position(value, index.dimension)
            else:
                others.append((old, new))
        return _contract(slots, lambda at: self._members[at].subs(others), self._labels)

    def to(self, backend: str) -> Family:
        """Convert every member to ``"numeric"`` or ``"symbolic"``."""
        return Family(
            self._indices, map_members(self, lambda x: x.to(backend))._members, self._labels
        )

    def conjugate(self) -> Family:
        """Apply `Multivector.conjugate` to every member."""
        return map_members(self, Multivector.conjugate)

    def diff(self, symbol: Any, order: int = 1) -> Family:
        """Apply `Multivector.diff` to every member."""
        return map_members(self, lambda x: x.diff(symbol, order))

    def simplify(self) -> Family:
        """Apply `Multivector.simplify` to every member."""
        return map_members(self, Multivector.simplify)

    def __len__(self) -> int:
        return self._indices[0].dimension

    def __iter__(self) -> Iterator[Any]:
        return (self[i] for i in range(len(self)))

    def __getitem__(self, position: Any) -> Any:
        values = position if isinstance(position, tuple) else (position,)
        if len(values) > len(self._indices):
            raise InvalidIndexError(f"expected at most {len(self._indices)} indices, got {values}")
        return self.subs(list(zip(self._indices, values, strict=False)))

    def _product(self, operation: Callable[[Any, Any], Any], other: Any) -> Any:
        if not isinstance(other, Family):
            return map_members(self, lambda x: operation(x, other))
        split = len(self._indices)
        return _contract(
            self._indices + other._indices,
            lambda at: operation(self._members[at[:split]], other._members[at[split:]]),
            self._labels + other._labels if operation is operator.mul else (),
        )

    def __add__(self, other: Any) -> Family:
        if not isinstance(other, Family):
            return map_members(self, lambda x: x + other)
        indices = _distinct(self._indices + other._indices)
        sums = {
            tuple(at.values()): self._member_at(at) + other._member_at(at)
            for at in _assignments(indices)
        }
        return Family(indices, sums)

    __radd__ = __add__

    def _member_at(self, assignment: dict[Any, int]) -> Multivector:
        return self._members[tuple(assignment[index.value] for index in self._indices)]

    def __pos__(self) -> Family:
        return self

    def __neg__(self) -> Family:
        return map_members(self, operator.neg)

    def __sub__(self, other: Any) -> Family:
        return -(-self).__add__(other)

    def __rsub__(self, other: Any) -> Family:
        return (-self).__add__(other)

    def __mul__(self, other: Any) -> Any:
        return self._product(operator.mul, other)

    def __rmul__(self, other: Any) -> Family:
        return map_members(self, lambda x: other * x)

    def __xor__(self, other: Any) -> Any:
        return self._product(operator.xor, other)

    def __rxor__(self, other: Any) -> Family:
        return map_members(self, lambda x: other ^ x)

    def __truediv__(self, other: Any) -> Family:
        if isinstance(other, Family):
            raise InvalidTypeError(f"expected a divisor with no free index, got {describe(other)}")
        return map_members(self, lambda x: x / other)

    def __pow__(self, exponent: int) -> Any:
        if not is_integer(exponent) or exponent not in (1, 2):
            raise InvalidValueError(
                f"an index may occur once or twice, so expected the power 1 or 2, got {exponent}"
            )
        return self * self if exponent == 2 else self

    def __eq__(self, other: object) -> bool:
        if not (isinstance(other, Family | Multivector) or is_scalar(other)):
            return NotImplemented
        try:
            return not any(members(self - other))
        except InvalidValueError:  # another metric, or another dimension
            return False

    def __repr__(self) -> str:
        return write_family(self, "text")

    def _repr_latex_(self) -> str:
        return f"${write_family(self, 'notebook')}$"

    def __getstate__(self) -> dict[str, Any]:
        indices = [(i.value, i.dimension, i.covariant) for i in self._indices]
        state = {"indices": indices, "members": self._members, "labels": self._labels}
        return {"version": storage.VERSION, **state}

    def __setstate__(self, state: dict[str, Any]) -> None:
        storage.check_version(state)
        self._indices = tuple(Index(*fields) for fields in state["indices"])
        self._members, self._labels = state["members"], state["labels"]


def members(family: Family) -> list[Multivector]:
    """List every member."""
    return list(family._members.values())


def map_members(family: Family, function: Callable[[Multivector], Any]) -> Family:
    """Apply a function to every member."""
    return Family(family.indices, {at: function(x) for at, x in family._members.items()})


def write_family(family: Family, style: Style) -> str:
    """Write a product of units as such, and any other family member by member."""
    if len(family._labels) == len(family.indices):
        pairs = zip(family._labels, family.indices, strict=True)
        return write_product(
            (write_unit(label, i.value, i.raised, style) for label, i in pairs), style
        )
    names = [write_index(index.value, style) for index in family.indices]
    rows = [
        (", ".join(map("{}={}".format, names, at)), write_element(element(x), style))
        for at, x in family._members.items()
    ]
    if style == "text":
        return "{" + "; ".join(f"{where}: {value}" for where, value in rows) + "}"
    cases = r" \\ ".join(f"{value} & {where}" for where, value in rows)
    return rf"\begin{{cases}} {cases} \end{{cases}}"


def _check_dimensions(index: Index, *others: Any) -> None:
    for other in others:
        if isinstance(other, Index) and other.dimension != index.dimension:
            raise InvalidValueError(
                f"expected an index of dimension {index.dimension} for {index.value}, "
                f"got dimension {other.dimension}"
            )


def _distinct(indices: Sequence[Index]) -> tuple[Index, ...]:
    first: dict[Any, Index] = {}
    for index in indices:
        _check_dimensions(first.setdefault(index.value, index), index)
    return tuple(first.values())


def _assignments(indices: Sequence[Index]) -> Iterator[dict[Any, int]]:
    for values in product(*(range(index.dimension) for index in indices)):
        yield {index.value: value for index, value in zip(indices, values, strict=True)}


def _contract(
    slots: Sequence[Index | int], member: Callable[[Position], Multivector], labels: tuple[int, ...]
) -> Family | Multivector:
    """Fill each slot with a number or an index, and sum over every index that fills two."""
    indices = [slot for slot in slots if isinstance(slot, Index)]
    names = [index.value for index in indices]
    if any(names.count(name) > 2 for name in names):
        raise InvalidValueError(f"an index may occur once or twice in a product, got {indices}")
    free = tuple(index for index in indices if names.count(index.value) == 1)
    sums: dict[Position, Multivector] = {}
    for at in _assignments(_distinct(indices)):
        term = member(tuple(at[s.value] if isinstance(s, Index) else s for s in slots))
        position = tuple(at[index.value] for index in free)
        sums[position] = sums[position] + term if position in sums else term
    if not free:
        return sums[()]
    return Family(free, sums, labels if len(labels) == len(slots) == len(free) else ())
