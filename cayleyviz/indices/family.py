"""Families of multivectors with free indices, and summation over a repeated index."""

# ruff: noqa: SLF001 (the functions below the class are how other modules read a family)

from __future__ import annotations

import operator
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import lru_cache, wraps
from itertools import product
from typing import Any, NamedTuple, TypeAlias, TypeVar, cast, overload

import numpy as np

from cayleyviz.algebra.metric import NO_LOWERING, lowering_time, minkowski_signs, read_rows
from cayleyviz.algebra.multivector import Multivector, element, scalar_part
from cayleyviz.algebra.notation import Style, write_element, write_index, write_product, write_unit
from cayleyviz.algebra.numpy_protocols import plain_array_function
from cayleyviz.algebra.operands import read_position
from cayleyviz.algebra.structure import Algebra, Factor, algebra_of
from cayleyviz.algebra.substitutions import read_substitutions
from cayleyviz.errors import InvalidIndexError, InvalidValueError, wrong_type, wrong_value
from cayleyviz.indices import tensor
from cayleyviz.indices.index import Index, read_index
from cayleyviz.indices.tensor import Slot, Tensor
from cayleyviz.scalars.protocol import Expr, Field, Scalar, is_expression, is_integer, is_scalar
from cayleyviz.scalars.undecided import UNDECIDED
from cayleyviz.storage import State, read_version

#: A multivector; or a family if indices are left, or a bare scalar in a family of scalars.
Member: TypeAlias = Multivector | Any
#: A family; or a multivector or a scalar, if no index is left.
Contracted: TypeAlias = Any
#: A number for an index, or another index.
Position: TypeAlias = int | Index
Labels: TypeAlias = tuple[int, ...]
Method = TypeVar("Method", bound=Callable[..., Any])

#: Format 1 held only the members. Format 2 holds the terms, and what lowers each index.
VERSION = 2


class BaseWords(ABC):
    """Base of the abstract words of gammas. A family leaves all arithmetic with them to them."""

    @abstractmethod
    def trace(self, labels: set[int], trONE: Scalar) -> Any:
        """Take the trace over the fermion lines of these labels."""


class Origin(NamedTuple):
    """How a family was made, so that it can be made again when it meets abstract momenta."""

    #: The method of abstract words that does the same; or "tensor", for δ, η or ε.
    method: str
    #: The object and the arguments of that method, with its own origin in place of each family.
    operands: tuple[Any, ...]


def noted(result: Any, method: str, *operands: Any) -> Any:
    """Give a new family its `Origin`, unless it has components that no formula stands for."""
    if isinstance(result, Family) and all(map(_can_be_replayed, operands)):
        result._origin = Origin(method, tuple(map(origin_or_self, operands)))
    return result


def _can_be_replayed(operand: Any) -> bool:
    if isinstance(operand, Family):
        return operand._origin is not None or bool(operand._labels)
    return not getattr(operand, "shape", ())  # abstract words hold no arrays, of any package


def _noting(method: Method) -> Method:
    """Make a method note itself as the `Origin` of its result, and give way to abstract words."""

    @wraps(method)
    def operate(self: Family, *others: Any) -> Any:
        if others and isinstance(others[0], BaseWords):
            return NotImplemented
        return noted(method(self, *others), method.__name__, self, *others)

    return cast(Method, operate)


