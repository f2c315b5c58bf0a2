"""Families of multivectors with free indices, and summation over a repeated index."""

# ruff: noqa: SLF001 (the functions below the class are how other modules read a family)

from __future__ import annotations

import operator
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import partial, wraps
from itertools import combinations, product, starmap
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast, overload

import numpy as np

from cayleyviz.algebra import metric
from cayleyviz.algebra.multivector import Multivector, element, scalar_part
from cayleyviz.algebra.notation import Style, write_element, write_index, write_product, write_unit
from cayleyviz.algebra.numpy_protocols import plain_array_function
from cayleyviz.algebra.operands import read_position
from cayleyviz.algebra.structure import algebra_of
from cayleyviz.algebra.substitutions import read_substitutions
from cayleyviz.errors import InvalidIndexError, InvalidValueError, wrong_type, wrong_value
from cayleyviz.indices import tensor
from cayleyviz.indices.index import Index, read_index
from cayleyviz.indices.tensor import Slot, Tensor
from cayleyviz.scalars.protocol import Field, Scalar, is_expression, is_integer, is_scalar
from cayleyviz.scalars.undecided import UNDECIDED
from cayleyviz.storage import read_version

#: A multivector; or a family if indices are left, or a bare scalar in a family of scalars.
Member: TypeAlias = Multivector | Any
#: A family; or a multivector or a scalar, if no index is left.
Contracted: TypeAlias = "Family | Any"
Labels: TypeAlias = tuple[int, ...]
#: Format 1 held only the members. Format 2 holds the terms, and what lowers each index.
VERSION = 2
Method = TypeVar("Method", bound=Callable[..., Any])
Operator: TypeAlias = Callable[["Family", Any], Contracted]


class Origin(NamedTuple):
    """How a family was made, so that it can be made again when it meets abstract momenta."""

    method: str
    operands: tuple[Any, ...]


def noted(result: Any, method: str, *operands: Any) -> Any:
    """Give a new family its `Origin`, unless it has components that no formula stands for."""
    fit = (origin_of(x) if type(x) is Family else not getattr(x, "shape", ()) for x in operands)
    if isinstance(result, Family) and all(fit):
        result._origin = Origin(method, tuple(getattr(x, "_origin", None) or x for x in operands))
    return result


def _noting(method: Method) -> Method:
    @wraps(method)
    def operate(self: Family, *others: Any) -> Any:
        if others and hasattr(others[0], "is_abstract"):
            return NotImplemented
        return noted(method(self, *others), method.__name__, self, *others)

    return cast(Method, operate)


def _operators(operation: Callable[[Any, Any], Any]) -> tuple[Operator, Operator]:
    """Make the method for a product and the one for its reflection."""
    return lambda x, y: x._product(operation, y), lambda x, y: map_terms(x, partial(operation, y))


