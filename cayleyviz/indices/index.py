"""Indices of families of units."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Generic, overload

from cayleyviz.algebra.metric import read_dimension
from cayleyviz.algebra.operands import read_position
from cayleyviz.algebra.substitutions import BaseIndex, Substitution
from cayleyviz.errors import InvalidTypeError, InvalidValueError, wrong_type, wrong_value
from cayleyviz.scalars.protocol import Expr, is_expression, is_integer
from cayleyviz.storage import PlainFields, State, dump_scalar, load_scalar

# `Value` lets a type checker tell a free index, which gives a family, from one that picks a member.
if TYPE_CHECKING:
    from typing_extensions import TypeVar

    Value = TypeVar("Value", bound=str | int, default=Any)
else:
    from typing import TypeVar

    Value = TypeVar("Value")


@dataclass(frozen=True, eq=False)
class Index(BaseIndex, PlainFields, Generic[Value]):
    """An index of a `Family` or of abstract words. Make one with `idx` or `varidx`.

    Attributes
    ----------
    value : str or int
        A name if the index is free, and a number if it picks one member. Indices of one name are
        the same index.
    dimension : int or SymPy expression
        How many values it runs over.
    covariant : bool or None
        True for a lower index, False for an upper one, and None for a plain `idx`.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> mu = cv.varidx("mu", 4)
    >>> mu.value, mu.dimension, mu.covariant
    ('mu', 4, False)
    """

    value: Value
    dimension: Any
    covariant: bool | None = None

    @property
    def raised(self) -> bool:
        """Whether this is an upper index, which prints with ``~``. A plain `idx` is not."""
        return self.covariant is False

    def toggle_variance(self) -> Index[Value]:
        """Turn an upper index into a lower one, or a lower into an upper.

        Returns
        -------
        Index
            An index of the same value and dimension.

        Raises
        ------
        TypeError
            If this is a plain `idx`, which has no variance.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> cv.varidx("mu", 4).toggle_variance()
        .mu
        """
        if self.covariant is None:
            raise InvalidTypeError(f"expected a varidx, got the plain index {self.value}")
        return replace(self, covariant=not self.covariant)

    def __eq__(self, other: object) -> Any:
        """Make the substitution of `other`, a number or an index, for this index.

        The result is an argument for ``subs``, as in GiNaC. It is true if both sides are the same
        index, so it serves as a comparison too.

        Examples
        --------
        >>> import cayleyviz as cv
        >>> mu = cv.varidx("mu", 4)
        >>> cv.dirac_gamma(mu).subs(mu == 2), bool(mu == mu.toggle_variance())
        (e2, False)
        """
        return Substitution(self, other)

    def __hash__(self) -> int:
        return hash((self.value, self.dimension, self.covariant))

    def __getstate__(self) -> State:
        return super().__getstate__() | {"dimension": dump_scalar(self.dimension)}

    def __setstate__(self, state: State) -> None:
        super().__setstate__(state | {"dimension": load_scalar(state["dimension"])})

    def __repr__(self) -> str:
        mark = "~" if self.raised else "."
        return f"{mark}{self.value}"


@overload
def idx(value: int, dim: int) -> Index[int]: ...
@overload
def idx(value: str | Expr, dim: int) -> Index[str]: ...
def idx(value: str | Expr | int, dim: int) -> Index:
    """Make an index with no variance.

    Parameters
    ----------
    value : str, SymPy symbol or int
        A name for a free index, or a number from 0 to ``dim - 1`` that picks one member.
    dim : int
        The dimension, from 1 to 10.

    Returns
    -------
    Index

    Raises
    ------
    ValueError
        If `dim` or a number for `value` is out of range, or the name is empty.
    TypeError
        If `dim` is no integer, or `value` neither a name nor an integer.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.idx("i", 3)
    .i
    """
    if _holds_symbols(dim):
        raise wrong_type("the dimension as an integer (only a varidx's can be symbolic)", dim)
    dimension = read_dimension(dim)
    return Index(_read_value(value, dimension), dimension)


@overload
def varidx(value: int, dim: int, covariant: bool = False) -> Index[int]: ...
@overload
def varidx(value: str | Expr, dim: int | Expr, covariant: bool = False) -> Index[str]: ...
def varidx(value: str | Expr | int, dim: int | Expr, covariant: bool = False) -> Index:
    """Make an upper or a lower index.

    Parameters
    ----------
    value : str, SymPy symbol or int
        A name for a free index, or a number from 0 to ``dim - 1`` that picks one member.
    dim : int or SymPy expression
        The dimension, from 1 to 10. For gammas and Lorentz tensors it may hold symbols, and
        `value` must then be a name.
    covariant : bool, default False
        Whether it is a lower index.

    Returns
    -------
    Index
        It prints as ``~mu`` if it is upper, and as ``.mu`` if it is lower.

    Raises
    ------
    ValueError
        If `dim` or a number for `value` is out of range, or the name is empty.
    TypeError
        If `dim` or `value` is of another type.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> cv.varidx("mu", 4), cv.varidx("mu", 4, covariant=True)
    (~mu, .mu)
    """
    dimension = read_any_dimension(dim)
    return Index(_read_value(value, dimension), dimension, bool(covariant))


def read_any_dimension(dim: Any) -> Any:
    """Read an integer, or an expression with symbols."""
    return dim.expand() if _holds_symbols(dim) else read_dimension(dim)


def _holds_symbols(value: object) -> bool:
    return is_expression(value) and bool(value.free_symbols)


def _read_value(value: Any, dimension: Any) -> str | int:
    """Read the name of a free index, or the number of a fixed one."""
    if is_integer(value) and isinstance(dimension, int):
        return read_position(value, dimension)
    is_name = isinstance(value, str) or (is_expression(value) and value.is_Symbol)
    if not is_name:
        raise wrong_type("a name or an integer for an index (a name, if dim is symbolic)", value)
    if not str(value):
        raise InvalidValueError("expected a name for the index, got an empty string")
    return str(value)


def check_indices(indices: Iterable[object], with_variance: bool = False) -> None:
    """Refuse anything but indices, and plain ones where variance matters."""
    for index in indices:
        if not isinstance(index, Index) or (with_variance and index.covariant is None):
            wanted = "a varidx" if with_variance else "an idx or a varidx"
            raise wrong_type(wanted, index)


def read_index(value: object, dimension: Any) -> Index:
    """Read an index of this dimension, or an integer as a plain one."""
    if not isinstance(value, Index):
        return Index(read_position(value, dimension), dimension)
    if value.dimension != dimension:
        raise wrong_value(f"an index of dimension {dimension}", value.dimension)
    return value
