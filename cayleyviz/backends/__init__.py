"""What the library asks of a backend, over ``clifford`` or ``galgebra``.

`numeric` and `symbolic` answer it, and each is imported on first use.
"""

import math
from collections.abc import Callable, Sequence
from functools import lru_cache
from importlib import import_module
from typing import Any, Protocol, TypeAlias, cast

import numpy as np

from cayleyviz.errors import wrong_value
from cayleyviz.kernels.recording import Steps
from cayleyviz.scalars.protocol import Array, Bindings, Coefficient, Field

#: Rows of floats, or of SymPy expressions.
Metric: TypeAlias = tuple[tuple[Any, ...], ...]
#: An ascending product of units, as a bit set: 0b101 is e0 e2.
Blade: TypeAlias = int
Terms: TypeAlias = dict[Blade, Any]
#: The product of two blades. In an oblique metric the left one is always a single unit.
Product: TypeAlias = Callable[[Blade, Blade], Terms]
BACKENDS = ("numeric", "symbolic")


def units_of(blade: Blade) -> tuple[int, ...]:
    """List the units of a blade in ascending order."""
    return tuple(i for i in range(blade.bit_length()) if blade >> i & 1)


def blade_of(units: Sequence[int]) -> Blade:
    """Pack distinct units into a blade."""
    return sum(1 << int(i) for i in units)


def is_diagonal(metric: Metric) -> bool:
    """Tell whether every entry off the diagonal is zero."""
    return all(entry == 0 for i, row in enumerate(metric) for j, entry in enumerate(row) if i != j)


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
        """Ready a formula. Its inputs are off by `slack`; the last `width` are a point."""

    def real(self, value: object) -> Any:
        """Like `coerce`, for one finite real number, or an expression that may be one."""

    def bind(self, value: object) -> tuple[Any, Bindings]:
        """Like `coerce`, but let a symbol stand for an array if coefficients cannot be arrays."""

    def track(self, value: Coefficient) -> Coefficient:
        """Make a coefficient carry a bound on its rounding error through arithmetic."""

    def settle(self, value: Coefficient) -> Any:
        """Tidy a value, tracked or not, giving exactly zero if it cannot be told from zero."""

    def sign(self, value: Coefficient) -> int | None:
        """Return -1, 0 or 1; None if the value has no one sign."""

    def call(self, function: str, *arguments: Coefficient) -> Coefficient:
        """Apply a function by SymPy's name for it, or ``root``: the simpler square root."""


@lru_cache(maxsize=256)
def unit_lengths(metric: Metric) -> list[float]:
    """Find lengths that follow a rescaling of any unit, with |B[i, j]| at most their product."""
    if is_diagonal(metric):
        return [math.sqrt(abs(row[i])) for i, row in enumerate(metric)]
    entries, identity = np.abs(metric), np.eye(len(metric))
    i, j = np.nonzero(entries)
    # A least-squares fit of the logarithms removes the scaling, and Ruiz's iteration the excess.
    lengths = np.exp(np.linalg.lstsq(identity[i] + identity[j], np.log(entries[i, j]), None)[0])
    for _ in range(40):
        excess = (entries / lengths / lengths[:, None]).max(axis=1)
        lengths *= np.sqrt(np.where(excess, excess, 1))
    return [float(length) for length in lengths * entries.any(axis=1)]


def get_backend(name: object) -> Backend:
    """Return the backend of that name."""
    if not isinstance(name, str) or name not in BACKENDS:
        raise wrong_value(f"a backend ({', '.join(BACKENDS)})", name)
    return cast(Backend, import_module(f"cayleyviz.backends.{name}").BACKEND)
