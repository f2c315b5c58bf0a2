"""Records: the things that formulas take and give, each seen as a form and a row of values."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any, TypeVar, cast

SomeRecord = TypeVar("SomeRecord", bound="Record")


class Record:
    """Base of an algebra, an element, a matrix and a cycle's equation.

    A formula is recorded once for each form, and then runs on the values alone. A subclass supplies
    the three attributes below, as fields or as properties.
    """

    __slots__ = ()

    if TYPE_CHECKING:  # a property here would stand in the way of a subclass's field

        @property
        def algebra(self) -> Any:
            """The algebra that the record belongs to, which tells the backend."""

        @property
        def values(self) -> tuple[Any, ...]:
            """Its coefficients."""

        @property
        def form(self) -> Callable[[Any], Any]:
            """Builds a like record from other values. Like records share one such function."""


def with_each(record: SomeRecord, function: Callable[[Any], Any]) -> SomeRecord:
    """Apply a function to every value of a record."""
    values = tuple(map(function, record.values))
    return cast(SomeRecord, record.form(values))
