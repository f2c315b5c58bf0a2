"""An element's coefficients as users see them: read, convert, compare and index them."""

from collections.abc import Callable, Collection, Container
from functools import reduce
from typing import Any

import numpy as np

from cayleyviz.algebra.blockwise import ask_by_blocks
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.structure import algebra_of, labelled_units
from cayleyviz.backends.blades import Blade
from cayleyviz.errors import InvalidIndexError, describe, wrong_type
from cayleyviz.scalars.floats import common_shape, to_float
from cayleyviz.scalars.protocol import Field, Scalar, Shape, is_expression


def stray_blades(x: Element, expected: Collection[Blade]) -> set[Blade]:
    """Find the other blades that hold more than rounding residue."""
    if x.terms.keys() <= set(expected):
        return set()
    return set().union(*ask_by_blocks(lambda x: x.tracked().strays(expected), x))


def without_labels(x: Element, labels: Container[int]) -> Element:
    """Keep the terms that have no unit of these labels, in the algebra of the other labels."""
    kept = tuple(factor for factor in x.algebra.factors if factor.label not in labels)
    mask = sum(factor.mask for factor in kept)
    terms = {blade: value for blade, value in x.terms.items() if not blade & ~mask}
    return Element(algebra_of(x.algebra.scalars, kept), terms)


def by_units(x: Element) -> dict[tuple[int | tuple[int, int], ...], Scalar]:
    """Map each ascending product of units to its coefficient, the shorter products first."""
    export = x.algebra.scalars.export
    terms = {labelled_units(blade): value for blade, value in x.tidied().pruned().terms.items()}
    words = sorted(terms, key=lambda word: (len(word), word))
    labels = {label for word in words for label, _ in word}
    if len(labels) > 1:
        return {word: export(terms[word]) for word in words}
    return {tuple(index for _, index in word): export(terms[word]) for word in words}


def mapped(x: Element, function: Callable[[Scalar], Scalar]) -> Element:
    """Apply a user's function to the coefficients that are not zero, and leave its results be."""
    if not callable(function):
        raise wrong_type("a function", function)
    scalars = x.algebra.scalars
    shape = common_shape(*x.shapes)
    whole = x.pruned().map(lambda value: np.broadcast_to(value, shape) if shape else value)
    result = whole.map(lambda value: scalars.coerce(function(scalars.export(value))))
    if result.terms:  # the function may have changed the shape
        shape = common_shape(*result.shapes)
    return with_shape(result.pruned(), shape)


def converted(x: Element, scalars: Field, convert: Callable[[Scalar], Scalar]) -> Element:
    """Apply a function to the coefficients and to the metric, and take both into a field."""
    export = x.algebra.scalars.export
    terms = x.map(lambda value: scalars.coerce(convert(export(value)))).terms
    algebra = x.algebra.with_metrics(lambda rows: [list(map(convert, r)) for r in rows], scalars)
    return Element(algebra, terms)


def are_close(x: Element, y: Element, rtol: float, atol: float) -> bool:
    """Tell whether all coefficients agree within `atol` + `rtol` × the largest of them."""
    export = x.algebra.scalars.export
    values = list(map(export, x.values + y.values))
    if any(is_expression(value) and value.free_symbols for value in values):
        return not (x - y).tidied().pruned().terms
    size = reduce(np.maximum, (abs(to_float(value)) for value in values), 0.0)
    gaps = (abs(to_float(export(x[blade] - y[blade]))) for blade in x.terms | y.terms)
    return all(np.all((gap <= atol + rtol * size) & np.isfinite(gap)) for gap in gaps)


def at_index(x: Element, index: Any) -> Element:
    """Index every coefficient, as if each had the whole shape."""
    shape = common_shape(*x.shapes)
    if not shape:
        advice = "its parts are in .grade(k) and .coefficients()"
        raise InvalidIndexError(f"expected array coefficients to index, got one element; {advice}")
    try:
        return x.map(lambda value: np.broadcast_to(value, shape)[index])
    except (IndexError, TypeError, ValueError) as error:
        problem = f"expected an index into the shape {shape}, got {describe(index)}: {error}"
        raise InvalidIndexError(problem) from None


def chosen_members(condition: Any, x: Element, y: Element) -> Element:
    """Take the members of x where a condition holds, and those of y elsewhere."""
    terms = {blade: np.where(condition, x[blade], y[blade]) for blade in x.terms | y.terms}
    return Element(x.algebra, terms).tidied()


def with_shape(x: Element, shape: Shape) -> Element:
    """Give a result its operands' shape, though the terms that had it may have dropped out."""
    if common_shape(*x.shapes) == shape:
        return x
    blade = next(iter(x.terms), 0)
    return Element(x.algebra, x.terms | {blade: np.broadcast_to(x[blade], shape)})
