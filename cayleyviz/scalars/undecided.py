"""The coefficients of `dirac_ONE`, which stay as they came until they meet a unit."""

from fractions import Fraction
from typing import Any

import numpy as np

from cayleyviz.scalars.floats import FLOATS, to_float
from cayleyviz.scalars.protocol import Field, normal_form
from cayleyviz.scalars.recognition import is_expression, is_rational


class Undecided:
    """Integers, fractions, floats, arrays and SymPy expressions. See `Field`."""

    name = "undecided"
    exact = True

    def coerce(self, value: Any) -> Any:
        if is_expression(value):
            return _exact().export(_exact().coerce(value))
        if not is_rational(value):
            return to_float(value)
        top, bottom = int(value.numerator), int(value.denominator)
        return top if bottom == 1 else Fraction(top, bottom)

    def export(self, value: Any) -> Any:
        return FLOATS.export(value)

    def is_zero(self, value: Any) -> bool:
        return (
            _exact().is_zero(_exact().coerce(value)) if is_expression(value) else not np.any(value)
        )

    def tidy(self, value: Any) -> Any:
        return normal_form(_exact(), value) if is_expression(value) else self.coerce(value)


def _exact() -> Field:
    from cayleyviz.scalars.exact import EXACT

    return EXACT


UNDECIDED = Undecided()
