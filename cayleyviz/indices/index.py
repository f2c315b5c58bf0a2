"""Indices of families of units."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, Any, Generic, overload

from cayleyviz.algebra import metric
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
    """An index, made by `idx` or `varidx`. ``mu == 0`` is a substitution for ``subs``.

    Its `value` is a name if it is free, and an integer if it picks one unit. Its `dimension` is an
    integer or a SymPy expression. `covariant` is None for a plain `idx`.
    """

    value: Value
    dimension: Any
    covariant: bool | None = None

    @property
    def raised(self) -> bool:
        """Whether the index prints as an upper one."""
        return self.covariant is False

    def toggle_variance(self) -> Index[Value]:
        """Return the same index with the opposite variance."""
        if self.covariant is None:
            raise InvalidTypeError(f"expected a varidx, got the plain index {self.value}")
        return replace(self, covariant=not self.covariant)

    def __eq__(self, other: object) -> Any:
        return Substitution(self, other)

    def __hash__(self) -> int:
        return hash((self.value, self.dimension, self.covariant))

    def __getstate__(self) -> State:
        return super().__getstate__() | {"dimension": dump_scalar(self.dimension)}

    def __setstate__(self, state: State) -> None:
        super().__setstate__(state | {"dimension": load_scalar(state["dimension"])})

    def __repr__(self) -> str:
        return f"{'~' if self.raised else '.'}{self.value}"


@overload
def idx(value: int, dim: int) -> Index[int]: ...
@overload
def idx(value: str | Expr, dim: int) -> Index[str]: ...
def idx(value: Any, dim: int) -> Index:
    """An index with no variance, from a name, a SymPy symbol or an integer.

    >>> idx("i", 3)
    .i
    """
    if is_expression(dim) and dim.free_symbols:
        raise wrong_type("the dimension as an integer (only a varidx's can be symbolic)", dim)
    return _index(value, metric.read_dimension(dim))


def read_any_dimension(dim: Any) -> Any:
    """Read an integer, or an expression with symbols."""
    return dim.expand() if is_expression(dim) and dim.free_symbols else metric.read_dimension(dim)


def _index(value: Any, dim: Any) -> Index:
    if is_integer(value) and isinstance(dim, int):
        return Index(read_position(value, dim), dim)
    if not (isinstance(value, str) or (is_expression(value) and value.is_Symbol)):
        raise wrong_type("a name or an integer for an index (a name, if dim is symbolic)", value)
    if not str(value):
        raise InvalidValueError("expected a name for the index, got an empty string")
    return Index(str(value), dim)


@overload
def varidx(value: int, dim: int, covariant: bool = False) -> Index[int]: ...
@overload
def varidx(value: str | Expr, dim: int | Expr, covariant: bool = False) -> Index[str]: ...
def varidx(value: Any, dim: Any, covariant: bool = False) -> Index:
    """An index with a variance: upper unless `covariant`. Its dimension may hold symbols.

    >>> mu = varidx("mu", 4)
    >>> mu, mu.toggle_variance()
    (~mu, .mu)
    """
    return replace(_index(value, read_any_dimension(dim)), covariant=bool(covariant))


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