class Family:
    """Multivectors or scalars that depend on free indices.

    Get one from `clifford_unit`, `dirac_gamma`, `indexed` or a tensor such as `lorentz_g`. It takes
    the arithmetic of a `Multivector`, but is no divisor. An index that occurs twice in a product is
    summed over, whatever its variance, and every term of a sum must then carry it.

    Brackets and iteration follow the order of `indices`. A family has at most 262,144 members. The
    constructor is not for users.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> mu, nu = cv.varidx("mu", 2), cv.varidx("nu", 2)
    >>> e = cv.clifford_unit(mu, [[2, 1], [0, 3]])
    >>> f = e.subs(mu, nu)
    >>> e * f, e * e
    (e~mu*e~nu, 5)
    >>> (e * f + f * e)[0, 1]
    1
    """

    __array_function__ = plain_array_function
    __array_ufunc__ = None
    __hash__ = None  # type: ignore[assignment]

    def __init__(self, slots: Sequence[Slot], terms: Iterable[Tensor], labels: Labels = ()) -> None:
        # Terms with unlike indices stay apart: lowering mu in e~mu + 1 must leave the 1 alone.
        by_indices: dict[frozenset[Slot], Tensor] = {}
        for term in terms:
            key = frozenset(term.slots)
            if key in by_indices:
                earlier = by_indices[key]
                term = tensor.combine(operator.add, earlier.slots, earlier, term)
            by_indices[key] = term
        self._terms = list(by_indices.values())
        self._whole = tensor.add_up(slots, self._terms)
        # If the family is a bare product of units: the label of each. It then prints as one.
        self._labels = labels if len(labels) == len(slots) else ()
        self._origin: Origin | None = None

    @property
    def indices(self) -> tuple[Index[str], ...]:
        """The free indices, as a tuple in the order in which they first occurred.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> (cv.dirac_gamma(cv.varidx("nu", 4)) * cv.dirac_gamma(cv.varidx("mu", 4))).indices
        (~nu, ~mu)
        """
        slots = self._whole.slots
        return tuple(Index(slot.name, slot.dimension, slot.covariant) for slot in slots)

    def get_metric(
        self, i: Position | None = None, j: Position | None = None, symmetrised: bool = False
    ) -> Any:
        """Give the metric of the units, or its entry (i, j).

        Parameters
        ----------
        i, j : Index or int, optional
            Both or neither. With `minkmetric`, one upper and one lower give Kronecker's δ.
        symmetrised : bool, default False
            Whether to give (B + Bᵀ)/2 instead of the metric B as it came.

        Returns
        -------
        SymPy matrix, array, scalar or Family
            The whole matrix, as the backend has it; its entry; or for free indices, a family.

        Raises
        ------
        ValueError
            If the members have no metric or several, or an index is not of its dimension.
        TypeError
            If only one of `i` and `j` is given.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), [[2, 1], [3, 5]])
        >>> e.get_metric(0, 1), e.get_metric(0, 1, symmetrised=True)
        (1, 2)
        """
        member = members(self)[0]
        if i is None or j is None:
            return member.get_metric(i, j, symmetrised)
        rows = read_rows(member.get_metric(symmetrised=symmetrised), "a metric")
        indices = [read_index(i, len(rows)), read_index(j, len(rows))]
        entries = [entry for row in rows for entry in row]
        time = lowering_time(rows, time_of(self))
        return of_scalars(entries, indices, time, element(member).algebra.scalars)

    def is_anticommuting(self) -> bool:
        """Tell whether distinct units anticommute: whether B + Bᵀ is diagonal for the metric B.

        Raises
        ------
        ValueError
            If the members have no metric, or several.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.clifford_unit(cv.idx("i", 2), [[1, 2], [-2, 1]]).is_anticommuting()
        True
        """
        return members(self)[0].is_anticommuting()

    @_noting
    def subs(self, *substitutions: object) -> Contracted:
        """Fix or rename indices, and substitute for symbols, all at once.

        Parameters
        ----------
        *substitutions
            ``old, new``; a dictionary; a list of pairs; or ``index == value``, alone or in a list.
            An index is found by its name, and takes a number or another index. With `minkmetric`,
            an index of the other variance lowers or raises the one that it replaces.

        Returns
        -------
        Family, Multivector or scalar
            A family while an index is free. A name that now occurs twice is summed over.

        Raises
        ------
        ValueError
            If a number is out of range, or an index has another dimension.
        TypeError
            If the arguments have none of these forms.
        ZeroDivisionError
            If a value for a symbol makes a denominator zero.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> mu = cv.varidx("mu", 4)
        >>> cv.dirac_gamma(mu).subs(mu == 1)
        e1
        >>> list(cv.dirac_gamma(mu).subs(mu, mu.toggle_variance()))
        [e0, -e1, -e2, -e3]
        """
        news: dict[str, Index] = {}
        for_symbols = []
        for old, new in read_substitutions(substitutions):
            slot = self._slot_named(old)
            if slot is None:
                for_symbols.append((old, new))
            else:
                tensor.check_same_dimension(slot, old)
                news[slot.name] = read_index(new, slot.dimension)
        terms = [
            tensor.substitute(term, news).map(lambda member: member.subs(for_symbols))
            for term in self._terms
        ]

        fixed = {name for name, new in news.items() if isinstance(new.value, int)}
        slots = [tensor.renamed(slot, news) for slot in self._whole.slots if slot.name not in fixed]
        names = [slot.name for slot in slots]
        # A name that occurs twice is summed, except in terms that had only one of the two indices.
        in_terms = {name for term in terms for name in term.names}
        free = [slot for slot in slots if names.count(slot.name) == 1 or slot.name in in_terms]
        return _family_or_member(tensor.distinct(free), terms, self._labels)

    def _slot_named(self, old: object) -> Slot | None:
        """Find the free index that an index, a string or a symbol names."""
        if isinstance(old, Index):
            name = old.value
        elif isinstance(old, str) or is_expression(old):
            name = str(old)
        else:
            return None
        return next((slot for slot in self._whole.slots if slot.name == name), None)

    def to(self, backend: str) -> Family:
        """Convert every member to a backend.

        Parameters
        ----------
        backend : {"numeric", "symbolic"}

        Returns
        -------
        Family

        Raises
        ------
        ValueError
            If there is no such backend.
        TypeError
            If the numeric backend is asked to hold symbols, or the symbolic one arrays.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list((e / 4).to("numeric"))
        [0.25*e0, 0.25*e1]
        """
        terms = [term.map(lambda member: member.to(backend)) for term in self._terms]
        return Family(self._whole.slots, terms, self._labels)

    def conjugate(self) -> Family:
        """Give the family with every product of units reversed, and the coefficients conjugated.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list((1j * e[0] * e).conjugate())
        [-I, I*e0*e1]
        """
        return map_terms(self, Multivector.conjugate)

    def diff(self, symbol: Expr | str, order: int = 1) -> Family:
        """Differentiate the coefficients of every member. The units count as constants.

        Parameters
        ----------
        symbol : SymPy symbol or str
            The symbol, or its name.
        order : int, default 1
            How many times.

        Returns
        -------
        Family

        Raises
        ------
        TypeError
            On the numeric backend.
        ValueError
            If `symbol` is not one symbol, or `order` is negative.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> t = sympy.Symbol("t")
        >>> list(cv.indexed([t, t**3], cv.idx("i", 2)).diff(t))
        [1, 3*t**2]
        """
        return map_terms(self, lambda member: member.diff(symbol, order))

    def map(self, function: Callable[[Any], Any]) -> Family:
        """Apply a function to each coefficient of every member that is not zero.

        Parameters
        ----------
        function : callable
            Takes a scalar and gives one.

        Returns
        -------
        Family
            It counts as components, and no longer mixes with abstract momenta.

        Raises
        ------
        TypeError
            If `function` cannot be called, or gives no scalar.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> t = sympy.Symbol("t")
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list((e * (t**2 + t)).map(sympy.factor))
        [t*(t + 1)*e0, t*(t + 1)*e1]
        """
        return map_members(self, lambda member: member.map(function))

    def simplify(self) -> Family:
        """Simplify the coefficients of every member with SymPy.

        Returns
        -------
        Family
            It counts as components, and no longer mixes with abstract momenta.

        Examples
        --------
        >>> import sympy, cayleyviz as cv
        >>> t = sympy.Symbol("t")
        >>> list(cv.indexed([2 * sympy.sin(t) * sympy.cos(t), 1], cv.idx("i", 2)).simplify())
        [sin(2*t), 1]
        """
        return map_members(self, Multivector.simplify)

    def __len__(self) -> int:
        """Give the dimension of the first index.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> len(cv.dirac_gamma(cv.varidx("mu", 4)))
        4
        """
        return self._whole.slots[0].dimension

    def __iter__(self) -> Iterator[Member]:
        """Yield ``self[0]``, ``self[1]`` and so on, for each value of the first index.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> list(cv.dirac_gamma(cv.varidx("mu", 4)))
        [e0, e1, e2, e3]
        """
        return (self[i] for i in range(len(self)))

    def __getitem__(self, position: Position | tuple[Position, ...]) -> Member:
        """Put numbers or other indices for the first indices, in the order of `indices`.

        Parameters
        ----------
        position : int, Index, or a tuple of them

        Returns
        -------
        Multivector, scalar or Family
            A family while an index is free.

        Raises
        ------
        IndexError
            If a number is out of range, or there are too many.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> matrix = cv.indexed([[1, 2], [3, 4]], cv.idx("i", 2), cv.idx("j", 2))
        >>> matrix[1, 0], matrix[1]
        (3, {j=0: 3; j=1: 4})
        """
        values = position if isinstance(position, tuple) else (position,)
        shape = self._whole.codes.shape
        if len(values) > len(shape):
            raise InvalidIndexError(f"expected at most {len(shape)} indices, got {values}")
        if len(values) < len(shape) or any(isinstance(value, Index) for value in values):
            return self.subs(list(zip(self.indices, values, strict=False)))
        code = self._whole.codes[tuple(map(read_position, values, shape))]
        return _unwrapped(self._whole.values[code])

    def _product(self, operation: Callable[[Any, Any], Any], other: Any) -> Contracted:
        """Multiply term by term, and sum over the indices that both sides have."""
        if not isinstance(other, Family):
            return map_terms(self, lambda member: operation(member, other))
        slots = self._whole.slots + other._whole.slots
        summed = set(self._whole.names) & set(other._whole.names)
        tensor.check_summable(slot for slot in slots if slot.name in summed)
        tensor.shape_of(tensor.distinct(slots))  # refuses too many members before any is made

        pairs = product(self._terms_with(summed), other._terms_with(summed))
        terms = [tensor.contract(operation, left, right) for left, right in pairs]
        is_bare_product = operation is operator.mul and not summed
        labels = self._labels + other._labels if is_bare_product else ()
        return _family_or_member([slot for slot in slots if slot.name not in summed], terms, labels)

    def _terms_with(self, summed: set[str]) -> list[Tensor]:
        """List the terms that have all the summed indices. After `check_summable`, others are 0."""
        terms = [term for term in self._terms if summed <= set(term.names)]
        return terms or [self._whole]

    @_noting
    def __add__(self, other: Family | Multivector | Scalar) -> Family:
        """Add `other`, matching indices by name.

        Parameters
        ----------
        other : Family, Multivector or scalar

        Returns
        -------
        Family
            It has the free indices of both sides.

        Raises
        ------
        ValueError
            If an index has two dimensions, a label has two metrics, or there are too many members.
        TypeError
            If `other` is of another type or backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e + 1)
        [1 + e0, 1 + e1]
        """
        if isinstance(other, Family):
            slots = tensor.distinct(self._whole.slots + other._whole.slots)
            return Family(slots, self._terms + other._terms)
        zero = Tensor.of((), [Multivector(element(members(self)[0]).algebra, {})])
        constant = zero.map(lambda member: member + other)
        return Family(self._whole.slots, [*self._terms, constant])

    __radd__ = __add__

    def __pos__(self) -> Family:
        """Give the family itself."""
        return self

    @_noting
    def __neg__(self) -> Family:
        """Give the family with the sign of every member changed.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(-e)
        [-e0, -e1]
        """
        return map_terms(self, operator.neg)

    def __invert__(self) -> Family:
        """Give the family with every product of units reversed, as `clifford_star` does.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(~(e[0] * e))
        [1, -e0*e1]
        """
        return map_terms(self, operator.invert)

    @_noting
    def __sub__(self, other: Family | Multivector | Scalar) -> Family:
        """Subtract `other`, matching indices by name.

        Parameters
        ----------
        other : Family, Multivector or scalar

        Returns
        -------
        Family
            It has the free indices of both sides.

        Raises
        ------
        ValueError
            If an index has two dimensions, a label has two metrics, or there are too many members.
        TypeError
            If `other` is of another type or backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e - e[0])
        [0, -e0 + e1]
        """
        return -(-self).__add__(other)  # `other` is not negated, so that a wrong one is explained

    def __rsub__(self, other: Multivector | Scalar) -> Family:
        """Give the family of ``other - member``, for a multivector or scalar `other`.

        It raises what ``self - other`` does.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(1 - e)
        [1 - e0, 1 - e1]
        """
        return (-self).__add__(other)

    @overload
    def __mul__(self, other: Multivector | complex) -> Family: ...
    @overload
    def __mul__(self, other: Family | Scalar) -> Contracted: ...
    @_noting
    def __mul__(self, other: Family | Multivector | Scalar) -> Contracted:
        """Take the geometric product, and sum over every index that both sides have.

        Parameters
        ----------
        other : Family, Multivector, scalar or abstract words

        Returns
        -------
        Family, Multivector, scalar or abstract words
            A family while an index is free.

        Raises
        ------
        ValueError
            If only some terms of a sum carry a summed index, an index has two dimensions, or the
            product has too many members.
        TypeError
            If `other` is of another type or backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> i = cv.idx("i", 2)
        >>> cv.indexed([3, 4], i) * cv.clifford_unit(i, cv.diag_matrix([1, 1]))
        3*e0 + 4*e1
        """
        return self._product(operator.mul, other)

    @_noting
    def __rmul__(self, other: Multivector | Scalar) -> Family:
        """Give the family of ``other * member``, for a multivector or scalar `other`.

        It raises what ``self * other`` does.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e[0] * e)
        [1, e0*e1]
        """
        return map_terms(self, lambda member: other * member)

    def __xor__(self, other: Family | Multivector | Scalar) -> Contracted:
        """Take the outer product, and sum over every index that both sides have.

        Parameters
        ----------
        other : Family, Multivector or scalar

        Returns
        -------
        Family, Multivector or scalar
            A family while an index is free.

        Raises
        ------
        ValueError
            If the indices cannot be summed, as for ``*``, or a label has two metrics.
        TypeError
            If `other` is of another type or backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e ^ e[1])
        [e0*e1, 0]
        """
        return self._product(operator.xor, other)

    def __rxor__(self, other: Multivector | Scalar) -> Family:
        """Give the family of ``other ^ member``, for a multivector or scalar `other`.

        It raises what ``self ^ other`` does.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e[0] ^ e)
        [0, e0*e1]
        """
        return map_terms(self, lambda member: other ^ member)

    def __or__(self, other: Family | Multivector | Scalar) -> Contracted:
        """Take the inner product, and sum over every index that both sides have.

        Parameters
        ----------
        other : Family, Multivector or scalar

        Returns
        -------
        Family, Multivector or scalar
            A family while an index is free.

        Raises
        ------
        ValueError
            If the indices cannot be summed, as for ``*``, or a label has two metrics.
        TypeError
            If `other` is of another type or backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e | e[1])
        [0, 1]
        """
        return self._product(operator.or_, other)

    def __ror__(self, other: Multivector | Scalar) -> Family:
        """Give the family of ``other | member``, for a multivector or scalar `other`.

        It raises what ``self | other`` does.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e[0] | e)
        [1, 0]
        """
        return map_terms(self, lambda member: other | member)

    def __and__(self, other: Family | Multivector | Scalar) -> Contracted:
        """Take the regressive product, and sum over every index that both sides have.

        Parameters
        ----------
        other : Family, Multivector or scalar

        Returns
        -------
        Family, Multivector or scalar
            A family while an index is free.

        Raises
        ------
        ValueError
            If the indices cannot be summed, as for ``*``, or a label has two metrics.
        TypeError
            If `other` is of another type or backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e & e[1])
        [1, 0]
        """
        return self._product(operator.and_, other)

    def __rand__(self, other: Multivector | Scalar) -> Family:
        """Give the family of ``other & member``, for a multivector or scalar `other`.

        It raises what ``self & other`` does.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e[0] & e)
        [0, 1]
        """
        return map_terms(self, lambda member: other & member)

    @_noting
    def __truediv__(self, other: Multivector | Scalar) -> Family:
        """Multiply every member by the inverse of `other` from the right.

        Parameters
        ----------
        other : Multivector or scalar

        Returns
        -------
        Family

        Raises
        ------
        ZeroDivisionError
            If `other` has no inverse.
        ValueError
            If a label has two metrics.
        TypeError
            If `other` is a family, or of another type or backend.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> list(e / e[1])
        [e0*e1, 1]
        """
        if isinstance(other, Family):
            raise wrong_type("a divisor with no free index", other)
        return map_terms(self, lambda member: member / other)

    def __pow__(self, exponent: int) -> Contracted:
        """Give the family itself, or its square.

        Parameters
        ----------
        exponent : {1, 2}

        Returns
        -------
        Family, Multivector or scalar
            The square is summed over all indices, so it is no family.

        Raises
        ------
        ValueError
            For any other exponent, since an index may occur only once or twice.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> e**2
        2
        """
        if not is_integer(exponent) or exponent not in (1, 2):
            raise wrong_value("the power 1 or 2, since an index may occur once or twice", exponent)
        return self * self if exponent == 2 else self

    def __eq__(self, other: object) -> bool:
        """Tell whether every member of ``self - other`` is exactly zero.

        Parameters
        ----------
        other : Family, Multivector or scalar

        Returns
        -------
        bool
            False also if the metrics or the dimensions differ.

        Raises
        ------
        ValueError
            If the difference has too many members.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> e = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
        >>> e + e == 2 * e, e == e[0]
        (True, False)
        """
        if not (isinstance(other, Family | Multivector) or is_scalar(other)):
            return NotImplemented
        if isinstance(other, Family):  # too many members to compare is an error, not a difference
            by_name = {slot.name: slot for slot in self._whole.slots + other._whole.slots}
            tensor.shape_of(by_name.values())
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

    def __getstate__(self) -> State:
        terms = [
            (_dump_slots(term.slots), term.values, term.codes.tolist()) for term in self._terms
        ]
        slots = _dump_slots(self._whole.slots)
        return {"version": VERSION, "indices": slots, "terms": terms, "labels": self._labels}

    def __setstate__(self, state: State) -> None:
        if read_version(state, VERSION) == 1:
            state = _from_format_1(state)
        terms = [
            Tensor(_load_slots(slots), values, np.array(codes))
            for slots, values, codes in state["terms"]
        ]
        Family.__init__(self, _load_slots(state["indices"]), terms, state["labels"])


