"""Formulas: plain arithmetic over elements, which either backend can run.

>>> import cayleyviz as cv
>>> from cayleyviz.algebra.multivector import element
>>> @formula(Result.VALUES)
... def square(x):
...     return x * x
>>> e0, e1 = cv.Plane("hyperbolic").units
>>> square(pack(element(2 * e0 + 3 * e1))).unpacked().terms
{0: 5.0, 3: 0.0}

A formula takes and gives elements, scalars, and tuples of them. It may branch on which blades an
element has, but not on a value: the numeric backend runs it just once for each set of blades, to
record it.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator
from functools import cache, lru_cache, partial
from typing import Any, NamedTuple

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.structure import Algebra
from cayleyviz.backends.protocol import Array, Backend, Bindings, Runnable, Scalar
from cayleyviz.scalars.rounding import Result

_SCALAR = "scalar"


class Form:
    """What is left of an element or a tuple without its scalars. Get one from `pack`."""

    def __init__(self, recipe: Any) -> None:
        self.recipe = recipe
        self.algebra: Any = next(_algebras(recipe), None)
        self.backend: Any = self.algebra and self.algebra.backend


class Packed(NamedTuple):
    """An argument or a result of a formula, as its form and a flat tuple of plain scalars."""

    form: Form
    values: tuple[Scalar, ...]

    @property
    def algebra(self) -> Algebra:
        return self.form.algebra  # type: ignore[no-any-return]

    @property
    def backend(self) -> Backend:
        return self.form.backend  # type: ignore[no-any-return]

    def unpacked(self) -> Any:
        """Undo `pack`."""
        return _build(self.form.recipe, iter(self.values))

    def map(self, function: Callable[[Scalar], Scalar]) -> Packed:
        """Apply a function to every scalar."""
        return Packed(self.form, tuple(map(function, self.values)))


def pack(thing: Any) -> Packed:
    """Flatten an element, a scalar, or a tuple of such. An algebra or None may stand in a tuple."""
    values: list[Scalar] = []

    def recipe(part: Any) -> Any:
        if isinstance(part, Element):
            values.extend(part.terms.values())
            return (Element, part.algebra, *part.terms)
        if isinstance(part, tuple | list):
            return (type(part), *map(recipe, part))
        if part is None or isinstance(part, Algebra):
            return part
        values.append(part)
        return _SCALAR

    return Packed(_form_of(recipe(thing)), tuple(values))


def scalars(*values: Scalar) -> Packed:
    """Pack a tuple of scalars, more quickly than `pack` does."""
    return _packed((_tuple_form(len(values)), values))


_form_of = lru_cache(maxsize=4096)(Form)
_packed = partial(tuple.__new__, Packed)  # twice as quick as the constructor


@cache
def _tuple_form(length: int) -> Form:
    return Form((tuple, *[_SCALAR] * length))


def _build(recipe: Any, values: Iterator[Scalar]) -> Any:
    if not isinstance(recipe, tuple):
        return next(values) if recipe is _SCALAR else recipe
    kind, *parts = recipe
    if kind is Element:
        return Element(parts[0], dict(zip(parts[1:], values, strict=False)))
    built = [_build(part, values) for part in parts]
    return kind(built) if kind in (tuple, list) else kind(*built)


def _algebras(recipe: Any) -> Iterator[Algebra]:
    if isinstance(recipe, Algebra):
        yield recipe
    elif isinstance(recipe, tuple):
        for part in recipe:
            yield from _algebras(part)


class _Prepared:
    """A formula for arguments of given forms, as a function of flat scalars."""

    def __init__(self, owner: Formula, arguments: tuple[Packed, ...]) -> None:
        recipes = [argument.form.recipe for argument in arguments]
        self.form: Form

        def flat(*values: Scalar) -> tuple[Scalar, ...]:
            supply = iter(values)
            self.form, results = pack(owner.function(*(_build(r, supply) for r in recipes)))
            return results

        backend = next(x.backend for x in arguments if x.backend)
        sizes = [len(argument.values) for argument in arguments]
        self.run: Runnable = backend.prepare(flat, sum(sizes), sizes[-1], owner.result)


class Formula:
    """A function of packed arguments. At least one of them must name the algebra."""

    _MAX_FORMS = 256

    def __init__(self, function: Callable[..., Any], result: Result) -> None:
        #: The arithmetic itself, for use inside other formulas.
        self.function = function
        self.result = result
        self.__doc__ = function.__doc__
        self._prepared: dict[tuple[Form, ...], _Prepared] = {}

    def __call__(self, *arguments: Packed) -> Packed:
        """Run on the arguments' own scalars."""
        forms: tuple[Form, ...] = ()
        values: tuple[Scalar, ...] = ()
        for form, part in arguments:
            forms += (form,)
            values += part
        prepared = self._prepared.get(forms) or self._prepare(arguments)
        results = prepared.run(values)
        return _packed((prepared.form, results))

    def over(self, points: Array, *arguments: Packed, bindings: Bindings | None = None) -> Array:
        """Run with each row of an array as the last argument, and give rows of results."""
        run = self._prepare((*arguments, scalars(*[0.0] * points.shape[-1]))).run
        return run.over(points, sum((x.values for x in arguments), ()), bindings or {})

    def vanishes(self, *arguments: Packed, bindings: Bindings | None = None) -> bool:
        """Tell whether every result is zero."""
        if not bindings:
            return all(map(is_zero, self(*arguments).values))
        values = sum((x.values for x in arguments), ())
        return not self._prepare(arguments).run.over(np.empty(0), values, bindings).any()

    def _prepare(self, arguments: tuple[Packed, ...]) -> _Prepared:
        forms = tuple(x.form for x in arguments)
        if len(self._prepared) > self._MAX_FORMS:
            self._prepared.clear()
        return self._prepared.get(forms) or self._prepared.setdefault(
            forms, _Prepared(self, arguments)
        )


def formula(result: Result) -> Callable[[Callable[..., Any]], Formula]:
    """Decorate a function as a formula that gives this kind of result."""
    return partial(Formula, result=result)


def is_zero(value: Scalar) -> bool:
    """Tell whether a formula's result is zero throughout. It needs no further thought."""
    return not value.any() if isinstance(value, np.ndarray) else bool(value == 0)
