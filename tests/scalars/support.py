"""The sign of an exact expression."""

from cayleyviz.scalars.exact import EXACT


def sign(value):
    return EXACT.sign(EXACT.coerce(value))