class Family:
    """Multivectors or scalars that depend on free indices, from `clifford_unit` or `indexed`.

    >>> mu, nu = cv.varidx("mu", 2), cv.varidx("nu", 2)
    >>> e = cv.clifford_unit(mu, [[2, 1], [0, 3]])
    >>> f = e.subs(mu, nu)
    >>> e * f, e * e
    (e~mu*e~nu, 5)
    >>> (e * f + f * e)[0, 1]
    1

    A family takes the arithmetic of a `Multivector`, but is no divisor. An index that occurs twice
    in a product is summed over, whatever its variance, and every term of a sum must then carry it.
    Brackets and iteration follow the order of `indices`. A family has at most 262,144 members.
    """

    __array_function__ = plain_array_function
    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, slots: Sequence[Slot], terms: Iterable[Tensor], labels: Labels = ()) -> None:
        # Terms with unlike indices stay apart: lowering mu in e~mu + 1 must leave the 1 alone.
        like: dict[frozenset[Slot], Tensor] = {}
        for term in terms:
            known = like.get(key := frozenset(term.slots))
            like[key] = tensor.combine(operator.add, known.slots, known, term) if known else term
        self._terms = list(like.values())
        self._whole = tensor.add_up(slots, self._terms)
        # If the family is a bare product of units: the label of each. It then prints as one.
        self._labels = labels if len(labels) == len(slots) else ()
        self._origin: Origin | None = None

    @property
    def indices(self) -> tuple[Index[str], ...]:
        """The free indices, in the order in which they first occurred."""
        return tuple(Index(s.name, s.dimension, s.covariant) for s in self._whole.slots)

    def get_metric(
        self, i: Index | int | None = None, j: Index | int | None = None, symmetrised: bool = False
    ) -> Family | Scalar:
        """Return the metric as a SymPy matrix or an array, or its entry (i, j).

        Free indices give a family. With `minkmetric`, one upper and one lower give Kronecker's δ.
        """
        member = members(self)[0]
        if i is None or j is None:
            return member.get_metric(i, j, symmetrised)
        rows = metric.read_rows(member.get_metric(symmetrised=symmetrised), "a metric")
        indices = [read_index(k, len(rows)) for k in (i, j)]
        entries = [entry for row in rows for entry in row]
        time = metric.lowering_time(rows, time_of(self))
        return of_scalars(entries, indices, time, element(member).algebra.scalars)

    def is_anticommuting(self) -> bool:
        """Tell whether distinct units anticommute: whether B + Bᵀ is diagonal."""
        return members(self)[0].is_anticommuting()

    @_noting
    def subs(self, *substitutions: object) -> Contracted:
        """Fix or rename indices, and substitute for symbols as `Multivector.subs` does.

        With `minkmetric`, an index of the other variance lowers or raises the one it replaces.
        """
        slots = {slot.name: slot for slot in self._whole.slots}
        news, others = {}, []
        for old, new in read_substitutions(substitutions):
            slot = slots.get(old.value if isinstance(old, Index) else str(old))
            if slot and (isinstance(old, Index | str) or is_expression(old)):
                tensor.check_same_dimension(slot, old)
                news[slot.name] = read_index(new, slot.dimension)
            else:
                others.append((old, new))
        terms = [tensor.substitute(t, news).map(lambda x: x.subs(others)) for t in self._terms]
        moved = [tensor.renamed(s, news[name]) if name in news else s for name, s in slots.items()]
        names = [slot.name for slot in moved if isinstance(slot.name, str)]
        left = {n for n in names if names.count(n) == 1 or any(n in t.names for t in terms)}
        return _result(tensor.distinct(s for s in moved if s.name in left), terms, self._labels)

    def to(self, backend: str) -> Family:
        """Convert every member to ``"numeric"`` or ``"symbolic"``."""
        terms = (term.map(lambda x: x.to(backend)) for term in self._terms)
        return Family(self._whole.slots, terms, self._labels)

    def conjugate(self) -> Family:
        """Apply `Multivector.conjugate` to every member."""
        return map_terms(self, Multivector.conjugate)

    def diff(self, symbol: Any, order: int = 1) -> Family:
        """Apply `Multivector.diff` to every member."""
        return map_terms(self, lambda x: x.diff(symbol, order))

    def map(self, function: Callable[[Scalar], Scalar]) -> Family:
        """Apply `Multivector.map` to every member."""
        return map_members(self, lambda x: x.map(function))

    def simplify(self) -> Family:
        """Apply `Multivector.simplify` to every member."""
        return map_members(self, Multivector.simplify)

    def __len__(self) -> int:
        return self._whole.slots[0].dimension

    def __iter__(self) -> Iterator[Member]:
        return (self[i] for i in range(len(self)))

    def __getitem__(self, position: int | Index | tuple[int | Index, ...]) -> Member:
        values = position if isinstance(position, tuple) else (position,)
        shape = self._whole.codes.shape
        if len(values) > len(shape):
            raise InvalidIndexError(f"expected at most {len(shape)} indices, got {values}")
        if len(values) < len(shape) or any(isinstance(value, Index) for value in values):
            return self.subs(list(zip(self.indices, values, strict=False)))
        code = self._whole.codes[tuple(map(read_position, values, shape))]
        return _unwrapped(self._whole.values[code])

    def _product(self, operation: Callable[[Any, Any], Any], other: Any) -> Any:
        if not isinstance(other, Family):
            return map_terms(self, lambda x: operation(x, other))
        slots = self._whole.slots + other._whole.slots
        summed = set(self._whole.names) & set(other._whole.names)
        tensor.check_summable(slot for slot in slots if slot.name in summed)
        tensor.shape_of(tensor.distinct(slots))
        # After that check, a term that lacks a summed index is zero.
        kept = ((x, [term for term in x._terms if summed <= {*term.names}]) for x in (self, other))
        sides = (terms or [x._whole] for x, terms in kept)
        terms = [tensor.contract(operation, *pair) for pair in product(*sides)]
        labels = self._labels + other._labels if operation is operator.mul and not summed else ()
        return _result([slot for slot in slots if slot.name not in summed], terms, labels)

    @_noting
    def __add__(self, other: Family | Multivector | Scalar) -> Family:
        if isinstance(other, Family):
            slots = tensor.distinct(self._whole.slots + other._whole.slots)
            return Family(slots, self._terms + other._terms)
        zero = Tensor.of((), [Multivector(element(members(self)[0]).algebra, {})])
        return Family(self._whole.slots, [*self._terms, zero.map(lambda x: x + other)])

    __radd__ = __add__

    def __pos__(self) -> Family:
        return self

    @_noting
    def __neg__(self) -> Family:
        return map_terms(self, operator.neg)

    def __invert__(self) -> Family:
        return map_terms(self, operator.invert)

    @_noting
    def __sub__(self, other: Family | Multivector | Scalar) -> Family:
        return -(-self).__add__(other)

    def __rsub__(self, other: Multivector | Scalar) -> Family:
        return (-self).__add__(other)

    @overload
    def __mul__(self, other: Multivector | complex) -> Family: ...
    @overload
    def __mul__(self, other: Family | Scalar) -> Contracted: ...
    @_noting
    def __mul__(self, other: Any) -> Any:
        return self._product(operator.mul, other)

    @_noting
    def __rmul__(self, other: Multivector | Scalar) -> Family:
        return map_terms(self, partial(operator.mul, other))

    __xor__, __rxor__ = _operators(operator.xor)
    __or__, __ror__ = _operators(operator.or_)
    __and__, __rand__ = _operators(operator.and_)

    @_noting
    def __truediv__(self, other: Multivector | Scalar) -> Family:
        if isinstance(other, Family):
            raise wrong_type("a divisor with no free index", other)
        return map_terms(self, lambda x: x / other)

    def __pow__(self, exponent: int) -> Contracted:
        if not is_integer(exponent) or exponent not in (1, 2):
            raise wrong_value("the power 1 or 2, since an index may occur once or twice", exponent)
        return self * self if exponent == 2 else self

    def __eq__(self, other: object) -> bool:
        if not (isinstance(other, Family | Multivector) or is_scalar(other)):
            return NotImplemented
        if isinstance(other, Family):  # too many members to compare is an error, not a difference
            tensor.shape_of({s.name: s for s in self._whole.slots + other._whole.slots}.values())
        try:
            return not any(members(self - other))
        except InvalidValueError:  # another metric, or another dimension
            return False

    def __repr__(self) -> str:
        return write_family(self, "text")

    def _latex(self, printer: object) -> str:
        return write_family(self, "notebook")

    def _repr_latex_(self) -> str:
        return f"${self._latex(None)}$"

    def __getstate__(self) -> dict[str, Any]:
        terms = [(list(map(tuple, t.slots)), t.values, t.codes.tolist()) for t in self._terms]
        slots = list(map(tuple, self._whole.slots))
        return {"version": VERSION, "indices": slots, "terms": terms, "labels": self._labels}

    def __setstate__(self, state: dict[str, Any]) -> None:
        if read_version(state, VERSION) == 1:
            state = _from_format_1(state)
        slots = [Slot(*fields) for fields in state["indices"]]
        stored = state["terms"]
        terms = [Tensor(tuple(starmap(Slot, s)), xs, np.array(codes)) for s, xs, codes in stored]
        Family.__init__(self, slots, terms, state["labels"])


