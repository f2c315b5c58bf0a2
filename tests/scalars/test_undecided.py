"""`dirac_ONE` belongs to no backend until it meets a unit."""

import cayleyviz as cv
from tests.support import units


def test_one_fits_either_backend(backend):
    e0 = units([1], backend)[0]
    assert (cv.dirac_ONE() / 4 + e0).backend == backend
    assert (cv.dirac_ONE() / 4 * e0).coefficients() == (e0 / 4).coefficients()
