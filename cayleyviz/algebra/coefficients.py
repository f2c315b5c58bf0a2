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
from cayleyviz.scalars.protocol import Field, Scalar, is_expression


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
    """See `Multivector.coefficients`."""
    terms = {labelled_units(blade): value for blade, value in x.tidied().pruned().terms.items()}
    mixed = len({label for word in terms for label, _ in word}) > 1
    words, export = sorted(terms, key=lambda word: (len(word), word)), x.algebra.scalars.export
    return {word if mixed else tuple(i for _, i in word): export(terms[word]) for word in words}


def mapped(x: Element, function: Callable[[Scalar], Scalar]) -> Element:
    """Apply a user's function to the coefficients that are not zero, and leave its results be."""
    if not callable(function):
        raise wrong_type("a function", function)
    scalars, shape = x.algebra.scalars, common_shape(*x.shapes)
    whole = x.pruned().map(lambda value: np.broadcast_to(value, shape) if shape else value)
    result = whole.map(lambda value: scalars.coerce(function(scalars.export(value))))
    return with_shape_of(result.pruned(), result if result.terms else x)


def converted(x: Element, scalars: Field, convert: Callable[[Scalar], Scalar]) -> Element:
    """Apply a function to the coefficients and to the metric."""

    terms = x.map(lambda value: scalars.coerce(convert(x.algebra.scalars.export(value)))).terms
    own = x.algebra.with_metrics(lambda rows: [list(map(convert, row)) for row in rows], scalars)
    return Element(own, terms)


def are_close(x: Element, y: Element, rtol: float, atol: float) -> bool:
    """See `Multivector.isclose`."""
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


def with_shape_of(result: Element, *operands: Element) -> Element:
    """Keep the operands' shape, though the terms that had it may have dropped out."""
    shapes = {shape for operand in operands for shape in operand.shapes}
    if shapes <= set(result.shapes):
        return result
    blade, shape = next(iter(result.terms), 0), common_shape(*shapes)
    return Element(result.algebra, result.terms | {blade: np.broadcast_to(result[blade], shape)})