def _dump_slots(slots: Iterable[Slot]) -> list[tuple[Any, ...]]:
    return [tuple(slot) for slot in slots]


def _load_slots(stored: Iterable[tuple[Any, ...]]) -> tuple[Slot, ...]:
    return tuple(Slot(*fields) for fields in stored)


def _from_format_1(state: State) -> State:
    """Format 1 held only the members. They stand as stored, as if the metric were a matrix."""
    values = [state["members"][position] for position in sorted(state["members"])]
    shape = [slot.dimension for slot in _load_slots(state["indices"])]
    codes = np.arange(len(values)).reshape(shape)
    return state | {"terms": [(state["indices"], values, codes)]}


def _unwrapped(x: Multivector) -> Member:
    """Hand a member to a user: as a bare scalar, if it is of a family of scalars."""
    return x if element(x).algebra.factors else scalar_part(element(x))


def _family_or_member(slots: Sequence[Slot], terms: Sequence[Tensor], labels: Labels) -> Contracted:
    family = Family(slots, terms, labels)
    return family if slots else _unwrapped(members(family)[0])


@lru_cache(maxsize=64)
def units_of_factor(algebra: Algebra, factor: Factor) -> tuple[Multivector, ...]:
    """List the units of one label, which are the members of its family for an upper index."""
    return tuple(Multivector(algebra, {blade: algebra.one}) for blade in factor.units)


