"""Formulas: plain arithmetic that is recorded once, and then run on either backend.

>>> import cayleyviz as cv
>>> from cayleyviz.algebra.multivector import element
>>> @formula
... def square(x):
...     return x * x
>>> e0, e1 = cv.Plane("hyperbolic").units
>>> square(element(2 * e0 + 3 * e1)).terms
{0: 5.0, 3: 0.0}

A formula takes and gives coefficients, tuples of them, and records. It may branch on the form of a
record, such as the blades of an element, but not on a value.
"""

import inspect
import operator
from collections.abc import Callable
from dataclasses import dataclass
from functools import wraps
from itertools import islice
from typing import Any, Generic, NamedTuple, ParamSpec, TypeVar, cast

from cayleyviz.kernels.records import Record
from cayleyviz.scalars import tolerances
from cayleyviz.scalars.floats import FLOATS
from cayleyviz.scalars.protocol import Array, Bindings

P = ParamSpec("P")
R = TypeVar("R")

_MAX_FORMS = 256  # that one formula keeps recorded


class _Parts(NamedTuple):
    """A record, a tuple or a scalar: its values, and how to build its like from other values."""

    build: Callable[[Any], Any]
    values: tuple[Any, ...]


def _taken_apart(x: Any) -> _Parts:
    if isinstance(x, Record):
        return _Parts(x.form, x.values)
    if isinstance(x, tuple | list):
        return _Parts(tuple, tuple(x))
    return _Parts(operator.itemgetter(0), (x,))


class _Recording(NamedTuple):
    """A formula for arguments of certain forms: a backend's `Runnable`, and the result's form."""

    run: Any
    build: Callable[[Any], Any]


class Formula(Generic[P, R]):
    """A function whose first argument is a record, which tells the backend."""

    def __init__(self, function: Callable[P, R], slack: float, at_point: bool) -> None:
        #: The arithmetic itself, for use inside other formulas.
        self.function = function
        self._slack = slack
        self._at_point = at_point
        self._recordings: dict[tuple[Any, ...], _Recording] = {}

    def __call__(self, *arguments: P.args, **keywords: P.kwargs) -> R:
        recording, values = self._lookup(arguments, keywords)
        result: R = recording.build(recording.run(values))
        return result

    def over(self, points: Array, *arguments: Any, arrays: Bindings | None = None) -> Array:
        """Run with each row of an array as the last argument, and give rows of results."""
        width = points.shape[-1]
        any_point = (0.0,) * width
        recording, values = self._lookup((*arguments, any_point), {})
        return cast(Array, recording.run.over(points, values[:-width], arrays or {}))

    def vanishes(self, *arguments: P.args, **keywords: P.kwargs) -> bool:
        """Tell whether every result is zero."""
        recording, values = self._lookup(arguments, keywords)
        return all(map(is_zero, recording.run(values)))

    def _lookup(
        self, arguments: tuple[Any, ...], keywords: dict[str, Any]
    ) -> tuple[_Recording, tuple[Any, ...]]:
        """Find the recording for the forms of some arguments, and line up all their values."""
        if keywords:
            arguments = self._by_position(arguments, keywords)
        forms: tuple[Any, ...] = ()
        values: tuple[Any, ...] = ()
        for argument in arguments:
            if isinstance(argument, Record):
                forms += (argument.form,)
                values += argument.values
            elif isinstance(argument, (tuple, list)):
                forms += (len(argument),)
                values += tuple(argument)
            else:
                forms += (None,)
                values += (argument,)

        recording = self._recordings.get(forms)
        if recording is None:
            if len(self._recordings) > _MAX_FORMS:
                self._recordings.clear()
            recording = self._recordings[forms] = self._record(arguments)
        return recording, values

    def _by_position(self, arguments: tuple[Any, ...], keywords: dict[str, Any]) -> tuple[Any, ...]:
        bound = inspect.signature(self.function).bind(*arguments, **keywords)
        bound.apply_defaults()
        if bound.kwargs:
            raise TypeError(f"a formula has no keyword-only parameters, got {list(bound.kwargs)}")
        return bound.args

    def _record(self, arguments: tuple[Any, ...]) -> _Recording:
        function: Callable[..., R] = self.function
        parts = [_taken_apart(argument) for argument in arguments]
        outcomes = []

        def of_values(*values: Any) -> tuple[Any, ...]:
            supply = iter(values)
            rebuilt = [part.build(tuple(islice(supply, len(part.values)))) for part in parts]
            outcomes.append(_taken_apart(function(*rebuilt)))
            return outcomes[0].values

        arity = sum(len(part.values) for part in parts)
        width = len(parts[-1].values) if self._at_point else 0
        run = arguments[0].algebra.backend.prepare(of_values, arity, self._slack, width)
        return _Recording(run, outcomes[0].build)


@dataclass(frozen=True)
class Kind:
    """A decorator of formulas, which says how far their inputs are taken to be off."""

    slack: float
    at_point: bool = False

    def __call__(self, function: Callable[P, R]) -> Formula[P, R]:
        return Formula(function, self.slack, self.at_point)


#: Gives values to store. One that cannot be told from zero becomes zero, here and below.
formula = Kind(tolerances.INPUT_ERROR)
#: Tells how figures lie to each other.
figure_formula = Kind(tolerances.FIGURE_ERROR)
#: Gives values that vanish if two things are the same.
equality_formula = Kind(tolerances.EQUALITY_ERROR)
#: Takes a point as its last argument. Its values stay as computed, and are all NaN at a pole.
point_formula = Kind(tolerances.INPUT_ERROR, at_point=True)
#: A formula's results are settled, so on either backend this plain test tells which are zero.
is_zero = FLOATS.is_zero


def stands_in_for(textbook: Callable[..., R]) -> Callable[[Callable[P, R]], Callable[P, R]]:
    """Decorate a second form of a function, which only the numeric backend is to use."""

    def decorate(second_form: Callable[P, R]) -> Callable[P, R]:
        @wraps(second_form)
        def either(first: Record, *others: Any) -> Any:
            form: Callable[..., R] = textbook if first.algebra.scalars.exact else second_form
            return form(first, *others)

        return cast(Callable[P, R], either)

    return decorate
