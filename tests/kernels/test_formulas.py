"""A formula takes its arguments as the function that it was made from does."""

import pytest

from cayleyviz.algebra.multivector import element
from cayleyviz.kernels.formulas import formula
from tests.support import units


@formula
def weighted(x, first, second=5):
    return first * x[1] - second


def test_keyword_arguments(backend):
    x = element(3 * units([1, 1], backend)[0])
    two, six = map(x.algebra.scalars.coerce, (2, 6))
    assert weighted(x, two) == weighted(x, first=two) == 1
    assert weighted(x, two, second=six) == weighted(second=six, first=two, x=x) == 0
    assert weighted.vanishes(x, two, second=six)
    assert not weighted.vanishes(x, two)
    with pytest.raises(TypeError, match="third"):
        weighted(x, two, third=six)


def test_lists_of_different_lengths_are_recorded_apart(backend):
    x = element(units([1, 1], backend)[0])
    total = formula(lambda x, values: x[1] * sum(values))
    one = x.algebra.one
    assert [total(x, [one] * count) for count in (2, 3, 2)] == [2, 3, 2]