def of_members(
    values: Sequence[Multivector], indices: Sequence[Index], time: int, labels: Labels = ()
) -> Contracted:
    """Put any indices on the members for upper ones, which the metric with η₀₀ = `time` lowers."""
    upper = [
        Slot(str(axis), index.dimension, covariant=False, time=time)
        for axis, index in enumerate(indices)
    ]
    news = {slot.name: index for slot, index in zip(upper, indices, strict=True)}
    term = tensor.substitute(Tensor.of(upper, values), news)
    return _family_or_member(term.slots, [term], labels)


def of_scalars(
    entries: Iterable[Any], indices: Sequence[Index], time: int, scalars: Field
) -> Contracted:
    """Put indices on scalars, which become members of the algebra that has no label."""
    zero = Multivector(algebra_of(scalars, ()), {})
    return of_members([zero + entry for entry in entries], indices, time)


def invariant_tensor(indices: Sequence[Index], time: int = 1) -> Contracted:
    """Give η for two indices and ε for four. With `NO_LOWERING` for `time`, η is δ."""
    n = indices[0].dimension
    entries: Iterable[Any]
    if len(indices) == 2:
        diagonal = [1] * n if time == NO_LOWERING else minkowski_signs(time, n)
        entries = np.diag(diagonal).flat
    else:
        entries = map(tensor.permutation_sign, product(range(4), repeat=4))
    return of_scalars(entries, [read_index(index, n) for index in indices], time, UNDECIDED)


