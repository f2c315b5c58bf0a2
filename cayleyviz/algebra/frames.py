"""Reciprocal frames, and linear maps of the units."""

from __future__ import annotations

from collections.abc import Iterable
from functools import partial, reduce

import numpy as np

from cayleyviz.algebra.coefficients import stray_blades
from cayleyviz.algebra.elements import Element
from cayleyviz.algebra.exterior import grade, outer_product, to_wedges
from cayleyviz.algebra.metric import MatrixLike, read_rows
from cayleyviz.algebra.multivector import Multivector, apply, element, meet, sole_factor
from cayleyviz.algebra.norms import unit_scale
from cayleyviz.backends.blades import Blade, Terms, units_of
from cayleyviz.errors import NoInverseError, wrong_type, wrong_value
from cayleyviz.scalars.protocol import Coefficient
from cayleyviz.scalars.wide import where


def reciprocal_frame(vectors: Iterable[Multivector]) -> list[Multivector]:
    """Find the frame that is reciprocal to some vectors, within their span.

    Parameters
    ----------
    vectors : iterable of Multivector
        Independent vectors of one metric. They need not span the whole space.

    Returns
    -------
    list of Multivector
        The vectors ``f`` for which ``f[i] | vectors[j]`` is 1 if i = j, and otherwise 0.

    Raises
    ------
    ZeroDivisionError
        If the vectors are dependent, or their span is degenerate. With array coefficients the
        result is NaN there instead.
    ValueError
        If one of them has a part of another grade.
    TypeError
        If `vectors` is not a list of multivectors.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 1]))
    >>> cv.reciprocal_frame([e0, e0 + 2 * e1])
    [e0 - 1/2*e1, 1/2*e1]
    """
    if not np.iterable(vectors):
        raise wrong_type("a list of vectors", vectors)
    listed = list(vectors)
    if not all(isinstance(x, Multivector) for x in listed):
        raise wrong_type("a list of vectors", vectors)
    if not listed:
        return []
    frame = meet(*listed)
    units = sole_factor(listed[0]).units
    if any(stray_blades(x, units) for x in frame):
        raise wrong_value("vectors, with no other grade", vectors)
    return [apply(partial(_reciprocal, k), *frame) for k in range(len(frame))]


@np.errstate(all="ignore")
def _reciprocal(k: int, *frame: Element) -> Element:
    """With R the outer product of the others and E = v ∧ R, the reciprocal of v is R E / E²."""
    algebra = frame[0].algebra
    # Vectors of about unit size keep the products within the range of floats.
    others = [x.tracked() * unit_scale(x) for x in frame]
    vector = others.pop(k)
    rest = reduce(outer_product, others, Element.unit(algebra))
    whole = outer_product(vector, rest)
    square = algebra.backend.settle(to_wedges(whole * whole)[0])
    if not isinstance(square, np.ndarray) and square == 0:
        raise NoInverseError("expected independent vectors whose span is not degenerate")
    divisor: Coefficient = where(square == 0, np.nan, square) / unit_scale(frame[k])
    return grade(rest * whole, 1).tidied() / divisor


def outermorphism(matrix: MatrixLike, x: Multivector) -> Multivector:
    """Apply a linear map of the units, extended so that ``f(a ^ b) == f(a) ^ f(b)``.

    Parameters
    ----------
    matrix : nested lists, array or SymPy matrix
        A square matrix whose column j holds the coordinates of the image of unit j.
    x : Multivector
        The element to map.

    Returns
    -------
    Multivector
        Its image. The scalar part stays, and the top grade is multiplied by the determinant.

    Raises
    ------
    ValueError
        If the matrix is not square with one row for each unit, or `x` has units of two labels.
    TypeError
        If `matrix` is no matrix, or `x` no multivector.

    Examples
    --------
    >>> import cayleyviz as cv
    >>> e0, e1 = cv.clifford_unit(cv.idx("i", 2), cv.diag_matrix([1, 0]))
    >>> cv.outermorphism([[1, 2], [3, 4]], 1 + e0 + (e0 ^ e1))
    1 + e0 + 3*e1 - 2*e0*e1
    """
    if not isinstance(x, Multivector):
        raise wrong_type("a multivector", x)
    rows = read_rows(matrix, "a linear map")
    factor = sole_factor(x)
    if len(rows) != len(factor.units):
        raise wrong_value(f"a matrix with {len(factor.units)} rows, one for each unit", matrix)

    algebra = element(x).algebra
    unit_images = []
    for column in zip(*rows, strict=True):
        coordinates = map(algebra.scalars.coerce, column)
        unit_images.append(Element(algebra, dict(zip(factor.units, coordinates, strict=True))))

    def blade_image(blade: Blade) -> Terms:
        indices = units_of((blade & factor.mask) >> factor.shift)
        vectors = (unit_images[j] for j in indices)
        return reduce(outer_product, vectors, Element.unit(algebra)).terms

    def image(whole: Element, *_unit_images: Element) -> Element:
        return to_wedges(whole).expand(blade_image)

    # The images of the units are operands too, so that the result has the shape of their arrays.
    return apply(image, element(x), *unit_images, at_once=True)
