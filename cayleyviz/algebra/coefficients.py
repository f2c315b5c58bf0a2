"""What is done to an element one coefficient at a time: convert, compare and index."""

from collections.abc import Callable
from functools import reduce
from typing import Any

import numpy as np

from cayleyviz.algebra.element import Element
from cayleyviz.algebra.metric import read_metric
from cayleyviz.algebra.points import check_broadcast
from cayleyviz.backends.protocol import Metric, Scalar, Scalars
from cayleyviz.backends.scalars import is_expression, to_float
from cayleyviz.errors import InvalidIndexError, describe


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


def are_close(x: Element, y: Element, rtol: float, atol: float) -> bool:
    """See `Multivector.isclose`."""
    check_broadcast(*x.shapes, *y.shapes)
    values = [*x.terms.values(), *y.terms.values()]
    if any(is_expression(value) and value.free_symbols for value in values):
        return not (x - y).pruned().terms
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