def _from_format_1(state: dict[str, Any]) -> dict[str, Any]:
    """Format 1 held only the members. They stand as stored, as if the metric were a matrix."""
    members = [state["members"][at] for at in sorted(state["members"])]
    shape = [Slot(*fields).dimension for fields in state["indices"]]
    codes = np.arange(len(members)).reshape(shape)
    return state | {"terms": [(state["indices"], members, codes)]}


def _unwrapped(x: Multivector) -> Member:
    return x if element(x).algebra.factors else scalar_part(element(x))


def _result(slots: Sequence[Slot], terms: Sequence[Tensor], labels: Labels) -> Any:
    family = Family(slots, terms, labels)
    return family if slots else _unwrapped(members(family)[0])


def of_members(values: Any, indices: Sequence[Index], time: int, labels: Labels = ()) -> Any:
    """Put any indices on the members for upper ones. For `time`, see `Slot`."""
    slots = [Slot(str(k), index.dimension, False, time) for k, index in enumerate(indices)]
    news = {slot.name: index for slot, index in zip(slots, indices, strict=True)}
    term = tensor.substitute(Tensor.of(slots, values), news)
    return _result(term.slots, [term], labels)


def of_scalars(entries: Iterable[Any], indices: Sequence[Index], time: int, scalars: Field) -> Any:
    """Like `of_members`, for scalars, which live in the algebra that has no label."""
    zero = Multivector(algebra_of(scalars, ()), {})
    return of_members([zero + entry for entry in entries], indices, time)


