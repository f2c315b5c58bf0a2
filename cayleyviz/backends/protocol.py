"""What the rest of the library asks of a backend."""

from collections.abc import Callable, Mapping, Sequence
from typing import Any, Protocol, TypeAlias

from numpy.typing import NDArray

from cayleyviz.scalars.rounding import Result

Array: TypeAlias = NDArray[Any]
#: A coefficient: a float, a complex number or an array of them, or a SymPy expression.
Scalar: TypeAlias = Any
Metric: TypeAlias = tuple[tuple[Scalar, ...], ...]
#: An ascending product of units, as a bit set: 0b101 is e0 e2.
Blade: TypeAlias = int
Terms: TypeAlias = dict[Blade, Scalar]
#: The product of two blades. In an oblique metric the left one is always a single unit.
BladeProduct: TypeAlias = Callable[[Blade, Blade], Terms]
#: Maps scalars to scalars by arithmetic that either backend can do.
Formula: TypeAlias = Callable[..., Sequence[Scalar]]
#: The arrays that placeholder symbols stand for.
Bindings: TypeAlias = Mapping[Any, Array]


def units_of(blade: Blade) -> tuple[int, ...]:
    """List the units of a blade in ascending order."""
    return tuple(i for i in range(blade.bit_length()) if blade >> i & 1)


def blade_of(units: Sequence[int]) -> Blade:
    """Pack distinct units into a blade."""
    return sum(1 << int(i) for i in units)


def is_diagonal(metric: Metric) -> bool:
    """Tell whether every entry off the diagonal is zero."""
    return all(entry == 0 for i, row in enumerate(metric) for j, entry in enumerate(row) if i != j)


class Scalars(Protocol):
    """The coefficients of an algebra."""

    name: str
    #: True if arithmetic never rounds.
    exact: bool

    def __hash__(self) -> int: ...

    def coerce(self, value: object) -> Scalar:
        """Convert a user's value to a coefficient, or raise."""

    def is_zero(self, value: Scalar) -> bool:
        """Tell whether a coefficient is zero, with no tolerance."""

    def tidy(self, value: Scalar) -> Scalar:
        """Bring the result of arithmetic, tracked or not, to the form that users see."""


class Runnable(Protocol):
    """A formula that a backend has made ready to run."""

    def __call__(self, values: Sequence[Scalar]) -> tuple[Scalar, ...]:
        """Run on the backend's own scalars. A division by zero raises, or gives NaN."""

    def over(self, points: Array, values: Sequence[Scalar], bindings: Bindings) -> Array:
        """Run on the values followed by each row of an array, and give rows of numbers."""


class Backend(Scalars, Protocol):
    """Coefficients, and the products of units from one wrapped package."""

    def products(self, metric: Metric) -> BladeProduct:
        """Return the package's multiplication for a symmetric metric."""

    def track(self, value: Scalar) -> Scalar:
        """Make a coefficient carry a bound on its rounding error through arithmetic."""

    def settle(self, value: Scalar) -> Scalar:
        """Tidy a tracked value, giving exactly zero if it cannot be told from zero."""

    def call(self, function: str, *arguments: Scalar) -> Scalar:
        """Apply sqrt, exp, log, cos, sin, cosh, sinh or atan2.

        There is also ``root``: whichever square root is simpler to write. An exact backend has
        ``normaliser``: the factor that gives the simplest multiple of its arguments.
        """

    def sign(self, value: Scalar) -> int | None:
        """Return -1, 0 or 1, for a value, tracked or not; None if it has no one sign."""

    def bind(self, value: object) -> tuple[Scalar, Bindings]:
        """Like `coerce`, but let a placeholder stand for an array if the backend needs one."""

    def prepare(self, formula: Formula, arity: int, width: int, result: Result) -> Runnable:
        """Make a formula of `arity` scalars ready to run. The last `width` are its point."""
