"""Compare what the two backends compute."""

from __future__ import annotations

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import ArrayLike

from cayleyviz.backends.registry import NUMERIC, SYMBOLIC
from cayleyviz.checks.pairing import Mismatch, Pair, Where, pairs
from cayleyviz.errors import InvalidValueError, NoInverseError, wrong_type
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.points import as_rows
from cayleyviz.sampling.tracing import read_tolerance
from cayleyviz.scalars.floats import numeric_array
from cayleyviz.scalars.protocol import Array
from cayleyviz.storage import PlainFields

TOLERANCE = 1e-10
#: Takes the name of a backend, and gives a result.
Computation: TypeAlias = Callable[[str], Any]

# What a `Comparison` shows for each backend if only one of them came to an end.
_A_POLE = "a pole"
_A_VALUE = "a value"


class _Word(tuple[Any, ...]):
    """A coefficient's key in `Comparison.where`, by the name that release 0.1's pickles use."""


@dataclass(frozen=True)
class Comparison(PlainFields):
    """What `compare_backends` found. It is true if the backends agree, and prints as a sentence.

    Attributes
    ----------
    ok : bool
        Whether `deviation` is within the tolerance.
    compared : int
        How many values, or points of a map, were compared.
    poles : int
        How many of those are finite on neither backend.
    deviation : float
        The largest relative difference. It is infinite if only one backend has a finite value, or
        if the results differ in their form.
    where : tuple
        The indices and keys that lead to that difference.
    numeric, symbolic
        What each backend has there.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> result = cv.compare_backends(lambda name: {"x": [1, 2 if name == "numeric" else 4]})
    >>> result.ok, result.where, result.numeric, result.symbolic, result.deviation
    (False, ('x', 1), 2.0, 4.0, 0.5)
    """

    ok: bool
    compared: int
    poles: int
    deviation: float
    where: Where
    numeric: Any
    symbolic: Any

    def __bool__(self) -> bool:
        """Tell whether the backends agree."""
        return self.ok

    def __str__(self) -> str:
        """Say what was found, and give a hint if rounding may be the cause of a difference."""
        counts = f"{self.compared} compared, {self.poles} on poles"
        worst = f"{list(self.where)} (numeric {self.numeric}, symbolic {self.symbolic})"
        text = f"{counts}, largest deviation {self.deviation:.1e} at {worst}"
        if self.compared == self.poles:
            text += "; nothing else was compared"
        if self.ok:
            return f"the backends agree: {text}"
        return f"the backends DISAGREE: {text}{self._hint()}"

    def _hint(self) -> str:
        """The numeric backend takes ``math.pi`` for π, and the symbolic one for a decimal."""
        cause = "; if that comes of rounding, as math.pi is not exactly π,"
        if _A_POLE in (self.numeric, self.symbolic):
            return f"{cause} pass exact values such as sympy.pi"
        with suppress(TypeError, ValueError):  # they need not be numbers
            if np.abs(np.subtract(self.numeric, self.symbolic)).max() <= TOLERANCE:
                return f"{cause} and the result should be zero, pass scale=1"
        return ""


def compare_backends(
    subject: Computation | Moebius,
    points: ArrayLike | None = None,
    *,
    rtol: float = TOLERANCE,
    scale: float | None = None,
) -> Comparison:
    """Run a computation on the numeric and the symbolic backend, and say where they differ most.

    Parameters
    ----------
    subject : callable or Moebius
        A function of a backend's name. It returns numbers, arrays, strings or this library's
        objects, alone or in lists and dictionaries. If it ends on this library's own
        ``ZeroDivisionError``, that counts as one pole. With `points`, it returns a map to apply to
        them, or is itself a `Moebius`.
    points : array of shape (..., 2), optional
        Where to compare the map.
    rtol : float
        The largest relative deviation that counts as agreement.
    scale : float, optional
        Values below this are measured against it instead. By default it is 1, or the largest
        symbolic value or point if that is less. So pass ``scale=1`` for a result that should be
        zero throughout.

    Returns
    -------
    Comparison
        It is true if the backends agree. A difference raises nothing.

    Raises
    ------
    TypeError
        If `subject` is a map without `points`, or cannot be called; or if its result holds
        something that cannot be compared, such as a free symbol.
    ValueError
        If the result is empty, `points` has another shape, or `rtol` or `scale` is not positive.

    Examples
    --------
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
    """
    rtol = read_tolerance(rtol)
    if scale is not None:
        scale = read_tolerance(scale)
    if not callable(subject) or (isinstance(subject, Moebius) and points is None):
        raise wrong_type("a function of a backend name, or a map and points", subject)
    compute = subject.to if isinstance(subject, Moebius) else subject
    if points is None:
        return _compare_results(compute, rtol, scale)
    return _compare_maps(compute, as_rows(points), rtol, scale)


