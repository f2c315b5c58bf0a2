"""Reciprocal frames, and linear maps of the units."""

from collections.abc import Iterable, Sequence
from functools import partial, reduce

import numpy as np

from cayleyviz.algebra.coefficients import stray_blades
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import grade, outer_product, to_wedges
from cayleyviz.algebra.metric import read_rows
from cayleyviz.algebra.multivector import Multivector, apply, element, meet, sole_factor
from cayleyviz.algebra.norms import unit_scale
from cayleyviz.backends.blades import Blade, Terms, units_of
from cayleyviz.errors import NoInverseError, wrong_type, wrong_value
from cayleyviz.scalars.protocol import Array, Coefficient, Scalar
from cayleyviz.scalars.wide import where


def reciprocal_frame(vectors: Iterable[Multivector]) -> list[Multivector]:
    """List the vectors f in the span of these, with ``f[i] | vectors[j]`` 1 for i = j and else 0.

    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
    >>> cv.reciprocal_frame([e0, e0 + 2 * e1])
    [e0 - 1/2*e1, 1/2*e1]

    Dependent vectors, or a degenerate span, raise ``ZeroDivisionError``; in an array they give NaN.
    """
    listed = list(vectors) if np.iterable(vectors) else [None]
    if not all(isinstance(x, Multivector) for x in listed):
        raise wrong_type("a list of vectors", vectors)
    frame = meet(*listed) if listed else []
    if any(stray_blades(x, sole_factor(listed[0]).units) for x in frame):
        raise wrong_value("vectors, with no other grade", vectors)
    return [apply(partial(_reciprocal, k), *frame) for k in range(len(frame))]


@np.errstate(all="ignore")
def _reciprocal(k: int, *frame: Element) -> Element:
    """With R the outer product of the others and E = v ∧ R, the reciprocal of v is R E / E²."""
    others, algebra = [x.tracked() * unit_scale(x) for x in frame], frame[0].algebra
    own, rest = others.pop(k), reduce(outer_product, others, Element.unit(algebra))
    whole = outer_product(own, rest)
    square = algebra.backend.settle(to_wedges(whole * whole)[0])
    if not isinstance(square, np.ndarray) and square == 0:
        raise NoInverseError("expected independent vectors whose span is not degenerate")
    divisor: Coefficient = where(square == 0, np.nan, square) / unit_scale(frame[k])
    return grade(rest * whole, 1).tidied() / divisor


def outermorphism(matrix: Sequence[Sequence[Scalar]] | Array, x: Multivector) -> Multivector:
    """Apply the linear map whose column j is the image of unit j, extended over ``^``.

    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 0]))
    >>> cv.outermorphism([[1, 2], [3, 4]], 1 + e0 + (e0 ^ e1))
    1 + e0 + 3*e1 - 2*e0*e1
    """
    if not isinstance(x, Multivector):
        raise wrong_type("a multivector", x)
    rows, factor, algebra = read_rows(matrix, "a linear map"), sole_factor(x), element(x).algebra
    if len(rows) != len(factor.units):
        raise wrong_value(f"a matrix with {len(factor.units)} rows, one for each unit", matrix)
    columns = (map(algebra.scalars.coerce, column) for column in zip(*rows, strict=True))
    images = [Element(algebra, dict(zip(factor.units, y, strict=True))) for y in columns]

    def image(blade: Blade) -> Terms:
        factors = (images[j] for j in units_of((blade & factor.mask) >> factor.shift))
        return reduce(outer_product, factors, Element.unit(algebra)).terms

    return apply(lambda x, *_: to_wedges(x).expand(image), element(x), *images, at_once=True)
