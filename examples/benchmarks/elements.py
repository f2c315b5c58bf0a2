"""Give each package the same elements, and compare what they answer.

Elements travel as *coefficients*: a dictionary from an ascending tuple of units to a number or an
array, as `Multivector.coefficients` gives it.
"""

import itertools
import math

import numpy as np
from numpy.testing import assert_allclose

import cayleyviz as cv


def numeric_units(metric):
    """Make the family of units of a metric, which may be given by its diagonal."""
    matrix = np.diag(metric) if np.ndim(metric) == 1 else metric
    return cv.clifford_unit(cv.idx("i", len(matrix)), matrix, backend="numeric")


def blades(dimension, grades=None):
    """List the blades of some grades, or of all."""
    if grades is None:
        grades = range(dimension + 1)
    return [blade for k in grades for blade in itertools.combinations(range(dimension), k)]


def random_coefficients(rng, blades, rows=None):
    """Draw an element of about unit size, or an array of so many `rows` of them."""
    spread = 1 / math.sqrt(len(blades))
    return {blade: rng.normal(scale=spread, size=rows) for blade in blades}


def in_cayleyviz(units, coefficients):
    units = list(units)
    one = units[0] ** 0
    return sum(
        value * math.prod((units[i] for i in blade), start=one)
        for blade, value in coefficients.items()
    )


def in_clifford(layout, coefficients):
    values = [coefficients.get(blade, 0.0) for blade in blades(layout.dims)]
    return layout.MultiVector(value=values)


def from_clifford(element):
    return dict(zip(blades(element.layout.dims), element.value, strict=True))


def in_kingdon(algebra, coefficients):
    keys = tuple(map(_kingdon_key, coefficients))
    return algebra.multivector(keys=keys, values=tuple(coefficients.values()))


def from_kingdon(element):
    blade_of = {_kingdon_key(blade): blade for blade in blades(element.algebra.d)}
    return {blade_of[key]: value for key, value in element.items()}


def _kingdon_key(blade):
    """kingdon names a blade by an integer that has a bit for each unit."""
    return sum(1 << unit for unit in blade)


def assert_same_element(ours, theirs, work):
    """Compare coefficients. Near a pole both lose digits, as the square of the answer's size."""
    present = list(ours | theirs)
    if not present:
        return
    columns = [x.get(blade, 0.0) for x in (ours, theirs) for blade in present]
    found, expected = np.split(np.array(np.broadcast_arrays(*columns)), 2)
    size = np.minimum(abs(found), abs(expected)).max(axis=0)
    scale = np.maximum(1, size) ** 2
    assert_allclose(found / scale, expected / scale, atol=1e-9, equal_nan=False, err_msg=work)