def invariant_tensor(indices: Sequence[Index], time: int = 1) -> Any:
    """Give η for two indices and ε for four. If `time`, which is η₀₀, is 0, then η is δ."""
    n = indices[0].dimension
    if len(indices) == 2:
        entries = list(np.diag(metric.minkowski_signs(time, n) if time else [1] * n).flat)
    else:
        pairs = (combinations(x, 2) for x in np.ndindex(4, 4, 4, 4))
        entries = [np.prod([np.sign(b - a) for a, b in x]) for x in pairs]
    return of_scalars(entries, [read_index(index, n) for index in indices], time, UNDECIDED)


def origin_of(family: Family) -> Origin | Labels:
    """Tell how a family was made; or for a bare product of units, give their labels."""
    return family._origin or family._labels


def time_of(family: Family) -> int:
    """Return η₀₀ of the Minkowski metric that lowers an index of the family, or 0."""
    return next((slot.time for term in family._terms for slot in term.slots if slot.time), 0)


def members(family: Family) -> Sequence[Multivector]:
    """List the members in no particular order, perhaps without their repetitions."""
    return family._whole.values


def map_members(family: Family, function: Callable[[Multivector], Multivector]) -> Family:
    """Apply any function to every member."""
    return Family(family._whole.slots, [family._whole.map(function)])


def map_terms(family: Family, function: Callable[[Multivector], Multivector]) -> Family:
    """Apply an additive function to every member, keeping the terms of a sum apart."""
    return Family(family._whole.slots, [term.map(function) for term in family._terms])


def write_family(family: Family, style: Style) -> str:
    """Write a product of units as such, and any other family member by member."""
    if family._labels:
        pairs = zip(family._labels, family.indices, strict=True)
        return write_product((write_unit(rl, i.value, i.raised, style) for rl, i in pairs), style)
    names = [write_index(index.value, style) for index in family.indices]
    texts = [write_element(element(x), style) for x in members(family)]
    places = np.ndenumerate(family._whole.codes)
    rows = [(", ".join(map("{}={}".format, names, at)), texts[code]) for at, code in places]
    if style == "text":
        return "{" + "; ".join(f"{where}: {value}" for where, value in rows) + "}"
    cases = r" \\ ".join(f"{value} & {where}" for where, value in rows)
    return rf"\begin{{cases}} {cases} \end{{cases}}"
