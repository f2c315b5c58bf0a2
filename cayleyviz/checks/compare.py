"""Compare what the two backends compute."""

import math
from collections.abc import Callable
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from cayleyviz.backends.registry import BACKENDS
from cayleyviz.checks.pairing import Mismatch, pairs
from cayleyviz.errors import InvalidValueError, NoInverseError, wrong_type
from cayleyviz.geometry.moebius import Moebius
from cayleyviz.geometry.points import as_rows
from cayleyviz.sampling.tracing import read_tolerance
from cayleyviz.scalars.floats import numeric_array
from cayleyviz.scalars.protocol import Array
from cayleyviz.storage import PlainFields

TOLERANCE = 1e-10
Subject = Callable[[str], Any] | Moebius


class _Word(tuple[Any, ...]):
    """A coefficient's key in `Comparison.where`, by the name that release 0.1's pickles use."""


@dataclass(frozen=True)
class Comparison(PlainFields):
    """What `compare_backends` found. It is true if the backends agree.

    `ok` tells whether `deviation`, the largest relative difference, is within the tolerance. It is
    infinite if only one backend has a finite value. `where` holds the indices and keys that lead to
    it, and `numeric` and `symbolic` are the values there. `compared` counts the values, or the
    points of a map, and `poles` those of them that are finite on neither backend.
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
        counts = f"{self.compared} compared, {self.poles} on poles"
        worst = f"{list(self.where)} (numeric {self.numeric}, symbolic {self.symbolic})"
        text = f"{counts}, largest deviation {self.deviation:.1e} at {worst}"
        text += "; nothing else was compared" if self.compared == self.poles else ""
        return f"the backends {f'agree: {text}' if self.ok else f'DISAGREE: {text}{self._cause()}'}"

    def _cause(self) -> str:
        """The numeric backend takes ``math.pi`` for π, and the symbolic one for a decimal."""
        cause = "; if that comes of rounding, as math.pi is not exactly π,"
        if "a pole" in (self.numeric, self.symbolic):
            return f"{cause} pass exact values such as sympy.pi"
        with suppress(TypeError, ValueError):
            if np.abs(np.subtract(self.numeric, self.symbolic)).max() <= TOLERANCE:
                return f"{cause} and the result should be zero, pass scale=1"
        return ""


def compare_backends(
    subject: Subject, points: Any = None, *, rtol: float = TOLERANCE, scale: float | None = None
) -> Comparison:
    """Run a computation on both backends, and say where they differ most.

    >>> def inverse(backend):
    ...     e0, e1 = cv.clifford_unit(cv.idx("i", 2), [[1, 2], [0, 3]], backend=backend)
    ...     return (2 + e0 + e0 * e1) ** -1
    >>> cv.compare_backends(inverse).ok
    True
    >>> inversion = cv.Plane("elliptic").sl2([[0, -1], [1, 0]])
    >>> result = cv.compare_backends(inversion, [[1, 2], [0, 0]])
    >>> result.ok, result.compared, result.poles
    (True, 2, 1)

    `subject` is a function of a backend's name. It returns numbers, arrays, strings or this
    library's objects, alone or in lists and dictionaries. If it ends on this library's own
    ``ZeroDivisionError``, that counts as one pole. With `points`, an ``(..., 2)`` array, it returns
    a map to apply to them, or is itself a `Moebius`.

    `rtol` is the largest relative deviation that counts as agreement. Values below `scale` are
    measured against it instead. By default it is 1, or the largest symbolic value or point if that
    is less. So pass ``scale=1`` for a result that should be zero throughout.
    """
    rtol = read_tolerance(rtol)
    scale = None if scale is None else read_tolerance(scale)
    if not callable(subject) or (isinstance(subject, Moebius) and points is None):
        raise wrong_type("a function of a backend name, or a map and points", subject)
    if points is not None:
        return _compare_maps(subject, as_rows(points), rtol, scale)
    return _compare_results(subject, rtol, scale)


def _compare_maps(subject: Any, points: Array, rtol: float, scale: float | None) -> Comparison:
    make = subject.to if isinstance(subject, Moebius) else subject
    images = []
    for backend in BACKENDS:
        if not callable(g := make(backend)):
            raise wrong_type("a map to apply to the points", g)
        image = numeric_array(g(points))
        images.append(image[..., None] if image.shape == points.shape[:-1] else image)
    if images[0].shape != images[1].shape:
        return _mismatch((), *(f"shape {image.shape}" for image in images))
    return compare_rows(images[0], images[1], rtol, scale or _default_scale(images[1], points))


def _compare_results(subject: Any, rtol: float, scale: float | None) -> Comparison:
    results = {}
    for backend in BACKENDS:
        with suppress(NoInverseError):
            results[backend] = subject(backend)
    if not results:
        return Comparison(True, 1, 1, 0.0, (), np.nan, np.nan)
    if len(results) == 1:
        return _mismatch((), *("a value" if name in results else "a pole" for name in BACKENDS))
    try:
        leaves = list(pairs(results["numeric"], results["symbolic"], (), rtol))
    except Mismatch as mismatch:
        return _mismatch(*mismatch.args)
    if not leaves:
        raise InvalidValueError("expected something to compare, got an empty result")
    first = np.concatenate([leaf.numeric.ravel() for leaf in leaves])[:, None]
    second = np.concatenate([leaf.symbolic.ravel() for leaf in leaves])[:, None]
    usual = scale or _default_scale(np.concatenate([x.symbolic.ravel() * x.weight for x in leaves]))
    floors = [
        np.full(x.shape, usual / weight if floor is None else np.maximum(floor, scale or 0)).ravel()
        for _, x, _, floor, weight in leaves
    ]
    found = compare_rows(first, second, rtol, np.concatenate(floors))
    starts = np.cumsum([0, *map(len, floors)])
    k = int(np.searchsorted(starts, found.where[0], side="right")) - 1
    inside = np.unravel_index(found.where[0] - starts[k], leaves[k].numeric.shape)
    where = (*leaves[k].path, *map(int, inside))
    return replace(found, where=where, numeric=found.numeric[0], symbolic=found.symbolic[0])


def _mismatch(where: tuple[Any, ...], *values: Any) -> Comparison:
    return Comparison(False, 0, 0, np.inf, where, *values)


def _default_scale(*arrays: Array) -> float:
    return min(1.0, max(float(abs(x[np.isfinite(x)]).max(initial=0)) for x in arrays)) or 1.0


def compare_rows(numeric: Array, symbolic: Array, rtol: float, scale: float | Array) -> Comparison:
    """Compare vectors along the last axis. A pole on one side must be a pole on the other."""
    if not numeric.size:
        raise InvalidValueError("expected something to compare, got an empty array")
    defined, also_defined = np.isfinite(numeric), np.isfinite(symbolic)
    first, second = np.where(defined, numeric, 0.0), np.where(also_defined, symbolic, 0.0)
    size = np.fmax(np.maximum(abs(first), abs(second)).max(axis=-1, initial=math.ulp(0)), scale)
    deviation = np.where(defined == also_defined, abs(first - second), np.inf).max(axis=-1) / size
    both = (~defined & ~also_defined).any(axis=-1)
    where = tuple(map(int, np.unravel_index(np.argmax(deviation), deviation.shape)))
    largest = float(deviation[where])
    values = (side[where].tolist() for side in (numeric, symbolic))
    return Comparison(largest <= rtol, deviation.size, int(both.sum()), largest, where, *values)
