"""What the library asks of a backend."""

from collections.abc import Callable, Sequence
from typing import Any, Protocol, TypeAlias

from cayleyviz.backends.blades import Blade, Terms
from cayleyviz.backends.metrics import Metric
from cayleyviz.kernels.recording import Steps
from cayleyviz.scalars.protocol import Array, Bindings, Coefficient, Field

#: The product of two blades. In an oblique metric the left one is always a single unit.
Product: TypeAlias = Callable[[Blade, Blade], Terms]


class Runnable(Protocol):
    """A formula that a backend has made ready to run."""

    def __call__(self, values: Sequence[Any]) -> Sequence[Any]:
        """Run on the backend's own coefficients. A division by zero raises, or gives NaN."""

    def over(self, points: Array, values: Sequence[Any], arrays: Bindings) -> Array:
        """Run on the values followed by each row of an array, and give rows of numbers."""


class Backend(Field, Protocol):
    """A field of coefficients, and the products of units from one wrapped package."""

    def products(self, metric: Metric) -> Product:
        """Return the package's multiplication for a symmetric metric."""

    def prepare(self, formula: Steps, arity: int, slack: float, width: int) -> Runnable:
        """Make a formula of `arity` inputs ready to run.

        Each input may be off by the fraction `slack`. The last `width` of them are a point.
        """

    def real(self, value: object) -> Any:
        """Convert one finite real number, or an expression that may be one, or raise."""

    def bind(self, value: object) -> tuple[Any, Bindings]:
        """Convert a scalar. If coefficients cannot be arrays, give a symbol that stands for it."""

    def track(self, value: Coefficient) -> Coefficient:
        """Make a coefficient carry a bound on its rounding error through arithmetic."""

    def settle(self, value: Coefficient) -> Any:
        """Tidy a value, tracked or not, giving exactly zero if it cannot be told from zero."""

    def sign(self, value: Coefficient) -> int | None:
        """Return -1, 0 or 1; None if the value has no one sign."""

    def call(self, function: str, *arguments: Coefficient) -> Coefficient:
        """Apply a function by SymPy's name for it, or ``root``: the simpler square root."""


class Converter(Protocol):
    """What a backend's module has for its package's own values, which are called *native*.

    Terms here are coefficients of outer products, with the units numbered from 0.
    """

    def make_algebra(self, metric: Metric, origin: dict[str, Any]) -> Any:
        """Build the package's algebra for a symmetric metric, and keep `origin` in it."""

    def to_native(self, algebra: Any, wedges: Terms, /) -> Any:
        """Build a multivector of such an algebra."""

    def origin_of(self, native: Any) -> dict[str, Any]:
        """Return the `origin` of a multivector's algebra; of a user's own, just ``"metric"``."""

    def from_native(self, native: Any) -> Terms:
        """Read the terms of a multivector."""