def origin_or_self(x: Any) -> Any:
    """Give the `Origin` of a family that has one, and anything else as it is."""
    if isinstance(x, Family) and x._origin is not None:
        return x._origin
    return x


def labels_of(family: Family) -> Labels:
    """Give the label of each unit in a bare product of units, and none for any other family."""
    return family._labels


def time_of(family: Family) -> int:
    """Return η₀₀ of the Minkowski metric that lowers an index of the family, if one does."""
    for term in family._terms:
        for slot in term.slots:
            if slot.time is not None and slot.time != NO_LOWERING:
                return slot.time
    return NO_LOWERING


def members(family: Family) -> Sequence[Multivector]:
    """List the members in no particular order, perhaps without their repetitions."""
    return family._whole.values


def map_members(family: Family, function: Callable[[Multivector], Multivector]) -> Family:
    """Apply any function to every member."""
    return Family(family._whole.slots, [family._whole.map(function)])


def map_terms(family: Family, function: Callable[[Multivector], Any]) -> Family:
    """Apply an additive function to every member, keeping the terms of a sum apart."""
    return Family(family._whole.slots, [term.map(function) for term in family._terms])


def write_family(family: Family, style: Style) -> str:
    """Write a product of units as such, and any other family member by member."""
    if family._labels:
        pairs = zip(family._labels, family.indices, strict=True)
        units = [write_unit(label, index.value, index.raised, style) for label, index in pairs]
        return write_product(units, style)

    names = [write_index(index.value, style) for index in family.indices]
    texts = [write_element(element(member), style) for member in members(family)]
    cases = []
    for position, code in np.ndenumerate(family._whole.codes):
        where = ", ".join(map("{}={}".format, names, position))
        cases.append((where, texts[code]))
    if style == "text":
        return "{" + "; ".join(f"{where}: {value}" for where, value in cases) + "}"
    rows = r" \\ ".join(f"{value} & {where}" for where, value in cases)
    return rf"\begin{{cases}} {rows} \end{{cases}}"
