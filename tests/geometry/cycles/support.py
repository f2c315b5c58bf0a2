"""Places and scales at which the tests of cycles are repeated."""

import pytest

from tests.support import floats

#: Figures are put at some place and scale. Powers of two keep small ones exact.
FRAMES = [(0, 1), (0, 2.0**-100), (0, 2.0**100), (2.0**20, 1), (2.0**20, 2.0**-7)]
each_frame = pytest.mark.parametrize(("place", "unit"), FRAMES)


def normalised(cycle):
    values = floats(cycle.coefficients)
    return values / next(x for x in values if x)
