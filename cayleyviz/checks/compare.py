"""Compare what the two backends compute."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cayleyviz.algebra.multivector import Multivector
from cayleyviz.backends import BACKENDS
from cayleyviz.backends.protocol import Array
from cayleyviz.backends.scalars import is_sympy_matrix, numeric_array
from cayleyviz.errors import InvalidTypeError, InvalidValueError, describe
from cayleyviz.geometry.cycle import Cycle
from cayleyviz.geometry.inputs import read_plane_points
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.tracing import read_tolerance

TOLERANCE = 1e-10


@dataclass(frozen=True)
class Comparison:
    """What `compare_backends` found. It is true if the backends agree.

    Attributes
    ----------
    ok
        Whether `deviation` is within the tolerance.
    compared
        How many values, or points of a map, were compared.
    poles
        How many of them have no finite value on either backend.
    deviation
        The largest relative difference; infinite if only one backend has a finite value.
    where
        The indices and keys that lead to that value.
    numeric, symbolic
        What each backend has there.
    """

    ok: bool
    compared: int
    poles: int
    deviation: float
    where: tuple[Any, ...]
    numeric: Any
    symbolic: Any

    def __bool__(self) -> bool:
        return self.ok

    def __str__(self) -> str:
        return (
            f"the backends {'agree' if self.ok else 'DISAGREE'}: {self.compared} compared, "
            f"{self.poles} on poles, largest deviation {self.deviation:.1e} at {list(self.where)} "
            f"(numeric {self.numeric}, symbolic {self.symbolic})"
        )


def compare_backends(
    subject: Callable[[str], Any] | Moebius,
    points: Any = None,
    *,
    rtol: float = TOLERANCE,
    scale: float | None = None,
) -> Comparison:
    """Run a computation on both backends, and say where they differ most.

    >>> import cayleyviz as cv
    >>> def inverse(backend):
    ...     e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[1, 2], [0, 3]], backend=backend)
    ...     return (2 + e0 + e0 * e1) ** -1
    >>> cv.compare_backends(inverse).ok
    True
    >>> inversion = cv.Plane("elliptic").sl2([[0, -1], [1, 0]])
    >>> result = cv.compare_backends(inversion, [[1, 2], [0, 0]])
    >>> result.ok, result.compared, result.poles
    (True, 2, 1)

    Parameters
    ----------
    subject
        A function of a backend's name. It returns numbers, arrays, multivectors or cycles, alone
        or in lists and dictionaries; a ``ZeroDivisionError`` counts as a pole. With `points`,
        it returns a map, or is itself a `Moebius`.
    points
        An ``(..., 2)`` array to apply the map to.
    rtol
        The largest relative deviation that counts as agreement.
    scale
        Smaller values are measured against this size instead of their own. By default it is 1,
        or the largest symbolic value if that is less.
    """
    rtol = read_tolerance(rtol)
    scale = None if scale is None else read_tolerance(scale)
    if not callable(subject) or (isinstance(subject, Moebius) and points is None):
        raise InvalidTypeError(
            f"expected a function of a backend name, or a map and points, got {describe(subject)}"
        )
    if points is not None:
        make = subject.to if isinstance(subject, Moebius) else subject
        first, second = (make(backend)(read_plane_points(points)) for backend in BACKENDS)
        return compare_rows(first, second, rtol, scale)

    results = [dict(_leaves(_outcome(subject, backend), ())) for backend in BACKENDS]
    paths = list(results[0] | results[1])
    if not paths:
        raise InvalidValueError("expected something to compare, got an empty result")
    starts, columns = [0], []
    for path in paths:
        # A multivector leaves out its zeros. Anything else that is missing is a disagreement.
        is_term = bool(path) and isinstance(path[-1], _Word)
        pair = [result.get(path, np.array(0.0 if is_term else np.nan)) for result in results]
        if not is_term and any(path not in result for result in results):
            return Comparison(False, 0, 0, np.inf, path, *(x.tolist() for x in pair))
        if not is_term and pair[0].shape != pair[1].shape:
            return Comparison(False, 0, 0, np.inf, path, *(f"shape {x.shape}" for x in pair))
        columns.append(np.broadcast_arrays(*pair))
        starts.append(starts[-1] + columns[-1][0].size)
    first, second = (np.concatenate([c[k].ravel() for c in columns])[:, None] for k in (0, 1))
    found = compare_rows(first, second, rtol, scale)
    leaf = int(np.searchsorted(starts, found.where[0], side="right")) - 1
    inside = np.unravel_index(found.where[0] - starts[leaf], columns[leaf][0].shape)
    where = (*paths[leaf], *map(int, inside))
    return replace(found, where=where, numeric=found.numeric[0], symbolic=found.symbolic[0])


def compare_rows(numeric: Array, symbolic: Array, rtol: float, scale: float | None) -> Comparison:
    """Compare vectors along the last axis. A pole on one side must be a pole on the other."""
    if not numeric.size:
        raise InvalidValueError("expected something to compare, got an empty array")
    on_pole = [~np.isfinite(side).all(axis=-1) for side in (numeric, symbolic)]
    if scale is None:
        scale = min(1.0, float(abs(symbolic[np.isfinite(symbolic)]).max(initial=0))) or 1.0
    with np.errstate(invalid="ignore"):
        size = np.maximum(abs(numeric), abs(symbolic)).max(axis=-1, initial=scale)
        deviation = abs(numeric - symbolic).max(axis=-1) / size
    both = on_pole[0] & on_pole[1]
    deviation = np.where(both, 0, np.where(on_pole[0] | on_pole[1], np.inf, deviation))
    where = tuple(map(int, np.unravel_index(np.argmax(deviation), deviation.shape)))
    largest = float(deviation[where])
    values = (side[where].tolist() for side in (numeric, symbolic))
    return Comparison(largest <= rtol, deviation.size, int(both.sum()), largest, where, *values)


class _Word(tuple[Any, ...]):
    """The key of a multivector's coefficient, as opposed to a user's own key."""


def _outcome(function: Callable[[str], Any], backend: str) -> Any:
    try:
        return function(backend)
    except ZeroDivisionError:
        return np.nan


def _leaves(value: Any, path: tuple[Any, ...]) -> Iterator[tuple[tuple[Any, ...], Array]]:
    """Yield each array of numbers in a result, with the way to it."""
    if isinstance(value, Multivector):
        value = {_Word(word): x for word, x in ({(): 0} | value.coefficients()).items()}
    elif isinstance(value, Cycle):
        value = value.coefficients
    elif is_sympy_matrix(value):
        value = numeric_array(value.tolist())
    if isinstance(value, Mapping | list | tuple):
        for key, item in value.items() if isinstance(value, Mapping) else enumerate(value):
            yield from _leaves(item, (*path, key))
    else:
        array = numeric_array(value)
        yield path, array.astype(complex if array.dtype.kind == "c" else float)