def compare_rows(numeric: Array, symbolic: Array, rtol: float, scale: float | Array) -> Comparison:
    """Compare vectors along the last axis. A pole on one side must be a pole on the other."""
    if numeric.size == 0:
        raise InvalidValueError("expected something to compare, got an empty array")
    x_is_finite, y_is_finite = np.isfinite(numeric), np.isfinite(symbolic)
    x = np.where(x_is_finite, numeric, 0.0)
    y = np.where(y_is_finite, symbolic, 0.0)
    difference = np.where(x_is_finite == y_is_finite, abs(x - y), np.inf).max(axis=-1)
    size = np.maximum(abs(x), abs(y)).max(axis=-1, initial=math.ulp(0))  # never zero
    deviation = difference / np.fmax(size, scale)
    is_pole = (~x_is_finite & ~y_is_finite).any(axis=-1)

    where = _position(np.argmax(deviation), deviation.shape)
    largest = float(deviation[where])
    return Comparison(
        ok=largest <= rtol,
        compared=deviation.size,
        poles=int(is_pole.sum()),
        deviation=largest,
        where=where,
        numeric=numeric[where].tolist(),
        symbolic=symbolic[where].tolist(),
    )


def _compare_maps(make: Computation, points: Array, rtol: float, scale: float | None) -> Comparison:
    numeric = _images(make(NUMERIC), points)
    symbolic = _images(make(SYMBOLIC), points)
    if numeric.shape != symbolic.shape:
        return _mismatch((), f"shape {numeric.shape}", f"shape {symbolic.shape}")
    if scale is None:
        scale = _default_scale([symbolic, points])
    return compare_rows(numeric, symbolic, rtol, scale)


def _images(g: object, points: Array) -> Array:
    """Apply a map, and give a vector for each point even if the map gives a number."""
    if not callable(g):
        raise wrong_type("a map to apply to the points", g)
    images = numeric_array(g(points))
    return images[..., None] if images.shape == points.shape[:-1] else images


def _compare_results(compute: Computation, rtol: float, scale: float | None) -> Comparison:
    results = {}
    for backend in (NUMERIC, SYMBOLIC):
        with suppress(NoInverseError):
            results[backend] = compute(backend)
    if not results:
        return Comparison(
            ok=True, compared=1, poles=1, deviation=0.0, where=(), numeric=np.nan, symbolic=np.nan
        )
    if NUMERIC not in results:
        return _mismatch((), _A_POLE, _A_VALUE)
    if SYMBOLIC not in results:
        return _mismatch((), _A_VALUE, _A_POLE)

    try:
        paired = list(pairs(results[NUMERIC], results[SYMBOLIC], (), rtol))
    except Mismatch as mismatch:
        return _mismatch(mismatch.where, mismatch.numeric, mismatch.symbolic)
    if not paired:
        raise InvalidValueError("expected something to compare, got an empty result")
    return _compare_pairs(paired, rtol, scale)


def _compare_pairs(paired: list[Pair], rtol: float, scale: float | None) -> Comparison:
    """Compare all the numbers as one column, and trace the worst of them back to its pair."""
    numeric = np.concatenate([pair.numeric.ravel() for pair in paired])
    symbolic = np.concatenate([pair.symbolic.ravel() for pair in paired])
    found = compare_rows(numeric[:, None], symbolic[:, None], rtol, _floors(paired, scale))

    (row,) = found.where
    for pair in paired:
        if row < pair.numeric.size:
            break
        row -= pair.numeric.size
    where = (*pair.where, *_position(row, pair.numeric.shape))
    return replace(found, where=where, numeric=found.numeric[0], symbolic=found.symbolic[0])


def _floors(paired: list[Pair], scale: float | None) -> Array:
    """Give each number the size that it is measured against if it is smaller."""
    if scale is None:
        weighted = np.concatenate([pair.symbolic.ravel() * pair.weight for pair in paired])
        of_the_whole = _default_scale([weighted])
    else:
        of_the_whole = scale
    floors = []
    for pair in paired:
        if pair.floor is None:
            floor: Any = of_the_whole / pair.weight
        else:
            floor = np.maximum(pair.floor, 0 if scale is None else scale)
        floors.append(np.full(pair.numeric.shape, floor).ravel())
    return np.concatenate(floors)


def _default_scale(arrays: list[Array]) -> float:
    """Take 1, or the largest finite entry if that is less but not zero."""
    largest = max(float(abs(array[np.isfinite(array)]).max(initial=0)) for array in arrays)
    return largest if 0 < largest < 1 else 1.0


def _mismatch(where: Where, numeric: object, symbolic: object) -> Comparison:
    """Report results that differ in more than numbers."""
    return Comparison(
        ok=False,
        compared=0,
        poles=0,
        deviation=np.inf,
        where=where,
        numeric=numeric,
        symbolic=symbolic,
    )


def _position(flat_index: Any, shape: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(int(index) for index in np.unravel_index(flat_index, shape))
