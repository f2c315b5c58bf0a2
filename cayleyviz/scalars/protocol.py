"""The types of scalars, and what the library asks of a kind of coefficient."""

from collections.abc import Mapping
from typing import TYPE_CHECKING, Any, Protocol, TypeAlias

from numpy.typing import NDArray

if TYPE_CHECKING:
    from sympy import Expr
else:

    class Expr:
        """Stands for ``sympy.Expr`` in annotations, so that they need not import SymPy."""


Array: TypeAlias = NDArray[Any]
#: One real number, as users give and get it: a float, or on the symbolic backend an expression.
Real: TypeAlias = float | Expr
#: Any scalar that users give and get.
Scalar: TypeAlias = float | complex | Array | Expr
#: The arrays that symbols stand for, in a symbolic array of maps.
Bindings: TypeAlias = Mapping[Expr, Array]


class Coefficient(Protocol):
    """A scalar as formulas see it: whatever its backend, it has these operations and no others."""

    def __neg__(self) -> Any: ...
    def __add__(self, other: Any, /) -> Any: ...
    def __sub__(self, other: Any, /) -> Any: ...
    def __mul__(self, other: Any, /) -> Any: ...
    def __truediv__(self, other: Any, /) -> Any: ...
    def __radd__(self, other: Any, /) -> Any: ...
    def __rsub__(self, other: Any, /) -> Any: ...
    def __rmul__(self, other: Any, /) -> Any: ...
    def __rtruediv__(self, other: Any, /) -> Any: ...


class Field(Protocol):
    """A kind of coefficient. Only the field itself knows their type."""

    name: str
    #: True if arithmetic never rounds.
    exact: bool

    def __hash__(self) -> int: ...

    def coerce(self, value: object) -> Any:
        """Convert a user's scalar to a coefficient, or raise."""

    def export(self, value: Coefficient) -> Any:
        """Convert a coefficient to the scalar that a user gets."""

    def is_zero(self, value: Coefficient) -> bool:
        """Tell whether a coefficient is zero, with no tolerance."""

    def tidy(self, value: Coefficient) -> Any:
        """Bring the result of arithmetic to the form in which it is stored."""


def normal_form(field: Field, value: object) -> Any:
    """Give a user's scalar back as the field would show it after arithmetic."""
    return field.export(field.tidy(field.coerce(value)))
