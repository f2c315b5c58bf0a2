"""The parts of an element, its coefficients and metric: read, convert, compare and index them."""

from collections.abc import Callable, Collection, Container
from functools import reduce
from typing import Any, TypeVar

import numpy as np

from cayleyviz.algebra.blockwise import in_blocks
from cayleyviz.algebra.element import Element
from cayleyviz.algebra.metric import read_metric
from cayleyviz.algebra.notation import brief
from cayleyviz.algebra.operands import read_position
from cayleyviz.algebra.points import check_broadcast
from cayleyviz.algebra.structure import algebra_of, labelled_units
from cayleyviz.backends.protocol import Blade, Metric, Scalar, Scalars
from cayleyviz.errors import InvalidIndexError, InvalidTypeError, describe
from cayleyviz.indices.index import Index
from cayleyviz.scalars.floats import is_expression, to_float

Answer = TypeVar("Answer")


def answers(question: Callable[..., Answer], *operands: Element) -> list[Answer]:
    """Ask a question of each block of rows, so that long arrays need no long temporaries."""
    found = []

    def ask(*blocks: Element) -> Element:
        found.append(question(*blocks))
        return Element(blocks[0].algebra, {})

    in_blocks(ask, *operands)
    return found


def strays(x: Element, expected: Collection[Blade]) -> set[Blade]:
    """Find the other blades that hold more than rounding residue."""
    if x.terms.keys() <= set(expected):
        return set()
    return set().union(*answers(lambda x: x.tracked().strays(expected), x))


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
    return {
        word if mixed else tuple(index for _, index in word): copied(terms[word])
        for word in sorted(terms, key=lambda word: (len(word), word))
    }


def single_number(x: Element) -> complex:
    """Read a scalar, forgiving rounding residue."""
    if x.shapes or strays(x, [0]):
        raise InvalidTypeError(f"expected a single scalar, got {brief(x)}")
    return complex(to_float(x[0]))


def metric_or_entry(rows: Metric, scalars: Scalars, i: Any, j: Any) -> Any:
    """See `Multivector.get_metric`."""
    if i is not None or j is not None:
        i, j = (read_position(k.value if isinstance(k, Index) else k, len(rows)) for k in (i, j))
        return rows[i][j]
    if not scalars.exact:
        return np.array(rows)
    import sympy

    return sympy.Matrix(rows)


def mapped(x: Element, function: Callable[[Scalar], Scalar]) -> Element:
    """Apply a user's function to the coefficients that are not zero, and leave its results be."""
    if not callable(function):
        raise InvalidTypeError(f"expected a function, got {describe(function)}")
    result = x.pruned().map(lambda value: x.algebra.scalars.coerce(function(copied(value))))
    return with_shape_of(result.pruned(), result if result.terms else x)


def converted(x: Element, convert: Callable[[Scalar], Scalar], scalars: Scalars) -> Element:
    """Apply a function to the coefficients and to the metric."""

    def convert_metric(metric: Metric) -> Metric:
        return read_metric([[convert(entry) for entry in row] for row in metric], scalars)

    return Element(x.algebra.with_metrics(convert_metric, scalars), x.map(convert).terms)


def difference(x: Element, y: Element) -> Element:
    """Subtract without making a negated copy of y."""
    terms = {
        blade: x[blade] - value if blade in x.terms else -value for blade, value in y.terms.items()
    }
    return Element(x.algebra, x.terms | terms)


def are_equal(x: Element, y: Element) -> bool:
    """Tell whether the difference is exactly zero."""
    return not difference(x, y).tidied().pruned().terms


def are_close(x: Element, y: Element, rtol: float, atol: float) -> bool:
    """See `Multivector.isclose`."""
    values = [*x.terms.values(), *y.terms.values()]
    if any(is_expression(value) and value.free_symbols for value in values):
        return are_equal(x, y)
    size = reduce(np.maximum, (abs(to_float(value)) for value in values), 0.0)
    gaps = (abs(to_float(x[blade] - y[blade])) for blade in x.terms | y.terms)
    return all(np.all((gap <= atol + rtol * size) & np.isfinite(gap)) for gap in gaps)


def indexed(x: Element, index: Any) -> Element:
    """Index every coefficient, as if each had the whole shape."""
    shape = check_broadcast(*x.shapes)
    if not shape:
        raise InvalidIndexError(
            "expected array coefficients to index, got a single element; "
            "its parts are in .grade(k) and .coefficients()"
        )
    try:
        return x.map(lambda value: np.broadcast_to(value, shape)[index])
    except (IndexError, TypeError, ValueError) as error:
        raise InvalidIndexError(
            f"expected an index into the shape {shape}, got {describe(index)}: {error}"
        ) from None


def with_shape_of(result: Element, *operands: Element) -> Element:
    """Keep the operands' shape, though the terms that had it may have dropped out."""
    shapes = {shape for operand in operands for shape in operand.shapes}
    if shapes <= set(result.shapes):
        return result
    blade, shape = next(iter(result.terms), 0), check_broadcast(*shapes)
    return Element(result.algebra, result.terms | {blade: np.broadcast_to(result[blade], shape)})


def copied(value: Scalar) -> Scalar:
    """Hand a coefficient to a user, who may write to it."""
    return value.copy() if isinstance(value, np.ndarray) else value
